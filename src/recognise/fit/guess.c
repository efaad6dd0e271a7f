#include "recognise/fit/guess.h"

#include "base/algebra.h"
#include "base/groups.h"

enum { MOST_GUESSES = 6 }; // that any kind has
enum { MOST_REFINED = 2 }; // of those of a torus; of any other kind only the best is

// A contact enters a guess as points in its tangent plane, this share of its reach away.
static const double CONTACT_STEP = 0.02;
// Keeps an algebraic fit solvable when the points do not decide all its terms, as with two rings of a cone.
static const double RIDGE = 1e-12;

typedef struct {
    Vec3 *points; // about `centre`
    Vec2 *flat;   // room for their projections
    int count;
    Vec3 centre;
    Clues clues;
    Surface guesses[MOST_GUESSES];
    int guess_count;
} Guesser;

static void offer(Guesser *g, Surface surface) {
    surface.frame.origin = add(surface.frame.origin, g->centre);
    g->guesses[g->guess_count++] = surface;
}

static void guess_plane(Guesser *g) {
    Vec3 mean;
    const Eigen3 axes = principal_axes(g->points, g->count, &mean);
    offer(g, surface_plane(mean, axes.vector[0]));
}

static void guess_sphere(Guesser *g) {
    LeastSquares problem = {.unknowns = 4};
    for (const Vec3 *p = g->points; p < g->points + g->count; p++)
        least_squares_add(&problem, (double[]){2 * p->x, 2 * p->y, 2 * p->z, 1}, dot(*p, *p));
    double x[4];
    if (!least_squares_solve(&problem, 0, x)) return;
    const Vec3 centre = vec3(x[0], x[1], x[2]);
    offer(g, (Surface){.kind = SURFACE_SPHERE,
                       .frame = frame_about(centre, vec3(0, 0, 1)),
                       .radius = sqrt(greater(x[3] + dot(centre, centre), 0))});
}

// The normals of a cylinder lie on a great circle of the Gaussian sphere, and those of a cone on a small one.
static Vec3 gaussian_axis(const Guesser *g, bool great_circle) {
    Vec3 mean = {0, 0, 0};
    double area = 0;
    EACH (clue, g->clues) {
        mean = add_scaled(mean, clue->normal, clue->area);
        area += clue->area;
    }
    mean = scale(mean, great_circle ? 0 : 1 / area);
    Matrix3 scatter = {0};
    EACH (clue, g->clues) matrix3_add_outer(&scatter, sub(clue->normal, mean), sub(clue->normal, mean), clue->area);
    return matrix3_eigen(&scatter).vector[0];
}

static Vec3 mean_ruling(const Guesser *g) {
    Matrix3 sum = {0};
    EACH (clue, g->clues)
        matrix3_add_outer(&sum, clue->curvature.along, clue->curvature.along, clue->area * fabs(clue->curvature.most));
    return matrix3_eigen(&sum).vector[2];
}

static bool circle_about(Guesser *g, const Vec3 *points, int count, Frame *frame, double *radius) {
    Vec2 centre;
    for (int i = 0; i < count; i++) g->flat[i] = (Vec2){dot(points[i], frame->x), dot(points[i], frame->y)};
    if (!fit_circle(g->flat, count, &centre, radius)) return false;
    frame->origin = frame_direction(frame, vec3(centre.u, centre.v, dot(frame->origin, frame->z)));
    return true;
}

static void guess_cylinder(Guesser *g, Vec3 axis) {
    Surface cylinder = {.kind = SURFACE_CYLINDER, .frame = frame_about(vec3(0, 0, 0), axis)};
    if (circle_about(g, g->points, g->count, &cylinder.frame, &cylinder.radius)) offer(g, cylinder);
}

static void flatten_to_profile(Guesser *g, const Frame *frame) {
    for (int i = 0; i < g->count; i++)
        g->flat[i] = (Vec2){axis_distance(frame, g->points[i]), dot(sub(g->points[i], frame->origin), frame->z)};
}

