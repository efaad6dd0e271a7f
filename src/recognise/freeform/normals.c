// A mean of the triangles' normals is wrong by half a step on a rim, and wherever the curvature jumps. But on an arc
// the normals at the two ends of a chord lean equally against it. Each normal is moved until its edges agree with that.
#include "recognise/freeform/area.h"

enum { SWEEPS = 5 };
// How strongly a normal keeps to its triangles, against one edge: inside, and on the rim.
static const double INNER_HOLD = 0.05, RIM_HOLD = 0.002;
// A side is smooth if half of it bends by less than this angle, and this share of what its triangles do.
static const double SMOOTH = 2.5 * DEGREE, OF_TRIANGLES = 0.4;
// Single edges of such a side may bend this many times more. Those of another side must bend this many times less.
static const double DOUBT = 2.5;
// A scan shows no edge of less than this angle beside a free-form area.
static const double ROUNDED = 25 * DEGREE;
// A wider row of triangles is a chamfer. The two ends of an arc lean against its chord alike, to within the share.
static const double WIDEST_ROW = 38 * DEGREE, LOPSIDED = 0.15;

typedef struct {
    Area *area;
    const Vec3 *first;
    bool *on_rim, *fixed;
} Relaxer;

static Vec3 *mean_normals(Arena *arena, const Mesh *mesh) {
    Vec3 *normals = NEW(arena, Vec3, mesh->points.count);
    for (int h = 0; h < mesh->corners.count; h++) {
        const double corner = angle_between(edge_vector(mesh, h), scale(edge_vector(mesh, previous_edge(h)), -1));
        // The normal of a triangle with a nearly straight corner says little.
        const double weight = corner * sin(corner / 2 + PI / 2);
        normals[edge_start(mesh, h)] =
            add_scaled(normals[edge_start(mesh, h)], unit(triangle_vector(mesh, h / 3)), weight);
    }
    for (int v = 0; v < mesh->points.count; v++) normals[v] = unit(normals[v]);
    return normals;
}

static void relax_vertex(const Relaxer *r, int v) {
    const Mesh *mesh = &r->area->mesh;
    Vec3 *normals = r->area->normals;
    const Frame frame = frame_about(mesh->points.at[v], normals[v]);
    const double hold = r->on_rim[v] ? RIM_HOLD : INNER_HOLD;
    double xx = hold, xy = 0, yy = hold, x = hold * dot(r->first[v], frame.x), y = hold * dot(r->first[v], frame.y);
    EACH (h, group_at(&r->area->corners, v))
        for (int back = 0; back <= (mesh->twin[previous_edge(*h)] < 0); back++) {
            const int other = edge_start(mesh, back ? previous_edge(*h) : next_edge(*h));
            const Vec3 edge = unit(sub(mesh->points.at[other], frame.origin));
            const double ex = dot(edge, frame.x), ey = dot(edge, frame.y),
                         lean = dot(add(frame.z, normals[other]), edge);
            xx += ex * ex;
            xy += ex * ey;
            yy += ey * ey;
            x -= ex * lean;
            y -= ey * lean;
        }
    const double determinant = xx * yy - xy * xy;
    const Vec3 normal = unit(frame_direction(&frame, vec3(yy * x - xy * y, xx * y - xy * x, determinant)));
    if (dot(normal, r->first[v]) > cos(PI / 4)) normals[v] = normal;
}

static void relax(const Relaxer *r) {
    for (int pass = 0; pass <= 2 * SWEEPS; pass++)
        for (int v = 0; v < r->area->mesh.points.count; v++)
            if (r->on_rim[v] != pass % 2 && !r->fixed[v]) relax_vertex(r, v);
}

// A single row of triangles shows no curvature. It is a fillet if an arc could touch the faces on both its sides.
static bool spans_arc(const Mesh *mesh, int h, const Region *own, const Region *const *beside) {
    const int corner = edge_start(mesh, previous_edge(h));
    if (!beside[corner] || beside[corner] == own) return false;
    const Vec3 to = mesh->points.at[corner],
               from = corner_point(
                   mesh, edge_length(mesh, next_edge(h)) < edge_length(mesh, previous_edge(h)) ? next_edge(h) : h);
    const Vec3 near = outward_at(own, from), far = outward_at(beside[corner], to);
    return angle_between(near, far) < WIDEST_ROW &&
           fabs(dot(add(near, far), unit(sub(to, from)))) < LOPSIDED * distance(near, far);
}

static void find_smooth_edges(Arena *arena, const Area *area, const Region *const *beside, Side *side) {
    const Mesh *mesh = &area->mesh;
    const int count = side->edges.count;
    double *bends = NEW(arena, double, count), *tilts = NEW(arena, double, count);
    for (int i = 0; i < count; i++) {
        const int h = side->edges.at[i];
        const Vec3 from = outward_at(side->region, corner_point(mesh, h)),
                   to = outward_at(side->region, corner_point(mesh, next_edge(h)));
        bends[i] = (angle_between(from, area->normals[edge_start(mesh, h)]) +
                    angle_between(to, area->normals[edge_end(mesh, h)])) /
                   2;
        tilts[i] = angle_between(add(from, to), triangle_vector(mesh, h / 3));
        if (count > 1 && spans_arc(mesh, h, side->region, beside)) bends[i] = 0;
    }
    const double limit = SMOOTH + OF_TRIANGLES * lesser(quantile(tilts, count, 0.5), WIDEST_ROW / 2);
    const bool smooth = quantile(COPY(arena, bends, count), count, 0.5) < limit;
    for (int i = 0; i < count; i++)
        side->smooth[i] = side->cut || bends[i] < (area->rounded ? ROUNDED : smooth ? DOUBT * limit : SMOOTH / DOUBT);
}

void find_normals(Arena *arena, Area *area) {
    const Mesh *mesh = &area->mesh;
    const int count = mesh->points.count;
    const Relaxer r = {area, mean_normals(arena, mesh), NEW(arena, bool, count), NEW(arena, bool, count)};
    area->normals = COPY(arena, r.first, count);
    for (int h = 0; h < mesh->corners.count; h++) r.on_rim[edge_start(mesh, h)] |= mesh->twin[h] < 0;
    relax(&r);
    const Region **beside = NEW(arena, const Region *, count);
    EACH (side, area->sides)
        for (int i = 1; i < side->edges.count; i++) beside[edge_start(mesh, side->edges.at[i])] = side->region;
    EACH (side, area->sides)
        if (side->region) find_smooth_edges(arena, area, beside, side);
    EACH (side, area->sides)
        for (int i = 0; i < 2 * side->edges.count; i++) {
            if (!holds_tangent(side, i / 2) || side->cut) continue;
            const int h = side->edges.at[i / 2], v = i % 2 ? edge_end(mesh, h) : edge_start(mesh, h);
            area->normals[v] = outward_at(side->region, mesh->points.at[v]);
            r.fixed[v] = true;
        }
    relax(&r);
}
