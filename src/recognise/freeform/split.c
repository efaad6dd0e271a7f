// Where one sheet cannot serve: along creases if there are any, lengthwise for a tube, else across the middle.
#include "recognise/freeform/area.h"

// The crease angle falls by this factor until the area comes apart, but not below this many typical bends.
static const double LOWERING = 0.75, ABOVE_TYPICAL = 2;
static const double LEAST_CREASE = 3 * DEGREE;
// Creases part an area if its second largest part has this share. Smaller parts join their neighbours.
static const double SIZEABLE = 0.03;
// Less of a bend than this is none. The typical one is more than this share of the others.
static const double FLAT = DEGREE / 100, TYPICAL_SHARE = 0.7;
// The second end of a tube is at most this many times shorter than the first.
static const double SHORTER_END = 5;

typedef struct {
    Arena *scratch;
    const Area *area;
    const bool *barred; // half-edges that nothing spreads over, or NULL
    double *away;       // for each triangle, from the nearest source
    int *part_of;
} Spreader;

// Gives each triangle without a part that of the nearest with one. Returns the farthest.
static int spread(Spreader *s) {
    const Mesh *mesh = &s->area->mesh;
    Ranking heap = {0};
    int farthest = 0;
    for (int t = 0; t < s->area->own; t++) {
        s->away[t] = s->part_of[t] < 0 ? INFINITY : 0;
        if (s->part_of[t] >= 0) heap_push(s->scratch, &heap, (Ranked){0, t});
    }
    while (heap.count) {
        const Ranked next = heap_pop(&heap);
        if (next.key > s->away[next.index]) continue;
        farthest = next.index;
        for (int h = 3 * next.index; h < 3 * next.index + 3; h++) {
            const int t = own_neighbour(s->area, h);
            if (t < 0 || (s->barred && s->barred[h])) continue;
            const double away = next.key + distance(triangle_centre(mesh, next.index), triangle_centre(mesh, t));
            if (away >= s->away[t]) continue;
            s->away[t] = away;
            s->part_of[t] = s->part_of[next.index];
            heap_push(s->scratch, &heap, (Ranked){away, t});
        }
    }
    return farthest;
}

static void clear(Spreader *s) {
    for (int t = 0; t < s->area->own; t++) s->part_of[t] = -1;
}

static int part_at_crease_angle(Spreader *s, const double *bends, double crease) {
    const Area *area = s->area;
    int *sets = sets_new(s->scratch, area->own), *number = ints_filled(s->scratch, area->own, -1), count = 0;
    double *size = NEW(s->scratch, double, area->own), total = 0;
    for (int h = 0; h < 3 * area->own; h++)
        if (own_neighbour(area, h) >= 0 && bends[h] < crease) sets_join(sets, h / 3, own_neighbour(area, h));
    for (int t = 0; t < area->own; t++) {
        size[sets_root(sets, t)] += triangle_area(&area->mesh, t);
        total += triangle_area(&area->mesh, t);
    }
    for (int t = 0; t < area->own; t++) {
        if (sets_root(sets, t) == t && size[t] >= SIZEABLE * total) number[t] = count++;
        s->part_of[t] = number[sets_root(sets, t)];
    }
    return count;
}

static int split_at_creases(Spreader *s) {
    const Area *area = s->area;
    double *bends = NEW(s->scratch, double, 3 * area->own);
    LIST(double) bent = {0};
    for (int h = 0; h < 3 * area->own; h++) {
        bends[h] = own_neighbour(area, h) < 0 ? 0 : bend_at(&area->mesh, h);
        if (bends[h] > FLAT) PUSH(s->scratch, bent, bends[h]);
    }
    const double least = greater(ABOVE_TYPICAL * quantile(bent.at, bent.count, TYPICAL_SHARE), LEAST_CREASE);
    const double most = lesser(quantile(bent.at, bent.count, 1), PI / 3);
    for (int step = 0; most * pow(LOWERING, step) >= least; step++) {
        const int count = part_at_crease_angle(s, bends, most * pow(LOWERING, step));
        if (count < 2) continue;
        spread(s);
        return count;
    }
    return 1;
}

static int next_on_rim(const Area *area, int h) {
    for (h = next_edge(h); own_neighbour(area, h) >= 0;) h = next_edge(area->mesh.twin[h]);
    return h;
}

