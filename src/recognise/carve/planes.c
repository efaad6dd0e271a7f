// Where the solid leaves the scan or has a step, no surface was at hand. Planes are proposed there, since they meet
// whatever they cross at a clean edge.
#include "mesh/nearest.h"
#include "recognise/carve/carver.h"

// These lengths are multiples of `near`. An edge of the solid may stand so far from the points.
static const double SPIKE = 1.8;
// A plane takes the points within this length, whose normals are within the angle. It needs so many.
static const double THICKNESS = 0.55, SPREAD = 50 * DEGREE;
enum { FEWEST = 8, REFITS = 3 };
// One that is within this angle of a wide face's direction, or square to that, is made so.
static const double NEARLY = 14 * DEGREE;
// A step of more than this share of the size gets a ledge, which reaches so many spacings. The sides of a step zigzag,
// but none of one ledge turns from the first by more than the angle.
static const double HIGH = 1e-3, LEDGE = 5, ZIGZAG = 108 * DEGREE;
// In square spacings: how much more than the scan's own faces these cost for their area.
static const double PLANE_SURCHARGE = 3, LEDGE_SURCHARGE = 200;

typedef struct {
    Vec3 centre, normal;
    Ints vertices;
    int wanted; // of those
} Patch;

static Vec3 squared_up(const Carver *c, Vec3 normal) {
    EACH (direction, c->directions)
        if (fabs(dot(*direction, normal)) > cos(NEARLY)) return scale(*direction, copysign(1, dot(*direction, normal)));
    EACH (direction, c->directions)
        if (fabs(dot(*direction, normal)) < sin(NEARLY)) return unit(reject(normal, *direction));
    return normal;
}

// It goes on from vertices that are not `wanted` only where it fits twice as well.
static void grow_patch(Arena *scratch, const Carver *c, int seed, const bool *wanted, Marks *seen, Patch *patch) {
    const ScanPoints *scan = &c->scan;
    Vec3 centre = {0, 0, 0}, normal = {0, 0, 0};
    patch->vertices.count = patch->wanted = 0;
    marks_clear(seen);
    mark(seen, seed);
    PUSH(scratch, patch->vertices, seed);
    for (int i = 0; i < patch->vertices.count; i++) {
        const int v = patch->vertices.at[i];
        centre = add(centre, scan->points[v]);
        normal = add(normal, scan->normals[v]);
        const double strictness = wanted[v] ? 1 : 2;
        patch->wanted += wanted[v];
        EACH (u, group_at(scan->neighbours, v))
            if (dot(scan->normals[*u], patch->normal) > cos(SPREAD / strictness) &&
                fabs(dot(sub(scan->points[*u], patch->centre), patch->normal)) < THICKNESS * c->near / strictness &&
                mark(seen, *u))
                PUSH(scratch, patch->vertices, *u);
    }
    patch->centre = scale(centre, 1.0 / patch->vertices.count);
    patch->normal = squared_up(c, unit(normal));
}

static bool *missed_vertices(Arena *scratch, const Carver *c, const Mesh *skin) {
    bool *missed = NEW(scratch, bool, c->scan.count);
    const TriangleTree tree = triangle_tree_build(scratch, skin);
    for (int v = 0; v < c->scan.count; v++) {
        double away = c->near;
        missed[v] = v < c->scan.measured && nearest_triangle(&tree, c->scan.points[v], &away) < 0;
    }
    return missed;
}

