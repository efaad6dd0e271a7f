// Which directions and axes get a chart.
#include "products/feature/find/chart.h"

// These bound the work on a large part.
enum { MOST_DIRECTIONS = 24, MOST_AXES = 48, MOST_OFFERS = 400 };

typedef struct {
    Run *run;
    const Part *part;
    const bool *settled, *blended;
    Charts offers;
} Survey;

static void offer(Survey *survey, const PartFace *face, Vec3 origin, Vec3 direction, bool turned) {
    EACH (known, survey->offers)
        if (known->turned == turned && runs_along(survey->part, face, known->frame.z, direction) &&
            (!turned || axis_distance(&known->frame, origin) < survey->part->near))
            return;
    const Frame frame = sketch_frame(turned ? reject(origin, direction) : WORLD.origin, direction);
    if (survey->offers.count < MOST_OFFERS)
        PUSH(survey->run->scratch, survey->offers, (Chart){.frame = frame, .turned = turned});
}

static void offer_own(Survey *survey, const PartFace *face) {
    const Surface *surface = &face->surface;
    if (surface->kind == SURFACE_SPHERE || surface->kind == SURFACE_SPLINE) return;
    Vec3 direction = surface->frame.z;
    for (int axis = 0; axis < 3; axis++)
        if (runs_along(survey->part, face, direction, axis_vector(axis))) direction = axis_vector(axis);
    offer(survey, face, WORLD.origin, direction, false);
    if (surface_has_axis(surface)) offer(survey, face, surface->frame.origin, direction, true);
}

// Two planes are made by one extrusion along their edge. A sphere may be turned about any line through its centre.
static void offer_shared(Survey *survey, const PartFace *face) {
    const Surface *surface = &face->surface;
    bool has_axis = false;
    EACH (known, survey->offers) has_axis |= known->turned && is_wall(survey->part, known, face);
    if (surface->kind == SURFACE_SPHERE && !has_axis) offer(survey, face, surface->frame.origin, WORLD.z, true);
    EACH (border, face->borders) {
        const Surface *other = &survey->part->faces.at[border->other].surface;
        if (surface->kind == SURFACE_PLANE && other->kind == SURFACE_PLANE && !is_smooth(border))
            offer(survey, face, WORLD.origin, unit(cross(surface->frame.z, other->frame.z)), false);
    }
}

// A wall counts for less each time that another chart has it. A lone cylinder needs no revolution.
static double worth(const Survey *survey, const Chart *chart, const int *charted) {
    double sum = 0;
    int walls = 0, cylinders = 0;
    for (int f = 0; f < survey->part->faces.count; f++) {
        const PartFace *face = &survey->part->faces.at[f];
        if (survey->settled[f] || (chart->turned && face->surface.kind == SURFACE_PLANE)) continue;
        if (!is_wall(survey->part, chart, face)) continue;
        walls++;
        cylinders += face->surface.kind == SURFACE_CYLINDER;
        sum += 1.0 / ((1 + charted[f]) * (1 + charted[f]));
    }
    return chart->turned && walls == 1 && cylinders == 1 ? 0 : sum;
}

static void take_best(Survey *survey, bool turned, int most, Charts *charts) {
    const PartFaces *faces = &survey->part->faces;
    int *charted = NEW(survey->run->scratch, int, faces->count);
    bool *taken = NEW(survey->run->scratch, bool, survey->offers.count);
    for (int count = 0; count < most; count++) {
        Ranked best = {0, -1};
        for (int i = 0; i < survey->offers.count; i++) {
            if (taken[i] || survey->offers.at[i].turned != turned) continue;
            const double value = worth(survey, &survey->offers.at[i], charted);
            if (value > best.key) best = (Ranked){value, i};
        }
        if (best.index < 0) return;
        taken[best.index] = true;
        Chart chart = survey->offers.at[best.index];
        for (int f = 0; f < faces->count; f++) charted[f] += is_wall(survey->part, &chart, &faces->at[f]);
        chart_divide(survey->run, survey->part, survey->blended, &chart);
        PUSH(survey->run->arena, *charts, chart);
    }
}

Charts charts_build(Run *run, const Part *part, const bool *settled, const bool *blended) {
    const ArenaMark mark = arena_mark(run->scratch);
    Survey survey = {.run = run, .part = part, .settled = settled, .blended = blended};
    for (int f = 0; f < part->faces.count; f++)
        if (!settled[f]) offer_own(&survey, &part->faces.at[f]);
    for (int f = 0; f < part->faces.count; f++)
        if (!settled[f]) offer_shared(&survey, &part->faces.at[f]);
    Charts charts = {0};
    take_best(&survey, false, MOST_DIRECTIONS, &charts);
    take_best(&survey, true, MOST_AXES, &charts);
    arena_rewind(run->scratch, mark);
    return charts;
}
