#include "recognise/carve/pieces.h"

// Surfaces that are to touch differ by less than this.
static const double PARALLEL = 12 * DEGREE;

typedef struct {
    const Tetrahedron *tetrahedron;
    int block;
} Placed;

// Side k of tetrahedron t is number 4 t + k.
typedef struct {
    LIST(Placed) all;
    int *across; // for each side, the one that it lies against, or -1
} Sides;

static void pair_sides(Arena *scratch, const Lattice *l, Sides *s) {
    const int count = 4 * s->all.count;
    s->across = NEW(scratch, int, count);
    const ArenaMark start = arena_mark(scratch);
    int(*others)[2] = arena_take(scratch, (size_t)count, sizeof *others);
    for (int side = 0; side < count; side++) {
        int c[3];
        side_corners(s->all.at[side / 4].tetrahedron, side % 4, c);
        const int least = c[0] < c[1] && c[0] < c[2] ? 0 : c[1] < c[2] ? 1 : 2;
        s->across[side] = c[least];
        for (int k = 0; k < 2; k++) others[side][k] = c[(least + 1 + k) % 3];
    }
    const Groups at_node = groups_by_key(scratch, s->across, count, l->nodes.count);
    for (int side = 0; side < count; side++) s->across[side] = -1;
    for (int node = 0; node < at_node.count; node++) {
        const Ints sides = group_at(&at_node, node);
        EACH (a, sides)
            for (const int *b = a + 1; b < sides.at + sides.count && s->across[*a] < 0; b++) {
                if (others[*a][0] != others[*b][1] || others[*a][1] != others[*b][0]) continue;
                s->across[*a] = *b;
                s->across[*b] = *a;
            }
    }
    arena_rewind(scratch, start);
}

static int sheet_of(const Sides *s, int side) { return s->all.at[side / 4].tetrahedron->sheets[side % 4]; }

// Whether two surfaces run nearly parallel, and close by all three points.
static bool pinch(const Lattice *l, const Surface *a, const Surface *b, const Vec3 points[3]) {
    for (int k = 0; k < 3; k++)
        if (a == b || surface_distance(a, points[k]) + surface_distance(b, points[k]) >= l->neck) return false;
    return fabs(dot(surface_foot(a, points[0]).normal, surface_foot(b, points[0]).normal)) > cos(PARALLEL);
}

// Whether the side spans a narrow gap between two surfaces. A piece ends there, so that its faces may touch.
static bool is_neck(const Lattice *l, const Sides *s, int side) {
    int corners[3];
    side_corners(s->all.at[side / 4].tetrahedron, side % 4, corners);
    const Node *nodes[3] = {&l->nodes.at[corners[0]], &l->nodes.at[corners[1]], &l->nodes.at[corners[2]]};
    if (!nodes[0]->on[0] || !nodes[1]->on[0] || !nodes[2]->on[0]) return false;
    const Vec3 points[3] = {nodes[0]->point, nodes[1]->point, nodes[2]->point};
    double longest = 0;
    for (int k = 0; k < 3; k++) longest = greater(longest, distance(points[k], points[(k + 1) % 3]));
    if (norm(cross(sub(points[1], points[0]), sub(points[2], points[0]))) > l->neck * longest) return false;
    for (int k = 0; k < 3 * NODE_SURFACES; k++) {
        const Surface *a = nodes[k % 3]->on[k / 3], *const *others = nodes[(k + 1) % 3]->on;
        for (int i = 0; a && i < NODE_SURFACES && others[i]; i++)
            if (pinch(l, a, others[i], points)) return true;
    }
    return false;
}

static double cost_inside(const Lattice *l, const Tetrahedron *t, const double *heights) {
    const Vec3 apex = l->nodes.at[t->corners[0]].point;
    Vec3 edges[4];
    double height = 0;
    for (int k = 0; k < 4; k++) {
        edges[k] = sub(l->nodes.at[t->corners[k]].point, apex);
        height += heights[t->corners[k]] / 4;
    }
    return height * dot(cross(edges[1], edges[2]), edges[3]) / 6;
}

