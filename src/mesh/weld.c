#include "mesh/repair.h"

#include <stdint.h>
#include <string.h>

// An open-addressed table that finds the first of the items with equal keys. Keys are compared as bytes.
typedef struct {
    int *slots; // item + 1, or 0 where free
    size_t mask, key_bytes;
    const char *keys;
} Table;

static Table table_over(Arena *arena, const void *keys, size_t key_bytes, int most) {
    size_t size = 16;
    while (size < 2 * (size_t)most) size *= 2;
    return (Table){NEW(arena, int, size), size - 1, key_bytes, keys};
}

static inline int first_equal(Table *table, int item) {
    const char *key = table->keys + (size_t)item * table->key_bytes;
    uint64_t hash = 0;
    for (size_t at = 0; at < table->key_bytes; at += sizeof(uint32_t)) {
        uint32_t word = 0;
        memcpy(&word, key + at, sizeof word);
        hash = (hash ^ word) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 29;
    }
    for (size_t slot = hash & table->mask;; slot = (slot + 1) & table->mask) {
        if (!table->slots[slot]) table->slots[slot] = item + 1;
        const int found = table->slots[slot] - 1;
        if (memcmp(table->keys + (size_t)found * table->key_bytes, key, table->key_bytes) == 0) return found;
    }
}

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

void weld_soup(Repair *repair, const Soup *soup, int first_triangle, int triangles) {
    const ArenaMark mark = arena_mark(repair->scratch);
    const int count = 3 * triangles;
    Vec3 *points = soup->corners.at + 3 * first_triangle;
    repair->source = (Ints){NEW(repair->arena, int, triangles), triangles, triangles};
    for (int t = 0; t < triangles; t++) repair->source.at[t] = first_triangle + t;
    Mesh *mesh = &repair->mesh;
    mesh->corners = (Ints){NEW(repair->arena, int, count), count, count};
    Table table = table_over(repair->scratch, points, sizeof(Vec3), count);
    for (int i = 0; i < count; i++) {
        points[i] = add(points[i], vec3(0, 0, 0)); // -0 becomes 0
        const int first = first_equal(&table, i);
        mesh->corners.at[i] = first == i ? mesh->points.count : mesh->corners.at[first];
        if (first == i) PUSH(repair->arena, mesh->points, points[i]);
    }
    collapse_short_edges(repair);
    arena_rewind(repair->scratch, mark);
}

// A triangle and its mirror image are no duplicates: they are where two bodies touch.
void drop_duplicates(Repair *repair) {
    const ArenaMark mark = arena_mark(repair->scratch);
    Ints *corners = &repair->mesh.corners;
    int *keys = NEW(repair->scratch, int, corners->count), kept = 0;
    Table table = table_over(repair->scratch, keys, 3 * sizeof(int), corners->count / 3);
    for (int h = 0; h < corners->count; h += 3) {
        const int *v = corners->at + h, least = v[0] < min_int(v[1], v[2]) ? 0 : v[1] < v[2] ? 1 : 2;
        for (int k = 0; k < 3; k++) keys[h + k] = v[(least + k) % 3];
        if (first_equal(&table, h / 3) != h / 3) {
            repair->counts[REPAIR_DUPLICATE]++;
            continue;
        }
        repair->source.at[kept / 3] = repair->source.at[h / 3];
        for (int k = 0; k < 3; k++) corners->at[kept++] = v[k];
    }
    corners->count = kept;
    repair->source.count = kept / 3;
    arena_rewind(repair->scratch, mark);
}

Groups group_edges(Arena *arena, const Mesh *mesh) {
    const int count = mesh->corners.count;
    int(*ends)[2] = arena_take(arena, (size_t)count, sizeof *ends), *edge_of = NEW(arena, int, count), edges = 0;
    Table table = table_over(arena, ends, sizeof *ends, count);
    for (int h = 0; h < count; h++) {
        ends[h][0] = min_int(edge_start(mesh, h), edge_end(mesh, h));
        ends[h][1] = max_int(edge_start(mesh, h), edge_end(mesh, h));
        const int first = first_equal(&table, h);
        edge_of[h] = first == h ? edges++ : edge_of[first];
    }
    return groups_by_key(arena, edge_of, count, edges);
}
