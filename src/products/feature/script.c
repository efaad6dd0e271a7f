// A history as a CadQuery program.
#include "products/feature/recipe.h"
#include "products/feature/script_helpers.h"

#include <ctype.h>
#include <string.h>

enum { POINTS_PER_LINE = 3 };

typedef struct {
    Arena *arena;
    Text dimensions, body;
    bool needs[HELPER_KINDS];
    const char *stem;          // the variable of the feature at hand
    int shapes[SEGMENT_KINDS]; // how many circles and rectangles it has so far
} Script;

#define SAY(script, ...) text_add(&(script)->body, __VA_ARGS__)

// Names come from files, so they appear only in string literals, with nothing that could end one.
static const char *quoted(Arena *arena, const char *name) {
    Text text = {.arena = arena};
    for (const char *c = name; *c; c++) {
        const bool plain = (unsigned char)*c >= 0x80 || (isprint((unsigned char)*c) && !strchr("\"\\", *c));
        text_add(&text, plain ? "%c" : "\\x%02x", *c);
    }
    return arena_format(arena, "\"%s\"", text_bytes(&text).at);
}

static const char *tuple(Arena *arena, Vec3 v, int dimensions, double (*written)(double)) {
    const char *third = dimensions == 3 ? arena_format(arena, ", %.15g", written(v.z)) : "";
    return arena_format(arena, "(%.15g, %.15g%s)", written(v.x), written(v.y), third);
}

static const char *point(Script *script, Vec3 p, int dimensions) {
    return tuple(script->arena, p, dimensions, written_length);
}

static const char *direction(Script *script, Vec3 d, int dimensions) {
    return tuple(script->arena, d, dimensions, written_component);
}

static const char *plane(Script *script, const Frame *frame) {
    return arena_format(script->arena, "cq.Plane(%s, %s, %s)", point(script, frame->origin, 3),
                        direction(script, frame->x, 3), direction(script, frame->z, 3));
}

static void say_points(Script *script, Places points, int dimensions) {
    const bool long_list = points.count > POINTS_PER_LINE;
    SAY(script, "[");
    for (int i = 0; i < points.count; i++)
        SAY(script, "%s%s%s", i ? "," : "",
            long_list && i % POINTS_PER_LINE == 0 ? "\n        "
            : i                                   ? " "
                                                  : "",
            point(script, points.at[i], dimensions));
    SAY(script, long_list ? ",\n    ]" : "]");
}

// Puts a number at the top of the script, and gives its name.
static const char *named(Script *script, const char *key, double value) {
    const char *name = arena_format(script->arena, "%s_%s", script->stem, key);
    text_add(&script->dimensions, "%s = %.15g\n", name, written_length(value));
    return name;
}

static const char *size_name(Script *script, const Feature *feature, SizeKind kind) {
    return named(script, SIZE_RULES[kind].key, feature->size[kind]);
}

static void say_sizes(Script *script, const Feature *feature) {
    for (SizeKind s = 0; s < SIZE_KINDS; s++)
        if (feature->size[s] != 0) SAY(script, "    %s=%s,\n", SIZE_RULES[s].key, size_name(script, feature, s));
}

static void say_shape(Script *script, const Segment *segment) {
    Arena *arena = script->arena;
    const char *shape = arena_format(arena, "%s%d", SEGMENT_WORDS[segment->kind], ++script->shapes[segment->kind]);
    const bool round = segment->kind == SEGMENT_CIRCLE;
    const char *width = named(script, arena_format(arena, round ? "%s_diameter" : "%s_width", shape), segment->width);
    SAY(script, "    .moveTo%s\n", point(script, segment->points.at[0], 2));
    if (round)
        SAY(script, "    .circle(%s / 2)\n", width);
    else
        SAY(script, "    .rect(%s, %s)\n", width,
            named(script, arena_format(arena, "%s_height", shape), segment->height));
}

