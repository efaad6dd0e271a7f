// Lays an area flat. One that is nearly flat already is projected. Any other is unrolled along its own length: the
// first vibration of its surface (the Fiedler vector) rises from one end to the other, and u and v are the functions
// whose gradients best follow that direction and the one across it. A winding strip thus becomes a straight one.
#include "base/algebra.h"
#include "base/cholesky.h"
#include "recognise/freeform/area.h"

enum { INVERSE_ITERATIONS = 8 };

// An area is projected if its normals stay within this angle of their mean, and it fills its box well.
static const double FLAT_ENOUGH = 35 * DEGREE, FILLED = 0.4;
// The share of the area that may come out folded over, or stretched by more than STRETCH.
static const double DISTORTED_SHARE = 0.03, STRETCH = 4;
// More multiplications than this take seconds. The area is split instead.
static const double MOST_WORK = 4e9;

// The cotangent Laplacian, as a band: the vertices are renumbered by their distance from an end.
typedef struct {
    const Mesh *mesh;
    int *place;
    int count, half_width;
    double *band, *mass;
} Laplacian;

static int number_from(const Mesh *mesh, const Groups *corners, int first, int *place, int *order) {
    int count = 1;
    for (int v = 0; v < mesh->points.count; v++) place[v] = -1;
    order[0] = first;
    place[first] = 0;
    for (int i = 0; i < count; i++)
        EACH (h, group_at(corners, order[i]))
            for (int k = 0; k < 2; k++) {
                const int v = edge_start(mesh, k ? next_edge(*h) : previous_edge(*h));
                if (place[v] >= 0) continue;
                place[v] = count;
                order[count++] = v;
            }
    return count;
}

static bool order_vertices(Arena *scratch, Laplacian *l) {
    const Mesh *mesh = l->mesh;
    const Groups corners = groups_by_key(scratch, mesh->corners.at, mesh->corners.count, l->count);
    int *order = NEW(scratch, int, l->count);
    if (number_from(mesh, &corners, 0, l->place, order) < l->count) return false;
    number_from(mesh, &corners, order[l->count - 1], l->place, order);
    for (int h = 0; h < mesh->corners.count; h++) {
        const int apart = l->place[edge_start(mesh, h)] - l->place[edge_end(mesh, h)];
        l->half_width = max_int(l->half_width, max_int(apart, -apart));
    }
    return (double)l->count * l->half_width * l->half_width <= MOST_WORK;
}

// Of the function that is 1 at the start of `h` and 0 at the other corners, times the triangle's area.
static Vec3 hat_gradient(const Mesh *mesh, int h) {
    return scale(cross(unit(triangle_vector(mesh, h / 3)), edge_vector(mesh, next_edge(h))), 0.5);
}

static bool factorise(Arena *scratch, Laplacian *l) {
    const Mesh *mesh = l->mesh;
    const size_t rows = (size_t)l->half_width + 1;
    l->band = NEW(scratch, double, rows * l->count);
    l->mass = NEW(scratch, double, l->count);
    const double total = mesh_area(mesh);
    const Box box = mesh_box(mesh);
    for (int h = 0; h < mesh->corners.count; h++) {
        const double area = greater(triangle_area(mesh, h / 3), 1e-12 * total);
        const int i = l->place[edge_start(mesh, h)], j = l->place[edge_end(mesh, h)];
        l->mass[i] += area / 3;
        l->band[rows * i] += dot(hat_gradient(mesh, h), hat_gradient(mesh, h)) / area;
        l->band[rows * min_int(i, j) + max_int(i - j, j - i)] +=
            dot(hat_gradient(mesh, h), hat_gradient(mesh, next_edge(h))) / area;
    }
    const double shift = 1e-5 / (box_diagonal(&box) * box_diagonal(&box)); // makes it definite, and changes little else
    for (int i = 0; i < l->count; i++) l->band[rows * i] += shift * l->mass[i] + 1e-13 * l->band[rows * i];
    return cholesky_factor(l->band, l->count, l->half_width);
}

// In place, with a mean of zero.
static void solve(const Laplacian *l, double *values) {
    cholesky_solve(l->band, l->count, l->half_width, values);
    double sum = 0, mass = 0;
    for (int i = 0; i < l->count; i++) {
        sum += l->mass[i] * values[i];
        mass += l->mass[i];
    }
    for (int i = 0; i < l->count; i++) values[i] -= sum / mass;
}

