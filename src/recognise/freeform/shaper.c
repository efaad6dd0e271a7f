#include "recognise/freeform/shaper.h"

#include "recognise/freeform/split.h"

enum { MOST_SPLITS = 40 };  // one within the other
enum { POLYGON_SIDES = 4 }; // the fewest that may stand for a circle

Beyond face_at(const Shaper *s, int t) {
    if (s->own_family >= 0 && s->family[t] >= 0 && s->family[t] != s->own_family)
        return (Beyond){-2 - s->family[t], NULL};
    const int r = s->regions->of_triangle[t], known = s->regions->list.count;
    const Region *region = r < known ? &s->regions->list.at[r] : &s->made.at[r - known];
    return s->open[t] || is_facet(region) ? (Beyond){-1, NULL} : (Beyond){r, region};
}

static Beyond face_beyond(const void *context, int h) {
    const Shaper *s = context;
    const int twin = s->survey->mesh->twin[h];
    return twin < 0 ? (Beyond){-1, NULL} : face_at(s, twin / 3);
}

Area survey_area(const Shaper *s, Ints triangles) {
    const Surroundings around = {s->survey->mesh, s->regions->on_border, s->local, face_beyond, s, s->regions->rounded};
    Area area = area_of(s->run->scratch, &around, triangles);
    area.accuracy = s->regions->accuracy;
    area.leeway = s->regions->leeway;
    area.tolerance = s->survey->scale.tolerance;
    area.most_sag = most_sag(s->regions, s->survey->scale);
    return area;
}

void give_to(Shaper *s, Ints triangles, int region) {
    EACH (t, triangles) {
        s->regions->of_triangle[*t] = region;
        s->open[*t] = false;
    }
}

void add_face(Shaper *s, Ints triangles, Region region) {
    give_to(s, triangles, s->regions->list.count + s->made.count);
    PUSH(s->run->arena, s->made, region);
}

static Groups grouped(Arena *scratch, Ints triangles, const int *part_of, int count) {
    const Groups parts = groups_by_key(scratch, part_of, triangles.count, count);
    for (int i = 0; i < parts.first[count]; i++) parts.item[i] = triangles.at[parts.item[i]];
    return parts;
}

Groups open_parts(const Shaper *s, Ints triangles) {
    Arena *scratch = s->run->scratch;
    Ints open = {0};
    EACH (t, triangles)
        if (s->open[*t]) PUSH(scratch, open, *t);
    const Mesh mesh = mesh_extract(scratch, s->survey->mesh, open, s->local);
    int *part_of = sets_new(scratch, open.count);
    for (int h = 0; h < mesh.corners.count; h++)
        if (mesh.twin[h] > h && !is_sharp(s->survey, 3 * open.at[h / 3] + h % 3))
            sets_join(part_of, h / 3, mesh.twin[h] / 3);
    return grouped(scratch, open, part_of, sets_number(part_of, open.count));
}

static bool is_one_facet(const Shaper *s, Ints triangles) {
    EACH (t, triangles)
        if (s->survey->patches.facets.of_triangle[*t] != s->survey->patches.facets.of_triangle[triangles.at[0]])
            return false;
    return true;
}

bool lies_on(const Shaper *s, const Region *face, int t) {
    const Mesh *mesh = s->survey->mesh;
    const double near = greater(face->tolerance, 2 * s->regions->accuracy);
    const double sag = face->surface.kind == SURFACE_PLANE ? near
                                                           : lesser(most_sag(s->regions, s->survey->scale),
                                                                    edge_length(mesh, longest_edge(mesh, t)) / 4);
    for (int h = 3 * t; h < 3 * t + 3; h++)
        if (surface_distance(&face->surface, corner_point(mesh, h)) > near ||
            surface_distance(&face->surface, edge_midpoint(mesh, h)) > sag)
            return false;
    return true;
}

// Wild triangles of a face are left over beside it. False unless it takes them all.
static bool give_away(Shaper *s, const Area *area) {
    const Side *best = NULL;
    double longest = 0;
    EACH (side, area->sides) {
        const double length = distance(side->points[0], side->points[(side->edges.count + 1) / 2]);
        bool takes = side->region && (!s->second_try || side->beyond >= s->regions->list.count) && length > longest &&
                     (s->primitives || area->source.count <= MOST_LEFT_OVER);
        EACH (t, area->source) takes = takes && lies_on(s, side->region, *t);
        if (takes) best = side;
        if (takes) longest = length;
    }
    if (best) give_to(s, area->source, best->beyond);
    return best;
}

