#include "recognise/plant/peel.h"

#include "mesh/ring.h"

#include <limits.h>

typedef struct {
    const Mesh *mesh;
    int sides;
    int *front;  // the half-edges of the newest ring, in the triangles that are still to be peeled
    int *behind; // those of the next ring, in the band
    int *fan;    // for each half-edge of the front, how many triangles lie at its end before the next one
    Vec3 *points;
    int *band_of, band, peeled;
    double slack;
} Peeler;

static bool take(Peeler *p, int triangle) {
    if (p->band_of[triangle] >= 0) return false;
    p->band_of[triangle] = p->band;
    p->peeled++;
    return true;
}

// INT_MAX where the mesh is open in between.
static int fan_size(const Mesh *mesh, int from, int to) {
    int count = 0;
    for (int h = next_edge(from); h != to; h = next_edge(mesh->twin[h]), count++)
        if (mesh->twin[h] < 0 || mesh->twin[h] == from) return INT_MAX;
    return count - 1;
}

// In an elbow without an inner radius all rings share one vertex, so its fan holds later bands too. -1 if there is
// none.
static int find_pivot(const Peeler *p) {
    int widest = 0;
    long long total = 0;
    for (int i = 0; i < p->sides; i++) {
        total += p->fan[i];
        if (p->fan[i] > p->fan[widest]) widest = i;
    }
    return total > p->sides ? widest : -1;
}

// Gives the number of edges of the next ring, or -1.
static int take_band(Peeler *p) {
    const Mesh *mesh = p->mesh;
    const int n = p->sides;
    for (int i = 0; i < n; i++) p->fan[i] = fan_size(mesh, p->front[i], p->front[(i + 1) % n]);
    const int pivot = find_pivot(p);
    int count = 0;
    for (int i = 0; i < n; i++) {
        const int edges = i == pivot ? 2 : p->fan[i];
        if (!take(p, p->front[i] / 3) || edges < 0 || edges > n - count) return -1;
        int h = next_edge(p->front[i]);
        if (i == pivot) {
            p->behind[count++] = h;
            p->behind[count++] = previous_edge(p->front[(i + 1) % n]);
            continue;
        }
        for (int k = 0; k < edges; k++) {
            h = next_edge(mesh->twin[h]);
            if (!take(p, h / 3)) return -1;
            p->behind[count++] = next_edge(h);
        }
    }
    return count;
}

// A blind flange may be triangulated in any way.
static bool take_flat_rest(Peeler *p, const Curve *ring) {
    const Mesh *mesh = p->mesh;
    const Surface plane = {.kind = SURFACE_PLANE, .frame = ring->frame};
    if (surface_distance(&plane, corner_point(mesh, previous_edge(p->front[0]))) > p->slack) return false;
    for (int h = 0; h < mesh->corners.count; h++)
        if (p->band_of[h / 3] < 0 && (mesh->twin[h] < 0 || surface_distance(&plane, corner_point(mesh, h)) > p->slack))
            return false;
    for (int t = 0; t < triangle_count(mesh); t++) take(p, t);
    return true;
}

// The rims of a lone elbow without an inner radius touch, and so are one.
static Ints first_ring(const Mesh *mesh, Ints rim) {
    const int half = rim.count / 2;
    for (int i = 0; i < half && rim.count % 2 == 0; i++)
        if (distance(corner_point(mesh, rim.at[i]), corner_point(mesh, rim.at[i + half])) == 0)
            return (Ints){rim.at + i, half, half};
    return rim;
}

static Curve point_ring(const Curve *before, Vec3 point) {
    Frame frame = before->frame;
    frame.origin = point;
    return curve_circle(frame, 0);
}

// False at the end of the tube, and where it is none.
static bool peel_band(Arena *arena, Peeler *p, Tube *tube) {
    const Mesh *mesh = p->mesh;
    const Curve last = tube->rings.at[p->band];
    if (take_flat_rest(p, &last)) {
        PUSH(arena, tube->rings, point_ring(&last, last.frame.origin));
        return false;
    }
    const int count = take_band(p);
    if (count == 0) PUSH(arena, tube->rings, point_ring(&last, corner_point(mesh, previous_edge(p->front[0]))));
    if (count != p->sides) return false;
    bool open = false;
    for (int i = 0; i < count; i++) {
        p->points[i] = corner_point(mesh, next_edge(p->behind[i]));
        p->front[i] = mesh->twin[p->behind[i]];
        open |= p->front[i] < 0;
    }
    Curve ring;
    if (!fit_ring(p->points, count, p->slack, &ring)) return false;
    PUSH(arena, tube->rings, ring);
    p->band += !open;
    return !open;
}

bool peel_tube(Arena *arena, const Mesh *mesh, Ints rim, Tube *tube, int *band_of_triangle) {
    const Ints start = first_ring(mesh, rim);
    Peeler p = {.mesh = mesh,
                .sides = start.count,
                .front = COPY(arena, start.at, start.count),
                .behind = NEW(arena, int, start.count),
                .fan = NEW(arena, int, start.count),
                .points = edge_starts(arena, mesh, start),
                .slack = tube->slack};
    p.band_of = band_of_triangle;
    Curve ring;
    if (!fit_ring(p.points, p.sides, p.slack, &ring)) return false;
    tube->sides = p.sides;
    PUSH(arena, tube->rings, ring);
    while (peel_band(arena, &p, tube)) continue;
    return p.peeled == triangle_count(mesh) && tube->rings.count == p.band + 2;
}
