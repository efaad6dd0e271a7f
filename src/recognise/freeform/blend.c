// Finds the rolling-ball blends of a free-form area. Each runs along a face that it is tangent to, and the first row of
// triangles beside that gives its radius. It then takes every triangle that lies on it, and is fitted again.
#include "recognise/freeform/layout.h"
#include "recognise/freeform/shaper.h"
#include "recognise/freeform/stretches.h"

enum {
    MOST_ROUNDS = 3,    // of blends that roll on those of the round before
    MOST_FLOODS = 12,   // of one blend
    FLOOD_STEPS = 3,    // of its fit after each flood
    FINAL_STEPS = 8,    // and after the last
    ROLLING_STEPS = 3,  // places on each edge of its border at which the ball must touch
    LEAST_VERTICES = 8, // that prove it
};

// A vertex is on a blend to within this share of its radius, and at least one accuracy and at most the second number.
static const double CLOSE = 0.01, MOST_ACCURACIES = 5;
// A triangle of a flat neighbour misses by four times the sag that it would have. One of the blend may miss by this
// many sags before the blend is fitted to it.
static const double SAGS = 1.2;
// No triangle spans more than the first angle, and no blend more than the second.
static const double WIDEST_STEP = 50 * DEGREE, WIDEST = 270 * DEGREE;
// The spine is followed by so many of its spans beyond its end, before it is fitted again.
static const double SPANS_AHEAD = 3;
// A neighbour within this angle is tangent.
static const double TANGENT = 1.5 * DEGREE;
// A blend ends clearly: less than this share of its border has triangles beyond it that nearly fit.
static const double FADING = 0.1;
// It is this many times as wide as its widest triangle, unless it rolls on two faces, and bulges by this many times its
// misses.
static const double ROWS = 1.7, BULGE = 12;
// A blend that is nearly all one primitive is that primitive.
static const double NEARLY_ALL = 0.9;

typedef struct {
    Shaper *s;
    const Mesh *mesh;
    Ints seed;                // half-edges along the guide
    const double *parameters; // of their starts, and of the end of the last
    Pipe pipe;
    Ints triangles;
    Holds holds;
    bool reaches_on; // beyond the ends of the seed
    bool strict;
    double border, fading; // lengths
    double widest_step;
} Roller;

typedef LIST(Roller) Rollers;

static double close_enough(const Roller *r) {
    return clamp(CLOSE * r->pipe.radius, r->s->regions->accuracy, MOST_ACCURACIES * r->s->regions->accuracy);
}

static const Station *station_at(Roller *r, int v, const Station *near) {
    if (mark(&r->s->vertices, v)) r->s->stations[v] = station_of(&r->pipe, r->mesh->points.at[v], near);
    return &r->s->stations[v];
}

static bool is_in_reach(const Roller *r, const Box *range, double middle) {
    const Basis *basis = &r->pipe.spine.u;
    if (r->pipe.spine.closed) return true;
    if (!r->reaches_on) return middle > r->parameters[0] && middle < r->parameters[r->seed.count];
    return range->low.x > basis_start(basis) - SPANS_AHEAD * (basis->knots[SPLINE_DEGREE + 1] - basis_start(basis)) &&
           range->high.x < basis_end(basis) + SPANS_AHEAD * (basis_end(basis) - basis->knots[basis->count - 1]);
}

// By how many times its allowance the triangle of a half-edge misses the pipe; infinite if it is no part of it at all.
static double misfit_of(Roller *r, int h, double *loosely) {
    const Mesh *mesh = r->mesh;
    const Station *known = &r->s->stations[edge_start(mesh, h)];
    Box range = box_empty();
    Vec3 outward = {0, 0, 0};
    double middle = 0;
    for (int k = 0; k < 3; k++, h = next_edge(h)) {
        const Station *station = station_at(r, edge_start(mesh, h), known);
        box_include(&range, vec3(station->t, station->angle, fabs(station->miss)));
        outward = add(outward, station->outward);
        middle += station->t / 3;
    }
    const double step = range.high.y - range.low.y, close = close_enough(r);
    const double sag = SAGS * r->pipe.radius * squared(step) / 8;
    const bool faces_out = angle_between(outward, triangle_vector(mesh, h / 3)) < WIDEST_STEP ||
                           triangle_height(mesh, h / 3) < close + norm(sub(unit(outward), known->outward)) *
                                                                      edge_length(mesh, longest_edge(mesh, h / 3)) / 4;
    *loosely = INFINITY;
    if (!is_in_reach(r, &range, middle) || !faces_out || !(step < WIDEST_STEP) ||
        greater(range.high.y, -range.low.y) > WIDEST)
        return INFINITY;
    *loosely = range.high.z / (sag + greater(lesser(6 * r->pipe.level, close), 4 * r->s->survey->scale.tolerance));
    if (*loosely <= 1) r->widest_step = greater(r->widest_step, step);
    return r->strict ? greater(*loosely, range.high.z / close) : *loosely;
}

