#include "products/feature/find/candidates.h"

#include "products/feature/find/blends.h"
#include "products/feature/find/features.h"
#include "products/feature/find/holes.h"
#include "products/feature/find/learn.h"
#include "products/feature/find/order.h"
#include "products/feature/find/repeats.h"
#include "products/feature/find/samples.h"
#include "products/feature/find/shells.h"
#include "products/feature/find/tidy.h"
#include "products/feature/find/tools.h"
#include "products/feature/recipe/store.h"

#include <limits.h>
#include <string.h>

// A history is short with a feature for so many faces. With more than one for two, it only copies the faces.
enum { SHORT_FACES = 3, LEAST_FACES = 2, ALWAYS_SHORT = 3 };
// These bound the work on one body.
enum {
    MOST_ROUNDS = 8,  // of learning, for one candidate
    MOST_REPAIRS = 4, // of one candidate, after its replays
    MOST_WAYS = 40,
    MOST_BATCHES = 12,
    TRIES_A_BATCH = 3, // replays
};
// A blend that does not fit counts as so many failures of its way, since other candidates are likely to share it.
enum { UNFIT_FAILURES = 3 };
// Other biases shorten a list by a few moves only. Once time counts, they are for the ways that are close to the best.
enum { MOST_GAIN = 8, CLOSE = 2 };
// These count beside the length, in features. A designer would have made fillets, chamfers and a shell,
static const double DRESSED = 0.5;
// but countersinks rather than chamfers.
static const double SINK_AS_CHAMFER = -0.3;
// No designer leaves a solid in pieces on the way, and FreeCAD cannot.
static const double SCATTERED = -3;
// The text of a candidate shows how simple its sketches are. A long one counts as up to so many features,
static const double BULK = -0.4;
// and one of so many bytes as half of that.
static const double USUAL_BULK = 1e4;
// Cuts are as good as additions, worse, or better.
static const double CUT_WEIGHTS[] = {0.9, 2, 0.3};
enum { WEIGHTS = sizeof CUT_WEIGHTS / sizeof *CUT_WEIGHTS };
// Of the time, the first share may go to finding the shortest candidate before any is replayed, and the second goes to
// short histories alone.
static const double FIRST_SHARE = 0.15, SHORT_SHARE = 0.8;

// One reading of which faces are holes and blends.
typedef struct {
    Search search;
    BlendChoice blends;
    HoleChoice holes;
    const bool *barred;
    int biases;             // that it was learnt with
    int shortest, failures; // of its candidates
} Way;

typedef struct {
    Way *way;
    Bias bias;
    Moves moves;
    bool early; // its blends are
    int repairs;
    Features features;
    const char *text;
    int length;
    double merit; // in features
    bool scattered, tried;
} Candidate;

typedef struct {
    const Workbench *bench;
    Tools tools;
    Samples probes;
    int short_count;
    double first_due; // by this time the first replay is due
    double half_time; // and from then on odd faces will do
    bool has_learnt;  // the last failure has mended its candidate, so it does not count as a try
    LIST(Way) ways;   // they stay where they are
    LIST(Candidate) candidates;
    Account best;
    Account nearly; // complete, but with odd faces: it waits until its batch has had its tries
} Explainer;

static bool is_short(const Explainer *explainer, const Account *account) {
    return account->complete && account->features.count <= explainer->short_count;
}

static bool is_over(const Explainer *explainer) {
    return is_short(explainer, &explainer->best) || is_spent(explainer->bench->run, explainer->bench->builder);
}

// Each round adds the points that the last list got wrong.
static Moves settle_moves(Search *search, Bias bias, Moves moves) {
    for (int round = 0; round < MOST_ROUNDS && !must_stop(search); round++) {
        if (!moves.count || !mend_moves(search, &moves)) moves = tidy_moves(search, learn_moves(search, bias));
        if (moves.count > search->part->faces.count / LEAST_FACES + MOST_GAIN || !probe_moves(search, moves)) break;
    }
    return moves;
}

static bool have_same_kinds(Features a, Features b) {
    for (int f = 0; f < a.count && a.count == b.count; f++)
        if (a.at[f].kind != b.at[f].kind) return false;
    return a.count == b.count;
}

static double merit_of(const Candidate *candidate) {
    const Search *search = &candidate->way->search;
    bool dressed = !have_same_kinds(with_shell(search->run, search->part, candidate->features), candidate->features);
    EACH (wedge, search->wedges) {
        const PartFace *face = &search->part->faces.at[wedge->face];
        dressed |= face->surface.kind != SURFACE_CONE || !face->face->reversed;
    }
    const double bulk = (double)strlen(candidate->text);
    return (dressed ? DRESSED : SINK_AS_CHAMFER * (search->wedges.count > 0)) + SCATTERED * candidate->scattered +
           BULK * bulk / (bulk + USUAL_BULK);
}

