#include "base/groups.h"
#include "products/verdict/findings.h"
#include "products/verdict/joins.h"

// Faces that bend by less than the first angle join smoothly, and by more than the second in an edge that was meant.
static const double SMOOTH = 1 * DEGREE, SHALLOW = 15 * DEGREE;
// A face whose vertices lie within this many tolerances is exact, and its bends are the designer's.
static const double EXACT = 4;
// So many planes, each of which meets two others as the facets of a curved face would, are no design.
enum { LEAST_PATCHWORK = 6 };
// The triangles of a twisted face fold to and fro, by up to this angle, and so do the ends of splines that share one
// area.
static const double PLEAT = 60 * DEGREE;
// The bends of a regular polygon agree to this angle, and its sides to this share.
static const double SAME_BEND = 0.5 * DEGREE, SAME_SIDE = 0.02;
// A profile is probed in so many steps. It holds an arc or a line if the curvature of so many in a row agrees to this
// share, or is less than one over so many lengths of the profile.
enum { PROFILE_STEPS = 24, ARC_STEPS = 8 };
static const double SAME_CURVATURE = 0.1, STRAIGHT = 100;

static bool is_plane(const Face *face) { return face->surface.kind == SURFACE_PLANE && !face->reason; }

static bool is_triangle(const Face *face) { return face->wires.count == 1 && face->wires.at[0].count == 3; }

static bool joins_planes(const Shell *shell, const Join *join) {
    return is_plane(&shell->faces.at[join->faces[0]]) && is_plane(&shell->faces.at[join->faces[1]]);
}

// Whether a good part of an extruded or revolved spline is an arc or a line, and so stands in for a primitive.
static bool hides_primitive(const Shell *shell, const Face *face) {
    const Vec2 range = face_range(shell, face, face->surface.kind == SURFACE_REVOLUTION);
    const double low = range.u, high = range.v;
    double curvatures[PROFILE_STEPS];
    const Spline profile = sheet_profile(face->surface.sheet);
    Vec3 before, after, from = spline_point(&profile, low, &before);
    double length = 0;
    for (int i = 0; i < PROFILE_STEPS; i++, before = after) {
        const Vec3 to = spline_point(&profile, low + (high - low) * (i + 1) / PROFILE_STEPS, &after);
        curvatures[i] = angle_between(before, after) / distance(from, to);
        length += distance(from, to);
        from = to;
    }
    for (int i = 0; i + ARC_STEPS <= PROFILE_STEPS; i++) {
        const double slack = greater(SAME_CURVATURE * curvatures[i], 1 / (STRAIGHT * length));
        int same = 1;
        while (same < ARC_STEPS && fabs(curvatures[i + same] - curvatures[i]) <= slack) same++;
        if (same == ARC_STEPS) return true;
    }
    return false;
}

// A fillet or a thread runs into its neighbours by design.
static bool runs_along(Construction construction) {
    return construction == CONSTRUCTION_BLEND || construction == CONSTRUCTION_HELIX;
}

static bool is_meant(const Surface *a, const Surface *b) {
    return runs_along(a->construction) || runs_along(b->construction);
}

static void weigh_join(Findings *findings, const Join *join, Scale scale, double gentle) {
    const Face *a = &findings->shell->faces.at[join->faces[0]], *b = &findings->shell->faces.at[join->faces[1]];
    if (a->reason || b->reason) return;
    const bool free[2] = {surface_is_freeform(&a->surface), surface_is_freeform(&b->surface)};
    if (join->least > (free[0] && free[1] ? PLEAT : free[0] || free[1] ? gentle : SHALLOW)) return;
    for (int k = 0; k < 2; k++)
        if (free[0] && free[1] && !is_meant(&a->surface, &b->surface))
            find_whole(findings, DOUBT_PATCHWORK, join->faces[k], 0);
        else if ((k ? b : a)->surface.kind == SURFACE_SPLINE && !runs_along((k ? b : a)->surface.construction))
            find_whole(findings, DOUBT_SPLINE, join->faces[k], 0);
    const bool exact = !free[0] && !free[1] && greater(a->deviation, b->deviation) <= EXACT * scale.tolerance;
    const bool flank = a->surface.construction == CONSTRUCTION_HELIX || b->surface.construction == CONSTRUCTION_HELIX;
    if (exact || (flank && join->least > SHALLOW) || join->most <= SMOOTH ||
        (!free[0] && !free[1] && join->most > SHALLOW))
        return;
    Finding kink = {DOUBT_KINK, join->faces[free[1]], box_empty(), 0};
    edge_include(&kink.box, join->edge);
    PUSH(findings->arena, findings->list, kink);
}

