// How finely a scan is labelled. One that was simplified has narrow faces that lie between its vertices. One that is
// warped, or has millions of triangles, shows no more on all of them than on a few.
#include "mesh/pleats.h"
#include "mesh/resample.h"
#include "recognise/scan/scan.h"

// The warp is measured on so many triangles. A scan is reduced or refined to the second number at most, and one that is
// hardly warped to the third.
enum { SKETCH_TRIANGLES = 16000, FINE_TRIANGLES = 130000, FINEST_TRIANGLES = 260000, PROBES = 20000 };
// The spacing is left alone unless it would change by this factor.
static const double WORTH_CHANGING = 1.3;
// Where a scan bends, its triangles are the first share of the spacing high. Below the second it is refined by twice
// what they lack, to half its spacing at most: lumps would pass for faces.
static const double UNSIMPLIFIED = 0.85, SIMPLIFIED = 0.77;
// One whose warp stays below the first share of the spacing is refined further, to the second share of their height. At
// more, the details that simplifying has kept would be collapsed.
static const double SLIGHT_WARP_SPACINGS = 0.03, FINER = 0.66;
// It surely was simplified if one triangle in ten is so many times as wide as the median.
static const double UNEVEN = 1.2;
// Faces that are bent by more than the first share of the size are not taken for flat. What they show beyond the second
// is their shape, and no warp.
static const double MOST_BEND = 1.5e-3, MOST_WARP = 8e-4;
// The spacing grows until the warp is this share of it.
static const double WARP_SPACINGS = 0.15;

static Scan scan_at(Run *run, const Body *body, double spacing) {
    const bool even = body->placed == body->measured; // a base has long triangles
    if (even && spacing < WORTH_CHANGING * body->grain.spacing && spacing > body->grain.spacing / WORTH_CHANGING)
        return (Scan){body->mesh, body->placed, body->grain, sets_new(run->arena, triangle_count(&body->mesh))};
    const Resampled made = resample(run->arena, &body->mesh, body->placed, spacing);
    Grain grain = measure_grain(run->scratch, &made.mesh, body->precision, SCAN_ALWAYS);
    grain.noise = lesser(grain.noise, body->grain.noise); // the wider a patch, the more of the shape passes for noise
    grain.drift = lesser(grain.drift, body->grain.drift);
    return (Scan){made.mesh, made.measured, grain, made.now};
}

// The height of the triangles at the edges that do most of the turning. Simplifying leaves those narrow.
static double spacing_at_bends(Arena *scratch, const Mesh *mesh) {
    const ArenaMark start = arena_mark(scratch);
    const int probes = min_int(mesh->corners.count, PROBES);
    Ranked *heights = NEW(scratch, Ranked, probes);
    double *weights = NEW(scratch, double, probes), rest = 0;
    for (int i = 0; i < probes; i++) {
        const int h = spread_pick(i, probes, mesh->corners.count), twin = mesh->twin[h];
        if (twin < 0 || edge_length(mesh, h) == 0) continue;
        heights[i] = (Ranked){(triangle_area(mesh, h / 3) + triangle_area(mesh, twin / 3)) / edge_length(mesh, h), i};
        rest += weights[i] = edge_length(mesh, h) * squared(signed_bend(mesh, h));
    }
    sort_ranked(heights, probes);
    int median = 0;
    for (rest /= 2; median + 1 < probes && (rest -= weights[heights[median].index]) > 0;) median++;
    const double spacing = heights[median].key;
    arena_rewind(scratch, start);
    return spacing;
}

static bool is_uneven(Arena *scratch, const Mesh *mesh) {
    const ArenaMark start = arena_mark(scratch);
    const int probes = min_int(triangle_count(mesh), PROBES);
    double *areas = NEW(scratch, double, probes);
    for (int i = 0; i < probes; i++) areas[i] = triangle_area(mesh, spread_pick(i, probes, triangle_count(mesh)));
    const bool uneven = quantile(areas, probes, 0.9) > squared(UNEVEN) * quantile(areas, probes, 0.5);
    arena_rewind(scratch, start);
    return uneven;
}

static double finest_spacing(Arena *scratch, const Body *body, double warp) {
    const double own = body->grain.spacing, count = triangle_count(&body->mesh);
    const double fine = own * sqrt(count / FINE_TRIANGLES), finest = own * sqrt(count / FINEST_TRIANGLES);
    const double unwarped = warp / SLIGHT_WARP_SPACINGS, bends = spacing_at_bends(scratch, &body->mesh);
    if (fine > own / WORTH_CHANGING || bends >= SIMPLIFIED * own) return greater(own, clamp(unwarped, finest, fine));
    const double halved = greater(fine, greater(own / 2, own - (UNSIMPLIFIED * own - bends) * 2));
    return is_uneven(scratch, &body->mesh) ? greater(FINER * bends, clamp(unwarped, finest, halved)) : halved;
}

Scan even_scan(Run *run, const Body *body, Scale scale, const Config *config) {
    const double own = body->grain.spacing, count = triangle_count(&body->mesh);
    Scan sketch = scan_at(run, body, own * sqrt(greater(count / SKETCH_TRIANGLES, 1)));
    sketch.grain.warp = MOST_BEND * scale.size;
    sketch.grain.noise = sketch.grain.drift = lesser(sketch.grain.noise, sketch.grain.warp);
    const double warp = lesser(measure_warp(run, &sketch, scale, config), MOST_WARP * scale.size);
    const double finest = finest_spacing(run->scratch, body, warp);
    Scan scan = scan_at(run, body, greater(finest, lesser(warp / WARP_SPACINGS, sketch.grain.spacing)));
    if (config->scan.noise > 0 || config->input.tolerance > 0) {
        scan.grain.noise = body->grain.noise;
        scan.grain.drift = body->grain.drift;
    }
    scan.grain.warp = warp;
    return scan;
}
