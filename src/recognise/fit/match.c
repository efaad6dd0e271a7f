// Vertices on a surface prove little: two rings fit a sphere, a cone and many tori. These tests look between them.
#include "recognise/fit/fitter.h"

enum { FITTED_POINTS = 120 };

// A facet may sag this many times more than the others of its piece: the square of the ratio of their widths.
static const double SAG_RATIO = 6;
// The same for the deepest facet of a piece against the typical one.
static const double SAG_SPREAD = 40;
// The diagonal of a doubly curved facet spans more than its sides.
static const double DIAGONAL = 1.5;
// However coarse a face may be, the caps at its ends are not part of it.
static const double STEEPEST = 60 * DEGREE;
// Nearer the axis than this many tolerances, a vertex is the apex, which has no normal.
static const double APEX = 30;
// A facet of fewer tolerances than this in width lies on a parallel by rounding alone.
static const double LID_WIDTH = 30;
// Exporters keep to their limits only roughly.
static const double LIMIT_SLACK = 1.1;
// Meshers that go by the sag alone leave steep, twisted triangles in a narrow fillet. A doubly curved piece of this
// many facets takes them in, up to this share of its area.
enum { ESTABLISHED = 12 };
static const double WILD_SHARE = 0.35;
// The corners of a lid lie on one parallel to within one part in this many of its width.
static const double LID_PARTS = 100;

Match match_triangle(const Fitter *fitter, const Piece *piece, int t) {
    const Surface *surface = &piece->surface;
    Match match = {0};
    Vec3 points[3], normals[3];
    for (int k = 0; k < 3; k++) {
        points[k] = corner_point(fitter->mesh, 3 * t + k);
        const Foot foot = surface_foot(surface, points[k]);
        const bool apex =
            surface_has_axis(surface) && axis_distance(&surface->frame, points[k]) <= APEX * piece->tolerance;
        normals[k] = apex ? vec3(NAN, NAN, NAN) : foot.normal;
        match.off = greater(match.off, fabs(foot.distance));
        match.outside = greater(match.outside, foot.distance);
    }
    const Foot middle = surface_foot(surface, triangle_centre(fitter->mesh, t));
    match.sag = fabs(middle.distance);
    for (int k = 0; k < 3; k++) {
        match.sag = greater(match.sag, surface_distance(surface, mix(points[k], points[(k + 1) % 3], 0.5)));
        match.span = greater(distance(normals[k], normals[(k + 1) % 3]), match.span); // ignores NAN
    }
    const Vec3 normal = fitter->facets[fitter->patches->facets.of_triangle[t]].normal;
    match.span = 2 * asin(lesser(match.span / 2, 1));
    match.tilt = acos(clamp(piece->sense * dot(middle.normal, normal), -1, 1));
    return match;
}

bool is_lid(const Fitter *fitter, const Piece *piece, const Facet *facet) {
    const Frame *frame = &piece->surface.frame;
    if (!surface_has_axis(&piece->surface) || facet->vertices.count <= 3) return false;
    const Vec3 first = vertex_point(fitter, facet->corners.at[0]);
    const double reach = greater(4 * piece->tolerance, facet->width / LID_PARTS);
    EACH (v, facet->corners) {
        const Vec3 point = vertex_point(fitter, *v);
        if (fabs(dot(sub(point, first), frame->z)) > reach ||
            fabs(axis_distance(frame, point) - axis_distance(frame, first)) > reach)
            return false;
    }
    return fabs(dot(facet->normal, frame->z)) > cos(DEGREE) && facet->width > LID_WIDTH * piece->tolerance;
}

