#include "recognise/sharpen/flaws.h"

#include "base/box_tree.h"
#include "base/point_tree.h"
#include "mesh/around.h"
#include "recognise/sharpen/sharpener.h"

// A region has collapsed if this share of its area is left.
static const double COLLAPSED = 0.1;
// What a flaw leaves of a scanned face is a scrap if it has fewer triangles than this.
enum { SCRAP = 60 };

void find_strays(Arena *arena, const Mesh *mesh, const Regions *regions, const Graph *graph, double slack, double sag,
                 Ints *flaws) {
    EACH (chain, graph->chains)
        for (int side = 0; side < 1 + (chain->right >= 0); side++) {
            const Region *region = &regions->list.at[side ? chain->right : chain->left];
            for (int i = 0; i < chain->vertices.count && !is_facet(region); i++) {
                const Vec3 point = mesh->points.at[chain->vertices.at[i]];
                const Vec3 middle = mix(point, mesh->points.at[chain->vertices.at[max_int(i - 1, 0)]], 0.5);
                if (surface_distance(&region->surface, point) > slack ||
                    surface_distance(&region->surface, middle) > slack + sag)
                    PUSH(arena, *flaws, chain->vertices.at[i]);
            }
        }
}

void find_spikes(Arena *arena, const Mesh *mesh, const Vec3 *before, const Graph *graph, double reach, Ints *flaws) {
    Ints far = {0};
    EACH (chain, graph->chains)
        EACH (v, chain->vertices)
            if (distance(mesh->points.at[*v], before[*v]) > reach) PUSH(arena, far, *v);
    if (!far.count) return;
    const PointTree tree = point_tree_build(arena, before, mesh->points.count);
    EACH (v, far)
        if (distance(mesh->points.at[*v], before[point_tree_nearest(&tree, mesh->points.at[*v])]) > reach)
            PUSH(arena, *flaws, *v);
}

typedef struct {
    const Chain *chain;
    const int *ends; // two of its vertices in a row
} Step;

typedef struct {
    Arena *arena;
    const Vec3 *points;
    const Surface *surface;
    double slack, sag;
    LIST(Step) steps;
    Step step; // at hand
    Box box;   // around it
    Ints *flaws;
} Outline;

static Box step_box(const void *items, int i) {
    const Outline *outline = items;
    const Vec3 from = outline->points[outline->steps.at[i].ends[0]], to = outline->points[outline->steps.at[i].ends[1]];
    const double margin = distance(from, to) / 4;
    Box box = box_empty();
    for (int end = 0; end < 4; end++)
        box_include(&box, add_scaled(end / 2 ? to : from, vec3(1, 1, 1), end % 2 ? margin : -margin));
    return box;
}

// Whether the second step passes from one side of the first to the other.
static bool straddles(const Outline *outline, Vec3 normal, const int *first, const int *second) {
    const Vec3 *points = outline->points, across = unit(cross(normal, sub(points[first[1]], points[first[0]])));
    const double from = dot(sub(points[second[0]], points[first[0]]), across),
                 to = dot(sub(points[second[1]], points[first[0]]), across);
    return from * to < 0 && lesser(fabs(from), fabs(to)) >= outline->sag && fabs(from - to) > outline->slack;
}

static bool are_joined(const Outline *outline, const Chain *a, const Chain *b) {
    for (int ends = 0; ends < 4; ends++)
        if (distance(outline->points[chain_end(a, ends / 2)], outline->points[chain_end(b, ends % 2)]) <
            2 * outline->slack)
            return true;
    return false;
}

static bool collides(const Outline *outline, Step step, Step other) {
    const Vec3 *points = outline->points;
    if (outline->sag == 0 && !are_joined(outline, step.chain, other.chain) &&
        segment_distance(points[step.ends[0]], points[other.ends[0]], points[other.ends[1]]) < outline->slack / 2)
        return true;
    for (int ends = 0; ends < 4; ends++)
        if (distance(points[step.ends[ends / 2]], points[other.ends[ends % 2]]) == 0) return false;
    const Vec3 normal = surface_foot(outline->surface, points[step.ends[0]]).normal;
    return straddles(outline, normal, step.ends, other.ends) && straddles(outline, normal, other.ends, step.ends);
}

static void note_fold(void *context, int i) {
    Outline *outline = context;
    const Box box = step_box(outline, i);
    if (!boxes_overlap(&box, &outline->box) || !collides(outline, outline->step, outline->steps.at[i])) return;
    PUSH(outline->arena, *outline->flaws, outline->step.ends[0]);
    PUSH(outline->arena, *outline->flaws, outline->step.ends[1]);
}

