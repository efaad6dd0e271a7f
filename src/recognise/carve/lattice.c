#include "recognise/carve/lattice.h"

#include "base/algebra.h"
#include "geometry/meet.h"

// So many rings of blocks around the points are filled, and so many more are there to be looked at.
enum { RINGS = 3, BARE_RINGS = 3, ROOT_STEPS = 3 };
// Each cut multiplies those of a block. One that has so many is cut no more.
enum { MOST_TETRAHEDRA = 8000 };
// A surface cuts so many blocks from its points, and this many more for each of them along its width.
static const double LEAST_REACH = 1.5, REACH_PER_POINT = 0.05;
// The snap, as a share of the neck.
static const double SNAP = 0.02;
// An edge is split where it grazes a surface, unless that is nearer to an end than this share of it.
static const double NEAR_END = 0.02;

static int block_at(const Lattice *l, Vec3 point) {
    const Vec3 at = scale(frame_local(&l->frame, point), 1 / l->side);
    return ((int)at.z * l->counts[1] + (int)at.y) * l->counts[0] + (int)at.x;
}

static Vec3 block_corner(const Lattice *l, int block) {
    const int x = block % l->counts[0], y = block / l->counts[0] % l->counts[1],
              z = block / l->counts[0] / l->counts[1];
    return vec3(x, y, z);
}

Ints blocks_around(Arena *arena, Lattice *l, Ints blocks) {
    Ints around = {0};
    marks_clear(&l->seen);
    EACH (block, blocks)
        for (int i = 0; i < 27; i++) {
            const int other = *block + ((i / 9 - 1) * l->counts[1] + i / 3 % 3 - 1) * l->counts[0] + i % 3 - 1;
            if (mark(&l->seen, other)) PUSH(arena, around, other);
        }
    return around;
}

Vec3 block_centre(const Lattice *l, int block) {
    return frame_point(&l->frame, scale(add(block_corner(l, block), vec3(0.5, 0.5, 0.5)), l->side));
}

static Ints blocks_near(Arena *arena, Lattice *l, const Vec3 *points, int count, int rings) {
    Ints blocks = {0};
    marks_clear(&l->seen);
    for (int i = 0; i < count; i++)
        if (mark(&l->seen, block_at(l, points[i]))) PUSH(arena, blocks, block_at(l, points[i]));
    for (int ring = 0; ring < rings; ring++) blocks = blocks_around(arena, l, blocks);
    return blocks;
}

// With six, one for each way along its edges from the lowest corner to the highest. `nodes` are the lowest corners.
static void fill_block(Lattice *l, int *nodes, int block) {
    const int strides[3] = {1, l->counts[0], l->counts[0] * l->counts[1]};
    for (int way = 0; way < 6; way++) {
        const int mirrored = way % 2;
        Tetrahedron t = {.sheets = {NO_SHEET, NO_SHEET, NO_SHEET, NO_SHEET}};
        for (int k = 0, at = block; k < 4; at += strides[(way / 2 + k++ * (1 + mirrored)) % 3]) {
            if (nodes[at] < 0) nodes[at] = l->nodes.count;
            if (nodes[at] == l->nodes.count)
                PUSH(l->arena, l->nodes, (Node){.point = frame_point(&l->frame, scale(block_corner(l, at), l->side))});
            t.corners[k < 2 ? k ^ mirrored : k] = nodes[at];
        }
        PUSH(l->arena, l->blocks[block], t);
    }
}

Lattice lattice_around(Arena *arena, const Vec3 *points, int count, double cube, double neck) {
    Vec3 mean;
    const Eigen3 axes = principal_axes(points, count, &mean);
    Lattice l = {arena, frame_with(mean, axes.vector[0], axes.vector[2]), cube, SNAP * neck, .neck = neck};
    Box box = box_empty();
    for (int i = 0; i < count; i++) box_include(&box, frame_local(&l.frame, points[i]));
    box = box_widened(box, (RINGS + BARE_RINGS) * l.side);
    l.frame.origin = frame_point(&l.frame, box.low);
    for (int axis = 0; axis < 3; axis++) l.counts[axis] = (int)(component(sub(box.high, box.low), axis) / l.side) + 1;
    l.blocks = NEW(arena, Block, block_count(&l));
    l.seen = marks_new(arena, block_count(&l));
    int *nodes = ints_filled(arena, block_count(&l), -1);
    const Ints blocks = blocks_near(arena, &l, points, count, RINGS);
    EACH (block, blocks) fill_block(&l, nodes, *block);
    return l;
}

