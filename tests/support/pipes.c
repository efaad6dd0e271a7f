#include "support/pipes.h"

static void add_triangle(Arena *arena, Triangles *mesh, Vec3 a, Vec3 b, Vec3 c) {
    const double least = 1e-9;
    if (distance(a, b) < least || distance(b, c) < least || distance(c, a) < least) return;
    PUSH(arena, *mesh, a);
    PUSH(arena, *mesh, b);
    PUSH(arena, *mesh, c);
}

static void add_quad(Arena *arena, Triangles *mesh, Vec3 a, Vec3 b, Vec3 c, Vec3 d) {
    add_triangle(arena, mesh, a, b, c);
    add_triangle(arena, mesh, a, c, d);
}

// `slope` is how far the ring falls back for each step along x.
static Vec3 *ring_of(const Pipe *pipe, double slope) {
    Vec3 *ring = NEW(pipe->arena, Vec3, pipe->sides);
    for (int i = 0; i < pipe->sides; i++) {
        const double x = pipe->radius * cos(i * TURN / pipe->sides), y = pipe->radius * sin(i * TURN / pipe->sides);
        ring[i] = frame_point(&pipe->frame, vec3(x, y, -slope * x));
    }
    return ring;
}

static void add_band(Pipe *pipe, double slope) {
    Vec3 *next = ring_of(pipe, slope);
    for (int i = 0, j = 1; i < pipe->sides; i++, j = (i + 1) % pipe->sides)
        add_quad(pipe->arena, pipe->mesh, pipe->ring[i], pipe->ring[j], next[j], next[i]);
    pipe->ring = next;
}

static void advance(Pipe *pipe, double x, double z) { pipe->frame.origin = frame_point(&pipe->frame, vec3(x, 0, z)); }

static void bend(Pipe *pipe, double angle) {
    const Frame *f = &pipe->frame;
    pipe->frame = frame_with(f->origin, frame_direction(f, vec3(sin(angle), 0, cos(angle))),
                             frame_direction(f, vec3(cos(angle), 0, -sin(angle))));
}

Pipe pipe_start(Arena *arena, Triangles *mesh, Frame frame, double radius, int sides) {
    Pipe pipe = {arena, mesh, sides, radius, frame, NULL};
    pipe.ring = ring_of(&pipe, 0);
    return pipe;
}

void pipe_straight(Pipe *pipe, double length) { pipe_mitre(pipe, length, 0); }

void pipe_mitre(Pipe *pipe, double length, double degrees) {
    advance(pipe, 0, length);
    add_band(pipe, tan(degrees * DEGREE / 2));
    bend(pipe, degrees * DEGREE);
}

void pipe_reducer(Pipe *pipe, double length, double radius, double offset) {
    advance(pipe, offset, length);
    pipe->radius = radius;
    add_band(pipe, 0);
}

void pipe_elbow(Pipe *pipe, double bend_radius, double degrees, int steps) {
    const double step = degrees * DEGREE / steps;
    for (int i = 0; i < steps; i++) {
        advance(pipe, bend_radius * (1 - cos(step)), bend_radius * sin(step));
        bend(pipe, step);
        add_band(pipe, 0);
    }
}

void pipe_dome(Pipe *pipe, int steps) {
    const double radius = pipe->radius, step = PI / 2 / steps;
    for (int i = 1; i <= steps; i++)
        pipe_reducer(pipe, radius * (sin(i * step) - sin((i - 1) * step)), i < steps ? radius * cos(i * step) : 0, 0);
}

void pipe_roll(Pipe *pipe, int sides) {
    const Frame *f = &pipe->frame;
    const double angle = sides * TURN / pipe->sides;
    pipe->frame = frame_with(f->origin, f->z, frame_direction(f, vec3(cos(angle), sin(angle), 0)));
    const Vec3 *before = COPY(pipe->arena, pipe->ring, pipe->sides);
    for (int i = 0; i < pipe->sides; i++) pipe->ring[i] = before[(i + sides) % pipe->sides];
}

void add_box(Arena *arena, Triangles *mesh, Frame frame, Vec3 size) {
    static const int faces[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
    Vec3 c[8];
    for (int i = 0; i < 8; i++)
        c[i] = frame_point(&frame, vec3(i & 1 ? size.x : 0, i & 2 ? size.y : 0, i & 4 ? size.z : 0));
    for (int f = 0; f < 6; f++) add_quad(arena, mesh, c[faces[f][0]], c[faces[f][1]], c[faces[f][2]], c[faces[f][3]]);
}
