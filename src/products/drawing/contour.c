#include "products/drawing/contour.h"

#include "products/drawing/arcs.h"

// No point is moved by more than so many sags,
static const double REACH = 4;
// or so many where the sag shows many times over: in a section that grazes a face, and at a flat corner.
static const double GRAZING_REACH = 20;
// Curves that meet at a smaller sine are tangent, and a face at a smaller one is level.
static const double TANGENT = 0.02;
// Corners within this share of the sag are one.
static const double SAME_CORNER = 0.05;
enum { NEWTON_STEPS = 5, MOST_HALVINGS = 5 };

// A point of a guide, at the height where it lies on the part.
typedef struct {
    Vec3 point;
    Vec3 normal; // in the xy plane; zero if no point was found
} Mark;

static double flat_distance(Vec3 a, Vec3 b) { return norm(flattened(sub(a, b))); }

// Up or down, to where the face's normal is level. Over a wall that is anywhere.
static Vec3 to_widest(const Surface *surface, Vec3 point, double sag) {
    const double lean = surface_foot(surface, point).normal.z;
    const double slope = (surface_foot(surface, add(point, vec3(0, 0, sag))).normal.z - lean) / sag;
    const double farthest = sag / sqrt(DRAWING_SAG);
    if (fabs(lean) < TANGENT && fabs(slope) * sag / DRAWING_SAG < TANGENT) return point;
    return slope != 0 ? add(point, vec3(0, 0, clamp(-lean / slope, -farthest, farthest))) : point;
}

static Mark on_face(const Guide *guide, Vec3 point, double sag) {
    const Surface *surface = &guide->face->surface;
    Mark mark = {point, {0, 0, 0}};
    for (int i = 0; i < NEWTON_STEPS; i++) {
        if (guide->kind == GUIDE_SILHOUETTE) mark.point = to_widest(surface, mark.point, sag);
        const Foot foot = surface_foot(surface, mark.point);
        const Vec3 across = flattened(foot.normal);
        if (norm(across) < TANGENT) return (Mark){point, {0, 0, 0}};
        mark = (Mark){add_scaled(mark.point, across, -foot.distance / dot(across, across)), unit(across)};
        if (fabs(foot.distance) < squared(DRAWING_SAG) * sag) break;
    }
    return mark;
}

static Mark on_edge(const Curve *curve, Vec3 point) {
    double t = curve_parameter(curve, point);
    Vec3 along = {0, 0, 0};
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const Vec3 derivative = curve_derivative(curve, t);
        along = flattened(derivative);
        if (norm(along) <= TANGENT * norm(derivative)) return (Mark){point, {0, 0, 0}};
        t += dot(sub(point, curve_point(curve, t)), along) / dot(along, along);
    }
    return (Mark){curve_point(curve, t), unit(vec3(along.y, -along.x, 0))};
}

static Mark mark_of(const Guide *guide, Vec3 point, double sag) {
    const Mark mark = guide->kind == GUIDE_EDGE ? on_edge(&guide->edge->curve, point) : on_face(guide, point, sag);
    const double reach = guide->kind == GUIDE_SECTION ? GRAZING_REACH : REACH;
    return flat_distance(mark.point, point) < reach * sag ? mark : (Mark){point, {0, 0, 0}};
}

static bool same_guide(const Guide *a, const Guide *b) { return a->face == b->face && a->edge == b->edge; }

// Where two guides cross. Tangent ones touch at the point that the triangles give.
static Vec3 corner_between(const Guide *const guides[2], const Vec3 ends[2], double sag) {
    Mark a = mark_of(guides[0], ends[0], sag), b = mark_of(guides[1], ends[1], sag);
    const Vec3 touch = norm(a.normal) > 0 && (norm(b.normal) == 0 || !surface_is_freeform(&guides[0]->face->surface))
                           ? a.point
                           : b.point;
    Vec3 corner = touch;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const double sine = cross(a.normal, b.normal).z;
        if (fabs(sine) < TANGENT) return touch;
        const double way = dot(sub(b.point, a.point), b.normal) / sine;
        corner = add_scaled(a.point, vec3(-a.normal.y, a.normal.x, 0), way);
        if (flat_distance(corner, touch) > GRAZING_REACH * sag) return touch;
        a = mark_of(guides[0], vec3(corner.x, corner.y, a.point.z), sag);
        b = mark_of(guides[1], vec3(corner.x, corner.y, b.point.z), sag);
    }
    return corner;
}

// The start of a side.
typedef struct {
    Vec3 point;
    double heights[2]; // at which the sides before and after it end
    const Guide *guide;
    bool corner;
} Node;

typedef LIST(Node) Nodes;

