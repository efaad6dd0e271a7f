#include "products/feature/replay/tiling.h"

#include "exchange/kernel/kernel.h"

// Lies along no axis, diagonal or other line that a designer would draw.
static const Vec3 SKEW = {0.5377, 0.3188, 0.7805};
// A triangle that seems farther than this many sags from a spline has had its foot sought in the wrong place.
static const double MOST_FREEFORM_SAGS = 8;
// Steps that fill a square evenly (the powers of the plastic number).
static const Vec2 EVEN_STEP = {0.7548776662466927, 0.5698402909980532};

static void add_triangle(Arena *arena, Tiling *tiling, const Vec3 corners[3], int face) {
    for (int c = 0; c < 3; c++) {
        PUSH(arena, tiling->mesh.corners, tiling->mesh.points.count);
        PUSH(arena, tiling->mesh.points, corners[c]);
    }
    PUSH(arena, tiling->face_of, face);
}

// OpenCASCADE stays well within the sag on small radii, and exceeds it on cones and cylinders with slanted edges.
static double measure_stray(const Tiling *tiling, int f) {
    const Surface *surface = &tiling->faces.at[f].surface;
    const Ints triangles = group_at(&tiling->triangles_of, f);
    double stray = 0;
    EACH (t, triangles) {
        stray = greater(stray, surface_distance(surface, triangle_centre(&tiling->mesh, *t)));
        for (int h = 3 * *t; h < 3 * *t + 3; h++)
            stray = greater(stray, surface_distance(surface, edge_midpoint(&tiling->mesh, h)));
    }
    return surface_is_freeform(surface) ? lesser(stray, MOST_FREEFORM_SAGS * tiling->sag) : stray;
}

Status tiling_build(Run *run, const Model *model, double sag, const Tiling **built) {
    Tiling *tiling = NEW(run->arena, Tiling, 1);
    tiling->sag = sag;
    EACH (shell, model->shells) {
        Tessellation made;
        TRY(kernel_tessellate(run, shell, sag, &made));
        for (int t = 0; t < made.triangle_count; t++) {
            const int *c = made.corners + 3 * t;
            add_triangle(run->arena, tiling, (Vec3[]){made.points[c[0]], made.points[c[1]], made.points[c[2]]},
                         tiling->faces.count + made.face_of[t]);
        }
        EACH (face, shell->faces) PUSH(run->arena, tiling->faces, *face);
    }
    tiling->triangles_of = groups_by_key(run->arena, tiling->face_of.at, tiling->face_of.count, tiling->faces.count);
    tiling->stray = NEW(run->arena, double, tiling->faces.count);
    for (int f = 0; f < tiling->faces.count; f++) {
        tiling->untiled += !group_at(&tiling->triangles_of, f).count;
        tiling->stray[f] = measure_stray(tiling, f);
        tiling->widest = greater(tiling->widest, tiling->stray[f]);
    }
    tiling->tree = triangle_tree_build(run->arena, &tiling->mesh);
    *built = tiling;
    return STATUS_OK;
}

const Tiling *tiling_subset(Arena *arena, const Tiling *whole, Ints faces) {
    Tiling *tiling = NEW(arena, Tiling, 1);
    EACH (f, faces) {
        const Ints triangles = group_at(&whole->triangles_of, *f);
        EACH (t, triangles) add_triangle(arena, tiling, whole->mesh.points.at + 3 * *t, *f);
    }
    tiling->tree = triangle_tree_build(arena, &tiling->mesh);
    return tiling;
}

static bool passes_box(const Box *box, Vec3 from, Vec3 along) {
    double enter = 0, leave = 1;
    for (int axis = 0; axis < 3; axis++) {
        const double start = component(from, axis), step = component(along, axis);
        const double low = component(box->low, axis) - start, high = component(box->high, axis) - start;
        if (step == 0 && (low > 0 || high < 0)) return false;
        if (step == 0) continue;
        enter = greater(enter, lesser(low / step, high / step));
        leave = lesser(leave, greater(low / step, high / step));
    }
    return enter <= leave;
}

