// A small picture with a palette, as a PNG file.
#pragma once

#include "base/text.h"

#include <stdint.h>

typedef struct {
    uint8_t red, green, blue;
} Colour;

// `pixels` is a square of places in the palette, row by row from the top. The first colour is transparent.
Bytes png_file(Arena *arena, const uint8_t *pixels, int side, const Colour *palette, int colours);
