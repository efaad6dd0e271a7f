#include "products/verdict/deviation.h"

#include "base/parallel.h"
#include "mesh/nearest.h"

// Distances are not told apart below this share of the size, if the file's precision is no finer.
static const double NEGLIGIBLE = 1e-6;
// The faces get one sample for so many triangles, up to a limit. The deepest sag recurs, so few find it.
enum { TRIANGLES_PER_SAMPLE = 4, MOST_SAMPLES = 20000 };
enum { VERTICES_PER_BATCH = 4096 }; // for one thread

typedef struct {
    const Body *body;
    const Locator *locator;
    double negligible;
    int measured; // vertices
    int *face_of; // each vertex
    Deviations found;
} Gauge;

static bool is_unseen(const Gauge *gauge, int t) {
    const int *corners = gauge->body->mesh.corners.at + 3 * t;
    return max_int(corners[0], max_int(corners[1], corners[2])) >= gauge->measured ||
           (gauge->body->hidden && gauge->body->hidden[t]);
}

// A plain cylinder was asked for there, so it is no departure.
static bool is_in_plain_thread(const Gauge *gauge, Vec3 point) {
    EACH (thread, gauge->locator->shell->threads)
        if (thread->plain && thread_holds(thread, point, (thread->major - thread->minor) / 4)) return true;
    return false;
}

// A point of a face counts only if it is farther than the face's worst so far, and mostly lies over the last triangle.
static void try_point(const Gauge *gauge, const TriangleTree *tree, Vec3 point, int *last, Departure *worst) {
    if (is_in_plain_thread(gauge, point)) return;
    Nearest nearest = {point, triangle_distance(tree->items, *last, point), greater(worst->distance, gauge->negligible),
                       *last};
    search_triangles(tree, &nearest);
    *last = nearest.item;
    if (nearest.away > worst->distance && !is_unseen(gauge, *last)) *worst = (Departure){nearest.away, point};
}

static void measure_faces(Arena *scratch, const Gauge *gauge) {
    const Shell *shell = gauge->locator->shell;
    const TriangleTree tree = triangle_tree_build(scratch, &gauge->body->mesh);
    int last = 0;
    for (int f = 0; f < shell->faces.count; f++)
        EACH (point, gauge->locator->samples[f]) try_point(gauge, &tree, *point, &last, &gauge->found.of_face[f].point);
    // The sag of an edge is that of the more curved of its faces.
    EACH (edge, shell->edges) {
        const int *sides = gauge->locator->sides[edge - shell->edges.at];
        const int f = sides[shell->faces.at[sides[1]].surface.kind > shell->faces.at[sides[0]].surface.kind];
        Departure *worst = &gauge->found.of_face[f].point;
        try_point(gauge, &tree, shell->vertices.at[edge->start].point, &last, worst);
        for (int i = 0, steps = edge->degenerate ? 0 : edge_steps(edge); i < steps; i++)
            try_point(gauge, &tree, curve_point(&edge->curve, edge_parameter(edge, (i + 0.5) / steps)), &last, worst);
    }
}

// The first piece is the faces, and each other a batch of vertices.
static Status measure_piece(Run *run, void *context, int piece) {
    const Gauge *gauge = context;
    const ArenaMark start = arena_mark(run->scratch);
    if (piece == 0) measure_faces(run->scratch, gauge);
    arena_rewind(run->scratch, start);
    const int end = min_int(piece * VERTICES_PER_BATCH, gauge->measured);
    for (int v = max_int(piece - 1, 0) * VERTICES_PER_BATCH, likely = 0; v < end; v++) {
        const Footing footing = locate(gauge->locator, gauge->body->mesh.points.at[v], likely, gauge->negligible);
        gauge->found.of_vertex[v] =
            is_in_plain_thread(gauge, gauge->body->mesh.points.at[v]) ? NAN : (float)footing.distance;
        gauge->face_of[v] = likely = footing.face;
    }
    return STATUS_OK;
}

static Box box_of_face(const Locator *locator, int f) {
    Box box = box_empty();
    EACH (point, locator->samples[f]) box_include(&box, *point);
    EACH (use, locator->shell->faces.at[f].wires.at[0]) edge_include(&box, &locator->shell->edges.at[use->edge]);
    return box;
}

int samples_for(const Body *body) { return min_int(triangle_count(&body->mesh) / TRIANGLES_PER_SAMPLE, MOST_SAMPLES); }

Deviations measure_deviations(Run *run, const Body *body, Scale scale, const Locator *locator) {
    const int faces = locator->shell->faces.count, vertices = body ? body->mesh.points.count : 0;
    Deviations found = {NEW(run->arena, float, vertices), .of_face = NEW(run->arena, FaceDeviation, faces)};
    for (int f = 0; f < faces; f++) found.of_face[f].box = box_of_face(locator, f);
    if (!body) return found;
    const ArenaMark start = arena_mark(run->scratch);
    if (is_scan(body)) found.face_of = NEW(run->arena, int, vertices);
    Gauge gauge = {body,
                   locator,
                   lesser(scale.tolerance, NEGLIGIBLE * scale.size),
                   is_scan(body) ? body->measured : vertices,
                   found.face_of ? found.face_of : NEW(run->scratch, int, vertices),
                   found};
    in_parallel(run, 1 + (gauge.measured + VERTICES_PER_BATCH - 1) / VERTICES_PER_BATCH, measure_piece, &gauge);
    for (int v = gauge.measured; v < vertices; v++) found.of_vertex[v] = NAN;
    for (int v = 0; v < gauge.measured; v++) {
        Departure *worst = &found.of_face[gauge.face_of[v]].vertex;
        if (fabsf(found.of_vertex[v]) > worst->distance)
            *worst = (Departure){fabsf(found.of_vertex[v]), body->mesh.points.at[v]};
    }
    arena_rewind(run->scratch, start);
    return found;
}