void find_folds(Arena *arena, const Mesh *mesh, const Regions *regions, const Graph *graph, double slack, double sag,
                Ints *flaws) {
    for (int r = FREE_REGION + 1; r < regions->list.count; r++) {
        Outline outline = {arena, mesh->points.at, &regions->list.at[r].surface, slack, sag, .flaws = flaws};
        LIST(Vec3) starts = {0};
        EACH (loop, graph->loops[r])
            EACH (use, *loop) {
                const Ints vertices = graph->chains.at[use->chain].vertices;
                for (int i = 0; i + 1 < vertices.count; i++) {
                    PUSH(arena, outline.steps, (Step){&graph->chains.at[use->chain], vertices.at + i});
                    PUSH(arena, starts, mesh->points.at[vertices.at[i]]);
                }
            }
        if (!starts.count) continue;
        const BoxTree tree = box_tree_build(arena, &outline, starts.count, step_box, starts.at);
        for (int i = 0; i < starts.count; i++) {
            outline.box = step_box(&outline, i);
            outline.step = outline.steps.at[i];
            box_tree_visit(&tree, &outline.box, note_fold, &outline);
        }
    }
}

// Each piece of a region becomes one of its own, unless it is a scrap beside a free-form area.
static void part_regions(Run *run, const Mesh *mesh, int scrap, Regions *regions) {
    const int count = triangle_count(mesh);
    Regions pieces = *regions;
    tidy_regions(run, mesh, &pieces);
    int *sizes = NEW(run->scratch, int, pieces.list.count);
    bool *cut = NEW(run->scratch, bool, pieces.list.count);
    for (int t = 0; t < count; t++) sizes[pieces.of_triangle[t]]++;
    for (int h = 0; h < 3 * count; h++)
        cut[pieces.of_triangle[h / 3]] |= mesh->twin[h] >= 0 && regions->of_triangle[mesh->twin[h] / 3] == FREE_REGION;
    for (int t = 0; t < count; t++) {
        const int piece = pieces.of_triangle[t];
        const bool free = regions->of_triangle[t] == FREE_REGION || (cut[piece] && sizes[piece] < scrap);
        regions->of_triangle[t] = free ? FREE_REGION : FREE_REGION + 1 + piece;
    }
    regions->list.count = FREE_REGION + 1;
    EACH (region, pieces.list) PUSH(run->arena, regions->list, *region);
}

void release_flaws(Run *run, const Mesh *mesh, Ints flaws, double reach, Regions *regions) {
    Arena *scratch = run->scratch;
    const Groups neighbours = vertex_neighbours(scratch, mesh);
    Marks seen = marks_new(scratch, mesh->points.count), released = marks_new(scratch, mesh->points.count);
    Ints near = {0};
    EACH (flaw, flaws) {
        marks_clear(&seen);
        near.count = 0;
        PUSH(scratch, near, *flaw);
        for (int i = 0; i < near.count; i++) {
            mark(&released, near.at[i]);
            EACH (v, group_at(&neighbours, near.at[i]))
                if (distance(mesh->points.at[*v], mesh->points.at[*flaw]) < reach && mark(&seen, *v))
                    PUSH(scratch, near, *v);
        }
    }
    for (int h = 0; h < mesh->corners.count; h++)
        if (marked(&released, edge_start(mesh, h))) regions->of_triangle[h / 3] = FREE_REGION;
    part_regions(run, mesh, reach > 0 ? SCRAP : 0, regions);
}

bool has_collapsed(const Mesh *mesh, const Vec3 *before, Ints triangles, const Region *region) {
    Mesh old = *mesh;
    old.points.at = (Vec3 *)before;
    double was = 0, now = 0;
    EACH (t, triangles) {
        const Vec3 normal = surface_foot(&region->surface, triangle_centre(&old, *t)).normal;
        was += norm(triangle_vector(&old, *t));
        now += (region->reversed ? -1 : 1) * dot(normal, triangle_vector(mesh, *t));
    }
    return now / was < COLLAPSED;
}

bool dissolve_collapsed(const Mesh *mesh, const Vec3 *before, const Graph *graph, Regions *regions) {
    bool any = false;
    for (int r = FREE_REGION + 1; r < regions->list.count; r++) {
        const Ints triangles = group_at(&graph->triangles, r);
        if (!has_collapsed(mesh, before, triangles, &regions->list.at[r])) continue;
        int heir = FREE_REGION, longest = 0;
        EACH (loop, graph->loops[r])
            EACH (use, *loop) {
                const Chain *chain = &graph->chains.at[use->chain];
                if (chain->right < 0 || chain->vertices.count <= longest) continue;
                longest = chain->vertices.count;
                heir = chain->left == r ? chain->right : chain->left;
            }
        heir = heir == FREE_REGION ? heir : regions->of_triangle[group_at(&graph->triangles, heir).at[0]];
        EACH (t, triangles) regions->of_triangle[*t] = heir == r ? FREE_REGION : heir;
        any = true;
    }
    return any;
}
