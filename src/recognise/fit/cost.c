// The terms of the cost. A facet pays for the distances of its vertices, and for being unlike what a mesher would make
// of its surface. Vertices alone prove little: two rings fit a sphere, a cone and many tori.
#include "geometry/feet.h"
#include "recognise/fit/labelling.h"

// In nats. They were tuned on real designs, meshed and reworked in each of these ways.
typedef struct {
    double face;       // to begin one, before its numbers
    double free_form;  // what a vertex of a free-form face costs above one at the end of its reach
    double miss;       // for the square of a distance, in reaches
    double coarseness; // for a facet that is coarser than the mesher's, by each factor of e
    double rank;       // for each step from a plane towards a torus
} Rates;

static const Rates RATES[] = {
    [MESH_EXACT] = {.face = 0, .free_form = -0.7, .miss = 0.3, .coarseness = 1.5, .rank = 0.05},
    [MESH_SIMPLIFIED] = {.face = 4, .free_form = 1, .miss = 0.003, .coarseness = 1.5, .rank = 0.15},
    [MESH_REMESHED] = {.face = 10, .free_form = 1, .miss = 0.003, .coarseness = 0.7, .rank = 0.15},
    [MESH_SCANNED] = {.face = 6, .free_form = 1.3, .miss = 0.003, .coarseness = 0, .rank = 0.01},
};
// One number of a surface. In an exact mesh its further digits come on top.
static const double NUMBER = 2.4;
// One link of a gentle border. A polygon of an exact mesh shows its own outline, and pays for no more than so many.
static const double BORDER = 0.7;
enum { MOST_PAID = 12 };
// A facet that is known to be cut from a whole one.
static const double CUT = 0.15;
// A spline foretells the vertices of an exact mesh to within their sag, or this many floors.
static const double FORETOLD = 60;
// How far a facet may tilt from its surface for no reason: one of a curved face, a triangle of a plane with a stray
// vertex, and a polygon, whose vertices are rarely astray together.
static const double CURVED_TILT = 15 * DEGREE, STRAY_TILT = 3 * DEGREE, POLYGON_TILT = 0.2 * DEGREE;
// Blur tilts a cell by this many times its slack over the width of the kernel.
static const double BLURRED_TILT = 1.3;
// It moves a convex cell inwards. The other way it has this share of the slack.
static const double OVERSHOOT = 0.3;
// A polygon of an exact mesh may tilt by this share of the span of a whole one, and by twice as much if it was cut.
static const double SPAN_TILT = 0.3;
// Beyond these, the square of a tilt and that of a miss cost like their logarithms. Both are in units of the usual one.
static const double TILT_KNEE = 8, MISS_KNEE = 2;
// A probe that is set in is uncertain by this share of how far that has moved it from the surface.
static const double INSET_DOUBT = 0.75;
// The diagonal of a doubly curved facet spans this many times more than its sides.
static const double DIAGONAL = 1.5;

// How a facet lies on a surface.
typedef struct {
    double offs[MOST_PROBES], outside, inside; // the distances of its probes, and the largest on each side
    double depth;                              // of its middle
    double sag, span, tilt;
} Match;

static const Rates *rates_of(const Labelling *l) { return &RATES[l->errors.kind]; }

// Like x while that is below `knee`, then like its logarithm: an outlier must not cost without bound.
static double softened(double x, double knee) { return knee * log1p(x / knee); }

// Near enough to the angle up to a quarter turn, and quicker.
static double angle_of(double cosine) { return sqrt(greater(2 * (1 - cosine), 0)) * (1 + (1 - cosine) / 11); }

double border_price(const Labelling *l, int f, const Link *link) {
    const int links = is_exact(l) ? max_int(l->evidence[f].gentle, l->evidence[link->facet].gentle) : 0;
    return is_gentle(l, f, link) ? BORDER * MOST_PAID / max_int(links, MOST_PAID) : 0;
}

double number_price(const Labelling *l) {
    return NUMBER + (is_exact(l) ? log(2 * l->errors.noise / l->errors.floor) : 0);
}

