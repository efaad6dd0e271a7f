#include "base/elimination.h"

#include <math.h>

// Weights are about 1. Those under the first are round-off; under the second, the noise of two fitted directions.
static const double ROUND_OFF = 1e-11, LEAST_PIVOT = 1e-4;

Terms elimination_unknown(Elimination *system, bool given) {
    const Term term = {system->unknowns.count, 1};
    PUSH(system->arena, system->unknowns, (Unknown){.given = given});
    return (Terms){COPY(system->arena, &term, 1), 1, 1};
}

// Terms stand in the order of their unknowns.
Terms terms_plus(Arena *arena, Terms a, Terms b, double weight) {
    if (!b.count || weight == 0) return a;
    Terms sum = {NEW(arena, Term, a.count + b.count), 0, a.count + b.count};
    for (int i = 0, k = 0; i < a.count || k < b.count;) {
        const bool from_a = k == b.count || (i < a.count && a.at[i].unknown <= b.at[k].unknown);
        Term term = from_a ? a.at[i++] : (Term){b.at[k].unknown, 0};
        if (k < b.count && b.at[k].unknown == term.unknown) term.weight += weight * b.at[k++].weight;
        if (fabs(term.weight) > ROUND_OFF) sum.at[sum.count++] = term;
    }
    return sum;
}

Terms elimination_reduce(Elimination *system, Terms sum) {
    Terms reduced = sum;
    EACH (term, sum) {
        Unknown *unknown = &system->unknowns.at[term->unknown];
        if (!unknown->solved) continue;
        unknown->is = elimination_reduce(system, unknown->is);
        reduced = terms_plus(system->arena, reduced, (Terms){term, 1, 1}, -1);
        reduced = terms_plus(system->arena, reduced, unknown->is, term->weight);
    }
    return reduced;
}

// Of equal ones the newest, which keeps the chains of substitution short.
static Term pivot_of(const Elimination *system, Terms reduced) {
    Term pivot = {-1, 0};
    EACH (term, reduced)
        if (!system->unknowns.at[term->unknown].given && fabs(term->weight) >= fmax(fabs(pivot.weight), LEAST_PIVOT))
            pivot = *term;
    return pivot;
}

double elimination_slack(Elimination *system, Terms sum) {
    return fabs(pivot_of(system, elimination_reduce(system, sum)).weight);
}

void elimination_impose(Elimination *system, Terms sum) {
    const Terms reduced = elimination_reduce(system, sum);
    Term pivot = pivot_of(system, reduced);
    if (pivot.unknown < 0) return;
    const Terms rest = terms_plus(system->arena, reduced, (Terms){&pivot, 1, 1}, -1);
    system->unknowns.at[pivot.unknown] =
        (Unknown){.solved = true, .is = terms_plus(system->arena, (Terms){0}, rest, -1 / pivot.weight)};
}