static void say_spline(Script *script, const Segment *segment, int dimensions) {
    script->needs[HELPER_SPLINE] = true;
    SAY(script, "    .spline(**spline(");
    say_points(script, segment->points, dimensions);
    if (!is_closed_spline(segment))
        SAY(script, ", [%s, %s]", direction(script, segment->tangents[0], dimensions),
            direction(script, segment->tangents[1], dimensions));
    SAY(script, "))\n");
}

static void say_contour(Script *script, const Contour *contour, int dimensions) {
    if (stands_alone(contour->at)) {
        say_shape(script, contour->at);
        return;
    }
    const char *start = point(script, contour->at[0].points.at[0], dimensions);
    if (contour->at[0].kind != SEGMENT_SPLINE)
        SAY(script, dimensions == 2 ? "    .moveTo%s\n" : "    .pushPoints([%s])\n", start);
    EACH (segment, *contour) {
        const char *end = point(script, segment_end(segment), dimensions);
        if (segment->kind == SEGMENT_SPLINE)
            say_spline(script, segment, dimensions);
        else if (segment->kind == SEGMENT_ARC)
            SAY(script, "    .threePointArc(%s, %s)\n", point(script, segment->points.at[1], dimensions), end);
        else
            SAY(script, dimensions == 2 ? "    .lineTo%s\n" : "    .polyline([%s], includeCurrent=True)\n", end);
    }
    SAY(script, "    .wire()\n");
}

static void say_profile(Script *script, const Frame *frame, const Profile *profile) {
    SAY(script, "    cq.Workplane(%s)\n", plane(script, frame));
    EACH (contour, *profile) say_contour(script, contour, 2);
}

static void say_loft(Script *script, const Feature *loft) {
    SAY(script, "sections = []\n");
    EACH (section, loft->sections) {
        SAY(script, "sections.append(\n");
        say_profile(script, &section->plane, section->profiles.at);
        SAY(script, "    .val()\n)\n");
    }
    script->needs[HELPER_LOFT] = true;
    SAY(script, "%s = lofted(sections)\n", script->stem);
}

static void say_sketched(Script *script, const Feature *feature) {
    Arena *arena = script->arena;
    const char *making = "sweep(path", *draft = NULL;
    if (feature->kind == FEATURE_EXTRUDE)
        making = arena_format(arena, "extrude(%s", size_name(script, feature, SIZE_DEPTH));
    if (feature->kind == FEATURE_REVOLVE)
        making = arena_format(arena, "revolve(%s, (0, 0), (0, 1)", size_name(script, feature, SIZE_ANGLE));
    if (feature->size[SIZE_DRAFT] != 0) draft = size_name(script, feature, SIZE_DRAFT);
    script->needs[HELPER_DRAFT] |= draft != NULL;
    if (feature->kind == FEATURE_SWEEP) {
        SAY(script, "path = (\n    cq.Workplane()\n");
        say_contour(script, &feature->path, 3);
        SAY(script, ")\n");
    }
    EACH (profile, feature->sketch.profiles) {
        const bool first = profile == feature->sketch.profiles.at;
        SAY(script, "%s%s%s(\n", script->stem, first ? " = " : ".add", !draft ? "" : first ? "drafted" : "(drafted");
        say_profile(script, &feature->sketch.plane, profile);
        SAY(script, "    .%s, clean=False)", making);
        if (draft) SAY(script, ",\n    %s,", draft);
        SAY(script, draft && !first ? "\n))\n" : "\n)\n");
    }
}

