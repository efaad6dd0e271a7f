#include "io/threemf.h"

#include "io/corners.h"
#include "io/objects.h"
#include "io/precision.h"
#include "io/scene.h"

#include <string.h>

// A small file can place its objects over and over. These bound what that may add to the triangles that it stores.
enum { DEEPEST_COMPONENT = 32, MOST_INSTANCES = 100000, MOST_COPIED_TRIANGLES = 20000000 };
// A matrix this near to a turn with a uniform scale is one, written with few digits.
static const double MATRIX_ROUNDING = 1e-4;
// And a scale this near to 1 is none.
static const double SCALE_ROUNDING = 2e-6;

// The build is walked twice: to count, and only then to take memory.
typedef struct {
    const Scene *scene;
    Arena *arena;
    Soup *soup; // NULL while counting
    long long triangles, instances;
    int left_out[PURPOSE_COUNT];
} Walk;

bool threemf_is(Bytes bytes) { return strncmp(bytes.at, "PK\3\4", 4) == 0; }

static Vec3 placed_direction(const Placement *p, Vec3 v) {
    return add_scaled(add_scaled(scale(p->x, v.x), p->y, v.y), p->z, v.z);
}
static Vec3 placed_point(const Placement *p, Vec3 v) { return add(p->origin, placed_direction(p, v)); }
static double determinant(const Placement *p) { return dot(cross(p->x, p->y), p->z); }

// Left as it is, a rounded matrix would shear cylinders by more than the tolerance.
static Placement trued(Placement p) {
    const double factor = cbrt(fabs(determinant(&p))), side = determinant(&p) < 0 ? -1 : 1;
    const double length = fabs(factor - 1) < SCALE_ROUNDING ? 1 : factor;
    const Frame f = frame_with(p.origin, unit(p.z), p.x);
    const Placement exact = {scale(f.x, length), scale(f.y, side * length), scale(f.z, length), p.origin};
    const double off = distance(p.x, exact.x) + distance(p.y, exact.y) + distance(p.z, exact.z);
    return off < MATRIX_ROUNDING * length ? exact : p;
}

static Placement within(const Placement *outer, Placement inner) {
    return (Placement){placed_direction(outer, inner.x), placed_direction(outer, inner.y),
                       placed_direction(outer, inner.z), placed_point(outer, inner.origin)};
}

// The precision is told from the stored values: placing them hides how they were rounded.
static void copy_volume(Walk *walk, const SceneObject *object, Volume volume, const Placement *p) {
    Soup *soup = walk->soup;
    soup_begin_object(walk->arena, soup, (Bytes){volume.name, strlen(volume.name)});
    const int count = 3 * volume.count;
    const Ints corners = {object->corners.at + 3 * volume.first, count, count};
    const double stretch = greater(norm(p->x), greater(norm(p->y), norm(p->z)));
    soup->precision = greater(soup->precision,
                              stretch * coordinate_precision(walk->scene->run->scratch, object->vertices.at, corners));
    const bool mirrored = determinant(p) < 0;
    for (int i = 0; i < count; i++)
        soup_add_corner(walk->arena, soup,
                        placed_point(p, object->vertices.at[corners.at[mirrored ? count - 1 - i : i]]));
}

static void place_volume(Walk *walk, const SceneObject *object, Volume volume, const Placement *placement) {
    if (volume.count == 0) return;
    walk->instances++;
    if (volume.purpose != PURPOSE_PART)
        walk->left_out[volume.purpose]++;
    else if (walk->soup)
        copy_volume(walk, object, volume, placement);
    else
        walk->triangles += volume.count;
}

static void place_mesh(Walk *walk, const SceneObject *object, const char *name, const Placement *placement) {
    int done = 0, parts = 0;
    EACH (volume, object->volumes) parts += volume->purpose == PURPOSE_PART;
    EACH (volume, object->volumes) {
        place_volume(walk, object, (Volume){done, volume->first - done, PURPOSE_PART, name}, placement);
        const char *own = volume->name && (parts > 1 || !*name) ? volume->name : name;
        place_volume(walk, object, (Volume){volume->first, volume->count, volume->purpose, own}, placement);
        done = volume->first + volume->count;
    }
    place_volume(walk, object, (Volume){done, object->corners.count / 3 - done, PURPOSE_PART, name}, placement);
}

static Status place(Walk *walk, const Instance *instance, const Placement *around, const char *name, int depth) {
    Run *run = walk->scene->run;
    const SceneObject *object = scene_object(walk->scene, instance->part, instance->id);
    if (!object) return FAIL(run, "it places object %d, and holds no such object", instance->id);
    if (depth > DEEPEST_COMPONENT)
        return FAIL(run, "its components contain themselves, or are nested more than %d deep", DEEPEST_COMPONENT);
    if (++walk->instances > MOST_INSTANCES)
        return FAIL(run, "it places more than %d objects and meshes", MOST_INSTANCES);
    const Purpose purpose = instance->purpose != PURPOSE_PART ? instance->purpose : object->purpose;
    if (purpose != PURPOSE_PART) {
        walk->left_out[purpose]++;
        return STATUS_OK;
    }
    const Placement placement = within(around, trued(instance->placement));
    name = instance->name ? instance->name : object->name ? object->name : name;
    place_mesh(walk, object, name, &placement);
    EACH (component, object->components) TRY(place(walk, component, &placement, name, depth + 1));
    return STATUS_OK;
}

static Status walk_build(Walk *walk) {
    const Placement in_place = {.x = {1, 0, 0}, .y = {0, 1, 0}, .z = {0, 0, 1}};
    EACH (item, walk->scene->build) TRY(place(walk, item, &in_place, "", 0));
    return STATUS_OK;
}

static void warn_of_left_out(Run *run, const int *counts) {
    static const char *const kinds[PURPOSE_COUNT] = {NULL, "negative", "modifier", "support"};
    for (Purpose purpose = PURPOSE_NEGATIVE; purpose < PURPOSE_COUNT; purpose++)
        if (counts[purpose])
            WARN(run, "%d %s volume%s left out%s", counts[purpose], kinds[purpose],
                 counts[purpose] == 1 ? " is" : "s are",
                 purpose == PURPOSE_NEGATIVE
                     ? ", and not cut from the part; export an STL from the slicer to get the cut"
                     : "");
}

static Status read_scene(Scene *scene, Arena *arena, Soup *soup) {
    TRY(scene_read_models(scene));
    TRY(scene_read_slicer_notes(scene));
    Walk count = {.scene = scene}, copy = {.scene = scene, .arena = arena, .soup = soup};
    TRY(walk_build(&count));
    long long most = MOST_COPIED_TRIANGLES;
    EACH (object, scene->objects) most += object->corners.count / 3;
    if (count.triangles > most || count.triangles > MOST_TRIANGLES)
        return FAIL(scene->run, "it places %lld triangles, which is over the limit", count.triangles);
    warn_of_left_out(scene->run, count.left_out);
    soup_reserve(arena, soup, (int)count.triangles);
    soup->apart = true;
    soup->unit = scene->unit;
    return walk_build(&copy);
}

Status threemf_parse(Run *run, Arena *arena, Bytes bytes, Soup *soup) {
    Arena lists = {0};
    Scene scene = {.run = run, .arena = &lists};
    TRY(package_open(run, bytes, &scene.package));
    const Status status = read_scene(&scene, arena, soup);
    package_close(&scene.package);
    arena_free(&lists);
    return status;
}
