#include "freeform/area.h"

// A revolution must have this many vertices for each pole of its profile, or it would fit anything.
enum { VERTICES_PER_POLE = 4 };
// A surface bulges from its facets by at most this many times what the primitives do, or by this share of the size.
static const double SAG_RATIO = 2.5, LEAST_SAG = 4e-4;
// The share of an area whose triangles may face against its surface: slivers do.
static const double CONTRARY_SHARE = 0.01;
// A neighbour's triangle overlaps a face if it is reached over bends of less than this.
static const double SMOOTH_BEND = 15 * DEGREE;
// A face that its overlap makes this much larger gets a second try without it.
static const double MUCH_OVERLAP = 1.3;
enum { LANDMARKS_PER_EDGE = 3, BORDER_PROBES = 5, MOST_SPLITS = 20 };

typedef struct {
    Run *run;
    const Survey *survey;
    Regions *regions;
    double accuracy;
    int *local;     // see area_of
    int *family;    // for each triangle, the smooth area that it began in, or -1
    Marks vertices; // of the face at hand
    Marks taken;
} Shaper;

static Basis kept_basis(Arena *arena, Basis basis) {
    basis.knots = COPY(arena, basis.knots, basis.count + basis.degree + 1);
    return basis;
}

// With landmarks at the vertices and along the edges, so that one is near whatever is projected later.
static const Sheet *kept_sheet(Arena *arena, const Sheet *sheet, const Area *area, const Cloud *cloud) {
    const Mesh *mesh = &area->mesh;
    Sheet *kept = NEW(arena, Sheet, 1);
    *kept = (Sheet){kept_basis(arena, sheet->u),
                    kept_basis(arena, sheet->v),
                    COPY(arena, sheet->poles, sheet->u.count * sheet->v.count),
                    {0},
                    NULL};
    LIST(Vec2) at = {0};
    Marks placed = marks_new(arena, cloud->vertices);
    for (int h = 0; h < 3 * area->own; h++)
        if (mark(&placed, edge_start(mesh, h))) PUSH(arena, at, cloud->at[edge_start(mesh, h)]);
    for (int h = 0; h < 3 * area->own; h++) {
        const Vec2 a = cloud->at[edge_start(mesh, h)], b = cloud->at[edge_end(mesh, h)];
        const int steps = own_neighbour(area, h) < 0 ? 2 * LANDMARKS_PER_EDGE : mesh->twin[h] > h ? 2 : 0;
        for (int k = 1; k < steps; k++)
            PUSH(arena, at, (Vec2){a.u + (b.u - a.u) * k / steps, a.v + (b.v - a.v) * k / steps});
    }
    Vec3 *points = NEW(arena, Vec3, at.count);
    for (int i = 0; i < at.count; i++) points[i] = sheet_at(sheet, at.at[i]).point;
    kept->landmarks = point_tree_build(arena, points, at.count);
    kept->landmark_at = at.at;
    return kept;
}

// Whether the sheet lies along the triangles everywhere, with no fold.
static bool find_side(const Area *area, Region *region) {
    double facing[2] = {0, 0};
    for (int t = 0; t < area->own; t++) {
        const Vec3 vector = triangle_vector(&area->mesh, t);
        const double along = dot(unit(vector), surface_foot(&region->surface, triangle_centre(&area->mesh, t)).normal);
        facing[0] += along < 0.5 ? norm(vector) : 0;
        facing[1] += along > -0.5 ? norm(vector) : 0;
    }
    region->reversed = facing[1] < facing[0];
    return lesser(facing[0], facing[1]) <= CONTRARY_SHARE * greater(facing[0], facing[1]);
}

// Later stages know only points in space. A sheet that comes back near itself would give them the wrong parameters.
static bool finds_its_border(const Area *area, const Cloud *cloud, const Surface *surface) {
    const Mesh *mesh = &area->mesh;
    for (int h = 0; h < 3 * area->own; h++) {
        const int from = edge_start(mesh, h), to = edge_end(mesh, h);
        const Vec2 a = cloud->at[from], b = cloud->at[to];
        const double reach =
            hypot(b.u - a.u, b.v - a.v) / 2 + 4 * area->accuracy + 2 * lesser(area->leeway[h / 3], area->most_sag);
        for (int k = 0; k < BORDER_PROBES && own_neighbour(area, h) < 0; k++) {
            const double share = (double)k / BORDER_PROBES;
            const Vec3 point = mix(cloud->points[from], cloud->points[to], share);
            const Vec2 found = sheet_nearest(surface->sheet, point);
            if (hypot(found.u - a.u - share * (b.u - a.u), found.v - a.v - share * (b.v - a.v)) > reach) return false;
            if (distance(sheet_at(surface->sheet, found).point, point) >
                lesser(area->leeway[h / 3], area->most_sag) + 8 * area->accuracy)
                return false;
        }
    }
    return true;
}

