// One chain gives one edge, unless it turns a corner: two faces can share two curves.
#include "brep/wire/builder.h"

// A chain has a corner where it turns by more than this,
static const double CORNER = 50 * DEGREE;
// or by more than this and several times as much as at the vertices before and after.
static const double KINK = 12 * DEGREE, KINK_RATIO = 4;
// The ends of a closed spline meet smoothly if they turn by less than this.
static const double NO_KINK = 0.1 * DEGREE;
// A chain that follows the mesh also has one where a step is so many times as long as the next.
static const double UNEVEN = 3.5;
// A turn counts only if it takes the chain so many times the noise aside.
static const double CLEAR_NOISES = 4;
// A reader's mesher takes a spline for its chord if that is less than this share of its reach.
static const double NEARLY_CLOSED = 0.05;
// A point of a chain moves by at most this many tolerances onto the surfaces.
static const double TOLERANCES = 30;
static const double MOST_SCATTER = 1e-4; // of the size
// The line of two planes that cross at 20 degrees may be this many times as far from a point as they are.
static const double OFF_LINE = 6;
// How closely a spline edge follows its faces, as a share of the part's size.
static const double SPLINE_ACCURACY = 5e-7;

typedef struct {
    Builder *b;
    int chain, previous; // the edge made last, or -1
    Sides sides;
    const int *vertices;
    Vec3 *points; // the vertices, moved onto the surfaces
    EdgeStyle style;
} Cutter;

static int vertex_at(Cutter *c, int i) {
    int *vertex = &c->b->vertex_of[c->vertices[i]];
    if (*vertex < 0) *vertex = add_vertex(c->b, c->points[i]);
    return *vertex;
}

static void append(Cutter *c, Edge edge, int from, int to) {
    edge.start = vertex_at(c, from);
    edge.end = vertex_at(c, to);
    const int e = add_edge(c->b, edge);
    if (c->previous < 0)
        c->b->first_edge[c->chain] = e;
    else
        c->b->links.at[c->previous].next = e;
    c->previous = e;
}

static void append_line(Cutter *c, int from, int to) {
    const Vec3 a = c->points[from], z = c->points[to];
    append(c, (Edge){.curve = curve_line(a, unit(sub(z, a))), .last = distance(a, z)}, from, to);
}

static bool is_straight(const Cutter *c, int from, int to, double tolerance) {
    for (int i = from + 1; i < to; i++)
        if (segment_distance(c->points[i], c->points[from], c->points[to]) > tolerance) return false;
    return c->vertices[from] != c->vertices[to];
}

static void append_chords(Cutter *c, int last) {
    for (int from = 0, to = 1; from < last; from = to++) {
        while (to < last && is_straight(c, from, to + 1, c->b->scale.tolerance)) to++;
        append_line(c, from, to);
    }
}

static double turn_at(const Vec3 *points, int i) {
    return angle_between(sub(points[i], points[i - 1]), sub(points[i + 1], points[i]));
}

// The sharpest corner between two points of the chain, or -1.
static int find_corner(const Cutter *c, int from, int to) {
    int corner = -1;
    double sharpest = 0;
    for (int i = from + 1; i < to; i++) {
        const double turn = turn_at(c->points, i);
        const double beside =
            greater(i > from + 1 ? turn_at(c->points, i - 1) : 0, i < to - 1 ? turn_at(c->points, i + 1) : 0);
        const double shorter =
            lesser(distance(c->points[i - 1], c->points[i]), distance(c->points[i], c->points[i + 1]));
        if (turn <= sharpest || shorter * turn < CLEAR_NOISES * lesser(c->sides.noise, c->sides.scatter)) continue;
        const double longer =
            greater(distance(c->points[i - 1], c->points[i]), distance(c->points[i], c->points[i + 1]));
        // A spline would overshoot on the long step, with no surfaces to pull it back.
        const bool uneven = c->style != EDGES_EXACT && longer > UNEVEN * shorter &&
                            arc_sag(longer, turn) > CLEAR_NOISES * c->sides.noise;
        if (c->style == EDGES_EXACT && has_freeform(&c->sides) && cross_steeply(&c->sides, c->points[i])) continue;
        if (turn > (c->style == EDGES_EXACT ? CORNER : KINK) || uneven ||
            (turn > KINK && turn > KINK_RATIO * beside && to - from > 2)) {
            corner = i;
            sharpest = turn;
        }
    }
    return corner;
}

// The far point of a stretch whose ends nearly meet, or -1. A ring beside a free-form face is cut too: on a plane, a
// reader can take a closed spline for a sliver of itself.
static int find_turning_point(const Cutter *c, int from, int to) {
    int farthest = from;
    for (int i = from; i < to; i++)
        if (distance(c->points[i], c->points[from]) > distance(c->points[farthest], c->points[from])) farthest = i;
    const double reach = distance(c->points[farthest], c->points[from]);
    const bool whole = c->vertices[from] == c->vertices[to] && !has_freeform(&c->sides);
    return !whole && distance(c->points[from], c->points[to]) < NEARLY_CLOSED * reach ? farthest : -1;
}

