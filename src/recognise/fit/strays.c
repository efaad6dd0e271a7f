// Facets that belong to a piece although some of their vertices miss it. An exporter puts the vertices of a border on
// an approximated curve. A program that cuts meshes, such as OpenSCAD, puts them on the chords. And one facet can run
// on from a cylinder into the torus beside it.
#include "recognise/fit/fitter.h"

enum { MOST_SUITORS = 6, MOST_SHARED_TRIANGLES = 256 };

// What is left of a cut facet sags and tilts hardly more than a whole one: by half its span.
static const double CUT_SAG = 1.25, CUT_TILT = 0.65;
// A chord is parallel to the surface at its middle, to within this share of its span.
static const double CHORD_TILT = 0.25;
// A triangle with its corners on a sphere or torus belongs to it if it sags by at most this many times the usual.
static const double WILD_SAG = 4;
// A free facet up to this many times as wide as a cut one beside it is part of the same curved area.
static const double SAME_AREA = 4;

// A ledge stands across the faces beside it, at more than this.
static const double LEDGE_ANGLE = 40 * DEGREE;
// A stray vertex is off by less than this share of its facet's width.
static const double STRAY_SHARE = 0.125;

typedef struct {
    Fitter *fitter;
    int *of_triangle;
    int *offer;  // for each triangle of a waiting facet, the piece that it would join
    double *bid; // for each waiting facet, its misfit under that offer
    bool *cut;   // for each facet, whether it needs its vertices to be on chords
    bool *off;   // for each facet, whether it has stray or cut vertices
    Ranking waiting;
} Absorber;

static bool is_on_chord_side(const Piece *piece, const Match *match) {
    return piece->surface.kind == SURFACE_TORUS || match->outside <= 2 * piece->tolerance;
}

static bool is_cut_from(const Piece *piece, const Match *match) {
    return is_on_chord_side(piece, match) && greater(match->off, match->sag) <= CUT_SAG * piece->sag &&
           match->tilt <= CUT_TILT * piece->span;
}

static bool strays_from(const Absorber *a, const Piece *piece, const Facet *facet, Match match) {
    // A mesher that goes by the sag alone can fold a triangle right over in a narrow fillet.
    const double sag = greater(piece->sag, a->fitter->exporter.sag);
    if (!is_ruled(piece) && facet->vertices.count == 3 && match.off <= piece->tolerance && match.sag <= WILD_SAG * sag)
        return true;
    // A sliver along a curve stands in that curve's plane, however the surface lies.
    const bool sliver = facet->vertices.count == 3 && facet->width <= 2 * piece->sag;
    if (sliver && match.off <= greater(piece->tolerance, facet->width / 4)) match.tilt = 0;
    // A narrow face beside the piece stays within reach too, but it turns away.
    if (match.off > piece->tolerance && match.tilt > piece->span && match.off > STRAY_SHARE * facet->width)
        return false;
    // A stray vertex bends a facet into triangles. One that is flat all the same must lie like a chord.
    if (match.off > 3 * piece->tolerance && facet->vertices.count > 3 && match.tilt > CHORD_TILT * match.span)
        return false;
    match.sag = greater(match.sag - match.off, 0);
    return match.off <= a->fitter->loosest && is_plausible(a->fitter, piece, &match);
}

// Finds the best of the pieces for a triangle, and returns its misfit.
static double place_triangle(Absorber *a, int f, int t, Ints suitors) {
    const Facet *facet = &a->fitter->facets[f];
    double least = INFINITY;
    bool cut = false, off = false;
    EACH (p, suitors) {
        const Piece *piece = &a->fitter->pieces.at[*p];
        if (is_lid(a->fitter, piece, facet)) continue;
        const Match match = match_triangle(a->fitter, piece, t);
        const bool stray = strays_from(a, piece, facet, match);
        const double misfit =
            2 * match.off + match.sag + sin(lesser(match.tilt, PI / 2)) * triangle_height(a->fitter->mesh, t);
        if (!(misfit < least) || !(stray || is_cut_from(piece, &match))) continue;
        least = misfit;
        cut = !stray;
        off = match.off > 3 * piece->tolerance;
        a->offer[t] = *p;
    }
    a->cut[f] |= cut;
    a->off[f] |= off;
    return least;
}

static void make_offer(Absorber *a, int f) {
    const Fitter *fitter = a->fitter;
    const Facet *facet = &fitter->facets[f];
    if (fitter->owner[f] >= 0 || fitter->hinted[f] >= 0 || facet->triangles.count > MOST_SHARED_TRIANGLES) return;
    int pieces[MOST_SUITORS];
    Ints suitors = {pieces, 0, MOST_SUITORS};
    EACH (link, facet->links) {
        const int p = a->of_triangle[fitter->mesh->twin[link->edge] / 3];
        bool fresh = p >= 0 && suitors.count < MOST_SUITORS;
        EACH (known, suitors) fresh &= *known != p;
        if (fresh) pieces[suitors.count++] = p;
    }
    a->bid[f] = 0;
    a->cut[f] = a->off[f] = false;
    for (int i = 0; i < facet->triangles.count && a->bid[f] < INFINITY; i++)
        a->bid[f] = greater(a->bid[f], place_triangle(a, f, facet->triangles.at[i], suitors));
    if (a->bid[f] < INFINITY) heap_push(fitter->scratch, &a->waiting, (Ranked){a->bid[f], f});
}