static double value_at(const Blade *blade, Vec3 point) {
    return blade->sense * surface_foot(blade->surface, point).distance;
}

static double node_value(Lattice *l, const Blade *blade, int number) {
    Node *node = &l->nodes.at[number];
    if (node->valued == l->cuts) return node->value;
    node->valued = l->cuts;
    node->rate = NAN;
    node->value = value_at(blade, node->point);
    if (fabs(node->value) > l->snap) return node->value;
    int free = 0;
    while (free < NODE_SURFACES && node->on[free] && node->on[free] != blade->surface) free++;
    if (free < NODE_SURFACES) node->on[free] = blade->surface;
    return node->value = 0;
}

// An edge that bends with the surfaces that it lies on.
typedef struct {
    Vec3 ends[2];
    double values[2];
    Node node; // has those surfaces
    int count;
} Span;

static Span span_between(const Node *a, const Node *b) {
    Span span = {{a->point, b->point}, .values = {a->value, b->value}};
    for (int i = 0; i < NODE_SURFACES && a->on[i]; i++)
        for (int k = 0; k < NODE_SURFACES; k++)
            if (a->on[i] == b->on[k]) span.node.on[span.count++] = a->on[i];
    return span;
}

static double move_along(Span *span, const Blade *blade, double share) {
    Vec3 point = mix(span->ends[0], span->ends[1], share);
    if (span->count == 1) point = surface_project(span->node.on[0], point);
    if (span->count > 1)
        point = surfaces_meet(span->node.on, span->count, point, distance(span->ends[0], span->ends[1]) / 4);
    span->node.point = point;
    return value_at(blade, point);
}

// Where both ends are on one side, the edge may still touch the surface, or dip through it.
static bool find_graze(Span *span, const Blade *blade, double near) {
    const double *ends = span->values, side = copysign(1, ends[0]);
    const double bend = 4 * ((ends[0] + ends[1]) / 2 - move_along(span, blade, 0.5));
    const double share = 0.5 - (ends[1] - ends[0]) / (2 * bend);
    return side * bend > 0 && share > NEAR_END && share < 1 - NEAR_END && side * move_along(span, blade, share) <= near;
}

static void move_to_crossing(Span *span, const Blade *blade) {
    double shares[2] = {0, 1}, *values = span->values;
    for (int step = 0; step < ROOT_STEPS; step++) {
        const double share = shares[0] + (shares[1] - shares[0]) * values[0] / (values[0] - values[1]);
        const double value = move_along(span, blade, share);
        const int end = value * values[0] <= 0;
        shares[end] = share;
        values[end] = value;
    }
    if (span->count < NODE_SURFACES) span->node.on[span->count] = blade->surface;
}

// The node that splits the edge from a node to a later one, among those from `first` on; else 0.
static int split_of(const Lattice *l, int a, int b, int first) {
    for (int split = l->nodes.at[a].splits; split >= first; split = l->nodes.at[split].older)
        if (l->nodes.at[split].end == b) return split;
    return 0;
}

static void consider_edge(Lattice *l, const Blade *blade, int a, int b, bool grazing, int first) {
    const Node *from = &l->nodes.at[a], *to = &l->nodes.at[b];
    const double product = from->value * to->value;
    if (grazing ? product <= 0 || lesser(fabs(from->value), fabs(to->value)) > l->side / 2 : product >= 0) return;
    if ((grazing && blade->surface->kind == SURFACE_PLANE && !(from->on[0] && to->on[0])) || split_of(l, a, b, first))
        return;
    Span span = span_between(from, to);
    if (!grazing)
        move_to_crossing(&span, blade);
    else if (!find_graze(&span, blade, span.count ? l->neck : 0))
        return;
    span.node.valued = grazing ? 0 : l->cuts;
    span.node.rate = NAN;
    span.node.end = b;
    span.node.older = from->splits;
    l->nodes.at[a].splits = l->nodes.count;
    PUSH(l->arena, l->nodes, span.node);
}

