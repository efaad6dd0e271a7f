#include "products/feature/find/features.h"

#include "products/feature/find/samples.h"

// Makes it the same sketch as seen from the other side.
static void turn_over(Sketch *sketch) {
    sketch->plane.y = scale(sketch->plane.y, -1);
    sketch->plane.z = scale(sketch->plane.z, -1);
    EACH (profile, sketch->profiles)
        EACH (contour, *profile)
            EACH (segment, *contour) {
                EACH (point, segment->points) point->y *= -1;
                segment->centre.y *= -1;
                for (int end = 0; end < 2; end++) segment->tangents[end].y *= -1;
            }
}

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
        feature.sketch.plane = (Frame){scale(frame->z, move->downwards ? to : from), frame->x, frame->y, frame->z};
        feature.size[SIZE_DEPTH] = to - from;
    }
    outline_cells(search->run, search->part, &chart->cells, move->cells, &feature.sketch);
    if (move->downwards) turn_over(&feature.sketch);
    feature.through = move->through;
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

// For each face, the place in the order of features after which it is there: that of a move, or past them for a hole's.
static int *times_of_faces(const Search *search, Moves moves) {
    int *times = NEW(search->run->scratch, int, search->part->faces.count);
    for (int i = 0; i < search->samples.count; i++) {
        const int face = search->samples.at[i].face;
        for (int m = moves.count - 1; face >= 0 && m > times[face]; m--)
            if (move_holds(search, &moves.at[m], i)) times[face] = m;
    }
    EACH (hole, search->holes)
        EACH (face, hole->faces) times[*face] = moves.count;
    return times;
}

static int time_of_blend(const Search *search, const Feature *blend, int *times) {
    int time = 0;
    EACH (face, blend->faces)
        EACH (wedge, search->wedges)
            for (int s = 0; s < 2 && wedge->face == *face && wedge->supports[s] >= 0; s++)
                time = max_int(time, times[wedge->supports[s]]);
    EACH (face, blend->faces) times[*face] = time;
    return time;
}

Features features_of(Search *search, Moves moves, bool early) {
    Arena *arena = search->run->arena, *scratch = search->run->scratch;
    const ArenaMark mark = arena_mark(scratch);
    int *after = ints_filled(scratch, search->blends.count, moves.count);
    int *times = early ? times_of_faces(search, moves) : NULL;
    for (int b = 0; early && b < search->blends.count; b++)
        after[b] = time_of_blend(search, &search->blends.at[b], times);
    Features features = {0};
    for (int m = 0; m <= moves.count; m++) {
        if (m < moves.count) {
            const Move *move = &moves.at[m];
            const Feature feature = move->tool   ? move->tool->feature
                                    : move->trim ? trim_by(move->trim)
                                                 : prism_of(search, move);
            const bool empty = move->chart && !feature.sketch.profiles.count;
            if (!empty && (features.count || move->adds)) PUSH(arena, features, feature);
        }
        for (int h = 0; features.count && m == moves.count && h < search->holes.count; h++)
            PUSH(arena, features, search->holes.at[h]);
        for (int b = 0; features.count && b < search->blends.count; b++)
            if (after[b] == m) PUSH(arena, features, search->blends.at[b]);
    }
    arena_rewind(scratch, mark);
    return features;
}
