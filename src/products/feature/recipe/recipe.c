#include "products/feature/recipe/recipe.h"

#include "model/move.h"

enum {
    EXTRUDE = 1 << FEATURE_EXTRUDE,
    REVOLVE = 1 << FEATURE_REVOLVE,
    TRIM = 1 << FEATURE_TRIM,
    HOLE = 1 << FEATURE_HOLE,
    FILLET = 1 << FEATURE_FILLET,
    CHAMFER = 1 << FEATURE_CHAMFER,
    PATTERN = 1 << FEATURE_PATTERN,
    SHELL = 1 << FEATURE_SHELL,
};

enum {
    MOST_IN_A_ROW = 1000, // copies; each is a boolean operation
    STEEPEST_DRAFT = 89,  // degrees; at 90 the walls would lie flat
    FLATTEST_CONE = 179,  // degrees; at 180 it would be a plane
};

const SizeRule SIZE_RULES[SIZE_KINDS] = {
    [SIZE_DIAMETER] = {"diameter", HOLE, HOLE | TRIM, 0, LONGEST_LENGTH},
    [SIZE_DEPTH] = {"depth", EXTRUDE, EXTRUDE | HOLE, 0, LONGEST_LENGTH},
    [SIZE_DRAFT] = {"draft", 0, EXTRUDE, -STEEPEST_DRAFT, STEEPEST_DRAFT},
    [SIZE_ANGLE] = {"angle", REVOLVE, REVOLVE | PATTERN, 0, 360},
    [SIZE_BORE_DIAMETER] = {"counterbore_diameter", 0, HOLE, 0, LONGEST_LENGTH},
    [SIZE_BORE_DEPTH] = {"counterbore_depth", 0, HOLE, 0, LONGEST_LENGTH},
    [SIZE_SINK_DIAMETER] = {"countersink_diameter", 0, HOLE, 0, LONGEST_LENGTH},
    [SIZE_SINK_ANGLE] = {"countersink_angle", 0, HOLE, 0, FLATTEST_CONE},
    [SIZE_POINT_ANGLE] = {"point_angle", 0, HOLE, 0, FLATTEST_CONE},
    [SIZE_RADIUS] = {"radius", FILLET, FILLET, 0, LONGEST_LENGTH},
    [SIZE_DISTANCE] = {"distance", CHAMFER, CHAMFER, 0, LONGEST_LENGTH},
    [SIZE_COUNT] = {"count", PATTERN, PATTERN, 0, MOST_IN_A_ROW},
    [SIZE_SPACING] = {"spacing", 0, PATTERN, 0, LONGEST_LENGTH},
    [SIZE_ROWS] = {"rows", 0, PATTERN, 0, MOST_IN_A_ROW},
    [SIZE_ROW_SPACING] = {"row_spacing", 0, PATTERN, 0, LONGEST_LENGTH},
    [SIZE_THICKNESS] = {"thickness", SHELL, SHELL, 0, LONGEST_LENGTH},
};

const char *const FEATURE_WORDS[FEATURE_KINDS] = {"extrude", "revolve", "sweep",   "loft",   "trim",  "hole",
                                                  "fillet",  "chamfer", "pattern", "mirror", "shell", "import"};
const char *const OPERATION_WORDS[OPERATION_KINDS] = {"add", "cut", "intersect"};
const char *const SEGMENT_WORDS[SEGMENT_KINDS] = {"line", "arc", "spline", "circle", "rectangle"};
const char *const TRIM_WORDS[TRIM_KINDS] = {"plane", "cylinder", "sphere"};

// These digits keep a tangency to far less than OpenCASCADE's 1e-7 mm and 1e-12 radians, and the radius of a short arc
// too, though that magnifies the error of its points ten thousand times.
double written_length(double millimetres) {
    const double plain = round(millimetres * 1e6) / 1e6;
    return (fabs(plain - millimetres) < 1e-10 ? plain : round(millimetres * 1e12) / 1e12) + 0.0;
}
double written_component(double component) { return round(component * 1e14) / 1e14 + 0.0; }

const char *formula_of(const History *history, const double *number) {
    EACH (formula, history->formulas)
        if (formula->number == number) return formula->text;
    return NULL;
}

Ints feature_parameters(Arena *arena, const History *history, int feature) {
    bool *used = NEW(arena, bool, history->parameters.count);
    EACH (formula, history->formulas) {
        bool counts = formula->feature == feature;
        EACH (source, history->features.at[feature].sources) counts |= formula->feature == *source;
        Evaluation evaluation = {0};
        if (counts) evaluate(arena, formula->text, history->parameters, &evaluation);
        EACH (p, evaluation.uses) used[*p] = true;
    }
    Ints parameters = {0};
    for (int p = 0; p < history->parameters.count; p++)
        if (used[p]) PUSH(arena, parameters, p);
    return parameters;
}

