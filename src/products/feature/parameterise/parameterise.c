#include "products/feature/parameterise/parameterise.h"

#include "products/feature/parameterise/datums.h"
#include "products/feature/parameterise/formulas.h"
#include "products/feature/recipe/store.h"

// A size must survive growing by this share.
static const double GROWTH = 0.1;
// A size that fails is tied down, which may mend others. They are chosen anew so often at most.
enum { MOST_ROUNDS = 3 };
// A feature that takes more than this share of the time that is left has hung.
static const double STEP_SHARE = 0.25;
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
    LIST(Test) tests;
} Tester;

static bool build(const Tester *tester, const char *text, Parameter *change, Built *built) {
    const Order order = {.history = text,
                         .changes = {change, change != NULL, 1},
                         .step_seconds = STEP_SHARE * (tester->builder->until - work_seconds(tester->builder))};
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

// Gives those that survive, and adds the others to `barred`. False if the time ran out.
static bool test_sizes(Tester *tester, Skeleton *skeleton, Sizes sizes, Sizes *sound, Sizes *barred) {
    Arena *arena = tester->run->arena;
    write_formulas(arena, skeleton, sizes);
    const char *text = history_brief(arena, tester->history);
    for (int s = 0; s < sizes.count; s++) {
        const Size *size = &sizes.at[s];
        if (!earlier_test(tester, skeleton, size)) {
            Test test = test_size(tester, text, size, tester->history->parameters.at[s].name);
            if (is_spent(tester->run, tester->builder)) return false;
            test.signature = size_signature(skeleton, size);
            PUSH(arena, tester->tests, test);
        }
        Sizes *list = earlier_test(tester, skeleton, size)->survived ? sound : barred;
        PUSH(arena, *list, *size);
    }
    return true;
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
    EACH (size, barred) PUSH(arena, sizes, *size);
    for (int s = first; s < sizes.count; s++)
        PUSH(arena, history->held, (Parameter){size_name(arena, sizes, &sizes.at[s]), sizes.at[s].value});
}

void parameterise(Run *run, Builder *builder, Parts parts, History *history) {
    if (!parts.count || (history->features.count == history->solids && history->parametric == 0)) return;
    Tester tester = {.run = run, .builder = builder, .parts = parts, .history = history};
    history->rough = true;
    if (!build(&tester, history_brief(run->arena, history), NULL, &tester.plain)) return;
    const ArenaMark mark = arena_mark(run->scratch);
    const Walls walls = opposite_faces(run->scratch, parts);
    Sizes barred = {0}, best = {0};
    Skeleton *settled = NULL;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Skeleton *skeleton = NEW(run->scratch, Skeleton, 1);
        *skeleton =
            (Skeleton){run->scratch, history, parts, 2 * parts.at->near, parts.at->size, .system.arena = run->scratch};
        add_datums(skeleton);
        const Sizes sizes = choose_sizes(skeleton, walls, barred);
        Sizes sound = {0};
        const bool finished = test_sizes(&tester, skeleton, sizes, &sound, &barred);
        if (finished || !settled) {
            settled = skeleton;
            best = sound;
        }
        if (!finished || sound.count == sizes.count) break;
    }
    keep(&tester, settled, best, barred);
    arena_rewind(run->scratch, mark);
}
