#include "brep/step_down.h"

// A triangle on a face's border is a sliver if it is lower than this many times its distance from the surface, or
// tilts more than this from it: its image in the surface's parameters may then be turned over.
static const double SLIVER_HEIGHT = 3, SLIVER_TILT = 35 * DEGREE;

// A free-form face is split at most so often, and only while it has more triangles than this.
enum { MOST_REFITS = 6, FEW_TRIANGLES = 3 };
// On a scan the parts seldom do better than the whole.
enum { SCAN_REFITS = 2 };

typedef struct {
    Run *run;
    const Mesh *mesh;
    const Facets *facets;
    double tolerance;
    Regions *regions;
    FaceState *states; // of the regions that were there at the start
    int *region_of_facet;
    Refits *rejects;
} Stepper;

static void make_triangle(Stepper *s, int t, const char *reason) {
    const Vec3 facing = s->facets->at[s->facets->of_triangle[t]].normal;
    const Vec3 normal = triangle_area(s->mesh, t) > 0 ? unit(triangle_vector(s->mesh, t)) : facing;
    s->regions->of_triangle[t] = s->regions->list.count;
    PUSH(s->run->arena, s->regions->list, flat_region(triangle_centre(s->mesh, t), normal, s->tolerance, reason));
}

static void make_facet(Stepper *s, int t, const char *reason) {
    const int f = s->facets->of_triangle[t];
    if (s->region_of_facet[f] < 0) {
        s->region_of_facet[f] = s->regions->list.count;
        PUSH(s->run->arena, s->regions->list,
             flat_region(s->facets->at[f].centre, s->facets->at[f].normal, s->tolerance, reason));
    }
    s->regions->of_triangle[t] = s->region_of_facet[f];
}

static bool is_border_sliver(const Stepper *s, const Region *region, int t) {
    const Mesh *mesh = s->mesh;
    const Foot middle = region_foot(region, triangle_centre(mesh, t));
    double off = 0;
    bool on_border = false;
    for (int h = 3 * t; h < 3 * t + 3; h++) {
        on_border |= mesh->twin[h] < 0 || s->regions->of_triangle[mesh->twin[h] / 3] != s->regions->of_triangle[t];
        off = greater(off, surface_distance(&region->surface, edge_midpoint(mesh, h)));
    }
    const double tilt = angle_between(middle.normal, triangle_vector(mesh, t));
    return on_border && (tilt > SLIVER_TILT || triangle_height(mesh, t) < SLIVER_HEIGHT * off);
}

bool may_be_refitted(const Regions *regions, const Region *region, const FaceState *state, Ints triangles) {
    return region->surface.kind != SURFACE_PLANE && state->refits < (regions->rounded ? SCAN_REFITS : MOST_REFITS) &&
           triangles.count > FEW_TRIANGLES;
}

static void break_up(Stepper *s, int r, Ints triangles, Fault fault) {
    const Region region = s->regions->list.at[r];
    const char *type = face_type_name(surface_type(region.surface.kind));
    const char *reason = is_facet(&region)
                             ? region.reason
                             : arena_format(s->run->arena, "a %s face fits, but %s", type, fault_text(fault));
    const bool freeform = surface_is_freeform(&region.surface),
               again = may_be_refitted(s->regions, &region, &s->states[r], triangles);
    Ints slivers = {0};
    EACH (t, triangles)
        if (!is_facet(&region) && !again && is_border_sliver(s, &region, *t)) PUSH(s->run->scratch, slivers, *t);
    EACH (t, slivers) make_triangle(s, *t, reason);
    if (slivers.count) return;
    EACH (t, triangles) (is_facet(&region) ? make_triangle : make_facet)(s, *t, reason);
    if (!again) return;
    triangles.at = COPY(s->run->arena, triangles.at, triangles.count);
    PUSH(s->run->arena, *s->rejects,
         (Refit){triangles, region, s->states[r].refits + freeform, fault == FAULT_STRAYS || !is_of_edges(fault)});
}

void note_passed(Arena *scratch, const Mesh *mesh, const Regions *regions, const Fault *faults, FaceState *states) {
    const ArenaMark start = arena_mark(scratch);
    bool *disturbed = NEW(scratch, bool, mesh->points.count);
    for (int r = 0; r < regions->list.count; r++) states[r].passed = true;
    for (int h = 0; h < mesh->corners.count; h++)
        disturbed[edge_start(mesh, h)] |= faults[regions->of_triangle[h / 3]] != FAULT_NONE;
    for (int h = 0; h < mesh->corners.count; h++)
        states[regions->of_triangle[h / 3]].passed &= !disturbed[edge_start(mesh, h)];
    for (int r = 0; r < regions->list.count; r++) states[r].passed_together &= states[r].passed;
    arena_rewind(scratch, start);
}

