// The changes that lower the cost: a surface grows from a seed, labels dissolve and merge, and borders move.
#include "recognise/fit/labelling.h"

#include <stdlib.h>

enum { MOST_FLOODS = 10 }; // from one seed
// All labels are reviewed so often at most, and those of an exact mesh the second number of times.
enum { MOST_PASSES = 3, EXACT_PASSES = 2 };
// A set of more facets than this is refitted while it grows, and its kind is asked only at the end.
enum { GROWN = 100 };
// A label of more facets than this is no accident. One that is proved is none with far fewer.
enum { MOST_DISSOLVED = 300 };
// A set has stopped changing if fewer than one facet in this many come or go.
enum { STABLE = 32 };
// A seed may cost this much more a facet than it does now, and grow to pay for that.
static const double HOPE = 0.3;
// A label is replaced only by one that saves this share of its price.
static const double INERTIA = 0.05;
// A facet changes its label only to save more nats than this, so that borders come to rest.
static const double LEAST_SAVING = 1e-3;
// Sharing a label out is given up once the cost has risen by so many nats.
static const double HOPELESS_RISE = 1e4;
// Faces of a reworked mesh can be one only if one passes within this many reaches of half of the other.
static const double MERGED_REACH = 8;

// What a facet costs now, with its share of its label's price.
static double burden(const Labelling *l, int f) {
    return l->cost[f] + label_at(l, f)->is.price / label_at(l, f)->count;
}

static Ints flood(Labelling *l, const Proposal *proposal, Ints from, int most) {
    Ints taken = {0};
    RESERVE(l->scratch, taken, min_int(most, l->facet_count));
    marks_clear(&l->asked);
    EACH (f, from)
        if (mark(&l->asked, *f) && facet_cost(l, proposal, *f) < greater(burden(l, *f), l->evidence[*f].free_cost))
            PUSH(l->scratch, taken, *f);
    for (int i = 0; i < taken.count && taken.count < most; i++)
        EACH (link, l->facets[taken.at[i]].links)
            if (mark(&l->asked, link->facet) && facet_cost(l, proposal, link->facet) < burden(l, link->facet))
                PUSH(l->scratch, taken, link->facet);
    return taken;
}

static void offer(Labelling *l, int f, int label, Ranking *heap, Ints *offers) {
    const Evidence *w = &l->evidence[f];
    const double loss = (facet_cost(l, &l->labels.at[label].is, f) - w->free_cost) / w->weight;
    heap_push(l->scratch, heap, (Ranked){loss, offers->count});
    PUSH(l->scratch, *offers, f);
    PUSH(l->scratch, *offers, label);
}

// Gives the facets of a label to its neighbours, the best matched first.
static void share_out(Labelling *l, int label) {
    const ArenaMark start = arena_mark(l->scratch);
    const Ints facets = facets_of(l, label);
    Ranking heap = {0};
    Ints offers = {0};
    EACH (f, facets)
        EACH (link, l->facets[*f].links) {
            const int other = l->owner[link->facet];
            if (other != label && (!is_free(l, other) || is_gentle(l, *f, link))) offer(l, *f, other, &heap, &offers);
        }
    while (heap.count && l->rise < HOPELESS_RISE) {
        const int next = heap_pop(&heap).index, f = offers.at[next], to = offers.at[next + 1];
        if (l->owner[f] != label) continue;
        relabel(l, f, to);
        EACH (link, l->facets[f].links)
            if (l->owner[link->facet] == label) offer(l, link->facet, to, &heap, &offers);
    }
    arena_rewind(l->scratch, start);
}

// Gives a facet the cheapest of its neighbours' labels. False if that is its own.
static bool reconsider(Labelling *l, int f) {
    const int own = l->owner[f];
    const double before = l->rise;
    int best = own, last = own;
    double least = -LEAST_SAVING;
    if (l->facets[f].links.count > GROWN) return false;
    EACH (link, l->facets[f].links) {
        const int other = l->owner[link->facet];
        if (other == own || other == last || other == best) continue;
        if (is_free(l, other) && (is_free(l, own) || !is_gentle(l, f, link))) continue;
        last = other;
        relabel(l, f, other);
        if (l->rise - before < least) best = other;
        least = lesser(least, l->rise - before);
        undo_to(l, l->trial.count - 1);
        l->rise = before;
    }
    relabel(l, f, best);
    return best != own;
}

static void move_borders(Labelling *l, Ints active) {
    for (int i = 0; i < active.count; i++) {
        const int f = active.at[i];
        if (reconsider(l, f))
            EACH (link, l->facets[f].links) PUSH(l->scratch, active, link->facet);
    }
}

