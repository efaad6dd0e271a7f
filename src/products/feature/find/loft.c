// A loft through evenly spaced slices of a tube.
#include "products/feature/find/tube.h"

#include "products/feature/find/spline_fit.h"

// A smooth slice may start at so many places. Of those, one in each stride is compared with the slice before.
enum { DENSE_STEPS = 1200, STRIDE = 12 };

// Starts a smooth slice at the place that makes it most like the one before, so that the loft does not twist. The
// lengths of the steps are compared too: they are short at a tip, which must lead to a tip.
static void align_smooth(Arena *arena, Slice *slice, const Slice *before) {
    if (!before) return;
    const Places own = slice->runs.at[0], line = polyline_divide(arena, own, DENSE_STEPS);
    const Places model = polyline_divide(arena, before->runs.at[0], DENSE_STEPS);
    Ranked best = {INFINITY, 0};
    for (int shift = 0; shift < DENSE_STEPS; shift++) {
        double sum = 0;
        for (int i = 0; i < DENSE_STEPS; i += STRIDE) {
            const Vec3 at = line.at[(i + shift) % DENSE_STEPS], apart = sub(at, model.at[i]);
            const double longer =
                distance(at, line.at[(i + shift + STRIDE) % DENSE_STEPS]) - distance(model.at[i], model.at[i + STRIDE]);
            sum += dot(apart, apart) + pow(longer * DENSE_STEPS / STRIDE, 2);
        }
        if (sum < best.key) best = (Ranked){sum, shift};
    }
    const Vec3 start = line.at[best.index];
    int next = 1;
    for (int i = 2; i < own.count; i++)
        if (segment_distance(start, own.at[i - 1], own.at[i]) < segment_distance(start, own.at[next - 1], own.at[next]))
            next = i;
    Places turned = {0};
    PUSH(arena, turned, start);
    for (int i = 0; i < own.count - 1; i++) PUSH(arena, turned, own.at[(next + i) % (own.count - 1)]);
    PUSH(arena, turned, start);
    slice->runs.at[0] = turned;
}

static void align_corners(Arena *arena, Slice *slice, const Slice *before) {
    const int count = slice->runs.count;
    Ranked best = {INFINITY, 0};
    for (int shift = 0; before && shift < count; shift++) {
        double sum = 0;
        for (int r = 0; r < count; r++)
            sum += distance(slice->runs.at[(r + shift) % count].at[0], before->runs.at[r].at[0]);
        if (sum < best.key) best = (Ranked){sum, shift};
    }
    const Places *runs = COPY(arena, slice->runs.at, count);
    for (int r = 0; r < count; r++) slice->runs.at[r] = runs[(r + best.index) % count];
}

static bool is_straight(Places run, double slack) {
    EACH (point, run)
        if (segment_distance(*point, run.at[0], run.at[run.count - 1]) > slack) return false;
    return true;
}

// Each run gets as many points in every section, since the loft joins them in order.
static void add_run(Run *run, const Slice *slices, int r, double slack, Feature *loft) {
    int steps = 0;
    for (int s = 0; s < loft->sections.count; s++)
        if (!is_straight(slices[s].runs.at[r], slack))
            steps = max_int(steps, steps_needed(run->scratch, slices[s].runs.at[r], slack));
    for (int s = 0; s < loft->sections.count; s++) {
        const Places line = polyline_divide(run->scratch, slices[s].runs.at[r], 1);
        PUSH(run->arena, loft->sections.at[s].profiles.at[0].at[0],
             steps ? spline_along(run->arena, slices[s].runs.at[r], steps)
                   : segment_through(run->arena, SEGMENT_LINE, line.at, 2));
    }
}

bool tube_as_loft(Run *run, const Tube *tube, int sections, Feature *loft) {
    *loft = (Feature){.kind = FEATURE_LOFT};
    const Frame *first = &tube->caps[0].plane, *last = &tube->caps[1].plane;
    if (dot(first->z, last->z) >= 0) return false;
    Slice *slices = NEW(run->scratch, Slice, sections);
    for (int s = 0; s < sections; s++) {
        const double share = (double)s / (sections - 1), inset = s == 0 ? 1 : s == sections - 1 ? -1 : 0;
        const Vec3 normal = unit(mix(first->z, scale(last->z, -1), share));
        Sketch sketch = {.plane = frame_with(mix(first->origin, last->origin, share), normal, first->x)};
        slices[s] = slice_tube(run->scratch, tube, &sketch.plane, inset);
        if (!slices[s].runs.count || slices[s].runs.count != slices[0].runs.count ||
            slices[s].corners != slices[0].corners)
            return false;
        EACH (line, slices[s].runs)
            if (line->count < 3) return false;
        (slices[s].corners ? align_corners : align_smooth)(run->scratch, &slices[s], s ? &slices[s - 1] : NULL);
        PUSH(run->arena, sketch.profiles, profile_of(run->arena, (Contour){0}));
        PUSH(run->arena, loft->sections, sketch);
    }
    for (int r = 0; r < slices[0].runs.count; r++) add_run(run, slices, r, TUBE_SLACK * tube->part->size, loft);
    return true;
}
