// Changes sizes in trials, and sees whether the part survives: valid, in as many solids, and with the same kinds of
// faces.
#pragma once

#include "products/feature/parameterise/sizes.h"

typedef struct {
    Size size;
    double signature;
    bool survived;
    bool *moves; // each face of the report
} Test;

typedef struct {
    Run *run;
    Builder *builder;
    Parts parts;
    History *history;
    Built plain;    // the replay as it was found
    double seconds; // that it took
    LIST(Test) tests;
} Tester;

// Sets `plain` and `seconds`. False if there is no replay.
bool tester_start(Tester *tester);
// How many more trials there is time for.
double trials_left(const Tester *tester);
// Gives the history these sizes, and tests the first `count` of them, as far as there is time and need.
void test_sizes(Tester *tester, Skeleton *skeleton, Sizes sizes, int count);
// NULL if it has not been tried as it is now.
const Test *test_of(const Tester *tester, Skeleton *skeleton, const Size *size);
