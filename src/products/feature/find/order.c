#include "products/feature/find/order.h"

#include "products/feature/find/samples.h"

// Whether a point of a sketch meets material somewhere along the move, or just beyond its ends.
static bool meets(const Move *move, Moves before, Vec3 at, double beyond) {
    const Chart *chart = move->chart;
    const double *levels = chart->levels.at;
    for (int slab = move->first; slab <= move->last; slab++)
        if (is_made(before, chart_point(chart, at, (levels[slab] + levels[slab + 1]) / 2), true)) return true;
    return beyond > 0 && !chart->turned &&
           (is_made(before, chart_point(chart, at, levels[move->first] - beyond), true) ||
            is_made(before, chart_point(chart, at, levels[move->last + 1] + beyond), true));
}

// The pieces of an addition that touch no material.
static int count_loose(const Search *search, const Move *move, Moves before) {
    if (!move->chart) return 1;
    Arena *scratch = search->run->scratch;
    const Cells *cells = &move->chart->cells;
    const double step = search->part->tiling->sag + 2 * search->part->near;
    int *pieces = join_cells(scratch, cells, move->cells), loose = 0;
    bool *held = NEW(scratch, bool, cells->count);
    for (int side = 0; side < 2 * cells->spans.count; side++) {
        if (!is_border(cells, move->cells, side)) continue;
        const Vec3 at = side_point(cells, side, 0.5), out = cross(unit(sub(side_point(cells, side, 0.6), at)), WORLD.z);
        bool *own = &held[sets_root(pieces, cells->cell_of[side])];
        *own = *own || meets(move, before, add_scaled(at, out, step), 0);
    }
    for (int c = 0; c < cells->count; c++) {
        bool *own = &held[sets_root(pieces, c)];
        *own = *own || !move->cells[c] || meets(move, before, cells->inner[c], step);
    }
    for (int c = 0; c < cells->count; c++) loose += sets_root(pieces, c) == c && !held[c];
    return loose;
}

// The area of the faces that it lies under, which tells the bulk.
static double bulk_of(const Search *search, const Move *move) {
    double area = 0;
    for (int i = 0; i < search->samples.count; i++) {
        const int face = search->samples.at[i].face;
        if (face >= 0 && move_holds(search, move, i)) area += search->part->faces.at[face].face->area;
    }
    return area;
}

Moves connected(Search *search, Moves moves, bool *scattered) {
    Arena *scratch = search->run->scratch;
    const ArenaMark mark = arena_mark(scratch);
    Moves ordered = {0};
    *scattered = false;
    bool *taken = NEW(scratch, bool, moves.count);
    double *bulks = NEW(scratch, double, moves.count);
    for (int m = 0; m < moves.count; m++) bulks[m] = moves.at[m].adds ? bulk_of(search, &moves.at[m]) : 0;
    for (int first = 0; first < moves.count; first += taken[first]) {
        if (taken[first]) continue;
        int best = first, fewest = -1;
        for (int m = first; m < moves.count && moves.at[m].adds; m++) {
            const int loose = taken[m] ? 0 : count_loose(search, &moves.at[m], ordered);
            if (taken[m] || (fewest >= 0 && (loose > fewest || (loose == fewest && bulks[m] <= bulks[best])))) continue;
            best = m;
            fewest = loose;
        }
        taken[best] = true;
        *scattered |= moves.at[best].chart && fewest > !ordered.count;
        PUSH(search->run->arena, ordered, moves.at[best]);
    }
    arena_rewind(scratch, mark);
    return ordered;
}
