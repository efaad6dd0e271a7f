#include "mesh/repair.h"

#include <stdlib.h>
#include <string.h>

void merge_vertices(Repair *repair, int *sets) {
    Ints *corners = &repair->mesh.corners;
    int kept = 0;
    for (int h = 0; h < corners->count; h += 3) {
        const int a = sets_root(sets, corners->at[h]), b = sets_root(sets, corners->at[h + 1]);
        const int c = sets_root(sets, corners->at[h + 2]);
        if (a == b || b == c || c == a) {
            repair->counts[REPAIR_COLLAPSED]++;
            continue;
        }
        repair->source.at[kept / 3] = repair->source.at[h / 3];
        corners->at[kept++] = a;
        corners->at[kept++] = b;
        corners->at[kept++] = c;
    }
    corners->count = kept;
    repair->source.count = kept / 3;
    repair->cycles = NULL;
}

static void collapse_short_edges(Repair *repair) {
    const Mesh *mesh = &repair->mesh;
    int *sets = sets_new(repair->scratch, mesh->points.count);
    for (int h = 0; h < mesh->corners.count; h++) {
        // Measuring between the roots keeps a run of short edges from shrinking to one point.
        const int a = sets_root(sets, edge_start(mesh, h)), b = sets_root(sets, edge_end(mesh, h));
        if (distance(mesh->points.at[a], mesh->points.at[b]) <= repair->tolerance) sets_join(sets, a, b);
    }
    merge_vertices(repair, sets);
}

void weld_soup(Repair *repair, const Soup *soup, Ints triangles) {
    const ArenaMark mark = arena_mark(repair->scratch);
    const int count = 3 * triangles.count;
    int *corners = NEW(repair->arena, int, count), first = soup->points.count, end = 0;
    repair->source = triangles;
    for (int h = 0; h < count; h++) {
        corners[h] = soup->corners.at[3 * triangles.at[h / 3] + h % 3];
        first = min_int(first, corners[h]);
        end = max_int(end, corners[h] + 1);
    }
    Mesh *mesh = &repair->mesh;
    mesh->points.at = soup->points.at + first;
    mesh->points.count = mesh->points.capacity = end - first;
    mesh->corners = (Ints){corners, count, count};
    for (int h = 0; h < count; h++) corners[h] -= first;
    collapse_short_edges(repair);
    arena_rewind(repair->scratch, mark);
}

typedef struct {
    int vertices[3]; // the least first
    int triangle;
} Suspect;

static int compare_suspects(const void *first, const void *second) {
    const Suspect *a = first, *b = second;
    const int order = memcmp(a->vertices, b->vertices, sizeof a->vertices);
    return order ? order : a->triangle - b->triangle;
}

// A triangle and its mirror image are no duplicates: they are where two bodies touch.
void drop_duplicates(Repair *repair) {
    const int *around = edge_cycles(repair);
    const ArenaMark mark = arena_mark(repair->scratch);
    Ints *corners = &repair->mesh.corners;
    LIST(Suspect) suspects = {0};
    for (int h = 0; h < corners->count; h += 3) {
        if (around[h] == h || (around[around[h]] == h && corners->at[around[h]] != corners->at[h])) continue;
        const int *v = corners->at + h, least = v[0] < min_int(v[1], v[2]) ? 0 : v[1] < v[2] ? 1 : 2;
        PUSH(repair->scratch, suspects, (Suspect){{v[least], v[(least + 1) % 3], v[(least + 2) % 3]}, h / 3});
    }
    if (suspects.count) qsort(suspects.at, (size_t)suspects.count, sizeof(Suspect), compare_suspects);
    for (int i = 1; i < suspects.count; i++) {
        if (memcmp(suspects.at[i - 1].vertices, suspects.at[i].vertices, sizeof suspects.at->vertices) != 0) continue;
        repair->source.at[suspects.at[i].triangle] = -1;
        repair->counts[REPAIR_DUPLICATE]++;
        repair->cycles = NULL;
    }
    arena_rewind(repair->scratch, mark);
    if (repair->cycles) return;
    corners->count = 0;
    for (int t = 0; t < repair->source.count; t++) {
        if (repair->source.at[t] < 0) continue;
        repair->source.at[corners->count / 3] = repair->source.at[t];
        for (int k = 0; k < 3; k++) corners->at[corners->count++] = corners->at[3 * t + k];
    }
    repair->source.count = corners->count / 3;
}

static int lower_end(const Mesh *mesh, int h) { return min_int(edge_start(mesh, h), edge_end(mesh, h)); }

// The half-edges are first chained by their lower vertex. Unlike a hash table, that keeps neighbours near in memory.
const int *edge_cycles(Repair *repair) {
    if (repair->cycles) return repair->cycles;
    const Mesh *mesh = &repair->mesh;
    arena_free(&repair->cycle_memory);
    int *next = repair->cycles = NEW(&repair->cycle_memory, int, mesh->corners.count);
    const ArenaMark mark = arena_mark(repair->scratch);
    int *first = ints_filled(repair->scratch, mesh->points.count, -1);
    int *last_to = ints_filled(repair->scratch, mesh->points.count, -1);
    for (int h = mesh->corners.count - 1; h >= 0; h--) {
        next[h] = first[lower_end(mesh, h)];
        first[lower_end(mesh, h)] = h;
    }
    for (int v = 0; v < mesh->points.count; v++)
        for (int h = first[v], following = 0; h >= 0; h = following) {
            int *last = &last_to[edge_start(mesh, h) + edge_end(mesh, h) - v];
            following = next[h];
            next[h] = h;
            if (*last >= 0 && lower_end(mesh, *last) == v) {
                next[h] = next[*last];
                next[*last] = h;
            }
            *last = h;
        }
    arena_rewind(repair->scratch, mark);
    return next;
}
