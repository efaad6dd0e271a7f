#include "mesh/io/threemf.h"

#include "mesh/io/corners.h"
#include "mesh/io/objects.h"
#include "mesh/io/pieces.h"
#include "mesh/io/precision.h"

#include <string.h>

// A small file can place its objects over and over. These bound what that may add to the triangles that it stores.
enum { DEEPEST_COMPONENT = 32, MOST_INSTANCES = 100000, MOST_COPIED_TRIANGLES = 20000000 };
// A matrix this near to a turn with a uniform scale is one, written with few digits.
static const double MATRIX_ROUNDING = 1e-4;
// And a scale this near to 1 is none.
static const double SCALE_ROUNDING = 2e-6;

typedef struct {
    const Scene *scene;
    ShardSplitter *splitter;
    Pieces pieces;
    long long triangles, most_triangles, instances;
    int left_out[PURPOSE_COUNT];
} Walk;

// What an instance takes over from the object that it is a component of, or from the build.
typedef struct {
    Placement placement; // into millimetres
    double unit;
    const char *name;
    int depth;
} Holder;

bool threemf_is(Bytes bytes) { return strncmp(bytes.at, "PK\3\4", 4) == 0; }

// Left as it is, a rounded matrix would shear cylinders by more than the tolerance.
static Placement orthogonalised(Placement p) {
    const double factor = cbrt(fabs(placement_determinant(&p))), side = placement_determinant(&p) < 0 ? -1 : 1;
    const double length = fabs(factor - 1) < SCALE_ROUNDING ? 1 : factor;
    const Frame f = frame_with(p.origin, unit(p.z), p.x);
    const Placement exact = {scale(f.x, length), scale(f.y, side * length), scale(f.z, length), p.origin};
    const double off = distance(p.x, exact.x) + distance(p.y, exact.y) + distance(p.z, exact.z);
    return off < MATRIX_ROUNDING * length ? exact : p;
}

static bool is_left_out(Purpose purpose) { return purpose == PURPOSE_MODIFIER || purpose == PURPOSE_SUPPORT; }

static Status add_piece(Walk *walk, Piece piece) {
    Run *run = walk->scene->run;
    walk->triangles += triangle_count(&piece.mesh);
    if (walk->triangles > walk->most_triangles)
        return FAIL(run, "it places more than %lld triangles, which is over the limit", walk->most_triangles);
    walk->instances++;
    PUSH(walk->scene->arena, walk->pieces, piece);
    return STATUS_OK;
}

// The precision is told from the stored values: placing them hides how they were rounded.
static Status add_volume(Walk *walk, const SceneObject *object, Volume volume) {
    if (volume.count == 0) return STATUS_OK;
    if (is_left_out(volume.purpose)) {
        walk->instances++;
        walk->left_out[volume.purpose]++;
        return STATUS_OK;
    }
    const Mesh mesh = {.points = {.at = object->vertices.at, .count = object->vertices.count},
                       .corners = {.at = object->corners.at + 3 * volume.first, .count = 3 * volume.count}};
    const double precision = coordinate_precision(walk->scene->run->scratch, mesh.points.at, mesh.corners);
    return add_piece(walk, (Piece){.mesh = mesh,
                                   .placement = placement_scaling(1),
                                   .precision = precision,
                                   .negative = volume.purpose == PURPOSE_NEGATIVE,
                                   .name = volume.name});
}

static Status add_mesh(Walk *walk, const SceneObject *object, const char *name) {
    int done = 0, parts = 0;
    EACH (volume, object->volumes) parts += volume->purpose == PURPOSE_PART;
    EACH (volume, object->volumes) {
        TRY(add_volume(walk, object, (Volume){done, volume->first - done, PURPOSE_PART, name}));
        const char *own = volume->name && (parts > 1 || !*name) ? volume->name : name;
        TRY(add_volume(walk, object, (Volume){volume->first, volume->count, volume->purpose, own}));
        done = volume->first + volume->count;
    }
    return add_volume(walk, object, (Volume){done, object->corners.count / 3 - done, PURPOSE_PART, name});
}

static const char *object_title(Arena *arena, const SceneObject *object, const char *name) {
    return *name ? arena_format(arena, "object %d (%s)", object->id, name)
                 : arena_format(arena, "object %d", object->id);
}

static Status cut_object(Walk *walk, const SceneObject *object, const Holder *own, int first) {
    Run *run = walk->scene->run;
    Arena *arena = walk->scene->arena;
    EACH (drain, object->drains) TRY(add_piece(walk, drain_piece(arena, drain, &own->placement)));
    int negatives = 0;
    for (int i = first; i < walk->pieces.count; i++) negatives += walk->pieces.at[i].negative;
    if (!negatives) return STATUS_OK;
    const char *title = object_title(arena, object, own->name);
    if (cut_negative_pieces(run, arena, walk->splitter, &walk->pieces, first) != STATUS_OK)
        return FAIL(run,
                    "the negative volumes or drain holes of %s cannot be cut: %s; repair or move them in the slicer, "
                    "or export the cut part from it as STL",
                    title, run->error);
    if (walk->pieces.count > first) return STATUS_OK;
    return FAIL(run, "the negative volumes of %s leave nothing of it; remove them or the object in the slicer", title);
}

