#include "products/feature/find/drafts.h"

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
enum { MOST_ROUNDS = 8, MOST_REPAIRS = 4, MOST_WAYS = 40, MOST_BATCHES = 12, TRIES_A_BATCH = 3 };
// A blend that does not fit counts as so many failures of its way, since other drafts are likely to share it.
enum { UNFIT_FAILURES = 3 };
// Other tastes shorten a list by a few moves only. Once time counts, they are for the ways that are close to the best.
enum { MOST_GAIN = 8, CLOSE = 2 };
// What counts beside the length, in features. A designer would have made fillets, chamfers and a shell, but
// countersinks rather than chamfers. No designer leaves a solid in pieces on the way, and FreeCAD cannot.
static const double DRESSED = 0.5, SINK_AS_CHAMFER = -0.3, SCATTERED = -3;
// The text of a draft shows how simple its sketches are. It counts as up to the first, and half at the second, in
// bytes.
static const double BULK = -0.4, USUAL_BULK = 1e4;
// Cuts are as good as additions, worse, or better.
static const double CUT_WEIGHTS[] = {0.9, 2, 0.3};
enum { WEIGHTS = sizeof CUT_WEIGHTS / sizeof *CUT_WEIGHTS };
// Of the time, the first share may go to finding the shortest draft before any is replayed, and the second goes to
// short histories alone.
static const double FIRST_SHARE = 0.15, SHORT_SHARE = 0.8;

// One reading of which faces are holes and blends.
typedef struct {
    Search search;
    BlendChoice blends;
    HoleChoice holes;
    const bool *barred;
    int tastes;             // that it was learnt with
    int shortest, failures; // of its drafts
} Way;

typedef struct {
    Way *way;
    Taste taste;
    Moves moves;
    bool early; // its blends are
    int repairs;
    Features features;
    const char *text;
    int length;
    double merit; // in features
    bool scattered, tried;
} Draft;

typedef struct {
    const Workbench *bench;
    Tools tools;
    Samples probes;
    int short_count;
    double first_call; // by then the first replay is due
    double half_time;  // and from then on odd faces will do
    bool has_learnt;   // the last failure has mended its draft, so it does not count as a try
    LIST(Way) ways;    // they stay where they are
    LIST(Draft) drafts;
    Account best;
    Account nearly; // complete, but with odd faces: it waits until its batch has had its tries
} Drafter;

static bool is_short(const Drafter *drafter, const Account *account) {
    return account->complete && account->features.count <= drafter->short_count;
}

static bool is_over(const Drafter *drafter) {
    return is_short(drafter, &drafter->best) || is_spent(drafter->bench->run, drafter->bench->builder);
}

// Each round adds the points that the last list got wrong.
static Moves settle_moves(Search *search, Taste taste, Moves moves) {
    for (int round = 0; round < MOST_ROUNDS && !must_stop(search); round++) {
        if (!moves.count || !mend_moves(search, &moves)) moves = tidy_moves(search, learn_moves(search, taste));
        if (moves.count > search->part->faces.count / LEAST_FACES + MOST_GAIN || !probe_moves(search, moves)) break;
    }
    return moves;
}

static bool have_same_kinds(Features a, Features b) {
    for (int f = 0; f < a.count && a.count == b.count; f++)
        if (a.at[f].kind != b.at[f].kind) return false;
    return a.count == b.count;
}

static double merit_of(const Draft *draft) {
    const Search *search = &draft->way->search;
    bool dressed = !have_same_kinds(with_shell(search->run, search->part, draft->features), draft->features);
    EACH (wedge, search->wedges) {
        const PartFace *face = &search->part->faces.at[wedge->face];
        dressed |= face->surface.kind != SURFACE_CONE || !face->face->reversed;
    }
    const double bulk = (double)strlen(draft->text);
    return (dressed ? DRESSED : SINK_AS_CHAMFER * (search->wedges.count > 0)) + SCATTERED * draft->scattered +
           BULK * bulk / (bulk + USUAL_BULK);
}

// False if it is no news.
static bool add_draft(Drafter *drafter, Draft draft) {
    Run *run = drafter->bench->run;
    Search *search = &draft.way->search;
    History history = drafter->bench->blank;
    draft.features = history.features =
        features_of(search, finish_moves(search, connected(search, draft.moves, &draft.scattered)), draft.early);
    if (!draft.features.count) return false;
    EACH (feature, draft.features) feature->name = "";
    draft.text = history_brief(run->arena, &history);
    EACH (earlier, drafter->drafts)
        if (strcmp(earlier->text, draft.text) == 0) return false;
    draft.length = with_mirrors(run, search->part, draft.features).count;
    draft.merit = merit_of(&draft);
    draft.way->shortest = min_int(draft.way->shortest, draft.features.count);
    draft.tried = false;
    PUSH(run->arena, drafter->drafts, draft);
    return true;
}