// Finds the axis's place from x^2 + y^2 = 2 a x + 2 b y + c + d z + e z^2, then the line of the profile.
static void guess_cone(Guesser *g, Vec3 axis) {
    Frame frame = frame_about(vec3(0, 0, 0), axis);
    LeastSquares problem = {.unknowns = 5};
    for (int i = 0; i < g->count; i++) {
        const Vec3 p = frame_local(&frame, g->points[i]);
        least_squares_add(&problem, (double[]){2 * p.x, 2 * p.y, 1, p.z, p.z * p.z}, p.x * p.x + p.y * p.y);
    }
    double x[5], radius = 0, rise = 0, spread = 0;
    if (!least_squares_solve(&problem, RIDGE, x)) return;
    frame.origin = frame_point(&frame, vec3(x[0], x[1], 0));
    flatten_to_profile(g, &frame);
    for (const Vec2 *p = g->flat; p < g->flat + g->count; p++) {
        radius += p->u / g->count;
        rise += p->u * p->v;
        spread += p->v * p->v;
    }
    offer(g, (Surface){.kind = SURFACE_CONE, .frame = frame, .radius = radius, .angle = atan2(rise, spread)});
}

// The points of a band between two parallels lie on two parallel planes. Successive points are neighbours on the
// mesh, so some three of the first five lie on one of those planes: it is the one that leaves two heights only.
static Vec3 band_axis(const Guesser *g) {
    const int first = min_int(g->count, 5);
    Vec3 best = {0, 0, 1};
    double least = INFINITY;
    for (int i = 0; i < first * first * first; i++) {
        const int a = i % first, b = i / first % first, c = i / first / first;
        if (a >= b || b >= c) continue;
        const Vec3 normal = unit(cross(sub(g->points[b], g->points[a]), sub(g->points[c], g->points[a])));
        double far = 0, off = 0;
        for (int k = 0; k < g->count; k++) {
            const double height = dot(sub(g->points[k], g->points[a]), normal);
            if (fabs(height) > fabs(far)) far = height;
        }
        for (int k = 0; k < g->count; k++) {
            const double share = dot(sub(g->points[k], g->points[a]), normal) / far;
            off += lesser(fabs(share), fabs(1 - share));
        }
        if (off < least) best = normal;
        least = lesser(off, least);
    }
    return best;
}

static void guess_torus_about(Guesser *g, Frame frame) {
    Vec2 centre;
    double tube = 0;
    flatten_to_profile(g, &frame);
    if (!fit_circle(g->flat, g->count, &centre, &tube)) return;
    frame.origin = add_scaled(frame.origin, frame.z, centre.v);
    offer(g, (Surface){.kind = SURFACE_TORUS, .frame = frame, .radius = centre.u, .tube = tube});
}

// A small piece of a tube leaves two lines that its normals nearly meet.
static void guess_torus_by_normals(Guesser *g, Arena *scratch, bool at_circumcentres) {
    Line *normals = NEW(scratch, Line, g->clues.count);
    for (int i = 0; i < g->clues.count; i++) {
        const Clue *clue = &g->clues.at[i];
        normals[i] =
            (Line){sub(at_circumcentres ? clue->circumcentre : clue->centre, g->centre), clue->normal, clue->area};
    }
    Frame axes[2];
    if (!axes_meeting(normals, g->clues.count, axes)) return;
    guess_torus_about(g, axes[0]);
    guess_torus_about(g, axes[1]);
}

