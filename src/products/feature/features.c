// From moves to the features of a history.
#include "products/feature/search.h"

static Feature prism_of(const Search *search, const Move *move) {
    const Chart *chart = move->chart;
    const Frame *frame = &chart->frame;
    const double from = chart->levels.at[move->first], to = chart->levels.at[move->last + 1];
    Feature feature = {.kind = chart->turned ? FEATURE_REVOLVE : FEATURE_EXTRUDE,
                       .operation = move->adds ? OPERATION_ADD : OPERATION_CUT};
    if (chart->turned) {
        const Vec3 out = frame_direction(frame, vec3(cos(from), sin(from), 0));
        feature.sketch.plane = (Frame){frame->origin, out, frame->z, cross(out, frame->z)};
        feature.size[SIZE_ANGLE] = round_degrees(to - from);
    } else {
        feature.sketch.plane = (Frame){scale(frame->z, from), frame->x, frame->y, frame->z};
        feature.size[SIZE_DEPTH] = to - from;
    }
    outline_cells(search->run, search->part, &chart->cells, move->cells, &feature.sketch);
    return feature;
}

static Feature trim_by(const PartFace *face) {
    const Surface *surface = &face->surface;
    Feature trim = {.kind = FEATURE_TRIM, .operation = OPERATION_INTERSECT};
    trim.surface = surface->kind == SURFACE_PLANE    ? TRIM_PLANE
                   : surface->kind == SURFACE_SPHERE ? TRIM_SPHERE
                                                     : TRIM_CYLINDER;
    trim.sketch.plane = frame_about(surface->frame.origin, scale(surface->frame.z, face->face->reversed ? -1 : 1));
    if (trim.surface != TRIM_PLANE) trim.size[SIZE_DIAMETER] = 2 * surface->radius;
    return trim;
}

Features features_of(Search *search, Moves moves) {
    Arena *arena = search->run->arena;
    Features features = {0};
    EACH (move, moves) {
        const Feature feature = move->tool   ? move->tool->feature
                                : move->trim ? trim_by(move->trim)
                                             : prism_of(search, move);
        const bool empty = move->chart && !feature.sketch.profiles.count;
        if (!empty && (features.count || move->adds)) PUSH(arena, features, feature);
    }
    if (!features.count) return features;
    EACH (hole, search->holes) PUSH(arena, features, *hole);
    EACH (blend, search->blends) PUSH(arena, features, *blend);
    return features;
}
