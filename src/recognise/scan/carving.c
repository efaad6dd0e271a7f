// What the labels tell those who carve a solid from their surfaces.
#include "recognise/scan/labeller.h"

// Planes can stand for free-form areas of up to this share of the vertices that the scanner saw well.
static const double FREE_SHARE = 0.02;
// Hidden zones with this share of the vertices are more than the bottoms of a few bores.
static const double MADE_UP_SHARE = 0.02;
// A face that was seen well is in this much doubt, and in this much more for each step of caution.
static const double LEAST_DOUBT = 0.005, DOUBT_PER_CAUTION = 0.5;

bool is_made_up(const Labeller *l) {
    int hidden = 0;
    EACH (zone, l->zones) hidden += are_hidden(l, zone->vertices) * zone->count;
    return is_rough(l) && hidden > MADE_UP_SHARE * l->count;
}

bool may_carve(const Labeller *l) {
    double free = 0;
    for (int v = 0; v < l->count; v++) free += (l->owner[v] == FREE_ZONE) * l->trust[v];
    return !l->zones.at[FREE_ZONE].hinted && free <= FREE_SHARE * l->count;
}

ScanPoints scan_points_of(const Labeller *l) {
    double *doubts = NEW(l->arena, double, l->zones.count);
    const double seen = lesser(LEAST_DOUBT + DOUBT_PER_CAUTION * (l->caution - 1), 1);
    for (int z = 0; z < l->zones.count; z++)
        doubts[z] = l->zones.at[z].hinted ? 0 : are_hidden(l, l->zones.at[z].vertices) ? 1 : seen;
    return (ScanPoints){.points = l->denoised,
                        .normals = l->normals,
                        .neighbours = &l->neighbours,
                        .labels = l->owner,
                        .count = l->count,
                        .measured = l->measured,
                        .spacing = l->grain.spacing,
                        .doubts = doubts};
}