// Labels that a trial has taken most of may as well go.
static void clear_remains(Labelling *l, int taker) {
    const int changes = l->trial.count;
    Ints robbed = {0};
    for (int i = 0; i < changes && robbed.count < 2 * FEW_FACETS; i++) {
        const int label = l->trial.at[i].label, left = l->labels.at[label].count;
        bool fresh = label != taker && left && left < min_int(changes + 4, 2 * STABLE);
        EACH (known, robbed) fresh &= *known != label;
        if (fresh) PUSH(l->scratch, robbed, label);
    }
    EACH (label, robbed) {
        const double before = l->rise;
        const int so_far = l->trial.count;
        share_out(l, *label);
        if (l->rise < before) continue;
        undo_to(l, so_far);
        l->rise = before;
    }
}

// Floods and proposes in turn. Returns no facets if the surface does not hold up.
static Ints grow(Labelling *l, Ints facets, bool strict, Proposal *proposal) {
    int proposed = facets.count;
    for (int round = 1; round <= MOST_FLOODS; round++) {
        const int before = facets.count;
        facets = flood(l, proposal, facets, 4 * before + 2 * FEW_FACETS);
        const bool stable = abs(facets.count - before) <= before / STABLE, last = stable || round == MOST_FLOODS;
        if (!facets.count || (stable && strict && abs(facets.count - proposed) <= proposed / STABLE)) break;
        if (!last && facets.count >= GROWN) {
            refit_proposal(l, facets, proposal, 2 * GROWN);
            continue;
        }
        const Proposal known = *proposal;
        if (!isfinite(propose_surface(l, facets, &known, 1, INFINITY, last, proposal))) return (Ints){0};
        proposed = facets.count;
        strict = last || !is_exact(l);
    }
    if (facets.count > GROWN) refit_proposal(l, facets, proposal, 10 * GROWN);
    return facets;
}

static bool claim(Labelling *l, Ints facets, const Proposal *proposal, double allowance) {
    const int label = add_label(l, *proposal);
    EACH (f, facets) relabel(l, *f, label);
    Ints active = {0};
    EACH (f, facets)
        EACH (link, l->facets[*f].links) {
            if (l->owner[link->facet] == label) continue;
            PUSH(l->scratch, active, *f);
            PUSH(l->scratch, active, link->facet);
        }
    move_borders(l, active);
    clear_remains(l, label);
    const bool kept = end_trial(l, allowance);
    if (kept && label < l->labels.count) l->labels.at[label].changes = 0;
    return kept;
}

bool grow_seed(Labelling *l, Ints seed, const Proposal *known, int known_count, double allowance) {
    double budget = HOPE * seed.count;
    EACH (f, seed) budget += burden(l, *f);
    Proposal proposal;
    if (!(propose_surface(l, seed, known, known_count, budget, known_count, &proposal) < budget)) return false;
    const ArenaMark start = arena_mark(l->scratch);
    Proposal grown = proposal;
    const Ints facets = grow(l, seed, known_count || seed.count == 1 || !is_exact(l), &grown);
    bool kept = facets.count && claim(l, facets, &grown, allowance * grown.price);
    if (!kept && proposal.proved && facets.count != seed.count)
        kept = claim(l, seed, &proposal, allowance * proposal.price);
    arena_rewind(l->scratch, start);
    return kept;
}

bool carve_plane(Labelling *l, int f) {
    Proposal plane;
    if (!isfinite(propose_surface(l, (Ints){&f, 1, 1}, NULL, 0, INFINITY, true, &plane))) return false;
    relabel(l, f, add_label(l, plane));
    return end_trial(l, 0);
}

bool dissolve(Labelling *l, int label, double allowance) {
    share_out(l, label);
    return end_trial(l, allowance);
}

// Faces that are proved can only be rows of one sphere or torus.
static bool may_merge_exact(const Labelling *l, const Proposal *own, const Label *other) {
    const Surface *a = &own->surface, *b = &other->is.surface;
    if (b->kind == SURFACE_PLANE) return other->count < 4 && l->evidence[other->first].contrast < WIDER;
    if (b->kind == SURFACE_SPLINE) return !own->proved && other->count < STABLE;
    if (!own->proved || !other->is.proved) return true;
    return (a->kind == SURFACE_CONE || b->kind == SURFACE_CONE) && a->kind != SURFACE_PLANE &&
           fabs(dot(a->frame.z, b->frame.z)) > cos(DEGREE);
}

static bool may_merge(Labelling *l, const Proposal *own, int other) {
    if (is_exact(l)) return may_merge_exact(l, own, &l->labels.at[other]);
    const Ints facets = facets_of(l, other);
    if (facets.count <= SPECK_FACETS || is_free(l, other)) return true;
    int near = 0;
    for (int i = 0; i < FEW_FACETS; i++) {
        const int f = facets.at[spread_pick(i, FEW_FACETS, facets.count)];
        near += surface_distance(&own->surface, l->facets[f].centre) < MERGED_REACH * l->evidence[f].reach;
    }
    return 2 * near >= FEW_FACETS;
}

