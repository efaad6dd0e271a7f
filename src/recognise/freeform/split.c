#include "recognise/freeform/split.h"

#include "mesh/around.h"
#include "mesh/pleats.h"
#include "recognise/freeform/layout.h"

// A crease of this angle is a designer's edge for sure.
static const double CLEAR_CREASE = 8 * DEGREE;
// A line has this share of the area on either side.
static const double SIZEABLE = 0.02;
// Where an area must be split, a smaller part than this would leave the trouble as it was.
static const double BALANCED = 0.08;
// Each fit of so many triangles takes seconds, so there the parts must be nearer to equal.
enum { LARGE_AREA = 4000 };
static const double EVEN = 0.3;
// A line is cut if it has the first evidence. An area that must be split is cut across its middle only below the
// second.
static const double SURE = 0.6, LIKELY = 0.12;
// Triangles that bend by less than this are one polygon. Its diagonals lie far from the surface, and make a bad border.
static const double FLAT = 0.01 * DEGREE;
// An area of a scan is halved where it bends: a radian counts as this share of its width.
static const double LEVER = 0.3;
enum { LEAST_TRIANGLES = 3, TRIMMINGS = 4, MOST_PARTS = 12 };

// Gives each triangle without a part that of the nearest with one. Returns the farthest. A bend of a radian
// counts as far as `lever`.
static int spread(Arena *scratch, const Mesh *mesh, double lever, int *part_of) {
    double *away = NEW(scratch, double, triangle_count(mesh));
    Ranking heap = {0};
    int farthest = 0;
    for (int t = 0; t < triangle_count(mesh); t++) {
        away[t] = part_of[t] < 0 ? INFINITY : 0;
        if (part_of[t] >= 0) heap_push(scratch, &heap, (Ranked){0, t});
    }
    while (heap.count) {
        const Ranked next = heap_pop(&heap);
        if (next.key > away[next.index]) continue;
        farthest = next.index;
        for (int h = 3 * next.index; h < 3 * next.index + 3; h++) {
            if (mesh->twin[h] < 0) continue;
            const int t = mesh->twin[h] / 3;
            const double bend = fabs(signed_bend(mesh, h));
            const double step = distance(triangle_centre(mesh, next.index), triangle_centre(mesh, t));
            const double way = next.key + (bend >= FLAT || lever > 0) * step + lever * bend;
            if (way >= away[t]) continue;
            away[t] = way;
            part_of[t] = part_of[next.index];
            heap_push(scratch, &heap, (Ranked){way, t});
        }
    }
    return farthest;
}

static Parting parted_by(Arena *scratch, const Mesh *mesh, const bool *barred) {
    const int count = triangle_count(mesh);
    int *sets = sets_new(scratch, count), *number = ints_filled(scratch, count, -1),
        *members = NEW(scratch, int, count);
    double *size = NEW(scratch, double, count);
    Parting parting = {.part_of = NEW(scratch, int, count)};
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] > h && !barred[h] && !barred[mesh->twin[h]]) sets_join(sets, h / 3, mesh->twin[h] / 3);
    for (int t = 0; t < count; t++) {
        size[sets_root(sets, t)] += triangle_area(mesh, t);
        members[sets_root(sets, t)]++;
    }
    const double usual = mesh_area(mesh) / count;
    for (int t = 0; t < count; t++) {
        if (sets_root(sets, t) == t && (members[t] >= LEAST_TRIANGLES || size[t] > members[t] * usual))
            number[t] = parting.count++;
        parting.part_of[t] = number[sets_root(sets, t)];
    }
    if (parting.count > 1) spread(scratch, mesh, 0, parting.part_of);
    return parting;
}

Parting part_at_edges(Arena *scratch, const Area *area) {
    const Mesh *mesh = &area->mesh;
    const double *creases = crease_angles(scratch, mesh);
    bool *barred = NEW(scratch, bool, mesh->corners.count);
    for (int h = 0; h < mesh->corners.count; h++) barred[h] = creases[h] >= CLEAR_CREASE;
    const Parting parting = parted_by(scratch, mesh, barred);
    Sweep screw;
    if (parting.count > 1 || !find_screw(scratch, area, &screw)) return parting;
    bar_crests(area, &screw, barred);
    return parted_by(scratch, mesh, barred);
}

// Small parts that stand out more than the line does are faces too, unless there are so many that they are noise.
static Parting along_likeliest_line(Arena *scratch, const Area *area, double least_share) {
    Parting parting = part_by_evidence(scratch, area, least_share);
    if (parting.count <= MOST_PARTS) return parting;
    const int count = triangle_count(&area->mesh);
    Ranked *largest = NEW(scratch, Ranked, parting.count);
    for (int t = 0; t < count; t++)
        largest[parting.part_of[t]] = (Ranked){largest[parting.part_of[t]].key - 1, parting.part_of[t]};
    sort_ranked(largest, parting.count);
    for (int t = 0; t < count; t++)
        parting.part_of[t] = parting.part_of[t] == largest[0].index   ? 0
                             : parting.part_of[t] == largest[1].index ? 1
                                                                      : -1;
    spread(scratch, &area->mesh, 0, parting.part_of);
    parting.count = 2;
    return parting;
}

Parting part_at_line(Arena *scratch, const Area *area) {
    const Parting parting = along_likeliest_line(scratch, area, SIZEABLE);
    return parting.evidence > SURE ? parting : (Parting){0};
}

// A triangle that sticks out of its part by two sides goes over to the other: the border gets shorter and straighter.
static void trim_teeth(const Mesh *mesh, int *part_of) {
    int size[2] = {0, 0};
    for (int t = 0; t < triangle_count(mesh); t++) size[part_of[t]]++;
    for (int pass = 0; pass < TRIMMINGS; pass++)
        for (int t = 0; t < triangle_count(mesh); t++) {
            double gain = 0;
            for (int h = 3 * t; h < 3 * t + 3; h++)
                if (mesh->twin[h] >= 0)
                    gain += (part_of[mesh->twin[h] / 3] == part_of[t] ? -1 : 1) * edge_length(mesh, h);
            if (!(gain > 0) || size[part_of[t]] <= triangle_count(mesh) / 4 + 1) continue;
            size[part_of[t]]--;
            size[part_of[t] = !part_of[t]]++;
        }
}

Parting halve_area(Arena *scratch, const Area *area) {
    const Mesh *mesh = &area->mesh;
    const double lever = area->rounded ? LEVER * sqrt(mesh_area(mesh)) : 0;
    const int count = triangle_count(mesh);
    int ends[2] = {0, 0}, *part_of = NULL;
    for (int sweep = 0; sweep < 3; sweep++) {
        part_of = ints_filled(scratch, count, -1);
        part_of[ends[0]] = 0;
        if (sweep == 2) part_of[ends[1]] = 1;
        ends[1] = ends[0];
        ends[0] = spread(scratch, mesh, lever, part_of);
    }
    trim_teeth(mesh, part_of);
    Parting parting = {.part_of = sets_by_label(scratch, mesh, part_of)};
    parting.count = sets_number(parting.part_of, count);
    return parting;
}

Parting split_area(Arena *scratch, const Area *area) {
    if (area->rounded) return halve_area(scratch, area);
    const Parting parting = along_likeliest_line(scratch, area, area->source.count > LARGE_AREA ? EVEN : BALANCED);
    return parting.evidence > LIKELY ? parting : halve_area(scratch, area);
}
