#include "base/hint.h"

#include "base/text.h"

#include <stdlib.h>

bool hint_parse(Arena *arena, const char *text, Hint *hint) {
    double at[3];
    const char *next = text;
    for (int axis = 0; axis < 3; axis++) {
        char *end = NULL;
        at[axis] = strtod(next, &end);
        if (end == next || !isfinite(at[axis]) || *end != (axis < 2 ? ',' : '=')) return false;
        next = end + 1;
    }
    *hint = (Hint){arena_format(arena, "%s", text), vec3(at[0], at[1], at[2]), TYPE_FACET};
    if (same_word(next, "facets")) return true;
    for (hint->type = 0; hint->type < TYPE_COUNT; hint->type++)
        if (same_word(next, face_type_name(hint->type))) return true;
    return false;
}
