// Recognition in rounds. The first round trusts the vertices as far as the file's precision goes. Each later one
// looks at what is left with a looser tolerance, for the faces whose vertices the exporter placed less exactly.
#include "recognise/fit/fitter.h"

// The most by which the tolerance grows from one round to the next.
static const double LOOSENING = 12;
static const double FAR_COARSER = 2, MANY_ARCS = 0.4;
enum { LONG_ARC = 12, MOST_ARCS = 64 }; // facets; pieces

static bool is_confirmed(const Piece *piece) { return piece->facets.count && piece->evidence == EVIDENCE_STRONG; }

// An exporter keeps to one chord error and one angle in a whole file, and each long arc comes close to one of them.
// A piece that is far coarser in both than many such arcs was drawn as a polygon, and says nothing about either.
static void learn_exporter(Fitter *fitter) {
    const Piece *arcs[MOST_ARCS];
    int count = 0;
    EACH (piece, fitter->pieces)
        if (is_confirmed(piece) && is_ruled(piece) && piece->facets.count >= LONG_ARC && count < MOST_ARCS)
            arcs[count++] = piece;
    fitter->exporter.span = fitter->exporter.sag = 0;
    EACH (piece, fitter->pieces) {
        int finer = 0;
        for (int i = 0; i < count; i++)
            finer += piece->span > FAR_COARSER * arcs[i]->span && piece->sag > FAR_COARSER * FAR_COARSER * arcs[i]->sag;
        piece->coarse = finer > MANY_ARCS * count;
        if (!is_confirmed(piece) || piece->coarse) continue;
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

// One row of facets fits a torus that bulges far more than the exporter would allow, where a cone misses by a little.
static bool bulges(const Fitter *fitter, const Piece *piece) {
    return piece->band && !is_ruled(piece) && fitter->exporter.sag > 0 &&
           piece->sag > FAR_COARSER * FAR_COARSER * fitter->exporter.sag;
}

static void settle(Fitter *fitter) {
    for (int p = 0; p < fitter->pieces.count; p++) {
        Piece *piece = &fitter->pieces.at[p];
        if (bulges(fitter, piece)) dissolve_piece(fitter, p);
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

void fit_regions(Run *run, const Survey *survey, const FitConfig *config, Regions *regions) {
    const Mesh *mesh = survey->mesh;
    const Patches *patches = &survey->patches;
    const Scale scale = survey->scale;
    Arena arena = {0};
    const int count = patches->facets.count;
    Fitter fitter = {.run = run,
                     .arena = &arena,
                     .scratch = run->scratch,
                     .mesh = mesh,
                     .patches = patches,
                     .facets = patches->facets.at,
                     .facet_count = count,
                     .curvature = survey->curvature,
                     .scale = scale,
                     .max_span = config->max_facet_angle * DEGREE,
                     .owner = ints_filled(&arena, count, -1),
                     .hinted = ints_filled(&arena, count, -1),
                     .crowd = NEW(&arena, int, count),
                     .inside = marks_new(&arena, count),
                     .asked = marks_new(&arena, count),
                     .seen_vertices = marks_new(&arena, mesh->points.count)};
    const double loosest = fitter.loosest = greater(config->loosest_tolerance * scale.size, 2 * scale.tolerance);
    const int last_round = (int)ceil(log(loosest / scale.tolerance) / log(LOOSENING));
    for (int round = 0; round <= last_round && config->enabled && !out_of_time(run); round++) {
        fitter.tolerance = scale.tolerance * pow(loosest / scale.tolerance, (double)round / last_round);
        run_round(&fitter);
        if (round == 0) annex_wild_facets(&fitter);
    }
    release_covered(&fitter);
    learn_exporter(&fitter);
    release_polygons(&fitter);
    release_flats(&fitter);
    learn_exporter(&fitter);
    release_cut_rows(&fitter);
    follow_hints(&fitter, survey->hints);
    label_triangles(&fitter, run, regions);
    arena_free(&arena);
}
