// Chance that is the same on every system, which that of the C library is not.
#pragma once

#include <stdint.h>

// From 0 to 1. It joins the better, high bits of three steps of the linear congruential generator of the C standard.
static inline double random_share(unsigned *state) {
    static const int bits[] = {11, 10, 10};
    uint32_t number = 0;
    for (int i = 0; i < 3; i++) {
        *state = *state * 1103515245 + 12345;
        number = number << bits[i] | (*state >> 16 & ((1U << bits[i]) - 1));
    }
    return (double)number / INT32_MAX;
}
