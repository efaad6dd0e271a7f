#include "recognise/fit/targets.h"

#include "mesh/nearest.h"

// A hint points at a face only from within this share of the part's size.
static const double HINT_REACH = 0.05;

typedef struct {
    int body, triangle;
    double away;
} Target;

// For each hint the nearest triangle of any body; its body is -1 if none is within reach.
static const Target *find_targets(Run *run, const Bodies *bodies, const Config *config) {
    Target *targets = NEW(run->arena, Target, config->hints.count);
    for (int i = 0; i < config->hints.count; i++) targets[i] = (Target){-1, 0, HINT_REACH * bodies->scale.size};
    for (int b = 0; b < bodies->list.count && config->hints.count; b++) {
        const ArenaMark start = arena_mark(run->scratch);
        const TriangleTree tree = triangle_tree_build(run->scratch, &bodies->list.at[b].mesh);
        for (int i = 0; i < config->hints.count; i++) {
            const int t = nearest_triangle(&tree, config->hints.at[i].point, &targets[i].away);
            if (t >= 0) targets[i] = (Target){b, t, targets[i].away};
        }
        arena_rewind(run->scratch, start);
    }
    return targets;
}

PlacedHints *place_hints(Run *run, const Bodies *bodies, const Config *config, const char **unmet) {
    PlacedHints *placed = NEW(run->arena, PlacedHints, bodies->list.count);
    const Target *targets = find_targets(run, bodies, config);
    EACH (hint, config->hints) {
        const Target target = targets[hint - config->hints.at];
        if (target.body >= 0)
            PUSH(run->arena, placed[target.body], (PlacedHint){target.triangle, hint->type, hint->text});
        else
            *unmet = arena_format(run->arena, "the hint %s does not hold: no face is near that point", hint->text);
    }
    return placed;
}

const char *unmet_hint(Arena *arena, PlacedHints hints, const Regions *regions) {
    const char *unmet = NULL;
    EACH (hint, hints) {
        const Region *region = &regions->list.at[regions->of_triangle[hint->triangle]];
        const FaceType type = is_facet(region) ? TYPE_FACET : surface_type(region->surface.kind);
        if (type != hint->type)
            unmet = arena_format(arena, "the hint %s does not hold: no such face fits there, and it is a %s face",
                                 hint->text, face_type_name(type));
    }
    return unmet;
}