double surface_price(const Labelling *l, double numbers) { return rates_of(l)->face + numbers * number_price(l); }

Proposal free_form(const Labelling *l) {
    const double price = is_exact(l) ? surface_price(l, 2) + 6 * NUMBER : surface_price(l, 12);
    return (Proposal){.surface.kind = SURFACE_SPLINE, .price = price};
}

static double coarseness(const Labelling *l, double sag, double most_sag, double span) {
    return rates_of(l)->coarseness *
           log1p(squared(sag / (2 * most_sag)) + squared(squared(span / (DIAGONAL * l->errors.span))));
}

double free_cost(const Labelling *l, const Evidence *w, double span) {
    const Errors *e = &l->errors;
    const double unknown = greater(w->reach, is_exact(l) ? lesser(w->sag, FORETOLD * e->floor) : 0);
    const double wider = w->polygon && isfinite(w->contrast) ? log1p(squared(w->contrast / 2)) : 0;
    return w->weight * (log(unknown / floor_of(l, w)) + rates_of(l)->free_form + wider +
                        coarseness(l, w->sag, e->sag, span) + squared(2 * span));
}

// A side may run on a little past its corner, where an outline was offset.
bool is_side_of(const Labelling *l, const Proposal *prism, int f) {
    const Facet *facet = &l->facets[f];
    const Frame *axis = &prism->surface.frame;
    const double apothem = prism->sense * dot(sub(facet->centre, axis->origin), reject(facet->normal, axis->z));
    if (fabs(apothem + prism->sag - prism->surface.radius) > l->errors.noise ||
        fabs(dot(facet->normal, axis->z)) > EVEN * prism->step)
        return false;
    return facet_miss(l, &prism->surface, f) <= 2 * prism->sag;
}

static Match match_facet(const Labelling *l, const Proposal *proposal, int f) {
    const Surface *surface = &proposal->surface;
    const Evidence *w = &l->evidence[f];
    Match m = {0};
    Vec3 normals[MOST_PROBES];
    Vec3 points[MOST_PROBES + 1];
    Foot feet[MOST_PROBES + QUAD];
    for (int i = 0; i < w->count; i++) points[i] = probe_point(l, f, i);
    points[w->count] = facet_middle(l, f);
    surface_feet(surface, points, w->count + 1, feet);
    double mean = 0, cosine = 1;
    for (int i = 0, known = 0; i < w->count; i++) {
        const Vec3 point = points[i];
        const Foot foot = feet[i];
        mean += (m.offs[i] = foot.distance) / w->count;
        m.outside = greater(m.outside, foot.distance);
        m.inside = greater(m.inside, -foot.distance);
        const bool apex = surface->kind == SURFACE_CONE && axis_distance(&surface->frame, point) < w->reach;
        if (surface->kind == SURFACE_PLANE || apex) continue;
        for (int k = 0; k < known; k++) cosine = lesser(cosine, dot(foot.normal, normals[k]));
        normals[known++] = foot.normal;
    }
    const Foot middle = feet[w->count];
    m.depth = fabs(middle.distance);
    m.sag = fabs(mean - middle.distance) / (1 - l->errors.inset);
    m.span = angle_of(cosine);
    m.tilt = angle_of(proposal->sense * dot(middle.normal, l->facets[f].normal));
    return m;
}

// Whether the facet spans one parallel of the surface, as the flat floor of a filleted hole does.
static bool is_lid(const Labelling *l, const Frame *axis, const Facet *facet) {
    if (fabs(dot(facet->normal, axis->z)) < cos(POLYGON_TILT) || facet->width < FORETOLD * l->errors.floor)
        return false;
    double low = INFINITY, high = 0;
    EACH (v, facet->corners) {
        low = lesser(low, axis_distance(axis, l->mesh->points.at[*v]));
        high = greater(high, axis_distance(axis, l->mesh->points.at[*v]));
    }
    return high - low < greater(ROUNDING * l->errors.floor, EVEN * facet->width);
}