static bool fit_whole(Shaper *s, const Area *area, bool general) {
    Region region;
    if (!s->second_try && is_one_facet(s, area->source)) {
        const Facet *facet = &s->survey->patches.facets.at[s->survey->patches.facets.of_triangle[area->source.at[0]]];
        region = flat_region(triangle_centre(&area->mesh, 0), facet->normal, area->tolerance, NULL);
    } else if (!(s->primitives && !general && fit_primitive(s->run->scratch, s->survey, area, &region)) &&
               !(general ? fit_sheet : fit_sweep)(s->run, area, &region))
        return false;
    add_face(s, area->source, region);
    return true;
}

// An area with many creases may be a polygon that stands for a circle.
static bool shape_polygon(Shaper *s, const Area *area, Parting parting) {
    Region region;
    if (!s->primitives || parting.count < POLYGON_SIDES ||
        !fit_polygon(s->run->scratch, s->survey, area, s->widest_step, &region))
        return false;
    add_face(s, area->source, region);
    return true;
}

// The large parts go first, since a small one may turn out to lie on them.
static bool shape_parts(Shaper *s, const Area *area, Parting parting, int splits) {
    if (parting.count < 2) return false;
    const Groups parts = grouped(s->run->scratch, area->source, parting.part_of, parting.count);
    for (int small = 0; small < 2; small++)
        for (int p = 0; p < parts.count; p++)
            if ((group_at(&parts, p).count <= MOST_LEFT_OVER) == small) shape(s, group_at(&parts, p), splits + 1);
    return true;
}

// A construction is right as a whole, so its parts keep it. So does a part that no single face covers better.
void shape_in_parts(Shaper *s, Ints triangles, const Region *old) {
    Arena *scratch = s->run->scratch;
    const Area area = survey_area(s, triangles);
    const Parting parting = split_area(scratch, &area);
    if (!old || parting.count < 2) {
        shape_parts(s, &area, parting, 0);
        return;
    }
    const Groups parts = grouped(scratch, area.source, parting.part_of, parting.count);
    for (int small = 0; small < 2; small++)
        for (int p = 0; p < parts.count; p++) {
            const Ints part = group_at(&parts, p);
            if ((part.count <= MOST_LEFT_OVER) != small) continue;
            const Area piece = survey_area(s, part);
            if (!give_away(s, &piece) && !(is_pliable(old) && fit_whole(s, &piece, true))) add_face(s, part, *old);
        }
}

// A sheet over half of a closed shape has large bare corners, which fold once its border must be smooth.
static void shape_in_quarters(Shaper *s, const Area *area) {
    Arena *scratch = s->run->scratch;
    const Parting parting = halve_area(scratch, area);
    const Groups halves = grouped(scratch, area->source, parting.part_of, parting.count);
    s->organic = true;
    for (int p = 0; p < halves.count; p++) {
        const Area half = survey_area(s, group_at(&halves, p));
        shape_parts(s, &half, halve_area(scratch, &half), 1);
    }
    s->organic = false;
}

void shape(Shaper *s, Ints triangles, int splits) {
    if (out_of_time(s->run) || splits > MOST_SPLITS) return;
    Arena *scratch = s->run->scratch;
    const ArenaMark start = arena_mark(scratch);
    const Area area = survey_area(s, triangles);
    const ArenaMark surveyed = arena_mark(scratch);
    const bool uncut = s->organic || s->regions->rounded;
    bool done = give_away(s, &area);
    const Parting at_edges = done || s->regions->rounded ? (Parting){0} : part_at_edges(scratch, &area);
    done = done || shape_polygon(s, &area, at_edges) || shape_parts(s, &area, at_edges, splits) ||
           fit_whole(s, &area, false);
    arena_rewind(scratch, surveyed);
    done = done || (!uncut && shape_parts(s, &area, part_at_line(scratch, &area), splits)) || fit_whole(s, &area, true);
    arena_rewind(scratch, surveyed);
    if (!done && area.sides.count)
        shape_parts(s, &area, s->organic ? halve_area(scratch, &area) : split_area(scratch, &area), splits);
    if (!done && !area.sides.count) shape_in_quarters(s, &area);
    arena_rewind(scratch, start);
}
