#include "mesh/table.h"

#include "base/algebra.h"
#include "base/groups.h"
#include "geometry/triangulate.h"

// A point is level with a plane within so many spacings and noises.
static const double LEVEL_SPACINGS = 1.5, LEVEL_NOISES = 3;
// A table faces up to within the first angle. A wall rises from a base by more than the second.
static const double FLAT = 25 * DEGREE, STEEP = 30 * DEGREE;
// What stands on a table is this share of the scan at least.
static const double LEAST_PART = 0.2;
// The outline of a base is smoothed so often, since a rim that is torn may cross itself.
enum { SMOOTHINGS = 6 };

// A plane with all of the mesh above it.
typedef struct {
    const Mesh *mesh;
    Frame frame;
    double slack;
} Level;

static double height_of(const Level *level, int v) { return frame_local(&level->frame, level->mesh->points.at[v]).z; }

static bool is_level(const Level *level, Ints edges) {
    EACH (h, edges)
        if (fabs(height_of(level, edge_start(level->mesh, *h))) > level->slack) return false;
    return true;
}

static bool level_of(Arena *scratch, const Mesh *mesh, Ints rim, Grain grain, Level *level) {
    Vec3 centre;
    const Vec3 normal = principal_axes(edge_starts(scratch, mesh, rim), rim.count, &centre).vector[0];
    *level = (Level){mesh, frame_about(centre, normal), LEVEL_SPACINGS * grain.spacing + LEVEL_NOISES * grain.noise};
    double low = 0, high = 0;
    EACH (v, mesh->corners) {
        low = lesser(low, height_of(level, *v));
        high = greater(high, height_of(level, *v));
    }
    if (-low > high) level->frame = frame_about(centre, scale(normal, -1));
    return is_level(level, rim) && lesser(-low, high) < level->slack && greater(-low, high) > 2 * level->slack;
}

// How far the triangles along a rim face up, as a cosine.
static double facing_of(const Level *level, Ints rim) {
    double up = 0, area = 0;
    EACH (h, rim) {
        up += dot(triangle_vector(level->mesh, *h / 3), level->frame.z);
        area += triangle_area(level->mesh, *h / 3);
    }
    return up / area;
}

static double area_within(Arena *scratch, const Mesh *mesh, Ints rim) {
    return norm(polygon_normal(edge_starts(scratch, mesh, rim), rim.count)) / 2;
}

static const Ints *widest_rim(Arena *scratch, const Mesh *mesh, Rims rims) {
    const Ints *widest = rims.at;
    double most = 0;
    EACH (rim, rims) {
        const double area = area_within(scratch, mesh, *rim);
        if (area > most) widest = rim;
        most = greater(most, area);
    }
    return widest;
}

Ints clear_table(Arena *arena, Mesh *mesh, Grain grain) {
    const int count = triangle_count(mesh);
    const Ints all = {sets_new(arena, count), count, count}, *rim = widest_rim(arena, mesh, mesh_rims(arena, mesh));
    Level level;
    if (!rim || !level_of(arena, mesh, *rim, grain, &level) || facing_of(&level, *rim) < cos(FLAT)) return all;
    Ints kept = {0}, table = {0};
    for (int t = 0; t < count; t++) {
        Ints *side = is_level(&level, (Ints){(int[]){3 * t, 3 * t + 1, 3 * t + 2}, 3, 3}) ? &table : &kept;
        PUSH(arena, *side, t);
    }
    if (kept.count < LEAST_PART * count) return all;
    EACH (t, table)
        for (int h = 3 * *t; h < 3 * *t + 3; h++) {
            Vec3 *point = &mesh->points.at[edge_start(mesh, h)];
            *point = add_scaled(*point, level.frame.z, -height_of(&level, edge_start(mesh, h)));
        }
    return kept;
}

typedef struct {
    Run *run;
    Mesh *mesh;
    Ints source;
    int beside; // the triangle of the soup that the base is said to lie next to
} Closer;

static void add_triangle(Closer *c, int first, int second, int third) {
    mesh_add_triangle(c->run->arena, c->mesh, first, second, third);
    PUSH(c->run->arena, c->source, c->beside);
}

