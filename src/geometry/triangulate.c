#include "geometry/triangulate.h"

typedef struct {
    const Vec3 *corners;
    Vec3 normal;
    int *next;
} Ring;

Vec3 polygon_normal(const Vec3 *corners, int count) {
    Vec3 sum = {0, 0, 0};
    for (int i = 2; i < count; i++) sum = add(sum, cross(sub(corners[i - 1], corners[0]), sub(corners[i], corners[0])));
    return sum;
}

static double turn(const Ring *ring, int a, int b, int c) {
    const Vec3 *p = ring->corners;
    return dot(cross(sub(p[b], p[a]), sub(p[c], p[a])), ring->normal);
}

static bool coincide(const Ring *ring, int a, int b) { return distance(ring->corners[a], ring->corners[b]) == 0; }

static bool is_ear(const Ring *ring, int a) {
    const int b = ring->next[a], c = ring->next[b];
    if (turn(ring, a, b, c) <= 0) return false;
    for (int p = ring->next[c]; p != a; p = ring->next[p]) {
        const bool inside = turn(ring, a, b, p) >= 0 && turn(ring, b, c, p) >= 0 && turn(ring, c, a, p) >= 0;
        // A polygon with a bridge to a hole visits the bridge's ends twice.
        if (inside && !coincide(ring, p, a) && !coincide(ring, p, b) && !coincide(ring, p, c)) return false;
    }
    return true;
}

int *triangulate_polygon(Arena *arena, const Vec3 *corners, int count) {
    const Ring ring = {corners, polygon_normal(corners, count), NEW(arena, int, count)};
    for (int i = 0; i < count; i++) ring.next[i] = (i + 1) % count;
    int *triangles = NEW(arena, int, 3 * (count - 2)), *out = triangles, a = 0;
    bool simple = true; // a polygon that crosses itself runs out of ears, and is then cut anywhere
    for (int left = count; left >= 3; left--) {
        for (int tried = 0; simple && !is_ear(&ring, a); a = ring.next[a]) simple = ++tried < left;
        const int b = ring.next[a], c = ring.next[b];
        *out++ = a;
        *out++ = b;
        *out++ = c;
        ring.next[a] = c;
        a = c;
    }
    return triangles;
}
