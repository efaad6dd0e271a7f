#include "products/feature/find/tidy.h"

#include "products/feature/find/samples.h"

#include <stdint.h>
#include <string.h>

// Trying to drop each move takes the square of their number.
enum { MOST_MOVES_TO_DROP = 60, WORD = 64 };

// A bit for each sample.
typedef uint64_t *Bits;

typedef struct {
    Move move;
    Bits held;
} Step;

typedef LIST(Step) Steps;

// The samples as one move finds them.
typedef struct {
    Search *search;
    int words;
    Bits all, inside;
    Bits material;       // after the moves before this one
    Bits wanted, barred; // what it should change and what it must not, of those that no later move holds
} Stage;

static Bits bits_new(const Stage *stage) { return NEW(stage->search->run->scratch, uint64_t, stage->words); }
static bool bit_at(const uint64_t *bits, int i) { return bits[i / WORD] >> i % WORD & 1; }

// The next sample from `i` on that is in the set, or -1.
static int next_bit(const Stage *stage, const uint64_t *bits, int i) {
    for (int w = i / WORD; w < stage->words; i = ++w * WORD)
        if (bits[w] >> i % WORD) return i + __builtin_ctzll(bits[w] >> i % WORD);
    return -1;
}
#define EACH_BIT(i, stage, bits) for (int i = next_bit(stage, bits, 0); i >= 0; i = next_bit(stage, bits, i + 1))

static Stage stage_new(Search *search) {
    Stage stage = {.search = search, .words = (search->samples.count + WORD - 1) / WORD};
    Bits *const sets[] = {&stage.all, &stage.inside, &stage.material, &stage.wanted, &stage.barred};
    for (size_t s = 0; s < sizeof sets / sizeof *sets; s++) *sets[s] = bits_new(&stage);
    for (int i = 0; i < search->samples.count; i++) {
        stage.all[i / WORD] |= UINT64_C(1) << i % WORD;
        stage.inside[i / WORD] |= (uint64_t)search->samples.at[i].inside << i % WORD;
    }
    return stage;
}

static Step step_of(const Stage *stage, Move move) {
    const Step step = {move, bits_new(stage)};
    for (int i = 0; i < stage->search->samples.count; i++)
        step.held[i / WORD] |= (uint64_t)move_holds(stage->search, &move, i) << i % WORD;
    return step;
}

static Steps steps_of(const Stage *stage, Moves moves) {
    Steps steps = {0};
    EACH (move, moves) PUSH(stage->search->run->scratch, steps, step_of(stage, *move));
    return steps;
}

static Moves moves_of(const Stage *stage, Steps steps) {
    Arena *arena = stage->search->run->arena;
    Moves moves = {0};
    EACH (step, steps) {
        Move move = step->move;
        if (move.chart) move.cells = COPY(arena, move.cells, move.chart->cells.count);
        PUSH(arena, moves, move);
    }
    return moves;
}

// Starts with no material, and gives for each step the samples that a later one holds.
static Bits *begin_walk(Stage *stage, Steps steps) {
    memset(stage->material, 0, (size_t)stage->words * sizeof *stage->material);
    Bits *later = NEW(stage->search->run->scratch, Bits, steps.count);
    for (int m = steps.count - 1; m >= 0; m--) {
        later[m] = bits_new(stage);
        for (int w = 0; m + 1 < steps.count && w < stage->words; w++)
            later[m][w] = later[m + 1][w] | steps.at[m + 1].held[w];
    }
    return later;
}

static void take_wishes(Stage *stage, const uint64_t *later, bool adds) {
    for (int w = 0; w < stage->words; w++) {
        const uint64_t open = stage->all[w] & ~later[w], own = adds ? stage->inside[w] : ~stage->inside[w];
        stage->barred[w] = open & ~own;
        stage->wanted[w] = open & own & (stage->material[w] ^ stage->inside[w]);
    }
}

static void pass_step(Stage *stage, const Step *step) {
    for (int w = 0; w < stage->words; w++)
        stage->material[w] = step->move.adds ? stage->material[w] | step->held[w] : stage->material[w] & ~step->held[w];
}

static bool overlaps(const Stage *stage, const uint64_t *bits, const uint64_t *other, bool with_other) {
    for (int w = 0; w < stage->words; w++)
        if (bits[w] & (with_other ? other[w] : ~other[w])) return true;
    return false;
}

static bool fit_between(const Stage *stage, Step *step, int first, int last) {
    const Chart *chart = step->move.chart;
    Arena *scratch = stage->search->run->scratch;
    unsigned char *wishes = NEW(scratch, unsigned char, chart->cells.count);
    EACH_BIT(i, stage, stage->wanted) wishes[chart->cell_of.at[i]] = CELL_WANTED;
    if (wishes[0]) return false;
    wishes[0] = CELL_BARRED;
    EACH_BIT(i, stage, stage->barred) {
        if (chart->slab_of.at[i] < first || chart->slab_of.at[i] > last) continue;
        if (wishes[chart->cell_of.at[i]] == CELL_WANTED) return false;
        wishes[chart->cell_of.at[i]] = CELL_BARRED;
    }
    const Move move = {step->move.adds, chart, NEW(scratch, bool, chart->cells.count), .first = first, .last = last};
    choose_cells(scratch, &chart->cells, wishes, move.cells);
    *step = step_of(stage, move);
    return true;
}

// Has the step hold all that is wanted and nothing that is barred. False, and it stays as it is, if it cannot.
static bool fit(const Stage *stage, Step *step) {
    const Chart *chart = step->move.chart;
    if (!chart) return false;
    int first = MOST_SLABS, last = -1;
    EACH_BIT(i, stage, stage->wanted) {
        first = min_int(first, chart->slab_of.at[i]);
        last = max_int(last, chart->slab_of.at[i]);
    }
    return (chart->turned && fit_between(stage, step, 0, slab_count(chart) - 1)) ||
           fit_between(stage, step, first, last);
}

