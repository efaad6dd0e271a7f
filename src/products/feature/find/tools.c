#include "products/feature/find/tools.h"

#include "products/feature/find/spline_fit.h"
#include "products/feature/find/tube.h"
#include "products/feature/recipe/store.h"

enum {
    MOST_SIDES = 64,      // faces of one tube
    MOST_TUBES = 24,      // that are built, since each takes a replay
    EDGE_STEPS = 200,     // along a curved edge of a cap
    CHECKED_POINTS = 300, // on each side, against the tool
};
// Fitted faces that meet at less are one smooth skin.
static const double SKIN_ANGLE = 12 * DEGREE;
// Sides that lean by more are faces in their own right.
static const double MOST_DRAFT = 20 * DEGREE;
// A tool is kept if it is within this many times TUBE_SLACK, and refined until it is within that many.
static const double KEPT_SLACKS = 6, GOOD_SLACKS = 3;
// A side with less than this share of the area of the free-form ones is a part of their skin.
static const double LARGEST_PATCH = 0.02;
// A loft is tried with ever more sections, until it is good.
static const int SECTION_COUNTS[] = {2, 3, 5, 9, 13, 15, 17, 19};

static Places wire_points(Arena *arena, const Cap *cap) {
    Places points = {0};
    const bool reversed = cap->face->face->reversed;
    EACH (border, cap->face->borders) {
        const int steps = border->edge->curve.kind == CURVE_LINE ? 1 : EDGE_STEPS;
        for (int i = 0; i < steps && border->wire == cap->wire; i++)
            PUSH(arena, points, border_point(border, reversed ? 1 - (double)i / steps : (double)i / steps));
    }
    return points;
}

static void place_cap(Arena *scratch, const Part *part, Cap *cap, Vec3 into) {
    const Places points = wire_points(scratch, cap);
    const Surface *plane = &cap->face->surface;
    Vec3 moment = {0, 0, 0};
    double area = 0;
    for (int i = 2; i < points.count; i++) {
        const double piece =
            dot(cross(sub(points.at[i - 1], points.at[0]), sub(points.at[i], points.at[0])), plane->frame.z);
        moment = add_scaled(moment, add(add(points.at[0], points.at[i - 1]), points.at[i]), piece / 3);
        area += piece;
    }
    Vec3 centre = scale(moment, 1 / area);
    centre = surface_project(
        plane, vec3(round_length(part, centre.x), round_length(part, centre.y), round_length(part, centre.z)));
    cap->plane = frame_about(centre, scale(plane->frame.z, dot(into, plane->frame.z) < 0 ? -1 : 1));
}

static bool has_convex_rim(const Cap *cap) {
    const Border *border = cap->face->borders.at;
    while (border->wire != cap->wire) border++;
    return border->bend > 0;
}

// The way from a cap into its tube.
static Vec3 inwards(const Cap *cap) {
    return scale(outward_normal(cap->face->face, cap->face->centre), has_convex_rim(cap) ? -1 : 1);
}

static void add_side(Arena *arena, Marks *taken, Ints *sides, int face) {
    if (mark(taken, face)) PUSH(arena, *sides, face);
}

// The sides are the faces around the first cap's wire, and those that go on from them smoothly.
static bool find_tube(Arena *scratch, Tube *tube, Marks *taken) {
    const PartFace *faces = tube->part->faces.at, *start = tube->caps[0].face;
    marks_clear(taken);
    mark(taken, (int)(start - faces));
    EACH (border, start->borders)
        if (border->wire == tube->caps[0].wire) add_side(scratch, taken, &tube->sides, border->other);
    for (int i = 0; i < tube->sides.count && i < MOST_SIDES; i++)
        EACH (border, faces[tube->sides.at[i]].borders)
            if (fabs(border->bend) < SKIN_ANGLE) add_side(scratch, taken, &tube->sides, border->other);
    if (tube->sides.count > MOST_SIDES) return false;
    Cap *end = &tube->caps[1];
    EACH (side, tube->sides)
        EACH (border, faces[*side].borders) {
            if (marked(taken, border->other)) continue;
            if (end->face && end->face != &faces[border->other]) return false;
            end->face = &faces[border->other];
            EACH (back, end->face->borders)
                if (back->edge == border->edge) end->wire = back->wire;
        }
    if (!end->face || end->face < start || end->face->surface.kind != SURFACE_PLANE) return false;
    for (int c = 0; c < 2; c++) place_cap(scratch, tube->part, &tube->caps[c], inwards(&tube->caps[c]));
    return true;
}

