#include "recognise/intent/intent.h"

#include "recognise/intent/round.h"
#include "recognise/intent/subject.h"

// A face is refitted to so many of the values that are in use, out of the last so many. That keeps the work linear.
enum { MOST_TRIES = 3, MOST_REMEMBERED = 512 };

// A fitted value is off by at most this many times the noise: a short arc decides its radius poorly.
static const double LOOSEST = 400;
// The same for a direction, over the face's extent.
static const double LOOSEST_TURN = 30;
// The noise of a scanned face is that of its whole surface, and not of one vertex.
static const double LOOSEST_SCANNED = 12, MOST_SCANNED_TURN = 4 * DEGREE;
// A scanner warps a part as a whole, which tilts even its widest faces. This is over their extent.
static const double WARPED_TILT = 0.2 * DEGREE;
// A border of a scan is known to this many spacings.
static const double BORDER_REACH = 6;
// Rounding to steps of fewer noises than this would succeed by chance.
static const double FINEST_STEP = 8;
// Two radii of a scan may be one if they differ by less than this share.
static const double SAME_RADIUS = 0.03;
// Directions that have been made parallel or square are so to within this many radians.
static const double EXACTLY = 1e-12;

static const Vec3 AXES[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

typedef LIST(double) Values;

// What the faces so far have established.
typedef struct {
    Arena *arena;
    bool round;
    LIST(Vec3) directions;
    LIST(Frame) planes, axes;
    Values radii, angles;
    bool is_scan;
    Values typed; // the radii of a scan that were rounded
} Design;

static int oldest(int count) { return max_int(0, count - MOST_REMEMBERED); }

static bool are_parallel(Vec3 a, Vec3 b) { return norm(cross(a, b)) <= EXACTLY; }

static Vec3 centre_of(const Subject *subject) {
    Vec3 centre = {0, 0, 0};
    for (int i = 0; i < subject->vertices; i++)
        centre = add_scaled(centre, subject->sample.points.at[i], 1.0 / subject->vertices);
    return centre;
}

static double value_reach(const Subject *subject) {
    return (subject->scanned ? LOOSEST_SCANNED : LOOSEST) * subject->noise;
}

static double turn_reach(const Subject *subject) {
    return lesser(LOOSEST_TURN * subject->noise / subject->extent, subject->scanned ? MOST_SCANNED_TURN : DEGREE);
}

static bool propose_direction(const Design *design, Subject *subject, Vec3 direction) {
    Surface s = *subject->surface;
    if (!(norm(cross(direction, s.frame.z)) <= turn_reach(subject))) return false;
    s.frame = frame_about(s.frame.origin, scale(direction, copysign(1, dot(direction, s.frame.z))));
    const double noise = subject->noise;
    if (design->is_scan) subject->noise = greater(noise, WARPED_TILT * subject->extent);
    const bool taken = propose(subject, s, TILT_X | TILT_Y);
    subject->noise = noise;
    return taken;
}

// Square to `normal`: at a round angle to another direction that is, or failing that at any angle.
static bool settle_square_to(const Design *design, Subject *subject, Vec3 normal) {
    const Vec3 own = unit(reject(subject->surface->frame.z, normal));
    int tries = 0;
    for (int i = 0; i < min_int(design->directions.count, MOST_REMEMBERED) && tries < MOST_TRIES; i++) {
        const Vec3 x = design->directions.at[i], y = cross(normal, x);
        if (fabs(dot(x, normal)) > EXACTLY) continue;
        tries++;
        if (propose_direction(design, subject, y)) return true;
        const RoundValues angles = round_angles(atan2(dot(own, y), dot(own, x)), turn_reach(subject));
        if (design->round && angles.count &&
            propose_direction(design, subject, add_scaled(scale(x, cos(angles.at[0])), y, sin(angles.at[0]))))
            return true;
    }
    return propose_direction(design, subject, own);
}

static void settle_direction(Design *design, Subject *subject) {
    const int known = min_int(design->directions.count, MOST_REMEMBERED);
    for (int i = 0; i < known; i++)
        if (propose_direction(design, subject, design->directions.at[i])) return;
    for (int i = 0, tries = 0; i < known && tries < MOST_TRIES; i++) {
        if (fabs(dot(design->directions.at[i], subject->surface->frame.z)) > turn_reach(subject)) continue;
        if (settle_square_to(design, subject, design->directions.at[i])) break;
        tries++;
    }
    propose(subject, *subject->surface, TILT_X | TILT_Y);
    PUSH(design->arena, design->directions, subject->surface->frame.z);
}

// Sets one number of the surface, which `field` points into. A round value comes first, then one that is in use. On a
// scan several round values may fit, so one that another face has is before them all.
static void settle_value(Design *design, Subject *subject, const double *field, unsigned lock, Values *in_use) {
    const bool angle = field == &subject->surface->angle;
    const double value = fabs(*field), reach = angle ? turn_reach(subject) : value_reach(subject);
    Surface s = *subject->surface;
    double *proposed = angle ? &s.angle : lock == RADIUS ? &s.radius : &s.tube;
    RoundValues round = angle              ? round_angles(value, reach)
                        : subject->scanned ? round_radii(value, reach)
                                           : round_lengths(value, reach, FINEST_STEP * subject->noise);
    for (int i = 0; i < design->typed.count && !angle; i++) {
        *proposed = copysign(design->typed.at[i], *field);
        if (fabs(design->typed.at[i] - value) <= SAME_RADIUS * value && propose(subject, s, lock)) return;
    }
    for (int i = 0; design->round && i < round.count; i++) {
        *proposed = copysign(round.at[i], *field);
        if (!(round.at[i] > 0 && propose(subject, s, lock))) continue;
        if (design->is_scan && !angle) PUSH(design->arena, design->typed, round.at[i]);
        return;
    }
    for (int i = oldest(in_use->count), tries = 0; i < in_use->count && tries < MOST_TRIES; i++) {
        if (fabs(in_use->at[i] - value) > reach) continue;
        *proposed = copysign(in_use->at[i], *field);
        if (propose(subject, s, lock)) return;
        tries++;
    }
    PUSH(design->arena, *in_use, value);
}

static Vec3 with_component(Vec3 v, int axis, double value) {
    return vec3(axis == 0 ? value : v.x, axis == 1 ? value : v.y, axis == 2 ? value : v.z);
}

// Rounds the origin along each of the frame's directions that is a coordinate axis and is still free.
static void round_position(const Design *design, Subject *subject, unsigned shifts) {
    for (int i = 0; i < 9 && design->round; i++) {
        const int own = i / 3, axis = i % 3;
        const unsigned lock = (unsigned)SHIFT_X << own;
        Surface s = *subject->surface;
        const Vec3 directions[] = {s.frame.x, s.frame.y, s.frame.z};
        if (!(shifts & subject->freedom & lock) || !are_parallel(directions[own], AXES[axis])) continue;
        const RoundValues round =
            round_lengths(component(s.frame.origin, axis), value_reach(subject), FINEST_STEP * subject->noise);
        for (int k = 0; k < round.count && subject->freedom & lock; k++) {
            s.frame.origin = with_component(s.frame.origin, axis, round.at[k]);
            propose(subject, s, lock);
        }
    }
}

static void settle_plane(Design *design, Subject *subject) {
    Frame *frame = &subject->surface->frame;
    frame->origin = surface_project(subject->surface, centre_of(subject));
    settle_direction(design, subject);
    for (int i = oldest(design->planes.count); i < design->planes.count; i++) {
        const Frame *other = &design->planes.at[i];
        const double offset = dot(sub(other->origin, frame->origin), frame->z);
        if (fabs(offset) > subject->noise || !are_parallel(other->z, frame->z)) continue;
        if (propose(subject, surface_plane(other->origin, frame->z), SHIFT_Z)) return;
    }
    round_position(design, subject, SHIFT_Z);
    PUSH(design->arena, design->planes, *frame);
}

static bool settle_on_known_axis(const Design *design, Subject *subject) {
    for (int i = design->axes.count - 1, tries = 0; i >= oldest(design->axes.count) && tries < MOST_TRIES; i--) {
        const Frame *axis = &design->axes.at[i];
        Surface s = *subject->surface;
        if (s.kind != SURFACE_SPHERE && !are_parallel(axis->z, s.frame.z)) continue;
        if (axis_distance(axis, s.frame.origin) > value_reach(subject)) continue;
        const Vec3 origin = onto_axis(axis, s.frame.origin);
        s.frame = frame_about(origin, s.kind == SURFACE_SPHERE ? axis->z : s.frame.z);
        if (propose(subject, s, SHIFT_X | SHIFT_Y)) return true;
        tries++;
    }
    return false;
}

// The ball of a corner lies where the axes of its fillets cross.
static void settle_on_second_axis(const Design *design, Subject *subject) {
    for (int i = design->axes.count - 1; i >= oldest(design->axes.count); i--) {
        const Frame *axis = &design->axes.at[i];
        Surface s = *subject->surface;
        const Vec3 across = reject(s.frame.z, axis->z);
        if (norm(across) < 0.5 || axis_distance(axis, s.frame.origin) > value_reach(subject)) continue;
        s.frame.origin =
            add_scaled(s.frame.origin, s.frame.z, dot(sub(axis->origin, s.frame.origin), across) / dot(across, across));
        if (propose(subject, s, SHIFT_Z)) return;
    }
}

// A cylinder's or cone's origin goes to its lower end, where the designer gave its radius.
static void move_origin_to_end(const Design *design, Subject *subject) {
    Surface *s = subject->surface;
    double lowest = INFINITY;
    for (int i = 0; i < subject->vertices; i++) {
        const Vec3 point = subject->sample.points.at[i];
        if (axis_distance(&s->frame, point) > value_reach(subject))
            lowest = lesser(lowest, frame_local(&s->frame, point).z);
    }
    if (lowest == INFINITY) return;
    Vec3 origin = add_scaled(s->frame.origin, s->frame.z, lowest);
    for (int axis = 0; axis < 3 && design->round; axis++) {
        const RoundValues round = round_lengths(component(origin, axis), subject->noise, FINEST_STEP * subject->noise);
        if (round.count && are_parallel(s->frame.z, AXES[axis])) origin = with_component(origin, axis, round.at[0]);
    }
    s->radius += dot(sub(origin, s->frame.origin), s->frame.z) * tan(s->angle);
    s->frame.origin = origin;
}

// Stray vertices can make a cylinder pass for a cone, whose angle then comes out as nothing.
static void straighten_cone(Subject *subject) {
    Surface cylinder = *subject->surface;
    if (fabs(cylinder.angle) * subject->extent > value_reach(subject)) return;
    cylinder.kind = SURFACE_CYLINDER;
    cylinder.angle = 0;
    propose(subject, cylinder, 0);
}

// True if it is one that is known already.
static bool settle_axis(Design *design, Subject *subject) {
    const Surface *s = subject->surface;
    if (s->kind != SURFACE_SPHERE) settle_direction(design, subject);
    if (s->kind == SURFACE_CYLINDER || s->kind == SURFACE_CONE) move_origin_to_end(design, subject);
    return settle_on_known_axis(design, subject);
}

static void settle_sizes(Design *design, Subject *subject, bool coaxial) {
    Surface *s = subject->surface;
    if (coaxial && s->kind == SURFACE_SPHERE && design->is_scan) settle_on_second_axis(design, subject);
    if (s->kind == SURFACE_CONE) straighten_cone(subject);
    if (s->kind == SURFACE_CONE) settle_value(design, subject, &s->angle, PROFILE, &design->angles);
    if (s->kind == SURFACE_TORUS) settle_value(design, subject, &s->tube, PROFILE, &design->radii);
    settle_value(design, subject, &s->radius, RADIUS, &design->radii);
    round_position(design, subject,
                   s->kind == SURFACE_SPHERE || s->kind == SURFACE_TORUS ? SHIFT_X | SHIFT_Y | SHIFT_Z
                                                                         : SHIFT_X | SHIFT_Y);
    if (!coaxial && s->kind != SURFACE_SPHERE) PUSH(design->arena, design->axes, s->frame);
}

// Planes before what is tangent to them, and within each kind the widest first.
static Ranking settling_order(Arena *scratch, const Regions *regions, const Subject *subjects, double size) {
    static const int rank[] = {
        [SURFACE_PLANE] = 0, [SURFACE_CYLINDER] = 1, [SURFACE_CONE] = 2, [SURFACE_TORUS] = 3, [SURFACE_SPHERE] = 4};
    Ranking order = {0};
    for (int r = 0; r < regions->list.count; r++)
        if (subjects[r].extent > 0)
            PUSH(scratch, order, (Ranked){rank[subjects[r].surface->kind] - subjects[r].extent / size, r});
    sort_ranked(order.at, order.count);
    return order;
}

void apply_intent(Run *run, const Mesh *mesh, Scale scale, Grain grain, const IntentConfig *config, Regions *regions) {
    if (!config->relations) return;
    Arena *scratch = run->scratch;
    const ArenaMark start = arena_mark(scratch);
    const int count = regions->list.count;
    const Groups triangles = triangles_by_region(scratch, mesh, regions);
    Marks seen = marks_new(scratch, mesh->points.count);
    Subject *subjects = NEW(scratch, Subject, count);
    bool *settled = NEW(scratch, bool, count);
    for (int r = 0; r < count; r++) {
        Region *region = &regions->list.at[r];
        if (is_analytic(region))
            subjects[r] = subject_of(scratch, mesh, group_at(&triangles, r), region, grain.noise > 0, &seen);
    }
    Design design = {.arena = scratch, .round = config->round, .is_scan = grain.spacing > 0};
    for (int axis = 2; axis >= 0 && config->round; axis--) PUSH(scratch, design.directions, AXES[axis]);
    const Ranking order = settling_order(scratch, regions, subjects, scale.size);
    EACH (next, order) {
        Subject *subject = &subjects[next->index];
        const Ints own = group_at(&triangles, next->index);
        if (subject->surface->kind == SURFACE_PLANE)
            settle_plane(&design, subject);
        else {
            // On a scan, a chamfer has its axis more surely than it touches the next one.
            const bool turned = design.is_scan && subject->surface->kind == SURFACE_CONE;
            const bool coaxial = turned && settle_axis(&design, subject);
            if (subject->scanned)
                add_sliders(scratch, mesh, own, regions, settled, BORDER_REACH * grain.spacing, subject);
            else
                add_tangencies(scratch, mesh, own, regions, settled, subject);
            settle_sizes(&design, subject, turned ? coaxial : settle_axis(&design, subject));
        }
        settled[next->index] = true;
    }
    arena_rewind(scratch, start);
    widen_tolerances(mesh, regions);
}
