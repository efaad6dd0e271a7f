#include "model/thread.h"

// Printed threads are drawn with a clearance, so the diameter may differ by this share. The pitch is hardly ever
// changed.
static const double CLEARANCE = 0.05, SAME_PITCH = 0.01;
static const double INCH = 25.4;

// ISO 261: diameters with their coarse pitches, and all the pitches that there are.
static const struct {
    double diameter, pitch;
} METRIC[] = {{1, 0.25}, {1.2, 0.25}, {1.4, 0.3}, {1.6, 0.35}, {2, 0.4},  {2.5, 0.45}, {3, 0.5},   {3.5, 0.6},
              {4, 0.7},  {5, 0.8},    {6, 1},     {7, 1},      {8, 1.25}, {10, 1.5},   {12, 1.75}, {14, 2},
              {16, 2},   {18, 2.5},   {20, 2.5},  {22, 2.5},   {24, 3},   {27, 3},     {30, 3.5},  {33, 3.5},
              {36, 4},   {39, 4},     {42, 4.5},  {48, 5},     {56, 5.5}, {64, 6}};
static const double FINE_PITCHES[] = {0.2, 0.25, 0.35, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4};

// ASME B1.1: diameters in inches, with the threads per inch of the coarse and the fine series.
static const struct {
    const char *name;
    double diameter;
    int counts[2];
} UNIFIED[] = {{"#2", 0.086, {56, 64}},    {"#4", 0.112, {40, 48}},    {"#6", 0.138, {32, 40}},
               {"#8", 0.164, {32, 36}},    {"#10", 0.19, {24, 32}},    {"1/4", 0.25, {20, 28}},
               {"5/16", 0.3125, {18, 24}}, {"3/8", 0.375, {16, 24}},   {"7/16", 0.4375, {14, 20}},
               {"1/2", 0.5, {13, 20}},     {"9/16", 0.5625, {12, 18}}, {"5/8", 0.625, {11, 18}},
               {"3/4", 0.75, {10, 16}},    {"7/8", 0.875, {9, 14}},    {"1", 1, {8, 12}}};

bool thread_holds(const Thread *thread, Vec3 point, double slack) {
    const Vec3 local = frame_local(&thread->frame, point);
    const double radius = hypot(local.x, local.y);
    return radius > thread->minor - slack && radius < thread->major + slack && local.z > -slack &&
           local.z < thread->length + slack;
}

typedef struct {
    const Thread *thread;
    double least;
} Match;

static bool is_nearer(Match *match, double diameter, double pitch) {
    const double off = greater(fabs(2 * match->thread->major / diameter - 1) / CLEARANCE,
                               fabs(thread_pitch(match->thread) / pitch - 1) / SAME_PITCH);
    const bool nearer = off < match->least;
    match->least = lesser(match->least, off);
    return nearer;
}

const char *thread_standard(Arena *arena, const Thread *thread) {
    Match match = {thread, 1};
    const char *name = NULL;
    for (size_t i = 0; i < sizeof METRIC / sizeof *METRIC; i++) {
        const double diameter = METRIC[i].diameter;
        if (is_nearer(&match, diameter, METRIC[i].pitch)) name = arena_format(arena, "M%g", diameter);
        for (size_t k = 0; k < sizeof FINE_PITCHES / sizeof *FINE_PITCHES && FINE_PITCHES[k] < METRIC[i].pitch; k++)
            if (is_nearer(&match, diameter, FINE_PITCHES[k]))
                name = arena_format(arena, "M%gx%g", diameter, FINE_PITCHES[k]);
    }
    for (size_t i = 0; i < sizeof UNIFIED / sizeof *UNIFIED; i++)
        for (int fine = 0; fine < 2; fine++)
            if (is_nearer(&match, UNIFIED[i].diameter * INCH, INCH / UNIFIED[i].counts[fine]))
                name = arena_format(arena, "%s-%d %s", UNIFIED[i].name, UNIFIED[i].counts[fine], fine ? "UNF" : "UNC");
    return name;
}
