// A face of the result is joined to every expected face whose surface passes within the tolerance of its points. Each
// set of joined faces is one surface, and must have the same area on both sides.
#include "products/expect/compare.h"

#include "base/groups.h"

#include <string.h>

// The share by which two programs' integrals over one face may differ.
static const double AREA_ERROR = 2e-4;

typedef struct {
    const Face *face;
    FacePoints points;
    double outline; // the length of its edges
} Found;

// The sets hold the found faces first, and the expected ones after them.
typedef struct {
    Arena *scratch;
    const Reference *reference;
    double tolerance;
    LIST(Found) found;
    int *sets;
    bool *joined;
    Remarks remarks;
    int solids;
    bool closed;
} Comparison;

#define REMARK(c, kind, face, ...) \
    PUSH((c)->scratch, (c)->remarks, (Remark){kind, face, arena_format((c)->scratch, __VA_ARGS__)})

static const ExpectedFace *expected_at(const Comparison *c, int e) {
    return &c->reference->faces.at[e - c->found.count];
}
static int member_count(const Comparison *c) { return c->found.count + c->reference->faces.count; }

// It stops looking once the distance is over `enough`.
static double farthest(const Surface *surface, FacePoints points, double enough) {
    double most = 0;
    for (int i = 0; i < points.count && most <= enough; i++)
        most = greater(most, surface_distance(surface, points.at[i]));
    return most;
}

// Infinite for faces of different types.
static double separation(const Comparison *c, const Found *found, const ExpectedFace *expected, double enough) {
    const FaceType type = face_type(found->face);
    const bool step = c->reference->from_step;
    if (type == TYPE_FREEFORM) return INFINITY;
    if (expected->type == TYPE_FREEFORM)
        return step && type != TYPE_FACET ? farthest(&found->face->surface, expected->points, enough) : INFINITY;
    const bool alike = type == expected->type || (step && type == TYPE_FACET && expected->type == TYPE_PLANE);
    return alike ? farthest(&expected->surface, found->points, enough) : INFINITY;
}

static void join(Comparison *c, int a, int b) {
    sets_join(c->sets, a, b);
    c->joined[a] = c->joined[b] = true;
}

static const char *place(Arena *arena, Vec3 p) {
    const double steps = 1e4; // in each millimetre: rounding to them hides round-off
    return arena_format(arena, "%.7g,%.7g,%.7g", round(p.x * steps) / steps + 0, round(p.y * steps) / steps + 0,
                        round(p.z * steps) / steps + 0);
}

static const char *described(Arena *arena, FaceType type, const Surface *surface, FacePoints points) {
    Box box = box_empty();
    EACH (point, points) box_include(&box, *point);
    const char *at = place(arena, points.count ? box_centre(box) : surface->frame.origin);
    const char *name = face_type_name(type);
    if (type == TYPE_FREEFORM) return arena_format(arena, "the free-form face at %s", at);
    if (type == TYPE_CONE)
        return arena_format(arena, "the cone of %.4g degrees at %s", 2 * fabs(surface->angle) / DEGREE, at);
    if (surface->kind == SURFACE_PLANE)
        return arena_format(arena, "the %s facing %s at %s", name, place(arena, surface->frame.z), at);
    if (type == TYPE_TORUS)
        return arena_format(arena, "the torus of radii %.5g and %.5g at %s", surface->radius, surface->tube, at);
    return arena_format(arena, "the %s of radius %.5g at %s", name, surface->radius, at);
}

static const char *found_text(const Comparison *c, int f) {
    const Found *found = &c->found.at[f];
    return described(c->scratch, face_type(found->face), &found->face->surface, found->points);
}

static const char *expected_text(const Comparison *c, int e) {
    const ExpectedFace *face = expected_at(c, e);
    return described(c->scratch, face->type, &face->surface, face->points);
}

static double distance_to_freeform(const Comparison *c, Vec3 point) {
    double least = INFINITY;
    for (int f = 0; f < c->found.count && least > c->tolerance; f++)
        if (face_type(c->found.at[f].face) == TYPE_FREEFORM)
            least = lesser(least, surface_distance(&c->found.at[f].face->surface, point));
    return least;
}

// No two programs cut a free-form area into the same faces, so all of them are one set.
static void join_freeform(Comparison *c) {
    int first = 0;
    while (first < c->found.count && face_type(c->found.at[first].face) != TYPE_FREEFORM) first++;
    if (first == c->found.count) return;
    for (int e = c->found.count; e < member_count(c); e++) {
        if (c->joined[e] || expected_at(c, e)->type != TYPE_FREEFORM) continue;
        double away = 0;
        EACH (point, expected_at(c, e)->points) away = greater(away, distance_to_freeform(c, *point));
        if (away > c->tolerance)
            REMARK(c, REMARK_SURFACE, first, "%s of the reference is %.3g mm from the result", expected_text(c, e),
                   away);
        join(c, first, e);
    }
    for (int f = first; f < c->found.count && c->joined[first]; f++)
        if (face_type(c->found.at[f].face) == TYPE_FREEFORM) join(c, first, f);
}

