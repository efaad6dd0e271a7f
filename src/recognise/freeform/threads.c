#include "recognise/freeform/threads.h"

// Flanks belong to one thread if their axes and leads agree to within this share, and if less than so many leads lie
// between them: along the axis, and across it.
static const double ALIKE = 0.02, APART = 1.5, BESIDE = 0.2;
// A thread winds at least so far, and its lead is less than so many radii. Anything steeper is a twist.
static const double LEAST_TURNS = 0.9, STEEPEST = 2.5;
enum { MOST_STARTS = 6 };

// The flanks of one thread.
typedef struct {
    Frame frame;
    double lead;
    Box range;      // radii in x, heights in z
    double outward; // the area that faces away from the axis, less that which faces it
    Ints triangles; // of its largest flank
    Ints regions;
} Flanks;

static void measure(const Mesh *mesh, Ints triangles, Flanks *flanks, Box *range, double *outward) {
    *range = box_empty();
    *outward = 0;
    EACH (t, triangles) {
        *outward += dot(triangle_vector(mesh, *t),
                        unit(reject(sub(triangle_centre(mesh, *t), flanks->frame.origin), flanks->frame.z)));
        for (int h = 3 * *t; h < 3 * *t + 3; h++) {
            const Vec3 local = frame_local(&flanks->frame, corner_point(mesh, h));
            box_include(range, vec3(hypot(local.x, local.y), 0, local.z));
        }
    }
}

// False if it belongs to another thread. A new one takes any.
static bool add_flank(Arena *scratch, const Mesh *mesh, const Surface *helix, Ints triangles, int region,
                      Flanks *flanks) {
    Box range;
    double outward;
    measure(mesh, triangles, flanks, &range, &outward);
    const double lead = fabs(flanks->lead);
    Box near = box_widened(flanks->range, BESIDE * lead);
    near.low.z -= APART * lead;
    near.high.z += APART * lead;
    if (flanks->regions.count &&
        (fabs(helix->lead - flanks->lead) > ALIKE * lead || norm(cross(helix->frame.z, flanks->frame.z)) > ALIKE ||
         axis_distance(&helix->frame, frame_point(&flanks->frame, vec3(0, 0, range.low.z))) > ALIKE * range.high.x ||
         !boxes_overlap(&near, &range)))
        return false;
    box_include(&flanks->range, range.low);
    box_include(&flanks->range, range.high);
    flanks->outward += outward;
    if (!flanks->regions.count) flanks->triangles = triangles;
    PUSH(scratch, flanks->regions, region);
    return true;
}

// With n starts, a shift by an n-th of the lead takes one flank into another.
static int count_starts(const Mesh *mesh, const Regions *regions, const Flanks *flanks) {
    const int t = flanks->triangles.at[flanks->triangles.count / 2];
    const Region *own = &regions->list.at[regions->of_triangle[t]];
    const Vec3 point = surface_project(&own->surface, triangle_centre(mesh, t));
    const double upward = dot(region_foot(own, point).normal, flanks->frame.z);
    for (int starts = MOST_STARTS; starts > 1; starts--)
        for (int k = 0; k < 2 * flanks->regions.count; k++) {
            const Region *other = &regions->list.at[flanks->regions.at[k / 2]];
            const Foot foot =
                region_foot(other, add_scaled(point, flanks->frame.z, (k % 2 ? 1 : -1) * flanks->lead / starts));
            if (fabs(foot.distance) < ALIKE * fabs(flanks->lead) / starts &&
                fabs(dot(foot.normal, flanks->frame.z) - upward) < 2 * ALIKE)
                return starts;
        }
    return 1;
}

// Takes from `left` its first flank and all that belong to the same thread. Each may bridge the way to another.
static Flanks take_thread(Arena *scratch, const Mesh *mesh, const Regions *regions, const Groups *triangles,
                          Ranking *left) {
    const Surface *first = &regions->list.at[left->at[0].index].surface;
    Flanks flanks = {first->frame, first->lead, .range = box_empty()};
    for (int before = 0; before != left->count;) {
        before = left->count;
        left->count = 0;
        for (int i = 0; i < before; i++) {
            const int r = left->at[i].index;
            if (!add_flank(scratch, mesh, &regions->list.at[r].surface, group_at(triangles, r), r, &flanks))
                left->at[left->count++] = left->at[i];
        }
    }
    return flanks;
}

Threads find_threads(Run *run, const Mesh *mesh, const Regions *regions) {
    Threads threads = {0};
    bool any = false;
    EACH (region, regions->list) any |= region->surface.construction == CONSTRUCTION_HELIX;
    if (!any) return threads;
    const ArenaMark start = arena_mark(run->scratch);
    const Groups triangles = triangles_by_region(run->scratch, mesh, regions);
    Ranking largest = {0};
    for (int r = 0; r < regions->list.count; r++)
        if (regions->list.at[r].surface.construction == CONSTRUCTION_HELIX)
            PUSH(run->scratch, largest, (Ranked){-group_at(&triangles, r).count, r});
    sort_ranked(largest.at, largest.count);
    LIST(Flanks) all = {0};
    while (largest.count) {
        const Flanks flanks = take_thread(run->scratch, mesh, regions, &triangles, &largest);
        PUSH(run->scratch, all, flanks);
    }
    EACH (flanks, all) {
        const Vec3 low = flanks->range.low, high = flanks->range.high;
        Thread thread = {.frame = flanks->frame,
                         .length = high.z - low.z,
                         .major = high.x,
                         .minor = low.x,
                         .lead = flanks->lead,
                         .starts = count_starts(mesh, regions, flanks),
                         .internal = flanks->outward < 0};
        thread.frame.origin = frame_point(&flanks->frame, vec3(0, 0, low.z));
        if (thread.length > LEAST_TURNS * fabs(thread.lead) && fabs(thread.lead) < STEEPEST * thread.major)
            PUSH(run->arena, threads, thread);
    }
    arena_rewind(run->scratch, start);
    return threads;
}