static Vec3 on_cap(const Part *part, const Cap *cap, Vec3 point) {
    const Vec3 local = frame_local(&cap->plane, point);
    return vec3(round_length(part, local.x), round_length(part, local.y), 0);
}

static Segment segment_of(Run *run, const Part *part, const Cap *cap, const Border *border, bool alone) {
    const Curve *curve = &border->edge->curve;
    const int steps = curve->kind == CURVE_LINE ? 1 : curve->kind == CURVE_CIRCLE ? 2 : EDGE_STEPS;
    Places line = {0};
    for (int i = 0; i <= steps; i++) {
        const double share = alone && i == steps ? 0 : (double)i / steps;
        PUSH(run->scratch, line,
             on_cap(part, cap, border_point(border, cap->face->face->reversed ? 1 - share : share)));
    }
    if (steps > 2) return spline_along(run->arena, line, steps_needed(run->scratch, line, TUBE_SLACK * part->size / 2));
    return segment_through(run->arena, steps == 1 ? SEGMENT_LINE : SEGMENT_ARC, line.at, line.count);
}

Sketch cap_sketch(Run *run, const Tube *tube, const Cap *cap) {
    const Part *part = tube->part;
    Contour outline = {0};
    int count = 0;
    EACH (border, cap->face->borders) count += border->wire == cap->wire;
    const Curve *circle = NULL;
    bool round = true;
    EACH (border, cap->face->borders) {
        if (border->wire != cap->wire) continue;
        circle = &border->edge->curve;
        round &=
            circle->kind == CURVE_CIRCLE && distance(circle->frame.origin, cap->plane.origin) < TUBE_SLACK * part->size;
        PUSH(run->arena, outline, segment_of(run, part, cap, border, count == 1));
    }
    for (int i = 0; i < count; i++) outline.at[i].points.at[0] = segment_end(&outline.at[(i + count - 1) % count]);
    if (round && circle) {
        outline.at[0] = segment_through(run->arena, SEGMENT_CIRCLE, &WORLD.origin, 1);
        outline.at[0].width = round_length(part, 2 * circle->major);
        outline.count = 1;
    }
    name_rectangle(run->arena, &outline);
    Sketch sketch = {.plane = cap->plane};
    PUSH(run->arena, sketch.profiles, profile_of(run->arena, outline));
    return sketch;
}

// A solid tube's sides face away from its middle, so they meet an outer wire at a convex edge, or an inner one at a
// concave edge.
static Operation operation_of(const Cap *cap) {
    return has_convex_rim(cap) == (cap->wire == 0) ? OPERATION_ADD : OPERATION_CUT;
}

static bool tube_as_draft(Run *run, const Tube *tube, Feature *feature) {
    const Frame *from = &tube->caps[0].plane, *to = &tube->caps[1].plane;
    if (tube->sides.count == 1) return false; // a cone is turned
    if (distance(from->z, scale(to->z, -1)) > 0) return false;
    Range leans = NO_RANGE;
    EACH (side, tube->sides) {
        const PartFace *face = &tube->part->faces.at[*side];
        if (face->surface.kind != SURFACE_PLANE && face->surface.kind != SURFACE_CONE) return false;
        leans = range_with(leans, asin(dot(outward_normal(face->face, face->points.at[0]), from->z)));
    }
    const double lean = (leans.low + leans.high) / 2 * (operation_of(tube->caps) == OPERATION_ADD ? 1 : -1);
    const double depth = dot(sub(to->origin, from->origin), from->z), slack = tube->part->near / depth;
    if (leans.high - leans.low > 2 * slack || fabs(lean) < 2 * slack || fabs(lean) > MOST_DRAFT) return false;
    *feature = (Feature){.kind = FEATURE_EXTRUDE, .sketch = cap_sketch(run, tube, &tube->caps[lean < 0])};
    feature->size[SIZE_DEPTH] = depth;
    feature->size[SIZE_DRAFT] = round_degrees(fabs(lean));
    return true;
}

