#include "products/report/names.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Shell *shell;
} Named;

static int compare_names(const void *first, const void *second) {
    const Shell *a = ((const Named *)first)->shell, *b = ((const Named *)second)->shell;
    const int order = strcmp(a->name, b->name);
    return order ? order : (a > b) - (a < b);
}

// False if all names differed already.
static bool number_namesakes(Arena *arena, Named *bodies, int count) {
    qsort(bodies, (size_t)count, sizeof *bodies, compare_names);
    bool changed = false;
    for (int first = 0, end = 0; first < count; first = end) {
        const char *name = bodies[first].shell->name;
        while (end < count && strcmp(bodies[end].shell->name, name) == 0) end++;
        if (end - first == 1) continue;
        for (int i = first; i < end; i++) bodies[i].shell->name = arena_format(arena, "%s-%d", name, i - first + 1);
        changed = true;
    }
    return changed;
}

void name_bodies(Arena *arena, Model *model) {
    Named *bodies = NEW(arena, Named, model->shells.count);
    int count = 0;
    EACH (shell, model->shells) {
        shell->name = shell->cavity_of >= 0 ? NULL : shell->name ? shell->name : model->name;
        if (shell->name) bodies[count++].shell = shell;
    }
    // A numbered name may be one that the file uses too.
    while (number_namesakes(arena, bodies, count)) continue;
}
