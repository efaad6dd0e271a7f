#include "support/hard_parts.h"

#include "support/pipes.h"
#include "support/scanner.h"

enum { CUBES_IN_ROW = 25, WAVES = 40 };

static void add_facet(Arena *arena, Triangles *mesh, Vec3 a, Vec3 b, Vec3 c) {
    const Vec3 corners[] = {a, b, c};
    for (int k = 0; k < 3; k++) PUSH(arena, *mesh, corners[k]);
}

// The wall under a step of a rim that runs anticlockwise, and its share of the floor.
static void add_skirt(Arena *arena, Triangles *mesh, Vec3 from, Vec3 to, Vec3 middle) {
    const Vec3 a = vec3(from.x, from.y, 0), b = vec3(to.x, to.y, 0);
    add_facet(arena, mesh, a, b, to);
    add_facet(arena, mesh, a, to, from);
    add_facet(arena, mesh, b, a, middle);
}

static Vec3 star_corner(int i, int points) {
    const double angle = PI * (i % (2 * points)) / points, radius = i % 2 ? 45 : 50;
    return vec3(radius * cos(angle), radius * sin(angle), 5);
}

void make_star(Arena *arena, Triangles *mesh, int points) {
    for (int i = 0; i < 2 * points; i++) {
        add_facet(arena, mesh, star_corner(i, points), star_corner(i + 1, points), vec3(0, 0, 5));
        add_skirt(arena, mesh, star_corner(i, points), star_corner(i + 1, points), vec3(0, 0, 0));
    }
}

static Frame cube_place(int i) {
    const int row = i / CUBES_IN_ROW, layer = row / CUBES_IN_ROW;
    return (Frame){
        vec3(3 + 3 * (i % CUBES_IN_ROW), 3 + 3 * (row % CUBES_IN_ROW), 3 + 3 * layer), {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
}

// A box along three negative axes is inside out.
void make_cavities(Arena *arena, Triangles *mesh, int cavities) {
    Frame block = cube_place(0);
    block.origin = vec3(0, 0, 0);
    add_box(arena, mesh, block, vec3(80, 80, 80));
    for (int i = 0; i < cavities; i++) add_box(arena, mesh, cube_place(i), vec3(-1, -1, -1));
}

void make_bodies(Arena *arena, Triangles *mesh, int bodies) {
    for (int i = 0; i < bodies; i++) add_box(arena, mesh, cube_place(i), vec3(1 + (double)i / bodies, 1, 1));
}

static Vec3 relief_point(int x, int y) {
    double height = 3;
    for (int i = 1; i <= WAVES; i++)
        height += 0.04 * sin((0.3 + 1.2 * i / WAVES) * (x * cos(2.4 * i) + y * sin(2.4 * i)) + i * i);
    return vec3(x, y, height);
}

void make_relief(Arena *arena, Triangles *mesh, int triangles) {
    const int side = (int)sqrt(triangles / 2.0);
    const Vec3 middle = vec3(side / 2.0, side / 2.0, 0);
    for (int x = 0; x < side; x++) {
        for (int y = 0; y < side; y++) {
            const Vec3 low = relief_point(x, y), high = relief_point(x + 1, y + 1);
            add_facet(arena, mesh, low, relief_point(x + 1, y), high);
            add_facet(arena, mesh, low, high, relief_point(x, y + 1));
        }
        add_skirt(arena, mesh, relief_point(x, 0), relief_point(x + 1, 0), middle);
        add_skirt(arena, mesh, relief_point(side, x), relief_point(side, x + 1), middle);
        add_skirt(arena, mesh, relief_point(x + 1, side), relief_point(x, side), middle);
        add_skirt(arena, mesh, relief_point(0, x + 1), relief_point(0, x), middle);
    }
}

static double gyroid(Vec3 p) {
    const double wall = fabs(sin(p.x) * cos(p.y) + sin(p.y) * cos(p.z) + sin(p.z) * cos(p.x)) - 0.6;
    return greater(wall / 1.5, block_distance(p, vec3(3 * PI, 3 * PI, 3 * PI), 0));
}

void make_lattice(Arena *arena, Triangles *mesh, int triangles) {
    const double area = 7000;
    *mesh = scan_shape(arena, gyroid, vec3(3 * PI, 3 * PI, 3 * PI), (Scanner){sqrt(2.7 * area / triangles), 0, 0});
}
