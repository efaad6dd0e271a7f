// From pieces, which are made of facets, to regions, which are made of triangles.
#include "recognise/fit/fitter.h"

enum { POLISHED_POINTS = 3000, COMPARED_POINTS = 16 };

// A small piece's surface is its larger neighbour's if its vertices lie within this many tolerances of that.
static const double SAME_SURFACE = 3;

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