// A smooth copy of the rim in the plane, joined to it by a band. Returns its vertices, in the order of the base's own.
static Ints add_outline(Closer *c, const Level *level, Ints rim) {
    const int count = rim.count, first = c->mesh->points.count;
    Vec3 *points = edge_starts(c->run->scratch, c->mesh, rim);
    for (int i = 0; i < SMOOTHINGS * count; i++)
        points[i % count] =
            mix(points[i % count], mix(points[(i + 1) % count], points[(i + count - 1) % count], 0.5), 0.5);
    Ints outline = {0};
    for (int i = 0; i < count; i++) {
        PUSH(c->run->arena, c->mesh->points,
             add_scaled(points[i], level->frame.z, -frame_local(&level->frame, points[i]).z));
        PUSH(c->run->scratch, outline, first + count - 1 - i);
        const int from = edge_start(c->mesh, rim.at[i]), to = edge_end(c->mesh, rim.at[i]);
        add_triangle(c, to, from, first + i);
        add_triangle(c, to, first + i, first + (i + 1) % count);
    }
    return outline;
}

// One outline that goes round the bore too, over a bridge where the two are nearest.
static Ints with_bore(Arena *scratch, const Vec3 *points, Ints outline, Ints bore) {
    if (!outline.count || !bore.count) return outline;
    int from = 0, to = 0;
    double least = INFINITY;
    for (int i = 0; i < outline.count; i++)
        for (int k = 0; k < bore.count; k++) {
            const double apart = distance(points[outline.at[i]], points[bore.at[k]]);
            if (apart >= least) continue;
            least = apart;
            from = i;
            to = k;
        }
    Ints both = {0};
    for (int i = 0; i < outline.count; i++) PUSH(scratch, both, outline.at[(from + i) % outline.count]);
    PUSH(scratch, both, outline.at[from]);
    for (int k = 0; k < bore.count; k++) PUSH(scratch, both, bore.at[(to + k) % bore.count]);
    PUSH(scratch, both, bore.at[to]);
    return both;
}

static void fill_outline(Closer *c, Ints outline) {
    Vec3 *corners = NEW(c->run->scratch, Vec3, outline.count);
    for (int i = 0; i < outline.count; i++) corners[i] = c->mesh->points.at[outline.at[i]];
    const int *triangles = triangulate_polygon(c->run->scratch, corners, outline.count);
    for (const int *t = triangles; t < triangles + 3 * (outline.count - 2); t += 3)
        add_triangle(c, outline.at[t[0]], outline.at[t[1]], outline.at[t[2]]);
}

// The part reaches at least as far down as the scan does.
static Level lowest_of(Level level, Ints rim) {
    EACH (h, rim)
        level.frame.origin =
            add_scaled(level.frame.origin, level.frame.z, lesser(height_of(&level, edge_start(level.mesh, *h)), 0));
    return level;
}

bool close_base(Run *run, Mesh *mesh, Grain grain, double least, int **source) {
    Arena *scratch = run->scratch;
    const ArenaMark start = arena_mark(scratch);
    const Rims rims = mesh_rims(scratch, mesh);
    const Ints *base = widest_rim(scratch, mesh, rims);
    Level level;
    const bool stands = base && area_within(scratch, mesh, *base) > least &&
                        level_of(scratch, mesh, *base, grain, &level) && fabs(facing_of(&level, *base)) < cos(STEEP);
    if (stands) {
        Closer c = {run, mesh, {*source, triangle_count(mesh), triangle_count(mesh)}, (*source)[base->at[0] / 3]};
        const Vec3 way = polygon_normal(edge_starts(scratch, mesh, *base), base->count);
        const Level floor = lowest_of(level, *base);
        Ints outline = add_outline(&c, &floor, *base);
        EACH (rim, rims) {
            if (!is_level(&level, *rim) || dot(polygon_normal(edge_starts(scratch, mesh, *rim), rim->count), way) >= 0)
                continue;
            const Ints bore = add_outline(&c, &floor, *rim);
            outline = with_bore(scratch, mesh->points.at, outline, bore);
        }
        fill_outline(&c, outline);
        pair_half_edges(run->arena, scratch, mesh);
        *source = c.source.at;
    }
    arena_rewind(scratch, start);
    return stands;
}
