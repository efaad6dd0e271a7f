#include "mesh/bodies.h"

#include "mesh/lots.h"
#include "mesh/missed.h"
#include "mesh/nest.h"
#include "mesh/rounding.h"
#include "mesh/shapeless.h"
#include "mesh/table.h"

#include <string.h>

// A body is fitted as part of a whole that is at most this many times its size.
static const double LARGEST_WHOLE = 10;

Scale body_scale(const Body *body, Scale whole) {
    const Box box = mesh_box(&body->mesh);
    return (Scale){body->tolerance, lesser(whole.size, LARGEST_WHOLE * box_diagonal(&box))};
}

bool *hidden_vertices(Arena *arena, const Body *body) {
    bool *hidden = NEW(arena, bool, body->mesh.points.count);
    for (int h = 0; h < body->mesh.corners.count && body->hidden; h++)
        hidden[edge_start(&body->mesh, h)] |= body->hidden[h / 3] && edge_start(&body->mesh, h) < body->measured;
    return hidden;
}

const char *repair_name(RepairKind kind) {
    static const char *const names[REPAIR_KINDS] = {
        [REPAIR_COLLAPSED] = "collapsed_triangles",
        [REPAIR_DUPLICATE] = "duplicate_triangles",
        [REPAIR_CRACK] = "cracked_vertices",
        [REPAIR_T_JUNCTION] = "t_junctions",
        [REPAIR_FLIPPED] = "flipped_triangles",
        [REPAIR_TOUCHING] = "touching_edges",
        [REPAIR_HOLE] = "filled_holes",
        [REPAIR_SLIVER] = "slivers",
        [REPAIR_INSIDE_OUT] = "inside_out_bodies",
        [REPAIR_FLAT_BODY] = "flat_bodies",
        [REPAIR_MISSED_PATCH] = "missed_patches",
        [REPAIR_FLAKE] = "flakes",
        [REPAIR_TABLE] = "tables",
        [REPAIR_BASE] = "bases",
    };
    return names[kind];
}

// NULL if the triangle is in no object, or in one without a name.
static const char *name_at(const Soup *soup, int triangle) {
    int after = 0;
    for (int end = soup->objects.count; after < end;) {
        const int middle = (after + end) / 2;
        if (soup->objects.at[middle].first <= triangle)
            after = middle + 1;
        else
            end = middle;
    }
    return after ? soup->objects.at[after - 1].name : NULL;
}

// Names that differ within a body are those of its faces or materials.
static const char *common_name(Arena *arena, const Soup *soup, Ints triangles) {
    const char *name = name_at(soup, triangles.at[0]);
    if (!name) return NULL;
    EACH (t, triangles) {
        const char *other = name_at(soup, *t);
        if (other != name && (!other || strcmp(other, name) != 0)) return NULL;
    }
    return arena_format(arena, "%s", name);
}

static void separate(Run *run, const Soup *soup, const Repair *repair, Bodies *bodies) {
    const Mesh *whole = &repair->mesh;
    const ArenaMark mark = arena_mark(run->scratch);
    const int count = whole->corners.count;
    int *body_of = sets_new(run->scratch, count / 3);
    for (int h = 0; h < count; h++)
        if (whole->twin[h] > h) sets_join(body_of, h / 3, whole->twin[h] / 3);
    const int body_count = sets_number(body_of, count / 3);
    const Groups groups = groups_by_key(run->scratch, body_of, count / 3, body_count);
    int *local = ints_filled(run->scratch, count / 3, -1);
    for (int b = 0; b < body_count; b++) {
        const Mesh mesh = mesh_extract(run->arena, whole, group_at(&groups, b), local);
        const bool closed = mesh_is_closed(&mesh);
        const double area = mesh_area(&mesh), tolerance = repair->tolerance;
        const Box box = mesh_box(&mesh);
        const bool flat =
            closed ? fabs(mesh_volume(&mesh)) <= area * tolerance / 2 : area <= box_diagonal(&box) * tolerance;
        Ints sources = group_at(&groups, b);
        EACH (t, sources) *t = repair->source.at[*t];
        if (flat) {
            bodies->repairs[REPAIR_FLAT_BODY]++;
            PUSH(run->arena, bodies->flat, box);
            EACH (t, sources) PUSH(run->arena, bodies->left_out, *t);
        } else
            PUSH(run->arena, bodies->list,
                 (Body){mesh, closed, .cavity_of = -1, .name = common_name(run->arena, soup, sources),
                        .source = COPY(run->arena, sources.at, sources.count), .precision = tolerance});
    }
    arena_rewind(run->scratch, mark);
}

// Drops the flakes among the bodies from `first` on, and closes the patches that the others miss.
static void repair_scan(Run *run, const ScanConfig *config, Grain grain, int first, Bodies *bodies) {
    double area = 0;
    int kept = first;
    for (int b = first; b < bodies->list.count; b++) area += mesh_area(&bodies->list.at[b].mesh);
    for (int b = first; b < bodies->list.count; b++) {
        Body body = bodies->list.at[b];
        const double own = mesh_area(&body.mesh);
        if (own < config->flake_size * area) {
            bodies->repairs[REPAIR_FLAKE]++;
            for (int t = 0; t < triangle_count(&body.mesh); t++) PUSH(run->arena, bodies->left_out, body.source[t]);
            continue;
        }
        body.grain = grain;
        body.measured = body.mesh.points.count;
        bodies->repairs[REPAIR_BASE] +=
            config->table && close_base(run, &body.mesh, grain, config->hole_size * own, &body.source);
        body.placed = body.mesh.points.count;
        bodies->repairs[REPAIR_MISSED_PATCH] +=
            span_missed_patches(run, &body.mesh, grain.spacing, config->hole_size * own, &body.source);
        body.closed = mesh_is_closed(&body.mesh);
        bodies->list.at[kept++] = body;
    }
    bodies->list.count = kept;
    if (grain.noise > bodies->grain.noise) bodies->grain = grain;
}