// The corners of a flat that was cut into a curved face lie on that face. Only its width gives it away. But a mesher
// that halves its facets until they are flat enough may leave one unhalved.
static bool is_flat_cut(const Labelling *l, const Proposal *proposal, int f, const Match *m) {
    const Evidence *w = &l->evidence[f];
    if (proposal->surface.kind == SURFACE_SPHERE) return w->count > 4 && m->sag > UNLIKE * proposal->sag;
    if (proposal->step > 0 && w->contrast > UNLIKE && m->span > UNLIKE * proposal->step &&
        fabs(m->span / 2 - proposal->step) > EVEN * proposal->step)
        return true;
    return is_lid(l, &proposal->surface.frame, &l->facets[f]);
}

// Meshers that go by the sag alone leave steep triangles on a thin torus, so those have no limit.
static bool is_possible(const Labelling *l, const Proposal *proposal, int f, const Match *m) {
    const bool ruled = proposal->surface.kind == SURFACE_CYLINDER || proposal->surface.kind == SURFACE_CONE;
    if (ruled && m->span > proposal->span) return false;
    return !l->evidence[f].polygon || (m->span <= DIAGONAL * proposal->span && !is_flat_cut(l, proposal, f, m));
}

// A whole chord is parallel to its surface at its middle. What is left of a cut one tilts by up to half its span.
static double usual_tilt(const Labelling *l, const Proposal *proposal, int f, const Match *m) {
    const Evidence *w = &l->evidence[f];
    const Errors *e = &l->errors;
    const Surface *surface = &proposal->surface;
    const double width = l->facets[f].width;
    const double twist = (e->kind == MESH_REMESHED && w->count == 3 ? 2 * m->sag : lesser(m->sag, e->sag)) / width;
    if (!is_exact(l)) return CURVED_TILT + twist + w->reach / width;
    if (!w->polygon) return (surface->kind == SURFACE_PLANE ? STRAY_TILT : CURVED_TILT) + twist + e->noise / width;
    const bool round = surface->kind != SURFACE_PLANE && surface->kind != SURFACE_CONE;
    const double whole = greater(m->span, round ? sqrt(8 * proposal->sag / nominal_radius(surface)) : 0);
    const bool cut = greater(m->inside, m->outside) > ROUNDING * e->floor;
    return POLYGON_TILT + twist + 2 * e->floor / width + (1 + cut) * SPAN_TILT * greater(whole, proposal->step);
}

// Blur makes a narrow face bulge between its edges, and a richer surface follows that gladly. A blend has only its
// radius to do so.
static double bulge_cost(const Evidence *w, const Proposal *proposal) {
    static const double costs[] = {
        [SURFACE_CYLINDER] = 0.12, [SURFACE_CONE] = 0.14, [SURFACE_SPHERE] = 0.3, [SURFACE_TORUS] = 0.36};
    return costs[proposal->blend ? SURFACE_CYLINDER : proposal->surface.kind] * w->slack / w->reach;
}

// An exact face may be coarser than the rest of its mesh: its own facets say what is usual for it. But a torus that
// only nearly fits may be bulging between two rings.
static double shape_cost(const Labelling *l, const Proposal *proposal, int f, const Match *m) {
    static const double ranks[] = {
        [SURFACE_PLANE] = 0, [SURFACE_CYLINDER] = 1, [SURFACE_SPHERE] = 1.5, [SURFACE_CONE] = 2, [SURFACE_TORUS] = 3};
    const double blurred = is_scanned(l) ? BLURRED_TILT * l->evidence[f].slack / sqrt(l->errors.blur) : 0;
    const double tilt = softened(squared(greater(m->tilt - blurred, 0) / usual_tilt(l, proposal, f, m)), TILT_KNEE);
    if (proposal->surface.kind == SURFACE_PLANE) return tilt;
    const bool believed = is_exact(l) && (proposal->proved || proposal->surface.kind != SURFACE_TORUS ||
                                          proposal->sag < WIDER * WIDER * l->errors.sag);
    double coarse = coarseness(l, m->sag, greater(l->errors.sag, 2 * believed * proposal->sag), m->span);
    if (believed) coarse = m->span < UNLIKE * proposal->step ? 0 : lesser(coarse, 2);
    const double rank = rates_of(l)->rank * ranks[proposal->surface.kind] + bulge_cost(&l->evidence[f], proposal);
    return tilt + coarse + squared(squared(m->span / (PI / 2))) + rank;
}