// False if it is no news.
static bool add_candidate(Explainer *explainer, Candidate candidate) {
    Run *run = explainer->bench->run;
    Search *search = &candidate.way->search;
    History history = explainer->bench->blank;
    candidate.features = history.features = features_of(
        search, finish_moves(search, connected(search, candidate.moves, &candidate.scattered)), candidate.early);
    if (!candidate.features.count) return false;
    EACH (feature, candidate.features) feature->name = "";
    candidate.text = history_brief(run->arena, &history);
    EACH (earlier, explainer->candidates)
        if (strcmp(earlier->text, candidate.text) == 0) return false;
    candidate.length = with_mirrors(run, search->part, candidate.features).count;
    candidate.merit = merit_of(&candidate);
    candidate.way->shortest = min_int(candidate.way->shortest, candidate.features.count);
    candidate.tried = false;
    PUSH(run->arena, explainer->candidates, candidate);
    return true;
}

static void learn_candidate(Explainer *explainer, Way *way, Bias bias, int repairs) {
    const Moves moves = settle_moves(&way->search, bias, (Moves){0});
    if (!must_stop(&way->search)) add_candidate(explainer, (Candidate){way, bias, moves, .repairs = repairs});
}

// NULL if an earlier way settles the same faces.
static Way *open_way(Explainer *explainer, BlendChoice blends, HoleChoice holes, const bool *barred) {
    const Workbench *bench = explainer->bench;
    Arena *arena = bench->run->arena;
    if (explainer->ways.count == explainer->ways.capacity) return NULL;
    Way *way = &explainer->ways.at[explainer->ways.count];
    *way = (Way){search_new(bench->run, bench->builder, bench->part), blends, holes, barred, .shortest = INT_MAX};
    Search *search = &way->search;
    if (must_stop(search)) return NULL;
    settle_blends(search, blends, barred);
    const bool *blended = COPY(arena, search->settled, bench->part->faces.count);
    settle_holes(search, holes);
    EACH (earlier, explainer->ways) {
        const Search *other = &earlier->search;
        if (other->wedges.count == search->wedges.count &&
            memcmp(other->settled, search->settled, (size_t)bench->part->faces.count * sizeof(bool)) == 0)
            return NULL;
    }
    EACH (tool, explainer->tools) PUSH(arena, search->tools, *tool);
    search->charts = charts_build(bench->run, search->part, search->settled, blended);
    search->probes = explainer->probes;
    take_samples(search);
    explainer->ways.count++;
    return way;
}

static Bias bias_of(int number) { return (Bias){CUT_WEIGHTS[number % WEIGHTS], number < WEIGHTS ? 0 : number}; }

static void learn_biases(Explainer *explainer, Way *way, int count) {
    while (way && way->biases < count && (!way->biases || way->shortest <= explainer->short_count + MOST_GAIN))
        learn_candidate(explainer, way, bias_of(way->biases++), 0);
}

// The less the better.
static double prospect(const Way *way) { return (double)way->shortest + way->failures; }

static void open_ways(Explainer *explainer, HoleChoice holes) {
    for (BlendChoice blends = 0; blends < BLEND_CHOICES; blends++)
        learn_biases(explainer, open_way(explainer, blends, holes, NULL), 1);
}

// The first batch has holes, and the second also has none. The later ones shake the way that has done best.
static void learn_batch(Explainer *explainer, int batch) {
    bool bent = false; // the straight ends of a bent bore look like holes
    EACH (tool, explainer->tools)
        bent |= tool->feature.kind == FEATURE_SWEEP && tool->feature.operation == OPERATION_CUT;
    if (batch == 0) open_ways(explainer, HOLES_ALL);
    bool promising = false;
    EACH (way, explainer->ways) promising |= way->shortest <= explainer->short_count;
    if (batch == 0 && !promising) open_ways(explainer, HOLES_SHAPED);
    if (batch == (bent ? 0 : 1)) open_ways(explainer, HOLES_NONE);
    Way *best = NULL;
    EACH (way, explainer->ways)
        if (!best || prospect(way) < prospect(best)) best = way;
    EACH (way, explainer->ways)
        if (work_seconds(explainer->bench->builder) < explainer->first_due ||
            (batch && prospect(way) <= prospect(best) + CLOSE))
            learn_biases(explainer, way, WEIGHTS);
    if (batch > 1 && best) learn_biases(explainer, best, best->biases + WEIGHTS);
}

// The blend that could not be built, or NULL.
static const Feature *unfit_blend(const Account *account) {
    const Feature *broken = account->broken >= 0 ? &account->features.at[account->broken] : NULL;
    return broken && is_blend(broken) ? broken : NULL;
}

// The wedges that a failure points to: those of a blend that could not be built, or those at a miss.
static bool is_suspect(const Part *part, const Wedge *wedge, const Account *account) {
    const Feature *unfit = unfit_blend(account);
    if (unfit)
        EACH (face, unfit->faces)
            if (*face == wedge->face) return true;
    EACH (miss, account->found.misses)
        if (tiling_touches(wedge->tiling, miss->point, wedge->reach / 2 + part->near, NULL, NULL)) return true;
    return false;
}

