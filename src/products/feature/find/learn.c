// Learns the list backwards. The last move holds points of one side only; take the one that makes the most faces,
// forget the points that it holds, and go on until no inside point is left.
#include "products/feature/find/learn.h"

#include "base/random.h"
#include "products/feature/find/samples.h"

#include <stdint.h>

enum { MOST_MOVES = 150 };
// A piece of a face is worth less than its share, since the rest will take another move.
static const double PIECE_WORTH = 0.25;
// What all the material that is left is worth, in faces, and all the air.
static const double MATERIAL_WORTH = 1, AIR_WORTH = 0.05;
// Where both make the same faces, an extrusion is plainer than a revolution, and a tool plainer than either.
static const double TURNED_WEIGHT = 0.98, TOOL_WEIGHT = 1.1;
// The most that a short extrusion gains, which only breaks ties.
static const double SHORT_WEIGHT = 1e-3;
// The move that takes all the material that is left is worth so many times all faces, so that nothing beats it.
static const double LAST_WORTH = 4;
// A seed changes the worth of a move by up to this share.
static const double SHAKE = 0.45;

typedef struct {
    Search *search;
    Bias bias;
    unsigned random;
    Ints live;   // the samples that no move holds yet
    bool *held;  // for each sample
    int *open;   // for each face, the pairs of twins that no move has parted
    int left[2]; // live samples outside and inside
} Learner;

static bool is_open(const Learner *learner, const Sample *sample) {
    return sample->face >= 0 && !learner->held[sample->twin];
}

static void take_stock(Learner *learner) {
    const Search *search = learner->search;
    learner->live.count = learner->left[0] = learner->left[1] = 0;
    for (int f = 0; f < search->part->faces.count; f++) learner->open[f] = 0;
    for (int i = 0; i < search->samples.count; i++) {
        const Sample *sample = &search->samples.at[i];
        if (learner->held[i]) continue;
        learner->live.at[learner->live.count++] = i;
        learner->left[sample->inside]++;
        if (sample->inside && is_open(learner, sample)) learner->open[sample->face]++;
    }
}

static double bulk_worth(const Learner *learner, bool inside) {
    return (inside ? MATERIAL_WORTH : AIR_WORTH) / learner->left[inside];
}

// Of two extrusions, a designer draws the larger sketch and goes the shorter way.
static double plainness(const Learner *learner, const Move *move) {
    if (move->tool || move->chart->turned) return move->tool ? TOOL_WEIGHT : TURNED_WEIGHT;
    const Chart *chart = move->chart;
    return 1 + SHORT_WEIGHT /
                   (1 + (chart->levels.at[slab_count(chart)] - chart->levels.at[0]) / learner->search->part->size);
}

static double weight_of(Learner *learner, const Move *move) {
    const double luck = learner->bias.seed ? 1 + SHAKE * (2 * random_share(&learner->random) - 1) : 1;
    return plainness(learner, move) * luck * (move->adds ? 1 : learner->bias.cut_weight);
}

// 0 if the move holds a point of the wrong side.
static double move_worth(const Learner *learner, const Move *move, double weight) {
    const Search *search = learner->search;
    int *parted = NEW(search->run->scratch, int, search->part->faces.count), count = 0;
    EACH (i, learner->live) {
        if (!move_holds(search, move, *i)) continue;
        const Sample *sample = &search->samples.at[*i];
        if (sample->inside != move->adds) return 0;
        count++;
        if (is_open(learner, sample)) parted[sample->face]++;
    }
    if (move->adds && count == learner->left[1])
        return plainness(learner, move) * LAST_WORTH * search->part->faces.count;
    double worth = count ? count * bulk_worth(learner, move->adds) : 0;
    for (int f = 0; f < search->part->faces.count; f++)
        if (parted[f]) worth += parted[f] == learner->open[f] ? 1 : PIECE_WORTH * parted[f] / learner->open[f];
    return worth * weight;
}

static uint64_t slab_bits(int first, int last) {
    return (UINT64_MAX >> (MOST_SLABS - 1 - last)) & (UINT64_MAX << first);
}

