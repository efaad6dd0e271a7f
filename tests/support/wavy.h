// A part with free-form areas that are independent of each other.
#pragma once

#include "support/solid.h"

enum { WAVY_HOLES = 4 };

// A plate of 100 x 20 x `height` with a bore of radius 3, and with holes whose walls are splines.
static inline const Solid *wavy_plate(double height) {
    const Solid *plate = solid_cut(solid_box(100, 20, height), solid_moved(solid_cylinder(3, height), vec3(90, 10, 0)));
    for (int i = 0; i < WAVY_HOLES; i++) {
        const Vec2 outline[] = {{7, 0}, {3, 4 + 0.5 * i}, {-4, 5}, {-7, 0}, {-2, -4}, {4, -5}};
        const int count = sizeof outline / sizeof *outline;
        plate =
            solid_cut(plate, solid_moved(solid_spline_prism(outline, count, count, height), vec3(10 + 20 * i, 10, 0)));
    }
    return plate;
}
