// What proves a surface whose vertices are exact. Their number does not: any three stations along a circle fit, and so
// do any three rings of a torus. Further stations do, even steps between them, and tangent neighbours. Each of these
// also saves a number of its description.
#include "recognise/fit/contest.h"

// Normals agree if they differ by less than this many times what rounding can do, and than this share of the bend.
static const double TANGENT_NOISE = 12, TANGENT_SHARE = 0.08;
// Vertices nearer along a circle than this share of its widest step are one station.
static const double SAME_STATION = 0.12;
// The numbers that it takes to say that a face is curved, and that a tangent or a parallel face saves a plane.
static const double CURVED = 0.6, TANGENT_PLANE = 0.7, PARALLEL_PLANE = 1.2;
enum { CIRCLE_NUMBERS = 3 };

typedef struct {
    int count;
    bool even;
    double step; // the widest
} Stations;

static Border border_at(const Labelling *l, int f, const Link *link, int face) {
    const Facet *beyond = &l->facets[link->facet];
    const double rounding = TANGENT_NOISE * l->errors.floor / lesser(l->facets[f].width, beyond->width);
    Border border = {face, link->length, .slack = lesser(rounding, TANGENT_SHARE * link_bend(link))};
    for (int end = 0; end < 2; end++) {
        border.ends[end] = link_end(l, link, end);
        border.normals[end] = face < 0 ? beyond->normal : outward_normal(&l->labels.at[face].is, border.ends[end]);
    }
    return border;
}

// A polygon that has no surface yet counts as a plane.
Borders borders_of(Labelling *l, Ints facets) {
    Borders borders = {0};
    mark_facets(l, facets);
    EACH (f, facets)
        EACH (link, l->facets[*f].links) {
            if (marked(&l->asked, link->facet) || !is_gentle(l, *f, link)) continue;
            const bool free = is_free(l, l->owner[link->facet]);
            if (free && !l->evidence[link->facet].polygon) continue;
            const int face = free ? -1 - link->facet : l->owner[link->facet];
            int i = 0;
            while (i < borders.count && i < 2 * MOST_GUIDES - 1 && borders.at[i].face != face) i++;
            if (i < borders.count && borders.at[i].length >= link->length) continue;
            borders.count += i == borders.count;
            for (; i > 0 && borders.at[i - 1].length < link->length; i--) borders.at[i] = borders.at[i - 1];
            borders.at[i] = border_at(l, *f, link, face);
        }
    return borders;
}

static int count_tangents(const Borders *borders, const Proposal *proposal) {
    int count = 0;
    EACH (border, *borders)
        count += distance(outward_normal(proposal, border->ends[0]), border->normals[0]) <= border->slack &&
                 distance(outward_normal(proposal, border->ends[1]), border->normals[1]) <= border->slack;
    return count;
}

// Round the axis, or else round the tube.
static Stations find_stations(Labelling *l, const Surface *surface, const Sample *sample, bool tube) {
    double *steps = NEW(l->scratch, double, sample->points.count + 1), radius = 0;
    int count = 0;
    EACH (point, sample->points) radius = greater(radius, axis_distance(&surface->frame, *point));
    EACH (point, sample->points) {
        const Vec2 at = surface_parameters(surface, *point);
        if (tube || axis_distance(&surface->frame, *point) > SAME_STATION * radius) steps[count++] = tube ? at.v : at.u;
    }
    const double noise = 4 * l->errors.floor / (tube ? surface->tube : radius);
    sort_doubles(steps, count);
    steps[count] = steps[0] + TURN;
    for (int i = 0; i < count; i++) steps[i] = steps[i + 1] - steps[i];
    sort_doubles(steps, count); // the last is the way round the back
    const double widest = count > 1 ? steps[count - 2] : 0;
    int narrowest = max_int(count - 1, 0);
    while (narrowest > 0 && steps[narrowest - 1] > greater(SAME_STATION * widest, noise)) narrowest--;
    return (Stations){count - narrowest, count - narrowest > 2 && widest - steps[narrowest] <= EVEN * widest + noise,
                      widest};
}

// The angle that most facets span, or 0 if they differ.
static double regular_step(const Contest *c, const Surface *cylinder) {
    double spans[JUDGED_FACETS];
    const int count = c->facets.count;
    for (int i = 0; i < count; i++) spans[i] = facet_span(c->l, cylinder, c->facets.at[i]);
    const double step = quantile(spans, count, 0.5);
    int steps = 0;
    for (int i = 0; i < count; i++) steps += fabs(spans[i] - step) <= EVEN * step;
    return steps > CIRCLE_NUMBERS && 3 * steps >= 2 * count ? step : 0;
}

