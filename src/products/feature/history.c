// Tries a few ways to explain a part, and keeps the shortest history whose replay is that part.
#include "products/feature/compare.h"
#include "products/feature/search.h"
#include "products/feature/verify.h"

#include <string.h>

// These bound the work: on a larger part only the first way is tried, and on a far larger one none.
enum { MOST_ROUNDS = 8, MOST_FACES_TO_RETRY = 300, MOST_FACES = 2000, ALWAYS_SHORT = 3 };
// Other weights shorten a list by a few moves only.
enum { MOST_GAIN = 8 };
// No other way is tried after so many moves have been learnt, and no other draft after so many features have been
// replayed, where a replay itself counts as some.
enum { MOST_LEARNT = 400, MOST_REPLAYED = 130, REPLAY_COST = 12 };
// Faces closer than this share of the part's size count as one in a boolean operation.
static const double FUZZ = 1e-6;
// Cuts are as good as additions, worse, or better.
static const double CUT_WEIGHTS[] = {0.9, 0.3, 2};
enum { WEIGHTS = sizeof CUT_WEIGHTS / sizeof *CUT_WEIGHTS };

// Of the time that is left for a history, this share is kept for replaying what was found.
static const double REPLAY_SHARE = 0.3;
// OpenCASCADE cannot be stopped while it tessellates a face, for about these seconds times the square of its wires.
static const double WIRE_SECONDS = 7e-6;
static const char TOO_LATE[] = "the time limit ended the search for it";

typedef struct {
    Run *run;
    Part part;
    Tools tools;
    double limit;
    int most_features; // a longer list copies the faces and explains nothing
    int learnt, replayed;
    History blank, best;
    LIST(History) drafts;
    Ints tried; // for each search so far, how many faces its holes and its blends settled
} Recovery;

static bool is_spent(const Recovery *recovery) {
    return recovery->learnt > MOST_LEARNT || recovery->replayed > MOST_REPLAYED || out_of_time(recovery->run);
}

// Each round adds the points that the last list got wrong.
static Moves settle_moves(Search *search, double cut_weight, int *learnt) {
    Moves moves = {0};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        moves = tidy_moves(search, learn_moves(search, cut_weight));
        *learnt += moves.count;
        if (out_of_time(search->run) || *learnt > MOST_LEARNT || !probe_moves(search, moves)) break;
    }
    return name_trims(search, moves);
}

static void name_features(Arena *arena, Features features) {
    EACH (feature, features) feature->name = plain_name(arena, &features, feature);
}

static void add_draft(Recovery *recovery, Features features) {
    Arena *arena = recovery->run->arena;
    History draft = recovery->blank;
    draft.features = features;
    name_features(arena, features);
    const Bytes text = history_json(arena, &draft);
    EACH (earlier, recovery->drafts)
        if (strcmp(history_json(arena, earlier).at, text.at) == 0) return;
    PUSH(arena, recovery->drafts, draft);
}

static int count_settled(const Search *search) {
    int count = 0;
    for (int f = 0; f < search->part->faces.count; f++) count += search->settled[f];
    return count;
}

static void draft_histories(Recovery *recovery, BlendChoice blends, bool holes, int weights) {
    Run *run = recovery->run;
    const int faces = recovery->part.faces.count;
    Search search = {.run = run, .part = &recovery->part, .settled = NEW(run->arena, bool, faces)};
    settle_blends(&search, blends);
    const int blended = count_settled(&search);
    if (holes) settle_holes(&search);
    const int way = blended * (faces + 1) + count_settled(&search);
    EACH (earlier, recovery->tried)
        if (*earlier == way) return;
    PUSH(run->arena, recovery->tried, way);
    EACH (tool, recovery->tools) PUSH(run->arena, search.tools, *tool);
    search.charts = charts_build(run, search.part, search.settled);
    take_samples(&search);
    for (int w = 0; w < weights && (w == 0 || !is_spent(recovery)); w++) {
        const Moves moves = settle_moves(&search, CUT_WEIGHTS[w], &recovery->learnt);
        add_draft(recovery, features_of(&search, moves));
        if (moves.count <= 2 || moves.count > recovery->most_features + MOST_GAIN) break;
    }
}

static bool is_better(const History *a, const History *b) {
    if (!b->features.count || !a->shortfall != !b->shortfall) return !a->shortfall || !b->features.count;
    return a->unexplained.count != b->unexplained.count ? a->unexplained.count < b->unexplained.count
                                                        : a->features.count < b->features.count;
}

