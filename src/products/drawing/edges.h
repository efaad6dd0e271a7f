// The edges of a shell as a person would draw them: without seams, and whole where only a seam has cut them.
#pragma once

#include "products/drawing/dxf.h"

typedef struct {
    Edge edge;
    Layer layer;
} Stroke;

typedef LIST(Stroke) Strokes;

Strokes shell_strokes(Arena *arena, const Shell *shell);
