// Numbers and points that know how they change: by a sum of the changes of some unknowns.
#pragma once

#include "base/elimination.h"
#include "base/vec.h"

typedef struct {
    double value;
    Terms change;
} Form;

typedef struct {
    Form at[3];
} Spot;

static inline Form fixed(double value) { return (Form){.value = value}; }
static inline Spot spot_fixed(Vec3 p) { return (Spot){{fixed(p.x), fixed(p.y), fixed(p.z)}}; }
static inline Vec3 spot_value(Spot spot) { return vec3(spot.at[0].value, spot.at[1].value, spot.at[2].value); }

// a + weight * b
static inline Form form_plus(Arena *arena, Form a, Form b, double weight) {
    return (Form){a.value + weight * b.value, terms_plus(arena, a.change, b.change, weight)};
}
static inline Form form_times(Arena *arena, Form a, double weight) { return form_plus(arena, fixed(0), a, weight); }

static inline Spot spot_plus(Arena *arena, Spot spot, Vec3 direction, Form amount) {
    for (int i = 0; i < 3; i++) spot.at[i] = form_plus(arena, spot.at[i], amount, component(direction, i));
    return spot;
}

static inline Form spot_along(Arena *arena, Spot spot, Vec3 direction) {
    Form along = fixed(0);
    for (int i = 0; i < 3; i++) along = form_plus(arena, along, spot.at[i], component(direction, i));
    return along;
}

// How far it is from one to the other in a direction.
static inline Form spot_gap(Arena *arena, Spot from, Spot to, Vec3 direction) {
    return form_plus(arena, spot_along(arena, to, direction), spot_along(arena, from, direction), -1);
}
