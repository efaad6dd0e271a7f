// What a facet shows by itself and beside its neighbours, and how it lies on a surface.
#include "recognise/fit/labelling.h"

// A mesh that was reworked bends by up to this much inside a small face.
static const double STEEPEST = 75 * DEGREE;
// A label is measured by this many of its facets, and by this share of their vertices.
enum { LEVEL_FACETS = 64 };
static const double LEVEL_SHARE = 0.7;
// So many points of a scan count as one triangle. A cell is blurred by this share of its neighbour's bend.
static const double CELL_POINTS = 2.5, SHOULDER = 0.2;

double width_across(const Facet *facet, const Link *link) {
    const double mean = facet->area / link->length;
    return facet->vertices.count == 3 ? 2 * mean : facet->vertices.count == 4 ? mean : lesser(mean, 2 * facet->width);
}

bool is_gentle(const Labelling *l, int f, const Link *link) {
    const double angle = link_bend(link);
    if (angle <= greater(l->patches->sharp_angle, max_span(l))) return true;
    if (is_scanned(l)) return angle < STEEPEST;
    if (is_exact(l) || angle >= STEEPEST || !allows_coarse(l)) return false;
    const double width = lesser(width_across(&l->facets[f], link), width_across(&l->facets[link->facet], link));
    return arc_sag(width, angle) < 1.5 * l->errors.sag;
}

// Of many vertices, each probe is the farthest from those before it.
static void choose_probes(const Labelling *l, const Facet *facet, Evidence *w) {
    const Ints vertices = is_exact(l) || is_scanned(l) ? facet->corners : facet->vertices;
    const Vec3 *points = l->mesh->points.at;
    if (vertices.count <= 4) {
        EACH (v, vertices) w->probes[w->count++] = *v;
        return;
    }
    for (double farthest = 1; w->count < MOST_PROBES && farthest > 0; w->count += farthest > 0) {
        farthest = 0;
        EACH (v, vertices) {
            double away = w->count ? INFINITY : distance(points[*v], facet->centre);
            for (int i = 0; i < w->count; i++) away = lesser(away, distance(points[*v], points[w->probes[i]]));
            if (away > farthest) w->probes[w->count] = *v;
            farthest = greater(farthest, away);
        }
    }
}

// Sets the sag and returns the span. Two facets share the bend between them by their widths.
static double measure_bends(const Labelling *l, int f, Evidence *w) {
    const Facet *facet = &l->facets[f];
    double turning = 0, squares = 0, own = 0;
    w->contrast = INFINITY;
    w->gentle = 0;
    EACH (link, facet->links) {
        w->at_edge |= !is_gentle(l, f, link);
        if (!is_gentle(l, f, link)) continue;
        w->gentle++;
        const double here = width_across(facet, link), beyond = width_across(&l->facets[link->facet], link);
        w->contrast = (float)lesser(w->contrast, here / beyond);
        turning += link->length * link_bend(link);
        squares += link->length * squared(link->angle);
        own += link->length * squared(link->angle) * here / (here + beyond);
    }
    if (!(own > 0)) return 0;
    w->sag = (float)arc_sag(2 * facet->area * squares / squared(turning), 2 * own / turning);
    return 2 * own / turning;
}

static bool continues(const Labelling *l, int f) {
    const Facet *facet = &l->facets[f];
    EACH (link, facet->links) {
        const Facet *next = &l->facets[link->facet];
        const double bend = link_bend(link), rounding = 4 * l->errors.floor / lesser(facet->width, next->width);
        for (int i = 0; i < min_int(next->links.count, 2 * MOST_PROBES) && is_gentle(l, f, link); i++)
            if (next->links.at[i].facet != f &&
                fabsf(next->links.at[i].angle - link->angle) <= clamp(rounding, EVEN * bend, ROUNDING * EVEN * bend))
                return true;
    }
    return false;
}

// Further triangles in one plane add ever less evidence. They add more where nothing else makes triangles flat.
static double weight_of(const Labelling *l, const Facet *facet) {
    if (is_scanned(l)) return sqrt(facet->area / CELL_POINTS) / l->errors.spacing;
    const int triangles = is_exact(l) ? facet->corners.count - 2 : facet->triangles.count;
    const bool telling = l->errors.kind == MESH_REMESHED && l->errors.strips == 0;
    return triangles > 1 ? 2 + log2(triangles / 2.0) / 2 + telling * greater(log2(triangles / 16.0), 0) : 1;
}

