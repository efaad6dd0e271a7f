#include "recognise/fit/fitter.h"

enum { FITTED_POINTS = 120, PROBED_POINTS = 12, DISTINCT_FACETS = 12 };

// Surfaces that were fitted apart may miss each other's vertices by this many tolerances and still be one.
static const double NEAR = 300;
static const double DISTINCT_DEPTH = 8000; // tolerances
// A piece adds nothing if its neighbours pass its vertices within this many of its own tolerances.
static const double COVERED = 2;
// A simpler surface is preferred while it keeps to the vertices within this many times the tolerance.
static const double SIMPLER = 6;

Ints neighbours_of(Fitter *fitter, int piece) {
    Ints found = {0};
    marks_clear(&fitter->asked);
    EACH (f, fitter->pieces.at[piece].facets)
        EACH (link, fitter->facets[*f].links) {
            const int other = fitter->owner[link->facet];
            if (other < 0 || other == piece || !is_smooth(fitter->patches, link)) continue;
            if (mark(&fitter->asked, fitter->pieces.at[other].facets.at[0])) PUSH(fitter->scratch, found, other);
        }
    return found;
}

static Piece union_of(Fitter *fitter, const Piece *a, const Piece *b) {
    Piece both = {.surface = a->surface, .tolerance = greater(a->tolerance, b->tolerance)};
    EACH (f, a->facets) PUSH(fitter->scratch, both.facets, *f);
    EACH (f, b->facets) PUSH(fitter->scratch, both.facets, *f);
    return both;
}

static double distance_of(Fitter *fitter, const Piece *piece, const Piece *to) {
    const Sample sample = sample_of(fitter, piece->facets, PROBED_POINTS);
    return largest_distance(&to->surface, &sample);
}

// Whether the surface of `a` can be made to pass through `b` too.
static bool extends_to(Fitter *fitter, const Piece *a, const Piece *b, Piece *both) {
    // Vertices that lie very exactly on a surface of their own are not strays of another.
    const bool distinct = b->settled && b->evidence == EVIDENCE_STRONG &&
                          (depth_in_tolerances(fitter, b) > DISTINCT_DEPTH ||
                           (!b->band && b->facets.count >= DISTINCT_FACETS && b->tolerance == fitter->scale.tolerance));
    const double tolerance = distinct ? greater(a->tolerance, b->tolerance) : fitter->tolerance;
    if (distance_of(fitter, b, a) > NEAR * tolerance) return false;
    *both = union_of(fitter, a, b);
    both->tolerance = tolerance;
    Sample sample = sample_of(fitter, a->facets, FITTED_POINTS);
    const Sample more = sample_of(fitter, b->facets, FITTED_POINTS);
    EACH (point, more.points) PUSH(fitter->scratch, sample.points, *point);
    both->settled = a->settled && a->evidence == EVIDENCE_STRONG;
    return (largest_distance(&both->surface, &sample) <= tolerance ||
            refine_surface(&both->surface, &sample, ANY_CHANGE, tolerance) <= tolerance) &&
           measure_piece(fitter, both);
}

// Whether two rows, or two pieces that a simpler kind could follow only so far, are parts of a more general kind.
static bool generalises(Fitter *fitter, const Piece *a, const Piece *b, Piece *both) {
    static const SurfaceKind kinds[] = {SURFACE_CONE, SURFACE_SPHERE, SURFACE_TORUS};
    if (a->settled || b->settled) return false;
    if (!(a->band && b->band) && distance_of(fitter, b, a) > NEAR * fitter->tolerance) return false;
    for (int k = 0; k < 3; k++) {
        *both = union_of(fitter, a, b);
        if (!fit_piece(fitter, kinds[k], both)) continue;
        grow_piece(fitter, both);
        weigh_piece(fitter, both);
        if (both->evidence == EVIDENCE_STRONG) return true;
    }
    return false;
}

static bool merge_pair(Fitter *fitter, const Piece *a, const Piece *b) {
    if (a->facets.count < b->facets.count) return merge_pair(fitter, b, a);
    Piece both;
    if (extends_to(fitter, a, b, &both) || extends_to(fitter, b, a, &both)) {
        if (!both.settled) grow_piece(fitter, &both);
        weigh_piece(fitter, &both);
        if (both.settled) both.evidence = EVIDENCE_STRONG;
        if (both.evidence < a->evidence && !a->settled) return false;
        both.settled |= a->settled && b->settled;
    } else if (!generalises(fitter, a, b, &both))
        return false;
    claim_piece(fitter, &both);
    return true;
}

// A torus with a vast tube is a cone, and a cone with no angle is a cylinder.
static void simplify(Fitter *fitter, Piece *piece) {
    for (SurfaceKind kind = SURFACE_SPHERE + (piece->band ? 1 : 0); kind < piece->surface.kind; kind++) {
        Piece simpler = *piece;
        simpler.tolerance = lesser(SIMPLER * piece->tolerance, fitter->loosest);
        if (!fit_piece(fitter, kind, &simpler) || simpler.sag > 2 * piece->sag) continue;
        weigh_piece(fitter, &simpler);
        if (simpler.evidence >= piece->evidence) *piece = simpler;
    }
}

// A merged piece goes to the end of the list, and so gets its own turn.
void merge_pieces(Fitter *fitter) {
    for (int p = 0; p < fitter->pieces.count && !out_of_time(fitter->run); p++) {
        if (!fitter->pieces.at[p].facets.count) continue;
        const ArenaMark start = arena_mark(fitter->scratch);
        if (!fitter->pieces.at[p].settled) simplify(fitter, &fitter->pieces.at[p]);
        const Ints neighbours = neighbours_of(fitter, p);
        EACH (q, neighbours) {
            const Piece *piece = &fitter->pieces.at[p], *other = &fitter->pieces.at[*q];
            if (*q < p && merge_pair(fitter, piece, other)) break;
        }
        arena_rewind(fitter->scratch, start);
    }
}

static bool is_covered(Fitter *fitter, const Piece *piece, Ints neighbours) {
    EACH (f, piece->facets) {
        bool covered = false;
        EACH (q, neighbours) {
            const Piece *other = &fitter->pieces.at[*q];
            if (covered || other->evidence != EVIDENCE_STRONG || other->tolerance > piece->tolerance) continue;
            if (other->tolerance == piece->tolerance && other->facets.count <= piece->facets.count) continue;
            const Match match = match_facet(fitter, other, *f, COVERED * piece->tolerance);
            covered = is_plausible(fitter, other, &match);
        }
        if (!covered) return false;
    }
    return true;
}

void release_covered(Fitter *fitter) {
    for (int p = 0; p < fitter->pieces.count; p++) {
        const ArenaMark start = arena_mark(fitter->scratch);
        if (is_covered(fitter, &fitter->pieces.at[p], neighbours_of(fitter, p))) dissolve_piece(fitter, p);
        arena_rewind(fitter->scratch, start);
    }
}
