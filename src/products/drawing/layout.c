#include "products/drawing/layout.h"

#include "model/locator.h"
#include "model/probe.h"
#include "products/align/datums.h"
#include "products/drawing/shadow.h"
#include "products/shop/axes.h"

// A normal within this angle of the z axis is along it, but for the rounding of the mesh.
static const double LEVEL = 1e-6;
// Bodies lie in one plane if they do to within this many millimetres.
static const double SAME_PLANE = 1e-3;
// Bodies that did not lie in one plane are laid in a row, this share of their width apart.
static const double SPACING = 0.1;
// Floors choose the view if they have this share of the area. Otherwise the part is seen where it is thinnest.
static const double LEAST_FLOORS = 0.2;
enum { WALL_PROBES = 3 };

bool is_seen_edge_on(const Shell *shell, const Face *face, Vec3 view) {
    EACH (wire, face->wires)
        EACH (use, *wire)
            for (int i = 0; i < WALL_PROBES; i++) {
                const Vec2 at = coedge_parameters(shell, &face->surface, use, (double)i / WALL_PROBES);
                if (fabs(dot(unit(surface_area_vector(&face->surface, at)), view)) > LEAN) return false;
            }
    return face->surface.kind != SURFACE_SPHERE && face->surface.kind != SURFACE_TORUS;
}

// One front, one back, and walls between them.
static bool is_sheet(const Shell *shell, Vec3 view) {
    int floors = 0;
    EACH (face, shell->faces)
        if (is_floor(face, view) ? ++floors > 2 : !is_seen_edge_on(shell, face, view)) return false;
    return true;
}

static double extent(const Locator *locator, Vec3 direction) {
    return probe_reach(locator, direction) + probe_reach(locator, scale(direction, -1));
}

static Vec3 view_of(Arena *arena, const Locator *locator, const Frame *axes) {
    const Shell *shell = locator->shell;
    Datums planes = {0};
    double area = 0;
    EACH (face, shell->faces) {
        area += face->area;
        if (face->surface.kind == SURFACE_PLANE)
            PUSH(arena, planes, (Datum){.direction = face->surface.frame.z, .weight = face->area});
    }
    const Datums directions = joined_datums(arena, planes, false, 0);
    Datum sheet = {0}, floors = {0};
    EACH (datum, directions) {
        if (datum->weight > floors.weight) floors = *datum;
        if (datum->weight > sheet.weight && is_sheet(shell, datum->direction)) sheet = *datum;
    }
    if (sheet.weight > 0) return sheet.direction;
    if (floors.weight > LEAST_FLOORS * area) return floors.direction;
    const double x = extent(locator, axes->x), y = extent(locator, axes->y), z = extent(locator, axes->z);
    return z <= lesser(x, y) ? axes->z : y <= x ? axes->y : axes->x;
}

// A body that is level stays where it is. Any other lies on its largest floor, with its longest straight edge along x.
static Frame body_frame(Arena *arena, const Locator *locator) {
    const Shell *shell = locator->shell;
    const Frame axes = own_axes(arena, shell, 1);
    Vec3 view = view_of(arena, locator, &axes), along = fabs(dot(axes.x, view)) < sqrt(0.5) ? axes.x : axes.y;
    if (norm(cross(view, WORLD.z)) < LEVEL) return WORLD;
    const Face *base = NULL;
    EACH (face, shell->faces)
        if (is_floor(face, view) && (!base || face->area > base->area)) base = face;
    if (!base) return frame_with(WORLD.origin, view, along);
    view = scale(base->surface.frame.z, base->reversed ? 1 : -1);
    double longest = 0;
    EACH (use, base->wires.at[0]) {
        const Edge *edge = &shell->edges.at[use->edge];
        if (edge->curve.kind != CURVE_LINE || edge->last - edge->first <= longest) continue;
        longest = edge->last - edge->first;
        along = edge->curve.frame.x;
    }
    return frame_with(WORLD.origin, view, along);
}

static bool share_a_plane(const Locator *a, const Locator *b, Vec3 view) {
    const Vec3 down = scale(view, -1);
    return fabs(probe_reach(a, view) - probe_reach(b, view)) < SAME_PLANE ||
           fabs(probe_reach(a, down) - probe_reach(b, down)) < SAME_PLANE;
}

// Moves a frame so that the body's lower left corner is at (x, 0).
static void put_at(const Locator *locator, double x, Frame *frame) {
    const Vec3 low = vec3(-probe_reach(locator, scale(frame->x, -1)), -probe_reach(locator, scale(frame->y, -1)), 0);
    frame->origin = frame_direction(frame, vec3(low.x - x, low.y, 0));
}

Frame *lay_out(Arena *arena, const Model *model) {
    const int count = model->shells.count;
    Frame *frames = NEW(arena, Frame, count);
    const Locator **locators = NEW(arena, const Locator *, count);
    int first = -1;
    bool one_sheet = true;
    for (int s = 0; s < count; s++) {
        if (model->shells.at[s].cavity_of >= 0) continue;
        locators[s] = locator_build(arena, &model->shells.at[s], 0);
        frames[s] = body_frame(arena, locators[s]);
        if (first < 0) first = s;
        one_sheet &= norm(cross(frames[s].z, frames[first].z)) < LEAN &&
                     share_a_plane(locators[first], locators[s], frames[first].z);
    }
    double x = 0;
    for (int s = 0; s < count; s++) {
        if (!locators[s]) continue;
        if (one_sheet && (s > first || distance(frames[s].z, WORLD.z) == 0)) {
            frames[s] = frames[first];
            continue;
        }
        const double width = extent(locators[s], frames[s].x);
        x += s > first ? SPACING * width : 0;
        put_at(locators[s], x, &frames[s]);
        x += width;
    }
    return frames;
}