bool is_aligned(const Labelling *l, int f) {
    const double noise = 2 * l->errors.floor / l->facets[f].width;
    if (!l->evidence[f].polygon || noise > DEGREE / 20) return false;
    EACH (normal, l->normals)
        if (norm(cross(*normal, l->facets[f].normal)) <= noise) return true;
    return false;
}

// Symmetry puts the corners of a few planes on one sphere. It takes vertices inside the face, by Euler's formula.
static int proofs_of_sphere(const Contest *c, int tangents) {
    int triangles = 0;
    EACH (f, c->facets) triangles += c->l->evidence[*f].count - 2;
    return c->all.count > c->facets.count ? c->vertices : 2 * max_int(triangles + 2 - c->vertices, 0) + tangents - 1;
}

// Stations that are uneven must each be described. A step that is the mesher's own need not be.
// Two sections of any tube fit a torus.
static int proofs_of_circles(Contest *c, const Surface *surface, const Sample *on, int tangents, double *numbers) {
    const ArenaMark start = arena_mark(c->l->scratch);
    const bool torus = surface->kind == SURFACE_TORUS;
    const Stations stations = find_stations(c->l, surface, on, torus);
    const bool usual = stations.even && stations.count == CIRCLE_NUMBERS && surface->kind == SURFACE_CYLINDER &&
                       fabs(stations.step - c->l->errors.span) < EVEN * stations.step;
    int proofs = stations.count - CIRCLE_NUMBERS + stations.even + usual + tangents;
    *numbers -= usual;
    if (torus)
        proofs = min_int(proofs, 2 * (find_stations(c->l, surface, on, false).count - 2) + max_int(tangents - 1, 0));
    if (!stations.even && stations.count < 2 * CIRCLE_NUMBERS)
        *numbers += lesser(1.5 * (stations.count - 2), CIRCLE_NUMBERS);
    arena_rewind(c->l->scratch, start);
    return proofs;
}

// The direction of an axis, and of a plane's edges, nearly always comes from a neighbour, and costs nothing.
void weigh_proofs(Contest *c, const Sample *on, double numbers, Proposal *proposal) {
    const Surface *surface = &proposal->surface;
    const int tangents = count_tangents(&c->borders, proposal), all = parameter_count(surface->kind);
    proposal->proved = largest_distance(surface, on) < 2 * c->l->errors.floor;
    if (surface->kind == SURFACE_PLANE) {
        numbers = 2 - TANGENT_PLANE * tangents - PARALLEL_PLANE * is_aligned(c->l, c->facets.at[0]);
        proposal->price = surface_price(c->l, greater(numbers, 1 - CURVED));
        return;
    }
    const bool sphere = surface->kind == SURFACE_SPHERE;
    numbers = (sphere ? numbers + 0.5 : lesser(numbers, all - 2)) + CURVED;
    const int proofs =
        min_int(c->vertices - all + 2 * tangents,
                sphere ? proofs_of_sphere(c, tangents) : proofs_of_circles(c, surface, on, tangents, &numbers));
    numbers -= (surface->kind == SURFACE_TORUS ? 1.5 : 1) * tangents;
    const bool refused = c->strict && proofs + (tangents > 0) < 2;
    c->unproved |= refused;
    proposal->price = refused ? INFINITY : surface_price(c->l, greater(numbers, 1));
    proposal->proved &= proofs >= 2;
    const bool blend = proofs >= 2 && tangents >= 2;
    if (blend) proposal->span *= COARSER;
    if (surface->kind == SURFACE_CYLINDER)
        proposal->step =
            blend && c->all.count == 2 ? facet_span(c->l, surface, c->facets.at[0]) : regular_step(c, surface);
}

bool alternates(Labelling *l, Ints facets) {
    int links = 0;
    EACH (f, facets)
        if (!l->evidence[*f].polygon) return false;
    mark_facets(l, facets);
    EACH (f, facets)
        EACH (link, l->facets[*f].links) {
            const double a = l->facets[*f].area, b = l->facets[link->facet].area;
            if (marked(&l->asked, link->facet) && greater(a, b) < UNLIKE * lesser(a, b)) return false;
            links += marked(&l->asked, link->facet);
        }
    return links >= FEW_FACETS;
}
