#include "recognise/fit/contest.h"

#include "geometry/feet.h"

// A point has half its say at this many times the mean distance.
static const double HALF_SAY = 1.5;
// One that may lie beyond the end of the face has this much.
static const double ON_FLAT = 0.01;
// A fit that is this many noises off will not be mended by dropping outliers.
static const double HOPELESS = 10;
// Two surfaces of a reworked mesh are the same if they keep within so many noises.
static const double SAME_SHAPE[] = {[MESH_SIMPLIFIED] = 0.7, [MESH_REMESHED] = 1.5, [MESH_SCANNED] = 0.9};

static const SurfaceKind SIMPLEST_FIRST[] = {SURFACE_PLANE, SURFACE_CYLINDER, SURFACE_CONE, SURFACE_SPHERE,
                                             SURFACE_TORUS};

// A cell of a scan has more say the larger it is, and the less blurred.
static double say_of(const Labelling *l, int f) {
    return l->evidence[f].weight * squared(l->errors.floor / floor_of(l, &l->evidence[f]));
}

Contest contest_for(Labelling *l, Ints facets, int most) {
    Contest c = {l, facets, .goal = is_exact(l) ? l->errors.floor : l->errors.noise / 2, .least = INFINITY};
    Box box = box_empty();
    LIST(double) says = {0};
    marks_clear(&l->seen_vertices);
    for (int i = 0, taken = min_int(facets.count, most); i < taken; i++) {
        const int f = facets.at[spread_pick(i, taken, facets.count)];
        const Facet *facet = &l->facets[f];
        PUSH(l->scratch, c.facets, f);
        const Vec3 middle = is_scanned(l) ? facet->centre : triangle_circumcentre(l->mesh, facet->triangles.at[0]);
        PUSH(l->scratch, c.clues,
             (Clue){facet->normal, facet->centre, middle, is_scanned(l) ? say_of(l, f) : facet->area, l->curvature[f]});
        for (int k = 0; k < l->evidence[f].count; k++) {
            const bool fresh = mark(&l->seen_vertices, l->evidence[f].probes[k]);
            c.vertices += fresh;
            box_include(&box, probe_point(l, f, k));
            if (!fresh && l->errors.inset == 0) continue;
            PUSH(l->scratch, c.sample.points, probe_point(l, f, k));
            if (l->errors.kind == MESH_REMESHED) PUSH(l->scratch, says, may_be_beyond(l, f, k) ? ON_FLAT : 1);
            if (is_scanned(l)) PUSH(l->scratch, says, say_of(l, f));
        }
    }
    c.sample.weights = says.at;
    c.extent = box_diagonal(&box);
    for (int k = 0; k <= SURFACE_TORUS; k++) c.cost[k] = INFINITY;
    return c;
}

void enter_priced(Contest *c, const Proposal *proposal) {
    const SurfaceKind kind = proposal->surface.kind;
    double cost = proposal->price;
    for (int i = 0; i < c->facets.count && cost < c->cost[kind]; i++)
        cost += facet_cost(c->l, proposal, c->facets.at[i]) * c->all.count / c->facets.count;
    if (!(cost < c->cost[kind])) return;
    c->best[kind] = *proposal;
    c->cost[kind] = cost;
    c->least = lesser(c->least, cost);
}

// False if the surface has no shape.
static bool start_proposal(const Contest *c, const Surface *surface, Proposal *proposal) {
    const bool sized = surface->kind == SURFACE_PLANE || surface->kind == SURFACE_CONE || surface->radius > 0;
    if (surface->kind == SURFACE_TORUS ? !(surface->tube > 0 && surface->radius > -surface->tube) : !sized)
        return false;
    double facing = 0;
    for (const Clue *clue = c->clues.at; clue < c->clues.at + c->clues.count; clue += 1 + c->clues.count / FEW_FACETS)
        facing += clue->area * dot(clue->normal, surface_foot(surface, clue->centre).normal);
    const bool limited = is_exact(c->l) || !allows_coarse(c->l);
    *proposal = (Proposal){*surface, copysign(1, facing), .span = limited ? max_span(c->l) : INFINITY};
    return true;
}

static double sag_of_whole_facets(const Contest *c, const Surface *surface) {
    double sags[JUDGED_FACETS];
    int count = 0;
    EACH (f, c->facets)
        if (c->l->evidence[*f].count <= 4 && facet_miss(c->l, surface, *f) < c->l->errors.noise)
            sags[count++] = facet_sag(c->l, surface, *f);
    return count > 1 ? DEEPEST * quantile(sags, count, WITHOUT_STRAYS) : 0;
}

void enter_uncut(Contest *c, const Surface *surface, const Sample *uncut, double sag) {
    Proposal proposal;
    if (!start_proposal(c, surface, &proposal)) return;
    proposal.sag = sag > 0 ? sag : sag_of_whole_facets(c, surface);
    weigh_proofs(c, uncut, parameter_count(surface->kind), &proposal);
    enter_priced(c, &proposal);
}