static void bar_blends(Explainer *explainer, const Candidate *candidate, const Account *account) {
    const Search *search = &candidate->way->search;
    const int faces = search->part->faces.count;
    Arena *arena = search->run->arena;
    bool *barred = candidate->way->barred ? COPY(arena, candidate->way->barred, faces) : NEW(arena, bool, faces);
    EACH (wedge, search->wedges)
        if (is_suspect(search->part, wedge, account))
            EACH (other, search->wedges) barred[other->face] |= other->chain == wedge->chain;
    Way *way = open_way(explainer, candidate->way->blends, candidate->way->holes, barred);
    if (!way) return;
    way->biases = WEIGHTS;
    learn_candidate(explainer, way, candidate->bias, candidate->repairs);
}

// What the replay got wrong teaches the moves. If they had it right, a blend is to blame: its place, or that it is one.
static void repair(Explainer *explainer, Candidate candidate, const Account *account) {
    Search *search = &candidate.way->search;
    candidate.way->failures += unfit_blend(account) ? UNFIT_FAILURES : 1;
    explainer->has_learnt = false;
    if (++candidate.repairs > MOST_REPAIRS) return;
    if (probe_misses(search, candidate.moves, &account->found))
        candidate.moves = settle_moves(search, candidate.bias, candidate.moves);
    explainer->has_learnt = account->found.misses.count && add_candidate(explainer, candidate);
    if (explainer->has_learnt) return;
    bool blamed = false;
    EACH (wedge, search->wedges) blamed |= is_suspect(search->part, wedge, account);
    if (!blamed) return;
    const bool movable = !candidate.early && !have_same_kinds(features_of(search, candidate.moves, true),
                                                              features_of(search, candidate.moves, false));
    candidate.early = true;
    if (!movable || !add_candidate(explainer, candidate)) bar_blends(explainer, &candidate, account);
}

// Says the same with a shell, mirrors and patterns, as a designer would, if that replays too. Else with patterns alone.
static Account with_idioms(const Explainer *explainer, Account plain) {
    const Workbench *bench = explainer->bench;
    const Features folded = with_mirrors(bench->run, bench->part, with_shell(bench->run, bench->part, plain.features));
    Features last = plain.features;
    for (int unfolded = 0; unfolded < 2; unfolded++) {
        const Features richer =
            with_patterns(bench->run, bench->part, unfolded ? plain.features : folded, explainer->short_count);
        if (have_same_kinds(richer, last) || have_same_kinds(richer, plain.features)) break;
        const Account account = verify_features(bench, last = richer);
        if (account.complete) return account;
    }
    return plain;
}

// The less the better. A repair has answered the last failure of its way.
static double outlook(const Candidate *candidate) {
    return candidate->length - candidate->merit +
           max_int(0, candidate->way->failures - (candidate->early ? UNFIT_FAILURES : candidate->repairs));
}

// Replays the most promising of the candidates that are no longer than `most`. False if there is none.
static bool try_next(Explainer *explainer, int most) {
    Candidate *next = NULL;
    if (explainer->best.complete) most = min_int(most, explainer->best.features.count - 1);
    EACH (candidate, explainer->candidates)
        if (!candidate->tried && candidate->length <= most && (!next || outlook(candidate) < outlook(next)))
            next = candidate;
    if (!next || is_over(explainer)) return false;
    next->tried = true;
    const Account account = verify_features(explainer->bench, next->features);
    if (account.complete && !account.found.odd) {
        explainer->best = with_idioms(explainer, account);
        return true;
    }
    if (account.complete && (!explainer->nearly.complete || account.found.odd < explainer->nearly.found.odd))
        explainer->nearly = account;
    repair(explainer, *next, &account);
    return true;
}

static void try_some(Explainer *explainer, int most, int tries) {
    const Builder *builder = explainer->bench->builder;
    for (; tries > 0 && try_next(explainer, most); tries -= !explainer->has_learnt)
        if (explainer->nearly.complete && work_seconds(builder) > explainer->half_time) break;
    if (explainer->nearly.complete && !is_short(explainer, &explainer->best))
        explainer->best = with_idioms(explainer, explainer->nearly);
    explainer->nearly.complete = false;
}

Account explain_body(const Workbench *bench) {
    Builder *builder = bench->builder;
    const int faces = bench->part->faces.count;
    Explainer explainer = {.bench = bench, .short_count = max_int(ALWAYS_SHORT, faces / SHORT_FACES)};
    explainer.ways.at = NEW(bench->run->arena, Way, explainer.ways.capacity = MOST_WAYS);
    explainer.tools = find_tools(bench->run, builder, bench->part);
    explainer.probes = edge_probes(bench->run->arena, bench->part);
    const double start = work_seconds(builder), short_due = start + SHORT_SHARE * (builder->until - start);
    explainer.first_due = start + FIRST_SHARE * (builder->until - start);
    explainer.half_time = (start + builder->until) / 2;
    for (int batch = 0; batch < MOST_BATCHES && !is_over(&explainer); batch++) {
        if (work_seconds(builder) > short_due && !explainer.best.complete) break;
        learn_batch(&explainer, batch);
        try_some(&explainer, explainer.short_count, TRIES_A_BATCH);
    }
    try_some(&explainer, max_int(ALWAYS_SHORT, faces / LEAST_FACES), INT_MAX);
    return explainer.best;
}
