// Sorting by the C++ library, which takes half the time of qsort.
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double key;
    int index;
} Ranked;

// By rising key, then by index, so that the order never depends on the library.
static inline bool ranks_before(Ranked a, Ranked b) { return a.key < b.key || (a.key == b.key && a.index < b.index); }

void sort_ranked(Ranked *items, int count);
void sort_doubles(double *values, int count);

#ifdef __cplusplus
}
#endif
