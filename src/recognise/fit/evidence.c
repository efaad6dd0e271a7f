// Tells a surface that the designer drew from one that merely passes through some vertices. What counts is not the
// number of vertices but of stations: the different places along a circle at which they stand. Any three fit.
#include "base/algebra.h"
#include "recognise/fit/fitter.h"

enum { CIRCLE_PARAMETERS = 3, SPARE_VERTICES = 2 };

// Vertices nearer along a circle than this share of its widest step are one station.
static const double SAME_STATION = 0.12;
// Steps that differ by less than this share are even.
static const double EVEN = 0.01;
// Facets that sag by fewer tolerances than this are too flat to tell one surface from another.
static const double LEAST_DEPTH = 8;
// Stray vertices can bend a plane by this much.
static const double LEAST_TURN = 2 * DEGREE;
// A neighbour within this many tolerances of the surface is no clear end of it.
static const double CLEARANCE = 8;
// The share of the smooth border that may be unclear.
static const double UNCLEAR_SHARE = 0.2;
// A free-form surface does not follow a circle for so long that the arc rises this many tolerances above its chord.
static const double SURE_DEPTH = 4000;
// A fillet is short if its length is less than this share of its width.
static const double SHORT_TUBE = 0.7;

typedef struct {
    int count;
    bool even;
    double arc; // radians from the first to the last
} Stations;

static Stations find_stations(double *angles, int count, double noise) {
    sort_doubles(angles, count);
    const double first = angles[0];
    for (int i = 0; i < count; i++) angles[i] = (i + 1 < count ? angles[i + 1] : first + TURN) - angles[i];
    sort_doubles(angles, count); // now the steps; the last is the way round the back
    const double widest = count > 1 ? angles[count - 2] : 0;
    int narrowest = count - 1;
    while (narrowest > 0 && angles[narrowest - 1] > greater(SAME_STATION * widest, noise)) narrowest--;
    return (Stations){count - narrowest, widest - angles[narrowest] <= EVEN * widest + noise, TURN - angles[count - 1]};
}

// Round the axis, or else round the tube.
static Stations stations_of(Fitter *fitter, const Piece *piece, Ints vertices, bool round_axis) {
    const Surface *surface = &piece->surface;
    double *angles = NEW(fitter->scratch, double, vertices.count), radius = 0;
    EACH (v, vertices) radius = greater(radius, axis_distance(&surface->frame, vertex_point(fitter, *v)));
    int count = 0;
    EACH (v, vertices) {
        const Vec2 at = surface_parameters(surface, vertex_point(fitter, *v));
        if (!round_axis || axis_distance(&surface->frame, vertex_point(fitter, *v)) > SAME_STATION * radius)
            angles[count++] = round_axis ? at.u : at.v;
    }
    return count ? find_stations(angles, count, 4 * piece->tolerance / (round_axis ? radius : surface->tube))
                 : (Stations){0};
}

static Evidence evidence_of(Stations stations) {
    const int spare = stations.count - CIRCLE_PARAMETERS;
    if (spare + stations.even >= 2) return EVIDENCE_STRONG;
    return spare == 0 && stations.even ? EVIDENCE_WEAK : EVIDENCE_NONE;
}

static bool has_inner_vertex(Fitter *fitter, const Piece *piece, Ints vertices) {
    const Mesh *mesh = fitter->mesh;
    mark_inside(fitter, piece->facets);
    marks_clear(&fitter->seen_vertices);
    EACH (f, piece->facets)
        EACH (t, fitter->facets[*f].triangles)
            for (int h = 3 * *t; h < 3 * *t + 3; h++)
                if (mesh->twin[h] < 0 ||
                    !marked(&fitter->inside, fitter->patches->facets.of_triangle[mesh->twin[h] / 3]))
                    mark(&fitter->seen_vertices, edge_start(mesh, h));
    int inner = 0;
    EACH (v, vertices) inner += !marked(&fitter->seen_vertices, *v);
    return inner > (piece->surface.kind == SURFACE_CONE); // an apex does not count
}

static double rise_of_arc(double radius, double arc) { return radius * (1 - cos(lesser(arc, PI) / 2)); }

static double depth_of(Fitter *fitter, const Piece *piece, Ints vertices) {
    const Surface *surface = &piece->surface;
    if (surface->kind == SURFACE_TORUS)
        return lesser(
            rise_of_arc(surface->tube, stations_of(fitter, piece, vertices, false).arc),
            rise_of_arc(fabs(surface->radius) + surface->tube, stations_of(fitter, piece, vertices, true).arc));
    if (surface->kind == SURFACE_SPHERE) {
        double area = 0;
        EACH (f, piece->facets) area += fitter->facets[*f].area;
        return area / (TURN * surface->radius);
    }
    const double radius = axis_distance(&surface->frame, fitter->facets[piece->facets.at[0]].centre);
    return rise_of_arc(radius * cos(surface->angle), stations_of(fitter, piece, vertices, true).arc);
}

