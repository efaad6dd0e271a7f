// A mesher that goes by the sag alone leaves steep and even folded triangles on a thin torus, which growing does not
// cross. Once a torus is beyond doubt, any small facet with its vertices exactly on it is its own.
#include "recognise/fit/fitter.h"

enum { BEYOND_DOUBT = 30 }; // facets

// A facet may sag by this many times the most that others do, and by this share of the tube's radius.
static const double WILD_SAG = 4, WILD_DEPTH = 0.7;

static bool belongs(const Fitter *fitter, const Piece *torus, int f) {
    const Match match = match_facet(fitter, torus, f, 2 * torus->tolerance);
    return fitter->facets[f].vertices.count <= 4 &&
           match.sag <= lesser(WILD_SAG * greater(torus->sag, fitter->exporter.sag), WILD_DEPTH * torus->surface.tube);
}

static bool gives_way(const Fitter *fitter, const Piece *other, const Piece *torus) {
    EACH (f, other->facets)
        if (!belongs(fitter, torus, *f)) return false;
    return true;
}

static void annex(Fitter *fitter, int p) {
    Piece *torus = &fitter->pieces.at[p];
    for (int i = 0; i < torus->facets.count; i++)
        EACH (link, fitter->facets[torus->facets.at[i]].links) {
            const int f = link->facet, owner = fitter->owner[f];
            if (owner == p || !belongs(fitter, torus, f)) continue;
            if (owner >= 0 && !gives_way(fitter, &fitter->pieces.at[owner], torus)) continue;
            if (owner >= 0) dissolve_piece(fitter, owner);
            fitter->owner[f] = p;
            PUSH(fitter->arena, torus->facets, f);
        }
}

void annex_wild_facets(Fitter *fitter) {
    for (int p = 0; p < fitter->pieces.count; p++) {
        const Piece *piece = &fitter->pieces.at[p];
        if (piece->surface.kind == SURFACE_TORUS && piece->facets.count >= BEYOND_DOUBT && !piece->band &&
            piece->tolerance == fitter->scale.tolerance && piece->evidence == EVIDENCE_STRONG)
            annex(fitter, p);
    }
}