// The oldest split goes first, so that the two tetrahedra at a side cut it alike.
static bool split_once(Lattice *l, Block *block, int number, int first) {
    Tetrahedron *t = &block->at[number];
    int split = l->nodes.count, ends[2] = {0, 0};
    for (int i = 0; i < 4; i++)
        for (int k = 0; k < 4 && l->nodes.at[t->corners[i]].splits >= first; k++) {
            const int node = t->corners[i] < t->corners[k] ? split_of(l, t->corners[i], t->corners[k], first) : 0;
            if (!node || node > split) continue;
            split = node;
            ends[0] = i;
            ends[1] = k;
        }
    if (split == l->nodes.count) return false;
    Tetrahedron other = *t;
    t->corners[ends[0]] = other.corners[ends[1]] = split;
    t->sheets[ends[1]] = other.sheets[ends[0]] = NO_SHEET;
    PUSH(l->arena, *block, other);
    return true;
}

static void split_edges(Lattice *l, const Blade *blade, Ints blocks, Ints wider, bool grazing) {
    const int first = l->nodes.count;
    EACH (block, blocks)
        EACH (t, l->blocks[*block]) {
            for (int k = 0; k < 4; k++) node_value(l, blade, t->corners[k]);
            for (int i = 0; i < 16; i++)
                if (t->corners[i / 4] < t->corners[i % 4])
                    consider_edge(l, blade, t->corners[i / 4], t->corners[i % 4], grazing, first);
        }
    EACH (block, wider)
        for (int t = 0; t < l->blocks[*block].count && l->nodes.count > first;)
            t += !split_once(l, &l->blocks[*block], t, first);
}

static float rate_at(const Blade *blade, const PointTree *tree, Node *node) {
    if (!isnan(node->rate)) return node->rate;
    const double away = distance(node->point, blade->points.at[point_tree_nearest(tree, node->point)]);
    const Vec3 normal = scale(surface_foot(blade->surface, node->point).normal, blade->sense);
    return node->rate = (float)blade->rate(blade->context, node->point, normal, away);
}

static void mark_sheet(Lattice *l, const Blade *blade, const PointTree *tree, Tetrahedron *t) {
    int behind = 0, on = 0;
    for (int k = 0; k < 4; k++) {
        const bool is_on = node_value(l, blade, t->corners[k]) == 0;
        on += is_on;
        behind = is_on ? behind : k;
    }
    if (on != 3 || l->nodes.at[t->corners[behind]].value > 0) return;
    float rate = 0;
    for (int k = 1; k < 4; k++) rate += rate_at(blade, tree, &l->nodes.at[t->corners[behind ^ k]]) / 3;
    if (t->sheets[behind] != NO_SHEET && t->rates[behind] <= rate) return;
    t->sheets[behind] = blade->label;
    t->rates[behind] = rate;
}

void cut_lattice(Arena *scratch, Lattice *l, const Blade *blade) {
    const ArenaMark start = arena_mark(scratch);
    const PointTree tree = point_tree_build(scratch, blade->points.at, blade->points.count);
    const double reach = l->side * lesser(LEAST_REACH + REACH_PER_POINT * sqrt(blade->points.count), RINGS);
    const Ints near =
        blocks_near(scratch, l, blade->points.at, blade->points.count, (int)lesser(ceil(reach / l->side), RINGS));
    Ints blocks = {0};
    EACH (block, near) {
        const Vec3 centre = block_centre(l, *block);
        if (l->blocks[*block].count < MOST_TETRAHEDRA &&
            surface_distance(blade->surface, centre) < l->side * sqrt(3) / 2 + l->neck &&
            distance(centre, blade->points.at[point_tree_nearest(&tree, centre)]) < reach)
            PUSH(scratch, blocks, *block);
    }
    const Ints wider = blocks_around(scratch, l, blocks);
    l->cuts++;
    split_edges(l, blade, blocks, wider, true);
    split_edges(l, blade, blocks, wider, false);
    EACH (block, blocks)
        EACH (t, l->blocks[*block]) mark_sheet(l, blade, &tree, t);
    arena_rewind(scratch, start);
}
