// The order of the steps, and what the scan says of each place in space.
#include "recognise/carve/carver.h"

// The side of the lattice's blocks, in spacings. Surfaces that pass within this share of the size touch.
static const double BLOCK = 3, NECK = 2e-4;
// A face has missed a point that is farther from it than this share of the size, but between so many spacings.
static const double NEAR = 9e-3, NEAREST = 1.1, FARTHEST = 1.7;
// Material costs this many times its height above the scan, and as much again as this many spacings.
static const double HEIGHT = 4, WRONG_SIDE = 2;
// A face costs as much at some distance from its own points as a miss of this share of that.
static const double ASTRAY = 0.3;
// It earns so many square spacings for the area of the scan that it covers from within half of `near`, and none from
// beyond that. By volume alone, a thin wall or a narrow slot would be worth too little.
static const double REWARD = 14;
// Where the far side of such a wall is nearer than its own points, it earns this share of that.
static const double BEHIND = 0.7;
// It costs up to so many square spacings from the second number of times `near` to twice that.
static const double SPIKE = 1000, SPIKE_BEGINS = 4.0 / 3;
// A face with this share of the points gives a direction, unless it is within the angle of another.
static const double WIDE = 0.01, SAME = 10 * DEGREE;
// Two planes are much the same within this angle and so many spacings.
static const double SAME_PLANE = 6 * DEGREE, COPLANAR = 0.25;
enum { MOST_DIRECTIONS = 4 };
enum { PROPOSALS = 2 }; // rounds in which planes are added

typedef struct {
    const Carver *c;
    double surcharge;
} Pricing;

static double nearness(double share) { return clamp(2 - 2 * share, 0, 1); }

static double rate_of_face(const void *context, Vec3 point, Vec3 normal, double away) {
    const Pricing *pricing = context;
    const Carver *c = pricing->c;
    const int v = point_tree_nearest(&c->tree, point);
    const double off = distance(point, c->scan.points[v]) / c->near, facing = dot(c->scan.normals[v], normal);
    const double reward = facing > 0 ? facing * nearness(off) : BEHIND * nearness(away / c->near);
    const double spike = v < c->scan.measured ? clamp((off - SPIKE_BEGINS) / (2 - SPIKE_BEGINS), 0, 1) : 0;
    return squared(ASTRAY * away) +
           squared(c->scan.spacing) * (pricing->surcharge - REWARD * reward + SPIKE * spike * spike);
}

static int add_cut(Carver *c, Region region, double doubt) {
    PUSH(c->lattice.arena, c->cuts, (Cut){region, doubt, COPY(c->lattice.arena, &region.surface, 1)});
    return c->cuts.count - 1;
}

static void cut_along(Arena *scratch, Carver *c, int label, Points points, double surcharge) {
    const Cut *cut = &c->cuts.at[label];
    const Pricing pricing = {c, surcharge};
    cut_lattice(scratch, &c->lattice,
                &(Blade){cut->surface, cut->region.reversed ? -1 : 1, label, points, rate_of_face, &pricing});
}

static bool stands_for(const Carver *c, const Surface *known, Vec3 origin, Vec3 normal) {
    return known->kind == SURFACE_PLANE && dot(known->frame.z, normal) > cos(SAME_PLANE) &&
           surface_distance(known, origin) < COPLANAR * c->scan.spacing;
}

void cut_by_plane(Arena *scratch, Carver *c, Vec3 origin, Vec3 normal, Points points, double surcharge) {
    int label = FREE_REGION + 1;
    while (label < c->cuts.count && !stands_for(c, c->cuts.at[label].surface, origin, normal)) label++;
    if (label == c->cuts.count) add_cut(c, added_plane(c, origin, normal), 1);
    cut_along(scratch, c, label, points, surcharge);
}

static void note_direction(Carver *c, const Surface *surface) {
    bool fresh = surface->kind != SURFACE_SPHERE && c->directions.count < MOST_DIRECTIONS;
    EACH (known, c->directions) fresh &= fabs(dot(*known, surface->frame.z)) < cos(SAME);
    if (fresh) PUSH(c->lattice.arena, c->directions, surface->frame.z);
}

// The widest first.
static void cut_by_regions(Run *run, Carver *c, const Regions *regions) {
    Arena *scratch = run->scratch;
    const ArenaMark start = arena_mark(scratch);
    const Groups members = groups_by_key(scratch, c->scan.labels, c->scan.count, regions->list.count);
    Region *moved = COPY(scratch, regions->list.at, regions->list.count);
    overlap_surfaces(scratch, c, &members, moved);
    Ranking order = {0};
    for (int r = FREE_REGION + 1; r < members.count; r++)
        PUSH(scratch, order, (Ranked){-group_at(&members, r).count, r});
    sort_ranked(order.at, order.count);
    add_cut(c, moved[FREE_REGION], 0);
    EACH (next, order) {
        if (out_of_time(run)) break;
        const Region *region = &moved[next->index];
        Points points = {0};
        EACH (v, group_at(&members, next->index)) PUSH(scratch, points, c->scan.points[*v]);
        if (points.count > WIDE * c->scan.count) note_direction(c, &region->surface);
        c->uncertainty = greater(c->uncertainty, region->uncertainty);
        if (points.count) cut_along(scratch, c, add_cut(c, *region, c->scan.doubts[next->index]), points, 0);
    }
    arena_rewind(scratch, start);
}

static void renew_pieces(Arena *scratch, Carver *c) {
    Arena *arena = c->lattice.arena;
    for (int n = c->heights.count; n < c->lattice.nodes.count; n++) {
        const Vec3 point = c->lattice.nodes.at[n].point;
        const int v = point_tree_nearest(&c->tree, point);
        const double height = dot(sub(point, c->scan.points[v]), c->scan.normals[v]);
        PUSH(arena, c->heights, HEIGHT * height + WRONG_SIDE * clamp(2 * height, -c->scan.spacing, c->scan.spacing));
    }
    c->pieces = find_pieces(arena, scratch, &c->lattice, c->heights.at);
    c->inside = NEW(arena, bool, c->pieces.count);
    c->local = ints_filled(arena, c->pieces.count, -1);
}

Carver *start_carving(Run *run, Arena *arena, const ScanPoints *scan, const Regions *regions, double size) {
    Carver *c = NEW(arena, Carver, 1);
    *c = (Carver){*scan, point_tree_build(arena, scan->points, scan->count), size,
                  clamp(NEAR * size, NEAREST * scan->spacing, FARTHEST * scan->spacing),
                  .lattice = lattice_around(arena, scan->points, scan->count, BLOCK * scan->spacing, NECK * size)};
    cut_by_regions(run, c, regions);
    if (out_of_time(run)) return NULL;
    renew_pieces(run->scratch, c);
    choose_solid(run->scratch, c);
    for (int round = 0; round < PROPOSALS; round++) {
        const bool more = !out_of_time(run) && propose_planes(run->scratch, c);
        if (more) renew_pieces(run->scratch, c);
        if (!more && c->final) break;
        c->final = true;
        choose_solid(run->scratch, c);
    }
    prune_faces(run, c);
    return c;
}