// Whether the triangles still lie side by side in the sheet's parameters.
static bool keeps_sides(const Area *area, const Cloud *cloud) {
    const Mesh *mesh = &area->mesh;
    double turned = 0, all = 0;
    for (int t = 0; t < area->own && !cloud->curve; t++) {
        all += triangle_area(mesh, t);
        if (flat_area(mesh, cloud->at, t) <= 0) turned += triangle_area(mesh, t);
    }
    return turned <= CONTRARY_SHARE * all;
}

static bool fit_kind(Shaper *s, const Area *area, SurfaceKind kind, Region *region) {
    Arena *scratch = s->run->scratch;
    Cloud cloud;
    Sheet sheet;
    *region = (Region){.surface = {.kind = kind, .frame = frame_about(vec3(0, 0, 0), vec3(0, 0, 1))}};
    if (kind == SURFACE_SPLINE) {
        const Vec2 *at = flatten_area(scratch, area);
        if (!at) return false;
        cloud = cloud_of(scratch, area, area->mesh.points.at, at);
    } else if (!find_sweep(scratch, area, kind, &region->surface, &cloud))
        return false;
    const double error = approximate(scratch, &cloud, s->accuracy, &sheet);
    if (error == INFINITY || (kind == SURFACE_REVOLUTION && sheet.u.count * VERTICES_PER_POLE > cloud.vertices))
        return false;
    if (!keeps_sides(area, &cloud)) return false;
    const ArenaMark before = arena_mark(s->run->arena);
    region->surface.sheet = kept_sheet(s->run->arena, &sheet, area, &cloud);
    region->noise = region->tolerance = greater(error, s->accuracy);
    if (finds_its_border(area, &cloud, &region->surface) && find_side(area, region)) return true;
    arena_rewind(s->run->arena, before);
    return false;
}

// Appends the triangles of the same smooth area that touch these at a vertex.
static Ints with_overlap(Shaper *s, Ints own) {
    const Mesh *mesh = s->survey->mesh;
    Ints all = {0};
    marks_clear(&s->vertices);
    marks_clear(&s->taken);
    EACH (t, own) {
        PUSH(s->run->scratch, all, *t);
        mark(&s->taken, *t);
        for (int h = 3 * *t; h < 3 * *t + 3; h++) mark(&s->vertices, edge_start(mesh, h));
    }
    for (int i = 0; i < all.count; i++)
        for (int h = 3 * all.at[i], end = h + 3; h < end; h++) {
            const int beyond = mesh->twin[h] < 0 ? -1 : mesh->twin[h] / 3;
            if (beyond < 0 || s->family[beyond] != s->family[own.at[0]] || marked(&s->taken, beyond)) continue;
            if (!marked(&s->vertices, edge_start(mesh, h)) && !marked(&s->vertices, edge_end(mesh, h))) continue;
            if (bend_at(mesh, h) < SMOOTH_BEND && mark(&s->taken, beyond)) PUSH(s->run->scratch, all, beyond);
        }
    return all;
}

static const Surface **primitives_beside(Shaper *s, const Area *area) {
    const Mesh *body = s->survey->mesh;
    const Surface **beside = NEW(s->run->scratch, const Surface *, area->mesh.corners.count);
    for (int h = 0; h < 3 * area->own; h++) {
        const int edge = 3 * area->source.at[h / 3] + h % 3, twin = body->twin[edge];
        const Region *other = twin < 0 ? NULL : &s->regions->list.at[s->regions->of_triangle[twin / 3]];
        if (other && is_analytic(other) && bend_at(body, edge) < SMOOTH_BEND) beside[h] = &other->surface;
    }
    return beside;
}