static void say_call(Script *script, const Features *features, const Feature *feature) {
    const bool hole = feature->kind == FEATURE_HOLE, trim = feature->kind == FEATURE_TRIM, round = is_circular(feature);
    script->needs[hole ? HELPER_HOLE : trim ? HELPER_TRIM : round ? HELPER_CIRCULAR : HELPER_LINEAR] = true;
    script->needs[HELPER_REACH] |= hole || trim;
    SAY(script, "%s = %s(\n    %s,\n    %s,\n", script->stem,
        hole    ? "holes"
        : trim  ? "kept"
        : round ? "circular"
                : "linear",
        hole || trim ? "result" : plain_name(script->arena, features, &features->at[feature->source]),
        plane(script, &feature->sketch.plane));
    if (trim) SAY(script, "    \"%s\",\n", TRIM_WORDS[feature->surface]);
    if (hole) {
        SAY(script, "    ");
        say_points(script, feature->places, 2);
        SAY(script, ",\n");
    }
    say_sizes(script, feature);
    SAY(script, ")\n");
}

static void say_feature(Script *script, const Features *features, const Feature *feature) {
    static const char *const methods[OPERATION_KINDS] = {"union", "cut", "intersect"};
    script->stem = plain_name(script->arena, features, feature);
    memset(script->shapes, 0, sizeof script->shapes);
    SAY(script, "\n# %d. %s\n", (int)(feature - features->at) + 1, script->stem);
    if (is_blend(feature)) {
        script->needs[HELPER_EDGES] = true;
        SAY(script, "result = edges_near(\n    result,\n    ");
        say_points(script, feature->places, 3);
        SAY(script, ",\n).%s(%s)\n", FEATURE_WORDS[feature->kind],
            size_name(script, feature, feature->kind == FEATURE_FILLET ? SIZE_RADIUS : SIZE_DISTANCE));
        return;
    }
    if (feature->kind == FEATURE_LOFT)
        say_loft(script, feature);
    else if (is_sketched(feature))
        say_sketched(script, feature);
    else
        say_call(script, features, feature);
    const Feature *source = feature->kind == FEATURE_PATTERN ? &features->at[feature->source] : feature;
    const bool alone = feature == features->at && feature->sketch.profiles.count <= 1;
    script->needs[HELPER_MERGE] |= !alone;
    if (alone)
        SAY(script, "result = %s\n", script->stem);
    else
        SAY(script, "result = merged(%s.%s(%s, clean=False, tol=TOLERANCE))\n",
            feature == features->at ? "cq.Workplane()" : "result", methods[source->operation], script->stem);
}

Bytes history_script(Arena *arena, const History *history) {
    Script script = {.arena = arena, .dimensions.arena = arena, .body.arena = arena};
    EACH (feature, history->features) say_feature(&script, &history->features, feature);
    const Frame *placement = &history->placement;
    if (!history->features.count)
        SAY(&script, "\nresult = cq.Workplane()\n");
    else if (norm(placement->origin) > 0 || placement->x.x != 1 || placement->z.z != 1)
        SAY(&script, "\n# Where the part lies\nplacement = %s\n%s\n", plane(&script, placement),
            "result = cq.Workplane(obj=result.findSolid().transformShape(placement.rG))");
    const char *helpers = "";
    for (Helper h = 0; h < HELPER_KINDS; h++)
        if (script.needs[h]) helpers = arena_format(arena, "%s\n\n%s", helpers, HELPER_TEXTS[h]);
    const char *flaw = history_flaw(history);
    const char *warning =
        flaw ? arena_format(arena, "# This program does not give the part.\nNOT_COMPLETE = %s\n", quoted(arena, flaw))
             : "";
    const char *text = arena_format(arena,
                                    "# Written by mesh2brep. It leaves the solid in `result`.\n"
                                    "import math\n\nimport cadquery as cq\n\nPART = %s\n%s\n"
                                    "# Dimensions, in millimetres and degrees\n%s\n"
                                    "TOLERANCE = %g  # faces this close count as one\n%s%s%s",
                                    quoted(arena, history->name), warning, text_bytes(&script.dimensions).at,
                                    history->fuzz, helpers, *helpers ? "\n" : "", script.body.at);
    return (Bytes){text, strlen(text)};
}