// The centres of the greater curvature lie on the ring.
static void guess_torus_by_curvature(Guesser *g, Arena *scratch) {
    double bend = 0, area = 0, ring = 0;
    EACH (clue, g->clues) {
        bend += clue->area * clue->curvature.most;
        area += clue->area;
    }
    if (bend == 0 || g->clues.count > g->count * 2) return;
    Vec3 *centres = NEW(scratch, Vec3, g->clues.count), mean;
    for (int i = 0; i < g->clues.count; i++)
        centres[i] = add_scaled(sub(g->clues.at[i].centre, g->centre), g->clues.at[i].normal, -area / bend);
    const Eigen3 axes = principal_axes(centres, g->clues.count, &mean);
    Frame frame = frame_about(mean, axes.vector[0]);
    if (circle_about(g, centres, g->clues.count, &frame, &ring)) guess_torus_about(g, frame);
}

static void guess(Guesser *g, Arena *scratch, SurfaceKind kind) {
    switch (kind) {
    case SURFACE_PLANE: guess_plane(g); break;
    case SURFACE_SPHERE: guess_sphere(g); break;
    case SURFACE_CYLINDER:
        guess_cylinder(g, gaussian_axis(g, true));
        guess_cylinder(g, mean_ruling(g));
        break;
    case SURFACE_CONE:
        guess_cone(g, gaussian_axis(g, false));
        guess_cone(g, band_axis(g));
        for (int i = 0; i < g->clues.axis_count; i++) guess_cone(g, g->clues.axes[i]);
        break;
    case SURFACE_TORUS:
        guess_torus_by_normals(g, scratch, true);
        guess_torus_by_normals(g, scratch, false);
        guess_torus_by_curvature(g, scratch);
        break;
    case SURFACE_EXTRUSION:
    case SURFACE_REVOLUTION:
    case SURFACE_SPLINE: break; // see freeform/
    }
}

static Guesser guesser_for(Arena *scratch, const Sample *sample, Clues clues) {
    const int count = sample->points.count + 4 * sample->contacts.count;
    Guesser g = {.points = NEW(scratch, Vec3, count), .flat = NEW(scratch, Vec2, 2 * count), .clues = clues};
    EACH (point, sample->points) g.points[g.count++] = *point;
    EACH (contact, sample->contacts) {
        const Frame tangents = frame_about(contact->point, contact->normal);
        const double step = CONTACT_STEP * contact->reach;
        for (int k = 0; k < 4; k++)
            g.points[g.count++] = add_scaled(contact->point, k < 2 ? tangents.x : tangents.y, k % 2 ? step : -step);
    }
    for (int i = 0; i < count; i++) g.centre = add_scaled(g.centre, g.points[i], 1.0 / count);
    for (int i = 0; i < count; i++) g.points[i] = sub(g.points[i], g.centre);
    return g;
}

bool torus_about(Arena *scratch, const Sample *sample, Frame frame, Surface *torus) {
    const ArenaMark mark = arena_mark(scratch);
    Guesser g = guesser_for(scratch, sample, (Clues){0});
    frame.origin = sub(frame.origin, g.centre);
    guess_torus_about(&g, frame);
    arena_rewind(scratch, mark);
    *torus = g.guesses[0];
    return g.guess_count > 0;
}

double fit_surface(Arena *scratch, SurfaceKind kind, const Sample *sample, Clues clues, double tolerance,
                   Surface *surface) {
    const ArenaMark mark = arena_mark(scratch);
    Guesser g = guesser_for(scratch, sample, clues);
    guess(&g, scratch, kind);
    arena_rewind(scratch, mark);
    Ranked order[MOST_GUESSES];
    int count = 0;
    for (int i = 0; i < g.guess_count; i++) {
        order[count] = (Ranked){squared_error(&g.guesses[i], sample), i};
        count += isfinite(order[count].key) != 0;
    }
    sort_ranked(order, count);
    double least = INFINITY;
    for (int i = 0; i < min_int(count, kind == SURFACE_TORUS ? MOST_REFINED : 1) && least > tolerance; i++) {
        *surface = g.guesses[order[i].index];
        least = lesser(least, refine_surface(surface, sample, ANY_CHANGE, tolerance));
    }
    return least;
}
