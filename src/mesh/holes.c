// Repairs that add or change triangles of a paired mesh.
#include "geometry/triangulate.h"
#include "mesh/repair.h"
#include "mesh/ring.h"

#include <string.h>

// Clipping ears takes more than linear time, so a longer rim stays open.
enum { MOST_HOLE_EDGES = 2000 };
// One flip may allow the next.
enum { SLIVER_PASSES = 8 };

// A hole is filled only if the sheet around it is this many times larger: a flake's rim is no hole.
static const double SHEET_PER_HOLE = 2.5;
// A rim that is wider than this share of the sheet is the end of a tube or a missing side, not a lost patch.
static const double WIDEST_SHARE = 0.02;
// The wall of a pipe leaves the plane of its end at this angle or more.
static const double STEEP_WALL = 35 * DEGREE;

static double *sheet_areas(Arena *arena, const Mesh *mesh) {
    int *sets = sets_new(arena, triangle_count(mesh));
    double *area = NEW(arena, double, triangle_count(mesh));
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] > h) sets_join(sets, h / 3, mesh->twin[h] / 3);
    for (int t = 0; t < triangle_count(mesh); t++) area[sets_root(sets, t)] += triangle_area(mesh, t);
    for (int t = 0; t < triangle_count(mesh); t++) area[t] = area[sets_root(sets, t)];
    return area;
}

// Ears are clipped in order, so each new edge's partner is the last half-edge that left the same corner of the rim.
static void add_patch(Repair *repair, Ints rim, const int *triangles) {
    Mesh *mesh = &repair->mesh;
    int *outside = COPY(repair->scratch, rim.at, rim.count);
    for (int i = 0; i < 3 * (rim.count - 2); i += 3) {
        const int *corner = triangles + i, h = mesh->corners.count;
        mesh_add_triangle(repair->arena, mesh, edge_end(mesh, rim.at[corner[0]]), edge_end(mesh, rim.at[corner[1]]),
                          edge_end(mesh, rim.at[corner[2]]));
        for (int k = 0; k < (i == 3 * (rim.count - 3) ? 3 : 2); k++) {
            mesh->twin[h + k] = outside[corner[k]];
            mesh->twin[outside[corner[k]]] = h + k;
        }
        outside[corner[0]] = h + 2;
        PUSH(repair->arena, repair->source, repair->source.at[rim.at[0] / 3]);
    }
}

// `rim` runs against its half-edges, as the patch must.
static void fill_hole(Repair *repair, Ints rim, double largest_area, double sheet_area) {
    const Mesh *mesh = &repair->mesh;
    if (rim.count == 2) {
        mesh->twin[rim.at[0]] = rim.at[1];
        mesh->twin[rim.at[1]] = rim.at[0];
    }
    if (rim.count < 3 || rim.count > MOST_HOLE_EDGES) return;
    Vec3 *corners = NEW(repair->scratch, Vec3, rim.count);
    for (int i = 0; i < rim.count; i++) corners[i] = corner_point(mesh, next_edge(rim.at[i]));
    const int *triangles = triangulate_polygon(repair->scratch, corners, rim.count);
    double area = 0;
    for (int i = 0; i < 3 * (rim.count - 2); i += 3) {
        const Vec3 a = corners[triangles[i]];
        area += norm(cross(sub(corners[triangles[i + 1]], a), sub(corners[triangles[i + 2]], a))) / 2;
    }
    if (rim.count == 3 ? area * SHEET_PER_HOLE > sheet_area : area > lesser(largest_area, WIDEST_SHARE * sheet_area))
        return;
    add_patch(repair, rim, triangles);
    repair->counts[REPAIR_HOLE]++;
}

