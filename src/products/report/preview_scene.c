#include "products/report/preview_scene.h"

#include "exchange/kernel/kernel.h"
#include "products/drawing/edges.h"

#include <limits.h>

// Of the model's diagonal: less than a pixel while all of it is in view.
static const double DEFLECTION = 2e-4;
// A curved edge gets this many times the steps that make it nearly straight, so that it looks round from close by.
enum { EDGE_REFINEMENT = 3 };

static void add_point(Arena *arena, PreviewScene *scene, Floats *points, Vec3 point) {
    const Vec3 offset = sub(point, scene->centre);
    scene->radius = greater(scene->radius, norm(offset));
    for (int axis = 0; axis < 3; axis++) PUSH(arena, *points, (float)component(offset, axis));
}

static void add_edges(Arena *arena, Arena *scratch, const Shell *shell, PreviewScene *scene) {
    const Strokes strokes = shell_strokes(scratch, shell);
    EACH (stroke, strokes) {
        const Edge *edge = &stroke->edge;
        const int steps = edge->curve.kind == CURVE_LINE ? 1 : EDGE_REFINEMENT * edge_steps(edge);
        for (int i = 0; i < steps; i++)
            for (int end = i; end <= i + 1; end++)
                add_point(arena, scene, &scene->edges[stroke->layer],
                          curve_point(&edge->curve, edge_parameter(edge, (double)end / steps)));
    }
}

// `first_face` is the number of the shell's first face in the whole model.
static void add_solid(Arena *arena, const Tessellation *tiles, int first_face, PreviewScene *scene) {
    const int first_point = scene->solid.faces.count;
    for (int v = 0; v < tiles->point_count; v++) {
        add_point(arena, scene, &scene->solid.points, tiles->points[v]);
        for (int axis = 0; axis < 3; axis++)
            PUSH(arena, scene->solid.normals, (signed char)lround(SCHAR_MAX * component(tiles->normals[v], axis)));
        PUSH(arena, scene->solid.faces, first_face);
    }
    for (int h = 0; h < 3 * tiles->triangle_count; h++) {
        PUSH(arena, scene->solid.corners, first_point + tiles->corners[h]);
        scene->solid.faces.at[first_point + tiles->corners[h]] = first_face + tiles->face_of[h / 3];
    }
}

static void add_rims(Arena *arena, const Mesh *mesh, int first_vertex, PreviewScene *scene) {
    const Rims rims = mesh_rims(arena, mesh);
    EACH (rim, rims) {
        PUSH(arena, scene->mesh.rim_sizes, rim->count);
        EACH (h, *rim) PUSH(arena, scene->mesh.rim_vertices, first_vertex + mesh->corners.at[*h]);
    }
}

static void add_mesh(Arena *arena, const Body *body, const float *deviations, PreviewScene *scene) {
    const Mesh *mesh = &body->mesh;
    const int first_vertex = scene->mesh.deviations.count;
    if (!body->closed) add_rims(arena, mesh, first_vertex, scene);
    EACH (corner, mesh->corners) PUSH(arena, scene->mesh.corners, first_vertex + *corner);
    for (int v = 0; v < mesh->points.count; v++) {
        add_point(arena, scene, &scene->mesh.points, mesh->points.at[v]);
        PUSH(arena, scene->mesh.deviations, deviations[v]);
    }
    for (int h = 0; h < mesh->corners.count; h++) scene->spacing += edge_length(mesh, h);
}

// The page must not show a hole that the solid does not have without saying so.
static Status tessellate(Run *run, const Shell *shell, double deflection, Tessellation *tiles, int *missing) {
    TRY(kernel_tessellate(run, shell, deflection, tiles));
    if (!tiles->triangle_count) return FAIL(run, "the preview cannot show any face of one of the bodies");
    *missing += shell->faces.count - 1;
    for (int t = 1; t < tiles->triangle_count; t++) *missing -= tiles->face_of[t] != tiles->face_of[t - 1];
    return STATUS_OK;
}

Status build_preview_scene(Run *run, Arena *arena, const Outcome *outcome, PreviewScene *scene) {
    const Shell *shells = outcome->model.shells.at;
    const int count = outcome->model.shells.count;
    Tessellation *tiles = NEW(arena, Tessellation, count);
    *scene = (PreviewScene){.deflection = DEFLECTION * outcome->scale.size};
    Box box = box_empty();
    int missing = 0;
    for (int s = 0; s < count; s++) {
        TRY(tessellate(run, &shells[s], scene->deflection, &tiles[s], &missing));
        for (int v = 0; v < tiles[s].point_count; v++) box_include(&box, tiles[s].points[v]);
    }
    if (missing) WARN(run, "faces that the preview shows only by their edges: %d", missing);
    scene->centre = box_centre(box);
    for (int s = 0, faces = 0; s < count; faces += shells[s++].faces.count) {
        const ArenaMark start = arena_mark(run->scratch);
        add_solid(arena, &tiles[s], faces, scene);
        add_edges(arena, run->scratch, &shells[s], scene);
        if (outcome->bodies) add_mesh(arena, &outcome->bodies[s], outcome->judgement.deviations[s].of_vertex, scene);
        arena_rewind(run->scratch, start);
    }
    scene->spacing /= max_int(scene->mesh.corners.count, 1);
    return STATUS_OK;
}
