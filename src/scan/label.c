// The order of the steps that label a scan.
#include "scan/labeller.h"

enum { MOST_SIMPLIFICATIONS = 12, SEARCHES = 2 };
// A scanner that smooths its points looks better in a small patch than it is. These are shares of the spacing.
static const double LEAST_NOISE = 0.025, LEAST_DRIFT = 0.017;
// Where this share of the vertices fits only by chance, what misses its zone is free-form too, and not searched again.
static const double CAST_SHARE = 0.2;
// A hinted kind must fit within this many noises.
static const double HINTED_SCATTER = 2;

#include <stdlib.h>
static void dump(Labeller *l, const char *name) {
    DEBUG("== %s: noise %.4f drift %.4f spacing %.3f zones %d t %.2f\n", name, l->grain.noise, l->grain.drift, l->grain.spacing, l->zones.count, fmod(clock_now(), 100));
    if (!getenv("DUMP")) return;
    int *n = calloc(l->zones.count, 4);
    FILE *f = fopen(arena_format(l->arena, "/tmp/w/dump.%s", name), "w");
    for (int v = 0; v < l->count; v++) { double r[7] = {l->calm[v].x, l->calm[v].y, l->calm[v].z, l->normals[v].x, l->normals[v].y, l->normals[v].z, l->owner[v]}; fwrite(r, 8, 7, f); if (l->owner[v] >= 0) n[l->owner[v]]++; }
    fclose(f);
    for (int z = 0; z < l->zones.count; z++) DEBUG("%d:%c%d(%.2f,%.2f) ", z, "PSCKT"[l->zones.at[z].surface.kind], n[z], l->zones.at[z].surface.radius, l->zones.at[z].surface.tube + l->zones.at[z].surface.angle);
    DEBUG("\n");
}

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
    if (type >= TYPE_FREEFORM)
        EACH (v, zone->vertices) l->owner[*v] = FREE_ZONE;
    for (SurfaceKind kind = 0; kind <= SURFACE_TORUS && l->owner[vertex] != FREE_ZONE; kind++) {
        if (surface_type(kind) != type || fit_zone_as(l, kind, &hinted, zone->vertices) > HINTED_SCATTER * l->grain.noise) continue;
        *zone = hinted;
        zone->hinted = true;
    }
}

void label_scan(Run *run, const Body *body, PlacedHints hints, const ScanConfig *config, Mesh *ideal, Regions *regions) {
    const Mesh *mesh = &body->mesh;
    const int count = mesh->points.count;
    const Grain grain = body->grain;
    const double rounding = config->rounding * grain.spacing / (is_smoothed(grain) ? 1 : 1.5);
    Arena arena = {0};
    Labeller l = {.run = run,
                  .arena = &arena,
                  .scratch = run->scratch,
                  .points = mesh->points.at,
                  .count = count,
                  .measured = body->measured,
                  .neighbours = vertex_neighbours(&arena, mesh),
                  .grain = {greater(grain.noise, LEAST_NOISE * grain.spacing), greater(grain.drift, LEAST_DRIFT * grain.spacing), grain.spacing},
                  .rounding = rounding,
                  .blur = rounding / 2,
                  .owner = ints_filled(&arena, count, NO_ZONE),
                  .off = NEW(&arena, double, count),
                  .seen = marks_new(&arena, count),
                  .known = marks_new(&arena, count)};
    PUSH(&arena, l.zones, (Zone){0});
    DEBUG("start %.2f\n", fmod(clock_now(), 100));
    denoise(&l, mesh);
    for (int search = 0; search < SEARCHES; search++) {
        grow_cores(&l);
        dump(&l, search ? "cores2" : "cores");
        settle(&l);
        dump(&l, search ? "settled2" : "settled");
        if (release_chance_fits(&l, CAST_SHARE)) {
            search = SEARCHES;
            compete(&l);
        }
        const int before = l.zones.count;
        find_narrow_blends(&l);
        settle(&l);
        if (search + 1 < SEARCHES && !release_misfits(&l, NO_ZONE) && l.zones.count == before) break;
    }
    const int found = l.zones.count;
    construct_corners(&l);
    if (l.zones.count > found) settle(&l);
    EACH (hint, hints) follow_hint(&l, edge_start(mesh, 3 * hint->triangle), hint->type);
    release_chance_fits(&l, 0);
    release_misfits(&l, FREE_ZONE);
    compete(&l);
    release_chance_fits(&l, 0);
    mend_pinches(&l);
    dump(&l, "end");
    cut_between_zones(run, &l, mesh, ideal, regions);
    arena_free(&l.census);
    arena_free(&arena);
}

const double *scan_deviations(Run *run, const Body *body, const Mesh *ideal, const Regions *regions) {
    double *deviations = NEW(run->arena, double, regions->list.count);
    for (int h = 0; h < ideal->corners.count; h++) {
        const int v = edge_start(ideal, h), r = regions->of_triangle[h / 3];
        if (v < body->measured)
            deviations[r] = greater(deviations[r], surface_distance(&regions->list.at[r].surface, body->mesh.points.at[v]));
    }
    return deviations;
}
