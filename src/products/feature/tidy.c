// A learnt move takes all that it may. These passes leave it what it needs.
#include "products/feature/search.h"

#include <string.h>

// Trying to drop each move takes the square of their number.
enum { MOST_MOVES_TO_DROP = 60 };

// The samples as one move finds them.
typedef struct {
    Search *search;
    int move;
    int *decider;   // the last move that holds each, or -1
    bool *material; // after the moves before this one
} Stage;

static Stage first_stage(Search *search, Moves moves) {
    const int count = search->samples.count;
    Stage stage = {search, 0, ints_filled(search->run->scratch, count, -1), NEW(search->run->scratch, bool, count)};
    for (int m = 0; m < moves.count; m++)
        for (int i = 0; i < count; i++)
            if (move_holds(search, &moves.at[m], i)) stage.decider[i] = m;
    return stage;
}

static void pass_move(Stage *stage, const Move *move) {
    for (int i = 0; i < stage->search->samples.count; i++)
        if (move_holds(stage->search, move, i)) stage->material[i] = move->adds;
}

static CellWish wish_at(const Stage *stage, const Move *move, int i) {
    const bool inside = stage->search->samples.at[i].inside;
    if (stage->decider[i] > stage->move) return CELL_FREE;
    return inside != move->adds ? CELL_BARRED : stage->material[i] != inside ? CELL_WANTED : CELL_FREE;
}

// With `growing`, the move must also take the wanted samples that it does not hold yet.
static bool is_due(const Stage *stage, const Move *move, int i, bool growing) {
    return wish_at(stage, move, i) == CELL_WANTED && (growing || move_holds(stage->search, move, i));
}

static bool fit_between(const Stage *stage, Move *move, int first, int last, bool growing) {
    const Chart *chart = move->chart;
    Run *run = stage->search->run;
    unsigned char *wishes = NEW(run->scratch, unsigned char, chart->cells.count);
    wishes[0] = CELL_BARRED;
    for (int i = 0; i < stage->search->samples.count; i++) {
        if (chart->slab_of.at[i] < first || chart->slab_of.at[i] > last) continue;
        if (wish_at(stage, move, i) == CELL_BARRED) wishes[chart->cell_of.at[i]] |= CELL_BARRED;
        if (is_due(stage, move, i, growing)) wishes[chart->cell_of.at[i]] |= CELL_WANTED;
        if (wishes[chart->cell_of.at[i]] == (CELL_BARRED | CELL_WANTED)) return false;
    }
    move->cells = NEW(run->arena, bool, chart->cells.count);
    move->first = first;
    move->last = last;
    choose_cells(run->scratch, &chart->cells, wishes, move->cells);
    return true;
}

// False if nothing is asked of the move. It stays as it is if it cannot do what is asked.
static bool refit(const Stage *stage, Move *move, bool growing) {
    int first = MOST_SLABS, last = -1;
    for (int i = 0; i < stage->search->samples.count; i++) {
        if (!is_due(stage, move, i, growing)) continue;
        if (!move->chart) return true;
        first = min_int(first, move->chart->slab_of.at[i]);
        last = max_int(last, move->chart->slab_of.at[i]);
    }
    if (last < 0) return false;
    const bool full_turn = move->chart->turned && fit_between(stage, move, 0, slab_count(move->chart) - 1, growing);
    if (!full_turn && !fit_between(stage, move, first, last, growing) && growing) return refit(stage, move, false);
    return true;
}

static bool errs(const Stage *stage, const Move *move) {
    for (int i = 0; i < stage->search->samples.count; i++) {
        const CellWish wish = wish_at(stage, move, i);
        if (wish != CELL_FREE && (wish == CELL_WANTED) != move_holds(stage->search, move, i)) return true;
    }
    return false;
}

// Refits the moves in order, and gives the number of samples that are then wrong. With `mending`, it leaves alone
// those that make no error, and lets the others grow.
static int refit_all(Search *search, Moves *moves, bool mending) {
    const ArenaMark mark = arena_mark(search->run->scratch);
    Stage stage = first_stage(search, *moves);
    Moves kept = {0};
    for (; stage.move < moves->count; stage.move++) {
        Move move = moves->at[stage.move];
        if ((!mending || errs(&stage, &move)) && !refit(&stage, &move, mending)) continue;
        pass_move(&stage, &move);
        PUSH(search->run->arena, kept, move);
    }
    int wrong = 0;
    for (int i = 0; i < search->samples.count; i++) wrong += stage.material[i] != search->samples.at[i].inside;
    *moves = kept;
    arena_rewind(search->run->scratch, mark);
    return wrong;
}

Moves tidy_moves(Search *search, Moves moves) {
    int wrong = refit_all(search, &moves, false);
    for (int m = moves.count - 1; m >= 0 && moves.count <= MOST_MOVES_TO_DROP && !out_of_time(search->run);
         m = min_int(m, moves.count) - 1) {
        Moves fewer = {COPY(search->run->arena, moves.at, moves.count), moves.count - 1, moves.count};
        memmove(fewer.at + m, fewer.at + m + 1, (size_t)(fewer.count - m) * sizeof *fewer.at);
        const int now = refit_all(search, &fewer, true);
        if (now <= wrong) moves = fewer;
        wrong = min_int(wrong, now);
    }
    refit_all(search, &moves, false);
    return moves;
}

// The one surface that a cut lays bare, if it can trim.
static const PartFace *only_face(const Stage *stage, const Move *move) {
    const Part *part = stage->search->part;
    const PartFace *only = NULL;
    for (int i = 0; i < stage->search->samples.count; i++) {
        const Sample *sample = &stage->search->samples.at[i];
        if (sample->face < 0 || !is_due(stage, move, i, false) || stage->decider[sample->twin] > stage->move) continue;
        if (only && only != &part->faces.at[sample->face]) return NULL;
        only = &part->faces.at[sample->face];
    }
    const bool fits = only && (only->surface.kind == SURFACE_PLANE ||
                               (only->surface.kind <= SURFACE_CYLINDER && !only->face->reversed));
    return fits ? only : NULL;
}

Moves name_trims(Search *search, Moves moves) {
    const ArenaMark mark = arena_mark(search->run->scratch);
    Stage stage = first_stage(search, moves);
    for (; stage.move < moves.count; stage.move++) {
        Move *move = &moves.at[stage.move];
        const Move trim = {.trim = move->adds ? NULL : only_face(&stage, move)};
        bool same = trim.trim;
        for (int i = 0; same && i < search->samples.count; i++)
            same = move_holds(search, &trim, i) ? wish_at(&stage, move, i) != CELL_BARRED
                                                : !is_due(&stage, move, i, false);
        if (same) *move = trim;
        pass_move(&stage, move);
    }
    arena_rewind(search->run->scratch, mark);
    return moves;
}
