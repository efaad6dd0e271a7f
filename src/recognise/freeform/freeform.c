#include "recognise/freeform/freeform.h"

#include "base/parallel.h"
#include "mesh/pleats.h"
#include "recognise/freeform/shaper.h"
#include "recognise/freeform/split.h"

// The large families are dealt into this many lots, each of which one thread shapes.
enum { LOTS = 32 };
// A face that fails is halved so often to close in on the fault, while it has more triangles than these few. Then what
// is left is shaped anew.
enum { PATIENT_TRIES = 5, FEW_TRIANGLES = 24 };
// An area of a scan that bends more than this is too intricate for smooth faces, and stays as it is.
static const double MOST_BENDING = 1000;
// OpenCASCADE integrates over a face with a fixed number of points, which suffice for so many turns of a thread.
static const double MOST_TURNS = 5;
// The sags of wild triangles lie above this share of all.
static const double DEEP_SHARE = 0.98;

static bool is_unrecognised(const Regions *regions, int t) {
    return regions->list.at[regions->of_triangle[t]].reason == REASON_UNRECOGNISED;
}

// The connected areas of open triangles, up to sharp edges. One doubtful face alone is none, and stays.
static Groups find_families(Shaper *s) {
    const Mesh *mesh = s->survey->mesh;
    const int count = triangle_count(mesh), *region_of = s->regions->of_triangle;
    int *family = sets_new(s->run->scratch, count);
    bool *mixed = NEW(s->run->scratch, bool, count);
    for (int h = 0; h < 3 * count; h++) {
        const int twin = mesh->twin[h];
        if (twin > h && s->open[h / 3] && s->open[twin / 3] &&
            (region_of[h / 3] == region_of[twin / 3] || !is_sharp(s->survey, h)))
            sets_join(family, h / 3, twin / 3);
    }
    for (int t = 0; t < count; t++)
        mixed[sets_root(family, t)] |=
            is_unrecognised(s->regions, t) || region_of[t] != region_of[sets_root(family, t)];
    for (int t = 0; t < count; t++) s->open[t] &= mixed[sets_root(family, t)];
    const int families = sets_number(family, count);
    for (int t = 0; t < count; t++)
        if (!s->open[t]) family[t] = -1;
    s->family = family;
    return groups_by_key(s->run->scratch, family, count, families);
}

static void equip(Shaper *s, Run *run) {
    const Mesh *mesh = s->survey->mesh;
    s->run = run;
    s->local = ints_filled(run->scratch, triangle_count(mesh), -1);
    s->stations = NEW(run->scratch, Station, mesh->points.count);
    s->vertices = marks_new(run->scratch, mesh->points.count);
    s->taken = marks_new(run->scratch, triangle_count(mesh));
}

static Shaper shaper_for(Run *run, const Survey *survey, const FreeformConfig *config, Regions *regions) {
    const Mesh *mesh = survey->mesh;
    regions->accuracy =
        greater(regions->accuracy, greater(config->tolerance * survey->scale.size, survey->scale.tolerance));
    if (!regions->on_border) regions->on_border = COPY(run->arena, mesh->points.at, mesh->points.count);
    Shaper s = {
        .survey = survey, .regions = regions, .own_family = -1, .open = NEW(run->scratch, bool, triangle_count(mesh))};
    equip(&s, run);
    return s;
}

static void keep_made(Run *run, const Shaper *s) {
    EACH (region, s->made) PUSH(run->arena, s->regions->list, *region);
}