static bool passes_triangle(const Vec3 corners[3], Vec3 from, Vec3 along) {
    const Vec3 a = sub(corners[0], from), b = sub(corners[1], from), c = sub(corners[2], from);
    const double ab = dot(cross(a, b), along), bc = dot(cross(b, c), along), ca = dot(cross(c, a), along);
    if (ab * bc < 0 || bc * ca < 0 || ca * ab < 0 || ab + bc + ca == 0) return false;
    const double share = dot(cross(a, b), c) / (ab + bc + ca);
    return share > 0 && share < 1;
}

static int crossings(const Tiling *tiling, int begin, int end, Vec3 from, Vec3 along) {
    const int middle = begin + (end - begin) / 2;
    if (begin >= end || !passes_box(&tiling->tree.boxes[middle], from, along)) return 0;
    return passes_triangle(tiling->mesh.points.at + 3 * tiling->tree.centres.order[middle], from, along) +
           crossings(tiling, begin, middle, from, along) + crossings(tiling, middle + 1, end, from, along);
}

int tiling_crossings(const Tiling *tiling, Vec3 from, Vec3 to) {
    return crossings(tiling, 0, tiling->face_of.count, from, sub(to, from));
}

bool tiling_encloses(const Tiling *tiling, Vec3 point) {
    const Box *all = &tiling->tree.boxes[tiling->face_of.count / 2];
    const double far = 2 * (box_diagonal(all) + distance(point, all->low));
    return tiling_crossings(tiling, point, add_scaled(point, SKEW, far)) % 2;
}

typedef struct {
    Vec3 point;
    double reach;
    FaceTest *test;
    void *context;
} Query;

static bool touches(const Tiling *tiling, int begin, int end, const Query *query) {
    const int middle = begin + (end - begin) / 2;
    if (begin >= end || box_distance(&tiling->tree.boxes[middle], query->point) > query->reach) return false;
    const int t = tiling->tree.centres.order[middle];
    const double away = triangle_distance(&tiling->mesh, t, query->point);
    if (away <= query->reach && (!query->test || query->test(query->context, t, away))) return true;
    return touches(tiling, begin, middle, query) || touches(tiling, middle + 1, end, query);
}

bool tiling_touches(const Tiling *tiling, Vec3 point, double reach, FaceTest *test, void *context) {
    return touches(tiling, 0, tiling->face_of.count, &(Query){point, reach, test, context});
}

typedef struct {
    const Tiling *tiling;
    int face;
} Target;

static bool is_target(void *context, int triangle, double away) {
    (void)away;
    const Target *target = context;
    return target->tiling->face_of.at[triangle] == target->face;
}

bool touches_face(const Tiling *tiling, int face, Vec3 point, double reach) {
    return tiling_touches(tiling, point, reach, is_target, &(Target){tiling, face});
}

Vec3 *tiling_points(Arena *arena, const Tiling *tiling, int face, int count) {
    const Ints triangles = group_at(&tiling->triangles_of, face);
    Vec3 *points = NEW(arena, Vec3, count);
    double total = 0, passed = 0;
    EACH (t, triangles) total += triangle_area(&tiling->mesh, *t);
    for (int i = 0, k = 0; i < count; i++) {
        while (k + 1 < triangles.count &&
               passed + triangle_area(&tiling->mesh, triangles.at[k]) < total * (i + 0.5) / count)
            passed += triangle_area(&tiling->mesh, triangles.at[k++]);
        const int t = triangles.at[i % 2 ? k : (int)(fmod(i * EVEN_STEP.u / 2, 1) * triangles.count)];
        double a = fmod(0.3 + i * EVEN_STEP.u, 1), b = fmod(0.3 + i * EVEN_STEP.v, 1);
        if (a + b > 1) a = 1 - a, b = 1 - b;
        const Vec3 *corners = tiling->mesh.points.at + 3 * t;
        const Vec3 within = add_scaled(mix(corners[0], corners[1], a), sub(corners[2], corners[0]), b);
        points[i] = surface_project(&tiling->faces.at[face].surface, within);
        const double moved = distance(points[i], within);
        // A foot that is sought in the wrong place on a spline leads off the face, and a corner never does.
        if (surface_is_freeform(&tiling->faces.at[face].surface) && moved > tiling->sag)
            points[i] = corners[0];
        else if (moved > 2 * tiling->stray[face] + tiling->sag)
            points[i] = within;
    }
    return points;
}
