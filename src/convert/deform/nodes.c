// Which nodes lie on which face. A node on an edge belongs to the faces on both sides.
#include "base/groups.h"
#include "convert/deform/parts.h"
#include "exchange/kernel/kernel.h"
#include "mesh/nearest.h"

// Shares of the size: the chord error of the triangles that outline a face, how far from those its nodes are sought,
// and how far from its surface a mesher may have put them.
static const double DEFLECTION = 2e-4, REACH = 1e-3, OFF_SURFACE = 1e-4;
// Fewer do not show how a face has moved.
enum { LEAST_NODES = 3 };

static Ints nodes_on(Arena *scratch, const Undeformed *part, const Face *face, const Mesh *outline) {
    const TriangleTree tree = triangle_tree_build(scratch, outline);
    const double slack = greater(OFF_SURFACE * part->size, part->accuracy) + part->before.precision + face->deviation;
    Ints nodes = {0};
    for (int n = 0; n < part->before.points.count; n++) {
        const Vec3 point = part->before.points.at[n];
        double away = REACH * part->size + slack;
        if (nearest_triangle(&tree, point, &away) >= 0 && surface_distance(&face->surface, point) <= slack)
            PUSH(scratch, nodes, n);
    }
    return nodes;
}

static Status find_nodes(Run *run, const Undeformed *part, const Shell *shell, Ints *of_face) {
    Tessellation all;
    TRY(kernel_tessellate(run, shell, DEFLECTION * part->size, &all));
    for (int f = 0, end = 0; f < shell->faces.count; f++) {
        const int first = end;
        while (end < all.triangle_count && all.face_of[end] == f) end++;
        const Mesh outline = {.points = {all.points, all.point_count, 0},
                              .corners = {all.corners + (size_t)3 * first, 3 * (end - first), 0}};
        of_face[f] = nodes_on(run->scratch, part, &shell->faces.at[f], &outline);
    }
    return STATUS_OK;
}

// Where two bodies touch, each has nodes on a face of the other. A shell keeps those of the body that fits it best.
static int claim_body(Arena *scratch, const Undeformed *part, const Bodies *bodies, const Shell *shell, Ints *of_face) {
    Marks nodes = marks_new(scratch, part->before.points.count);
    for (int f = 0; f < shell->faces.count; f++)
        EACH (node, of_face[f]) mark(&nodes, *node);
    int best = 0;
    double most = 0;
    EACH (body, bodies->list) {
        int on_shell = 0;
        for (int c = 0; c < body->mesh.corners.count; c++)
            on_shell += marked(&nodes, part->before.corners.at[3 * body->source[c / 3] + c % 3]);
        const double share = (double)on_shell / body->mesh.corners.count;
        if (share > most) best = (int)(body - bodies->list.at);
        most = greater(most, share);
    }
    const Body *body = &bodies->list.at[best];
    marks_clear(&nodes);
    for (int c = 0; c < body->mesh.corners.count; c++)
        mark(&nodes, part->before.corners.at[3 * body->source[c / 3] + c % 3]);
    for (int f = 0; f < shell->faces.count; f++) {
        int kept = 0;
        EACH (node, of_face[f])
            if (marked(&nodes, *node)) of_face[f].at[kept++] = *node;
        of_face[f].count = kept;
    }
    return best;
}

static Status refuse_strays(Run *run, const Undeformed *part, const ShellNodes *nodes) {
    const int count = part->before.points.count;
    Marks placed = marks_new(run->scratch, count);
    int strays = count, first = 0;
    for (int s = 0; s < part->model.shells.count; s++)
        for (int f = 0; f < part->model.shells.at[s].faces.count; f++)
            EACH (node, nodes[s].of_face[f]) strays -= mark(&placed, *node);
    if (!strays) return STATUS_OK;
    while (marked(&placed, first)) first++;
    Box box = box_empty();
    EACH (shell, part->model.shells)
        EACH (edge, shell->edges) edge_include(&box, edge);
    const Vec3 at = part->before.points.at[first];
    return FAIL(run,
                "%d of the %d nodes of %s lie on none of its faces, the first at (%g, %g, %g); its edges span %.4g mm, "
                "and the mesh %.4g mm",
                strays, count, part->mesh_path, at.x, at.y, at.z, box_diagonal(&box), part->size);
}

static Status refuse_bare_faces(Run *run, const Shell *shell, const Ints *of_face) {
    for (int f = 0; f < shell->faces.count; f++) {
        const Vec3 at = shell->vertices.at[coedge_start(shell, shell->faces.at[f].wires.at[0].at)].point;
        if (of_face[f].count < LEAST_NODES)
            return FAIL(run, "the mesh does not cover its face with a corner at (%g, %g, %g)", at.x, at.y, at.z);
    }
    return STATUS_OK;
}

Status place_nodes(Run *run, const Undeformed *part, const Bodies *bodies, ShellNodes *nodes) {
    const Shell *shells = part->model.shells.at;
    const int count = part->model.shells.count;
    if (count != bodies->list.count)
        return FAIL(run, "the number of its bodies and cavities is %d, and that of the deformed mesh %d", count,
                    bodies->list.count);
    for (int s = 0; s < count; s++) {
        nodes[s].of_face = NEW(run->scratch, Ints, shells[s].faces.count);
        TRY(find_nodes(run, part, &shells[s], nodes[s].of_face));
        nodes[s].body = claim_body(run->scratch, part, bodies, &shells[s], nodes[s].of_face);
    }
    if (part->step_path) TRY(refuse_strays(run, part, nodes));
    for (int s = 0; s < count; s++) TRY(refuse_bare_faces(run, &shells[s], nodes[s].of_face));
    return STATUS_OK;
}
