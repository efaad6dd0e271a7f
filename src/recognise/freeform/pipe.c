// The spine is a spline, fitted together with the radius by Gauss and Newton's method. Where the ball rolls on a known
// face, the spine keeps one radius from it. Between two such faces that leaves only the radius unknown.
#include "recognise/freeform/pipe.h"

#include "base/parallel.h"
#include "geometry/sample.h"

enum { FOOT_STEPS = 6, SAMPLES_PER_EDGE = 4, MOST_POLES = 1000, FOLD_PROBES = 4 };
enum { HOLDS_PER_BATCH = 64 }; // for one thread

// A point of a side gets no knot if it is nearer to the last than this share of its next step.
static const double CROWDED = 0.3;
// The weights of a place of contact, which is less sure than a distance, and of the spine's pace along itself.
static const double CONTACT = 0.4, PACE = 0.05;
// Vertices have errors of their own, which no spine follows. They call for knots this many times farther apart than the
// faces that the ball rolls on do.
static const double COARSER = 3;
// A slope weighs as much as the miss that it makes over this share of the radius.
static const double LEVER = 0.2;
// A hold loses its say beyond this many times the miss of this share of them.
static const double STRAY = 4, LEVEL_SHARE = 0.7;
// The sheet runs on by this angle across, and by this share of a step along.
static const double MARGIN = 2 * DEGREE, MARGIN_STEPS = 0.2;
// It keeps within this share of the radius, so that its normals are true to a tenth of a degree.
static const double TRUE_TO = 5e-4;
// The spine's bend is taken over this share of a span.
static const double BEND_STEP = 1e-3;
// A foot on it is found once it moves by less than this share of the radius.
static const double FOOT_PRECISION = 1e-5;
// Inside a bend of the spine the surface slows down. Below this share of the spine's pace it is about to fold.
static const double SLOWEST = 0.01;

static SheetPoint spine_at(const Pipe *pipe, double t) { return sheet_at(&pipe->spine, (Vec2){t, 0}); }

static double span_length(const Sheet *spine, double t) {
    const double *knots = spine->u.knots + SPLINE_DEGREE + basis_first(&spine->u, sheet_u(spine, t));
    return knots[1] - knots[0];
}

static Vec3 bend_at(const Pipe *pipe, double t, const SheetPoint *here) {
    const double probe = BEND_STEP * span_length(&pipe->spine, t);
    return scale(sub(spine_at(pipe, t + probe).du, here->du), 1 / probe);
}

// Its z runs along the spine, and its x points to where the ball touches the guide.
static Frame section_at(const Pipe *pipe, const SheetPoint *on) {
    return frame_with(on->point, unit(on->du), scale(outward_at(pipe->guide, on->point), pipe->convex));
}

Station station_of(const Pipe *pipe, Vec3 point, const Station *near) {
    double t = near->t;
    SheetPoint on = spine_at(pipe, t);
    for (int step = 0; step < FOOT_STEPS; step++) {
        const Vec3 off = sub(point, on.point);
        const double pace = dot(on.du, on.du),
                     move = dot(off, on.du) / greater(pace - dot(off, bend_at(pipe, t, &on)), pace / 4);
        if (!(fabs(move) * sqrt(pace) > FOOT_PRECISION * pipe->radius)) break;
        on = spine_at(pipe, t += move);
    }
    const Frame section = section_at(pipe, &on);
    const Vec3 local = frame_local(&section, point);
    return (Station){t, unwrap(atan2(local.y, local.x), near->angle, TURN), norm(local) - pipe->radius,
                     scale(unit(sub(point, on.point)), pipe->convex), section.z};
}

bool pipe_along(Arena *scratch, const Side *side, int first, int last, Pipe *pipe, double *parameters) {
    const int count = last - first;
    const bool closed = side->closed && count == side->edges.count;
    parameters[0] = 0;
    for (int i = 0; i < count; i++)
        parameters[i + 1] = parameters[i] + distance(side->points[first + i], side->points[first + i + 1]);
    for (int i = 0; i <= count && closed; i++)
        parameters[i] = i < count ? parameters[i] * TURN / parameters[count] : TURN;
    Net net = {
        .sheet = {even_basis(scratch, SPLINE_DEGREE, count, 0, 0), even_basis(scratch, 0, 1, 0, 1), .closed = closed}};
    Basis *basis = &net.sheet.u;
    basis->count = SPLINE_DEGREE + 1;
    for (int i = 0; i < count; i++) {
        const double step = parameters[i + 1] - parameters[i], before = parameters[i] - basis->knots[basis->count - 1];
        if (before > CROWDED * step && parameters[count] - parameters[i] > CROWDED * before)
            basis->knots[basis->count++] = parameters[i];
        for (int k = 0; k < SAMPLES_PER_EDGE; k++) {
            const double share = (double)k / (SAMPLES_PER_EDGE - 1);
            Vec3 along;
            const Vec3 point = surface_project(&side->region->surface, point_on_side(side, first + i, share, &along));
            PUSH(scratch, net.pins,
                 (Pin){.at = {parameters[i] + share * step, 0},
                       .target = add_scaled(point, outward_at(side->region, point), -pipe->convex * pipe->radius),
                       .weight = 1});
        }
    }
    for (int i = 0; i <= SPLINE_DEGREE; i++) basis->knots[basis->count + i] = parameters[count];
    const bool solved = solve_nets(scratch, &net, 1, (Stitches){0});
    pipe->spine = net.sheet;
    pipe->guide = side->region;
    return solved;
}

