#include "support/random_part.h"

#include "support/recovery.h"

enum { MOST_FEATURES = 4, MOST_BLENDS = 3, TRIES = 4 };

// A step is left out if it makes a face or an edge so small, in millimetres, that a mesh would hardly show it,
static const double LEAST_AREA = 1, LEAST_LENGTH = 0.4;
// or a curved face with less area than this share of its radius squared: a facet or two could then cover it.
static const double LEAST_CURVED_AREA = 0.5;
// Faces either touch, or cross at more degrees than this.
static const double TOUCHING = 1e-3, LEAST_CROSSING = 10;

typedef struct {
    Arena *arena;
    uint64_t state;
    const Solid *solid;
    const char *recipe;
} Maker;

// By Steele, Lea and Flood's SplitMix. C leaves the order of a call's arguments open, so each draw is a statement.
static double between(Maker *m, double low, double high) {
    uint64_t bits = m->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return low + (high - low) * ldexp((double)((bits ^ bits >> 31) >> 11), -53);
}

static int one_of(Maker *m, int count) { return (int)between(m, 0, count); }
static double spread_between(Maker *m, double low, double high) { return exp(between(m, log(low), log(high))); }

static Vec3 vector_between(Maker *m, double low, double high) {
    const double x = between(m, low, high), y = between(m, low, high);
    return vec3(x, y, between(m, low, high));
}

// OpenCASCADE sometimes leaves one surface as two faces, and a converter is right to join them.
static bool may_be_one_surface(const SolidFace *a, const SolidFace *b) {
    return a->kind == b->kind && fabs(a->radius - b->radius) < TOUCHING;
}

// Whether the solid has only primitives, and a mesh can tell them all.
static bool is_fair(Arena *arena, const Solid *solid) {
    const SolidFaces faces = solid_faces(arena, solid);
    EACH (face, faces)
        if (face->kind > SURFACE_TORUS ||
            face->area < greater(LEAST_AREA, LEAST_CURVED_AREA * face->radius * face->radius))
            return false;
    const SolidEdges edges = solid_edges(arena, solid);
    EACH (edge, edges) {
        if (edge->length < LEAST_LENGTH || (edge->bend > TOUCHING && edge->bend < LEAST_CROSSING)) return false;
        if (edge->bend <= TOUCHING && may_be_one_surface(&faces.at[edge->faces[0]], &faces.at[edge->faces[1]]))
            return false;
    }
    return true;
}

static bool adopt(Maker *m, const Solid *next, const char *step) {
    if (!next || solid_face_count(next) <= solid_face_count(m->solid) || !is_fair(m->arena, next)) return false;
    m->solid = next;
    m->recipe = arena_format(m->arena, "%s, %s", m->recipe, step);
    return true;
}

static void make_blank(Maker *m) {
    static const char *const names[] = {"block", "disc", "cone", "hexagon", "dome"};
    const Vec3 size = vector_between(m, 12, 20);
    const int kind = one_of(m, COUNT(names));
    m->recipe = names[kind];
    switch (kind) {
    case 0: m->solid = solid_moved(solid_box(2 * size.x, 2 * size.y, size.z), vec3(-size.x, -size.y, 0)); break;
    case 1: m->solid = solid_cylinder(size.x, size.z); break;
    case 2: m->solid = solid_cone(size.x + 2, 0.6 * size.y, size.z); break;
    case 3: m->solid = polygonal_bar(size.x, 6, size.z); break;
    default: m->solid = solid_common(solid_sphere(size.x + 3), solid_cylinder(30, 0.7 * size.z)); break;
    }
}

