// The faces of a thread become one cylinder, and its borders slide along the faces around it until they lie on that.
#include "geometry/meet.h"
#include "recognise/freeform/threads.h"

// Shares of a thread's depth: how far beside it a face of it may reach, and how far a border may slide.
static const double SLACK = 0.05, SLIDE = 4;
// An end face or a chamfer has the thread's axis, to within this angle.
static const double COAXIAL = DEGREE;

static bool ends_thread(const Thread *thread, const Surface *surface) {
    return (surface->kind == SURFACE_PLANE || surface->kind == SURFACE_CONE || surface->kind == SURFACE_TORUS) &&
           norm(cross(surface->frame.z, thread->frame.z)) < COAXIAL;
}

// A shank or a bore that goes on from the thread at the same diameter.
static bool continues(const Surface *cylinder, const Surface *surface, double slack) {
    return surface->kind == SURFACE_CYLINDER && fabs(surface->radius - cylinder->radius) < slack &&
           norm(cross(surface->frame.z, cylinder->frame.z)) < COAXIAL &&
           axis_distance(&surface->frame, cylinder->frame.origin) < slack;
}

// For each region, whether the cylinder takes its place. It is that of the crest, if there is one.
static bool *find_replaced(Arena *scratch, const Thread *thread, const Mesh *mesh, const Regions *regions,
                           Region *cylinder) {
    const double slack = SLACK * (thread->major - thread->minor);
    bool *replaced = NEW(scratch, bool, regions->list.count), *touches = NEW(scratch, bool, regions->list.count);
    for (int r = 0; r < regions->list.count; r++) replaced[r] = !ends_thread(thread, &regions->list.at[r].surface);
    for (int h = 0; h < mesh->corners.count; h++) {
        const bool held = thread_holds(thread, corner_point(mesh, h), slack);
        replaced[regions->of_triangle[h / 3]] &= held;
        touches[regions->of_triangle[h / 3]] |= held;
    }
    for (int r = 0; r < regions->list.count; r++) {
        const Surface *surface = &regions->list.at[r].surface;
        if (!touches[r] || !continues(&cylinder->surface, surface, slack)) continue;
        replaced[r] = true;
        cylinder->surface = *surface;
    }
    return replaced;
}

// Each vertex has up to two other faces. One that has none keeps between the heights of the borders. False if a border
// cannot reach the cylinder along its faces.
static bool move_vertices(Arena *scratch, const Thread *thread, const Surface *cylinder, const bool *replaced,
                          const Regions *regions, Mesh *mesh) {
    const int count = mesh->points.count;
    const double depth = thread->major - thread->minor;
    const Surface *(*faces)[3] = arena_take(scratch, (size_t)count, sizeof *faces);
    for (int h = 0; h < mesh->corners.count; h++) {
        const int r = regions->of_triangle[h / 3];
        const Surface **of_vertex = faces[edge_start(mesh, h)],
                      *surface = replaced[r] ? cylinder : &regions->list.at[r].surface;
        of_vertex[replaced[r] ? 0 : of_vertex[1] && of_vertex[1] != surface ? 2 : 1] = surface;
    }
    Box heights = box_empty();
    for (int inner = 0; inner < 2; inner++)
        for (int v = 0; v < count; v++) {
            if (!faces[v][0] || inner != !faces[v][1]) continue;
            Vec3 *point = &mesh->points.at[v];
            *point = surfaces_meet(faces[v], 1 + !inner + (faces[v][2] != NULL), *point, SLIDE * depth);
            for (int k = 0; k < 3 && faces[v][k]; k++)
                if (surface_distance(faces[v][k], *point) > SLACK * depth) return false;
            const double height = frame_local(&thread->frame, *point).z;
            if (!inner) box_include(&heights, vec3(0, 0, height));
            if (inner)
                *point = add_scaled(*point, thread->frame.z, clamp(height, heights.low.z, heights.high.z) - height);
        }
    return true;
}

static bool make_plain(Run *run, const Thread *thread, Mesh *mesh, Regions *regions) {
    Region cylinder = {{SURFACE_CYLINDER, thread->frame, .radius = thread->internal ? thread->minor : thread->major},
                       thread->internal,
                       .noise = regions->accuracy,
                       .tolerance = regions->accuracy};
    const bool *replaced = find_replaced(run->scratch, thread, mesh, regions, &cylinder);
    Mesh moved = *mesh;
    moved.points.at = COPY(run->arena, mesh->points.at, mesh->points.count);
    if (!move_vertices(run->scratch, thread, &cylinder.surface, replaced, regions, &moved)) return false;
    *mesh = moved;
    for (int t = 0; t < triangle_count(mesh); t++) {
        if (!replaced[regions->of_triangle[t]]) continue;
        regions->of_triangle[t] = regions->list.count;
        for (int h = 3 * t; h < 3 * t + 3; h++) regions->on_border[edge_start(mesh, h)] = corner_point(mesh, h);
    }
    PUSH(run->arena, regions->list, cylinder);
    regions->placed = true;
    return true;
}

void make_threads_plain(Run *run, Threads threads, Mesh *mesh, Regions *regions) {
    const ArenaMark start = arena_mark(run->scratch);
    EACH (thread, threads) {
        const Vec3 at = thread->frame.origin;
        thread->plain = make_plain(run, thread, mesh, regions);
        if (!thread->plain)
            WARN(run, "the thread at %s is kept: no face at its end reaches to the plain cylinder",
                 text_of_place(run->arena, at));
    }
    arena_rewind(run->scratch, start);
    tidy_regions(run, mesh, regions);
}
