// Rebuilds the edges and corners that were rounded, missed or moved, by moving the borders of the mesh to them.
#include "recognise/sharpen/sharpen.h"
#include "recognise/sharpen/flaws.h"
#include "recognise/sharpen/halve.h"
#include "recognise/sharpen/relax.h"
#include "recognise/sharpen/sharpener.h"
#include "recognise/sharpen/thin.h"

enum { MOST_RETREATS = 6, HALVINGS = 4 };
// So many spacings around a flaw are left as they were.
static const double RETREAT = 2.5;
// Free-form faces pass within this many drifts of the points, and gaps may be this many noises.
static const double FREEFORM_DRIFTS = 2.5, GAP_NOISES = 2;
// A free-form face need not follow a scan more closely than if its drift were this share of the spacing.
static const double LEAST_DRIFT = 0.04;
// A triangle sags by this share of the spacing at most.
static const double SAG = 0.4;

// A free-form area is thinned by steps of this many drifts, to edges of this share of the size.
static const double THINNING = 2, LONGEST_EDGE = 0.02;

// Returns the vertices at which that has failed.
static Ints move_borders(Run *run, Sharpener *s) {
    Ints flaws = {0};
    s->same = sets_new(s->scratch, s->mesh->points.count);
    while (!find_courses(run, s, &flaws)) continue;
    if (s->rounded) extend_free_areas(s->scratch, &s->graph, s->regions, s->grain.spacing, s->mesh);
    move_junctions(s);
    for (int c = 0; c < s->graph.chains.count; c++) lay_chain(s, &s->graph.chains.at[c], &s->courses[c]);
    if (s->rounded) find_strays(s->scratch, s->mesh, s->regions, &s->graph, CONCURRENT * s->grain.spacing, &flaws);
    find_folds(s->scratch, s->mesh, s->regions, &s->graph, GAP_NOISES * s->grain.noise,
               s->rounded ? 0 : 2 * s->regions->sag, &flaws);
    return flaws;
}

static void make_facets(Run *run, const Mesh *mesh, Scale scale, Regions *regions) {
    EACH (region, regions->list) region->noise = region->tolerance = scale.tolerance;
    for (int t = 0; t < triangle_count(mesh); t++) {
        if (!is_facet(&regions->list.at[regions->of_triangle[t]])) continue;
        const Vec3 normal = triangle_area(mesh, t) > 0 ? unit(triangle_vector(mesh, t)) : vec3(0, 0, 1);
        regions->of_triangle[t] = regions->list.count;
        PUSH(run->arena, regions->list,
             flat_region(triangle_centre(mesh, t), normal, scale.tolerance, REASON_UNRECOGNISED));
    }
}

const int *sharpen_mesh(Run *run, Grain grain, Scale scale, Mesh *ideal, Regions *regions) {
    for (int round = 0; round < HALVINGS && grain.spacing == 0; round++)
        if (!halve_wide_edges(run, ideal, regions)) break;
    const ArenaMark start = arena_mark(run->scratch);
    Sharpener s = {run->scratch, ideal, regions, .grain = grain, .rounded = grain.spacing > 0};
    const Vec3 *before = COPY(run->scratch, ideal->points.at, ideal->points.count);
    for (int retreat = 0;; retreat++) {
        const Ints flaws = move_borders(run, &s);
        if (retreat == MOST_RETREATS) break;
        const bool collapsed = dissolve_collapsed(ideal, before, &s.graph, regions);
        if (!collapsed && !flaws.count) break;
        for (int v = 0; v < ideal->points.count; v++) ideal->points.at[v] = before[v];
        if (!collapsed) release_flaws(run, ideal, flaws, RETREAT * grain.spacing, regions);
    }
    relax_between_borders(run->scratch, &s.graph, regions, grain.spacing, ideal);
    arena_rewind(run->scratch, start);
    grain.drift = greater(grain.drift, LEAST_DRIFT * grain.spacing);
    const int *now = thin_free_areas(run->arena, run->scratch, ideal, regions->of_triangle, FREE_REGION,
                                     THINNING * grain.drift, LONGEST_EDGE * scale.size);
    make_facets(run, ideal, scale, regions);
    regions->placed = true;
    regions->accuracy = FREEFORM_DRIFTS * grain.drift;
    regions->gap = GAP_NOISES * grain.noise;
    regions->sag = greater(regions->sag, SAG * grain.spacing);
    tidy_regions(run, ideal, regions);
    widen_tolerances(ideal, regions);
    EACH (region, regions->list)
        if (!s.rounded) region->noise = region->tolerance;
    return now;
}
