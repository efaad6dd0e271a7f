// Recognition in rounds. The first round trusts the vertices as far as the file's precision goes. Each later one
// looks at what is left with a looser tolerance, for the faces whose vertices the exporter placed less exactly.
#include "fit/fitter.h"

enum { POLISHED_POINTS = 3000 };

// The most by which the tolerance grows from one round to the next.
static const double LOOSENING = 12;
static const double NOISE_PER_MEDIAN = 4;

Region flat_region(Vec3 centre, Vec3 normal, double tolerance, const char *reason) {
    return (Region){
        .surface = surface_plane(centre, normal), .noise = tolerance, .tolerance = tolerance, .reason = reason};
}

void measure_region(Arena *scratch, const Sample *sample, double least, Region *region) {
    double *off = NEW(scratch, double, sample->points.count);
    for (int i = 0; i < sample->points.count; i++) off[i] = surface_distance(&region->surface, sample->points.at[i]);
    region->tolerance = greater(least, quantile(off, sample->points.count, 1));
    region->noise = clamp(NOISE_PER_MEDIAN * off[sample->points.count / 2], least, region->tolerance);
}

// An exporter keeps to one chord error and one angle in a whole file.
static void learn_exporter(Fitter *fitter) {
    fitter->exporter.span = fitter->exporter.sag = 0;
    EACH (piece, fitter->pieces) {
        if (!piece->facets.count || piece->evidence != EVIDENCE_STRONG) continue;
        fitter->exporter.span = greater(fitter->exporter.span, piece->span);
        fitter->exporter.sag = greater(fitter->exporter.sag, piece->sag);
    }
}

static void drop_fading(Fitter *fitter) {
    const ArenaMark start = arena_mark(fitter->scratch);
    Ints fading = {0};
    for (int p = 0; p < fitter->pieces.count; p++) {
        const Piece *piece = &fitter->pieces.at[p];
        if (piece->facets.count && !piece->settled && fades_out(fitter, piece)) PUSH(fitter->scratch, fading, p);
    }
    EACH (p, fading) dissolve_piece(fitter, *p);
    arena_rewind(fitter->scratch, start);
}

static void settle(Fitter *fitter) {
    for (int p = 0; p < fitter->pieces.count; p++) {
        Piece *piece = &fitter->pieces.at[p];
        if (!piece->facets.count || piece->settled) continue;
        if (piece->evidence == EVIDENCE_STRONG || count_tangent_neighbours(fitter, piece) >= 2)
            piece->settled = true;
        else
            dissolve_piece(fitter, p);
    }
}

static void run_round(Fitter *fitter) {
    seed_pieces(fitter);
    merge_pieces(fitter);
    drop_fading(fitter);
    learn_exporter(fitter);
    find_blends(fitter);
    merge_pieces(fitter);
    drop_fading(fitter);
    settle(fitter);
}

static void label_piece(Fitter *fitter, const Piece *piece, Run *run, Regions *regions) {
    const ArenaMark start = arena_mark(fitter->scratch);
    Region region = {.surface = piece->surface, .reversed = piece->sense < 0};
    Sample sample = sample_of(fitter, piece->facets, POLISHED_POINTS);
    // A blend's vertices do not decide its surface: its neighbours did.
    if (piece->evidence == EVIDENCE_STRONG)
        refine_robustly(fitter->scratch, &region.surface, &sample, fitter->scale.tolerance);
    measure_region(fitter->scratch, &sample, fitter->scale.tolerance, &region);
    arena_rewind(fitter->scratch, start);
    EACH (f, piece->facets)
        EACH (t, fitter->facets[*f].triangles) regions->of_triangle[*t] = regions->list.count;
    PUSH(run->arena, regions->list, region);
}

void fit_regions(Run *run, const Mesh *mesh, const Patches *patches, const Curvature *curvature, Scale scale,
                 const FitConfig *config, Regions *regions) {
    Arena arena = {0};
    const int count = patches->facets.count;
    Fitter fitter = {.arena = &arena,
                     .scratch = run->scratch,
                     .mesh = mesh,
                     .patches = patches,
                     .facets = patches->facets.at,
                     .facet_count = count,
                     .curvature = curvature,
                     .scale = scale,
                     .max_span = config->max_facet_angle * DEGREE,
                     .owner = ints_filled(&arena, count, -1),
                     .inside = marks_new(&arena, count),
                     .asked = marks_new(&arena, count),
                     .seen_vertices = marks_new(&arena, mesh->points.count)};
    const double loosest = greater(config->loosest_tolerance * scale.size, 2 * scale.tolerance);
    const int last_round = (int)ceil(log(loosest / scale.tolerance) / log(LOOSENING));
    for (int round = 0; round <= last_round; round++) {
        fitter.tolerance = scale.tolerance * pow(loosest / scale.tolerance, (double)round / last_round);
        run_round(&fitter);
    }
    absorb_strays(&fitter, loosest);
    release_flats(&fitter);
    *regions = (Regions){.of_triangle = NEW(run->arena, int, triangle_count(mesh))};
    EACH (piece, fitter.pieces)
        if (piece->facets.count) label_piece(&fitter, piece, run, regions);
    label_planes(&fitter, loosest, run, regions);
    arena_free(&arena);
    tidy_regions(run, mesh, regions);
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
    *regions = (Regions){{list, region_count, region_count}, tidy};
}