// The walls from `first` on are those of the side's piece so far.
static void add_pane(Arena *arena, const Lattice *l, const Sides *s, const int *piece_of, int side, int first,
                     Pieces *p) {
    const int both[2] = {side, s->across[side]};
    const Wall fresh = {{piece_of[side / 4], piece_of[both[1] / 4]},
                        .sheets = {sheet_of(s, side), sheet_of(s, both[1])}};
    Pane pane = {.wall = first};
    for (const Wall *wall = p->walls.at + first; pane.wall < p->walls.count; wall++, pane.wall++)
        if (wall->pieces[1] == fresh.pieces[1] && wall->sheets[0] == fresh.sheets[0] &&
            wall->sheets[1] == fresh.sheets[1])
            break;
    if (pane.wall == p->walls.count) PUSH(arena, p->walls, fresh);
    side_corners(s->all.at[side / 4].tetrahedron, side % 4, pane.corners);
    PUSH(arena, p->panes, pane);
    const Vec3 corner = l->nodes.at[pane.corners[0]].point;
    const double area =
        norm(cross(sub(l->nodes.at[pane.corners[1]].point, corner), sub(l->nodes.at[pane.corners[2]].point, corner))) /
        2;
    Wall *wall = &p->walls.at[pane.wall];
    wall->area += area;
    wall->necks += is_neck(l, s, side) ? area : 0;
    for (int k = 0; k < 2; k++) wall->costs[k] += area * s->all.at[both[k] / 4].tetrahedron->rates[both[k] % 4];
}

static void index_pieces(Arena *arena, Arena *scratch, int blocks, Pieces *p) {
    int *keys = NEW(scratch, int, 2 * p->panes.count);
    for (int side = 0; side < 2 * p->walls.count; side++) keys[side] = p->walls.at[side / 2].pieces[side % 2];
    p->sides = groups_by_key(arena, keys, 2 * p->walls.count, p->count);
    for (int pane = 0; pane < p->panes.count; pane++) keys[pane] = p->panes.at[pane].wall;
    p->panes_of = groups_by_key(arena, keys, p->panes.count, p->walls.count);
    p->of_block = groups_by_key(arena, p->block, p->count, blocks);
}

Pieces find_pieces(Arena *arena, Arena *scratch, const Lattice *l, const double *heights) {
    const ArenaMark start = arena_mark(scratch);
    Sides s = {0};
    for (int block = 0; block < block_count(l); block++)
        EACH (t, l->blocks[block]) PUSH(scratch, s.all, (Placed){t, block});
    pair_sides(scratch, l, &s);
    int *piece_of = sets_new(scratch, s.all.count);
    for (int side = 0; side < 4 * s.all.count; side++)
        if (s.across[side] > side && s.all.at[side / 4].block == s.all.at[s.across[side] / 4].block &&
            sheet_of(&s, side) == NO_SHEET && sheet_of(&s, s.across[side]) == NO_SHEET && !is_neck(l, &s, side))
            sets_join(piece_of, side / 4, s.across[side] / 4);
    const int count = sets_number(piece_of, s.all.count);
    const Groups members = groups_by_key(scratch, piece_of, s.all.count, count);
    Pieces p = {count, NEW(arena, int, count), .costs = NEW(arena, double, count)};
    for (int piece = 0; piece < count; piece++) {
        const int first = p.walls.count;
        EACH (t, group_at(&members, piece)) {
            p.block[piece] = s.all.at[*t].block;
            p.costs[piece] += cost_inside(l, s.all.at[*t].tetrahedron, heights);
            for (int side = 4 * *t; side < 4 * *t + 4; side++)
                if (s.across[side] >= 0 && piece_of[s.across[side] / 4] > piece)
                    add_pane(arena, l, &s, piece_of, side, first, &p);
        }
    }
    index_pieces(arena, scratch, block_count(l), &p);
    arena_rewind(scratch, start);
    return p;
}
