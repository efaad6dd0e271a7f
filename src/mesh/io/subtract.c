// The meshes are split along their crossings, which leaves patches that each lie wholly inside or outside every solid,
// or on it (Zhou et al. 2016, "Mesh arrangements for solid geometry"). A probe to either side tells which.
#include "mesh/io/subtract.h"

#include "mesh/io/corners.h"
#include "mesh/io/dissolve.h"

#include <float.h>

// Slicers keep single precision, and round again when they turn a volume. Faces that lie this near to each other, as
// a share of the largest coordinate, were meant to be flush.
static const double FLUSH = 4 * FLT_EPSILON;

typedef struct {
    Run *run;
    ShardSplitter *splitter;
    const Mesh *part; // one solid
    Meshes cutters;   // solids
    Box *boxes;       // of the cutters
    double fuzz;
} Cut;

static Box box_of(const Shard *shards, int count) {
    Box box = box_empty();
    for (int i = 0; i < count; i++)
        for (int k = 0; k < 3; k++) box_include(&box, shards[i].corners[k]);
    return box;
}

// Marks both where a candidate's box meets that of one in the range. Neighbours in a file are mostly neighbours in
// space, so halving the range soon leaves few candidates.
static void mark_near(const Shards *shards, Ints candidates, int first, int count, double gap, bool *near) {
    const Box range = box_widened(box_of(shards->at + first, count), gap);
    int kept = 0;
    EACH (candidate, candidates) {
        const int shard = *candidate;
        const Box box = box_of(shards->at + shard, 1);
        if (!boxes_overlap(&box, &range)) continue;
        *candidate = candidates.at[kept];
        candidates.at[kept++] = shard;
        if (count == 1) near[shard] = near[first] = true;
    }
    candidates.count = kept;
    if (kept == 0 || count == 1) return;
    mark_near(shards, candidates, first, count / 2, gap, near);
    mark_near(shards, candidates, first + count / 2, count - count / 2, gap, near);
}

// The part is solid 0. The splitter is slow, and gets only the triangles that can cross.
static Status split_solids(const Cut *cut, Shards *split) {
    Arena *arena = cut->run->scratch;
    int total = triangle_count(cut->part);
    EACH (cutter, cut->cutters) total += triangle_count(cutter);
    Shards all = {NEW(arena, Shard, total), 0, total}, crossing = {0}, fragments = {0};
    bool *near = NEW(arena, bool, total), *thin = NEW(arena, bool, total);
    int *earlier = NEW(arena, int, total);
    for (int solid = 0; solid <= cut->cutters.count; solid++) {
        const Mesh *mesh = solid ? &cut->cutters.at[solid - 1] : cut->part;
        const int first = all.count;
        for (int h = 0; h < mesh->corners.count; h += 3, all.count++) {
            all.at[all.count] =
                (Shard){{corner_point(mesh, h), corner_point(mesh, h + 1), corner_point(mesh, h + 2)}, solid};
            thin[all.count] = !(triangle_height(mesh, h / 3) > cut->fuzz);
            earlier[all.count] = all.count;
        }
        mark_near(&all, (Ints){earlier, first, first}, first, all.count - first, 2 * cut->fuzz, near);
    }
    *split = (Shards){all.at, 0, total};
    for (int i = 0; i < total; i++)
        if (!near[i])
            split->at[split->count++] = all.at[i];
        else if (!thin[i]) // that has no plane, and leaves only a crack
            PUSH(arena, crossing, all.at[i]);
    if (crossing.count) TRY(cut->splitter(cut->run, arena, crossing, cut->fuzz, &fragments));
    EACH (fragment, fragments) PUSH(arena, *split, *fragment);
    return STATUS_OK;
}

static bool is_cut_away(const Cut *cut, Vec3 point) {
    for (int i = 0; i < cut->cutters.count; i++)
        if (box_distance(&cut->boxes[i], point) == 0 && mesh_encloses(&cut->cutters.at[i], point)) return true;
    return false;
}

// 1 if a triangle is on what is left and faces out of it, -1 if it faces into it, and 0 if it is not on it.
static int side_kept(const Cut *cut, const Mesh *mesh, int t, bool of_part, int outwards) {
    const Vec3 centre = triangle_centre(mesh, t), step = scale(unit(triangle_vector(mesh, t)), cut->fuzz);
    const bool front = is_cut_away(cut, add(centre, step)), back = is_cut_away(cut, sub(centre, step));
    if (front == back) return of_part && !front ? outwards : 0;
    const int side = front ? 1 : -1;
    return mesh_encloses(cut->part, add_scaled(centre, step, -side)) ? side : 0;
}

