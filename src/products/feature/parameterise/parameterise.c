#include "products/feature/parameterise/parameterise.h"

#include "products/feature/parameterise/datums.h"
#include "products/feature/parameterise/formulas.h"
#include "products/feature/parameterise/survival.h"

// A size that fails is tied down, which may mend others. They are chosen anew so often at most.
enum { MOST_ROUNDS = 3 };
// An overall size gets a second chance only if so many trials are left for the others.
enum { SPARE_TRIALS = 5 };

// One choice of sizes, and how it has fared.
typedef struct {
    Skeleton *skeleton;
    Sizes sizes, sound, failed;
} Choice;

static Choice choose(const Tester *tester, const Walls *walls, Skeleton *guide, bool monotone, Sizes barred) {
    Arena *scratch = tester->run->scratch;
    const Part *part = tester->parts.at;
    Choice choice = {.skeleton = NEW(scratch, Skeleton, 1)};
    *choice.skeleton = (Skeleton){.arena = scratch,
                                  .history = tester->history,
                                  .parts = tester->parts,
                                  .near = 2 * part->near,
                                  .size = part->size,
                                  .system.arena = scratch,
                                  .monotone = monotone};
    add_datums(choice.skeleton);
    choice.sizes = choose_sizes(choice.skeleton, walls, guide, barred);
    return choice;
}

// Sorts those that have been tested.
static void judge(Tester *tester, Choice *choice, bool overall) {
    int count = 0;
    EACH (size, choice->sizes) count += size->overall || !overall;
    test_sizes(tester, choice->skeleton, choice->sizes, count);
    choice->sound.count = choice->failed.count = 0;
    for (int s = 0; s < count; s++) {
        const Test *test = test_of(tester, choice->skeleton, &choice->sizes.at[s]);
        Sizes *list = test && test->survived ? &choice->sound : &choice->failed;
        if (test) PUSH(tester->run->arena, *list, choice->sizes.at[s]);
    }
}

// A lesser size stays as it is while an overall one changes. If that tears the part, the lesser ones give way, and then
// the part is only stretched.
static Choice choose_tested(Tester *tester, const Walls *walls, Sizes barred) {
    Choice best = choose(tester, walls, NULL, false, barred);
    judge(tester, &best, true);
    for (int monotone = 0; monotone < 2 && best.failed.count && trials_left(tester) > SPARE_TRIALS; monotone++) {
        Skeleton *guide = choose(tester, NULL, NULL, monotone, barred).skeleton;
        Choice guided = choose(tester, walls, guide, monotone, barred);
        judge(tester, &guided, true);
        if (guided.sound.count > best.sound.count) best = guided;
    }
    judge(tester, &best, false);
    return best;
}

// An overall size counts double.
static int worth(const Choice *choice) {
    int sum = 0;
    EACH (size, choice->sound) sum += 1 + size->overall;
    return sum;
}

static void keep(const Tester *tester, Skeleton *skeleton, Sizes sizes, Sizes barred) {
    Arena *arena = tester->run->arena;
    History *history = tester->history;
    write_formulas(arena, skeleton, sizes);
    for (int s = 0; s < sizes.count; s++) {
        const Test *test = test_of(tester, skeleton, &sizes.at[s]);
        for (int f = 0; f < history->makers.count; f++)
            if (test->moves[f]) PUSH(arena, history->makers.at[f].parameters, s);
    }
    const int first = sizes.count;
    EACH (size, barred) {
        bool kept = false;
        EACH (other, sizes) kept |= is_same_size(size, other);
        if (!kept) PUSH(arena, sizes, *size);
    }
    for (int s = first; s < sizes.count; s++)
        PUSH(arena, history->held, (Parameter){size_name(arena, sizes, &sizes.at[s]), sizes.at[s].value});
}

void parameterise(Run *run, Builder *builder, Parts parts, History *history) {
    if (!parts.count || (history->features.count == history->solids && history->parametric == 0)) return;
    Tester tester = {.run = run, .builder = builder, .parts = parts, .history = history};
    history->rough = true;
    if (!tester_start(&tester)) return;
    const ArenaMark mark = arena_mark(run->scratch);
    const Walls walls = opposite_faces(run->scratch, parts);
    Sizes barred = {0};
    Choice best = {0};
    for (int round = 0; round < MOST_ROUNDS && (!round || !is_spent(run, builder)); round++) {
        const Choice choice = choose_tested(&tester, &walls, barred);
        EACH (size, choice.failed) PUSH(run->arena, barred, *size);
        if (worth(&choice) >= worth(&best)) best = choice;
        if (!choice.failed.count) break;
    }
    keep(&tester, best.skeleton, best.sound, barred);
    arena_rewind(run->scratch, mark);
}
