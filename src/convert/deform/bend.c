// Deforms a shell. Each face first follows its own nodes. Vertices and edges go where their faces would have them on
// average, and then the faces are fitted again, to those edges too. Parameters stay, and so do the pcurves.
#include "base/groups.h"
#include "convert/deform/parts.h"
#include "geometry/sample.h"
#include "model/gaps.h"
#include "model/move.h"

enum { LEAST_PINS = 8, PINS_PER_POLE = 2 };

// The shares of the accuracy that go to turning the fields into splines.
static const double ON_SURFACES = 0.5, ON_CURVES = 0.25;

// A face at an edge, or at the start of that edge.
typedef struct {
    const Field *field;
    const Coedge *use;
} Side;

typedef LIST(Side) Sides;

typedef struct {
    const Shell *shell;
    const Edge *edge;
    Sides sides;
    Vec3 misses[2]; // from where the faces put the ends to the vertices
} EdgeMove;

// A face that keeps its surface cannot give way, so it has the only say.
static Sides deciding(Sides sides) {
    EACH (side, sides)
        if (side->field->rigid) return (Sides){side, 1, 1};
    return sides;
}

static Vec3 moved_vertex(const Shell *shell, Sides sides, Vec3 point) {
    Vec3 sum = {0, 0, 0};
    EACH (side, sides)
        sum = add(sum, field_carry(side->field, coedge_parameters(shell, side->field->surface, side->use, 0), point));
    return sides.count ? scale(sum, 1.0 / sides.count) : point;
}

static Vec2 edge_parameters(const Shell *shell, Side side, double share) {
    return coedge_parameters(shell, side.field->surface, side.use, side.use->forward ? share : 1 - share);
}

static Vec3 moved_edge_point(const void *context, Vec2 at) {
    const EdgeMove *move = context;
    const double share = (at.u - move->edge->first) / (move->edge->last - move->edge->first);
    const Vec3 point = curve_point(&move->edge->curve, at.u);
    Vec3 sum = {0, 0, 0};
    EACH (side, move->sides)
        sum = add(sum, field_carry(side->field, edge_parameters(move->shell, *side, share), point));
    return add_scaled(mix(move->misses[0], move->misses[1], share), sum, 1.0 / move->sides.count);
}

static Curve moved_curve(Run *run, EdgeMove move, const Shell *bent, double accuracy) {
    const Edge *edge = move.edge;
    if (move.sides.at[0].field->rigid) return curve_moved(run->arena, edge->curve, &move.sides.at[0].field->motion);
    const Vec3 ends[2] = {moved_edge_point(&move, (Vec2){edge->first, 0}),
                          moved_edge_point(&move, (Vec2){edge->last, 0})};
    move.misses[0] = sub(bent->vertices.at[edge->start].point, ends[0]);
    move.misses[1] = sub(bent->vertices.at[edge->end].point, ends[1]);
    const Original original = {.point = moved_edge_point,
                               .context = &move,
                               .low = {edge->first, 0},
                               .high = {edge->last, 0},
                               .accuracy = ON_CURVES * accuracy};
    return (Curve){.kind = CURVE_SPLINE, .frame = edge->curve.frame, .spline = spline_sample(run, &original)};
}

static void move_borders(Run *run, const Shell *shell, const Field *fields, double accuracy, Shell *bent) {
    Sides *at_vertex = NEW(run->scratch, Sides, shell->vertices.count),
          *at_edge = NEW(run->scratch, Sides, shell->edges.count);
    for (int f = 0; f < shell->faces.count; f++)
        EACH (wire, shell->faces.at[f].wires)
            EACH (use, *wire) {
                PUSH(run->scratch, at_vertex[coedge_start(shell, use)], (Side){&fields[f], use});
                PUSH(run->scratch, at_edge[use->edge], (Side){&fields[f], use});
            }
    for (int v = 0; v < shell->vertices.count; v++)
        bent->vertices.at[v].point = moved_vertex(shell, deciding(at_vertex[v]), shell->vertices.at[v].point);
    for (int e = 0; e < shell->edges.count; e++) {
        const EdgeMove move = {.shell = shell, .edge = &shell->edges.at[e], .sides = deciding(at_edge[e])};
        if (move.sides.count && !move.edge->degenerate)
            bent->edges.at[e].curve = moved_curve(run, move, bent, accuracy);
    }
}

