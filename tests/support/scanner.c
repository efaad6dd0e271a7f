// A vertex in each cell of a grid that the surface passes through, and a quad round each edge that it crosses.
#include "support/scanner.h"

#include <stdint.h>

enum { RELAXATIONS = 3 };

typedef struct {
    Arena *arena;
    Shape *shape;
    Vec3 low;
    double spacing;
    int size[3];
    int *vertex_of; // each cell, counted from 1
    LIST(Vec3) points;
    Ints quads;
} Net;

static Vec3 grid_point(const Net *net, const int at[3], double shift) {
    return add_scaled(net->low, vec3(at[0] + shift, at[1] + shift, at[2] + shift), net->spacing);
}

static void add_quad(Net *net, const int at[3], int axis, bool outward) {
    static const int back[4][2] = {{1, 1}, {0, 1}, {0, 0}, {1, 0}};
    for (int k = 0; k < 4; k++) {
        int cell[3] = {at[0], at[1], at[2]};
        cell[(axis + 1) % 3] -= back[outward ? k : 3 - k][0];
        cell[(axis + 2) % 3] -= back[outward ? k : 3 - k][1];
        int *vertex = &net->vertex_of[(cell[0] * net->size[1] + cell[1]) * net->size[2] + cell[2]];
        if (!*vertex) PUSH(net->arena, net->points, grid_point(net, cell, 0.5));
        if (!*vertex) *vertex = net->points.count;
        PUSH(net->arena, net->quads, *vertex - 1);
    }
}

static void smooth(Net *net, double share) {
    Vec3 *pull = NEW(net->arena, Vec3, net->points.count);
    int *count = NEW(net->arena, int, net->points.count);
    for (int i = 0; i < net->quads.count; i++) {
        const int from = net->quads.at[i], to = net->quads.at[i / 4 * 4 + (i + 1) % 4];
        pull[from] = add(pull[from], sub(net->points.at[to], net->points.at[from]));
        count[from]++;
    }
    for (int v = 0; v < net->points.count; v++)
        net->points.at[v] = add_scaled(net->points.at[v], pull[v], share / count[v]);
}

static Vec3 onto(Shape *shape, Vec3 p) {
    const double step = 1e-6, here = shape(p);
    const Vec3 slope = vec3(shape(add(p, vec3(step, 0, 0))) - here, shape(add(p, vec3(0, step, 0))) - here,
                            shape(add(p, vec3(0, 0, step))) - here);
    return add_scaled(p, slope, -here * step / dot(slope, slope));
}

static double gaussian(uint64_t *state) {
    double sum = -6;
    for (int i = 0; i < 12; i++) {
        *state = *state * 6364136223846793005U + 1442695040888963407U;
        sum += ldexp((double)(*state >> 11), -53);
    }
    return sum;
}

Triangles scan_shape(Arena *arena, Shape *shape, Vec3 reach, Scanner scanner) {
    const Vec3 margin = scale(vec3(2.31, 2.47, 2.19), scanner.spacing);
    Net net = {.arena = arena, .shape = shape, .low = scale(add(reach, margin), -1), .spacing = scanner.spacing};
    for (int axis = 0; axis < 3; axis++) net.size[axis] = (int)(-2 * component(net.low, axis) / scanner.spacing);
    const int cells = net.size[0] * net.size[1] * net.size[2];
    net.vertex_of = NEW(arena, int, cells);
    for (int i = 0; i < 3 * cells; i++) {
        const int cell = i / 3,
                  at[3] = {cell / net.size[2] / net.size[1], cell / net.size[2] % net.size[1], cell % net.size[2]};
        const int next[3] = {at[0] + (i % 3 == 0), at[1] + (i % 3 == 1), at[2] + (i % 3 == 2)};
        const bool inside = shape(grid_point(&net, at, 0)) < 0;
        if (inside != (shape(grid_point(&net, next, 0)) < 0)) add_quad(&net, at, i % 3, inside);
    }
    for (int pass = 0; pass < RELAXATIONS; pass++) {
        smooth(&net, 0.5);
        EACH (point, net.points) *point = onto(shape, onto(shape, *point));
    }
    uint64_t state = 1;
    EACH (point, net.points) {
        const double x = gaussian(&state), y = gaussian(&state), z = gaussian(&state);
        *point = add_scaled(*point, vec3(x, y, z), scanner.noise);
    }
    for (int pass = 0; pass < 2 * scanner.smoothings; pass++)
        smooth(&net, pass % 2 ? -0.52 : 0.55); // without shrinking
    static const int corners[6] = {0, 1, 2, 0, 2, 3};
    Triangles triangles = {0};
    for (int i = 0; i < net.quads.count / 4 * 6; i++)
        PUSH(arena, triangles, net.points.at[net.quads.at[i / 6 * 4 + corners[i % 6]]]);
    return triangles;
}

double block_distance(Vec3 point, Vec3 half, double radius) {
    const Vec3 out =
        vec3(fabs(point.x) - half.x + radius, fabs(point.y) - half.y + radius, fabs(point.z) - half.z + radius);
    return norm(vec3(greater(out.x, 0), greater(out.y, 0), greater(out.z, 0))) +
           lesser(greater(out.x, greater(out.y, out.z)), 0) - radius;
}

double bored_plate(Vec3 point) {
    return greater(block_distance(point, vec3(20, 12, 5), 0), 5 - hypot(point.x, point.y));
}