static void assign(Absorber *a, int f, bool taken) {
    const Ints triangles = a->fitter->facets[f].triangles;
    EACH (t, triangles) a->of_triangle[*t] = taken ? a->offer[*t] : -1;
    a->fitter->owner[f] = a->of_triangle[triangles.at[0]];
}

static bool fades_into(const Absorber *a, int f, const Facet *free, const Link *link) {
    const Fitter *fitter = a->fitter;
    const Facet *facet = &fitter->facets[f];
    if (fitter->owner[f] < 0 || !(a->cut[f] || a->off[f]) ||
        fabs(link->angle) > 2 * fitter->pieces.at[fitter->owner[f]].span)
        return false;
    if (free->width > SAME_AREA * facet->width && free->vertices.count > 4) return false;
    double longest = 0;
    EACH (other, facet->links) longest = greater(longest, other->length);
    return a->cut[f] || link->length > longest / 2; // a long facet that only ends at a free-form face stays
}

// Strays and cuts lie along another face. Where the facets go on bending instead, they were the start of a free-form
// one.
static void give_back_fading(Absorber *a) {
    const Fitter *fitter = a->fitter;
    Ints queue = {0};
    for (int f = 0; f < fitter->facet_count; f++)
        if (fitter->owner[f] < 0) PUSH(fitter->scratch, queue, f);
    for (int i = 0; i < queue.count; i++)
        EACH (link, fitter->facets[queue.at[i]].links) {
            if (!fades_into(a, link->facet, &fitter->facets[queue.at[i]], link)) continue;
            assign(a, link->facet, false);
            PUSH(fitter->scratch, queue, link->facet);
        }
}

static const Piece *piece_beyond(const Absorber *a, const Link *link) {
    return &a->fitter->pieces.at[a->of_triangle[a->fitter->mesh->twin[link->edge] / 3]];
}

// Where two polygons of one circle meet, their chords cross and leave ledges. The true faces have nothing there.
// Returns the piece that takes such a facet, or -1.
static int piece_under_ledge(const Absorber *a, int f) {
    const Fitter *fitter = a->fitter;
    const Facet *facet = &fitter->facets[f];
    int under = -1;
    double sag = 0;
    EACH (link, facet->links)
        if (a->of_triangle[fitter->mesh->twin[link->edge] / 3] < 0 || fabs(link->angle) < LEDGE_ANGLE) return -1;
    EACH (link, facet->links) sag = greater(sag, piece_beyond(a, link)->sag);
    if (facet->width > CUT_SAG * sag) return -1;
    EACH (link, facet->links) {
        const Piece *piece = piece_beyond(a, link);
        const Match match = match_facet(fitter, piece, f, INFINITY);
        if (!is_on_chord_side(piece, &match) || match.off > CUT_SAG * sag) return -1;
        if (under < 0 && piece->sag == sag) under = (int)(piece - fitter->pieces.at);
    }
    return under;
}

static void absorb_ledges(Absorber *a) {
    for (int f = 0; f < a->fitter->facet_count; f++) {
        const int p = a->fitter->owner[f] < 0 && a->fitter->hinted[f] < 0 ? piece_under_ledge(a, f) : -1;
        if (p < 0) continue;
        EACH (t, a->fitter->facets[f].triangles) a->offer[*t] = p;
        assign(a, f, true);
    }
}

static bool is_cut_row(Fitter *fitter, const Piece *row, const Piece *of) {
    EACH (f, row->facets)
        EACH (t, fitter->facets[*f].triangles) {
            const Match match = match_triangle(fitter, of, *t);
            if (!is_cut_from(of, &match)) return false;
        }
    return count_tangent_neighbours(fitter, row) == 0;
}

void release_cut_rows(Fitter *fitter) {
    for (int p = 0; p < fitter->pieces.count; p++) {
        const Piece *row = &fitter->pieces.at[p];
        if (!row->facets.count || !is_ruled(row)) continue;
        const ArenaMark start = arena_mark(fitter->scratch);
        const Ints neighbours = neighbours_of(fitter, p);
        EACH (q, neighbours)
            if (!is_ruled(&fitter->pieces.at[*q]) && is_cut_row(fitter, row, &fitter->pieces.at[*q]))
                dissolve_piece(fitter, p);
        arena_rewind(fitter->scratch, start);
    }
}

void absorb_strays(Fitter *fitter, int *of_triangle) {
    const ArenaMark start = arena_mark(fitter->scratch);
    Absorber a = {.fitter = fitter,
                  .offer = NEW(fitter->scratch, int, triangle_count(fitter->mesh)),
                  .bid = NEW(fitter->scratch, double, fitter->facet_count),
                  .off = NEW(fitter->scratch, bool, fitter->facet_count),
                  .cut = NEW(fitter->scratch, bool, fitter->facet_count)};
    a.of_triangle = of_triangle;
    for (int f = 0; f < fitter->facet_count; f++) make_offer(&a, f);
    while (a.waiting.count) {
        const Ranked next = heap_pop(&a.waiting);
        if (fitter->owner[next.index] >= 0 || next.key != a.bid[next.index]) continue;
        assign(&a, next.index, true);
        EACH (link, fitter->facets[next.index].links) make_offer(&a, link->facet);
    }
    give_back_fading(&a);
    absorb_ledges(&a);
    arena_rewind(fitter->scratch, start);
}