static Grain grain_of(const Repair *repair, const Config *config) {
    if (!config->fit.enabled) return (Grain){0};
    const double given = config->scan.noise > 0 ? config->scan.noise : config->input.tolerance / NOISES_PER_TOLERANCE;
    Grain grain = measure_grain(repair->scratch, &repair->mesh, repair->tolerance, (ScanMode)config->scan.mode);
    if (grain.noise > 0 && given > 0) {
        grain.drift *= given / grain.noise;
        grain.noise = given;
    }
    return grain;
}

static void drop_table(Run *run, Repair *repair, Grain grain, Bodies *bodies) {
    const int count = triangle_count(&repair->mesh);
    const Ints kept = clear_table(repair->arena, &repair->mesh, grain);
    if (kept.count == count) return;
    bodies->repairs[REPAIR_TABLE]++;
    for (int t = 0, k = 0; t < count; t++)
        if (k < kept.count && kept.at[k] == t)
            repair->source.at[k++] = repair->source.at[t];
        else
            PUSH(run->arena, bodies->left_out, repair->source.at[t]);
    repair->source.count = kept.count;
    repair->mesh = mesh_extract(repair->arena, &repair->mesh, kept, ints_filled(repair->arena, count, -1));
}

static bool skips_shapeless(const Config *config) {
    return config->limits.skip_shapeless && !config->hints.count && (config->fit.enabled || config->freeform.enabled);
}

// Of the bodies from `first` on. True if those are most of them.
static bool mark_shapeless(Arena *scratch, Bodies *bodies, int first, bool noisy) {
    int excess = 0;
    for (int b = first; b < bodies->list.count; b++) {
        Body *body = &bodies->list.at[b];
        body->shapeless = is_shapeless(scratch, &body->mesh, noisy);
        excess += (body->shapeless ? 1 : -1) * triangle_count(&body->mesh);
    }
    return excess > 0;
}

static void add_bodies(Run *run, const Soup *soup, Lot lot, const Config *config, Bodies *bodies) {
    Arena arena = {0};
    const Box box = triangles_box(soup, lot.triangles);
    // A user's tolerance is for fitting. Welding by it could close gaps and walls that were meant.
    Repair repair = {.arena = &arena, .scratch = run->scratch, .tolerance = lot.precision, .counts = bodies->repairs};
    weld_soup(&repair, soup, lot.triangles);
    drop_duplicates(&repair);
    close_cracks(&repair, config->repair.crack_width * box_diagonal(&box));
    orient_and_pair(&repair);
    const Grain grain = grain_of(&repair, config);
    if (grain.noise == 0) {
        fill_holes(&repair, config->repair.hole_size);
        remove_slivers(&repair);
    } else if (config->scan.table)
        drop_table(run, &repair, grain, bodies);
    double tolerance = config->input.tolerance;
    if (!(tolerance > 0))
        tolerance =
            grain.noise > 0 ? repair.tolerance : hidden_rounding(&repair.mesh, repair.tolerance, box_diagonal(&box));
    bodies->scale.tolerance = greater(bodies->scale.tolerance, tolerance);
    bodies->scale.size = greater(bodies->scale.size, box_diagonal(&box));
    const int before = bodies->list.count;
    separate(run, soup, &repair, bodies);
    for (int b = before; b < bodies->list.count; b++) bodies->list.at[b].tolerance = tolerance;
    arena_free(&arena);
    const bool designed = !skips_shapeless(config) || !mark_shapeless(run->scratch, bodies, before, grain.noise > 0);
    if (grain.noise > 0 && designed) repair_scan(run, &config->scan, grain, before, bodies);
    if (bodies->list.count > before) nest_bodies(run, bodies, before);
}

Status build_bodies(Run *run, const Soup *soup, const Config *config, Bodies *bodies) {
    *bodies = (Bodies){0};
    const int triangles = soup->corners.count / 3;
    for (int next = 1, first = 0; first < triangles; next++) {
        const int end = soup->apart && next < soup->objects.count ? soup->objects.at[next].first : triangles;
        Arena arena = {0};
        const Lot whole = {{NEW(&arena, int, end - first), end - first, end - first},
                           soup->apart ? soup->objects.at[next - 1].precision : soup->precision};
        for (int t = first; t < end; t++) whole.triangles.at[t - first] = t;
        const Lots lots = part_lot(&arena, soup, whole);
        EACH (lot, lots) add_bodies(run, soup, *lot, config, bodies);
        arena_free(&arena);
        first = end;
    }
    if (bodies->list.count == 0) return FAIL(run, "its triangles enclose no volume and cover no area");
    if (config->scan.noise > 0 && bodies->grain.noise == 0)
        WARN(run, "--noise is ignored: the mesh does not look like a scan. If it is one, give --set scan.mode=always");
    return STATUS_OK;
}