// A sample counts for every range of slabs that holds it and lies between the points of the other side in its cell.
// Those ranges are a rectangle in the table of first and last slabs, which is added at its corners and summed later.
// The move is worth no more than `bound`.
static Move best_in_chart(const Learner *learner, const Chart *chart, bool adds, double *bound) {
    const Search *search = learner->search;
    Arena *scratch = search->run->scratch;
    const int slabs = slab_count(chart), row = slabs + 1;
    uint64_t *barred = NEW(scratch, uint64_t, chart->cells.count);
    double *table = NEW(scratch, double, (row * row));
    barred[0] = UINT64_MAX;
    EACH (i, learner->live)
        if (search->samples.at[*i].inside != adds)
            barred[chart->cell_of.at[*i]] |= UINT64_C(1) << chart->slab_of.at[*i];
    EACH (i, learner->live) {
        const Sample *sample = &search->samples.at[*i];
        const int slab = chart->slab_of.at[*i];
        const uint64_t bars = barred[chart->cell_of.at[*i]], below = bars & slab_bits(0, slab), above = bars >> slab;
        if (above & 1) continue;
        const int first = below ? MOST_SLABS - __builtin_clzll(below) : 0,
                  end = above ? slab + __builtin_ctzll(above) : slabs;
        const double worth =
            bulk_worth(learner, adds) + (is_open(learner, sample) ? 1.0 / learner->open[sample->face] : 0);
        table[first * row + slab] += worth;
        table[first * row + end] -= worth;
        table[(slab + 1) * row + slab] -= worth;
        table[(slab + 1) * row + end] += worth;
    }
    Move move = {.adds = adds, .chart = chart, .cells = NEW(scratch, bool, chart->cells.count)};
    for (int first = 0; first < slabs; first++) {
        double along = 0;
        for (int last = 0; last < slabs; last++) {
            along += table[first * row + last];
            table[first * row + last] = along + (first ? table[(first - 1) * row + last] : 0);
            if (last < first || table[first * row + last] <= table[move.first * row + move.last]) continue;
            move.first = first;
            move.last = last;
        }
    }
    *bound = table[move.first * row + move.last];
    for (int c = 0; c < chart->cells.count; c++) move.cells[c] = !(barred[c] & slab_bits(move.first, move.last));
    return move;
}

static bool best_move(Learner *learner, Move *best) {
    const Search *search = learner->search;
    const ArenaMark mark = arena_mark(search->run->scratch);
    double most = 0, all = MATERIAL_WORTH * (1 - 0.5 / learner->left[1]); // what the last move has, at least
    for (int f = 0; f < search->part->faces.count; f++) all += learner->open[f] > 0;
    for (int k = -search->tools.count; k < 2 * search->charts.count; k++) {
        const Tool *tool = k < 0 ? &search->tools.at[search->tools.count + k] : NULL;
        double bound = INFINITY;
        const Move move = tool ? (Move){.adds = tool->feature.operation == OPERATION_ADD, .tool = tool}
                               : best_in_chart(learner, &search->charts.at[k / 2], k % 2 == 0, &bound);
        const double weight = weight_of(learner, &move);
        const double worth = bound * weight > most || bound > all ? move_worth(learner, &move, weight) : 0;
        if (worth > most) *best = move;
        most = greater(most, worth);
    }
    if (most > 0 && best->chart) best->cells = COPY(search->run->arena, best->cells, best->chart->cells.count);
    arena_rewind(search->run->scratch, mark);
    return most > 0;
}

Moves learn_moves(Search *search, Bias bias) {
    Arena *scratch = search->run->scratch;
    const ArenaMark mark = arena_mark(scratch);
    const int count = search->samples.count;
    Learner learner = {.search = search,
                       .bias = bias,
                       .random = (unsigned)bias.seed,
                       .live = {NEW(scratch, int, count), 0, count},
                       .held = NEW(scratch, bool, count),
                       .open = NEW(scratch, int, search->part->faces.count)};
    Moves backwards = {0}, moves = {0};
    Move move = {0};
    take_stock(&learner);
    while (learner.left[1] && backwards.count < MOST_MOVES && !must_stop(search) && best_move(&learner, &move)) {
        PUSH(scratch, backwards, move);
        EACH (i, learner.live) learner.held[*i] = move_holds(search, &move, *i);
        take_stock(&learner);
    }
    for (int m = backwards.count - 1; m >= 0; m--) PUSH(search->run->arena, moves, backwards.at[m]);
    arena_rewind(scratch, mark);
    return moves;
}