// A sphere has few numbers, but is so rare a face that it pays for two more.
void enter_touching(Contest *c, const Surface *surface, double numbers, int touches) {
    const Labelling *l = c->l;
    Proposal proposal;
    if (!start_proposal(c, surface, &proposal)) return;
    proposal.blend = touches > 1;
    proposal.price = surface_price(l, numbers + 2 * (surface->kind == SURFACE_SPHERE));
    if (is_exact(l)) {
        int near = 0;
        double offsets[JUDGED_FACETS * MOST_PROBES];
        surface_offsets(surface, c->sample.points.at, c->sample.points.count, offsets);
        for (int i = 0; i < c->sample.points.count; i++) near += fabs(offsets[i]) < ROUNDING * l->errors.noise;
        if (2 * near < c->sample.points.count) return;
        if (surface->kind != SURFACE_PLANE) proposal.sag = sag_of_whole_facets(c, surface);
        weigh_proofs(c, &c->sample, numbers, &proposal);
    }
    enter_priced(c, &proposal);
}

void enter(Contest *c, const Surface *surface, double numbers) { enter_touching(c, surface, numbers, 0); }

void refine_closely(Contest *c, Surface *surface, unsigned freedom) {
    const Errors *e = &c->l->errors;
    const int count = c->sample.points.count;
    const ArenaMark start = arena_mark(c->l->scratch);
    double *weights = NEW(c->l->scratch, double, in_whole_quads(count));
    const Sample sample = {c->sample.points, .weights = weights};
    for (int round = 0; round < 2; round++) {
        double mean = 0, largest = 0;
        surface_offsets(surface, sample.points.at, count, weights);
        for (int i = 0; i < count; i++) {
            mean += (weights[i] = fabs(weights[i])) / count;
            largest = greater(largest, weights[i]);
        }
        const double spread = greater(HALF_SAY * mean, e->floor);
        if (largest < 2 * spread || mean > HOPELESS * e->noise + (is_exact(c->l) ? 0 : e->sag)) break;
        for (int i = 0; i < count; i++)
            weights[i] = (c->sample.weights ? c->sample.weights[i] : 1) / (1 + squared(weights[i] / spread));
        refine_surface(surface, &sample, freedom, spread);
    }
    arena_rewind(c->l->scratch, start);
}

// It takes half a number to say whose axis or direction is shared.
void enter_refined(Contest *c, Surface surface, unsigned locks) {
    const int numbers = parameter_count(surface.kind) - __builtin_popcount(locks);
    if (c->vertices < numbers + (surface.kind != SURFACE_PLANE)) return;
    refine_surface(&surface, &c->sample, ANY_CHANGE & ~locks, c->goal);
    refine_closely(c, &surface, ANY_CHANGE & ~locks);
    enter(c, &surface, numbers + (locks ? 0.5 : 0));
}

bool is_decided(const Contest *c) {
    for (int k = 0; k <= SURFACE_TORUS; k++)
        if (c->best[k].proved && c->cost[k] == c->least) return true;
    return false;
}

static bool is_same_exact_shape(const Contest *c, const Surface *simpler, const Proposal *best) {
    const Surface *richer = &best->surface;
    const Errors *e = &c->l->errors;
    double largest = 0;
    EACH (clue, c->clues) largest = greater(largest, surface_distance(simpler, surface_project(richer, clue->centre)));
    const bool few =
        c->vertices < (best->proved ? parameter_count(richer->kind) + 3 : 2 * parameter_count(richer->kind)) &&
        simpler->kind != SURFACE_PLANE;
    const double miss = greater(largest_distance(richer, &c->sample), e->floor);
    return largest <= (few ? c->l->config->loosest_tolerance * c->l->scale.size : 0) ||
           largest <= lesser(ROUNDING * miss, 2 * e->noise);
}

// A mesh errs alike over whole rows of facets, which a further number follows gladly.
static bool is_same_shape(const Contest *c, const Surface *simpler, const Proposal *richer) {
    if (is_exact(c->l)) return is_same_exact_shape(c, simpler, richer);
    double sag = 0, slack = 0, areas = 0, squares = 0, says = 0;
    for (int i = 0; i < c->facets.count; i++) {
        sag += facet_sag(c->l, simpler, c->facets.at[i]) / c->facets.count;
        slack += c->clues.at[i].area * c->l->evidence[c->facets.at[i]].slack;
        areas += c->clues.at[i].area;
    }
    for (int i = 0; i < c->sample.points.count; i++) {
        const double say = is_scanned(c->l) ? c->sample.weights[i] : 1;
        squares += say * squared(surface_distance(simpler, surface_project(&richer->surface, c->sample.points.at[i])));
        says += say;
    }
    const double blurred = richer->blend ? 0 : slack / areas;
    return sqrt(squares / says) < SAME_SHAPE[c->l->errors.kind] * c->l->errors.noise + sag / 10 + blurred;
}

SurfaceKind winner_of(const Contest *c) {
    SurfaceKind winner = SURFACE_PLANE;
    for (const SurfaceKind *kind = SIMPLEST_FIRST; kind <= SIMPLEST_FIRST + SURFACE_TORUS; kind++)
        if (c->cost[*kind] < c->cost[winner]) winner = *kind;
    for (const SurfaceKind *kind = SIMPLEST_FIRST; *kind != winner; kind++)
        if (isfinite(c->cost[*kind]) && is_same_shape(c, &c->best[*kind].surface, &c->best[winner])) return *kind;
    return winner;
}