static bool merge(Labelling *l, int label, int other) {
    const Proposal known[2] = {l->labels.at[label].is, l->labels.at[other].is};
    const int first = l->labels.at[other].first;
    const bool covers = is_exact(l) && !is_free(l, other) && facet_cost(l, known, first) < l->cost[first] + 2;
    if (covers && dissolve(l, other, 0)) return true;
    if (!covers && !may_merge(l, known, other)) return false;
    Ints both = facets_of(l, label);
    const Ints more = facets_of(l, other);
    EACH (f, more) PUSH(l->scratch, both, *f);
    return grow_seed(l, both, known, 2, 0);
}

// A band that is proved a cone, and a face of few facets, may yet turn out to be a blend.
static bool is_final(const Labelling *l, const Label *label) {
    if (!label->is.proved) return false;
    if (label->is.surface.kind == SURFACE_PLANE && l->evidence[label->first].sag > 4 * l->errors.sag) return true;
    return label->is.drawn || (label->is.surface.kind != SURFACE_CONE && label->count > 3);
}

// Each pair of neighbours is tried once, and so is each label whose neighbours or facets have changed.
static bool review(Labelling *l, int label) {
    const Label own = l->labels.at[label];
    if (own.count <= MOST_DISSOLVED / (own.is.proved ? FEW_FACETS : 1) && dissolve(l, label, 0)) return true;
    const Ints facets = facets_of(l, label);
    const Ranking beside = neighbours_of(l, facets, true);
    bool news = own.reviewed < 0 || own.changes > own.count / STABLE;
    EACH (next, beside) {
        const Label *other = &l->labels.at[next->index];
        if (own.reviewed >= 0 && other->reviewed >= 0 && other->reviewed <= own.reviewed) continue;
        news |= !is_free(l, next->index);
        const bool smaller = other->count < own.count || (other->count == own.count && next->index < label);
        if (smaller && !is_free(l, label) && merge(l, label, next->index)) return true;
    }
    if (own.reviewed < 0) l->labels.at[label].reviewed = l->round;
    l->labels.at[label].changes = 0;
    return news && !is_final(l, &own) && grow_seed(l, facets, &own.is, 1, -INERTIA);
}

static bool improve(Labelling *l) {
    bool any = false;
    l->round++;
    part_free_areas(l);
    const ArenaMark start = arena_mark(l->scratch);
    for (int label = 0, most = 4 * l->labels.count + GROWN; label < min_int(l->labels.count, most); label++)
        while (label < l->labels.count && l->labels.at[label].count && !out_of_time(l->run)) {
            const int before = l->labels.at[label].count;
            const bool changed = review(l, label);
            arena_rewind(l->scratch, start);
            any |= changed;
            if (!changed || l->labels.at[label].count <= before) break;
        }
    move_borders(l, (Ints){sets_new(l->scratch, l->facet_count), l->facet_count, l->facet_count});
    end_trial(l, 0);
    arena_rewind(l->scratch, start);
    return any;
}

void settle(Labelling *l) {
    for (int pass = 0; pass < (is_exact(l) ? EXACT_PASSES : MOST_PASSES) && improve(l); pass++) continue;
}

// The largest facets of a label, up to half its area.
static Ints largest_of(Labelling *l, Ints facets) {
    Ranking order = {0};
    double left = 0;
    EACH (f, facets) {
        PUSH(l->scratch, order, (Ranked){-l->facets[*f].area, *f});
        left += l->facets[*f].area / 2;
    }
    sort_ranked(order.at, order.count);
    Ints largest = {0};
    EACH (next, order) {
        if (left > 0 || largest.count < FEW_FACETS) PUSH(l->scratch, largest, next->index);
        left += next->key;
    }
    return largest;
}

void part_exact_cores(Labelling *l) {
    const ArenaMark start = arena_mark(l->scratch);
    for (int label = 0, count = l->labels.count; label < min_int(count, l->labels.count); label++) {
        const Label own = l->labels.at[label];
        if (own.count <= 2 * FEW_FACETS || !is_curved(own.is.surface.kind) || own.is.proved) continue;
        const Ints facets = facets_of(l, label);
        Proposal core;
        if (isfinite(propose_surface(l, largest_of(l, facets), &own.is, 1, INFINITY, true, &core)) && core.proved) {
            const int exact = add_label(l, core);
            EACH (f, facets)
                if (facet_cost(l, &core, *f) < l->evidence[*f].weight * log(ROUNDING)) relabel(l, *f, exact);
            end_trial(l, core.price);
        }
        arena_rewind(l->scratch, start);
    }
}
