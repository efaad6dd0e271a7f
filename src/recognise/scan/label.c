// The order of the steps that label a scan.
#include "recognise/fit/fit.h"
#include "recognise/fit/refine.h"
#include "recognise/scan/edits.h"

// A scanner that smooths its points looks better in a small patch than it is. These are shares of the spacing.
static const double LEAST_NOISE = 0.025, LEAST_DRIFT = 0.017, LEAST_WARP = 0.03;
// The share of the config's rounding that applies to a scanner which does not smooth.
static const double UNSMOOTHED = 2.0 / 3;
// A warp of more than this share of the size makes whole areas err alike, and faces dearer by as much.
static const double SLIGHT_WARP = 2e-4, MOST_CAUTION = 5;
// Until it is measured, the blur is taken to be this share of the most; the second if the scanner does not smooth.
static const double LIKELY_BLUR = 0.3, LIKELY_UNSMOOTHED = 0.1;
// The warp is that of the face which this share of the flat area is better than.
static const double WARP_SHARE = 0.25;
// So much of a normal distribution lies more than a standard deviation to one side.
static const double TAIL = 0.16;
// Small holes that the sketch has missed dimple a face, and are no warp. So it is at most so many times the spread
// between tails of the second size.
static const double HEAVY_TAILS = 8, CORE = 0.35;

typedef LIST(double) Doubles;

static Labeller start_labeller(const Run *run, Arena *arena, const Scan *scan, double size) {
    const int count = scan->mesh.points.count;
    const Grain grain = scan->grain;
    Labeller l = {.run = run,
                  .arena = arena,
                  .scratch = run->scratch,
                  .mesh = &scan->mesh,
                  .points = scan->mesh.points.at,
                  .count = count,
                  .measured = scan->measured,
                  .size = size,
                  .neighbours = ordered_neighbours(arena, &scan->mesh),
                  .grain = {greater(grain.noise, LEAST_NOISE * grain.spacing),
                            greater(grain.drift, LEAST_DRIFT * grain.spacing), grain.spacing,
                            greater(grain.warp, LEAST_WARP * grain.spacing)},
                  .waviness = greater(grain.warp, grain.drift),
                  .caution = clamp(grain.warp / (SLIGHT_WARP * size), 1, MOST_CAUTION),
                  .says = NEW(arena, double, count),
                  .trust = NEW(arena, double, count),
                  .errors = NEW(arena, double, count),
                  .costs = NEW(arena, double, count),
                  .touched = NEW(arena, int, count),
                  .owner = NEW(arena, int, count),
                  .seen = marks_new(arena, count),
                  .listed = marks_new(arena, count)};
    denoise(&l, &scan->mesh);
    for (int v = 0; v < l.measured; v++) l.says[v] = l.trust[v] = 1;
    gather_surroundings(&l);
    return l;
}

// A fillet of the config's radius takes as much off a square edge as this blur does.
static double most_blur(const ScanConfig *config, Grain grain) {
    return (4 / PI - 1) * squared(config->rounding * grain.spacing * (is_smoothed(grain) ? 1 : UNSMOOTHED));
}

static double likely_blur(const ScanConfig *config, Grain grain) {
    return (is_smoothed(grain) ? LIKELY_BLUR : LIKELY_UNSMOOTHED) * most_blur(config, grain);
}

// A vertex takes the label of any of its triangles: where they differ, the zones compete for it anyway.
static void find_zones(Run *run, Labeller *l, const Survey *survey, const Config *config) {
    const Survey cells = survey_cells(run, l, survey, &config->segment);
    Regions regions;
    fit_scan(run, &cells, &config->fit, l->grain, l->blur, &regions);
    EACH (region, regions.list)
        PUSH(l->arena, l->zones,
             (Zone){region->surface, region->reversed ? -1 : 1, parameter_count(region->surface.kind), ANY_CHANGE,
                    .label = (int)(region - regions.list.at)});
    for (int h = 0; h < survey->mesh->corners.count; h++)
        l->owner[edge_start(survey->mesh, h)] = regions.of_triangle[h / 3];
    EACH (hint, survey->hints) l->zones.at[regions.of_triangle[hint->triangle]].hinted = true;
    take_stock(l);
    move_zone_borders(l, (Ints){sets_new(l->arena, l->count), l->count, l->count});
    part_zones(l);
    refit_zones(l);
}

static double spread_within(double *values, int count, double tail) {
    return (quantile(values, count, 1 - tail) - quantile(values, count, tail)) / 2;
}

// By its vertices that are clear of its edges. Adds it once for each of them.
static void add_warp_of(Labeller *l, Zone zone, Doubles *levels) {
    Ints clear = {0};
    Sample sample = {0};
    EACH (v, zone.vertices) {
        if (*v >= l->measured || vicinity_of(l, *v).count > 1) continue;
        PUSH(l->arena, clear, *v);
        PUSH(l->arena, sample.points, l->points[*v]);
    }
    if (clear.count < SPECK) return;
    refine_robustly(l->arena, &zone.surface, &sample, l->grain.noise);
    double *offs = NEW(l->arena, double, clear.count);
    for (int i = 0; i < clear.count; i++) {
        const Surroundings *s = &l->around[clear.at[i]];
        for (int k = 0; k < s->count; k++) offs[i] += zone_foot(&zone, l->points[s->vertices[k]]).distance / s->count;
    }
    const double level =
        lesser(spread_within(offs, clear.count, TAIL), HEAVY_TAILS * spread_within(offs, clear.count, CORE));
    for (int i = 0; i < clear.count; i++) PUSH(l->arena, *levels, level);
}

static double warp_of_zones(Labeller *l) {
    Doubles levels = {0};
    for (const Zone *zone = l->zones.at + FREE_ZONE + 1; zone < l->zones.at + l->zones.count; zone++)
        if (zone->surface.kind == SURFACE_PLANE || zone->surface.kind == SURFACE_CYLINDER)
            add_warp_of(l, *zone, &levels);
    return quantile(levels.at, levels.count, WARP_SHARE);
}

double measure_warp(Run *run, const Scan *scan, Scale scale, const Config *config) {
    Arena arena = {0};
    Labeller l = start_labeller(run, &arena, scan, scale.size);
    set_blur(&l, likely_blur(&config->scan, scan->grain));
    find_zones(run, &l, &(Survey){&scan->mesh, .scale = scale}, config);
    const double warp = warp_of_zones(&l);
    arena_free(&arena);
    return warp;
}

Labeller *label_scan(Run *run, Arena *arena, const Scan *scan, const Survey *survey, const Config *config) {
    Labeller *l = NEW(arena, Labeller, 1);
    *l = start_labeller(run, arena, scan, survey->scale.size);
    const double most = most_blur(&config->scan, scan->grain);
    set_blur(l, likely_blur(&config->scan, scan->grain));
    find_zones(run, l, survey, config);
    weigh_by_sight(l);
    measure_blur(l, most);
    refit_zones(l);
    const bool measured = measure_blur(l, most);
    take_stock(l);
    review_zones(l);
    if (!measured && !measure_blur(l, most)) set_blur(l, 0);
    release_wide_zones(l);
    free_tiles(l);
    cover_misfits(l);
    drop_blemishes(l);
    straighten_contacts(l);
    return l;
}