// Its parts keep the one surface.
static void cut_long_thread(Shaper *s, Ints triangles, int face) {
    const Region region = s->made.at[face - s->regions->list.count];
    const Sheet *sheet = region.surface.sheet;
    const double start = basis_start(&sheet->u), range = basis_end(&sheet->u) - start;
    const Vec3 rise = sub(sheet->poles[(sheet->u.count - 1) * sheet->v.count], sheet->poles[0]);
    const int count = (int)ceil(fabs(dot(rise, region.surface.frame.z) / region.surface.lead) / MOST_TURNS);
    Ints *parts = NEW(s->run->scratch, Ints, count + 1);
    EACH (t, triangles) {
        if (s->regions->of_triangle[*t] != face) continue;
        const double share = (sheet_nearest(sheet, triangle_centre(s->survey->mesh, *t)).u - start) / range;
        PUSH(s->run->scratch, parts[(int)(share * count)], *t);
    }
    for (int k = 1; k < count; k++) add_face(s, parts[k], region);
}

static void shape_family(Shaper *s, Ints triangles) {
    if (out_of_time(s->run)) return;
    const ArenaMark start = arena_mark(s->run->scratch);
    const int first_face = s->regions->list.count + s->made.count;
    keep_marked_cylinders(s, triangles);
    roll_blends(s, triangles);
    Groups parts = open_parts(s, triangles);
    for (int p = 0; p < parts.count; p++) keep_doubtful(s, group_at(&parts, p));
    parts = open_parts(s, triangles);
    for (int small = 0; small < 2; small++)
        for (int p = 0; p < parts.count; p++) {
            const Ints part = group_at(&parts, p);
            const int before = s->made.count;
            if ((part.count <= MOST_LEFT_OVER) == small) shape(s, part, 0);
            if (s->made.count > before + 1) merge_faces(s, part, s->regions->list.count + before);
        }
    for (int face = first_face, end = s->regions->list.count + s->made.count; face < end; face++)
        if (s->made.at[face - s->regions->list.count].surface.construction == CONSTRUCTION_HELIX)
            cut_long_thread(s, triangles, face);
    join_faces(s, triangles, first_face);
    arena_rewind(s->run->scratch, start);
}

typedef struct {
    const Groups *families;
    Ranking largest_first;
    Shaper shapers[LOTS];
} Lots;

static Status shape_lot(Run *run, void *context, int lot) {
    Lots *lots = context;
    Shaper *s = &lots->shapers[lot];
    const ArenaMark start = arena_mark(run->scratch);
    equip(s, run);
    for (int i = lot; i < lots->largest_first.count; i += LOTS) {
        s->own_family = lots->largest_first.at[i].index;
        shape_family(s, group_at(lots->families, s->own_family));
    }
    arena_rewind(run->scratch, start);
    return STATUS_OK;
}

// The squares of its bends, added up. That is alike for a fine mesh of a shape and for a coarse one.
static double bending_of(const Mesh *mesh, Ints triangles) {
    double sum = 0;
    EACH (t, triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++) sum += mesh->twin[h] > h ? squared(signed_bend(mesh, h)) : 0;
    return sum;
}

static void shape_large_families(const Shaper *s, const Groups *families) {
    Regions *regions = s->regions;
    Lots lots = {.families = families};
    for (int f = 0; f < families->count; f++)
        if (group_at(families, f).count > MOST_LEFT_OVER &&
            !(regions->rounded && bending_of(s->survey->mesh, group_at(families, f)) > MOST_BENDING))
            PUSH(s->run->scratch, lots.largest_first, (Ranked){-group_at(families, f).count, f});
    sort_ranked(lots.largest_first.at, lots.largest_first.count);
    const int count = min_int(LOTS, lots.largest_first.count), before = regions->list.count;
    for (int lot = 0; lot < count; lot++) lots.shapers[lot] = *s;
    in_parallel(s->run, count, shape_lot, &lots);
    for (int lot = 0; lot < count; lot++) {
        for (int i = lot; i < lots.largest_first.count; i += LOTS)
            EACH (t, group_at(families, lots.largest_first.at[i].index))
                if (regions->of_triangle[*t] >= before) regions->of_triangle[*t] += regions->list.count - before;
        keep_made(s->run, &lots.shapers[lot]);
    }
}

