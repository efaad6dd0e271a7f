#include "recognise/intent/round.h"

#include "base/vec.h"

// A value counts as rounded only if it is this many times nearer to a step than steps are to each other.
static const double NEARER = 25;
// A radius that is only measured is this many times nearer to a step that is sure, and to one that is merely likely.
// The likely steps are those above this share of it.
static const double SURELY_NEARER = 40, LIKELY_NEARER = 5, LIKELY_STEP = 0.04;

// A step as a fraction of whole numbers, so that a multiple of it is the double nearest to the decimal.
typedef struct {
    double above, below;
} Step;

static void offer(RoundValues *values, double value, Step step, double reach, double unit, double nearer) {
    const double rounded = round(value / unit * step.below / step.above) * step.above / step.below * unit + 0.0;
    if (fabs(rounded - value) > lesser(reach, unit * step.above / step.below / nearer)) return;
    for (int i = 0; i < values->count; i++)
        if (values->at[i] == rounded) return;
    if (values->count < MOST_ROUND_VALUES) values->at[values->count++] = rounded;
}

RoundValues round_lengths(double millimetres, double reach, double finest) {
    // Decimal millimetres, with eighths, sixty-fourths and thousandths of an inch and their halves among them.
    static const Step steps[] = {{254, 80},    {1, 1},   {1, 2},   {254, 1280}, {1, 10},  {1, 20},
                                 {127, 10000}, {1, 100}, {1, 200}, {1, 1e3},    {1, 2e3}, {1, 1e4},
                                 {1, 2e4},     {1, 1e5}, {1, 2e5}, {1, 1e6},    {1, 2e6}};
    RoundValues values = {0};
    for (const Step *step = steps; step < steps + sizeof steps / sizeof *steps; step++)
        if (step->above / step->below >= finest) offer(&values, millimetres, *step, reach, 1, NEARER);
    return values;
}

RoundValues round_radii(double millimetres, double reach) {
    // Half millimetres, sixteenths and thirty-seconds of an inch; then half, tenth and twentieth millimetres.
    static const Step sure[] = {{1, 2}, {254, 160}, {254, 320}}, likely[] = {{1, 2}, {1, 10}, {1, 20}};
    RoundValues values = {0};
    for (const Step *step = sure; step < sure + sizeof sure / sizeof *sure; step++)
        if (step == sure || millimetres > 1.5 * step->above / step->below)
            offer(&values, millimetres, *step, reach, 1, SURELY_NEARER);
    for (const Step *step = likely; step < likely + sizeof likely / sizeof *likely; step++)
        offer(&values, millimetres, *step, reach, 1,
              step->above / step->below > LIKELY_STEP * millimetres ? LIKELY_NEARER : NEARER);
    return values;
}

RoundValues round_angles(double radians, double reach) {
    static const Step steps[] = {{15, 1}, {1, 1}, {1, 2}, {1, 4}, {1, 10}};
    RoundValues values = {0};
    for (const Step *step = steps; step < steps + sizeof steps / sizeof *steps; step++)
        offer(&values, radians, *step, reach, DEGREE, NEARER);
    return values;
}