static Node node_at(Sides loop, const Guide *guides, int i, double sag) {
    const bool end = !is_closed(loop) && i % loop.count == 0;
    const int after = end ? min_int(i, loop.count - 1) : i, before = end ? after : (i + loop.count - 1) % loop.count;
    const Vec3 point = i < loop.count ? loop.at[i].from : loop.at[i - 1].to;
    const Vec3 ends[] = {end ? point : loop.at[before].to, point};
    const bool corner = end || !same_guide(&guides[before], &guides[after]);
    return (Node){.point = corner ? corner_between((const Guide *[]){&guides[before], &guides[after]}, ends, sag)
                                  : mark_of(&guides[after], point, sag).point,
                  .heights = {ends[0].z, ends[1].z},
                  .guide = &guides[after],
                  .corner = corner};
}

// A corner that moves to its true place may pass the nodes next to it, which would then double back.
static bool is_passed(const Node *node, const Node *corner, Vec3 was, double sag) {
    const double moved = flat_distance(corner->point, was);
    return flat_distance(node->point, corner->point) < SAME_CORNER * sag + (node->corner ? 0 : 2 * moved);
}

static Nodes nodes_of(Arena *arena, Sides loop, const Guide *guides, double sag) {
    const int count = loop.count + !is_closed(loop);
    Node *all = NEW(arena, Node, count);
    bool *dropped = NEW(arena, bool, count);
    for (int i = 0; i < count; i++) all[i] = node_at(loop, guides, i, sag);
    for (int i = 0; i < loop.count && is_closed(loop); i++)
        for (int way = -1; way <= 1 && all[i].corner && !dropped[i]; way += 2)
            for (int step = 1; step < count; step++) {
                const int k = (i + way * step + count) % count;
                if (!is_passed(&all[k], &all[i], loop.at[i].from, sag)) break;
                if (way > 0) all[i].guide = all[k].guide;
                all[i].heights[way > 0] = all[k].heights[way > 0];
                dropped[k] = true;
            }
    Nodes nodes = {0};
    for (int i = 0; i < count; i++)
        if (!dropped[i]) PUSH(arena, nodes, all[i]);
    return nodes;
}

// The piece of a guide between two nodes. Those may lie beside it by the gap between two faces, which is evened out.
typedef struct {
    const Guide *guide;
    Vec3 ends[2], gaps[2];
    double sag;
} Piece;

static Vec3 piece_point(const Piece *piece, double share) {
    const Mark mark = mark_of(piece->guide, mix(piece->ends[0], piece->ends[1], share), piece->sag);
    return flattened(add(mark.point, mix(piece->gaps[0], piece->gaps[1], share)));
}

static bool add_arcs(Arena *arena, const Piece *piece, Vec2 shares, int halvings, Points *points) {
    Vec3 p[5];
    for (int i = 0; i < 5; i++) p[i] = piece_point(piece, shares.u + (shares.v - shares.u) * i / 4);
    for (int i = 0; i < 4; i++)
        if (!(dot(sub(p[i + 1], p[i]), sub(piece->ends[1], piece->ends[0])) > 0)) return false;
    if (is_one_arc(p, 5)) {
        PUSH(arena, *points, p[0]);
        PUSH(arena, *points, p[2]);
        return true;
    }
    const double middle = (shares.u + shares.v) / 2;
    return halvings < MOST_HALVINGS && add_arcs(arena, piece, (Vec2){shares.u, middle}, halvings + 1, points) &&
           add_arcs(arena, piece, (Vec2){middle, shares.v}, halvings + 1, points);
}

// A guide that jumps or turns back is not the curve of this side, as where a face is seen nearly edge-on. The side
// itself is then drawn, which is within the sag.
static void add_piece(Arena *arena, const Piece *piece, Points *points) {
    const int before = points->count;
    if (add_arcs(arena, piece, (Vec2){0, 1}, 0, points)) return;
    points->count = before;
    PUSH(arena, *points, flattened(piece->ends[0]));
    PUSH(arena, *points, flattened(mix(piece->ends[0], piece->ends[1], 0.5)));
}

Contour true_contour(Arena *arena, Sides loop, const Guide *guides, double sag) {
    const bool closed = is_closed(loop);
    const Nodes nodes = nodes_of(arena, loop, guides, sag);
    Points points = {0};
    for (int i = 0; i < nodes.count - !closed; i++) {
        const Node *ends[] = {&nodes.at[i], &nodes.at[(i + 1) % nodes.count]};
        Piece piece = {.guide = ends[0]->guide, .sag = sag};
        for (int k = 0; k < 2; k++) {
            piece.ends[k] = vec3(ends[k]->point.x, ends[k]->point.y, ends[k]->heights[!k]);
            piece.gaps[k] = sub(piece.ends[k], mark_of(piece.guide, piece.ends[k], sag).point);
        }
        add_piece(arena, &piece, &points);
    }
    PUSH(arena, points, closed ? points.at[0] : flattened(nodes.at[nodes.count - 1].point));
    return join_arcs(arena, points, closed);
}
