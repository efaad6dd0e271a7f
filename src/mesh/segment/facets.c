#include "mesh/segment/facets.h"

#include "base/groups.h"

// Both the vertex and the plane that it is measured from carry rounding.
static const double FLATNESS = 1.25;

typedef struct {
    const Mesh *mesh;
    Arena *scratch;
    double flatness;
    int *of_triangle;
    Ints members; // of all facets so far, one after the other
    Ints waiting; // half-edges of triangles that adjoin the growing facet
    Vec3 origin, vector_sum, moment;
    double area;
} Grower;

static void take(Grower *g, int t, int facet) {
    const Vec3 vector = triangle_vector(g->mesh, t);
    g->of_triangle[t] = facet;
    g->members.at[g->members.count++] = t;
    g->vector_sum = add(g->vector_sum, vector);
    g->moment = add_scaled(g->moment, sub(triangle_centre(g->mesh, t), g->origin), norm(vector));
    g->area += norm(vector);
    for (int h = 3 * t; h < 3 * t + 3; h++) {
        const int twin = g->mesh->twin[h];
        if (twin >= 0 && g->of_triangle[twin / 3] < 0) PUSH(g->scratch, g->waiting, twin);
    }
}

static Vec3 centre_of(const Grower *g) {
    return g->area > 0 ? add_scaled(g->origin, g->moment, 1 / g->area) : g->origin;
}

static bool lies_flat(const Grower *g, int h) {
    const Vec3 normal = unit(g->vector_sum), apex = corner_point(g->mesh, previous_edge(h));
    if (!(g->area > 0) || fabs(dot(sub(apex, centre_of(g)), normal)) > g->flatness) return false;
    return dot(triangle_vector(g->mesh, h / 3), normal) > 0 || triangle_height(g->mesh, h / 3) <= g->flatness;
}

// The plane gets surer as it grows, so triangles that it refused are asked again.
static Facet grow(Grower *g, int seed, int number) {
    const int first = g->members.count;
    g->origin = triangle_centre(g->mesh, seed);
    g->vector_sum = g->moment = vec3(0, 0, 0);
    g->area = 0;
    g->waiting.count = 0;
    take(g, seed, number);
    for (int before = first; before < g->members.count;) {
        before = g->members.count;
        int refused = 0;
        for (int i = 0; i < g->waiting.count; i++) {
            const int h = g->waiting.at[i];
            if (g->of_triangle[h / 3] >= 0) continue;
            if (lies_flat(g, h))
                take(g, h / 3, number);
            else
                g->waiting.at[refused++] = h;
        }
        g->waiting.count = refused;
    }
    return (Facet){.triangles = {g->members.at + first, g->members.count - first, g->members.count - first},
                   .centre = centre_of(g),
                   .normal = g->area > 0 ? unit(g->vector_sum) : vec3(0, 0, 1),
                   .area = g->area,
                   .width = triangle_height(g->mesh, seed)};
}

static void list_vertices(Run *run, const Mesh *mesh, Marks *seen, Facet *facet) {
    marks_clear(seen);
    EACH (t, facet->triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++)
            if (mark(seen, edge_start(mesh, h))) PUSH(run->arena, facet->vertices, edge_start(mesh, h));
}

// Counts the faces around each vertex, an opening as one.
static int *count_meetings(Arena *arena, const Mesh *mesh, const Facets *facets) {
    int *meetings = NEW(arena, int, mesh->points.count);
    for (int h = 0; h < mesh->corners.count; h++) {
        const int twin = mesh->twin[h];
        meetings[edge_start(mesh, h)] += twin < 0 ? 2 : facets->of_triangle[twin / 3] != facets->of_triangle[h / 3];
    }
    return meetings;
}

// A vertex inside a facet or along one of its sides says nothing about a curved surface.
static void list_corners(Run *run, const int *meetings, Facet *facet) {
    int count = 0;
    EACH (v, facet->vertices) count += meetings[*v] > 2;
    if (count < 3 || count == facet->vertices.count) {
        facet->corners = facet->vertices;
        return;
    }
    EACH (v, facet->vertices)
        if (meetings[*v] > 2) PUSH(run->arena, facet->corners, *v);
}

static void list_links(Run *run, const Mesh *mesh, const Facets *facets, int *slot, int f) {
    Facet *facet = &facets->at[f];
    for (int i = 0; i < 3 * facet->triangles.count; i++) {
        const int h = 3 * facet->triangles.at[i / 3] + i % 3;
        const int other = mesh->twin[h] < 0 ? f : facets->of_triangle[mesh->twin[h] / 3];
        if (other == f) continue;
        if (slot[other] >= facet->links.count || facet->links.at[slot[other]].facet != other) {
            const Vec3 beyond = facets->at[other].normal;
            const double side = dot(cross(facet->normal, beyond), edge_vector(mesh, h));
            slot[other] = facet->links.count;
            PUSH(run->arena, facet->links,
                 (Link){other, h, 0, (float)copysign(angle_between(facet->normal, beyond), side)});
        }
        Link *link = &facet->links.at[slot[other]];
        link->length += (float)edge_length(mesh, h);
        if (edge_length(mesh, h) > edge_length(mesh, link->edge)) link->edge = h;
    }
}

void find_facets(Run *run, const Mesh *mesh, double tolerance, Facets *facets) {
    const ArenaMark start = arena_mark(run->scratch);
    const int count = triangle_count(mesh);
    Ranked *highest_first = NEW(run->scratch, Ranked, count);
    for (int t = 0; t < count; t++) highest_first[t] = (Ranked){-triangle_height(mesh, t), t};
    sort_ranked(highest_first, count);
    Grower grower = {.mesh = mesh,
                     .scratch = run->scratch,
                     .flatness = FLATNESS * tolerance,
                     .of_triangle = ints_filled(run->arena, count, -1),
                     .members = {NEW(run->arena, int, count), 0, count}};
    *facets = (Facets){NEW(run->arena, Facet, count), 0, grower.of_triangle}; // pages that stay unused cost nothing
    for (int i = 0; i < count; i++) {
        if (grower.of_triangle[highest_first[i].index] >= 0) continue;
        facets->at[facets->count] = grow(&grower, highest_first[i].index, facets->count);
        facets->count++;
    }
    arena_rewind(run->scratch, start);
    link_facets(run, mesh, facets);
}

void link_facets(Run *run, const Mesh *mesh, Facets *facets) {
    const ArenaMark start = arena_mark(run->scratch);
    Marks seen = marks_new(run->scratch, mesh->points.count);
    int *slot = NEW(run->scratch, int, facets->count);
    const int *meetings = count_meetings(run->scratch, mesh, facets);
    for (int f = 0; f < facets->count; f++) {
        list_vertices(run, mesh, &seen, &facets->at[f]);
        list_corners(run, meetings, &facets->at[f]);
        list_links(run, mesh, facets, slot, f);
    }
    arena_rewind(run->scratch, start);
}
