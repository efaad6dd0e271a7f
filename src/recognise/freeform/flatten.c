// Lays an area flat. It is unrolled along its own length, so that a winding strip becomes a straight one, and a tube is
// rolled out from one end to the other.
#include "base/algebra.h"
#include "recognise/freeform/layout.h"

// An area is projected if its normals stay within this angle of their mean, and it fills its box well.
static const double FLAT_ENOUGH = 35 * DEGREE, FILLED = 0.4;
// The share of the area that may come out folded over, or stretched by more than STRETCH.
static const double DISTORTED_SHARE = 0.03, STRETCH = 5;
// The second end of a tube is at most this many times shorter than the first.
static const double SHORTER_END = 5;
// Sides that meet at less than this are one side of a rectangle.
static const double CORNER = 30 * DEGREE;

static double flat_area(const Mesh *mesh, Layout layout, int t) {
    const Vec2 first = layout.at[edge_start(mesh, 3 * t)];
    Vec2 to[2];
    for (int k = 0; k < 2; k++) {
        const Vec2 at = layout.at[edge_start(mesh, 3 * t + 1 + k)];
        to[k] = (Vec2){layout.girth > 0 ? remainder(at.u - first.u, TURN) * layout.girth / TURN : at.u - first.u,
                       at.v - first.v};
    }
    return (to[0].u * to[1].v - to[0].v * to[1].u) / 2;
}

bool is_faithful(const Mesh *mesh, Layout layout, double stretch) {
    double distorted = 0;
    for (int t = 0; t < triangle_count(mesh) && layout.at; t++) {
        const double flat = flat_area(mesh, layout, t), area = triangle_area(mesh, t);
        if (!(flat * stretch >= area && flat <= stretch * area)) distorted += area;
    }
    return layout.at && distorted <= DISTORTED_SHARE * mesh_area(mesh);
}

static Layout layout_of(Arena *scratch, const Mesh *mesh, const Vec3 *values, double girth) {
    const Layout layout = {values ? NEW(scratch, Vec2, mesh->points.count) : NULL, girth, false};
    for (int v = 0; v < mesh->points.count && values; v++)
        layout.at[v] = girth > 0 ? (Vec2){-values[v].y * TURN / girth, values[v].x} : (Vec2){values[v].x, values[v].y};
    return is_faithful(mesh, layout, STRETCH) ? layout : (Layout){0};
}

static Layout projected(Arena *scratch, const Mesh *mesh) {
    Vec3 normal = {0, 0, 0}, mean, *places = NEW(scratch, Vec3, mesh->points.count);
    double steep = 0;
    for (int t = 0; t < triangle_count(mesh); t++) normal = add(normal, triangle_vector(mesh, t));
    for (int t = 0; t < triangle_count(mesh); t++)
        if (angle_between(normal, triangle_vector(mesh, t)) > FLAT_ENOUGH) steep += triangle_area(mesh, t);
    const Vec3 longest = principal_axes(mesh->points.at, mesh->points.count, &mean).vector[2];
    const Frame frame = frame_with(mean, unit(normal), longest);
    Box box = box_empty();
    for (int v = 0; v < mesh->points.count; v++) box_include(&box, places[v] = frame_local(&frame, mesh->points.at[v]));
    const double area = mesh_area(mesh), room = (box.high.x - box.low.x) * (box.high.y - box.low.y);
    return layout_of(scratch, mesh, steep <= DISTORTED_SHARE * area && area >= FILLED * room ? places : NULL, 0);
}

static double rim_length(const Mesh *mesh, Ints rim) {
    double length = 0;
    EACH (h, rim) length += edge_length(mesh, *h);
    return length;
}

// The girth on the edges that a row of triangles crosses, on its way from the first end of a tube to the second.
static double *seam_jumps(Arena *scratch, const Mesh *mesh, const Ints ends[2], double girth) {
    double *jumps = NEW(scratch, double, mesh->corners.count);
    int *entered_by = ints_filled(scratch, triangle_count(mesh), -1);
    Ints queue = {0};
    PUSH(scratch, queue, entered_by[ends[0].at[0] / 3] = ends[0].at[0]);
    for (int i = 0; i < queue.count; i++)
        for (int h = next_edge(queue.at[i]); h != queue.at[i]; h = next_edge(h))
            if (mesh->twin[h] >= 0 && entered_by[mesh->twin[h] / 3] < 0)
                PUSH(scratch, queue, entered_by[mesh->twin[h] / 3] = mesh->twin[h]);
    for (int out = ends[1].at[0]; out >= 0 && entered_by[out / 3] >= 0; out = mesh->twin[entered_by[out / 3]]) {
        jumps[out] = girth;
        jumps[entered_by[out / 3]] = -girth;
    }
    return jumps;
}

