// Sparse homogeneous linear equations, taken one at a time. One that follows from the earlier ones, or would bind only
// given unknowns, is left out, so their order is their priority.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct {
    int unknown;
    double weight;
} Term;

typedef LIST(Term) Terms;

typedef struct {
    bool given; // it is never solved for
    bool solved;
    Terms is;
} Unknown;

// Start with all zero but `arena`.
typedef struct {
    Arena *arena;
    LIST(Unknown) unknowns;
} Elimination;

// The sum that is one new unknown.
Terms elimination_unknown(Elimination *system, bool given);
// a + weight * b
Terms terms_plus(Arena *arena, Terms a, Terms b, double weight);
// The same sum, in unknowns that are not solved.
Terms elimination_reduce(Elimination *system, Terms sum);
// The largest weight in it of an unknown that is neither solved nor given: 0 if the equations settle the sum.
double elimination_slack(Elimination *system, Terms sum);
// Makes the sum zero, unless it is settled already.
void elimination_impose(Elimination *system, Terms sum);