static void learn_draft(Drafter *drafter, Way *way, Taste taste, int repairs) {
    const Moves moves = settle_moves(&way->search, taste, (Moves){0});
    if (!must_stop(&way->search)) add_draft(drafter, (Draft){way, taste, moves, .repairs = repairs});
}

// NULL if an earlier way settles the same faces.
static Way *open_way(Drafter *drafter, BlendChoice blends, HoleChoice holes, const bool *barred) {
    const Workbench *bench = drafter->bench;
    Arena *arena = bench->run->arena;
    if (drafter->ways.count == drafter->ways.capacity) return NULL;
    Way *way = &drafter->ways.at[drafter->ways.count];
    *way = (Way){search_new(bench->run, bench->builder, bench->part), blends, holes, barred, .shortest = INT_MAX};
    Search *search = &way->search;
    if (must_stop(search)) return NULL;
    settle_blends(search, blends, barred);
    const bool *blended = COPY(arena, search->settled, bench->part->faces.count);
    settle_holes(search, holes);
    EACH (earlier, drafter->ways) {
        const Search *other = &earlier->search;
        if (other->wedges.count == search->wedges.count &&
            memcmp(other->settled, search->settled, (size_t)bench->part->faces.count * sizeof(bool)) == 0)
            return NULL;
    }
    EACH (tool, drafter->tools) PUSH(arena, search->tools, *tool);
    search->charts = charts_build(bench->run, search->part, search->settled, blended);
    search->probes = drafter->probes;
    take_samples(search);
    drafter->ways.count++;
    return way;
}

static Taste taste_of(int number) { return (Taste){CUT_WEIGHTS[number % WEIGHTS], number < WEIGHTS ? 0 : number}; }

static void learn_tastes(Drafter *drafter, Way *way, int count) {
    while (way && way->tastes < count && (!way->tastes || way->shortest <= drafter->short_count + MOST_GAIN))
        learn_draft(drafter, way, taste_of(way->tastes++), 0);
}

// The less the better.
static double prospect(const Way *way) { return (double)way->shortest + way->failures; }

static void open_ways(Drafter *drafter, HoleChoice holes) {
    for (BlendChoice blends = 0; blends < BLEND_CHOICES; blends++)
        learn_tastes(drafter, open_way(drafter, blends, holes, NULL), 1);
}

// The first batch has holes, and the second also has none. The later ones shake the way that has done best.
static void draft_batch(Drafter *drafter, int batch) {
    bool bent = false; // the straight ends of a bent bore look like holes
    EACH (tool, drafter->tools) bent |= tool->feature.kind == FEATURE_SWEEP && tool->feature.operation == OPERATION_CUT;
    if (batch == 0) open_ways(drafter, HOLES_ALL);
    bool promising = false;
    EACH (way, drafter->ways) promising |= way->shortest <= drafter->short_count;
    if (batch == 0 && !promising) open_ways(drafter, HOLES_SHAPED);
    if (batch == (bent ? 0 : 1)) open_ways(drafter, HOLES_NONE);
    Way *best = NULL;
    EACH (way, drafter->ways)
        if (!best || prospect(way) < prospect(best)) best = way;
    EACH (way, drafter->ways)
        if (work_seconds(drafter->bench->builder) < drafter->first_call ||
            (batch && prospect(way) <= prospect(best) + CLOSE))
            learn_tastes(drafter, way, WEIGHTS);
    if (batch > 1 && best) learn_tastes(drafter, best, best->tastes + WEIGHTS);
}

// The wedges that a failure points to: those of a blend that could not be built, or those at a miss.
static bool is_suspect(const Part *part, const Wedge *wedge, const Account *account) {
    if (account->broken >= 0 && is_blend(&account->features.at[account->broken]))
        EACH (face, account->features.at[account->broken].faces)
            if (*face == wedge->face) return true;
    EACH (miss, account->found.misses)
        if (tiling_touches(wedge->tiling, miss->point, wedge->reach / 2 + part->near, NULL, NULL)) return true;
    return false;
}

static void bar_blends(Drafter *drafter, const Draft *draft, const Account *account) {
    const Search *search = &draft->way->search;
    const int faces = search->part->faces.count;
    Arena *arena = search->run->arena;
    bool *barred = draft->way->barred ? COPY(arena, draft->way->barred, faces) : NEW(arena, bool, faces);
    EACH (wedge, search->wedges)
        if (is_suspect(search->part, wedge, account))
            EACH (other, search->wedges) barred[other->face] |= other->chain == wedge->chain;
    Way *way = open_way(drafter, draft->way->blends, draft->way->holes, barred);
    if (!way) return;
    way->tastes = WEIGHTS;
    learn_draft(drafter, way, draft->taste, draft->repairs);
}

