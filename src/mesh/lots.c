#include "mesh/lots.h"

#include "base/groups.h"
#include "mesh/io/precision.h"

// An axis is cut into so many slices. Triangles lie far apart if they touch no more than the second number of them.
enum { SLICES = 1024, FEW_SLICES = 32 };

Box triangles_box(const Soup *soup, Ints triangles) {
    Box box = box_empty();
    EACH (t, triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++) box_include(&box, soup_corner(soup, h));
    return box;
}

static int slice_of(const Box *box, int axis, double at) {
    const double low = component(box->low, axis);
    return min_int((int)((at - low) / (component(box->high, axis) - low) * SLICES), SLICES - 1);
}

// Numbers the runs of touched slices along an axis. Returns how many there are, or 1 if they are not far apart.
static int find_runs(const Soup *soup, Ints triangles, const Box *box, int axis, int run_of_slice[SLICES]) {
    bool touched[SLICES] = {0};
    int count = 0, runs = 0;
    EACH (t, triangles) {
        const Box own = triangles_box(soup, (Ints){t, 1, 1});
        const int last = slice_of(box, axis, component(own.high, axis));
        for (int s = slice_of(box, axis, component(own.low, axis)); s <= last; s++) {
            count += !touched[s];
            touched[s] = true;
        }
        if (count > FEW_SLICES) return 1;
    }
    for (int s = 0; s < SLICES; s++) {
        runs += touched[s] && (s == 0 || !touched[s - 1]);
        run_of_slice[s] = runs - 1;
    }
    return runs;
}

static double precision_of(Arena *arena, const Soup *soup, Ints triangles) {
    const ArenaMark start = arena_mark(arena);
    Ints corners = {0};
    EACH (t, triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++) PUSH(arena, corners, soup->corners.at[h]);
    const double precision = coordinate_precision(arena, soup->points.at, corners);
    arena_rewind(arena, start);
    return precision;
}

// Only along the longest axis: across a flat part, its two sides are far apart too.
static void add_parts(Arena *arena, const Soup *soup, Lot lot, Lots *lots) {
    const Box box = triangles_box(soup, lot.triangles);
    const Vec3 extent = sub(box.high, box.low);
    const int axis = extent.x >= greater(extent.y, extent.z) ? 0 : extent.y >= extent.z ? 1 : 2;
    int run_of_slice[SLICES];
    const int runs = norm(extent) > 0 ? find_runs(soup, lot.triangles, &box, axis, run_of_slice) : 1;
    if (runs == 1) {
        PUSH(arena, *lots, lot);
        return;
    }
    int *run_of = NEW(arena, int, lot.triangles.count);
    for (int i = 0; i < lot.triangles.count; i++)
        run_of[i] = run_of_slice[slice_of(&box, axis, component(soup_corner(soup, 3 * lot.triangles.at[i]), axis))];
    const Groups groups = groups_by_key(arena, run_of, lot.triangles.count, runs);
    for (int run = 0; run < runs; run++) {
        const Ints part = group_at(&groups, run);
        EACH (i, part) *i = lot.triangles.at[*i];
        add_parts(arena, soup, (Lot){part, lesser(lot.precision, precision_of(arena, soup, part))}, lots);
    }
}

Lots part_lot(Arena *arena, const Soup *soup, Lot whole) {
    Lots lots = {0};
    add_parts(arena, soup, whole, &lots);
    return lots;
}
