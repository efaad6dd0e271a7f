// Straight sides that are joined, end to end, into loops. Ends meet only where they are the very same point.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

typedef struct {
    Vec3 from, to;
    int owner; // whatever the caller knows it by
} Side;

typedef LIST(Side) Sides;
typedef LIST(Sides) Loops;

// For each side, one that runs back along it, or -1.
int *find_mates(Arena *arena, Sides sides);
// Sides that lead nowhere give a loop that is not closed.
Loops join_sides(Arena *arena, Sides sides);

static inline bool same_point(Vec3 a, Vec3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }
static inline Vec3 flattened(Vec3 point) { return vec3(point.x, point.y, 0); }

// These see a loop along z.
static inline bool is_closed(Sides loop) {
    return same_point(flattened(loop.at[0].from), flattened(loop.at[loop.count - 1].to));
}
// It is positive if the loop runs anticlockwise.
double loop_area(Sides loop);
// Whether it is, on average, narrower than `width`.
bool is_sliver(Sides loop, double width);
bool loop_holds(Sides loop, Vec3 point);