const char *number_text(Arena *arena, const History *history, const double *number) {
    const char *formula = formula_of(history, number);
    return formula ? formula : arena_format(arena, "%.15g", written_length(*number));
}

Segment segment_through(Arena *arena, SegmentKind kind, const Vec3 *points, int count) {
    Segment segment = {.kind = kind, .points = {COPY(arena, points, count), count, count}};
    if (kind == SEGMENT_ARC) measure_arc(&segment);
    return segment;
}

void measure_arc(Segment *arc) {
    const Vec3 *at = arc->points.at, a = sub(at[0], at[1]), b = sub(at[2], at[1]), normal = cross(a, b);
    const Vec3 out = cross(sub(scale(b, dot(a, a)), scale(a, dot(b, b))), normal);
    arc->centre = add_scaled(at[1], out, norm(normal) > 0 ? 0.5 / dot(normal, normal) : 0);
    arc->radius = distance(arc->centre, at[1]);
}

Vec3 segment_heading(const Segment *segment, int end) {
    const Vec3 *at = segment->points.at;
    if (segment->kind == SEGMENT_SPLINE) return segment->tangents[end];
    if (segment->kind == SEGMENT_LINE) return unit(sub(at[1], at[0]));
    return scale(cross(WORLD.z, unit(sub(at[2 * end], segment->centre))), is_anticlockwise(at) ? 1 : -1);
}

Profile profile_of(Arena *arena, Contour outline) {
    Profile profile = {0};
    PUSH(arena, profile, outline);
    return profile;
}

Placements pattern_placements(Arena *arena, const Feature *pattern) {
    const Frame *plane = &pattern->sketch.plane;
    const int count = (int)pattern->size[SIZE_COUNT];
    Placements placements = {0};
    for (int i = 1; i <= copy_count(pattern); i++) {
        const int column = i % count, row = i / count;
        const double angle = column * pattern->size[SIZE_ANGLE] * DEGREE;
        const Vec3 step = {column * pattern->size[SIZE_SPACING], row * pattern->size[SIZE_ROW_SPACING], 0};
        const Frame copy =
            frame_with(frame_point(plane, step), plane->z, frame_direction(plane, vec3(cos(angle), sin(angle), 0)));
        const Frame world = frame_inverse(plane);
        PUSH(arena, placements, frame_moved(&world, &copy));
    }
    return placements;
}

static double cone_height(double width, double degrees) { return degrees > 0 ? width / tan(degrees * DEGREE / 2) : 0; }

Places hole_outline(Arena *arena, const Feature *hole, double reach) {
    const double *size = hole->size;
    const double radius = size[SIZE_DIAMETER] / 2, bore = size[SIZE_BORE_DIAMETER] / 2;
    const double sink = size[SIZE_SINK_DIAMETER] / 2, depth = size[SIZE_DEPTH] > 0 ? size[SIZE_DEPTH] : reach;
    Places outline = {0};
    PUSH(arena, outline, vec3(0, 0, 0));
    if (bore > 0) {
        PUSH(arena, outline, vec3(bore, 0, 0));
        PUSH(arena, outline, vec3(bore, size[SIZE_BORE_DEPTH], 0));
    }
    if (sink > 0) PUSH(arena, outline, vec3(sink, 0, 0));
    PUSH(arena, outline, vec3(radius, size[SIZE_BORE_DEPTH] + cone_height(sink - radius, size[SIZE_SINK_ANGLE]), 0));
    PUSH(arena, outline, vec3(radius, depth, 0));
    PUSH(arena, outline, vec3(0, depth + cone_height(radius, size[SIZE_POINT_ANGLE]), 0));
    return outline;
}

const char *about_feature(Arena *arena, const History *history, int feature, const char *text) {
    return arena_format(arena, "feature %d (%s): %s", feature + 1, history->features.at[feature].name, text);
}

const char *plain_name(Arena *arena, const Features *features, const Feature *feature) {
    int number = 0;
    for (const Feature *other = features->at; other <= feature; other++)
        number += other->kind == feature->kind && other->rib == feature->rib;
    return arena_format(arena, "%s%d", feature->rib ? "rib" : FEATURE_WORDS[feature->kind], number);
}

void name_rectangle(Arena *arena, Contour *contour) {
    Box box = box_empty();
    EACH (segment, *contour) {
        const Vec3 along = sub(segment_end(segment), segment->points.at[0]);
        if (contour->count != 4 || segment->kind != SEGMENT_LINE ||
            written_length(along.x) * written_length(along.y) != 0)
            return;
        box_include(&box, segment->points.at[0]);
    }
    contour->at[0] = segment_through(arena, SEGMENT_RECTANGLE, (Vec3[]){box_centre(box)}, 1);
    contour->at[0].width = box.high.x - box.low.x;
    contour->at[0].height = box.high.y - box.low.y;
    contour->count = 1;
}