bool step_down(Run *run, const Survey *survey, const Fault *faults, Regions *regions, FaceState *states,
               Refits *rejects) {
    const Mesh *mesh = survey->mesh;
    const Facets *facets = &survey->patches.facets;
    const ArenaMark start = arena_mark(run->scratch);
    Stepper s = {.run = run,
                 .mesh = mesh,
                 .facets = facets,
                 .tolerance = survey->scale.tolerance,
                 .regions = regions,
                 .states = states,
                 .region_of_facet = ints_filled(run->scratch, facets->count, -1),
                 .rejects = rejects};
    const Groups triangles = triangles_by_region(run->scratch, mesh, regions);
    bool changed = false;
    const bool late = is_past(run->deadlines.end); // for steps that may each take a round
    note_passed(run->scratch, mesh, regions, faults, states);
    for (int r = 0; r < triangles.count; r++) {
        const Region *region = &regions->list.at[r];
        FaceState *state = &states[r];
        const Ints own = group_at(&triangles, r);
        if (!faults[r] || (is_facet(region) && own.count == 1)) continue;
        changed = true;
        state->expected.known = false;
        const bool split = !is_of_edges(faults[r]) || late ||
                           (surface_is_freeform(&region->surface) && may_be_refitted(regions, region, state, own));
        if (state->edges < EDGES_CHORDS && !split)
            state->edges++;
        else
            break_up(&s, r, own, faults[r]);
    }
    arena_rewind(run->scratch, start);
    return changed;
}

static bool has_loose_edges(const Regions *regions, const FaceState *states, int r) {
    return states[r].edges != EDGES_EXACT && !is_facet(&regions->list.at[r]);
}

void warn_of_loose_edges(Run *run, const Mesh *mesh, const Regions *regions, const FaceState *states) {
    int count = 0, t = 0;
    for (int r = 0; r < regions->list.count; r++) count += has_loose_edges(regions, states, r);
    if (!count) return;
    while (!has_loose_edges(regions, states, regions->of_triangle[t])) t++;
    const Vec3 at = triangle_centre(mesh, t);
    WARN(run,
         "faces whose edges follow the mesh, since exact ones were not valid: %d, the first at %s; "
         "their surfaces are unchanged, and a finer mesh may give exact edges",
         count, text_of_place(run->arena, at));
}

void replace_rejects(Run *run, const Survey *survey, const FreeformConfig *config, Refits rejects, Regions *regions,
                     FaceStates *states) {
    const int first_refitted = regions->list.count;
    refit_freeform(run, survey, config, rejects, regions);
    add_face_states(run->arena, regions, states);
    EACH (reject, rejects)
        EACH (t, reject->triangles)
            if (regions->of_triangle[*t] >= first_refitted) states->at[regions->of_triangle[*t]].refits = reject->tries;
    tidy_with_states(run, survey->mesh, regions, states);
}

// Its border with a neighbour that fails too, or else with its smallest. NULL if a smaller one fails.
static const Chain *suspect_border(const Graph *graph, const Fault *faults, int r) {
    const Chain *suspect = NULL;
    double least = INFINITY;
    EACH (loop, graph->loops[r])
        EACH (use, *loop) {
            const Chain *chain = &graph->chains.at[use->chain];
            if (chain->right < 0) continue;
            const int other = chain->left == r ? chain->right : chain->left;
            const int size = group_at(&graph->triangles, other).count;
            if (faults[other] && size < group_at(&graph->triangles, r).count) return NULL;
            const double rank = faults[other] ? -1.0 / size : size;
            if (rank < least) suspect = chain;
            least = lesser(least, rank);
        }
    return suspect;
}

Flaws places_of_faults(Arena *arena, const Draft *draft, const Fault *faults) {
    Flaws flaws = {0};
    for (int r = 0; r < draft->regions->list.count; r++) {
        if (!faults[r] || !is_analytic(&draft->regions->list.at[r])) continue;
        const Chain *chain = suspect_border(draft->graph, faults, r);
        if (chain) PUSH(arena, flaws, draft->mesh->points.at[chain->vertices.at[chain->vertices.count / 2]]);
    }
    return flaws;
}