static bool fit_area(Shaper *s, Ints triangles, int own) {
    static const SurfaceKind kinds[] = {SURFACE_EXTRUSION, SURFACE_REVOLUTION, SURFACE_SPLINE};
    const ArenaMark start = arena_mark(s->run->scratch);
    Area area = area_of(s->run->scratch, s->survey->mesh, triangles, own, s->local);
    area.accuracy = s->accuracy;
    area.beside = primitives_beside(s, &area);
    area.most_sag =
        s->regions->sag > 0 ? greater(SAG_RATIO * s->regions->sag, LEAST_SAG * s->survey->scale.size) : INFINITY;
    Region region;
    bool fits = false;
    for (int k = 0; k < 3 && !fits; k++) fits = fit_kind(s, &area, kinds[k], &region);
    arena_rewind(s->run->scratch, start);
    for (int i = 0; i < own && fits; i++) s->regions->of_triangle[triangles.at[i]] = s->regions->list.count;
    if (fits) PUSH(s->run->arena, s->regions->list, region);
    return fits;
}

static bool is_one_facet(const Shaper *s, Ints triangles) {
    EACH (t, triangles)
        if (s->survey->patches.facets.of_triangle[*t] != s->survey->patches.facets.of_triangle[triangles.at[0]])
            return false;
    return true;
}

static bool fit_whole(Shaper *s, Ints triangles) {
    const Ints all = with_overlap(s, triangles);
    if (all.count == triangles.count && is_one_facet(s, triangles)) { // with creases all round, it is a planar face
        Region *region = &s->regions->list.at[s->regions->of_triangle[triangles.at[0]]];
        region->reason = NULL;
        region->edges = EDGES_EXACT;
        return true;
    }
    return fit_area(s, all, triangles.count) ||
           (all.count > MUCH_OVERLAP * triangles.count && fit_area(s, triangles, triangles.count));
}

static void shape(Shaper *s, Ints triangles, int splits) {
    Arena *scratch = s->run->scratch;
    const ArenaMark start = arena_mark(scratch);
    if (!out_of_time(s->run) && !fit_whole(s, triangles) && splits < MOST_SPLITS) {
        const Area area = area_of(scratch, s->survey->mesh, triangles, triangles.count, s->local);
        int *part_of = NEW(scratch, int, triangles.count);
        const int count = split_area(scratch, &area, part_of);
        const Groups parts = groups_by_key(scratch, part_of, triangles.count, count);
        for (int p = 0; p < count && count > 1; p++) {
            EACH (t, group_at(&parts, p)) *t = triangles.at[*t];
            shape(s, group_at(&parts, p), splits + 1);
        }
    }
    arena_rewind(scratch, start);
}

// The connected areas of unrecognised facets, up to sharp edges.
static Groups find_families(Shaper *s) {
    const Mesh *mesh = s->survey->mesh;
    const Patches *patches = &s->survey->patches;
    const int count = triangle_count(mesh);
    bool *open = NEW(s->run->scratch, bool, count);
    for (int t = 0; t < count; t++)
        open[t] = s->regions->list.at[s->regions->of_triangle[t]].reason == REASON_UNRECOGNISED;
    s->family = sets_new(s->run->scratch, count);
    for (int h = 0; h < 3 * count; h++) {
        const int twin = mesh->twin[h];
        if (twin < h || !open[h / 3] || !open[twin / 3]) continue;
        const Facet *a = &patches->facets.at[patches->facets.of_triangle[h / 3]],
                    *b = &patches->facets.at[patches->facets.of_triangle[twin / 3]];
        if (angle_between(a->normal, b->normal) <= patches->sharp_angle) sets_join(s->family, h / 3, twin / 3);
    }
    const int families = sets_number(s->family, count);
    for (int t = 0; t < count; t++)
        if (!open[t]) s->family[t] = -1;
    return groups_by_key(s->run->scratch, s->family, count, families);
}

void fit_freeform(Run *run, const Survey *survey, const FreeformConfig *config, Regions *regions) {
    bool wanted = false;
    EACH (region, regions->list) wanted |= region->reason == REASON_UNRECOGNISED;
    if (!config->enabled || !wanted) return;
    const ArenaMark start = arena_mark(run->scratch);
    const Mesh *mesh = survey->mesh;
    Shaper s = {.run = run,
                .survey = survey,
                .regions = regions,
                .accuracy = greater(config->tolerance * survey->scale.size, survey->scale.tolerance),
                .local = ints_filled(run->scratch, triangle_count(mesh), -1),
                .vertices = marks_new(run->scratch, mesh->points.count),
                .taken = marks_new(run->scratch, triangle_count(mesh))};
    const Groups families = find_families(&s);
    for (int f = 0; f < families.count; f++)
        if (group_at(&families, f).count) shape(&s, group_at(&families, f), 0);
    arena_rewind(run->scratch, start);
    tidy_regions(run, mesh, regions);
    widen_tolerances(mesh, regions);
}