static Box range_of(Holds holds) {
    Box range = box_empty();
    EACH (hold, holds) box_include(&range, vec3(hold->station.t, hold->station.angle, hold->step));
    return range;
}

// An end moves out to the holds. If that is far, it leaves a knot behind.
static Basis lengthened(Arena *scratch, const Sheet *spine, Holds holds) {
    if (spine->closed) return spine->u;
    const Box range = range_of(holds);
    const Basis *old = &spine->u;
    const double start = basis_start(old), end = basis_end(old);
    Basis basis = {SPLINE_DEGREE, 0, NEW(scratch, double, old->count + SPLINE_DEGREE + 3)};
    while (basis.count <= SPLINE_DEGREE) basis.knots[basis.count++] = lesser(start, range.low.x);
    if (start - range.low.x > span_length(spine, start) / 2) basis.knots[basis.count++] = start;
    for (int i = SPLINE_DEGREE + 1; i < old->count; i++) basis.knots[basis.count++] = old->knots[i];
    if (range.high.x - end > span_length(spine, end) / 2) basis.knots[basis.count++] = end;
    for (int i = 0; i <= SPLINE_DEGREE; i++) basis.knots[basis.count + i] = greater(end, range.high.x);
    return basis;
}

typedef struct {
    Holds holds;
    const Pipe *pipe;
} Stationing;

static Status station_batch(Run *run, void *context, int batch) {
    (void)run;
    const Stationing *s = context;
    const Pipe *pipe = s->pipe;
    for (int i = batch * HOLDS_PER_BATCH; i < min_int((batch + 1) * HOLDS_PER_BATCH, s->holds.count); i++) {
        Hold *hold = &s->holds.at[i];
        if (hold->kind == HOLD_ROLLING)
            hold->station.miss =
                region_foot(hold->face, spine_at(pipe, hold->station.t).point).distance + pipe->convex * pipe->radius;
        else
            hold->station = station_of(pipe, hold->point, &hold->station);
    }
    return STATUS_OK;
}

// Sets the level too. Returns the largest miss that more knots might mend.
static double measure(Run *run, Holds holds, Pipe *pipe, Net *net) {
    Arena *scratch = run->scratch;
    LIST(double) misses = {0};
    double largest = 0;
    net->pins.count = 0;
    in_parallel(run, 1 + holds.count / HOLDS_PER_BATCH, station_batch, &(Stationing){holds, pipe});
    RESERVE(scratch, net->pins, holds.count);
    EACH (hold, holds) {
        const Station *station = &hold->station;
        if (hold->kind == HOLD_VERTEX) PUSH(scratch, misses, fabs(station->miss));
        const Pin pin = {.at = {station->t, 0},
                         .step = {hold->step * (hold->kind == HOLD_ROLLING ? 1 : COARSER), 0},
                         .error = station->miss};
        if (fabs(station->miss) > largest && may_refine(&pipe->spine, &pin)) largest = fabs(station->miss);
        PUSH(scratch, net->pins, pin);
    }
    pipe->level = quantile(misses.at, misses.count, LEVEL_SHARE);
    return largest;
}

// The unknowns are all x of the poles, all y, all z, and then the radius.
typedef struct {
    Equations equations;
    const Sheet *spine;
    Vec3 origin;
} System;

// Asks that the spine at the pin, and the radius times a factor, come to the pin's target in one direction.
static void add_row(System *s, Pin pin, Vec3 direction, double radius_factor, double value) {
    const int poles = s->spine->u.count;
    Row row;
    row.count = 0;
    add_pin_to_row(s->spine, &pin, 0, 1, &row);
    const int own = row.count;
    for (int i = 0; i < own; i++) {
        row_add(&row, poles + row.unknowns[i], direction.y * row.factors[i]);
        row_add(&row, 2 * poles + row.unknowns[i], direction.z * row.factors[i]);
        row.factors[i] *= direction.x;
    }
    if (radius_factor != 0) row_add(&row, 3 * poles, radius_factor);
    if (pin.along.u == 0) value += dot(direction, sub(pin.target, s->origin));
    equations_add(&s->equations, &row, vec3(value, 0, 0), pin.weight);
}