// Blur moves a surface where it is curved, and reaches into the flat beside that.
static double bend_around(const Labelling *l, int f) {
    double bend = fabs(l->curvature[f].most) + fabs(l->curvature[f].least);
    EACH (link, l->facets[f].links) bend = greater(bend, SHOULDER * fabs(l->curvature[link->facet].most));
    return bend;
}

static void mark_edges(Labelling *l) {
    const int *facet_of = l->patches->facets.of_triangle;
    const double sharp = cos(l->patches->sharp_angle);
    const bool flats_are_planes = l->errors.kind == MESH_REMESHED && l->errors.strips == 0;
    for (int h = 0; h < l->mesh->corners.count; h++) {
        const Facet *facet = &l->facets[facet_of[h / 3]];
        const int twin = l->mesh->twin[h];
        if (twin < 0 || dot(facet->normal, l->facets[facet_of[twin / 3]].normal) < sharp)
            l->on_edge[edge_start(l->mesh, h)] = true;
        else if (flats_are_planes && facet->triangles.count >= FLAT_TRIANGLES && facet_of[twin / 3] != facet_of[h / 3])
            l->on_flat[edge_start(l->mesh, h)] = l->on_flat[edge_end(l->mesh, h)] = true;
    }
}

void set_errors(Labelling *l, Errors errors) {
    const bool first = l->errors.floor == 0;
    l->errors = errors;
    if (first && (is_exact(l) || errors.kind == MESH_REMESHED)) mark_edges(l);
    for (int f = 0; f < l->facet_count; f++) {
        const Facet *facet = &l->facets[f];
        Evidence *w = &l->evidence[f];
        if (first) choose_probes(l, facet, w);
        w->sag = 0;
        w->at_edge = false;
        const double span = measure_bends(l, f, w);
        w->weight = (float)weight_of(l, facet);
        w->polygon = is_exact(l) && w->count > 3 && (w->sag == 0 || w->sag > ROUNDING * errors.floor);
        if (first && is_exact(l)) w->continues = continues(l, f);
        w->slack = (float)(is_scanned(l) ? errors.blur * bend_around(l, f) : 0);
        w->reach =
            (float)hypot(2 * errors.noise, (is_exact(l) || is_scanned(l) ? w->slack : lesser(w->sag, errors.sag)) / 2);
        w->free_cost = (float)free_cost(l, w, span);
        const double cost = facet_cost(l, &label_at(l, f)->is, f);
        if (isfinite(cost)) l->cost[f] = cost;
    }
}

double facet_sag(const Labelling *l, const Surface *surface, int f) {
    const Evidence *w = &l->evidence[f];
    double sum = 0;
    for (int i = 0; i < w->count; i++) sum += surface_foot(surface, l->mesh->points.at[w->probes[i]]).distance;
    return fabs(sum / w->count - surface_foot(surface, facet_middle(l, f)).distance);
}

double facet_span(const Labelling *l, const Surface *surface, int f) {
    Vec3 normals[MOST_PROBES];
    double chord = 0;
    for (int i = 0; i < l->evidence[f].count; i++) {
        normals[i] = surface_foot(surface, probe_point(l, f, i)).normal;
        for (int k = 0; k < i; k++) chord = greater(chord, distance(normals[i], normals[k]));
    }
    return 2 * asin(lesser(chord / 2, 1));
}

double facet_miss(const Labelling *l, const Surface *surface, int f) {
    double miss = 0;
    for (int i = 0; i < l->evidence[f].count; i++)
        miss = greater(miss, surface_distance(surface, probe_point(l, f, i)));
    return miss;
}

// The vertices that a cut has left on chords do not count against a surface that is proved.
double level_of(Labelling *l, int label) {
    const ArenaMark start = arena_mark(l->scratch);
    const Proposal *is = &l->labels.at[label].is;
    const Ints facets = facets_of(l, label);
    LIST(double) offs = {0};
    for (int i = 0, taken = min_int(facets.count, LEVEL_FACETS); i < taken; i++) {
        const int f = facets.at[spread_pick(i, taken, facets.count)];
        for (int k = 0; k < l->evidence[f].count; k++) {
            const double off = surface_distance(&is->surface, probe_point(l, f, k));
            if (!is->proved || off < l->errors.noise) PUSH(l->scratch, offs, greater(off - l->evidence[f].slack, 0));
        }
    }
    const double level = quantile(offs.at, offs.count, LEVEL_SHARE);
    arena_rewind(l->scratch, start);
    return level;
}
