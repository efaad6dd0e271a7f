// The numbers that a designer types.
#pragma once

enum { MOST_ROUND_VALUES = 3 };

typedef struct {
    double at[MOST_ROUND_VALUES];
    int count;
} RoundValues;

// The round values within `reach` of a measured one, roundest first. Steps finer than `finest` mean nothing.
RoundValues round_lengths(double millimetres, double reach, double finest);
// For a radius that is known only roughly, as on a scan.
RoundValues round_radii(double millimetres, double reach);
RoundValues round_angles(double radians, double reach);