static void add_hold(System *s, const Pipe *pipe, const Hold *hold, double stray) {
    const Station *station = &hold->station;
    const SheetPoint on = spine_at(pipe, station->t);
    const Vec2 at = {station->t, 0};
    const double weight = 1 / (1 + squared(station->miss / stray));
    add_row(s, (Pin){at, .target = on.point, .weight = PACE}, unit(on.du), 0, 0);
    if (hold->kind == HOLD_VERTEX) {
        add_row(s, (Pin){at, .target = hold->point, .weight = weight}, station->outward, pipe->convex, 0);
    } else if (hold->kind == HOLD_ROLLING) {
        const Foot foot = region_foot(hold->face, on.point);
        add_row(s, (Pin){at, .target = on.point, .weight = weight}, foot.normal, pipe->convex, -foot.distance);
    } else {
        const Vec3 normal = outward_at(hold->face, hold->point), across = unit(cross(on.du, normal));
        const double aside = dot(sub(hold->point, on.point), across);
        add_row(s, (Pin){at, .target = hold->point, .weight = CONTACT / hypot(1, CONTACT * aside / stray)}, across, 0,
                0);
        add_row(s, (Pin){at, {1 / norm(on.du), 0}, .weight = LEVER * pipe->radius * weight}, normal, 0, 0);
    }
}

static bool take_step(Arena *scratch, Holds holds, const Net *net, double stray, Pipe *pipe) {
    const int poles = net->sheet.u.count;
    Vec3 *solved = NEW(scratch, Vec3, poles);
    const ArenaMark start = arena_mark(scratch);
    System s = {equations_new(scratch, 3 * poles + 1), &net->sheet, pipe->spine.poles[0]};
    equations_reserve(&s.equations, 3 * (holds.count + 2 * poles), 3 * (SPLINE_DEGREE + 1));
    for (int i = 0; i < 3 * poles; i++) s.equations.place[i] = 3 * (i % poles) + i / poles;
    EACH (hold, holds) add_hold(&s, pipe, hold, stray);
    const Vec3 *steps = steps_at_poles(scratch, net);
    for (int axis = 0; axis < 3; axis++) add_fairing(&s.equations, net, steps, axis * poles);
    const Vec3 *x = s.equations.right;
    const bool sound = equations_solve(&s.equations) && fabs(x[3 * poles].x / pipe->radius - 1) < 0.5;
    for (int i = 0; i < poles; i++) solved[i] = add(s.origin, vec3(x[i].x, x[poles + i].x, x[2 * poles + i].x));
    pipe->radius = x[3 * poles].x;
    pipe->spine = net->sheet;
    pipe->spine.poles = solved;
    arena_rewind(scratch, start);
    return sound;
}

bool fit_pipe(Run *run, Holds holds, double goal, int steps, Pipe *pipe) {
    Arena *scratch = run->scratch;
    Net net = {0};
    for (int step = 0;; step++) {
        const double largest = measure(run, holds, pipe, &net);
        if (step == steps || (step > 1 && largest < greater(goal, STRAY * pipe->level))) return true;
        net.sheet = pipe->spine;
        net.sheet.u = lengthened(scratch, &pipe->spine, holds);
        if (step > 1) add_knots(run, &net, greater(greater(goal, STRAY * pipe->level), largest / STRAY), MOST_POLES);
        // At first the new vertices are the ones that miss.
        if (!take_step(scratch, holds, &net, greater(STRAY * greater(pipe->level, goal), step < 2 ? largest : 0), pipe))
            return false;
    }
}

static Vec3 pipe_point(const void *context, Vec2 at) {
    const Pipe *pipe = context;
    const SheetPoint on = spine_at(pipe, at.u);
    const Frame section = section_at(pipe, &on);
    return frame_point(&section, scale(vec3(cos(at.v / pipe->radius), sin(at.v / pipe->radius), 0), pipe->radius));
}

static bool folds(const Pipe *pipe, const Original *part) {
    for (int i = 0, steps = FOLD_PROBES * pipe->spine.u.count; i <= steps; i++)
        for (int k = 0; k <= FOLD_PROBES; k++) {
            const Vec2 at = {part->low.u + (part->high.u - part->low.u) * i / steps,
                             part->low.v + (part->high.v - part->low.v) * k / FOLD_PROBES};
            const SheetPoint on = spine_at(pipe, at.u);
            if (!(dot(sub(pipe_point(pipe, at), on.point), bend_at(pipe, at.u, &on)) <
                  (1 - SLOWEST) * dot(on.du, on.du)))
                return true;
        }
    return false;
}

const Sheet *pipe_sheet(Arena *scratch, const Pipe *pipe, Holds holds, double accuracy) {
    const Box range = range_of(holds);
    const bool closed = pipe->spine.closed;
    const double margins[2] = {MARGIN_STEPS * span_length(&pipe->spine, range.low.x),
                               MARGIN_STEPS * span_length(&pipe->spine, range.high.x)};
    const Original part = {.point = pipe_point,
                           .context = pipe,
                           .low = {closed ? 0 : range.low.x - margins[0], (range.low.y - MARGIN) * pipe->radius},
                           .high = {closed ? TURN : range.high.x + margins[1], (range.high.y + MARGIN) * pipe->radius},
                           .accuracy = lesser(accuracy, TRUE_TO * pipe->radius),
                           .least_steps = 1};
    if (folds(pipe, &part)) return NULL;
    Sheet *sheet = NEW(scratch, Sheet, 1);
    *sheet = bare_sample(scratch, &part);
    sheet->closed = closed;
    return sheet;
}