// What the replay got wrong teaches the moves. If they had it right, a blend is to blame: its place, or that it is one.
static void repair(Drafter *drafter, Draft draft, const Account *account) {
    Search *search = &draft.way->search;
    const bool unfit = account->broken >= 0 && is_blend(&account->features.at[account->broken]);
    draft.way->failures += unfit ? UNFIT_FAILURES : 1;
    drafter->has_learnt = false;
    if (++draft.repairs > MOST_REPAIRS) return;
    if (probe_misses(search, draft.moves, &account->found))
        draft.moves = settle_moves(search, draft.taste, draft.moves);
    drafter->has_learnt = account->found.misses.count && add_draft(drafter, draft);
    if (drafter->has_learnt) return;
    bool blamed = false;
    EACH (wedge, search->wedges) blamed |= is_suspect(search->part, wedge, account);
    if (!blamed) return;
    const bool movable = !draft.early && !have_same_kinds(features_of(search, draft.moves, true),
                                                          features_of(search, draft.moves, false));
    draft.early = true;
    if (!movable || !add_draft(drafter, draft)) bar_blends(drafter, &draft, account);
}

// Says the same as a designer would, if that replays too.
static Account embellish(const Drafter *drafter, Account plain) {
    const Workbench *bench = drafter->bench;
    const Features folded = with_mirrors(bench->run, bench->part, with_shell(bench->run, bench->part, plain.features));
    Features last = plain.features;
    for (int modest = 0; modest < 2; modest++) {
        const Features richer =
            with_patterns(bench->run, bench->part, modest ? plain.features : folded, drafter->short_count);
        if (have_same_kinds(richer, last) || have_same_kinds(richer, plain.features)) break;
        const Account account = verify_features(bench, last = richer);
        if (account.complete) return account;
    }
    return plain;
}

// The less the better. A repair has answered the last failure of its way.
static double outlook(const Draft *draft) {
    return draft->length - draft->merit +
           max_int(0, draft->way->failures - (draft->early ? UNFIT_FAILURES : draft->repairs));
}

// Replays the most promising of the drafts that are no longer than `most`. False if there is none.
static bool try_next(Drafter *drafter, int most) {
    Draft *next = NULL;
    if (drafter->best.complete) most = min_int(most, drafter->best.features.count - 1);
    EACH (draft, drafter->drafts)
        if (!draft->tried && draft->length <= most && (!next || outlook(draft) < outlook(next))) next = draft;
    if (!next || is_over(drafter)) return false;
    next->tried = true;
    const Account account = verify_features(drafter->bench, next->features);
    if (account.complete && !account.found.odd) {
        drafter->best = embellish(drafter, account);
        return true;
    }
    if (account.complete && (!drafter->nearly.complete || account.found.odd < drafter->nearly.found.odd))
        drafter->nearly = account;
    repair(drafter, *next, &account);
    return true;
}

static void try_some(Drafter *drafter, int most, int tries) {
    const Builder *builder = drafter->bench->builder;
    for (; tries > 0 && try_next(drafter, most); tries -= !drafter->has_learnt)
        if (drafter->nearly.complete && work_seconds(builder) > drafter->half_time) break;
    if (drafter->nearly.complete && !is_short(drafter, &drafter->best))
        drafter->best = embellish(drafter, drafter->nearly);
    drafter->nearly.complete = false;
}

Account explain_body(const Workbench *bench) {
    Builder *builder = bench->builder;
    const int faces = bench->part->faces.count;
    Drafter drafter = {.bench = bench, .short_count = max_int(ALWAYS_SHORT, faces / SHORT_FACES)};
    drafter.ways.at = NEW(bench->run->arena, Way, drafter.ways.capacity = MOST_WAYS);
    drafter.tools = find_tools(bench->run, builder, bench->part);
    drafter.probes = edge_probes(bench->run->arena, bench->part);
    const double start = work_seconds(builder), last_call = start + SHORT_SHARE * (builder->until - start);
    drafter.first_call = start + FIRST_SHARE * (builder->until - start);
    drafter.half_time = (start + builder->until) / 2;
    for (int batch = 0; batch < MOST_BATCHES && !is_over(&drafter); batch++) {
        if (work_seconds(builder) > last_call && !drafter.best.complete) break;
        draft_batch(&drafter, batch);
        try_some(&drafter, drafter.short_count, TRIES_A_BATCH);
    }
    try_some(&drafter, max_int(ALWAYS_SHORT, faces / LEAST_FACES), INT_MAX);
    return drafter.best;
}