Match match_facet(const Fitter *fitter, const Piece *piece, int f, double reach) {
    const Facet *facet = &fitter->facets[f];
    Match match = {0};
    EACH (v, facet->corners) {
        match.off = greater(match.off, surface_distance(&piece->surface, vertex_point(fitter, *v)));
        if (!(match.off <= reach)) return (Match){match.off, 0, INFINITY, INFINITY, PI};
    }
    if (is_lid(fitter, piece, facet)) return (Match){match.off, 0, INFINITY, INFINITY, PI};
    EACH (t, facet->triangles) {
        const Match part = match_triangle(fitter, piece, *t);
        if (part.outside > reach) return (Match){part.outside, 0, INFINITY, INFINITY, PI};
        match.span = greater(match.span, part.span);
        match.sag = greater(match.sag, greater(part.sag, part.off - match.off));
        match.tilt = greater(match.tilt, part.tilt);
    }
    return match;
}

bool is_possible(const Fitter *fitter, const Piece *piece, const Match *match) {
    return match->span <= fitter->max_span * (is_ruled(piece) ? 1 : DIAGONAL) &&
           match->tilt <= lesser(fitter->max_span, STEEPEST);
}

bool is_plausible(const Fitter *fitter, const Piece *piece, const Match *match) {
    const bool may_be_wild = !is_ruled(piece) && piece->facets.count >= ESTABLISHED && match->tilt < PI / 2;
    if (!is_possible(fitter, piece, match))
        return may_be_wild && match->sag <= 2 * greater(piece->sag, fitter->exporter.sag);
    return match->sag <= SAG_RATIO * piece->sag + piece->tolerance ||
           (match->sag <= LIMIT_SLACK * fitter->exporter.sag && match->span <= LIMIT_SLACK * fitter->exporter.span);
}

void widen_piece(const Fitter *fitter, Piece *piece, const Match *match) {
    if (!is_possible(fitter, piece, match)) return;
    piece->span = greater(piece->span, match->span);
    piece->sag = greater(piece->sag, match->sag);
}

bool measure_piece(Fitter *fitter, Piece *piece) {
    double facing = 0, wild = 0;
    EACH (f, piece->facets) {
        const Facet *facet = &fitter->facets[*f];
        facing += facet->area * dot(facet->normal, surface_foot(&piece->surface, facet->centre).normal);
    }
    piece->sense = copysign(1, facing);
    piece->span = piece->sag = 0;
    const double most_wild = is_ruled(piece) || piece->facets.count < ESTABLISHED ? 0 : WILD_SHARE * fabs(facing);
    const ArenaMark start = arena_mark(fitter->scratch);
    double *sags = NEW(fitter->scratch, double, piece->facets.count), deepest = 0;
    for (int i = 0; i < piece->facets.count && wild <= most_wild; i++) {
        const Match match = match_facet(fitter, piece, piece->facets.at[i], 2 * piece->tolerance);
        if (!is_possible(fitter, piece, &match)) wild += fitter->facets[piece->facets.at[i]].area;
        widen_piece(fitter, piece, &match);
        deepest = greater(deepest, sags[i] = match.sag);
    }
    const double typical = quantile(sags, piece->facets.count, 0.5) + piece->tolerance;
    arena_rewind(fitter->scratch, start);
    return wild <= most_wild && deepest <= greater(SAG_SPREAD * typical, LIMIT_SLACK * fitter->exporter.sag);
}

bool fit_piece(Fitter *fitter, SurfaceKind kind, Piece *piece) {
    Miss *miss = chance_of(fitter, piece, kind);
    piece->off = 2 * piece->tolerance;
    if (!miss) return false;
    const ArenaMark start = arena_mark(fitter->scratch);
    const Sample sample = sample_of(fitter, piece->facets, FITTED_POINTS);
    piece->off = sample.points.count < parameter_count(kind)
                     ? INFINITY
                     : fit_surface(fitter->scratch, kind, &sample, clues_of(fitter, piece->facets), piece->tolerance,
                                   &piece->surface);
    arena_rewind(fitter->scratch, start);
    miss->by = (float)piece->off;
    return piece->off <= piece->tolerance && measure_piece(fitter, piece);
}
