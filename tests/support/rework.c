#include "support/rework.h"

#include "base/algebra.h"
#include "base/groups.h"
#include "support/test.h"

// Keeps a vertex near the middle of its edge where its planes do not decide its place.
static const double HOLD = 1e-6;
// No triangle may turn by more than this in one collapse.
static const double MOST_TURN = 30 * DEGREE;

Triangles on_grid(Triangles mesh, double step) {
    EACH (p, mesh) *p = scale(vec3(round(p->x / step), round(p->y / step), round(p->z / step)), step);
    return mesh;
}

Triangles subdivided(Triangles mesh) {
    Triangles finer = {0};
    for (const Vec3 *t = mesh.at; t < mesh.at + mesh.count; t += 3) {
        const Vec3 m[3] = {scale(add(t[0], t[1]), 0.5), scale(add(t[1], t[2]), 0.5), scale(add(t[2], t[0]), 0.5)};
        const Vec3 corners[] = {t[0], m[0], m[2], t[1], m[1], m[0], t[2], m[2], m[1], m[0], m[1], m[2]};
        for (int i = 0; i < COUNT(corners); i++) PUSH(test_arena(), finer, corners[i]);
    }
    return finer;
}

// The sum of the squared distances from some planes is x.Ax - 2 b.x + c.
typedef struct {
    Matrix3 a;
    Vec3 b;
    double c;
} Quadric;

typedef struct {
    Triangles points;
    Ints corners;
    Quadric *quadrics;
    Groups fans;
    Marks busy, beside;
} Simplifier;

static void add_quadric(Quadric *sum, const Quadric *more) {
    for (int i = 0; i < 9; i++) sum->a.at[i / 3][i % 3] += more->a.at[i / 3][i % 3];
    sum->b = add(sum->b, more->b);
    sum->c += more->c;
}

static Vec3 vector_of(const Simplifier *s, const int *t) {
    return cross(sub(s->points.at[t[1]], s->points.at[t[0]]), sub(s->points.at[t[2]], s->points.at[t[0]]));
}

static Simplifier simplifier_for(Triangles mesh) {
    Simplifier s = {0};
    EACH (corner, mesh) {
        int v = s.points.count - 1;
        while (v >= 0 && distance(s.points.at[v], *corner) > 1e-9) v--;
        PUSH(test_arena(), s.corners, v < 0 ? s.points.count : v);
        if (v < 0) PUSH(test_arena(), s.points, *corner);
    }
    s.quadrics = NEW(test_arena(), Quadric, s.points.count);
    s.busy = marks_new(test_arena(), s.points.count);
    s.beside = marks_new(test_arena(), s.points.count);
    for (int h = 0; h < s.corners.count; h++) {
        const Vec3 normal = unit(vector_of(&s, s.corners.at + h / 3 * 3));
        const double height = dot(normal, mesh.at[h]);
        Quadric plane = {.b = scale(normal, height), .c = height * height};
        matrix3_add_outer(&plane.a, normal, normal, 1);
        add_quadric(&s.quadrics[s.corners.at[h]], &plane);
    }
    return s;
}

static int corner_after(const Simplifier *s, int h) { return s->corners.at[h / 3 * 3 + (h + 1) % 3]; }

// Returns the error there.
static double best_place(const Simplifier *s, int u, int v, Vec3 *place) {
    Quadric sum = s->quadrics[u];
    add_quadric(&sum, &s->quadrics[v]);
    Matrix3 held = sum.a;
    for (int i = 0; i < 3; i++) held.at[i][i] += HOLD;
    if (!matrix3_solve(&held, add_scaled(sum.b, add(s->points.at[u], s->points.at[v]), HOLD / 2), place))
        return INFINITY;
    double error = sum.c - 2 * dot(sum.b, *place);
    for (int i = 0; i < 9; i++) error += sum.a.at[i / 3][i % 3] * component(*place, i / 3) * component(*place, i % 3);
    return error;
}

// The mesh must stay a manifold, and no triangle may fold over.
static bool may_collapse(Simplifier *s, int u, int v, Vec3 place) {
    int shared = 0;
    marks_clear(&s->beside);
    EACH (h, group_at(&s->fans, u)) mark(&s->beside, corner_after(s, *h));
    EACH (h, group_at(&s->fans, v)) shared += marked(&s->beside, corner_after(s, *h));
    for (int end = 0; end < 2; end++)
        EACH (h, group_at(&s->fans, end ? u : v)) {
            const int *t = s->corners.at + *h / 3 * 3, a = t[(*h + 1) % 3], b = t[(*h + 2) % 3];
            if (a == u || a == v || b == u || b == v) continue;
            const Vec3 after = cross(sub(s->points.at[a], place), sub(s->points.at[b], place));
            if (!(angle_between(after, vector_of(s, t)) < MOST_TURN) || norm(after) < 1e-6) return false;
        }
    return shared == 2;
}

// Takes the cheapest edges that do not touch each other. Returns how many triangles have gone.
static int collapse_some(Simplifier *s) {
    s->fans = groups_by_key(test_arena(), s->corners.at, s->corners.count, s->points.count);
    Ranking edges = {0};
    Vec3 place;
    for (int h = 0; h < s->corners.count; h++) {
        const int u = s->corners.at[h], v = corner_after(s, h);
        if (u > v) continue;
        const double error = best_place(s, u, v, &place);
        if (may_collapse(s, u, v, place)) PUSH(test_arena(), edges, (Ranked){error, h});
    }
    sort_ranked(edges.at, edges.count);
    marks_clear(&s->busy);
    for (int i = 0; i < (edges.count + 9) / 10; i++) {
        const int u = s->corners.at[edges.at[i].index], v = corner_after(s, edges.at[i].index);
        if (marked(&s->busy, u) || marked(&s->busy, v)) continue;
        for (int end = 0; end < 2; end++)
            EACH (h, group_at(&s->fans, end ? u : v)) mark(&s->busy, corner_after(s, *h));
        best_place(s, u, v, &place);
        s->points.at[u] = place;
        add_quadric(&s->quadrics[u], &s->quadrics[v]);
        EACH (h, group_at(&s->fans, v)) s->corners.at[*h] = u;
    }
    const int before = s->corners.count;
    s->corners.count = 0;
    for (const int *t = s->corners.at; t < s->corners.at + before; t += 3)
        if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0])
            for (int k = 0; k < 3; k++) s->corners.at[s->corners.count++] = t[k];
    return (before - s->corners.count) / 3;
}

Triangles simplified(Triangles mesh, double share) {
    Simplifier s = simplifier_for(mesh);
    while (s.corners.count > share * mesh.count && collapse_some(&s)) continue;
    Triangles fewer = {0};
    EACH (v, s.corners) PUSH(test_arena(), fewer, s.points.at[*v]);
    return fewer;
}
