// The shortest border between wanted and barred cells is a minimum cut, found by augmenting paths.
#include "products/feature/find/cells.h"

// What a length costs where no face asks for it. A designer closes a sketch with lines along its axes.
static const double SLANTED_COST = 1.5, CURVED_COST = 3;

static double span_cost(const Cells *cells, int s) {
    const Span *span = &cells->spans.at[s];
    const Curve *curve = &cells->guides.at[span->guide].curve;
    const bool square = curve->frame.x.x * curve->frame.x.y == 0;
    return span_length(cells, s) * (span->real                  ? 1
                                    : curve->kind != CURVE_LINE ? CURVED_COST
                                    : square                    ? 1
                                                                : SLANTED_COST);
}

typedef struct {
    const Cells *cells;
    const unsigned char *wishes;
    Groups sides_of;
    double *room;    // what may still flow across each side, out of its cell
    int *entered_by; // the side across which the search came into a free cell
    int *queue;
} Flow;

// Sends what fits along the search's path, and across a last side.
static bool send(Flow *flow, int last) {
    const int *cell_of = flow->cells->cell_of;
    double amount = INFINITY;
    for (int side = last; side >= 0; side = flow->entered_by[cell_of[side]]) amount = lesser(amount, flow->room[side]);
    if (amount <= flow->cells->near) return false;
    for (int side = last; side >= 0; side = flow->entered_by[cell_of[side]]) {
        flow->room[side] -= amount;
        flow->room[side ^ 1] += amount;
    }
    return true;
}

// Spreads from the barred cells. What it does not reach is the largest of the best choices.
static bool search(Flow *flow, bool *chosen) {
    const Cells *cells = flow->cells;
    int count = 0;
    bool sent = false;
    for (int c = 0; c < cells->count; c++) {
        chosen[c] = c && flow->wishes[c] != CELL_BARRED;
        flow->entered_by[c] = -1;
        if (!chosen[c]) flow->queue[count++] = c;
    }
    for (int i = 0; i < count; i++) {
        const Ints sides = group_at(&flow->sides_of, flow->queue[i]);
        EACH (side, sides) {
            const int other = cells->cell_of[*side ^ 1];
            if (!chosen[other] || flow->room[*side] <= cells->near) continue;
            if (flow->wishes[other] == CELL_WANTED) {
                sent |= send(flow, *side);
                continue;
            }
            chosen[other] = false;
            flow->entered_by[other] = *side;
            flow->queue[count++] = other;
        }
    }
    return sent;
}

void choose_cells(Arena *scratch, const Cells *cells, const unsigned char *wishes, bool *chosen) {
    const ArenaMark mark = arena_mark(scratch);
    const int sides = 2 * cells->spans.count;
    Flow flow = {.cells = cells,
                 .wishes = wishes,
                 .sides_of = groups_by_key(scratch, cells->cell_of, sides, cells->count),
                 .room = NEW(scratch, double, sides),
                 .entered_by = NEW(scratch, int, cells->count),
                 .queue = NEW(scratch, int, cells->count)};
    for (int side = 0; side < sides; side++) flow.room[side] = span_cost(cells, side / 2) + 2 * cells->near;
    while (search(&flow, chosen)) continue;
    // What holds no wanted cell is a speck that the search could not enter.
    int *sets = join_cells(scratch, cells, chosen);
    bool *wanted = NEW(scratch, bool, cells->count);
    for (int c = 0; c < cells->count; c++) wanted[sets_root(sets, c)] |= wishes[c] == CELL_WANTED;
    for (int c = 0; c < cells->count; c++) chosen[c] &= wanted[sets_root(sets, c)];
    arena_rewind(scratch, mark);
}
