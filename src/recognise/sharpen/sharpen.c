// Rebuilds the edges and corners that were rounded, missed or moved, by moving the borders of the mesh to them.
#include "recognise/sharpen/sharpen.h"
#include "recognise/sharpen/fair.h"
#include "recognise/sharpen/flaws.h"
#include "recognise/sharpen/halve.h"
#include "recognise/sharpen/relax.h"
#include "recognise/sharpen/sharpener.h"
#include "recognise/sharpen/thin.h"

#include <string.h>

// The borders are moved anew so often, each time without the triangles around the flaws.
enum { MOST_RETREATS = 6 };
enum { HALVINGS = 4 }; // of an edge that spans much of its surface
// So many spacings around a flaw are left as they were.
static const double RETREAT = 2.5;
// Free-form faces pass within this many drifts of the points, and gaps may be this many noises.
static const double FREEFORM_DRIFTS = 2.5, GAP_NOISES = 2;
// A triangle sags by this share of the spacing at most.
static const double SAG = 0.4;

// A free-form area is thinned by steps of this many drifts, to edges of this share of the size.
static const double THINNING = 2, LONGEST_EDGE = 0.02;
// On a scan those steps, and the accuracy along its borders, are these shares of the slack. Inside it a face may pass
// so many errors farther off.
static const double SCAN_THINNING = 0.25, SCAN_ACCURACY = 0.4, LEEWAY = 6;
// Areas of more triangles than this take long, and are up to twice as coarse.
static const double MANY_TRIANGLES = 8000;

// A step of a border that sags by this share of the spacing has left its curve.
static const double LEAP = 0.08;
// Fairing moves a vertex off the scan by no more than so many spacings and errors.
static const double LEASH_SPACINGS = 0.1, LEASH_ERRORS = 3;
// A sharp edge stands out from a scan by no more than this share of the size, or so many spacings.
static const double SPIKE = 1.6e-2, SPIKE_SPACINGS = 1.5;
// The surfaces at a corner of a scan pass within the first share of the spacing, and the second of the size.
static const double CONCURRENT = 0.35, WIDEST_SLACK = 7e-4;

static double slack_of(Grain grain, Scale scale) {
    return lesser(CONCURRENT * grain.spacing, WIDEST_SLACK * scale.size);
}

// Returns the vertices at which that has failed.
static Ints move_borders(Run *run, Sharpener *s, const Vec3 *before, Scale scale) {
    Ints flaws = {0};
    s->same = sets_new(s->scratch, s->mesh->points.count);
    while (!find_courses(run, s, &flaws)) continue;
    if (s->rounded) s->creased = extend_free_areas(s->scratch, &s->graph, s->regions, s->grain.spacing, s->mesh);
    move_junctions(s);
    for (int c = 0; c < s->graph.chains.count; c++) lay_chain(s, &s->graph.chains.at[c], &s->courses[c]);
    if (s->rounded) find_strays(s->scratch, s->mesh, s->regions, &s->graph, s->slack, LEAP * s->grain.spacing, &flaws);
    if (s->rounded)
        find_spikes(s->scratch, s->mesh, before, &s->graph,
                    greater(SPIKE * scale.size, SPIKE_SPACINGS * s->grain.spacing), &flaws);
    find_folds(s->scratch, s->mesh, s->regions, &s->graph, GAP_NOISES * s->grain.noise,
               s->rounded ? 0 : 2 * s->regions->sag, &flaws);
    return flaws;
}

Flaws find_flaws(Run *run, Grain grain, Scale scale, const Mesh *ideal, const Regions *regions) {
    const ArenaMark start = arena_mark(run->scratch);
    Mesh moved = *ideal;
    moved.points.at = COPY(run->scratch, ideal->points.at, ideal->points.count);
    Regions same = *regions;
    Sharpener s = {run->scratch, &moved, &same, .grain = grain, .rounded = true, .slack = slack_of(grain, scale)};
    Ints flaws = move_borders(run, &s, ideal->points.at, scale);
    for (int r = FREE_REGION + 1; r < regions->list.count; r++)
        if (has_collapsed(&moved, ideal->points.at, group_at(&s.graph.triangles, r), &regions->list.at[r]))
            PUSH(run->scratch, flaws, edge_start(ideal, 3 * group_at(&s.graph.triangles, r).at[0]));
    Flaws places = {0};
    EACH (v, flaws) PUSH(run->arena, places, ideal->points.at[*v]);
    arena_rewind(run->scratch, start);
    return places;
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

// Those of a scan. Sets how closely faces should follow them, and returns the step by which they may be thinned.
static double smooth_free_areas(Run *run, const Sharpener *s) {
    const int before = s->mesh->points.count;
    const double error = hypot(s->grain.noise, s->grain.warp);
    halve_bent_edges(run, s->mesh, s->regions);
    const bool *creased = memcpy(NEW(s->scratch, bool, s->mesh->points.count), s->creased, (size_t)before);
    fair_free_areas(s->scratch, s->regions, creased, LEASH_SPACINGS * s->grain.spacing + LEASH_ERRORS * error, s->mesh);
    int free = 0;
    for (int t = 0; t < triangle_count(s->mesh); t++) free += s->regions->of_triangle[t] == FREE_REGION;
    const double coarseness = clamp(sqrt(free / MANY_TRIANGLES), 1, 2);
    s->regions->accuracy = SCAN_ACCURACY * coarseness * s->slack;
    s->regions->leeway = LEEWAY * error;
    return SCAN_THINNING * squared(coarseness) * s->slack;
}

void place_regions(Run *run, Grain grain, Scale scale, const Mesh *ideal, Regions *regions) {
    make_facets(run, ideal, scale, regions);
    regions->placed = true;
    regions->rounded = grain.spacing > 0;
    regions->gap = GAP_NOISES * grain.noise;
    regions->sag = greater(regions->sag, SAG * grain.spacing);
    tidy_regions(run, ideal, regions);
    widen_tolerances(ideal, regions);
    EACH (region, regions->list)
        if (!regions->rounded) region->noise = region->tolerance;
}

const int *sharpen_mesh(Run *run, Grain grain, Scale scale, Mesh *ideal, Regions *regions) {
    for (int round = 0; round < HALVINGS; round++)
        if (!halve_wide_edges(run, ideal, regions)) break;
    const ArenaMark start = arena_mark(run->scratch);
    Sharpener s = {
        run->scratch, ideal, regions, .grain = grain, .rounded = grain.spacing > 0, .slack = slack_of(grain, scale)};
    const Vec3 *before = COPY(run->scratch, ideal->points.at, ideal->points.count);
    for (int retreat = 0;; retreat++) {
        const Ints flaws = move_borders(run, &s, before, scale);
        if (retreat == MOST_RETREATS) break;
        const bool collapsed = dissolve_collapsed(ideal, before, &s.graph, regions);
        if (!collapsed && !flaws.count) break;
        for (int v = 0; v < ideal->points.count; v++) ideal->points.at[v] = before[v];
        if (!collapsed) release_flaws(run, ideal, flaws, RETREAT * grain.spacing, regions);
    }
    relax_between_borders(run->scratch, &s.graph, regions, grain.spacing, s.creased, ideal);
    regions->accuracy = FREEFORM_DRIFTS * grain.drift;
    const double step = s.rounded ? smooth_free_areas(run, &s) : THINNING * grain.drift;
    arena_rewind(run->scratch, start);
    const int *now = thin_free_areas(run->arena, run->scratch, ideal, regions->of_triangle, FREE_REGION, step,
                                     LONGEST_EDGE * scale.size);
    place_regions(run, grain, scale, ideal, regions);
    return now;
}
