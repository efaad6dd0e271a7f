#include "products/report/drawing_flat.h"

#include "base/groups.h"
#include "model/move.h"

// A wall may lean by this much, and so may the back of the sheet. A draft for casting is a degree or more.
static const double LEAN = 0.5 * DEGREE;
// A normal within this angle of the z axis is along it, but for the rounding of the mesh.
static const double LEVEL = 1e-6;
// Arcs follow a spline or an ellipse to within this many millimetres, which is finer than any cutter.
static const double ARC_ACCURACY = 1e-3;
// Parts that did not lie in one plane are laid in a row, this share of their width apart.
static const double SPACING = 0.1;
enum { MOST_HALVINGS = 12, WALL_PROBES = 3 };

static bool is_parallel(const Face *face, Vec3 normal) {
    return face->surface.kind == SURFACE_PLANE && norm(cross(face->surface.frame.z, normal)) < LEAN;
}

static Vec3 coedge_point(const Shell *shell, const Coedge *use, double share) {
    const Edge *edge = &shell->edges.at[use->edge];
    if (edge->degenerate) return shell->vertices.at[edge->start].point;
    return curve_point(&edge->curve, edge_parameter(edge, use->forward ? share : 1 - share));
}

static bool is_wall(const Shell *shell, const Face *face, Vec3 normal) {
    EACH (wire, face->wires)
        EACH (use, *wire)
            for (int i = 0; i < WALL_PROBES; i++) {
                const Vec3 point = coedge_point(shell, use, (double)i / WALL_PROBES);
                if (fabs(dot(surface_foot(&face->surface, point).normal, normal)) > LEAN) return false;
            }
    return true;
}

// The first face that is neither a wall nor the one back of `front`; NULL if the shell is a sheet with that front.
static const Face *offender(const Shell *shell, const Face *front) {
    const Vec3 normal = front->surface.frame.z;
    const Face *back = NULL;
    EACH (face, shell->faces) {
        if (face == front) continue;
        if (!is_parallel(face, normal)) {
            if (!is_wall(shell, face, normal)) return face;
        } else if (back) {
            return face->area < back->area ? face : back;
        } else {
            back = face;
        }
    }
    return NULL;
}

// The largest plane that makes the shell a sheet.
static Status find_front(Run *run, const Shell *shell, const Face **front) {
    Ranking planes = {0};
    for (int f = 0; f < shell->faces.count; f++)
        if (shell->faces.at[f].surface.kind == SURFACE_PLANE)
            PUSH(run->arena, planes, (Ranked){-shell->faces.at[f].area, f});
    if (!planes.count) return FAIL(run, "drawing.flat: \"%s\" is not flat: it has no plane", shell->name);
    sort_ranked(planes.at, planes.count);
    const Face *first_fault = NULL;
    EACH (plane, planes) {
        *front = &shell->faces.at[plane->index];
        const Face *fault = offender(shell, *front);
        if (!fault) return STATUS_OK;
        if (!first_fault) first_fault = fault;
    }
    const Vec3 at = coedge_point(shell, &first_fault->wires.at[0].at[0], 0.5);
    return FAIL(run, "drawing.flat: \"%s\" is not flat: the %s face at %.4g,%.4g,%.4g is no cut straight through it",
                shell->name, face_type_name(face_type(first_fault)), at.x, at.y, at.z);
}

// A sheet that is level stays where it is. Any other is turned with its longest straight edge along x.
static Frame sheet_frame(const Shell *shell, const Face *front, bool *level) {
    const Frame *plane = &front->surface.frame;
    *level = norm(cross(plane->z, vec3(0, 0, 1))) < LEVEL;
    if (*level) return frame_about(vec3(0, 0, plane->origin.z), vec3(0, 0, 1));
    Vec3 along = plane->x;
    double longest = 0;
    EACH (use, front->wires.at[0]) {
        const Edge *edge = &shell->edges.at[use->edge];
        if (edge->curve.kind != CURVE_LINE || edge->last - edge->first <= longest) continue;
        longest = edge->last - edge->first;
        along = edge->curve.frame.x;
    }
    return frame_with(plane->origin, plane->z, along);
}

// The arc from `a` through `middle` to `b` turns by twice the angle between its two chords.
static double bulge_through(Vec3 a, Vec3 middle, Vec3 b) {
    const Vec3 first = sub(middle, a), second = sub(b, middle);
    return tan(atan2(cross(first, second).z, dot(first, second)) / 2);
}

// To first order, which is enough for a point near the arc.
static double arc_distance(Vec3 a, Vec3 b, double bulge, Vec3 point) {
    const double there = bulge_through(a, point, b);
    return fabs(2 * (atan(there) - atan(bulge))) * distance(a, point) * distance(point, b) / distance(a, b);
}

typedef struct {
    Arena *arena;
    const Shell *shell;
    const Coedge *use;
    Contour contour;
} Tracer;