static double *first_vibration(Arena *scratch, const Laplacian *l, Vec3 longest) {
    double *values = NEW(scratch, double, l->count);
    const Box box = mesh_box(l->mesh);
    for (int v = 0; v < l->count; v++)
        values[l->place[v]] =
            dot(sub(l->mesh->points.at[v], box.low), longest) / box_diagonal(&box) + 0.1 * l->place[v] / l->count;
    for (int step = 0; step < INVERSE_ITERATIONS; step++) {
        double sum = 0, mass = 0, largest = 1e-300;
        for (int i = 0; i < l->count; i++) {
            sum += l->mass[i] * values[i];
            mass += l->mass[i];
            largest = greater(largest, fabs(values[i]));
        }
        for (int i = 0; i < l->count; i++) values[i] = l->mass[i] * (values[i] - sum / mass) / largest;
        solve(l, values);
    }
    return values;
}

static Vec2 *unroll(Arena *scratch, const Mesh *mesh, Vec3 longest) {
    Laplacian l = {.mesh = mesh, .count = mesh->points.count, .place = NEW(scratch, int, mesh->points.count)};
    Vec2 *at = NEW(scratch, Vec2, l.count);
    const ArenaMark start = arena_mark(scratch);
    if (!order_vertices(scratch, &l) || !factorise(scratch, &l)) return NULL;
    const double *vibration = first_vibration(scratch, &l, longest);
    double *u = NEW(scratch, double, l.count), *v = NEW(scratch, double, l.count);
    for (int t = 0; t < triangle_count(mesh); t++) {
        Vec3 along = {0, 0, 0};
        for (int h = 3 * t; h < 3 * t + 3; h++)
            along = add_scaled(along, hat_gradient(mesh, h), vibration[l.place[edge_start(mesh, h)]]);
        along = unit(along);
        const Vec3 across = cross(unit(triangle_vector(mesh, t)), along);
        for (int h = 3 * t; h < 3 * t + 3; h++) {
            u[l.place[edge_start(mesh, h)]] += dot(hat_gradient(mesh, h), along);
            v[l.place[edge_start(mesh, h)]] += dot(hat_gradient(mesh, h), across);
        }
    }
    solve(&l, u);
    solve(&l, v);
    for (int i = 0; i < l.count; i++) at[i] = (Vec2){u[l.place[i]], v[l.place[i]]};
    arena_rewind(scratch, start);
    return at;
}

double flat_area(const Mesh *mesh, const Vec2 *at, int t) {
    const Vec2 a = at[edge_start(mesh, 3 * t)], b = at[edge_start(mesh, 3 * t + 1)],
               c = at[edge_start(mesh, 3 * t + 2)];
    return ((b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u)) / 2;
}

static bool is_faithful(const Mesh *mesh, const Vec2 *at) {
    double distorted = 0;
    for (int t = 0; t < triangle_count(mesh); t++) {
        const double flat = flat_area(mesh, at, t), area = triangle_area(mesh, t);
        if (!(flat * STRETCH >= area && flat <= STRETCH * area)) distorted += area;
    }
    return distorted <= DISTORTED_SHARE * mesh_area(mesh);
}

// Returns how much of its box the projection fills.
static double project(const Mesh *mesh, const Frame *frame, Vec2 *at) {
    Box box = box_empty();
    for (int v = 0; v < mesh->points.count; v++) {
        const Vec3 local = frame_local(frame, mesh->points.at[v]);
        at[v] = (Vec2){local.x, local.y};
        box_include(&box, local);
    }
    return mesh_area(mesh) / ((box.high.x - box.low.x) * (box.high.y - box.low.y));
}

Vec2 *flatten_area(Arena *scratch, const Area *area) {
    const Mesh *mesh = &area->mesh;
    Vec3 normal = {0, 0, 0}, mean;
    double steep = 0;
    for (int t = 0; t < triangle_count(mesh); t++) normal = add(normal, triangle_vector(mesh, t));
    for (int t = 0; t < triangle_count(mesh); t++)
        if (angle_between(normal, triangle_vector(mesh, t)) > FLAT_ENOUGH) steep += triangle_area(mesh, t);
    const Vec3 longest = principal_axes(mesh->points.at, mesh->points.count, &mean).vector[2];
    const Frame frame = frame_with(mean, unit(normal), longest);
    Vec2 *projected = NEW(scratch, Vec2, mesh->points.count);
    const double filled = project(mesh, &frame, projected);
    const bool projects = is_faithful(mesh, projected);
    if (projects && steep <= DISTORTED_SHARE * mesh_area(mesh) && filled >= FILLED) return projected;
    Vec2 *unrolled = unroll(scratch, mesh, longest);
    return unrolled && is_faithful(mesh, unrolled) ? unrolled : projects ? projected : NULL;
}