static void append_curves(Cutter *c, int from, int to) {
    Edge edge = {0};
    const int count = to - from + 1, turning_point = find_turning_point(c, from, to);
    if (intersect_in_closed_form(c->b->scratch, &c->sides, c->points + from, count, &edge) ||
        (c->style == EDGES_EXACT && turning_point < 0 &&
         intersect_by_profile(c->b->arena, &c->sides, c->points + from, count, &edge))) {
        append(c, edge, from, to);
        return;
    }
    const int corner = turning_point < 0 ? find_corner(c, from, to) : turning_point;
    if (corner >= 0) {
        append_curves(c, from, corner);
        append_curves(c, corner, to);
        return;
    }
    double accuracy = greater(c->b->scale.tolerance, SPLINE_ACCURACY * c->b->scale.size);
    if (has_freeform(&c->sides)) accuracy = c->sides.noise / 2;
    intersect_by_spline(c->b, &c->sides, c->points + from, count, accuracy, &edge);
    if (edge.curve.spline.basis.count == 2)
        append_line(c, from, to);
    else
        append(c, edge, from, to);
}

// A ring may begin anywhere. If it has a corner it should begin there, or it would get a needless vertex.
static void start_ring_at_corner(Cutter *c, int last) {
    const int corner = find_corner(c, 0, last);
    Edge whole;
    if (corner < 0 || intersect_in_closed_form(c->b->scratch, &c->sides, c->points, last + 1, &whole)) return;
    int *vertices = NEW(c->b->scratch, int, last + 1);
    Vec3 *points = NEW(c->b->scratch, Vec3, last + 1);
    for (int i = 0; i <= last; i++) {
        vertices[i] = c->vertices[(i + corner) % last];
        points[i] = c->points[(i + corner) % last];
    }
    const int vertex = c->b->vertex_of[c->vertices[0]];
    c->b->vertex_of[c->vertices[0]] = -1;
    c->b->vertex_of[vertices[0]] = vertex;
    c->b->shell->vertices.at[vertex].point = points[0];
    c->vertices = vertices;
    c->points = points;
}

// Where faces cross at a shallow angle, their noise moves the crossing far. A free-form face has no say, unless it has
// circles to offer.
static double scatter_of(const Builder *b, const Region *region) {
    if (region->surface.kind == SURFACE_REVOLUTION) return 2 * region->tolerance;
    if (surface_is_freeform(&region->surface)) return TOLERANCES * b->scale.tolerance;
    return greater(lesser(TOLERANCES * region->noise, MOST_SCATTER * b->scale.size), 2 * region->tolerance);
}

// Whether a closed edge could as well begin anywhere else.
static bool is_endless(const Cutter *c, const Edge *edge) {
    if (edge->curve.kind != CURVE_SPLINE) return curve_period(&edge->curve) > 0;
    return c->style == EDGES_EXACT && !has_freeform(&c->sides) &&
           angle_between(curve_derivative(&edge->curve, edge->first), curve_derivative(&edge->curve, edge->last)) <
               NO_KINK;
}

static void cut_chain(Builder *b, int number) {
    const Chain *chain = &b->graph->chains.at[number];
    const int across = chain->right < 0 ? chain->left : chain->right;
    const Region *left = &b->regions[chain->left], *right = &b->regions[across];
    const int last = chain->vertices.count - 1;
    const Vec3 *mesh_points = b->on_border;
    Cutter c = {.b = b,
                .chain = number,
                .previous = -1,
                .sides = {.surfaces = {&left->surface, &right->surface},
                          .noise = greater(left->noise, right->noise),
                          .tolerance = greater(left->tolerance, right->tolerance)},
                .vertices = chain->vertices.at,
                .points = NEW(b->scratch, Vec3, last + 1),
                .style = (EdgeStyle)max_int(b->states[chain->left].edges, b->states[across].edges)};
    c.sides.scatter =
        c.style == EDGES_EXACT ? greater(scatter_of(b, left), scatter_of(b, right)) : 2 * b->scale.tolerance;
    for (int i = 1; i < last; i++) {
        const Vec3 along = sub(mesh_points[c.vertices[i + 1]], mesh_points[c.vertices[i - 1]]);
        c.points[i] = mesh_points[c.vertices[i]];
        if (c.style == EDGES_EXACT && !b->placed)
            c.points[i] = point_on_border(&c.sides, c.points[i], along, TOLERANCES * c.sides.tolerance);
    }
    c.points[0] = b->shell->vertices.at[b->vertex_of[c.vertices[0]]].point;
    c.points[last] = b->shell->vertices.at[b->vertex_of[c.vertices[last]]].point;
    if (chain->ring) start_ring_at_corner(&c, last);
    // A corner between four planes is on none of their lines. Those would cross beside it, which a reader rejects.
    const bool flat = left->surface.kind == SURFACE_PLANE && right->surface.kind == SURFACE_PLANE && left != right;
    if (c.style == EDGES_CHORDS)
        append_chords(&c, last);
    else if (b->placed && flat && !is_facet(left) && !is_facet(right) && distance(c.points[0], c.points[last]) > 0 &&
             is_straight(&c, 0, last, OFF_LINE * c.sides.tolerance))
        append_line(&c, 0, last);
    else
        append_curves(&c, 0, last);
    const bool whole = chain->ring && c.previous == b->first_edge[number];
    b->links.at[c.previous].movable = whole && is_endless(&c, &b->shell->edges.at[c.previous]);
}

void make_edges(Builder *b) {
    for (int chain = 0; chain < b->graph->chains.count; chain++) {
        const ArenaMark start = arena_mark(b->scratch);
        cut_chain(b, chain);
        arena_rewind(b->scratch, start);
    }
}
