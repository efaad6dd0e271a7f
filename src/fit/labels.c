// From pieces, which are made of facets, to regions, which are made of triangles.
#include "fit/fitter.h"

enum { POLISHED_POINTS = 3000, COMPARED_POINTS = 16 };

static const double NOISE_PER_MEDIAN = 4;
// A small piece's surface is its larger neighbour's if its vertices lie within this many tolerances of that.
static const double SAME_SURFACE = 3;

// A surface bulges from its facets by at most this many times what the primitives do, or by this share of the size.
static const double SAG_RATIO = 1.5, LEAST_SAG = 7e-4;

const char REASON_UNRECOGNISED[] = "no surface fits here";

Region flat_region(Vec3 centre, Vec3 normal, double tolerance, const char *reason) {
    return (Region){.surface = surface_plane(centre, normal),
                    .noise = tolerance,
                    .tolerance = tolerance,
                    .edges = reason ? EDGES_CHORDS : EDGES_EXACT,
                    .reason = reason};
}

double noise_of(Arena *scratch, const Surface *surface, const Sample *sample, double least) {
    double *off = NEW(scratch, double, sample->points.count);
    for (int i = 0; i < sample->points.count; i++) off[i] = surface_distance(surface, sample->points.at[i]);
    const double median = quantile(off, sample->points.count, 0.5);
    return greater(least, lesser(NOISE_PER_MEDIAN * median, off[sample->points.count - 1]));
}

double deviation_of(const Mesh *mesh, Ints triangles, const Surface *surface) {
    double largest = 0;
    EACH (t, triangles)
        for (int h = 3 * *t; h < 3 * *t + 3; h++)
            largest = greater(largest, surface_distance(surface, corner_point(mesh, h)));
    return largest;
}

static Region polish(Fitter *fitter, Piece *piece) {
    Region region = {.surface = piece->surface, .reversed = piece->sense < 0};
    if (!piece->facets.count) return region;
    const ArenaMark start = arena_mark(fitter->scratch);
    Sample sample = sample_of(fitter, piece->facets, POLISHED_POINTS);
    // A blend's vertices do not decide its surface: its neighbours did.
    if (piece->evidence == EVIDENCE_STRONG)
        refine_robustly(fitter->scratch, &piece->surface, &sample, fitter->scale.tolerance);
    region.surface = piece->surface;

    region.noise = region.tolerance = noise_of(fitter->scratch, &piece->surface, &sample, fitter->scale.tolerance);

    arena_rewind(fitter->scratch, start);
    return region;
}

static bool lies_on(Fitter *fitter, const Piece *small, const Piece *large) {
    if (small->surface.kind != large->surface.kind || small->sense != large->sense) return false;
    const ArenaMark start = arena_mark(fitter->scratch);
    const Sample sample = sample_of(fitter, small->facets, COMPARED_POINTS);
    const double off = largest_distance(&large->surface, &sample);
    arena_rewind(fitter->scratch, start);
    return off <= SAME_SURFACE * greater(small->tolerance, large->tolerance);
}

// Pieces of one surface that stray facets kept apart are neighbours now.
static void join_coincident(Fitter *fitter, int *of_triangle) {
    const Mesh *mesh = fitter->mesh;
    const int count = fitter->pieces.count;
    int *sets = sets_new(fitter->scratch, count), *largest = sets_new(fitter->scratch, count);
    int *compared = ints_filled(fitter->scratch, count, -1);
    const Groups triangles = groups_by_key(fitter->scratch, of_triangle, triangle_count(mesh), count);
    const Piece *pieces = fitter->pieces.at;
    for (int p = 0; p < count; p++)
        for (int i = 0; i < 3 * group_at(&triangles, p).count; i++) {
            const int twin = mesh->twin[3 * group_at(&triangles, p).at[i / 3] + i % 3],
                      q = twin < 0 ? -1 : of_triangle[twin / 3];
            if (q < 0 || q == p || compared[q] == p || pieces[q].facets.count < pieces[p].facets.count) continue;
            compared[q] = p;
            if (lies_on(fitter, &pieces[p], &pieces[q])) sets_join(sets, p, q);
        }
    for (int p = 0; p < count; p++)
        if (pieces[p].facets.count > pieces[largest[sets_root(sets, p)]].facets.count) largest[sets_root(sets, p)] = p;
    for (int t = 0; t < triangle_count(mesh); t++)
        if (of_triangle[t] >= 0) of_triangle[t] = largest[sets_root(sets, of_triangle[t])];
}

void label_triangles(Fitter *fitter, Run *run, Regions *regions) {
    const ArenaMark start = arena_mark(fitter->scratch);
    const Mesh *mesh = fitter->mesh;
    *regions = (Regions){.of_triangle = NEW(run->arena, int, triangle_count(mesh))};
    EACH (piece, fitter->pieces) PUSH(run->arena, regions->list, polish(fitter, piece));
    for (int t = 0; t < triangle_count(mesh); t++)
        regions->of_triangle[t] = fitter->owner[fitter->patches->facets.of_triangle[t]];
    absorb_strays(fitter, regions->of_triangle);
    join_coincident(fitter, regions->of_triangle);
    label_planes(fitter, run, regions);
    label_stand_ins(fitter, run, regions);
    for (int t = 0; t < triangle_count(mesh); t++) {
        const int p = regions->of_triangle[t];
        if (p < fitter->pieces.count)
            regions->sag = greater(regions->sag, lesser(fitter->pieces.at[p].sag, fitter->exporter.sag));
    }
    arena_rewind(fitter->scratch, start);
    tidy_regions(run, mesh, regions);
    widen_tolerances(mesh, regions);
}

void tidy_regions(Run *run, const Mesh *mesh, Regions *regions) {
    const int count = triangle_count(mesh);
    int *tidy = sets_new(run->arena, count);
    for (int h = 0; h < 3 * count; h++)
        if (mesh->twin[h] > h && regions->of_triangle[h / 3] == regions->of_triangle[mesh->twin[h] / 3])
            sets_join(tidy, h / 3, mesh->twin[h] / 3);
    const int region_count = sets_number(tidy, count);
    Region *list = NEW(run->arena, Region, region_count);
    for (int t = 0; t < count; t++) list[tidy[t]] = regions->list.at[regions->of_triangle[t]];

    *regions = (Regions){{list, region_count, region_count}, tidy, regions->sag, regions->accuracy, regions->placed};
}

void widen_tolerances(const Mesh *mesh, Regions *regions) {
    for (int h = 0; h < mesh->corners.count; h++) {
        Region *region = &regions->list.at[regions->of_triangle[h / 3]];
        region->tolerance = greater(region->tolerance, surface_distance(&region->surface, corner_point(mesh, h)));
    }
}

double most_sag(const Regions *regions, Scale scale) {
    return regions->sag > 0 ? greater(SAG_RATIO * regions->sag, LEAST_SAG * scale.size) : INFINITY;
}