// The flattest places go first.
static void cover_missed(Arena *scratch, Carver *c, const Mesh *skin) {
    const ScanPoints *scan = &c->scan;
    bool *missed = missed_vertices(scratch, c, skin);
    Ranking order = {0};
    for (int v = 0; v < scan->count; v++) {
        double likeness = 0;
        const Ints around = group_at(scan->neighbours, v);
        EACH (u, around) likeness += dot(scan->normals[v], scan->normals[*u]) / around.count;
        if (missed[v]) PUSH(scratch, order, (Ranked){-likeness, v});
    }
    sort_ranked(order.at, order.count);
    Marks seen = marks_new(scratch, scan->count);
    EACH (seed, order) {
        if (!missed[seed->index]) continue;
        Patch patch = {scan->points[seed->index], .normal = scan->normals[seed->index]};
        for (int i = 0; i < REFITS; i++) grow_patch(scratch, c, seed->index, missed, &seen, &patch);
        if (patch.wanted < FEWEST) continue;
        Points points = {0};
        EACH (v, patch.vertices) {
            PUSH(scratch, points, scan->points[*v]);
            missed[*v] = false;
        }
        cut_by_plane(scratch, c, patch.centre, patch.normal, points, PLANE_SURCHARGE);
    }
}

// The longest first. Each is cut off square, a little way from the scan.
static void cut_off_spikes(Arena *scratch, Carver *c, const Mesh *skin) {
    Ranking spikes = {0};
    for (int i = 0; i < skin->points.count; i++) {
        const double length = spike_length(c, skin->points.at[i]);
        if (length > SPIKE * c->near) PUSH(scratch, spikes, (Ranked){-length, i});
    }
    sort_ranked(spikes.at, spikes.count);
    Points tips = {0};
    EACH (spike, spikes) {
        const Vec3 tip = skin->points.at[spike->index];
        bool cut = false;
        EACH (other, tips) cut |= distance(*other, tip) < SPIKE * c->near;
        if (cut) continue;
        PUSH(scratch, tips, tip);
        const int v = point_tree_nearest(&c->tree, tip);
        const Vec3 out = unit(sub(tip, c->scan.points[v]));
        Vec3 stump = add_scaled(c->scan.points[v], out, THICKNESS * c->near);
        const Vec3 normal = scale(out, copysign(1, dot(out, c->scan.normals[v])));
        cut_by_plane(scratch, c, stump, normal, (Points){&stump, 1, 1}, PLANE_SURCHARGE);
    }
}

static void cover_steps(Arena *scratch, Carver *c, const Mesh *skin, Ints sides) {
    Ranking steps = {0};
    for (int t = 0; t < sides.count; t++)
        if (label_of(c, sides.at[t]) == FREE_REGION && triangle_height(skin, t) > HIGH * c->size)
            PUSH(scratch, steps, (Ranked){-triangle_height(skin, t), t});
    sort_ranked(steps.at, steps.count);
    bool *covered = NEW(scratch, bool, sides.count);
    EACH (seed, steps) {
        if (covered[seed->index]) continue;
        Points points = {0};
        Vec3 centre = {0, 0, 0}, normal = {0, 0, 0};
        for (const Ranked *step = seed; step < steps.at + steps.count; step++) {
            const Vec3 middle = triangle_centre(skin, step->index), vector = triangle_vector(skin, step->index);
            if (distance(middle, triangle_centre(skin, seed->index)) > LEDGE * c->scan.spacing ||
                dot(unit(vector), unit(triangle_vector(skin, seed->index))) < cos(ZIGZAG))
                continue;
            covered[step->index] = true;
            PUSH(scratch, points, middle);
            centre = add(centre, middle);
            normal = add(normal, vector);
        }
        cut_by_plane(scratch, c, scale(centre, 1.0 / points.count), unit(normal), points, LEDGE_SURCHARGE);
    }
}

bool propose_planes(Arena *scratch, Carver *c) {
    const ArenaMark start = arena_mark(scratch);
    const int before = c->lattice.cuts;
    Ints sides = {0};
    const Mesh skin = bare_sides(scratch, c, &sides);
    if (sides.count) cover_missed(scratch, c, &skin);
    cut_off_spikes(scratch, c, &skin);
    cover_steps(scratch, c, &skin, sides);
    arena_rewind(scratch, start);
    return c->lattice.cuts > before;
}