static void compare_areas(Comparison *c) {
    double *area = NEW(c->scratch, double, c->found.count), *expected = NEW(c->scratch, double, c->found.count);
    double *outline = NEW(c->scratch, double, c->found.count);
    for (int i = 0; i < member_count(c); i++) {
        if (!c->joined[i]) continue;
        const int set = sets_root(c->sets, i);
        if (i >= c->found.count) {
            expected[set] += expected_at(c, i)->area;
            continue;
        }
        area[set] += c->found.at[i].face->area;
        outline[set] += c->found.at[i].outline;
    }
    for (int set = 0; set < c->found.count; set++) {
        // A surface that swells by the tolerance gains about as much as a sphere does.
        const double slack = c->tolerance * (outline[set] + 4 * sqrt(PI * area[set])) + AREA_ERROR * area[set];
        if (fabs(area[set] - expected[set]) > slack)
            REMARK(c, REMARK_AREA, set, "%s has an area of %.6g mm2, not %.6g", found_text(c, set), area[set],
                   expected[set]);
    }
}

// The expected face that is nearest, among those without a partner, has most likely become this one.
static void name_unpaired_face(Comparison *c, int f, bool *named) {
    const Found *found = &c->found.at[f];
    double least = sqrt(found->face->area);
    int nearest = -1;
    for (int e = c->found.count; e < member_count(c); e++) {
        const double away = c->joined[e] ? INFINITY : separation(c, found, expected_at(c, e), least);
        if (away >= least) continue;
        least = away;
        nearest = e;
    }
    if (nearest < 0) {
        REMARK(c, REMARK_SURFACE, f, "%s is not expected", found_text(c, f));
        return;
    }
    REMARK(c, REMARK_SURFACE, f, "%s is %.3g mm from the expected one, %s", found_text(c, f), least,
           expected_text(c, nearest));
    for (int e = c->found.count; e < member_count(c); e++)
        named[e] |= separation(c, found, expected_at(c, e), least + c->tolerance) <= least + c->tolerance;
}

static void name_unpaired(Comparison *c) {
    bool *named = NEW(c->scratch, bool, member_count(c));
    int new_facets = 0, lost_facets = 0, a_facet = 0;
    for (int f = 0; f < c->found.count; f++) {
        if (c->joined[f]) continue;
        if (face_type(c->found.at[f].face) != TYPE_FACET) {
            name_unpaired_face(c, f, named);
            continue;
        }
        if (!new_facets++) a_facet = f;
        sets_join(c->sets, a_facet, f);
    }
    const char *previous = "";
    for (int e = c->found.count; e < member_count(c); e++) {
        if (c->joined[e] || named[e]) continue;
        const char *text = expected_text(c, e);
        if (expected_at(c, e)->type == TYPE_FACET)
            lost_facets++;
        else if (strcmp(text, previous) != 0)
            REMARK(c, REMARK_SURFACE, NO_FACE, "%s is missing", text);
        previous = text;
    }
    if (new_facets)
        REMARK(c, REMARK_SURFACE, a_facet, "facets that are not expected: %d, such as %s", new_facets,
               found_text(c, a_facet));
    if (lost_facets) REMARK(c, REMARK_SURFACE, NO_FACE, "expected facets that are missing: %d", lost_facets);
}

static void survey_model(Comparison *c, const Model *model) {
    c->closed = true;
    EACH (shell, model->shells) {
        c->solids += shell->closed && shell->cavity_of < 0;
        c->closed &= shell->closed;
        EACH (face, shell->faces) {
            Found found = {.face = face};
            if (face->surface.kind != SURFACE_PLANE) found.points = points_inside(c->scratch, shell, face);
            found.outline = add_edge_points(c->scratch, shell, face, &found.points);
            PUSH(c->scratch, c->found, found);
        }
    }
}

// More solids go with the last face that has no partner, and fewer with the missing faces.
static void compare_solids(Comparison *c) {
    const Reference *reference = c->reference;
    int face = NO_FACE;
    for (int f = 0; f < c->found.count && c->solids > reference->solids; f++)
        if (!c->joined[f]) face = f;
    if (c->solids != reference->solids)
        REMARK(c, REMARK_SURFACE, face, "the number of solids is %d, not %d", c->solids, reference->solids);
    if (c->closed != reference->closed)
        REMARK(c, REMARK_SURFACE, face, "the result is %s, and the reference is not", c->closed ? "closed" : "open");
}

Differences compare_with_reference(Run *run, const Model *model, const char *verdict, const Reference *reference,
                                   double tolerance) {
    const ArenaMark start = arena_mark(run->scratch);
    Comparison c = {.scratch = run->scratch, .reference = reference, .tolerance = tolerance};
    survey_model(&c, model);
    c.sets = sets_new(c.scratch, member_count(&c));
    c.joined = NEW(c.scratch, bool, member_count(&c));
    for (int f = 0; f < c.found.count; f++)
        for (int e = c.found.count; e < member_count(&c); e++)
            if (separation(&c, &c.found.at[f], expected_at(&c, e), tolerance) <= tolerance) join(&c, f, e);
    compare_solids(&c);
    join_freeform(&c);
    name_unpaired(&c);
    compare_areas(&c);
    Differences differences = {0};
    if (verdict && reference->verdict && strcmp(verdict, reference->verdict) != 0)
        PUSH(run->arena, differences,
             arena_format(run->arena, "the verdict is %s, not %s", verdict, reference->verdict));
    add_changes(run->arena, model, c.sets, c.remarks, &differences);
    arena_rewind(run->scratch, start);
    return differences;
}
