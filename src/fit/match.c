// Vertices on a surface prove little: two rings fit a sphere, a cone and many tori. These tests look between them.
#include "fit/fitter.h"

enum { FITTED_POINTS = 120, MOST_CORNERS_PAIRED = 6 };

// A facet may sag this many times more than the others of its piece: the square of the ratio of their widths.
static const double SAG_RATIO = 6;
// The same for the deepest facet of a piece against the typical one.
static const double SAG_SPREAD = 40;
// The diagonal of a doubly curved facet spans more than its sides.
static const double DIAGONAL = 1.5;
// Nearer the axis than this many tolerances, a vertex is the apex, which has no normal.
static const double APEX = 30;
// Exporters keep to their limits only roughly.
static const double LIMIT_SLACK = 1.1;

static bool has_normal(const Piece *piece, Vec3 point) {
    return !surface_has_axis(&piece->surface) || axis_distance(&piece->surface.frame, point) > APEX * piece->tolerance;
}

static void measure_chord(const Piece *piece, Vec3 a, Vec3 b, Match *match) {
    const Surface *surface = &piece->surface;
    match->sag = greater(match->sag, surface_distance(surface, mix(a, b, 0.5)));
    if (has_normal(piece, a) && has_normal(piece, b))
        match->span = greater(match->span, distance(surface_foot(surface, a).normal, surface_foot(surface, b).normal));
}

Match match_facet(const Fitter *fitter, const Piece *piece, int f, double reach) {
    const Facet *facet = &fitter->facets[f];
    Match match = {0};
    EACH (v, facet->vertices) {
        match.off = greater(match.off, surface_distance(&piece->surface, vertex_point(fitter, *v)));
        if (!(match.off <= reach)) return (Match){match.off, INFINITY, INFINITY, PI};
    }
    const int count = facet->vertices.count;
    for (int i = 0; i < min_int(count, MOST_CORNERS_PAIRED); i++)
        for (int j = i + 1; j < count; j++)
            measure_chord(piece, vertex_point(fitter, facet->vertices.at[i]),
                          vertex_point(fitter, facet->vertices.at[j]), &match);
    match.span = 2 * asin(lesser(match.span / 2, 1));
    const Foot middle = surface_foot(&piece->surface, facet->centre);
    match.sag = greater(match.sag, fabs(middle.distance));
    match.tilt = acos(clamp(piece->sense * dot(middle.normal, facet->normal), -1, 1));
    return match;
}

static bool is_possible(const Fitter *fitter, const Piece *piece, const Match *match) {
    const bool ruled = piece->surface.kind == SURFACE_CYLINDER || piece->surface.kind == SURFACE_CONE;
    return match->span <= fitter->max_span * (ruled ? 1 : DIAGONAL) && match->tilt <= fitter->max_span;
}

bool is_plausible(const Fitter *fitter, const Piece *piece, const Match *match) {
    if (!is_possible(fitter, piece, match)) return false;
    return match->sag <= SAG_RATIO * piece->sag + piece->tolerance ||
           (match->sag <= LIMIT_SLACK * fitter->exporter.sag && match->span <= LIMIT_SLACK * fitter->exporter.span);
}

bool measure_piece(Fitter *fitter, Piece *piece) {
    double facing = 0;
    EACH (f, piece->facets) {
        const Facet *facet = &fitter->facets[*f];
        facing += facet->area * dot(facet->normal, surface_foot(&piece->surface, facet->centre).normal);
    }
    piece->sense = copysign(1, facing);
    piece->span = piece->sag = 0;
    const ArenaMark start = arena_mark(fitter->scratch);
    double *sags = NEW(fitter->scratch, double, piece->facets.count);
    bool possible = true;
    for (int i = 0; i < piece->facets.count && possible; i++) {
        const Match match = match_facet(fitter, piece, piece->facets.at[i], 2 * piece->tolerance);
        possible = is_possible(fitter, piece, &match);
        piece->span = greater(piece->span, match.span);
        piece->sag = greater(piece->sag, sags[i] = match.sag);
    }
    const double typical = quantile(sags, piece->facets.count, 0.5) + piece->tolerance;
    arena_rewind(fitter->scratch, start);
    return possible && (piece->sag <= SAG_SPREAD * typical || piece->sag <= LIMIT_SLACK * fitter->exporter.sag);
}

bool fit_piece(Fitter *fitter, SurfaceKind kind, Piece *piece) {
    const ArenaMark start = arena_mark(fitter->scratch);
    const Sample sample = sample_of(fitter, piece->facets, FITTED_POINTS);
    const bool fits =
        sample.points.count >= parameter_count(kind) &&
        fit_surface(fitter->scratch, kind, &sample, clues_of(fitter, piece->facets), piece->tolerance, &piece->surface);
    arena_rewind(fitter->scratch, start);
    return fits && measure_piece(fitter, piece);
}
