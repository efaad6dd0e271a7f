#include "fit/fitter.h"

enum { MOST_CLUES = 96 };

void dissolve_piece(Fitter *fitter, int piece) {
    EACH (f, fitter->pieces.at[piece].facets) fitter->owner[*f] = -1;
    fitter->pieces.at[piece].facets.count = 0;
}

int claim_piece(Fitter *fitter, const Piece *piece) {
    Piece kept = *piece;
    kept.facets.at = COPY(fitter->arena, piece->facets.at, piece->facets.count);
    kept.facets.capacity = kept.facets.count;
    EACH (f, kept.facets)
        if (fitter->owner[*f] >= 0) dissolve_piece(fitter, fitter->owner[*f]);
    EACH (f, kept.facets) fitter->owner[*f] = fitter->pieces.count;
    PUSH(fitter->arena, fitter->pieces, kept);
    return fitter->pieces.count - 1;
}

void mark_inside(Fitter *fitter, Ints facets) {
    marks_clear(&fitter->inside);
    EACH (f, facets) mark(&fitter->inside, *f);
}

Ints vertices_of(Fitter *fitter, Ints facets) {
    Ints vertices = {0};
    marks_clear(&fitter->seen_vertices);
    EACH (f, facets)
        EACH (v, fitter->facets[*f].corners)
            if (mark(&fitter->seen_vertices, *v)) PUSH(fitter->scratch, vertices, *v);
    return vertices;
}

Sample sample_of(Fitter *fitter, Ints facets, int most) {
    const Ints vertices = vertices_of(fitter, facets);
    const int taken = min_int(vertices.count, most);
    Sample sample = {.points = {NEW(fitter->scratch, Vec3, taken), taken, taken}};
    for (int i = 0; i < taken; i++)
        sample.points.at[i] = vertex_point(fitter, vertices.at[spread_pick(i, taken, vertices.count)]);
    return sample;
}

Clues clues_of(Fitter *fitter, Ints facets) {
    const int taken = min_int(facets.count, MOST_CLUES);
    const Clues clues = {NEW(fitter->scratch, Clue, taken), taken, taken};
    for (int i = 0; i < taken; i++) {
        const int f = facets.at[spread_pick(i, taken, facets.count)];
        const Facet *facet = &fitter->facets[f];
        clues.at[i] = (Clue){facet->normal, facet->centre, triangle_circumcentre(fitter->mesh, facet->triangles.at[0]),
                             facet->area, fitter->curvature[f]};
    }
    return clues;
}