// Builds the feature alone, and gives how far the sides are from it.
static double try_tool(Run *run, const Tube *tube, Tool *tool) {
    const Part *part = tube->part;
    tool->feature.name = FEATURE_WORDS[tool->feature.kind];
    tool->feature.operation = OPERATION_ADD;
    const History alone = {
        .name = "tool", .placement = WORLD, .fuzz = part->near, .features = {&tool->feature, 1, 1}, .rough = true};
    Answer answer;
    const Order order = {.history = history_brief(run->arena, &alone), .step_seconds = INFINITY};
    if (try_history(run, tube->builder, &alone, order, &answer) != STATUS_OK || is_ruin(&answer.built.damage) ||
        tiling_build(run, &answer.built.model, part->tiling->sag, &tool->tiling) != STATUS_OK || tool->tiling->untiled)
        return INFINITY;
    tool->feature.operation = operation_of(tube->caps);
    tool->slack = KEPT_SLACKS * TUBE_SLACK * part->size + part->near + tool->tiling->widest;
    double worst = 0;
    EACH (side, tube->sides) {
        const Vec3 *points = tiling_points(run->scratch, part->tiling, *side, CHECKED_POINTS);
        for (int i = 0; i < CHECKED_POINTS; i++) {
            double away = INFINITY;
            const int t = nearest_triangle(&tool->tiling->tree, points[i], &away);
            worst = greater(worst, face_distance(triangle_face(tool->tiling, t), points[i], away));
        }
    }
    return worst;
}

static bool make_tool(Run *run, const Tube *tube, Tool *tool) {
    const double slack = TUBE_SLACK * tube->part->size, most = KEPT_SLACKS * slack + tube->part->near;
    const bool shaped = tube_as_draft(run, tube, &tool->feature) || tube_as_sweep(run, tube, &tool->feature);
    if (shaped && try_tool(run, tube, tool) <= most) return true;
    bool skinned = false;
    EACH (side, tube->sides) skinned |= tube->part->faces.at[*side].surface.kind == SURFACE_SPLINE;
    double least = INFINITY;
    for (size_t i = 0; skinned && i < sizeof SECTION_COUNTS / sizeof *SECTION_COUNTS && least > GOOD_SLACKS * slack;
         i++) {
        Tool loft = {0};
        if (!tube_as_loft(run, tube, SECTION_COUNTS[i], &loft.feature)) break;
        const double away = try_tool(run, tube, &loft);
        if (away < least) *tool = loft;
        least = lesser(least, away);
    }
    return least <= most;
}

// A few triangles of a free-form skin can happen to fit a cylinder or a plane.
static void mark_patches(Part *part, Ints sides) {
    double area = 0;
    EACH (side, sides) area += part->faces.at[*side].freeform ? part->faces.at[*side].face->area : 0;
    EACH (side, sides) part->faces.at[*side].freeform |= part->faces.at[*side].face->area < LARGEST_PATCH * area;
}

Tools find_tools(Run *run, Builder *builder, Part *part) {
    Tools tools = {0};
    const ArenaMark mark = arena_mark(run->scratch);
    Marks taken = marks_new(run->scratch, part->faces.count);
    int tried = 0;
    EACH (face, part->faces)
        for (int wire = 0; face->surface.kind == SURFACE_PLANE && wire < face->face->wires.count; wire++) {
            Tube tube = {.part = part, .builder = builder, .caps[0] = {.face = face, .wire = wire}};
            if (tried == MOST_TUBES || out_of_time(run) || is_spent(run, builder) ||
                !find_tube(run->scratch, &tube, &taken))
                continue;
            tube.tiling = tiling_subset(run->scratch, part->tiling, tube.sides);
            Tool tool = {0};
            const bool made = make_tool(run, &tube, &tool);
            tried += tool.tiling != NULL;
            if (!made) continue;
            PUSH(run->arena, tools, tool);
            mark_patches(part, tube.sides);
        }
    arena_rewind(run->scratch, mark);
    return tools;
}
