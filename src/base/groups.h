// Sorting, grouping and joining of things that are known by their index.
#pragma once

#include "base/arena.h"
#include "base/sort.h"

#include <stdbool.h>

// Group g holds item[first[g]] up to item[first[g + 1] - 1].
typedef struct {
    int count;
    int *first, *item;
} Groups;

// Groups the indices 0 to count - 1 by their keys, in rising order. A negative key leaves its index out.
Groups groups_by_key(Arena *arena, const int *keys, int count, int key_count);

static inline Ints group_at(const Groups *groups, int g) {
    const int count = groups->first[g + 1] - groups->first[g];
    return (Ints){groups->item + groups->first[g], count, count};
}

// Disjoint sets. The root of a set is its least member.
int *sets_new(Arena *arena, int count);
int sets_root(int *sets, int i);
void sets_join(int *sets, int a, int b);
// Replaces each entry by the number of its set, counted from 0, and returns how many sets there are.
int sets_number(int *sets, int count);

// A set that is emptied in constant time.
typedef struct {
    int *stamp;
    int now;
} Marks;

static inline Marks marks_new(Arena *arena, int count) { return (Marks){NEW(arena, int, count), 1}; }
static inline void marks_clear(Marks *marks) { marks->now++; }
static inline bool marked(const Marks *marks, int i) { return marks->stamp[i] == marks->now; }
// True if `i` was not in the set before.
static inline bool mark(Marks *marks, int i) {
    const bool fresh = !marked(marks, i);
    marks->stamp[i] = marks->now;
    return fresh;
}

typedef LIST(Ranked) Ranking;

// The value that a share of the values lies below. Sorts them.
double quantile(double *values, int count, double share);

// The i-th of `taken` picks from `count` things. They are spread evenly but not regularly, because every second vertex
// of a strip lies on the same rim.
int spread_pick(int i, int taken, int count);

// A Ranking used as a priority queue, least key first.
void heap_push(Arena *arena, Ranking *heap, Ranked item);
Ranked heap_pop(Ranking *heap);