// False if nothing is asked of the step. With `mending` it grows where it can, and shrinks only where it must.
static bool refit(Stage *stage, Step *step, bool mending) {
    if (mending && overlaps(stage, stage->wanted, step->held, false) && fit(stage, step)) return true;
    if (!overlaps(stage, stage->wanted, step->held, true)) return false;
    for (int w = 0; w < stage->words; w++) stage->wanted[w] &= step->held[w];
    if (!mending || overlaps(stage, stage->barred, step->held, true)) fit(stage, step);
    return true;
}

// Refits the steps in order, and gives the number of samples that are then wrong.
static int refit_all(Stage *stage, Steps *steps, bool mending) {
    Bits *later = begin_walk(stage, *steps);
    Steps kept = {0};
    for (int m = 0; m < steps->count; m++) {
        Step step = steps->at[m];
        take_wishes(stage, later[m], step.move.adds);
        if (!refit(stage, &step, mending)) continue;
        pass_step(stage, &step);
        PUSH(stage->search->run->scratch, kept, step);
    }
    int wrong = 0;
    for (int w = 0; w < stage->words; w++) wrong += __builtin_popcountll(stage->material[w] ^ stage->inside[w]);
    *steps = kept;
    return wrong;
}

Moves tidy_moves(Search *search, Moves moves) {
    Arena *scratch = search->run->scratch;
    const ArenaMark mark = arena_mark(scratch);
    Stage stage = stage_new(search);
    Steps steps = steps_of(&stage, moves);
    int wrong = refit_all(&stage, &steps, false);
    for (int m = steps.count - 1; m >= 0 && steps.count <= MOST_MOVES_TO_DROP && !must_stop(search);
         m = min_int(m, steps.count) - 1) {
        const ArenaMark attempt = arena_mark(scratch);
        Steps fewer = {COPY(scratch, steps.at, steps.count), steps.count - 1, steps.count};
        memmove(fewer.at + m, fewer.at + m + 1, (size_t)(fewer.count - m) * sizeof *fewer.at);
        const int now = refit_all(&stage, &fewer, true);
        if (now > wrong) arena_rewind(scratch, attempt);
        if (now <= wrong) steps = fewer;
        wrong = min_int(wrong, now);
    }
    refit_all(&stage, &steps, false);
    moves = moves_of(&stage, steps);
    arena_rewind(scratch, mark);
    return moves;
}

bool mend_moves(Search *search, Moves *moves) {
    const ArenaMark mark = arena_mark(search->run->scratch);
    Stage stage = stage_new(search);
    Steps steps = steps_of(&stage, *moves);
    const bool mended = refit_all(&stage, &steps, true) == 0;
    if (mended) *moves = moves_of(&stage, steps);
    arena_rewind(search->run->scratch, mark);
    return mended;
}

// The one surface that a cut lays bare, if it can trim.
static const PartFace *only_face(const Stage *stage, const Step *step, const uint64_t *later) {
    const Part *part = stage->search->part;
    const PartFace *only = NULL;
    EACH_BIT(i, stage, stage->wanted) {
        const Sample *sample = &stage->search->samples.at[i];
        if (sample->face < 0 || !bit_at(step->held, i) || bit_at(later, sample->twin)) continue;
        if (only && only != &part->faces.at[sample->face]) return NULL;
        only = &part->faces.at[sample->face];
    }
    const bool fits = only && (only->surface.kind == SURFACE_PLANE ||
                               (only->surface.kind <= SURFACE_CYLINDER && !only->face->reversed));
    return fits ? only : NULL;
}

static void name_trim(const Stage *stage, Step *step, const uint64_t *later) {
    const PartFace *face = step->move.adds ? NULL : only_face(stage, step, later);
    if (!face) return;
    const Step trim = step_of(stage, (Move){.trim = face});
    uint64_t lost = 0;
    for (int w = 0; w < stage->words; w++) lost |= stage->wanted[w] & step->held[w] & ~trim.held[w];
    if (!lost && !overlaps(stage, stage->barred, trim.held, true)) *step = trim;
}

// A cut starts at its open end, and an addition on the material that is there.
static void orient(const Stage *stage, Move *move) {
    const Chart *chart = move->chart;
    const uint64_t *obstacles = move->adds ? stage->material : stage->barred;
    int beyond[2] = {0, 0};
    EACH_BIT(i, stage, obstacles) {
        const int slab = chart->slab_of.at[i];
        if (move->cells[chart->cell_of.at[i]] && (slab < move->first || slab > move->last)) beyond[slab > move->last]++;
    }
    move->downwards = move->adds ? beyond[1] > beyond[0] : beyond[0] && !beyond[1];
    move->through = !move->adds && !beyond[0] && !beyond[1];
}

Moves finish_moves(Search *search, Moves moves) {
    const ArenaMark mark = arena_mark(search->run->scratch);
    Stage stage = stage_new(search);
    const Steps steps = steps_of(&stage, moves);
    Bits *later = begin_walk(&stage, steps);
    for (int m = 0; m < steps.count; m++) {
        Step *step = &steps.at[m];
        take_wishes(&stage, later[m], step->move.adds);
        name_trim(&stage, step, later[m]);
        if (step->move.chart && !step->move.chart->turned) orient(&stage, &step->move);
        pass_step(&stage, step);
    }
    moves = moves_of(&stage, steps);
    arena_rewind(search->run->scratch, mark);
    return moves;
}
