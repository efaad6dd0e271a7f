// Which pieces are material. Each costs something by itself, and each bare side costs something, so a minimum cut finds
// the best choice (as in Bauchet and Lafarge 2020, for planes).
#include "base/min_cut.h"
#include "recognise/carve/carver.h"

// In spacings, the misses that cost as much as a side on no surface: one that closes a narrow gap, any other, and that
// in the final choice. At first it is less, so that the steps show where a surface is missing.
static const double NECK = 10, STEP = 14, FINAL_STEP = 60;
// In spacings to the fourth power.
static const double FACE = 500;
// The pieces within so many blocks of a face may change when it goes.
enum { SITE_RINGS = 2 };

double face_price(const Carver *c) { return FACE * squared(squared(c->scan.spacing)); }

static double cost_of_side(const Carver *c, int side) {
    const Wall *wall = wall_of(c, side);
    if (wall->sheets[side % 2] != NO_SHEET && !wall->banned[side % 2]) return wall->costs[side % 2];
    const bool face = c->final && (wall->banned[side % 2] || is_step(c, side));
    const double steps = greater(wall->area - wall->necks, 0) * squared(c->final ? FINAL_STEP : STEP);
    return squared(c->scan.spacing) * (wall->necks * squared(NECK) + steps) + face * face_price(c);
}

// The best choice for some pieces, while all others stay.
static void choose_pieces(Arena *scratch, Carver *c, Ints pieces) {
    const ArenaMark start = arena_mark(scratch);
    double *costs = NEW(scratch, double, pieces.count);
    Couplings couplings = {0};
    for (int i = 0; i < pieces.count; i++) c->local[pieces.at[i]] = i;
    for (int i = 0; i < pieces.count; i++) {
        costs[i] = c->pieces.costs[pieces.at[i]];
        EACH (side, group_at(&c->pieces.sides, pieces.at[i])) {
            const int other = piece_behind(c, *side ^ 1);
            if (c->local[other] > i)
                PUSH(scratch, couplings,
                     (Coupling){{i, c->local[other]}, {cost_of_side(c, *side), cost_of_side(c, *side ^ 1)}});
            if (c->local[other] < 0)
                costs[i] += c->inside[other] ? -cost_of_side(c, *side ^ 1) : cost_of_side(c, *side);
        }
    }
    const bool *inside = min_cut(scratch, costs, pieces.count, couplings);
    for (int i = 0; i < pieces.count; i++) {
        c->inside[pieces.at[i]] = inside[i];
        c->local[pieces.at[i]] = -1;
    }
    arena_rewind(scratch, start);
}

void choose_solid(Arena *scratch, Carver *c) {
    const ArenaMark start = arena_mark(scratch);
    choose_pieces(scratch, c, (Ints){sets_new(scratch, c->pieces.count), c->pieces.count, c->pieces.count});
    arena_rewind(scratch, start);
}

Mesh bare_sides(Arena *arena, const Carver *c, Ints *sides) {
    Mesh skin = {0};
    int *vertex = ints_filled(arena, c->lattice.nodes.count, -1);
    for (int side = 0; side < 2 * c->pieces.walls.count; side++) {
        if (!is_bare(c, side)) continue;
        EACH (pane, group_at(&c->pieces.panes_of, side / 2)) {
            PUSH(arena, *sides, side);
            for (int k = 0; k < 3; k++) {
                const int node = c->pieces.panes.at[*pane].corners[side % 2 ? 2 - k : k];
                if (vertex[node] < 0) vertex[node] = skin.points.count;
                if (vertex[node] == skin.points.count) PUSH(arena, skin.points, c->lattice.nodes.at[node].point);
                PUSH(arena, skin.corners, vertex[node]);
            }
        }
    }
    pair_half_edges(arena, arena, &skin);
    return skin;
}

// Some pieces, and both sides of all their walls.
typedef struct {
    Ints pieces, sides;
} Site;

static Site site_around(Arena *scratch, Carver *c, Ints sides) {
    Site site = {0};
    Ints blocks = {0};
    Marks *seen = &c->lattice.seen;
    marks_clear(seen);
    EACH (side, sides) {
        const int block = c->pieces.block[piece_behind(c, *side)];
        if (mark(seen, block)) PUSH(scratch, blocks, block);
    }
    for (int ring = 0; ring < SITE_RINGS; ring++) blocks = blocks_around(scratch, &c->lattice, blocks);
    EACH (block, blocks)
        EACH (piece, group_at(&c->pieces.of_block, *block)) PUSH(scratch, site.pieces, *piece);
    EACH (piece, site.pieces)
        EACH (side, group_at(&c->pieces.sides, *piece)) {
            PUSH(scratch, site.sides, *side);
            if (!marked(seen, c->pieces.block[piece_behind(c, *side ^ 1)])) PUSH(scratch, site.sides, *side ^ 1);
        }
    return site;
}

// With a price for each surface that is in use there, but for one.
static double cost_of_site(Arena *scratch, const Carver *c, const Site *site, int unpriced) {
    Marks labels = marks_new(scratch, c->cuts.count);
    mark(&labels, unpriced);
    double cost = 0;
    EACH (piece, site->pieces) cost += c->inside[*piece] * c->pieces.costs[*piece];
    EACH (side, site->sides) {
        if (!is_bare(c, *side)) continue;
        const int label = label_of(c, *side);
        cost += cost_of_side(c, *side) + mark(&labels, label) * c->cuts.at[label].doubt * face_price(c);
    }
    return cost;
}

double try_without(Arena *scratch, Carver *c, Ints face, double allowance) {
    const int label = label_of(c, face.at[0]);
    EACH (side, face)
        if (!is_bare(c, *side) || label == FREE_REGION) return INFINITY;
    const ArenaMark start = arena_mark(scratch);
    const Site site = site_around(scratch, c, face);
    const double before = cost_of_site(scratch, c, &site, label);
    bool *was = NEW(scratch, bool, site.pieces.count);
    for (int i = 0; i < site.pieces.count; i++) was[i] = c->inside[site.pieces.at[i]];
    Ints banned = {0};
    EACH (side, face)
        if (!wall_of(c, *side)->banned[*side % 2]) PUSH(scratch, banned, *side);
    EACH (side, site.sides)
        if (label_of(c, *side) == label && !is_bare(c, *side) && !wall_of(c, *side)->banned[*side % 2])
            PUSH(scratch, banned, *side);
    EACH (side, banned) wall_of(c, *side)->banned[*side % 2] = true;
    choose_pieces(scratch, c, site.pieces);
    double rise = cost_of_site(scratch, c, &site, label) - before;
    EACH (side, face)
        if (is_bare(c, *side)) rise = INFINITY;
    if (rise >= allowance) {
        EACH (side, banned) wall_of(c, *side)->banned[*side % 2] = false;
        for (int i = 0; i < site.pieces.count; i++) c->inside[site.pieces.at[i]] = was[i];
    }
    arena_rewind(scratch, start);
    return rise;
}
