// One free-form face over an area: the simplest kind that fits, if it can serve as a face.
#include "recognise/freeform/area.h"

// A revolution must have this many vertices for each pole of its profile, or it would fit anything.
enum { VERTICES_PER_POLE = 4 };
// The share of an area whose triangles may face against its surface: slivers do.
static const double CONTRARY_SHARE = 0.01;
// A sweep that misses by this many times more than a general sheet was no sweep.
static const double CLEARLY = 1.8;
enum { LANDMARKS_PER_EDGE = 3, BORDER_PROBES = 5 };
// A border may lie this many accuracies from the sheet, beyond its sag.
static const double BORDER_SLACK = 8;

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
                lesser(area->leeway[h / 3], area->most_sag) + BORDER_SLACK * area->accuracy)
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

static bool fit_kind(Run *run, const Area *area, SurfaceKind kind, Region *region) {
    Arena *scratch = run->scratch;
    Cloud cloud;
    Sheet sheet;
    *region = (Region){.surface = {.kind = kind, .frame = frame_about(vec3(0, 0, 0), vec3(0, 0, 1))}};
    if (kind == SURFACE_SPLINE) {
        const Vec2 *at = flatten_area(scratch, area);
        if (!at) return false;
        cloud = cloud_of(scratch, area, NULL, area->mesh.points.at, at);
    } else if (!find_sweep(scratch, area, kind, &region->surface, &cloud))
        return false;
    const double error = approximate(scratch, &cloud, area->accuracy, &sheet);
    if (error == INFINITY || (kind == SURFACE_REVOLUTION && sheet.u.count * VERTICES_PER_POLE > cloud.vertices))
        return false;
    if (!keeps_sides(area, &cloud)) return false;
    const ArenaMark before = arena_mark(run->arena);
    region->surface.sheet = kept_sheet(run->arena, &sheet, area, &cloud);
    region->noise = region->tolerance = greater(error, area->accuracy);
    if (finds_its_border(area, &cloud, &region->surface) && find_side(area, region)) return true;
    arena_rewind(run->arena, before);
    return false;
}

bool fit_face(Run *run, const Area *area, Region *region) {
    if (!fit_kind(run, area, SURFACE_EXTRUSION, region) && !fit_kind(run, area, SURFACE_REVOLUTION, region))
        return fit_kind(run, area, SURFACE_SPLINE, region);
    Region general;
    if (region->noise > CLEARLY * area->accuracy && fit_kind(run, area, SURFACE_SPLINE, &general) &&
        region->noise > CLEARLY * general.noise)
        *region = general;
    return true;
}
