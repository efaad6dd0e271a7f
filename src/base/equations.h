// Large, sparse least-squares problems. Each has three right-hand sides, x, y and z. One whose rows each keep to nearby
// unknowns is solved in its envelope, and any other by SuiteSparse's CXSparse.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

enum { LONGEST_ROW = 32 };

// The left side of one equation.
typedef struct {
    int count;
    int unknowns[LONGEST_ROW];
    double factors[LONGEST_ROW];
} Row;

static inline void row_add(Row *row, int unknown, double factor) {
    row->unknowns[row->count] = unknown;
    row->factors[row->count++] = factor;
}

typedef struct Factor Factor;

typedef struct {
    Arena *arena;
    int count;
    Ints ends, unknowns; // of the rows, one after the other
    LIST(double) factors;
    Vec3 *right; // of the normal equations
    int *place;  // of each unknown, in an order that keeps those of a row near each other; set it before adding rows
} Equations;

Equations equations_new(Arena *arena, int unknowns);
// Makes room for so many more rows of this length.
void equations_reserve(Equations *equations, int rows, int length);
// Both sides are multiplied by the weight.
void equations_add(Equations *equations, const Row *row, Vec3 value, double weight);
// Of the normal equations, in their arena. NULL if the rows do not determine the unknowns.
const Factor *equations_factor(const Equations *equations);
// Replaces a right side of the normal equations by the solution.
void factor_solve(const Factor *factor, Vec3 *values);
// Both at once. The solution replaces `right`.
bool equations_solve(const Equations *equations);
