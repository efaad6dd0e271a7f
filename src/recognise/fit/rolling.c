// A fillet is the track of a ball that rolls between two faces. Given those, any one point of it decides the radius, so
// it can be proposed where the mesh is too coarse or too blurred to fit it.
#include "geometry/meet.h"
#include "recognise/fit/contest.h"

enum {
    PLACES = 6,   // that the ball is rolled to
    SUPPORTS = 3, // the longest neighbours, of which it may touch any two
    RADII = 24,   // points that each give one
};
// Faces that cross at less than this leave no room to tell.
static const double LEAST_ANGLE = 15 * DEGREE;
// A point that lies beside the fillet gives too large a radius, so a lower share is taken than half. The middle half of
// them must agree to within the ratio.
static const double RADIUS_SHARE = 0.4, AGREEMENT = 1.6;

typedef struct {
    const Proposal *faces[2];
    double convex; // 1 or -1
    double radius;
} Ball;

// The depth of a point on the ball's side of a face, and the normal that points away from the ball.
static Foot depth_under(const Ball *ball, int side, Vec3 point) {
    const Foot foot = surface_foot(&ball->faces[side]->surface, point);
    const double sense = ball->convex * ball->faces[side]->sense;
    return (Foot){-sense * foot.distance, scale(foot.normal, sense)};
}

static bool find_radius(const Contest *c, Ball *ball) {
    const int count = min_int(RADII, c->sample.points.count);
    double radii[RADII], depth = 0;
    for (int i = 0; i < count; i++) {
        const Vec3 point = c->sample.points.at[spread_pick(i, count, c->sample.points.count)];
        depth += depth_under(ball, 0, point).distance + depth_under(ball, 1, point).distance;
    }
    ball->convex = copysign(1, depth);
    int inner = 0;
    for (int i = 0; i < count; i++) {
        const Vec3 point = c->sample.points.at[spread_pick(i, count, c->sample.points.count)];
        const Foot a = depth_under(ball, 0, point), b = depth_under(ball, 1, point);
        const double cosine = dot(a.normal, b.normal);
        if (fabs(cosine) > cos(LEAST_ANGLE)) return false;
        inner += lesser(a.distance, b.distance) > ROUNDING * c->l->errors.noise;
        radii[i] =
            (a.distance + b.distance + sqrt(2 * greater(a.distance * b.distance, 0) * (1 + cosine))) / (1 - cosine);
    }
    if (inner * PLACES < count) return false; // a chamfer has all its vertices on the two faces
    ball->radius = quantile(radii, count, RADIUS_SHARE);
    return ball->radius > greater(c->l->errors.noise, ROUNDING * sqrt(c->l->errors.blur)) &&
           quantile(radii, count, 0.75) < AGREEMENT * quantile(radii, count, 0.25);
}

// Adds the two places where the ball touches, and the one between them.
static void roll_to(Arena *arena, const Ball *ball, Vec3 centre, Sample *track, Clues *clues) {
    const Proposal *const *faces = ball->faces;
    const double depth = -ball->convex * ball->radius;
    centre = ball_between((const Surface *[]){&faces[0]->surface, &faces[1]->surface},
                          (double[]){depth * faces[0]->sense, depth * faces[1]->sense}, centre);
    const Foot a = depth_under(ball, 0, centre), b = depth_under(ball, 1, centre);
    for (int i = 0; i < 3; i++) {
        const Vec3 normal = unit(mix(a.normal, b.normal, i / 2.0)), point = add_scaled(centre, normal, ball->radius);
        PUSH(arena, track->points, point);
        PUSH(arena, *clues, (Clue){scale(normal, ball->convex), point, point, .area = 1});
    }
}

static void enter_track(Contest *c, const Ball *ball) {
    Sample track = {0};
    Clues clues = c->clues;
    clues.count = clues.capacity = 0;
    for (int i = 0; i < PLACES; i++)
        roll_to(c->l->scratch, ball, c->sample.points.at[spread_pick(i, PLACES, c->sample.points.count)], &track,
                &clues);
    for (int round = 0; round < 2; round++) {
        const SurfaceKind kind = round ? SURFACE_TORUS : SURFACE_CYLINDER;
        Surface surface;
        if (!(fit_surface(c->l->scratch, kind, &track, clues, c->goal, &surface) < c->goal)) continue;
        enter_touching(c, &surface, 1, 2);
        return;
    }
}

void enter_rolled(Contest *c) {
    const int count = min_int(c->beside.count, SUPPORTS);
    for (int second = 1; second < count && c->sample.points.count >= PLACES; second++)
        for (int first = 0; first < second; first++) {
            const int a = c->beside.at[first].index, b = c->beside.at[second].index;
            Ball ball = {{&c->l->labels.at[a].is, &c->l->labels.at[b].is}, .convex = 1};
            if (!is_free(c->l, a) && !is_free(c->l, b) && find_radius(c, &ball)) enter_track(c, &ball);
        }
}