// However long the pipe, its end is no hole.
static bool is_pipe_end(const Repair *repair, Ints rim) {
    const ArenaMark start = arena_mark(repair->scratch);
    const Vec3 *points = edge_starts(repair->scratch, &repair->mesh, rim);
    Curve ring;
    const double slack = loosest_slack(edge_length(&repair->mesh, rim.at[0]), rim.count, repair->tolerance);
    bool steep = fit_ring(points, rim.count, slack, &ring);
    for (int i = 0; i < rim.count && steep; i++)
        steep = fabs(dot(unit(triangle_vector(&repair->mesh, rim.at[i] / 3)), ring.frame.z)) < cos(STEEP_WALL);
    arena_rewind(repair->scratch, start);
    return steep;
}

void fill_holes(Repair *repair, double largest_share) {
    Mesh *mesh = &repair->mesh;
    const ArenaMark start = arena_mark(repair->scratch);
    const Rims rims = mesh_rims(repair->scratch, mesh);
    Rims holes = {0};
    int edges = 0;
    EACH (rim, rims) {
        if (is_pipe_end(repair, *rim)) continue;
        Ints backwards = {0};
        for (int i = rim->count; i > 0; i--) PUSH(repair->scratch, backwards, rim->at[i % rim->count]);
        PUSH(repair->scratch, holes, backwards);
        edges += rim->count;
    }
    if (holes.count) {
        const int count = mesh->corners.count;
        mesh->twin = memcpy(NEW(repair->arena, int, count + 3 * edges), mesh->twin, (size_t)count * sizeof(int));
        const double *sheet_area = sheet_areas(repair->scratch, mesh), largest_area = largest_share * mesh_area(mesh);
        EACH (hole, holes) fill_hole(repair, *hole, largest_area, sheet_area[hole->at[0] / 3]);
    }
    arena_rewind(repair->scratch, start);
}

static bool are_joined(const Mesh *mesh, int from_edge, int vertex) {
    int h = from_edge;
    do {
        if (edge_end(mesh, h) == vertex) return true;
        h = mesh->twin[previous_edge(h)];
    } while (h >= 0 && h != from_edge);
    return false;
}

static void link(Mesh *mesh, int a, int b) {
    mesh->twin[a] = b;
    if (b >= 0) mesh->twin[b] = a;
}

// Replaces the edge of `h` by the other diagonal of its two triangles, if that leaves a higher pair.
static bool flip_if_better(Mesh *mesh, int h) {
    const int g = mesh->twin[h], h_next = next_edge(h), g_next = next_edge(g);
    const int a = edge_start(mesh, h), b = edge_start(mesh, g);
    const int c = edge_end(mesh, h_next), d = edge_end(mesh, g_next);
    if (c == d || are_joined(mesh, previous_edge(h), d)) return false;
    const double lowest = lesser(triangle_height(mesh, h / 3), triangle_height(mesh, g / 3));
    mesh->corners.at[h_next] = d;
    mesh->corners.at[g_next] = c;
    if (lesser(triangle_height(mesh, h / 3), triangle_height(mesh, g / 3)) <= lowest ||
        dot(triangle_vector(mesh, h / 3), triangle_vector(mesh, g / 3)) <= 0) {
        mesh->corners.at[h_next] = b;
        mesh->corners.at[g_next] = a;
        return false;
    }
    const int beyond_h = mesh->twin[h_next], beyond_g = mesh->twin[g_next];
    link(mesh, h, beyond_g);
    link(mesh, g, beyond_h);
    link(mesh, h_next, g_next);
    return true;
}

void remove_slivers(Repair *repair) {
    Mesh *mesh = &repair->mesh;
    for (int pass = 0, flips = 1; pass < SLIVER_PASSES && flips; pass++) {
        flips = 0;
        for (int t = 0; t < triangle_count(mesh); t++) {
            if (triangle_height(mesh, t) > repair->tolerance / 2) continue;
            const int base = longest_edge(mesh, t);
            if (mesh->twin[base] >= 0) flips += flip_if_better(mesh, base);
        }
        repair->counts[REPAIR_SLIVER] += flips;
    }
}