static Layout rolled_out(Arena *scratch, const Mesh *mesh) {
    const Rims rims = mesh_rims(scratch, mesh);
    Ranking longest = {0};
    for (int i = 0; i < rims.count; i++) PUSH(scratch, longest, (Ranked){-rim_length(mesh, rims.at[i]), i});
    sort_ranked(longest.at, longest.count);
    if (rims.count < 2 || longest.at[1].key > longest.at[0].key / SHORTER_END) return (Layout){0};
    const Ints ends[2] = {rims.at[longest.at[0].index], rims.at[longest.at[1].index]};
    Givens givens = {0};
    for (int end = 0; end < 2; end++)
        EACH (h, ends[end]) PUSH(scratch, givens, (Given){edge_start(mesh, *h), vec3(end, 0, 0)});
    const double girth = -(longest.at[0].key + longest.at[1].key) / 2;
    const Vec3 *guide = harmonic(scratch, mesh, givens);
    return layout_of(scratch, mesh,
                     guide ? integrate(scratch, mesh, guide, seam_jumps(scratch, mesh, ends, girth)) : NULL, girth);
}

Layout flatten_area(Arena *scratch, const Area *area) {
    const Mesh *mesh = &area->mesh;
    Layout layout = projected(scratch, mesh);
    if (!layout.at) layout = rolled_out(scratch, mesh);
    if (layout.at || !area->sides.count) return layout;
    const Vec3 *guide = first_vibration(scratch, mesh);
    return layout_of(scratch, mesh, guide ? integrate(scratch, mesh, guide, NULL) : NULL, 0);
}

static bool is_straight(const Area *area, Ints edges) {
    const Mesh *mesh = &area->mesh;
    const Vec3 from = corner_point(mesh, edges.at[0]), to = corner_point(mesh, next_edge(edges.at[edges.count - 1]));
    EACH (h, edges)
        if (segment_distance(corner_point(mesh, *h), from, to) > area->accuracy) return false;
    return true;
}

// False unless there is one rim, with four corners.
static bool find_flanks(Arena *scratch, const Area *area, Ints flanks[4]) {
    const int count = area->sides.count;
    Ints corners = {0};
    for (int i = 0; i < count; i++) {
        const Side *before = &area->sides.at[(i ? i : count) - 1], *side = &area->sides.at[i];
        if (edge_end(&area->mesh, before->edges.at[before->edges.count - 1]) !=
            edge_start(&area->mesh, side->edges.at[0]))
            return false;
        if (angle_between(before->tangents[before->edges.count], side->tangents[0]) > CORNER) PUSH(scratch, corners, i);
    }
    for (int k = 0; k < 4 && corners.count == 4; k++)
        for (int i = corners.at[k]; i != corners.at[(k + 1) % 4]; i = (i + 1) % count)
            EACH (h, area->sides.at[i].edges) PUSH(scratch, flanks[k], *h);
    return corners.count == 4;
}

Layout four_sided(Arena *scratch, const Area *area) {
    const Mesh *mesh = &area->mesh;
    Ints flanks[4] = {0};
    if (!find_flanks(scratch, area, flanks)) return (Layout){0};
    double lengths[4];
    bool straight[2];
    for (int k = 0; k < 4; k++) lengths[k] = rim_length(mesh, flanks[k]);
    for (int k = 0; k < 2; k++) straight[k] = is_straight(area, flanks[k]) && is_straight(area, flanks[k + 2]);
    const int first = straight[0] == straight[1] ? lengths[1] + lengths[3] > lengths[0] + lengths[2] : straight[0];
    const double length = (lengths[first] + lengths[first + 2]) / 2,
                 width = (lengths[1 - first] + lengths[3 - first]) / 2;
    const Vec3 corners[4] = {{0, 0, 0}, {length, 0, 0}, {length, width, 0}, {0, width, 0}};
    Givens givens = {0};
    for (int k = 0; k < 4; k++) {
        const int flank = (first + k) % 4;
        double gone = 0;
        EACH (h, flanks[flank]) {
            PUSH(scratch, givens,
                 (Given){edge_start(mesh, *h), mix(corners[k], corners[(k + 1) % 4], gone / lengths[flank])});
            gone += edge_length(mesh, *h);
        }
    }
    Layout layout = layout_of(scratch, mesh, harmonic(scratch, mesh, givens), 0);
    layout.ruled = straight[1 - first];
    return layout;
}
