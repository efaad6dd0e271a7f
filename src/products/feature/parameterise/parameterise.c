#include "products/feature/parameterise/parameterise.h"

#include "products/feature/parameterise/datums.h"
#include "products/feature/parameterise/formulas.h"
#include "products/feature/recipe/store.h"

// A size must survive growing by this share.
static const double GROWTH = 0.07;
// A size that fails is tied down, which may mend others. They are chosen anew so often at most.
enum { MOST_ROUNDS = 3 };
// A feature has hung if it takes so many times as long as the whole history did, and these seconds more.
static const double SLOWER = 2, LEAST_STEP_SECONDS = 0.2;
static const double SAME_SIGNATURE = 1e-9;

typedef struct {
    Size size;
    double signature;
    bool survived;
    bool *moves; // each face of the report
} Test;

typedef struct {
    Run *run;
    Builder *builder;
    Parts parts;
    History *history;
    Built plain; // the replay as it was found
    double step_seconds;
    Walls walls;
    LIST(Test) tests;
} Tester;

static bool build(const Tester *tester, const char *text, Parameter *change, Built *built) {
    const Order order = {.history = text, .changes = {change, change != NULL, 1}, .step_seconds = tester->step_seconds};
    Answer answer;
    const Status status = try_history(tester->run, tester->builder, tester->history, order, &answer);
    *built = answer.built;
    return status == STATUS_OK && built->damage.kind == DAMAGE_NONE && built->damage.solids == tester->history->solids;
}

static bool have_same_faces(const Model *a, const Model *b) {
    int more[TYPE_COUNT] = {0};
    for (int sign = -1; sign <= 1; sign += 2)
        EACH (shell, (sign < 0 ? a : b)->shells)
            EACH (face, shell->faces) more[face_type(face)] += sign;
    for (FaceType type = 0; type < TYPE_COUNT; type++)
        for (FaceType type = 0; type < TYPE_COUNT; type++)
            if (more[type]) return false;
    return true;
}

// Whether no face of its feature lies on its surface any more.
static bool has_moved(const Tester *tester, const Part *part, const PartFace *face, const Built *built) {
    const int *maker = built->makers.at, own = tester->history->makers.at[face->index].feature;
    EACH (shell, built->model.shells)
        EACH (other, shell->faces) {
            if (*maker++ != own || other->surface.kind != face->surface.kind) continue;
            double away = 0;
            for (int i = 0; i < face->points.count && !face->freeform; i += 1 + face->points.count / 5)
                away = greater(away, surface_distance(&other->surface, face->points.at[i]));
            if (away < 2 * (part->near + tester->history->deviation)) return false;
        }
    return !face->freeform;
}

// A count may be one more or one fewer, and makes other faces.
static Test test_size(const Tester *tester, const char *text, const Size *size, const char *name) {
    const History *history = tester->history;
    Test test = {.size = *size, .moves = NEW(tester->run->arena, bool, history->makers.count)};
    Built built;
    if (size->count) {
        for (int more = 1; more >= -1 && !test.survived; more -= 2)
            test.survived = build(tester, text, &(Parameter){name, size->value + more}, &built);
        EACH (id, history->features.at[size->feature].faces) test.moves[*id - 1] = true;
        return test;
    }
    if (!build(tester, text, &(Parameter){name, size->value * (1 + GROWTH)}, &built) ||
        !have_same_faces(&tester->plain.model, &built.model))
        return test;
    EACH (part, tester->parts)
        EACH (face, part->faces) test.survived |= test.moves[face->index] = has_moved(tester, part, face, &built);
    return test;
}

// NULL if it has not been tried as it is now.
static const Test *earlier_test(const Tester *tester, Skeleton *skeleton, const Size *size) {
    const double signature = size_signature(skeleton, size);
    EACH (test, tester->tests)
        if (is_same_size(&test->size, size) && fabs(test->signature - signature) < SAME_SIGNATURE) return test;
    return NULL;
}

// One choice of sizes, and how it has fared.
typedef struct {
    Skeleton *skeleton;
    Sizes sizes, sound, failed;
} Choice;

static Choice choose(const Tester *tester, const Walls *walls, Skeleton *guide, Sizes barred) {
    Arena *scratch = tester->run->scratch;
    const Part *part = tester->parts.at;
    Choice choice = {.skeleton = NEW(scratch, Skeleton, 1)};
    *choice.skeleton =
        (Skeleton){scratch, tester->history, tester->parts, 2 * part->near, part->size, .system.arena = scratch};
    add_datums(choice.skeleton);
    choice.sizes = choose_sizes(choice.skeleton, walls, guide, barred);
    return choice;
}

// Goes on through the sizes, to the last overall one or to the end, for as long as there is time.
static void test_sizes(Tester *tester, Choice *choice, bool overall) {
    Arena *arena = tester->run->arena;
    write_formulas(arena, choice->skeleton, choice->sizes);
    const char *text = history_brief(arena, tester->history);
    for (int s = choice->sound.count + choice->failed.count; s < choice->sizes.count; s++) {
        const Size *size = &choice->sizes.at[s];
        if (overall && !size->overall) return;
        if (!earlier_test(tester, choice->skeleton, size)) {
            Test test = test_size(tester, text, size, tester->history->parameters.at[s].name);
            if (is_spent(tester->run, tester->builder)) return;
            test.signature = size_signature(choice->skeleton, size);
            PUSH(arena, tester->tests, test);
        }
        Sizes *list = earlier_test(tester, choice->skeleton, size)->survived ? &choice->sound : &choice->failed;
        PUSH(arena, *list, *size);
    }
}

// A lesser size stays as it is while an overall one changes. If that tears the part, the lesser ones give way.
static Choice choose_tested(Tester *tester, Sizes barred) {
    Choice bold = choose(tester, &tester->walls, NULL, barred);
    test_sizes(tester, &bold, true);
    if (bold.failed.count) {
        Choice meek = choose(tester, &tester->walls, choose(tester, NULL, NULL, barred).skeleton, barred);
        test_sizes(tester, &meek, true);
        if (meek.sound.count > bold.sound.count) bold = meek;
    }
    test_sizes(tester, &bold, false);
    return bold;
}

static void keep(const Tester *tester, Skeleton *skeleton, Sizes sizes, Sizes barred) {
    Arena *arena = tester->run->arena;
    History *history = tester->history;
    write_formulas(arena, skeleton, sizes);
    for (int s = 0; s < sizes.count; s++) {
        const Test *test = earlier_test(tester, skeleton, &sizes.at[s]);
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
    Tester tester = {run, builder, parts, history, .step_seconds = INFINITY};
    const double start = work_seconds(builder);
    history->rough = true;
    if (!build(&tester, history_brief(run->arena, history), NULL, &tester.plain)) return;
    tester.step_seconds = LEAST_STEP_SECONDS + SLOWER * (work_seconds(builder) - start);
    const ArenaMark mark = arena_mark(run->scratch);
    tester.walls = opposite_faces(run->scratch, parts);
    Sizes barred = {0};
    Choice best = {0};
    for (int round = 0; round < MOST_ROUNDS && (!round || !is_spent(run, builder)); round++) {
        const Choice choice = choose_tested(&tester, barred);
        EACH (size, choice.failed) PUSH(run->arena, barred, *size);
        if (choice.sound.count >= best.sound.count) best = choice;
        if (!choice.failed.count) break;
    }
    keep(&tester, best.skeleton, best.sound, barred);
    arena_rewind(run->scratch, mark);
}