static void add_arcs(Tracer *t, double from, double to, int halvings) {
    Vec3 p[5];
    for (int i = 0; i < 5; i++) p[i] = coedge_point(t->shell, t->use, from + (to - from) * i / 4);
    const double bulge = bulge_through(p[0], p[2], p[4]);
    const double off = greater(arc_distance(p[0], p[4], bulge, p[1]), arc_distance(p[0], p[4], bulge, p[3]));
    // Between the probes the curve may stray a little farther than at them.
    if (halvings == MOST_HALVINGS || off < ARC_ACCURACY / 2) {
        PUSH(t->arena, t->contour, (Bend){p[0], bulge});
        return;
    }
    add_arcs(t, from, (from + to) / 2, halvings + 1);
    add_arcs(t, (from + to) / 2, to, halvings + 1);
}

static Contour contour_of(Arena *arena, const Shell *shell, Wire wire) {
    Tracer tracer = {.arena = arena, .shell = shell};
    EACH (use, wire) {
        const Edge *edge = &shell->edges.at[use->edge];
        const int steps = edge->curve.kind != CURVE_CIRCLE ? edge_steps(edge) : edge->start == edge->end ? 2 : 1;
        tracer.use = use;
        if (edge->curve.kind == CURVE_LINE)
            PUSH(arena, tracer.contour, (Bend){coedge_point(shell, use, 0), 0});
        else
            for (int i = 0; i < steps; i++) add_arcs(&tracer, (double)i / steps, (i + 1.0) / steps, 0);
    }
    return tracer.contour;
}

static void draw_wire(Arena *arena, const Shell *shell, Wire wire, Layer layer, Dxf *dxf) {
    const Curve *curve = &shell->edges.at[wire.at[0].edge].curve;
    const Vec3 centre = vec3(curve->frame.origin.x, curve->frame.origin.y, 0);
    if (wire.count == 1 && curve->kind == CURVE_CIRCLE)
        dxf_edge(dxf, layer,
                 &(Edge){.curve = curve_circle(frame_about(centre, vec3(0, 0, 1)), curve->major), .last = TURN});
    else
        dxf_contour(dxf, layer, contour_of(arena, shell, wire));
}

static Shell seen_from(Arena *arena, const Shell *shell, const Frame *frame) {
    const Frame placement = frame_inverse(frame);
    return shell_moved(arena, shell, &placement);
}

// Moves a frame so that the shell comes to lie to the right of all that is drawn.
static Frame next_in_row(Arena *arena, const Shell *shell, Frame frame, const Dxf *dxf) {
    const Shell seen = seen_from(arena, shell, &frame);
    Box box = box_empty();
    EACH (edge, seen.edges) edge_include(&box, edge);
    const Vec3 corner =
        dxf->count ? vec3(dxf->box.high.x + SPACING * (box.high.x - box.low.x), dxf->box.low.y, 0) : vec3(0, 0, 0);
    frame.origin = frame_point(&frame, vec3(box.low.x - corner.x, box.low.y - corner.y, 0));
    return frame;
}

// Whether a sheet is parallel to the xy plane of a frame, and has a face in it.
static bool lies_in(const Shell *shell, const Face *front, const Frame *frame) {
    EACH (vertex, shell->vertices)
        if (fabs(frame_local(frame, vertex->point).z) < ARC_ACCURACY) return is_parallel(front, frame->z);
    return false;
}

Status draw_flat(Run *run, const Model *model, Dxf *dxf) {
    const int count = model->shells.count;
    const Face **fronts = NEW(run->arena, const Face *, count);
    EACH (shell, model->shells) {
        if (shell->cavity_of >= 0)
            return FAIL(run, "drawing.flat: \"%s\" is not flat: it has a cavity",
                        model->shells.at[shell->cavity_of].name);
        TRY(find_front(run, shell, &fronts[shell - model->shells.at]));
    }
    bool level = false, one_sheet = true;
    Frame frame = sheet_frame(&model->shells.at[0], fronts[0], &level);
    for (int s = 1; s < count; s++) one_sheet &= lies_in(&model->shells.at[s], fronts[s], &frame);
    for (int s = 0; s < count; s++) {
        const Shell *shell = &model->shells.at[s];
        if (!one_sheet) frame = sheet_frame(shell, fronts[s], &level);
        if (!one_sheet || (s == 0 && !level)) frame = next_in_row(run->arena, shell, frame, dxf);
        const Shell seen = seen_from(run->arena, shell, &frame);
        // The holes come first: once its outline is cut, a part may shift.
        for (int w = fronts[s]->wires.count - 1; w >= 0; w--)
            draw_wire(run->arena, &seen, fronts[s]->wires.at[w], w ? LAYER_HOLES : LAYER_OUTLINE, dxf);
    }
    return STATUS_OK;
}