// A distance costs its digits above the floor. Planes stay exact when a mesh is reworked, and curved faces do not.
static double distance_cost(const Labelling *l, const Proposal *proposal, int f, const Match *m) {
    const Evidence *w = &l->evidence[f];
    const Errors *e = &l->errors;
    const bool moved = proposal->surface.kind != SURFACE_PLANE && !is_exact(l) && !is_scanned(l);
    const double blur = moved ? squared(INSET_DOUBT * e->inset * m->sag) + squared(e->noise / 2) : 0;
    const double reach = squared(w->reach) + squared(e->inset * m->sag);
    const double lean = lean_of(l, w);
    double product = 1, squares = 0;
    for (int i = 0; i < w->count; i++) {
        const double against = greater(copysign(1, proposal->sense * m->offs[i]) * lean, 0);
        const double most = moved && may_be_beyond(l, f, i) && m->offs[i] > 0 ? w->reach : INFINITY;
        const double beyond = greater(lesser(fabs(m->offs[i]), most) - w->slack * (1 - (1 - OVERSHOOT) * against), 0);
        const double off = w->polygon ? greater(m->inside, m->outside) : beyond;
        product *= 1 + (blur + squared(off)) / squared(floor_of(l, w));
        squares += squared(beyond) / reach / w->count;
    }
    return log(product) / (2 * w->count) + softened(squares, MISS_KNEE) + rates_of(l)->miss * squares;
}

// Where two polygons of one circle meet, their chords cross and leave ledges. The true face has nothing there.
static bool is_ledge(const Proposal *proposal, const Facet *facet, const Evidence *w) {
    return w->sag == 0 && facet->vertices.count <= 4 && facet->width < UNLIKE * proposal->sag &&
           fabs(dot(facet->normal, proposal->surface.frame.z)) > cos(POLYGON_TILT);
}

// Where a mesh was cut, the new vertices lie on chords: to one side of the surface, by up to the sag.
static double cut_cost(const Labelling *l, const Proposal *proposal, int f, const Match *m, double shape) {
    const Evidence *w = &l->evidence[f];
    const bool either_side = proposal->surface.kind == SURFACE_TORUS || proposal->drawn;
    if (m->outside >= ROUNDING * l->errors.floor && !either_side) return INFINITY;
    const double deepest = greater(greater(m->inside, m->outside), m->depth / (proposal->drawn ? WIDER : 1));
    if (!(deepest < (proposal->drawn ? 2 : UNLIKE) * proposal->sag)) return INFINITY;
    const double weight = lesser(w->weight, 2);
    if (is_ledge(proposal, &l->facets[f], w)) return CUT;
    if (w->continues && w->at_edge) return weight * (shape + CUT);
    if (proposal->drawn) return weight * (shape + 1);
    return weight * (shape + log(w->reach / l->errors.floor) + 2 * CUT) + !w->continues * number_price(l);
}

double facet_cost(const Labelling *l, const Proposal *proposal, int f) {
    const Evidence *w = &l->evidence[f];
    if (proposal->surface.kind == SURFACE_SPLINE) return w->free_cost;
    if (proposal->drawn && proposal->step > 0 && is_side_of(l, proposal, f)) return 0;
    const bool curved = proposal->surface.kind != SURFACE_PLANE;
    const Match m = match_facet(l, proposal, f);
    if (curved && !is_possible(l, proposal, f, &m)) return INFINITY;
    const double shape = shape_cost(l, proposal, f, &m),
                 whole = w->weight * (shape + distance_cost(l, proposal, f, &m));
    if (isnan(whole)) return INFINITY;
    return curved && is_exact(l) ? lesser(whole, cut_cost(l, proposal, f, &m, shape)) : whole;
}