// A mesher that goes by the angle leaves the deepest sags where the faces are largest, and those may be free-form.
static double sag_of_free_facets(const Shaper *s) {
    const Mesh *mesh = s->survey->mesh;
    LIST(double) sags = {0};
    for (int h = 0; h < mesh->corners.count && s->regions->sag > 0; h++)
        if (mesh->twin[h] > h && is_unrecognised(s->regions, h / 3) && s->family[mesh->twin[h] / 3] == s->family[h / 3])
            PUSH(s->run->scratch, sags, sag_beside(mesh, h));
    return quantile(sags.at, sags.count, DEEP_SHARE);
}

// A plane's corners are the mesh's own.
static void restore_corners(const Mesh *mesh, Regions *regions) {
    for (int h = 0; h < mesh->corners.count && regions->on_border; h++)
        if (regions->list.at[regions->of_triangle[h / 3]].surface.kind == SURFACE_PLANE)
            regions->on_border[edge_start(mesh, h)] = corner_point(mesh, h);
}

void fit_freeform(Run *run, const Survey *survey, const Config *config, Regions *regions) {
    bool wanted = false;
    EACH (hint, survey->hints) regions->list.at[regions->of_triangle[hint->triangle]].standing = STANDING_SURE;
    EACH (region, regions->list) wanted |= region->reason == REASON_UNRECOGNISED || region->standing != STANDING_SURE;
    if (!config->freeform.enabled || !wanted) return;
    const ArenaMark start = arena_mark(run->scratch);
    Shaper s = shaper_for(run, survey, &config->freeform, regions);
    s.primitives = config->fit.enabled && !regions->placed && !survey->hints.count;
    s.widest_step = config->fit.max_facet_angle * DEGREE;
    for (int t = 0; t < triangle_count(survey->mesh); t++)
        s.open[t] = is_unrecognised(regions, t) || regions->list.at[regions->of_triangle[t]].standing != STANDING_SURE;
    double *areas = NEW(run->scratch, double, regions->list.count);
    for (int t = 0; t < triangle_count(survey->mesh); t++)
        areas[regions->of_triangle[t]] += triangle_area(survey->mesh, t);
    s.areas = areas;
    const Groups families = find_families(&s);
    regions->sag = greater(regions->sag, sag_of_free_facets(&s));
    shape_large_families(&s, &families);
    for (int f = 0; f < families.count; f++) {
        const Ints family = group_at(&families, f);
        if (family.count && family.count <= MOST_LEFT_OVER) shape_family(&s, family);
    }
    keep_made(run, &s);
    tidy_regions(run, survey->mesh, regions);
    absorb_crumbs(&s);
    arena_rewind(run->scratch, start);
    restore_corners(survey->mesh, regions);
    tidy_regions(run, survey->mesh, regions);
    widen_tolerances(survey->mesh, regions);
}

void refit_freeform(Run *run, const Survey *survey, const FreeformConfig *config, Refits refits, Regions *regions) {
    if (config->enabled && refits.count) {
        const ArenaMark start = arena_mark(run->scratch);
        Shaper s = shaper_for(run, survey, config, regions);
        Ints all = {0};
        s.second_try = true;
        EACH (refit, refits)
            EACH (t, refit->triangles) s.open[*t] = true;
        for (int t = 0; t < triangle_count(survey->mesh); t++)
            if (s.open[t]) PUSH(run->scratch, all, t);
        EACH (refit, refits)
            if (refit->tries)
                shape_in_parts(&s, refit->triangles,
                               !refit->misshapen && refit->tries <= PATIENT_TRIES &&
                                       refit->triangles.count > FEW_TRIANGLES
                                   ? &refit->old
                                   : NULL);
            else
                shape(&s, refit->triangles, 0);
        join_faces(&s, all, regions->list.count);
        keep_made(run, &s);
        arena_rewind(run->scratch, start);
    }
    restore_corners(survey->mesh, regions);
}
