// Writes the benchmark's parts as binary STL to standard output. They are meshed here: OpenCASCADE is too slow for
// that.
#include "mesh/io/stl.h"
#include "support/hard_parts.h"
#include "support/pipes.h"
#include "support/scanner.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HOLE_SIDES = 24 };

static Frame upright(Vec3 origin) { return frame_about(origin, vec3(0, 0, 1)); }

static void add_fillet(Pipe *disc, double radius, double from, int steps) {
    for (int i = 0; i < steps; i++) {
        const double a = from + i * PI / 2 / steps, b = a + PI / 2 / steps;
        pipe_reducer(disc, radius * (sin(b) - sin(a)), disc->radius + radius * (cos(b) - cos(a)), 0);
    }
}

// 100 across and 20 high, with both edges rounded by 8.
static void make_disc(Arena *arena, Triangles *mesh, int triangles) {
    const int steps = max_int((int)sqrt(triangles / 32.0), 4), sides = max_int(triangles / (4 * steps + 4), 32);
    Pipe disc = pipe_start(arena, mesh, upright(vec3(0, 0, 0)), 0, sides);
    pipe_reducer(&disc, 0, 42, 0);
    add_fillet(&disc, 8, -PI / 2, steps);
    pipe_straight(&disc, 4);
    add_fillet(&disc, 8, 0, steps);
    pipe_reducer(&disc, 0, 0, 0);
}

static void add_corners(Arena *arena, Triangles *mesh, Vec3 a, Vec3 b, Vec3 c) {
    PUSH(arena, *mesh, a);
    PUSH(arena, *mesh, b);
    PUSH(arena, *mesh, c);
}

static Vec3 raised(Vec3 point) { return vec3(point.x, point.y, 3); }

static void add_top_and_bottom(Arena *arena, Triangles *mesh, Vec3 a, Vec3 b, Vec3 c) {
    add_corners(arena, mesh, raised(a), raised(b), raised(c));
    add_corners(arena, mesh, c, b, a);
}

static void add_wall(Arena *arena, Triangles *mesh, Vec3 a, Vec3 b) {
    add_corners(arena, mesh, a, b, raised(b));
    add_corners(arena, mesh, a, raised(b), raised(a));
}

static Vec3 on_hole(Vec3 centre, int i) {
    const double angle = i % HOLE_SIDES * TURN / HOLE_SIDES;
    return add(centre, vec3(3 * cos(angle), 3 * sin(angle), 0));
}

// A square of 10 about a hole. `walls` are its sides at +y, -x, -y and +x.
static void add_cell(Arena *arena, Triangles *mesh, Vec3 centre, const bool walls[4]) {
    static const Vec3 corners[] = {{5, 5, 0}, {-5, 5, 0}, {-5, -5, 0}, {5, -5, 0}, {5, 5, 0}};
    for (int i = 0; i < HOLE_SIDES; i++) {
        const int quarter = 4 * i / HOLE_SIDES;
        const Vec3 corner = add(centre, corners[quarter]), next = add(centre, corners[quarter + 1]);
        add_top_and_bottom(arena, mesh, on_hole(centre, i + 1), on_hole(centre, i), corner);
        add_wall(arena, mesh, on_hole(centre, i + 1), on_hole(centre, i));
        if (4 * (i + 1) / HOLE_SIDES == quarter) continue;
        add_top_and_bottom(arena, mesh, on_hole(centre, i + 1), corner, next);
        if (walls[quarter]) add_wall(arena, mesh, corner, next);
    }
}

static void make_plate(Arena *arena, Triangles *mesh, int holes) {
    int rows = (int)sqrt(holes);
    while (holes % rows) rows--;
    const int columns = holes / rows;
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++)
            add_cell(arena, mesh, vec3(10 * x, 10 * y, 0), (bool[]){y == rows - 1, x == 0, y == 0, x == columns - 1});
}

static double between(uint64_t *state, double low, double high) {
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return low + (high - low) * ldexp((double)(*state >> 11), -53);
}

static Vec3 point_between(uint64_t *state, double low, double high) {
    const double x = between(state, low, high), y = between(state, low, high);
    return vec3(x, y, between(state, low, high));
}

static void add_run(Arena *arena, Triangles *mesh, Frame frame, uint64_t *state) {
    const double radius = between(state, 20, 100);
    Pipe pipe = pipe_start(arena, mesh, frame, radius, 2 * (int)between(state, 3, 13));
    for (int left = (int)between(state, 2, 14); left > 0; left--) {
        const double length = between(state, 300, 4000), choice = between(state, 0, 1);
        const double reduced = pipe.radius * (pipe.radius > 50 ? 0.7 : 1.5);
        pipe_roll(&pipe, (int)between(state, 0, pipe.sides));
        pipe_mitre(&pipe, length, choice < 0.05 ? 45 : 0);
        if (choice > 0.17)
            pipe_elbow(&pipe, pipe.radius * (choice < 0.22 ? 1 : 3), 90, (int)between(state, 3, 9));
        else if (choice >= 0.05)
            pipe_reducer(&pipe, 2 * pipe.radius, reduced, choice < 0.09 ? pipe.radius - reduced : 0);
    }
    pipe_straight(&pipe, 500);
    if (between(state, 0, 1) < 0.2) pipe_dome(&pipe, 4);
}

// Pipe runs and boxes, in all directions through a cube of 40 m.
static void make_plant(Arena *arena, Triangles *mesh, int triangles) {
    for (uint64_t state = 1; mesh->count / 3 < triangles;) {
        const Vec3 origin = point_between(&state, 0, 40000);
        const Frame frame = frame_about(origin, unit(point_between(&state, -1, 1)));
        if (between(&state, 0, 1) < 0.3)
            add_box(arena, mesh, frame, point_between(&state, 100, 3000));
        else
            add_run(arena, mesh, frame, &state);
    }
}

// A bored plate with noise of a tenth of the spacing.
static void make_scan(Arena *arena, Triangles *mesh, int triangles) {
    const double area = 3450, spacing = sqrt(2 * area / triangles);
    *mesh = scan_shape(arena, bored_plate, vec3(20, 12, 5), (Scanner){spacing, spacing / 10, 0});
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*make)(Arena *, Triangles *, int);
    } parts[] = {{"disc", make_disc},     {"plate", make_plate},   {"plant", make_plant},
                 {"scan", make_scan},     {"star", make_star},     {"cavities", make_cavities},
                 {"bodies", make_bodies}, {"relief", make_relief}, {"lattice", make_lattice}};
    const long size = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
    for (size_t i = 0; i < sizeof parts / sizeof *parts && size > 0 && size <= MOST_TRIANGLES; i++) {
        if (strcmp(argv[1], parts[i].name) != 0) continue;
        Arena arena = {0};
        Triangles mesh = {0};
        parts[i].make(&arena, &mesh, (int)size);
        const Bytes file = stl_binary(&arena, mesh.at, mesh.count);
        const bool written = fwrite(file.at, 1, file.size, stdout) == file.size && fflush(stdout) == 0;
        arena_free(&arena);
        return !written;
    }
    fputs("usage: make_mesh disc|plant|scan|relief|lattice TRIANGLES, or plate|star|cavities|bodies COUNT\n", stderr);
    return 2;
}