static void pin_edge(Arena *scratch, const Shell *shell, const Shell *bent, const Coedge *use, Field *field) {
    const Edge *before = &shell->edges.at[use->edge], *after = &bent->edges.at[use->edge];
    const int net = max_int(field->displacement.sheet.u.count, field->displacement.sheet.v.count);
    const int pins = max_int(
        LEAST_PINS, PINS_PER_POLE * (after->curve.kind == CURVE_SPLINE ? after->curve.spline.basis.count : net));
    for (int i = 0; i <= pins; i++) {
        const double share = (double)i / pins, t = edge_parameter(before, share);
        field_pin(scratch, field, edge_parameters(shell, (Side){field, use}, share),
                  before->degenerate ? shell->vertices.at[before->start].point : curve_point(&before->curve, t),
                  before->degenerate ? bent->vertices.at[after->start].point : curve_point(&after->curve, t));
    }
}

typedef struct {
    const Frame *plane;
    const Curve *curve;
} FlatEdge;

static Vec3 flat_point(const void *context, Vec2 at) {
    const FlatEdge *flat = context;
    const Vec3 local = frame_local(flat->plane, curve_point(flat->curve, at.u));
    return vec3(local.x, local.y, 0);
}

// A plane has no pcurves, but the sheet that it becomes needs them.
static void add_pcurves(Run *run, const Shell *shell, double accuracy, Face *face) {
    face->wires.at = COPY(run->arena, face->wires.at, face->wires.capacity = face->wires.count);
    EACH (wire, face->wires) {
        wire->at = COPY(run->arena, wire->at, wire->capacity = wire->count);
        EACH (use, *wire) {
            const Edge *edge = &shell->edges.at[use->edge];
            const FlatEdge flat = {&face->surface.frame, &edge->curve};
            const Original original = {.point = flat_point,
                                       .context = &flat,
                                       .low = {edge->first, 0},
                                       .high = {edge->last, 0},
                                       .accuracy = ON_CURVES * accuracy};
            use->pcurve = spline_sample(run, &original);
        }
    }
}

static void bend_face(Run *run, const Shell *shell, const Shell *bent, Field *field, double accuracy, Face *face) {
    EACH (wire, face->wires)
        EACH (use, *wire) pin_edge(run->scratch, shell, bent, use, field);
    field_fit(run->scratch, field, accuracy);
    if (face->surface.kind == SURFACE_PLANE) add_pcurves(run, shell, accuracy, face);
    face->surface = field_surface(run, field, ON_SURFACES * accuracy);
}

// A node beside an edge may have been given to both faces, and then counts for the one that it lies on.
static void measure_misses(Arena *scratch, const Undeformed *part, const Ints *nodes_of_face, Shell *bent) {
    double *least = NEW(scratch, double, part->before.points.count);
    Marks measured = marks_new(scratch, part->before.points.count);
    for (int f = 0; f < bent->faces.count; f++)
        EACH (node, nodes_of_face[f]) {
            const double away = surface_distance(&bent->faces.at[f].surface, part->after[*node]);
            least[*node] = mark(&measured, *node) ? away : lesser(least[*node], away);
        }
    for (int f = 0; f < bent->faces.count; f++) {
        Face *face = &bent->faces.at[f];
        face->deviation = 0;
        EACH (node, nodes_of_face[f]) face->deviation = greater(least[*node], face->deviation);
    }
}

Shell bend_shell(Run *run, const Undeformed *part, const Shell *shell, const Ints *nodes_of_face) {
    Field *fields = NEW(run->scratch, Field, shell->faces.count);
    for (int f = 0; f < shell->faces.count; f++)
        fields[f] = field_of_nodes(run->scratch, part, shell, &shell->faces.at[f], nodes_of_face[f]);
    Shell bent = shell_copy(run->arena, shell);
    bent.repeats = false;
    bent.threads.count = 0;
    move_borders(run, shell, fields, part->accuracy, &bent);
    for (int f = 0; f < shell->faces.count; f++) {
        Face *face = &bent.faces.at[f];
        if (fields[f].rigid)
            face->surface = surface_moved(run->arena, face->surface, &fields[f].motion);
        else
            bend_face(run, shell, &bent, &fields[f], part->accuracy, face);
    }
    measure_misses(run->scratch, part, nodes_of_face, &bent);
    measure_gaps(&bent, 0);
    shell_measure(&bent);
    return bent;
}