static void offer_triangle(Roller *r, int h) {
    Shaper *s = r->s;
    if (s->family[h / 3] != s->family[r->seed.at[0] / 3] || !s->open[h / 3] || marked(&s->taken, h / 3)) return;
    double loosely;
    if (misfit_of(r, h, &loosely) <= 1) {
        mark(&s->taken, h / 3);
        PUSH(s->run->scratch, r->triangles, h / 3);
    } else if (loosely <= 1)
        r->fading += edge_length(r->mesh, h);
}

static void begin_flood(Roller *r) {
    marks_clear(&r->s->vertices);
    marks_clear(&r->s->taken);
    r->triangles = (Ints){0};
    r->fading = r->widest_step = 0;
    for (int i = 0; i < r->seed.count; i++) {
        station_at(r, edge_start(r->mesh, r->seed.at[i]), &(Station){.t = r->parameters[i]});
        station_at(r, edge_end(r->mesh, r->seed.at[i]), &(Station){.t = r->parameters[i + 1]});
    }
}

static void flood(Roller *r) {
    begin_flood(r);
    EACH (h, r->seed) offer_triangle(r, *h);
    for (int i = 0; i < r->triangles.count; i++)
        for (int h = 3 * r->triangles.at[i], end = h + 3; h < end; h++)
            if (r->mesh->twin[h] >= 0) offer_triangle(r, r->mesh->twin[h]);
}

static double along_spine(const Roller *r, int h) {
    const double apart = r->s->stations[edge_end(r->mesh, h)].t - r->s->stations[edge_start(r->mesh, h)].t;
    return r->pipe.spine.closed ? remainder(apart, TURN) : apart;
}

static void hold_border(Roller *r, int h, double step) {
    Arena *scratch = r->s->run->scratch;
    const Mesh *mesh = r->mesh;
    const Region *face = mesh->twin[h] < 0 ? NULL : face_at(r->s, mesh->twin[h] / 3).region;
    const Station *ends[2] = {&r->s->stations[edge_start(mesh, h)], &r->s->stations[edge_end(mesh, h)]};
    const Vec3 points[2] = {corner_point(mesh, h), corner_point(mesh, next_edge(h))};
    r->border += edge_length(mesh, h);
    if (!face || face->standing != STANDING_SURE) return;
    const bool guides = face == r->pipe.guide && greater(fabs(ends[0]->angle), fabs(ends[1]->angle)) < 2 * TANGENT;
    for (int k = 0; k < 2 && !guides; k++)
        if (angle_between(outward_at(face, points[k]), ends[k]->outward) > TANGENT) return;
    for (int k = 0; k < 2; k++) PUSH(scratch, r->holds, (Hold){HOLD_TANGENT, points[k], face, *ends[k], step, -1});
    // Along the cross-section of a fillet that goes on, there is nothing to roll on.
    if (fabs(ends[1]->angle - ends[0]->angle) * r->pipe.radius > edge_length(mesh, h) / 2) return;
    for (int k = 0; k < ROLLING_STEPS; k++) {
        const Station between = {ends[0]->t + along_spine(r, h) * (k + 0.5) / ROLLING_STEPS, .angle = ends[0]->angle};
        PUSH(scratch, r->holds, (Hold){HOLD_ROLLING, points[0], face, between, step, -1});
    }
}

