#include "base/cutting_plane.h"

#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// No part lies so many millimetres away.
static const double FARTHEST = 1e12;

// Reads a number before each of the `separators`, and a last one at the end of the text.
static bool read_numbers(const char *text, const char *separators, double *numbers) {
    for (size_t i = 0; i <= strlen(separators); i++) {
        char *end = NULL;
        numbers[i] = strtod(text, &end);
        if (end == text || !(fabs(numbers[i]) < FARTHEST) || *end != separators[i]) return false;
        text = end + 1;
    }
    return true;
}

bool cutting_plane_parse(const char *text, CuttingPlane *cut) {
    *cut = (CuttingPlane){.kind = same_word(text, "middle") ? CUT_MIDDLE : CUT_NONE};
    if (snprintf(cut->text, sizeof cut->text, "%s", text) >= LONGEST_CUT) return false;
    if (cut->kind == CUT_MIDDLE || same_word(text, "none")) return true;
    const int axis = tolower((unsigned char)text[0]) - 'x';
    double n[6] = {0};
    if (axis >= 0 && axis < 3) {
        if (text[1] && (text[1] != '=' || !read_numbers(text + 2, "", &n[axis]))) return false;
        n[3 + axis] = 1;
    } else if (!read_numbers(text, ",,:,,", n)) {
        return false;
    }
    cut->kind = text[1] ? CUT_THROUGH : CUT_CENTRED;
    cut->point = vec3(n[0], n[1], n[2]);
    cut->normal = unit(vec3(n[3], n[4], n[5]));
    return norm(cut->normal) > 0;
}
