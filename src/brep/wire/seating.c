// Where each free-form surface should pass, once its edges are known: along them, and level with a smooth neighbour.
#include "base/parallel.h"
#include "brep/wire/builder.h"

// A surface is held to this many points for each step of an edge, and to one more for each such share of the size.
enum { PROBES_PER_STEP = 4 };
static const double SPACING = 5e-4;

// Two faces are meant to meet smoothly if they bend by less than the first angle along half their edge. Where they bend
// by more than the second, a crease begins.
static const double SMOOTH = 1.5 * DEGREE, CREASE = 10 * DEGREE;
// A bend of this angle counts as much as a gap of the accuracy.
static const double SLIGHT = 0.5 * DEGREE;

typedef struct {
    const Builder *b;
    Arena *scratch;
    const Domain *domains;
    int region;
    double accuracy;
    Points held;   // of the edges, and the vertices
    Points levels; // on either side of the smooth edges
} Seating;

static Vec3 normal_like(const Surface *surface, Vec3 point, Vec3 like) {
    const Vec3 normal = surface_foot(surface, point).normal;
    return scale(normal, copysign(1, dot(normal, like)));
}

static void level_with(Seating *s, int neighbour, const Edge *edge, int steps) {
    Arena *scratch = s->scratch;
    const Surface *own = &s->domains[s->region].surface, *other = &s->domains[neighbour].surface;
    // A neighbour whose turn is still to come will go the other half of the way.
    const bool yields = other->kind == SURFACE_SPLINE && neighbour > s->region && !s->b->states[neighbour].passed;
    const int before = s->levels.count;
    int smooth = 0;
    for (int i = 0; i < steps; i++) {
        const double t = edge_parameter(edge, (i + 0.5) / steps), reach = s->accuracy / SLIGHT;
        const Vec3 point = curve_point(&edge->curve, t);
        const Foot foot = surface_foot(own, point);
        const Vec3 across = unit(cross(foot.normal, curve_derivative(&edge->curve, t)));
        const double slope = -dot(normal_like(other, point, foot.normal), across);
        smooth += fabs(slope) < SMOOTH;
        for (int side = -1; side <= 1 && fabs(slope) < CREASE; side += 2)
            PUSH(scratch, s->levels,
                 add_scaled(surface_project(own, add_scaled(point, across, side * reach)), foot.normal,
                            foot.distance + side * reach * slope / (1 + yields)));
    }
    if (2 * smooth < steps) s->levels.count = before;
}

static void hold_to_chain(Seating *s, int number) {
    const Builder *b = s->b;
    const Chain *chain = &b->graph->chains.at[number];
    const int neighbour = chain->left == s->region ? chain->right : chain->left;
    for (int e = b->first_edge[number]; e >= 0; e = b->links.at[e].next) {
        const Edge *edge = &b->shell->edges.at[e];
        const double speed = norm(curve_derivative(&edge->curve, edge_parameter(edge, 0.5)));
        const double share = lesser(speed * (edge->last - edge->first) / b->scale.size, 1);
        const int steps = PROBES_PER_STEP * edge_steps(edge) + (int)(share / SPACING);
        for (int i = 0; i <= steps; i++)
            PUSH(s->scratch, s->held, curve_point(&edge->curve, edge_parameter(edge, (double)i / steps)));
        if (neighbour >= 0 && !is_facet(&b->regions[neighbour]) && s->domains[s->region].surface.kind == SURFACE_SPLINE)
            level_with(s, neighbour, edge, steps / PROBES_PER_STEP);
    }
}

// Faces that do not meet each other.
typedef struct {
    const Builder *b;
    Domain *domains;
    Ints regions;
    double accuracy;
} Wave;

static Status seat_face(Run *run, void *context, int index) {
    const Wave *wave = context;
    const Builder *b = wave->b;
    const int region = wave->regions.at[index];
    const ArenaMark start = arena_mark(run->scratch);
    Seating s = {b, run->scratch, wave->domains, region, .accuracy = wave->accuracy};
    EACH (loop, b->graph->loops[region])
        EACH (use, *loop) hold_to_chain(&s, use->chain);
    Marks seen = marks_new(s.scratch, b->mesh->points.count);
    EACH (t, group_at(&b->graph->triangles, region))
        for (int h = 3 * *t; h < 3 * *t + 3; h++)
            if (mark(&seen, edge_start(b->mesh, h))) PUSH(s.scratch, s.held, corner_point(b->mesh, h));
    Surface *surface = &wave->domains[region].surface;
    if (s.levels.count) {
        EACH (point, s.held) PUSH(s.scratch, s.levels, *point);
        *surface = seated_surface(run->arena, s.scratch, surface, s.levels, s.accuracy);
    }
    // Where it cannot do both, the gaps matter more.
    *surface = seated_surface(run->arena, s.scratch, surface, s.held, s.accuracy);
    arena_rewind(run->scratch, start);
    return STATUS_OK;
}

// Each face waits for its neighbours with lower numbers.
static int wave_of(const Builder *b, int region, const int *waves) {
    int wave = 0;
    EACH (loop, b->graph->loops[region])
        EACH (use, *loop) {
            const Chain *chain = &b->graph->chains.at[use->chain];
            const int neighbour = chain->left == region ? chain->right : chain->left;
            if (neighbour >= 0) wave = max_int(wave, waves[neighbour] + 1);
        }
    return wave;
}

void seat_faces(Run *run, const Builder *b, Domain *domains, int count, double accuracy) {
    int *wave_of_region = ints_filled(b->scratch, count, -1), wave_count = 0;
    for (int r = 0; r < count; r++) {
        if (b->states[r].passed && b->states[r].seated) domains[r].surface.sheet = b->states[r].seated;
        if (b->states[r].passed || !can_be_seated(&domains[r].surface)) continue;
        wave_of_region[r] = wave_of(b, r, wave_of_region);
        wave_count = max_int(wave_count, wave_of_region[r] + 1);
    }
    const Groups waves = groups_by_key(b->scratch, wave_of_region, count, wave_count);
    for (int w = 0; w < wave_count; w++) {
        Wave wave = {b, domains, group_at(&waves, w), accuracy};
        in_parallel(run, wave.regions.count, seat_face, &wave);
    }
}