static bool refit(Roller *r, int steps) {
    Shaper *s = r->s;
    r->holds = (Holds){0};
    r->border = 0;
    marks_clear(&s->vertices);
    EACH (t, r->triangles) {
        double step = 0;
        for (int h = 3 * *t; h < 3 * *t + 3; h++) step = greater(step, fabs(along_spine(r, h)));
        for (int h = 3 * *t; h < 3 * *t + 3; h++) {
            const int v = edge_start(r->mesh, h), twin = r->mesh->twin[h];
            if (mark(&s->vertices, v))
                PUSH(s->run->scratch, r->holds,
                     (Hold){HOLD_VERTEX, r->mesh->points.at[v], NULL, s->stations[v], step, v});
            if (twin < 0 || !marked(&s->taken, twin / 3)) hold_border(r, h, step);
        }
    }
    return r->holds.count && fit_pipe(s->run, r->holds, close_enough(r) / (2 * MOST_ACCURACIES), steps, &r->pipe);
}

static bool is_proved(const Roller *r) {
    Box range = box_empty();
    int vertices = 0, opposite = 0;
    EACH (hold, r->holds) {
        opposite +=
            hold->kind == HOLD_ROLLING && hold->face != r->pipe.guide && fabs(hold->station.miss) < close_enough(r);
        if (hold->kind != HOLD_VERTEX) continue;
        vertices++;
        box_include(&range, vec3(hold->station.t, hold->station.angle, fabs(hold->station.miss)));
    }
    const double span = range.high.y - range.low.y;
    return vertices >= LEAST_VERTICES && (span > ROWS * r->widest_step || opposite > vertices) &&
           range.high.z < 2 * close_enough(r) &&
           r->pipe.radius * squared(span) / 8 > BULGE * greater(range.high.z, r->s->survey->scale.tolerance) &&
           r->fading < FADING * r->border;
}

static bool grow(Roller *r) {
    r->strict = false;
    for (int round = 0, before = -1; r->triangles.count != before; round++) {
        before = r->triangles.count;
        flood(r);
        if (round == MOST_FLOODS || out_of_time(r->s->run) || !refit(r, FLOOD_STEPS + (r->triangles.count == before)) ||
            (round > 1 && r->pipe.level > close_enough(r)))
            return false;
    }
    r->strict = true;
    flood(r);
    return refit(r, FINAL_STEPS) && is_proved(r);
}

static bool start_rolling(Shaper *s, const Seeds *seeds, int first, int last, Roller *r) {
    Arena *scratch = s->run->scratch;
    const double curvature = usual_curvature(scratch, seeds, first, last);
    double *parameters = NEW(scratch, double, last - first + 1);
    *r = (Roller){s, s->survey->mesh, .parameters = parameters,
                  .pipe = {.radius = 1 / fabs(curvature), .convex = copysign(1, curvature)}};
    for (int i = first; i < last; i++) PUSH(scratch, r->seed, body_edge(seeds->area, seeds->side->edges.at[i]));
    int open = 0;
    EACH (h, r->seed) open += s->open[*h / 3];
    if (2 * open <= r->seed.count || !(r->pipe.radius < s->survey->scale.size) ||
        !pipe_along(scratch, seeds->side, first, last, &r->pipe, parameters))
        return false;
    begin_flood(r);
    for (int i = first; i < last; i++) {
        const int h = r->seed.at[i - first];
        if (!s->open[h / 3] || !curvatures_agree(seeds->curvatures[i], curvature) || !mark(&s->taken, h / 3)) continue;
        station_at(r, edge_start(r->mesh, previous_edge(h)), &s->stations[edge_start(r->mesh, h)]);
        PUSH(scratch, r->triangles, h / 3);
    }
    return refit(r, 2);
}

static bool is_straight(const Roller *r) {
    const Sheet *spine = &r->pipe.spine;
    for (int i = 0; i < spine->u.count; i++)
        if (segment_distance(spine->poles[i], spine->poles[0], spine->poles[spine->u.count - 1]) > 2 * close_enough(r))
            return false;
    return true;
}

// The primitive that has nearly all of its triangles, or -1.
static int sole_region(const Roller *r) {
    const Regions *regions = r->s->regions;
    const int region = regions->of_triangle[r->triangles.at[r->triangles.count / 2]];
    int count = 0;
    EACH (t, r->triangles) count += regions->of_triangle[*t] == region;
    return count >= NEARLY_ALL * r->triangles.count && !is_facet(&regions->list.at[region]) ? region : -1;
}