// An empty soup whose first points are those of the solids.
static Soup soup_of_old_points(const Cut *cut) {
    Soup soup = {0};
    EACH (point, cut->part->points) soup_add_corner(cut->run->scratch, &soup, *point);
    EACH (cutter, cut->cutters)
        EACH (point, cutter->points) soup_add_corner(cut->run->scratch, &soup, *point);
    soup.corners.count = 0;
    return soup;
}

static Status cut_solid(const Cut *cut, Mesh *rest) {
    Arena *arena = cut->run->scratch;
    Shards shards;
    TRY(split_solids(cut, &shards));
    Soup all = {0}, kept = soup_of_old_points(cut);
    const int old_points = kept.points.count;
    EACH (shard, shards)
        for (int k = 0; k < 3; k++) soup_add_corner(arena, &all, shard->corners[k]);
    const Mesh mesh = soup_mesh(&all);
    const Groups patches = manifold_patches(arena, &mesh);
    const int outwards = mesh_volume(cut->part) < 0 ? -1 : 1;
    for (int p = 0; p < patches.count; p++) {
        const Ints patch = group_at(&patches, p);
        int widest = patch.at[0];
        EACH (t, patch)
            if (triangle_height(&mesh, *t) > triangle_height(&mesh, widest)) widest = *t;
        const int side = outwards * side_kept(cut, &mesh, widest, shards.at[widest].solid == 0, outwards);
        EACH (t, patch)
            for (int k = 0; k < 3 && side; k++)
                soup_add_corner(arena, &kept, shards.at[*t].corners[side > 0 ? k : 2 - k]);
    }
    *rest = soup_mesh(&kept);
    dissolve_flat_vertices(arena, rest, old_points, cut->fuzz);
    const double before = leaking_area(arena, cut->part, cut->fuzz), after = leaking_area(arena, rest, cut->fuzz);
    if (fabs(after - before) <= cut->fuzz * sqrt(before)) return STATUS_OK;
    return FAIL(cut->run, before > 0 ? "the part has holes or flipped triangles where it is cut"
                                     : "the meshes cross themselves, or graze each other, where they meet");
}

static double reach(const Mesh *mesh) {
    double farthest = 0;
    EACH (point, mesh->points) farthest = greater(farthest, norm(*point));
    return farthest;
}

// The solids of a part may overlap, so each is cut alone.
static Status add_rest(Run *run, Arena *arena, Cut all, Soup *soup) {
    Cut cut = {run, all.splitter, all.part, .boxes = NEW(run->scratch, Box, all.cutters.count), .fuzz = all.fuzz};
    const Box box = box_widened(mesh_box(all.part), all.fuzz);
    for (int i = 0; i < all.cutters.count; i++) {
        if (!boxes_overlap(&box, &all.boxes[i])) continue;
        if (leaking_area(run->scratch, &all.cutters.at[i], all.fuzz) > 0)
            return FAIL(run, "a negative volume has holes or flipped triangles");
        cut.boxes[cut.cutters.count] = all.boxes[i];
        PUSH(run->scratch, cut.cutters, all.cutters.at[i]);
    }
    Mesh rest = *all.part;
    if (cut.cutters.count) TRY(cut_solid(&cut, &rest));
    for (int h = 0; h < rest.corners.count; h++) soup_add_corner(arena, soup, corner_point(&rest, h));
    return STATUS_OK;
}

Status subtract_meshes(Run *run, Arena *arena, ShardSplitter *splitter, const Mesh *part, Meshes cutters, Mesh *rest) {
    const ArenaMark mark = arena_mark(run->scratch);
    Cut all = {.run = run, .splitter = splitter, .fuzz = FLUSH * reach(part)};
    Meshes solids = {0};
    add_solids(run->scratch, part, &solids);
    EACH (cutter, cutters) add_solids(run->scratch, cutter, &all.cutters);
    all.boxes = NEW(run->scratch, Box, all.cutters.count);
    for (int i = 0; i < all.cutters.count; i++) all.boxes[i] = mesh_box(&all.cutters.at[i]);
    Soup soup = {0};
    Status status = STATUS_OK;
    for (int i = 0; i < solids.count && status == STATUS_OK; i++) {
        const ArenaMark each = arena_mark(run->scratch);
        all.part = &solids.at[i];
        status = add_rest(run, arena, all, &soup);
        arena_rewind(run->scratch, each);
    }
    *rest = soup_mesh(&soup);
    arena_rewind(run->scratch, mark);
    return status;
}