static void weigh_rows_of_planes(Findings *findings, Joins joins, double gentle) {
    const int count = findings->shell->faces.count;
    int *gentle_joins = NEW(findings->arena, int, count), *row = sets_new(findings->arena, count);
    int *inner = NEW(findings->arena, int, count);
    EACH (join, joins) {
        const Face *faces = findings->shell->faces.at;
        const bool pleat = is_triangle(&faces[join->faces[0]]) && is_triangle(&faces[join->faces[1]]);
        if (!joins_planes(findings->shell, join) || join->most > (pleat ? PLEAT : gentle)) continue;
        sets_join(row, join->faces[0], join->faces[1]);
        for (int k = 0; k < 2; k++) gentle_joins[join->faces[k]]++;
    }
    for (int f = 0; f < count; f++) inner[sets_root(row, f)] += gentle_joins[f] >= 2;
    for (int f = 0; f < count; f++)
        if (inner[sets_root(row, f)] >= LEAST_PATCHWORK) find_whole(findings, DOUBT_PATCHWORK, f, 0);
}

// A ring of equal planes, bent alike.
static void weigh_polygons(Findings *findings, Joins joins, int sides) {
    const Face *faces = findings->shell->faces.at;
    const int count = findings->shell->faces.count;
    int *ring = sets_new(findings->arena, count), *members = NEW(findings->arena, int, count);
    int *bends = NEW(findings->arena, int, count);
    EACH (join, joins) {
        const int a = join->faces[0], b = join->faces[1];
        if (!joins_planes(findings->shell, join) || fabs(join->most - TURN / sides) > SAME_BEND ||
            fabs(faces[a].area - faces[b].area) > SAME_SIDE * faces[a].area)
            continue;
        sets_join(ring, a, b);
        bends[a]++;
        bends[b]++;
    }
    for (int f = 0; f < count; f++) members[sets_root(ring, f)] += bends[f] == 2;
    for (int f = 0; f < count; f++)
        if (members[sets_root(ring, f)] == sides) find_whole(findings, DOUBT_POLYGON, f, 0);
}

void weigh_forms(Findings *findings, Scale scale, const FitConfig *config) {
    // What OpenSCAD makes of a small circle. Four and six sides are mostly meant.
    static const int ROUND_SIDES[] = {5, 7, 8, 9};
    const Shell *shell = findings->shell;
    for (int f = 0; f < shell->faces.count; f++) {
        const Face *face = &shell->faces.at[f];
        const bool swept = face->surface.kind == SURFACE_EXTRUSION || face->surface.kind == SURFACE_REVOLUTION;
        if (face->invalid) find_whole(findings, DOUBT_INVALID, f, 0);
        if (face->reason) find_whole(findings, DOUBT_FACETS, f, 0);
        if (swept && hides_primitive(shell, face)) find_whole(findings, DOUBT_SPLINE, f, 0);
    }
    const Joins joins = find_joins(findings->arena, shell);
    EACH (join, joins) weigh_join(findings, join, scale, config->max_facet_angle * DEGREE);
    weigh_rows_of_planes(findings, joins, config->max_facet_angle * DEGREE);
    for (size_t i = 0; i < sizeof ROUND_SIDES / sizeof *ROUND_SIDES; i++)
        weigh_polygons(findings, joins, ROUND_SIDES[i]);
}
