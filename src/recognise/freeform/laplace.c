// Smooth functions on a mesh, by least squares on their gradients: the cotangent Laplacian.
#include "base/algebra.h"
#include "base/equations.h"
#include "recognise/freeform/layout.h"

enum { INVERSE_ITERATIONS = 8 };
// A given value weighs this much more than a gradient.
static const double FIRM = 1e3;
// A pull towards zero of this weight makes a system definite, and changes little else.
static const double SLIGHT = 3e-3;
// A sliver counts as this share of its length high.
static const double THINNEST = 1e-4;

static double counted_area(const Mesh *mesh, int t) {
    return greater(triangle_area(mesh, t), THINNEST * squared(edge_length(mesh, longest_edge(mesh, t))));
}

// Of the function that is 1 at the start of `h` and 0 at the other corners.
static Vec3 hat_gradient(const Mesh *mesh, int h) {
    return scale(cross(unit(triangle_vector(mesh, h / 3)), edge_vector(mesh, next_edge(h))),
                 0.5 / counted_area(mesh, h / 3));
}

static void add_slope(Equations *equations, const Mesh *mesh, int t, Vec3 direction, Vec3 value, const double *jumps) {
    Row row = {0};
    double risen = 0;
    for (int h = 3 * t; h < 3 * t + 3; h++) {
        const double factor = dot(hat_gradient(mesh, h), direction);
        row_add(&row, edge_start(mesh, h), factor);
        value.y -= factor * risen;
        risen += jumps ? jumps[h] : 0;
    }
    equations_add(equations, &row, value, sqrt(counted_area(mesh, t)));
}

static Equations gradients(Arena *scratch, const Mesh *mesh, const Vec3 *guide, const double *jumps) {
    Equations equations = equations_new(scratch, mesh->points.count);
    for (int t = 0; t < triangle_count(mesh); t++) {
        Vec3 along = guide ? vec3(0, 0, 0) : edge_vector(mesh, 3 * t);
        for (int h = 3 * t; h < 3 * t + 3 && guide; h++)
            along = add_scaled(along, hat_gradient(mesh, h),
                               guide[edge_start(mesh, h)].x - guide[edge_start(mesh, 3 * t)].x);
        add_slope(&equations, mesh, t, unit(along), vec3(guide != NULL, 0, 0), jumps);
        add_slope(&equations, mesh, t, unit(cross(triangle_vector(mesh, t), along)), vec3(0, guide != NULL, 0), jumps);
    }
    return equations;
}

static void hold(Equations *equations, int vertex, Vec3 value, double weight) {
    equations_add(equations, &(Row){1, {vertex}, {1}}, value, weight);
}

Vec3 *harmonic(Arena *scratch, const Mesh *mesh, Givens givens) {
    Equations equations = gradients(scratch, mesh, NULL, NULL);
    EACH (given, givens) hold(&equations, given->vertex, given->value, FIRM);
    return equations_solve(&equations) ? equations.right : NULL;
}

Vec3 *integrate(Arena *scratch, const Mesh *mesh, const Vec3 *guide, const double *jumps) {
    Equations equations = gradients(scratch, mesh, guide, jumps);
    hold(&equations, 0, vec3(0, 0, 0), 1);
    return equations_solve(&equations) ? equations.right : NULL;
}

Vec3 *first_vibration(Arena *scratch, const Mesh *mesh) {
    const int count = mesh->points.count;
    double *mass = NEW(scratch, double, count);
    const double total = mesh_area(mesh);
    for (int h = 0; h < mesh->corners.count; h++) mass[edge_start(mesh, h)] += triangle_area(mesh, h / 3) / total / 3;
    Equations equations = gradients(scratch, mesh, NULL, NULL);
    for (int v = 0; v < count; v++) hold(&equations, v, vec3(0, 0, 0), SLIGHT * sqrt(mass[v] + SLIGHT / count));
    const Factor *factor = equations_factor(&equations);
    Vec3 mean, *values = NEW(scratch, Vec3, count);
    const Eigen3 axes = principal_axes(mesh->points.at, count, &mean);
    const Vec3 askew = add_scaled(add_scaled(axes.vector[2], axes.vector[1], 0.1), axes.vector[0], 0.1);
    for (int v = 0; v < count; v++) values[v].x = dot(sub(mesh->points.at[v], mean), askew);
    for (int step = 0; step < INVERSE_ITERATIONS && factor; step++) {
        double middle = 0, largest = 0;
        for (int v = 0; v < count; v++) middle += mass[v] * values[v].x;
        for (int v = 0; v < count; v++) largest = greater(largest, fabs(values[v].x - middle));
        for (int v = 0; v < count; v++) values[v].x = mass[v] * (values[v].x - middle) / largest;
        factor_solve(factor, values);
    }
    return factor ? values : NULL;
}