// About the z axis, and through z = 0.
static const Solid *make_tool(Maker *m, const char **name) {
    static const char *const names[] = {"cylinder", "box", "cone", "ball", "ring", "long rod", "drill"};
    const Vec3 size = vector_between(m, 2, 6), down = vec3(0, 0, -size.z);
    const double r = size.x / 2, depth = 2 * size.z;
    const Vec2 drill[] = {{0, -depth - 0.6 * r}, {r, -depth}, {r, -1}, {r + 2, 1}, {r + 2, 4}, {0, 4}};
    const int kind = one_of(m, COUNT(names));
    *name = names[kind];
    switch (kind) {
    case 0: return solid_moved(solid_cylinder(size.x, depth), down);
    case 1: return solid_moved(solid_box(2 * size.x, 2 * size.y, depth), scale(size, -1));
    case 2: return solid_moved(solid_cone(size.x, size.x + size.y / 2, depth), down);
    case 3: return solid_sphere(size.x);
    case 4: return solid_torus(size.x + 2, size.y / 3);
    case 5: return solid_moved(solid_cylinder(r, 100), vec3(0, 0, -50));
    default: return solid_revolve(drill, COUNT(drill), 360);
    }
}

// At a point of the surface. Most tools stand square on it, as a designer's do.
static bool add_feature(Maker *m) {
    const Triangles mesh = solid_tessellate(m->arena, m->solid, 0.5, 60);
    const Vec3 *corner = &mesh.at[3 * one_of(m, mesh.count / 3)];
    const double along = between(m, 0.2, 0.8), across = between(m, 0.2, 0.8);
    const Vec3 foot = mix(mix(corner[0], corner[1], along), corner[2], across);
    Vec3 direction = unit(cross(sub(corner[1], corner[0]), sub(corner[2], corner[0])));
    if (!one_of(m, 4)) direction = add(direction, vector_between(m, -0.5, 0.5));
    const char *name = NULL;
    const Solid *tool = make_tool(m, &name);
    const bool cut = one_of(m, 3);
    const Solid *next = (cut ? solid_cut : solid_fuse)(m->solid, placed(tool, foot, direction));
    return adopt(m, next, arena_format(m->arena, "%s %s", cut ? "less" : "with", name));
}

// Only along lines and circles is a blend a primitive.
static bool add_blend(Maker *m) {
    const SolidEdges edges = solid_edges(m->arena, m->solid);
    LIST(Vec3) places = {0};
    bool all_plain = true;
    EACH (edge, edges) {
        all_plain &= edge->kind <= CURVE_CIRCLE;
        if (edge->kind <= CURVE_CIRCLE && edge->bend > TOUCHING) PUSH(m->arena, places, edge->middle);
    }
    if (!places.count) return false;
    const Vec3 near = places.at[one_of(m, places.count)];
    const double size = between(m, 0.5, 2.5);
    switch (one_of(m, 8)) {
    case 0: return all_plain && adopt(m, solid_fillet_all(m->solid, size / 2), "all filleted");
    case 1:
    case 2: return adopt(m, solid_chamfer_near(m->solid, near, size), "chamfer");
    default: return adopt(m, solid_fillet_near(m->solid, near, size), "fillet");
    }
}

static void repeat(Maker *m, bool (*step)(Maker *), int times) {
    for (int tries = TRIES * times; times > 0 && tries > 0; tries--) times -= step(m);
}

RandomPart random_part(Arena *arena, uint64_t seed) {
    Maker m = {.arena = arena, .state = seed};
    make_blank(&m);
    repeat(&m, add_blend, one_of(&m, MOST_BLENDS));
    repeat(&m, add_feature, 1 + one_of(&m, MOST_FEATURES));
    repeat(&m, add_blend, 1 + one_of(&m, MOST_BLENDS));
    const Vec3 axis = vector_between(&m, -1, 1), offset = vector_between(&m, -50, 50);
    const double turn = between(&m, 0, 360), factor = spread_between(&m, 0.1, 30);
    const double deflection = spread_between(&m, 0.01, 0.2), degrees = between(&m, 20, 50);
    const Solid *solid = solid_scaled(solid_moved(solid_turned(m.solid, axis, turn), offset), factor);
    return (RandomPart){
        solid, solid_tessellate(arena, solid, deflection * factor, degrees), factor,
        arena_format(arena, "%s, at %.2g mm and %.0f degrees, scaled by %.3g", m.recipe, deflection, degrees, factor)};
}
