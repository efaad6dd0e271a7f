// An edge ends on a third face. With gaps of a rounding error it may pass through that face just before its end. A
// reader makes each vertex only as wide as the curves that end there demand, and calls a piercing outside it a
// crossing. Such a vertex is moved, by about its gap, to where none is left outside.
#include "brep/wire/builder.h"

// A vertex moves by at most this share of the size, and this share of its shortest edge.
static const double MOST_MOVE = 2e-5, EDGE_SHARE = 0.05;
// Millimetres. OpenCASCADE widens every vertex by this.
static const double CONFUSION = 1e-7;
// A piercing must lie within this share of the vertex's width.
static const double WITHIN = 0.95;
// An edge that meets a face at less than this angle runs along it.
static const double TANGENT = 1 * DEGREE;
enum { MOST_ENDS = 8 };

// So near its end, an edge is a ray.
typedef struct {
    Vec3 point, inwards;
    bool endless; // a reader may lengthen it
} End;

typedef struct {
    End ends[MOST_ENDS];
    int edges[MOST_ENDS], count;
    double reach;
} Corner;

typedef struct {
    const End *end;
    double along;
} Piercing;

typedef LIST(Piercing) Piercings;

static double along_end(const End *end, Vec3 vertex) {
    const double along = dot(sub(vertex, end->point), end->inwards);
    return end->endless ? along : greater(along, 0);
}

static Vec3 point_at(const End *end, double along) { return add_scaled(end->point, end->inwards, along); }

static bool covers(const Corner *corner, Piercings piercings, Vec3 vertex) {
    double width = 0;
    for (const End *end = corner->ends; end < corner->ends + corner->count; end++)
        width = greater(width, distance(vertex, point_at(end, along_end(end, vertex))));
    EACH (p, piercings)
        if (p->along > along_end(p->end, vertex) &&
            distance(vertex, point_at(p->end, p->along)) > WITHIN * width + CONFUSION)
            return false;
    return true;
}

static Piercings piercings_at(Arena *scratch, const Shell *shell, EdgeSides *sides, const Corner *corner) {
    Piercings piercings = {0};
    for (int i = 0; i < corner->count; i++)
        for (int k = 0; k < 2 * corner->count; k++) {
            const int f = sides[corner->edges[k / 2]][k % 2], *own = sides[corner->edges[i]];
            if (f == own[0] || f == own[1]) continue;
            const End *end = &corner->ends[i];
            const Foot foot = surface_foot(&shell->faces.at[f].surface, end->point);
            const double slope = dot(foot.normal, end->inwards), along = -foot.distance / slope;
            if (fabs(slope) > TANGENT && fabs(along) < corner->reach) PUSH(scratch, piercings, (Piercing){end, along});
        }
    return piercings;
}

// Tries ever longer moves along each pierced edge, and along all of them at once.
static Vec3 covering_point(const Corner *corner, Piercings piercings, Vec3 vertex) {
    if (covers(corner, piercings, vertex)) return vertex;
    Vec3 all = {0, 0, 0};
    for (int i = 0; i < corner->count; i++) all = add(all, corner->ends[i].inwards);
    for (int doublings = 0; ldexp(CONFUSION, doublings) < corner->reach; doublings++)
        for (int i = 0; i <= corner->count; i++) {
            const Vec3 moved = add_scaled(vertex, i < corner->count ? corner->ends[i].inwards : unit(all),
                                          ldexp(CONFUSION, doublings));
            if (covers(corner, piercings, moved)) return moved;
        }
    return vertex;
}

void cover_piercings(Builder *b) {
    const ArenaMark start = arena_mark(b->scratch);
    Shell *shell = b->shell;
    EdgeSides *sides = edge_sides(b->scratch, shell);
    int *vertex_of_end = NEW(b->scratch, int, 2 * shell->edges.count);
    for (int i = 0; i < 2 * shell->edges.count; i++) {
        const Edge *edge = &shell->edges.at[i / 2];
        vertex_of_end[i] = edge->degenerate ? -1 : i % 2 ? edge->end : edge->start;
    }
    const Groups ends = groups_by_key(b->scratch, vertex_of_end, 2 * shell->edges.count, shell->vertices.count);
    for (int v = 0; v < shell->vertices.count; v++) {
        if (group_at(&ends, v).count > MOST_ENDS) continue;
        Corner corner = {.reach = MOST_MOVE * b->scale.size};
        EACH (i, group_at(&ends, v)) {
            const Edge *edge = &shell->edges.at[*i / 2];
            const double t = *i % 2 ? edge->last : edge->first;
            const Vec3 along = scale(curve_derivative(&edge->curve, t), *i % 2 ? -1 : 1);
            corner.reach = lesser(corner.reach, EDGE_SHARE * norm(along) * (edge->last - edge->first));
            corner.edges[corner.count] = *i / 2;
            corner.ends[corner.count++] =
                (End){curve_point(&edge->curve, t), unit(along), edge->curve.kind != CURVE_SPLINE};
        }
        const ArenaMark before = arena_mark(b->scratch);
        Vec3 *point = &shell->vertices.at[v].point;
        *point = covering_point(&corner, piercings_at(b->scratch, shell, sides, &corner), *point);
        arena_rewind(b->scratch, before);
    }
    arena_rewind(b->scratch, start);
}