// Marks the vertices of the two longest rims with 1 and 2. False unless the second is a true end and no mere hole.
static bool mark_ends(Spreader *s, int *end_of) {
    const Area *area = s->area;
    Marks seen = marks_new(s->scratch, 3 * area->own);
    Ranking rims = {0};
    for (int first = 0; first < 3 * area->own; first++) {
        if (own_neighbour(area, first) >= 0 || marked(&seen, first)) continue;
        double length = 0;
        for (int h = first; mark(&seen, h); h = next_on_rim(area, h)) length += edge_length(&area->mesh, h);
        PUSH(s->scratch, rims, (Ranked){-length, first});
    }
    sort_ranked(rims.at, rims.count);
    if (rims.count < 2 || rims.at[1].key > rims.at[0].key / SHORTER_END) return false;
    marks_clear(&seen);
    for (int end = 0; end < 2; end++)
        for (int h = rims.at[end].index; mark(&seen, h); h = next_on_rim(area, h))
            end_of[edge_start(&area->mesh, h)] = end + 1;
    return true;
}

// Opens a ring along the shortest path between its ends. The two sides of that cut spread until they meet opposite.
static int split_ring(Spreader *s) {
    const Area *area = s->area;
    const Mesh *mesh = &area->mesh;
    int *end_of = NEW(s->scratch, int, mesh->points.count),
        *reached_by = ints_filled(s->scratch, mesh->points.count, -1), goal = -1;
    if (!mark_ends(s, end_of)) return 1;
    const Groups corners = groups_by_key(s->scratch, mesh->corners.at, 3 * area->own, mesh->points.count);
    Ranking heap = {0};
    for (int h = 0; h < 3 * area->own; h++)
        if (end_of[edge_start(mesh, h)] == 1 && own_neighbour(area, h) >= 0)
            heap_push(s->scratch, &heap, (Ranked){edge_length(mesh, h), h});
    while (heap.count && goal < 0) {
        const Ranked next = heap_pop(&heap);
        const int v = edge_end(mesh, next.index);
        if (end_of[v] == 1 || reached_by[v] >= 0) continue;
        reached_by[v] = next.index;
        if (end_of[v] == 2) goal = v;
        EACH (h, group_at(&corners, v))
            if (own_neighbour(area, *h) >= 0)
                heap_push(s->scratch, &heap, (Ranked){next.key + edge_length(mesh, *h), *h});
    }
    if (goal < 0) return 1;
    bool *barred = NEW(s->scratch, bool, mesh->corners.count);
    clear(s);
    for (int v = goal; end_of[v] != 1; v = edge_start(mesh, reached_by[v])) {
        const int h = reached_by[v];
        barred[h] = barred[mesh->twin[h]] = true;
        s->part_of[h / 3] = 0;
        s->part_of[mesh->twin[h] / 3] = 1;
    }
    s->barred = barred;
    spread(s);
    s->barred = NULL;
    spread(s);
    return 2;
}

static int split_across(Spreader *s) {
    int ends[2] = {0, 0};
    for (int sweep = 0; sweep < 2; sweep++) {
        clear(s);
        s->part_of[ends[0]] = 0;
        ends[1] = ends[0];
        ends[0] = spread(s);
    }
    clear(s);
    s->part_of[ends[0]] = 0;
    s->part_of[ends[1]] = 1;
    spread(s);
    return 2;
}

// A triangle that sticks out of its part by two sides goes over to the other: the border gets shorter and straighter.
static void trim_teeth(Spreader *s) {
    const Area *area = s->area;
    int size[2] = {0, 0};
    for (int t = 0; t < area->own; t++) size[s->part_of[t]]++;
    for (int pass = 0; pass < 4; pass++)
        for (int t = 0; t < area->own; t++) {
            double to_other = 0, to_own = 0;
            int other = -1;
            for (int h = 3 * t; h < 3 * t + 3; h++) {
                const int beyond = own_neighbour(area, h);
                if (beyond < 0) continue;
                if (s->part_of[beyond] != s->part_of[t]) other = s->part_of[beyond];
                *(s->part_of[beyond] == s->part_of[t] ? &to_own : &to_other) += edge_length(&area->mesh, h);
            }
            if (!(to_other > to_own) || size[s->part_of[t]] <= area->own / 4 + 1) continue;
            size[s->part_of[t]]--;
            size[other]++;
            s->part_of[t] = other;
        }
}

int split_area(Arena *scratch, const Area *area, int *part_of) {
    Spreader s = {.scratch = scratch, .area = area, .away = NEW(scratch, double, area->own)};
    s.part_of = part_of;
    if (split_at_creases(&s) < 2) {
        if (split_ring(&s) < 2) split_across(&s);
        trim_teeth(&s);
    }
    int *sets = sets_new(scratch, area->own);
    for (int h = 0; h < 3 * area->own; h++)
        if (own_neighbour(area, h) >= 0 && part_of[h / 3] == part_of[own_neighbour(area, h)])
            sets_join(sets, h / 3, own_neighbour(area, h));
    const int count = sets_number(sets, area->own);
    for (int t = 0; t < area->own; t++) part_of[t] = sets[t];
    return count;
}
