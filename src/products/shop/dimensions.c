#include "products/shop/dimensions.h"

#include "model/probe.h"
#include "products/shop/axes.h"
#include "products/shop/holes.h"
#include "products/shop/wall.h"

#include <stdlib.h>

// Fitted faces that belong together lie within so many tolerances of each other.
static const double SAME_PLACE = 3;
// A wall has at least this share of the part's area, and is at most this share of its middle size.
static const double LEAST_WALL_AREA = 0.25, THICKEST_WALL = 0.4;
enum { SOUNDINGS = 120 };

typedef struct {
    Box box; // in the part's own axes
    Soundings soundings;
    Holes holes;
} Measured;

struct Gauging {
    const Model *model;
    Frame axes;
    double near, area;
    Measured *shells;
};

Gauging *gauging_new(Run *run, const Model *model, Scale scale) {
    Gauging *gauging = NEW(run->scratch, Gauging, 1);
    *gauging = (Gauging){.model = model,
                         .axes = own_axes(run->scratch, model->shells.at, model->shells.count),
                         .near = SAME_PLACE * scale.tolerance,
                         .shells = NEW(run->scratch, Measured, model->shells.count)};
    EACH (shell, model->shells)
        EACH (face, shell->faces) gauging->area += fabs(face->area);
    return gauging;
}

static Vec3 reaches(const Locator *locator, const Frame *axes, double way) {
    return scale(vec3(probe_reach(locator, scale(axes->x, way)), probe_reach(locator, scale(axes->y, way)),
                      probe_reach(locator, scale(axes->z, way))),
                 way);
}

void gauge_solid(Run *run, void *gauging, const Locator *const *shells, int count) {
    const Gauging *g = gauging;
    for (int i = 0; i < count; i++) {
        const int s = (int)(shells[i]->shell - g->model->shells.at);
        Measured *measured = &g->shells[s];
        measured->box = (Box){reaches(shells[i], &g->axes, -1), reaches(shells[i], &g->axes, 1)};
        if (shells[i]->shell->cavity_of >= 0) continue;
        measured->soundings = sound_walls(run->arena, run->scratch, shells, count, g->area / SOUNDINGS);
        measured->holes = find_holes(run, shells[i], g->near);
        EACH (hole, measured->holes) hole->shell = s;
    }
}

// To the micrometre, so that rounding does not decide.
static double sort_key(const Hole *hole, int place) {
    const double keys[] = {hole->shell,          hole->kind,           hole->diameter,      hole->depth,
                           hole->frame.origin.x, hole->frame.origin.y, hole->frame.origin.z};
    return round(1e3 * keys[place]);
}

static int compare_holes(const void *a, const void *b) {
    enum { KEYS = 7 };
    for (int place = 0; place < KEYS; place++)
        if (sort_key(a, place) != sort_key(b, place)) return sort_key(a, place) < sort_key(b, place) ? -1 : 1;
    return ((const Hole *)a)->faces.count - ((const Hole *)b)->faces.count;
}

Dimensions gauging_result(Run *run, const Gauging *g) {
    Dimensions found = {0};
    Box box = box_empty();
    Soundings soundings = {0};
    for (const Measured *m = g->shells; m < g->shells + g->model->shells.count; m++) {
        box_include(&box, m->box.low);
        box_include(&box, m->box.high);
        EACH (sounding, m->soundings) PUSH(run->scratch, soundings, *sounding);
        EACH (hole, m->holes) PUSH(run->arena, found.holes, *hole);
    }
    if (found.holes.count) qsort(found.holes.at, (size_t)found.holes.count, sizeof *found.holes.at, compare_holes);
    const Vec3 size = sub(box.high, box.low), axes[] = {g->axes.x, g->axes.y, g->axes.z};
    Ranked order[] = {{-size.x, 0}, {-size.y, 1}, {-size.z, 2}};
    sort_ranked(order, 3);
    for (int i = 0; i < 3 && g->model->shells.count; i++) {
        found.overall[i] = -order[i].key;
        found.axes[i] = axes[order[i].index];
    }
    found.centre = frame_point(&g->axes, box_centre(box));
    const Sounding wall = commonest_wall(run->scratch, soundings, g->near);
    if (wall.area >= LEAST_WALL_AREA * g->area && wall.thickness <= THICKEST_WALL * found.overall[1])
        found.wall = wall.thickness;
    return found;
}
