// The order of the steps that label a scan.
#include "recognise/fit/fit.h"
#include "recognise/scan/labeller.h"

// A scanner that smooths its points looks better in a small patch than it is. These are shares of the spacing.
static const double LEAST_NOISE = 0.025, LEAST_DRIFT = 0.017;
// The share of the config's rounding that applies to a scanner which does not smooth.
static const double UNSMOOTHED = 2.0 / 3;

// A vertex takes the label of any of its triangles: where they differ, the zones compete for it anyway.
static void find_zones(Run *run, Labeller *l, const Survey *survey, const Config *config, double blur) {
    const Survey cells = survey_cells(run, l, survey, &config->segment);
    Regions regions;
    fit_scan(run, &cells, &config->fit, l->grain, blur, &regions);
    l->zones.count = 0;
    EACH (region, regions.list)
        PUSH(l->arena, l->zones,
             (Zone){region->surface, .sense = region->reversed ? -1 : 1, .label = (int)(region - regions.list.at)});
    for (int h = 0; h < survey->mesh->corners.count; h++)
        l->owner[edge_start(survey->mesh, h)] = regions.of_triangle[h / 3];
}

static void settle(Labeller *l) {
    compete(l);
    refit_zones(l);
    compete(l);
}

// The first labelling shows the sharp edges, and those show the blur. The second is of the scan with that taken out.
void label_scan(Run *run, const Body *body, const Survey *survey, const Config *config, Mesh *ideal, Regions *regions) {
    const Mesh *mesh = &body->mesh;
    const int count = mesh->points.count;
    const Grain grain = body->grain;
    // A fillet of this radius takes as much off a square edge as the blur does.
    const double rounding = config->scan.rounding * grain.spacing * (is_smoothed(grain) ? 1 : UNSMOOTHED);
    Arena arena = {0};
    Labeller l = {.arena = &arena,
                  .scratch = run->scratch,
                  .points = COPY(&arena, mesh->points.at, count),
                  .count = count,
                  .measured = body->measured,
                  .neighbours = vertex_neighbours(&arena, mesh),
                  .grain = {greater(grain.noise, LEAST_NOISE * grain.spacing),
                            greater(grain.drift, LEAST_DRIFT * grain.spacing), grain.spacing},
                  .blur = (4 / PI - 1) * squared(rounding),
                  .owner = ints_filled(&arena, count, NO_ZONE),
                  .seen = marks_new(&arena, count)};
    denoise(&l, mesh);
    Mesh sharper = *mesh;
    Survey whole = *survey;
    sharper.points.at = l.points;
    whole.mesh = &sharper;
    find_zones(run, &l, &whole, config, is_smoothed(grain) ? l.blur / 2 : 0);
    settle(&l);
    const double blur = measure_blur(&l);
    if (!isnan(blur)) {
        l.blur = blur;
        deblur(&l, &sharper);
        find_zones(run, &l, &whole, config, blur);
        settle(&l);
    }
    find_narrow_blends(&l);
    settle(&l);
    mend_pinches(&l);
    cut_between_zones(run, &l, mesh, ideal, regions);
    arena_free(&l.census);
    arena_free(&arena);
}