// Whether the vertices are those of a plane, with some astray. One ring of them fits any cone.
static bool is_flat(Fitter *fitter, const Piece *piece, Ints vertices) {
    Vec3 *points = NEW(fitter->scratch, Vec3, vertices.count), mean;
    for (int i = 0; i < vertices.count; i++) points[i] = vertex_point(fitter, vertices.at[i]);
    const Vec3 normal = principal_axes(points, vertices.count, &mean).vector[0];
    double thickness = 0, turn = 0, area = 0;
    for (int i = 0; i < vertices.count; i++) thickness = greater(thickness, fabs(dot(sub(points[i], mean), normal)));
    EACH (f, piece->facets) {
        turn += fitter->facets[*f].area * norm(cross(fitter->facets[*f].normal, normal));
        area += fitter->facets[*f].area;
    }
    if (piece->facets.count < 3 && vertices.count > 4 * piece->facets.count) return true; // a polygon and a scrap
    if (piece->facets.count == 1)
        return piece->span < LEAST_TURN || fitter->facets[piece->facets.at[0]].vertices.count > 4;
    return thickness < 2 * piece->tolerance || (thickness < fitter->loosest && turn < LEAST_TURN / 4 * area);
}

// The tip of the lemon inside a self-crossing torus fits any small dome, and no designer draws one.
static bool is_pointed(const Fitter *fitter, const Piece *piece, Ints vertices) {
    if (piece->surface.kind != SURFACE_TORUS || piece->surface.radius >= 0) return false;
    double nearest = INFINITY, farthest = 0;
    EACH (v, vertices) {
        nearest = lesser(nearest, axis_distance(&piece->surface.frame, vertex_point(fitter, *v)));
        farthest = greater(farthest, axis_distance(&piece->surface.frame, vertex_point(fitter, *v)));
    }
    return nearest < farthest / 2 && piece->tolerance > fitter->scale.tolerance;
}

static Evidence weigh(Fitter *fitter, const Piece *piece, Ints vertices) {
    const int spare = vertices.count - parameter_count(piece->surface.kind);
    const double depth = piece->surface.kind == SURFACE_TORUS
                             ? rise_of_arc(piece->surface.tube, stations_of(fitter, piece, vertices, false).arc)
                             : depth_of(fitter, piece, vertices);
    if (depth < LEAST_DEPTH * piece->tolerance || is_flat(fitter, piece, vertices)) return EVIDENCE_FLAT;
    if (is_pointed(fitter, piece, vertices)) return EVIDENCE_FLAT;
    if (spare < 1) return EVIDENCE_NONE;
    if (piece->surface.kind == SURFACE_SPHERE)
        return piece->band || spare <= SPARE_VERTICES ? EVIDENCE_NONE : EVIDENCE_STRONG;
    const Stations round_axis = stations_of(fitter, piece, vertices, true);
    Evidence evidence = evidence_of(round_axis);
    if (piece->surface.kind == SURFACE_TORUS)
        evidence = round_axis.count < CIRCLE_PARAMETERS ? EVIDENCE_NONE
                                                        : evidence_of(stations_of(fitter, piece, vertices, false));
    if (evidence == EVIDENCE_STRONG && spare < SPARE_VERTICES + !round_axis.even) return EVIDENCE_NONE;
    return evidence;
}

void weigh_piece(Fitter *fitter, Piece *piece) {
    const ArenaMark start = arena_mark(fitter->scratch);
    const Ints vertices = vertices_of(fitter, piece->facets);
    piece->band = !has_inner_vertex(fitter, piece, vertices);
    piece->evidence = weigh(fitter, piece, vertices);
    arena_rewind(fitter->scratch, start);
}

double depth_in_tolerances(Fitter *fitter, const Piece *piece) {
    const ArenaMark start = arena_mark(fitter->scratch);
    const double depth = depth_of(fitter, piece, vertices_of(fitter, piece->facets));
    arena_rewind(fitter->scratch, start);
    return depth / piece->tolerance;
}

bool fades_out(Fitter *fitter, const Piece *piece) {
    if (depth_in_tolerances(fitter, piece) > SURE_DEPTH) return false;
    double smooth = 0, unclear = 0;
    mark_inside(fitter, piece->facets);
    EACH (f, piece->facets)
        EACH (link, fitter->facets[*f].links) {
            if (marked(&fitter->inside, link->facet) || !is_smooth(fitter->patches, link)) continue;
            const Match match = match_facet(fitter, piece, link->facet, CLEARANCE * piece->tolerance);
            const int owner = fitter->owner[link->facet];
            smooth += link->length;
            if (owner >= 0 && fitter->pieces.at[owner].settled) continue;
            if (is_plausible(fitter, piece, &match)) unclear += link->length;
        }
    return unclear > UNCLEAR_SHARE * smooth;
}

bool is_short_stretch(Fitter *fitter, const Piece *piece) {
    const Surface *surface = &piece->surface;
    const ArenaMark start = arena_mark(fitter->scratch);
    const Ints vertices = vertices_of(fitter, piece->facets);
    const Stations round_axis = stations_of(fitter, piece, vertices, true);
    double low = INFINITY, high = -INFINITY;
    EACH (v, vertices) {
        low = lesser(low, dot(vertex_point(fitter, *v), surface->frame.z));
        high = greater(high, dot(vertex_point(fitter, *v), surface->frame.z));
    }
    arena_rewind(fitter->scratch, start);
    if (surface->kind == SURFACE_TORUS) return round_axis.count <= CIRCLE_PARAMETERS + 1;
    return surface->kind == SURFACE_CYLINDER && round_axis.arc < PI &&
           high - low < SHORT_TUBE * surface->radius * round_axis.arc;
}
