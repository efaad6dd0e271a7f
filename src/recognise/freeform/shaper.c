#include "recognise/freeform/shaper.h"

// A neighbour's triangle overlaps a face if it is reached over bends of less than this.
static const double SMOOTH_BEND = 15 * DEGREE;
// A face that its overlap makes this much larger gets a second try without it.
static const double MUCH_OVERLAP = 1.3;
enum { MOST_SPLITS = 20 };

// The number of the face that a triangle belongs to; -1 for a facet, and for what another thread may be shaping.
static int face_at(const Shaper *s, int t) {
    if (s->own_family >= 0 && s->family[t] >= 0 && s->family[t] != s->own_family) return -1;
    const int r = s->regions->of_triangle[t];
    return r < s->regions->list.count && is_facet(&s->regions->list.at[r]) ? -1 : r;
}

static const Region *region_at(const Shaper *s, int r) {
    return r < s->regions->list.count ? &s->regions->list.at[r] : &s->made.at[r - s->regions->list.count];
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

static const Surface **surfaces_beside(Shaper *s, const Area *area) {
    const Mesh *body = s->survey->mesh;
    const Surface **beside = NEW(s->run->scratch, const Surface *, area->mesh.corners.count);
    for (int h = 0; h < 3 * area->own; h++) {
        const int edge = 3 * area->source.at[h / 3] + h % 3, twin = body->twin[edge];
        const int other = twin < 0 ? -1 : face_at(s, twin / 3);
        if (other >= 0 && bend_at(body, edge) < SMOOTH_BEND) beside[h] = &region_at(s, other)->surface;
    }
    return beside;
}

static bool *cut_edges(Shaper *s, const Area *area) {
    const Mesh *body = s->survey->mesh;
    bool *cut = NEW(s->run->scratch, bool, area->mesh.corners.count);
    for (int h = 0; h < area->mesh.corners.count; h++) {
        if (area->mesh.twin[h] >= 0) continue;
        const int edge = 3 * area->source.at[h / 3] + h % 3, twin = body->twin[edge];
        cut[h] = twin >= 0 && s->family[twin / 3] == s->family[edge / 3] && bend_at(body, edge) < SMOOTH_BEND;
    }
    return cut;
}

static bool fit_area(Shaper *s, Ints triangles, int own) {
    const ArenaMark start = arena_mark(s->run->scratch);
    Area area = area_of(s->run->scratch, s->survey->mesh, triangles, own, s->local);
    area.accuracy = s->regions->accuracy;
    area.beside = surfaces_beside(s, &area);
    area.cut = cut_edges(s, &area);
    area.most_sag = most_sag(s->regions, s->survey->scale);
    Region region;
    const bool fits = fit_face(s->run, &area, &region);
    arena_rewind(s->run->scratch, start);
    for (int i = 0; i < own && fits; i++)
        s->regions->of_triangle[triangles.at[i]] = s->regions->list.count + s->made.count;
    if (fits) PUSH(s->run->arena, s->made, region);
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
    if (all.count == triangles.count && !s->second_try &&
        is_one_facet(s, triangles)) { // with creases all round, it is a planar face
        s->regions->list.at[s->regions->of_triangle[triangles.at[0]]].reason = NULL;
        return true;
    }
    return fit_area(s, all, triangles.count) ||
           (all.count > MUCH_OVERLAP * triangles.count && fit_area(s, triangles, triangles.count));
}

void shape_in_parts(Shaper *s, Ints triangles, int splits) {
    Arena *scratch = s->run->scratch;
    const Area area = area_of(scratch, s->survey->mesh, triangles, triangles.count, s->local);
    int *part_of = NEW(scratch, int, triangles.count);
    const int count = split_area(scratch, &area, part_of);
    const Groups parts = groups_by_key(scratch, part_of, triangles.count, count);
    for (int p = 0; p < count && count > 1; p++) {
        EACH (t, group_at(&parts, p)) *t = triangles.at[*t];
        shape(s, group_at(&parts, p), splits + 1);
    }
}

// Whether the triangle's corners lie on the face, and the rest of it no farther away than a facet may.
static bool lies_on(const Shaper *s, const Region *face, int t) {
    const Mesh *mesh = s->survey->mesh;
    const double near = greater(face->tolerance, 2 * s->regions->accuracy);
    const double sag = face->surface.kind == SURFACE_PLANE ? near
                                                           : lesser(most_sag(s->regions, s->survey->scale),
                                                                    edge_length(mesh, longest_edge(mesh, t)) / 4);
    for (int h = 3 * t; h < 3 * t + 3; h++)
        if (surface_distance(&face->surface, corner_point(mesh, h)) > near ||
            surface_distance(&face->surface, add_scaled(corner_point(mesh, h), edge_vector(mesh, h), 0.5)) > sag)
            return false;
    return true;
}

// A few triangles between creases are most likely wild ones of the face beside them. False unless it takes them all.
static bool give_away(Shaper *s, Ints triangles) {
    const Mesh *mesh = s->survey->mesh;
    int best = -1;
    double longest = 0;
    for (int i = 0; i < 3 * triangles.count && triangles.count <= MOST_LEFT_OVER; i++) {
        const int h = 3 * triangles.at[i / 3] + i % 3, r = mesh->twin[h] < 0 ? -1 : face_at(s, mesh->twin[h] / 3);
        bool takes = r >= 0 && edge_length(mesh, h) > longest;
        EACH (t, triangles) takes = takes && lies_on(s, region_at(s, r), *t);
        if (takes) best = r;
        if (takes) longest = edge_length(mesh, h);
    }
    if (best < 0) return false;
    EACH (t, triangles) s->regions->of_triangle[*t] = best;
    return true;
}

void shape(Shaper *s, Ints triangles, int splits) {
    if (out_of_time(s->run) || (!s->second_try && give_away(s, triangles))) return;
    const ArenaMark start = arena_mark(s->run->scratch);
    if (!fit_whole(s, triangles) && splits < MOST_SPLITS) shape_in_parts(s, triangles, splits);
    arena_rewind(s->run->scratch, start);
}
