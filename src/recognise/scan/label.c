// The order of the steps that label a scan.
#include "recognise/scan/labeller.h"

enum { MOST_SIMPLIFICATIONS = 12, SEARCHES = 2 };
// A scanner that smooths its points looks better in a small patch than it is. These are shares of the spacing.
static const double LEAST_NOISE = 0.025, LEAST_DRIFT = 0.017;
// Where this share of the vertices fits only by chance, what misses its zone is free-form too, and not searched again.
static const double CAST_SHARE = 0.2;
// The share of the config's rounding that applies to a scanner which does not smooth.
static const double UNSMOOTHED = 2.0 / 3;
// A hinted kind must fit within this many noises.
static const double HINTED_SCATTER = 2;

static void settle(Labeller *l) {
    for (int round = 0; round < MOST_SIMPLIFICATIONS; round++) {
        compete(l);
        refit_zones(l);
        if (!simplify_zones(l)) break;
    }
    compete(l);
}

static void follow_hint(Labeller *l, int vertex, FaceType type) {
    Zone *zone = &l->zones.at[l->owner[vertex]], hinted = *zone;
    zone->refused |= type >= TYPE_FREEFORM;
    for (SurfaceKind kind = 0; kind <= SURFACE_TORUS && l->owner[vertex] != FREE_ZONE; kind++) {
        if (surface_type(kind) != type ||
            fit_zone_as(l, kind, &hinted, zone->vertices) > HINTED_SCATTER * l->grain.noise)
            continue;
        *zone = hinted;
        zone->hinted = true;
    }
}

// A second search finds the faces that were too small to be seeded among all the others.
static void find_zones(Labeller *l) {
    for (int search = 1; search <= SEARCHES; search++) {
        grow_cores(l);
        settle(l);
        const bool cast = release_chance_fits(l, CAST_SHARE);
        if (cast) compete(l);
        find_narrow_blends(l);
        settle(l);
        if (cast || search == SEARCHES || !release_misfits(l, NO_ZONE)) break;
    }
    const int found = l->zones.count;
    construct_corners(l);
    if (l->zones.count > found) settle(l);
}

// What is left of a zone that borders on a free-form area may no longer stand, so they are judged twice.
static void find_free_areas(Labeller *l) {
    release_chance_fits(l, 0);
    release_misfits(l, FREE_ZONE);
    compete(l);
    release_chance_fits(l, 0);
}

void label_scan(Run *run, const Body *body, PlacedHints hints, const ScanConfig *config, Mesh *ideal,
                Regions *regions) {
    const Mesh *mesh = &body->mesh;
    const int count = mesh->points.count;
    const Grain grain = body->grain;
    const double rounding = config->rounding * grain.spacing * (is_smoothed(grain) ? 1 : UNSMOOTHED);
    Arena arena = {0};
    Labeller l = {.run = run,
                  .arena = &arena,
                  .scratch = run->scratch,
                  .points = mesh->points.at,
                  .count = count,
                  .measured = body->measured,
                  .neighbours = vertex_neighbours(&arena, mesh),
                  .grain = {greater(grain.noise, LEAST_NOISE * grain.spacing),
                            greater(grain.drift, LEAST_DRIFT * grain.spacing), grain.spacing},
                  .rounding = rounding,
                  .blur = rounding / 2,
                  .owner = ints_filled(&arena, count, NO_ZONE),
                  .off = NEW(&arena, double, count),
                  .seen = marks_new(&arena, count),
                  .known = marks_new(&arena, count)};
    PUSH(&arena, l.zones, (Zone){0});
    denoise(&l, mesh);
    find_zones(&l);
    EACH (hint, hints) follow_hint(&l, edge_start(mesh, 3 * hint->triangle), hint->type);
    find_free_areas(&l);
    mend_pinches(&l);
    cut_between_zones(run, &l, mesh, ideal, regions);
    arena_free(&l.census);
    arena_free(&arena);
}
