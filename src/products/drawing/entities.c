// Curves as DXF entities. A file is pairs of lines: a code that says what a value means, and the value.
#include "products/drawing/dxf.h"

// A curve that falls short of a whole turn by less than this is closed.
static const double WHOLE_TURN = TURN - 1e-9;
// DXF's "arbitrary axis algorithm" takes a normal within this distance of the z axis as a special case.
static const double NEAR_Z = 1.0 / 64;
enum { RATIONAL_SPLINE = 4, CLOSED_POLYLINE = 1 };

static void put_number(Dxf *dxf, int code, double value) { text_add(&dxf->entities, "%d\n%.15g\n", code, value + 0); }
static void put_length(Dxf *dxf, int code, double value) { put_number(dxf, code, value / unit_millimetres(dxf->unit)); }

static void put_point(Dxf *dxf, int code, Vec3 point) {
    for (int axis = 0; axis < 3; axis++) put_length(dxf, code + 10 * axis, component(point, axis));
}

static void put_normal(Dxf *dxf, Vec3 normal) {
    for (int axis = 0; axis < 3; axis++) put_number(dxf, 210 + 10 * axis, component(normal, axis));
}

static void begin(Dxf *dxf, Level level, const char *type, const char *subclass) {
    bool known = false;
    EACH (other, dxf->levels) known |= other->layer == level.layer && other->depth == level.depth;
    if (!known) PUSH(dxf->entities.arena, dxf->levels, level);
    text_add(&dxf->entities, "0\n%s\n5\n%X\n330\n%X\n100\nAcDbEntity\n8\n", type, FIRST_ENTITY_HANDLE + dxf->count++,
             MODEL_SPACE_HANDLE);
    add_level(&dxf->entities, level);
    text_add(&dxf->entities, "\n100\n%s\n", subclass);
}

// Programs that draw in 2D often ignore the normal, and would mirror an arc whose normal points down.
static Edge facing_up(Edge edge) {
    if (edge.curve.frame.z.z >= 0) return edge;
    curve_reverse(&edge.curve);
    return (Edge){.curve = edge.curve, .first = -edge.last, .last = -edge.first};
}

static double within_turn(double angle) { return angle - TURN * floor(angle / TURN); }

// A circle is told in a frame that follows from its normal alone.
static void put_circle(Dxf *dxf, Level level, Edge edge) {
    const Frame *frame = &edge.curve.frame;
    const bool whole = edge.last - edge.first > WHOLE_TURN;
    const bool upright = fabs(frame->z.x) < NEAR_Z && fabs(frame->z.y) < NEAR_Z;
    const Frame own = frame_with(vec3(0, 0, 0), frame->z, cross(upright ? vec3(0, 1, 0) : vec3(0, 0, 1), frame->z));
    begin(dxf, level, whole ? "CIRCLE" : "ARC", "AcDbCircle");
    put_point(dxf, 10, frame_local(&own, frame->origin));
    put_length(dxf, 40, edge.curve.major);
    put_normal(dxf, frame->z);
    if (whole) return;
    const double phase = atan2(dot(frame->x, own.y), dot(frame->x, own.x));
    text_add(&dxf->entities, "100\nAcDbArc\n");
    put_number(dxf, 50, within_turn(phase + edge.first) / DEGREE);
    put_number(dxf, 51, within_turn(phase + edge.last) / DEGREE);
}

static void put_ellipse(Dxf *dxf, Level level, Edge edge) {
    const Curve *curve = &edge.curve;
    const bool whole = edge.last - edge.first > WHOLE_TURN;
    begin(dxf, level, "ELLIPSE", "AcDbEllipse");
    put_point(dxf, 10, curve->frame.origin);
    put_point(dxf, 11, scale(curve->frame.x, curve->major));
    put_normal(dxf, curve->frame.z);
    put_number(dxf, 40, curve->minor / curve->major);
    put_number(dxf, 41, whole ? 0 : within_turn(edge.first));
    put_number(dxf, 42, whole ? TURN : within_turn(edge.last));
}

// `weights` may be NULL.
static void put_spline(Dxf *dxf, Level level, Spline spline, const double *weights) {
    const Basis *basis = &spline.basis;
    const int knots = basis->count + basis->degree + 1;
    begin(dxf, level, "SPLINE", "AcDbSpline");
    text_add(&dxf->entities, "70\n%d\n71\n%d\n72\n%d\n73\n%d\n74\n0\n", weights ? RATIONAL_SPLINE : 0, basis->degree,
             knots, basis->count);
    for (int i = 0; i < knots; i++) put_number(dxf, 40, basis->knots[i] - basis->knots[0]);
    for (int i = 0; weights && i < basis->count; i++) put_number(dxf, 41, weights[i]);
    for (int i = 0; i < basis->count; i++) put_point(dxf, 10, spline.poles[i]);
}

// DXF has no parabola or hyperbola, but a rational quadratic is exactly one. Its middle pole is where the end tangents
// meet.
static void put_open_conic(Dxf *dxf, Level level, const Edge *edge) {
    const double half = (edge->last - edge->first) / 2;
    const bool hyperbola = edge->curve.kind == CURVE_HYPERBOLA;
    const Vec3 start = curve_point(&edge->curve, edge->first);
    Vec3 poles[] = {start,
                    add_scaled(start, curve_derivative(&edge->curve, edge->first), hyperbola ? tanh(half) : half),
                    curve_point(&edge->curve, edge->last)};
    double knots[] = {0, 0, 0, 1, 1, 1};
    put_spline(dxf, level, (Spline){{2, 3, knots}, poles}, hyperbola ? (double[]){1, cosh(half), 1} : NULL);
}

static void put_edge(Dxf *dxf, Level level, const Edge *edge) {
    const Curve *curve = &edge->curve;
    switch (curve->kind) {
    case CURVE_LINE:
        begin(dxf, level, "LINE", "AcDbLine");
        put_point(dxf, 10, curve_point(curve, edge->first));
        put_point(dxf, 11, curve_point(curve, edge->last));
        break;
    case CURVE_CIRCLE: put_circle(dxf, level, facing_up(*edge)); break;
    case CURVE_ELLIPSE: put_ellipse(dxf, level, facing_up(*edge)); break;
    case CURVE_SPLINE:
        put_spline(dxf, level, spline_cut(dxf->entities.arena, &curve->spline, edge->first, edge->last), NULL);
        break;
    case CURVE_HYPERBOLA:
    case CURVE_PARABOLA: put_open_conic(dxf, level, edge); break;
    }
    edge_include(&dxf->box, edge);
}

void dxf_edge(Dxf *dxf, Layer layer, const Edge *edge) { put_edge(dxf, (Level){layer, 0}, edge); }

void dxf_contour(Dxf *dxf, Level level, Contour contour) {
    if (!contour.bends.count) {
        put_edge(dxf, level,
                 &(Edge){.curve = curve_circle(frame_about(contour.centre, WORLD.z), contour.radius), .last = TURN});
        return;
    }
    begin(dxf, level, "LWPOLYLINE", "AcDbPolyline");
    text_add(&dxf->entities, "90\n%d\n70\n%d\n", contour.bends.count, contour.closed ? CLOSED_POLYLINE : 0);
    EACH (bend, contour.bends) {
        put_length(dxf, 10, bend->point.x);
        put_length(dxf, 20, bend->point.y);
        if (bend->bulge != 0) put_number(dxf, 42, bend->bulge);
        box_include(&dxf->box, bend->point);
    }
}
