#include "products/feature/parameterise/survival.h"

#include "products/feature/parameterise/formulas.h"
#include "products/feature/recipe/store.h"

// A size must survive growing by this share.
static const double GROWTH = 0.07;
// A feature has hung if it takes so many times as long as the whole history did, and these seconds more.
static const double SLOWER = 2, LEAST_STEP_SECONDS = 0.2;
// Signatures that differ by less are the same but for rounding.
static const double SAME_SIGNATURE = 1e-9;
// About so many points of a face show whether it has moved.
enum { MOVE_PROBES = 5 };

static bool build(const Tester *tester, const char *text, Parameters changes, Built *built) {
    const Order order = {
        .history = text, .changes = changes, .step_seconds = LEAST_STEP_SECONDS + SLOWER * tester->seconds};
    Answer answer;
    const Status status = try_history(tester->run, tester->builder, tester->history, order, &answer);
    *built = answer.built;
    return status == STATUS_OK && built->damage.kind == DAMAGE_NONE && built->damage.solids == tester->history->solids;
}

bool tester_start(Tester *tester) {
    const double start = work_seconds(tester->builder);
    tester->seconds = INFINITY;
    const bool built =
        build(tester, history_brief(tester->run->arena, tester->history), (Parameters){0}, &tester->plain);
    tester->seconds = work_seconds(tester->builder) - start;
    return built;
}

double trials_left(const Tester *tester) {
    return (tester->builder->until - work_seconds(tester->builder)) / tester->seconds;
}

static bool have_same_faces(const Model *a, const Model *b) {
    int more[TYPE_COUNT] = {0};
    for (int sign = -1; sign <= 1; sign += 2)
        EACH (shell, (sign < 0 ? a : b)->shells)
            EACH (face, shell->faces) more[face_type(face)] += sign;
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
            for (int i = 0; i < face->points.count && !face->freeform; i += 1 + face->points.count / MOVE_PROBES)
                away = greater(away, surface_distance(&other->surface, face->points.at[i]));
            if (away < 2 * (part->near + tester->history->deviation)) return false;
        }
    return !face->freeform;
}

const Test *test_of(const Tester *tester, Skeleton *skeleton, const Size *size) {
    const double signature = size_signature(skeleton, size);
    EACH (test, tester->tests)
        if (is_same_size(&test->size, size) && fabs(test->signature - signature) < SAME_SIGNATURE) return test;
    return NULL;
}

// The history with its formulas.
typedef struct {
    Tester *tester;
    Skeleton *skeleton;
    Sizes sizes;
    const char *text;
} Series;

static Test *note_test(const Series *series, int s) {
    Tester *tester = series->tester;
    const Size *size = &series->sizes.at[s];
    bool *moves = NEW(tester->run->arena, bool, tester->history->makers.count);
    PUSH(tester->run->arena, tester->tests, (Test){*size, size_signature(series->skeleton, size), false, moves});
    return &tester->tests.at[tester->tests.count - 1];
}

// It may be one more or one fewer, and makes other faces.
static void test_count(const Series *series, int s) {
    const Tester *tester = series->tester;
    const Parameter *count = &tester->history->parameters.at[s];
    bool survived = false;
    for (int more = 1; more >= -1 && !survived; more -= 2)
        survived = build(tester, series->text, (Parameters){&(Parameter){count->name, count->value + more}, 1, 1},
                         &(Built){0});
    if (!survived && is_spent(tester->run, tester->builder)) return;
    Test *test = note_test(series, s);
    test->survived = survived;
    EACH (id, tester->history->features.at[test->size.feature].faces) test->moves[*id - 1] = true;
}

// Of several sizes, those are taken to have moved a face that its feature names.
static void note_moves(const Series *series, int s, const Built *built, bool alone) {
    const Tester *tester = series->tester;
    const History *history = tester->history;
    bool *named = NEW(tester->run->arena, bool, history->features.count);
    for (int f = 0; f < history->features.count && !alone; f++) {
        const Ints uses = feature_parameters(tester->run->arena, history, f);
        EACH (p, uses) named[f] |= *p == s;
    }
    Test *test = note_test(series, s);
    EACH (part, tester->parts)
        EACH (face, part->faces)
            test->survived |= test->moves[face->index] =
                (alone || named[history->makers.at[face->index].feature]) && has_moved(tester, part, face, built);
}

// Changes them all at once. If that fails, it tries each half.
static void test_together(const Series *series, Ints group) {
    const Tester *tester = series->tester;
    Parameters changes = {0};
    EACH (s, group) {
        const Parameter *parameter = &tester->history->parameters.at[*s];
        PUSH(tester->run->arena, changes, (Parameter){parameter->name, parameter->value * (1 + GROWTH)});
    }
    Built built;
    if (build(tester, series->text, changes, &built) && have_same_faces(&tester->plain.model, &built.model)) {
        EACH (s, group) note_moves(series, *s, &built, group.count == 1);
    } else if (group.count > 1) {
        const int half = group.count / 2;
        test_together(series, (Ints){group.at, half, half});
        test_together(series, (Ints){group.at + half, group.count - half, group.count - half});
    } else if (!is_spent(tester->run, tester->builder)) {
        note_test(series, *group.at);
    }
}

// Each is changed alone if there is time for that. An overall size always is, since it makes room for the others.
void test_sizes(Tester *tester, Skeleton *skeleton, Sizes sizes, int count) {
    Arena *arena = tester->run->arena;
    write_formulas(arena, skeleton, sizes);
    const Series series = {tester, skeleton, sizes, history_brief(arena, tester->history)};
    Ints due = {0};
    for (int s = 0; s < count; s++)
        if (!test_of(tester, skeleton, &sizes.at[s])) PUSH(arena, due, s);
    for (int first = 0, end = 1; first < due.count && !is_spent(tester->run, tester->builder); first = end++) {
        const Size *size = &sizes.at[due.at[first]];
        const double together = size->overall ? 1 : (due.count - first) / trials_left(tester);
        while (end < due.count && end - first < together && !sizes.at[due.at[end]].count) end++;
        if (size->count)
            test_count(&series, due.at[first]);
        else
            test_together(&series, (Ints){due.at + first, end - first, end - first});
    }
}