static bool make_blend(Roller *r, const Area *area, Region *region) {
    Run *run = r->s->run;
    *region = (Region){0};
    const Sheet *sheet = is_straight(r) ? NULL : pipe_sheet(run->scratch, &r->pipe, r->holds, area->accuracy / 2);
    if (!sheet) return false;
    EACH (hold, r->holds)
        if (hold->kind == HOLD_VERTEX) r->s->stations[hold->vertex] = hold->station;
    Vec2 *at = NEW(run->scratch, Vec2, area->mesh.points.count);
    for (int h = 0; h < area->mesh.corners.count; h++) {
        const Station *station = &r->s->stations[edge_start(r->mesh, body_edge(area, h))];
        at[edge_start(&area->mesh, h)] = (Vec2){station->t, station->angle * r->pipe.radius};
    }
    const Cloud loose = cloud_of(run->scratch, area);
    Cloud cloud = cloud_laid_out(run->scratch, &loose, at, sheet->closed ? r->border / 2 : 0);
    cloud.net.sheet = *sheet;
    region->surface = (Surface){SURFACE_SPLINE, WORLD, r->pipe.radius, .construction = CONSTRUCTION_BLEND};
    const Misfit misfit = misfit_of_cloud(run, &cloud);
    return misfit.off <= tolerable_error(area) && keep_sheet(run, &cloud, misfit.off, region);
}

static bool make_face(Roller *r) {
    Shaper *s = r->s;
    const int sole = sole_region(r);
    Region region = sole < 0 ? (Region){0} : s->regions->list.at[sole];
    const Area area = survey_area(s, r->triangles);
    if (sole < 0 && !(s->primitives && fit_primitive(s->run->scratch, s->survey, &area, &region)) &&
        !make_blend(r, &area, &region))
        return false;
    region.standing = STANDING_SURE;
    add_face(s, r->triangles, region);
    return true;
}

static bool reaches_farther(Roller r) {
    const int before = r.triangles.count;
    r.strict = false;
    flood(&r);
    return r.triangles.count > before;
}

static void set_open(Shaper *s, Ints triangles, bool open) {
    EACH (t, triangles) s->open[*t] = open;
}

// Each first takes only what lies beside its seed, so that two that run into each other part where their guides do.
static void roll_in(Shaper *s, const Area *area, int first_guide) {
    Arena *scratch = s->run->scratch;
    const Stretches stretches = find_stretches(scratch, area, first_guide);
    Ranking longest = {0};
    Rollers rollers = {0};
    for (int i = 0; i < stretches.count; i++)
        PUSH(scratch, longest, (Ranked){stretches.at[i].first - stretches.at[i].last, i});
    sort_ranked(longest.at, longest.count);
    EACH (next, longest) {
        const Stretch *stretch = &stretches.at[next->index];
        Roller r;
        if (out_of_time(s->run) || !start_rolling(s, &stretch->seeds, stretch->first, stretch->last, &r) || !grow(&r))
            continue;
        set_open(s, r.triangles, false);
        PUSH(scratch, rollers, r);
    }
    EACH (r, rollers) {
        Roller longer = *r;
        set_open(s, r->triangles, true);
        longer.reaches_on = true;
        if (r->pipe.spine.closed || !reaches_farther(longer) ||
            !(grow(&longer) && longer.triangles.count >= r->triangles.count && make_face(&longer)))
            make_face(r);
    }
}

// A blend may roll on another, so those that are found guide the next round.
void roll_blends(Shaper *s, Ints triangles) {
    for (int round = 0, first_guide = 0; round < MOST_ROUNDS; round++) {
        const ArenaMark start = arena_mark(s->run->scratch);
        const int before = s->made.count;
        const Groups parts = open_parts(s, triangles);
        for (int p = 0; p < parts.count; p++) {
            if (group_at(&parts, p).count <= MOST_LEFT_OVER) continue;
            const Area area = survey_area(s, group_at(&parts, p));
            Sweep screw; // the rounded crests and roots of a thread belong to its flanks
            if (!find_screw(s->run->scratch, &area, &screw)) roll_in(s, &area, first_guide);
        }
        arena_rewind(s->run->scratch, start);
        first_guide = s->regions->list.count + before;
        if (s->made.count == before) return;
    }
}