// Of two equally long histories, a designer would have made the one with fillets and chamfers.
static double length_of(const History *draft) {
    const Features *features = &draft->features;
    return features->count ? features->count - 0.5 * is_blend(&features->at[features->count - 1]) : INFINITY;
}

// Replays the drafts, the shortest first, until one is complete.
static bool judge_drafts(Recovery *recovery) {
    Run *run = recovery->run;
    Ranking order = {0};
    EACH (draft, recovery->drafts) PUSH(run->arena, order, (Ranked){length_of(draft), order.count});
    sort_ranked(order.at, order.count);
    EACH (entry, order) {
        History draft = recovery->drafts.at[entry->index];
        const bool too_long = draft.features.count > recovery->most_features;
        if (recovery->best.features.count && (too_long || out_of_time(run) || recovery->replayed > MOST_REPLAYED))
            break;
        recovery->replayed += REPLAY_COST + draft.features.count;
        draft.features = with_patterns(run, &recovery->part, draft.features, recovery->most_features);
        name_features(run->arena, draft.features);
        verify_history(run, &recovery->part, recovery->limit, &draft);
        if (!draft.shortfall && too_long)
            draft.shortfall = arena_format(run->arena, "it takes %d features for %d faces", draft.features.count,
                                           recovery->part.faces.count);
        if (is_better(&draft, &recovery->best)) recovery->best = draft;
        if (!draft.shortfall) return true;
    }
    recovery->drafts.count = 0;
    return false;
}

static void try_ways(Recovery *recovery) {
    const bool large = recovery->part.faces.count > MOST_FACES_TO_RETRY;
    recovery->tools = find_tools(recovery->run, &recovery->part);
    bool bent = false; // the straight ends of a bent bore look like holes
    EACH (tool, recovery->tools)
        bent |= !large && tool->feature.kind == FEATURE_SWEEP && tool->feature.operation == OPERATION_CUT;
    EACH (face, recovery->part.faces) recovery->blank.rough |= face->freeform;
    for (int holes = 1; holes >= 0; holes--) {
        for (BlendChoice blends = 0; blends < (large ? 1 : BLEND_CHOICES); blends++)
            if (!recovery->tried.count || !is_spent(recovery))
                draft_histories(recovery, blends, holes, large ? 1 : WEIGHTS);
        if (holes && bent) continue;
        if (judge_drafts(recovery) || large || is_spent(recovery)) return;
    }
}

static Status survey(Recovery *recovery, const Model *model, Scale scale, int faces) {
    double seconds = 0;
    EACH (shell, model->shells) {
        if (!shell->closed) return FAIL(recovery->run, "an open shell has no history");
        EACH (face, shell->faces) seconds += WIRE_SECONDS * squared(face->wires.count);
    }
    if (is_past(recovery->run->deadlines.end - seconds)) return FAIL(recovery->run, "%s", TOO_LATE);
    if (!faces || faces > MOST_FACES)
        return FAIL(recovery->run, "no history is sought for more than %d faces", MOST_FACES);
    return part_survey(recovery->run, model, scale, &recovery->part);
}

Status recover_history(Run *run, const Model *model, Scale scale, const Config *config, const History **history) {
    int faces = 0;
    EACH (shell, model->shells) faces += shell->faces.count;
    if (run->deadlines.end > 0)
        run->deadlines.search = run->deadlines.end - REPLAY_SHARE * (run->deadlines.end - clock_now());
    Recovery recovery = {.run = run, .most_features = max_int(ALWAYS_SHORT, faces / 2)};
    recovery.limit = greater(config->history.tolerance * scale.size, scale.tolerance);
    recovery.blank = (History){.name = model->name,
                               .placement = WORLD,
                               .fuzz = pow(10, round(log10(FUZZ * scale.size))),
                               .solids = solid_count(model)};
    recovery.best = recovery.blank;
    if (survey(&recovery, model, scale, faces) == STATUS_OK) {
        recovery.blank.placement = recovery.part.placement;
        try_ways(&recovery);
        if (recovery.best.shortfall && out_of_time(run))
            recovery.best.shortfall = arena_format(run->arena, "%s; %s", TOO_LATE, recovery.best.shortfall);
    } else {
        recovery.best.shortfall = arena_format(run->arena, "%s", run->error);
        for (int f = 0; f < faces; f++) PUSH(run->arena, recovery.best.unexplained, f + 1);
    }
    *history = COPY(run->arena, &recovery.best, 1);
    return STATUS_OK;
}