// Adds the pieces of an instance, in the coordinates of its holder. An object is cut in its own, so that all its copies
// get the same triangles.
static Status place(Walk *walk, const Instance *instance, const Holder *holder) {
    Run *run = walk->scene->run;
    const SceneObject *object = scene_object(walk->scene, instance->part, instance->id);
    if (!object) return FAIL(run, "it places object %d, and holds no such object", instance->id);
    if (holder->depth > DEEPEST_COMPONENT)
        return FAIL(run, "its components contain themselves, or are nested more than %d deep", DEEPEST_COMPONENT);
    if (++walk->instances > MOST_INSTANCES)
        return FAIL(run, "it places more than %d objects and meshes", MOST_INSTANCES);
    const Purpose purpose = instance->purpose != PURPOSE_PART ? instance->purpose : object->purpose;
    if (is_left_out(purpose)) {
        walk->left_out[purpose]++;
        return STATUS_OK;
    }
    const char *name = instance->name ? instance->name : object->name ? object->name : holder->name;
    if (object->unread)
        return FAIL(run, "%s has %s, which is no plain mesh; export the part as triangles",
                    object_title(walk->scene->arena, object, name), object->unread);
    const Placement given = orthogonalised(instance->placement);
    const Placement placement = placement_within(&given, placement_scaling(object->unit / holder->unit));
    const Holder own = {placement_within(&holder->placement, placement), object->unit, name, holder->depth + 1};
    const int first = walk->pieces.count;
    TRY(add_mesh(walk, object, name));
    EACH (component, object->components) TRY(place(walk, component, &own));
    TRY(cut_object(walk, object, &own, first));
    for (int i = first; i < walk->pieces.count; i++) {
        Piece *piece = &walk->pieces.at[i];
        piece->placement = placement_within(&placement, piece->placement);
        piece->negative = purpose == PURPOSE_NEGATIVE;
    }
    return STATUS_OK;
}

static void warn_of_left_out(Run *run, int count, const char *kind) {
    if (count) WARN(run, "%d %s volume%s left out", count, kind, count == 1 ? " is" : "s are");
}

static void fill_soup(Arena *arena, Pieces pieces, Soup *soup) {
    int triangles = 0;
    EACH (piece, pieces) triangles += triangle_count(&piece->mesh);
    soup_reserve(arena, soup, triangles);
    soup->apart = true;
    EACH (piece, pieces) {
        soup_begin_object(arena, soup, (Bytes){piece->name, strlen(piece->name)});
        soup->objects.at[soup->objects.count - 1].precision = piece_precision(piece);
        soup->precision = greater(soup->precision, piece_precision(piece));
        for (int i = 0; i < piece->mesh.corners.count; i++) soup_add_corner(arena, soup, piece_corner(piece, i));
    }
}

static Status read_scene(Scene *scene, Arena *arena, ShardSplitter *splitter, Soup *soup) {
    TRY(scene_read_models(scene));
    TRY(scene_read_slicer_notes(scene));
    TRY(scene_read_drains(scene));
    Walk walk = {.scene = scene, .splitter = splitter, .most_triangles = MOST_COPIED_TRIANGLES};
    EACH (object, scene->objects) walk.most_triangles += object->corners.count / 3;
    if (walk.most_triangles > MOST_TRIANGLES) walk.most_triangles = MOST_TRIANGLES;
    const Holder build = {.placement = placement_scaling(scene->unit), .unit = scene->unit, .name = ""};
    EACH (item, scene->build) TRY(place(&walk, item, &build));
    warn_of_left_out(scene->run, walk.left_out[PURPOSE_MODIFIER], "modifier");
    warn_of_left_out(scene->run, walk.left_out[PURPOSE_SUPPORT], "support");
    soup->unit = scene->unit;
    fill_soup(arena, walk.pieces, soup);
    return STATUS_OK;
}

static void close_scene(Scene *scene) { package_close(&scene->package); }

Status threemf_parse(Run *run, Arena *arena, Bytes bytes, ShardSplitter *splitter, Soup *soup) {
    Arena lists = {0};
    __attribute__((cleanup(close_scene))) Scene scene = {.run = run, .arena = &lists};
    TRY(package_open(run, &lists, bytes, &scene.package));
    const Status status = read_scene(&scene, arena, splitter, soup);
    arena_free(&lists);
    return status;
}
