#include "recognise/fit/fitter.h"

enum { MOST_CLUES = 96 };
// Of more facets than the first number, the second number tell as much.
enum { MANY_FACETS = 5000, ENOUGH_FACETS = 2000 };

// A free facet this many times larger than its neighbour is most likely a plane.
static const double LARGER = 5;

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
    const int taken = facets.count > MANY_FACETS ? ENOUGH_FACETS : facets.count;
    marks_clear(&fitter->seen_vertices);
    for (int i = 0; i < taken; i++)
        EACH (v, fitter->facets[facets.at[spread_pick(i, taken, facets.count)]].corners)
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

static void note_axis(const Fitter *fitter, const Facet *facet, int beside, Clues *clues) {
    const int owner = fitter->owner[beside];
    const Surface *surface = owner < 0 ? NULL : &fitter->pieces.at[owner].surface;
    if (clues->axis_count == MOST_AXES ||
        !(surface ? surface_has_axis(surface) : fitter->facets[beside].area > LARGER * facet->area))
        return;
    const Vec3 axis = surface ? surface->frame.z : fitter->facets[beside].normal;
    for (int i = 0; i < clues->axis_count; i++)
        if (fabs(dot(axis, clues->axes[i])) > cos(DEGREE)) return;
    clues->axes[clues->axis_count++] = axis;
}

Clues clues_of(Fitter *fitter, Ints facets) {
    const int taken = min_int(facets.count, MOST_CLUES);
    Clues clues = {.at = NEW(fitter->scratch, Clue, taken), .count = taken, .capacity = taken};
    for (int i = 0; i < taken; i++) {
        const int f = facets.at[spread_pick(i, taken, facets.count)];
        const Facet *facet = &fitter->facets[f];
        clues.at[i] = (Clue){facet->normal, facet->centre, triangle_circumcentre(fitter->mesh, facet->triangles.at[0]),
                             facet->area, fitter->curvature[f]};
        EACH (link, facet->links) note_axis(fitter, facet, link->facet, &clues);
    }
    return clues;
}
