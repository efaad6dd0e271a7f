#include "products/verdict/findings.h"

// Shares of the size. Farther than this from a vertex of the mesh, or at a point of its own, a solid is another part.
static const double DISTANT_VERTEX = 1e-2, DISTANT_POINT = 2e-2;
// This share of the points of a scan may be farther.
static const double BLEMISHED = 0.01;
// An exact mesh is met to within the first share of the size, and the second share of the face's own.
static const double EXACT = 1e-4, EXACT_DETAIL = 1e-2;
// A program that cuts meshes leaves vertices on the chords of a primitive: up to these shares of the size and the
// radius.
static const double CHORD = 1e-3, CHORD_OF_RADIUS = 0.05;
// Where the cut is slanted, the nearest face is up to this many times as far as the primitive, or as near.
static const double SLANT = 4;
// In such a mesh, a cylinder that spans less than this angle has a radius that is mere chance.
static const double SHORT_ARC = 40 * DEGREE;
// A scan is met to within so many times its noise and its spacing, since it rounds each edge,
static const double NOISES = 6, SPACINGS = 1.5;
// but the rounding counts only up to the first share of the size, and the noise up to the second.
static const double ROUNDEST_SCAN = 1.5e-3, NOISIEST_SCAN = 5e-3;
// So many edges of a scan that lie farther off than this share of the size, and so many noises, are no blemish or spike
// but a feature that was lost.
enum { FEATURE_EDGES = 12 };
static const double DEEPEST_BLEMISH = 1.5e-2, BLEMISH_NOISES = 60;
// A square's sag is this share of the radius. The user may ask for a cylinder round it, and no coarser.
static const double DEEPEST_SAG = 0.3;
// Coordinates that are rounded by more than this share of a body's size have lost its details.
static const double COARSEST = 1e-3;

static double allowed_deviation(const Body *body, Scale scale, const Box *face) {
    if (!is_scan(body)) return lesser(EXACT * scale.size, greater(EXACT_DETAIL * box_diagonal(face), scale.tolerance));
    const double noise = NOISES * body->grain.noise;
    return greater(lesser(noise + SPACINGS * body->grain.spacing, ROUNDEST_SCAN * scale.size),
                   lesser(noise, NOISIEST_SCAN * scale.size));
}

// A primitive through all its vertices stands off its triangles by their sag, however coarse they are.
static bool is_sag(const Face *face, const FaceDeviation *found, Scale scale) {
    const Surface *surface = &face->surface;
    return surface->kind != SURFACE_PLANE && !surface_is_freeform(surface) &&
           found->vertex.distance <= EXACT * scale.size &&
           found->point.distance <= DEEPEST_SAG * (fabs(surface->radius) + surface->tube);
}

// Chords lie on the hollow side of a primitive, and a torus has two. At a corner, the nearest face may be another.
static bool is_on_chord(const Findings *findings, Departure vertex, Scale scale) {
    for (int f = 0; f < findings->shell->faces.count && vertex.distance <= CHORD * scale.size; f++) {
        const Surface *surface = &findings->shell->faces.at[f].surface;
        if (surface->kind == SURFACE_PLANE || surface_is_freeform(surface) ||
            box_distance(&findings->faces[f].box, vertex.at) > SLANT * vertex.distance)
            continue;
        const double off = surface_foot(surface, vertex.at).distance;
        const double depth = surface->kind == SURFACE_TORUS ? fabs(off) : -off;
        const double radius =
            surface->kind == SURFACE_SPHERE ? surface->radius : axis_distance(&surface->frame, vertex.at);
        if (vertex.distance <= SLANT * depth && depth <= lesser(SLANT * vertex.distance, CHORD_OF_RADIUS * radius))
            return true;
    }
    return false;
}

static bool has_short_arc(const Shell *shell) {
    EACH (face, shell->faces) {
        if (face->surface.kind != SURFACE_CYLINDER) continue;
        const Vec2 range = face_range(shell, face, 0);
        if (range.v - range.u < SHORT_ARC) return true;
    }
    return false;
}

static double distant_vertex(const Body *body, Scale scale) {
    return greater(DISTANT_VERTEX * scale.size, NOISES * body->grain.noise);
}

// Whether so few of the points that a scanner could see are distant that they are its blemishes.
static bool is_only_blemished(const Findings *findings, const Body *body, Scale scale) {
    if (!body || !is_scan(body)) return false;
    const bool *hidden = hidden_vertices(findings->arena, body);
    const double deepest = greater(DEEPEST_BLEMISH * scale.size, BLEMISH_NOISES * body->grain.noise);
    int distant = 0, deep = 0;
    for (int v = 0; v < body->measured; v++)
        distant += !hidden[v] && fabsf(findings->vertices[v]) > distant_vertex(body, scale);
    for (int h = 0; h < body->mesh.corners.count; h++) {
        const int a = edge_start(&body->mesh, h), b = edge_end(&body->mesh, h);
        deep += a < b && b < body->measured && !hidden[a] && !hidden[b] &&
                lesser(fabsf(findings->vertices[a]), fabsf(findings->vertices[b])) > deepest;
    }
    return distant <= BLEMISHED * body->measured && deep < FEATURE_EDGES;
}

static void weigh_deviation(Findings *findings, int f, const Body *body, Scale scale, bool chords_harm,
                            bool blemished) {
    const Face *face = &findings->shell->faces.at[f];
    const FaceDeviation *found = &findings->faces[f];
    const double allowed = allowed_deviation(body, scale, &found->box);
    if (found->vertex.distance > distant_vertex(body, scale) && !blemished)
        find_at(findings, DOUBT_DISTANT, f, found->vertex);
    else if (found->point.distance > DISTANT_POINT * scale.size && !body->deformed && !is_sag(face, found, scale))
        find_at(findings, DOUBT_DISTANT, f, found->point);
    else if (found->vertex.distance > allowed && (chords_harm || !is_on_chord(findings, found->vertex, scale)))
        find_at(findings, DOUBT_DEVIATION, f, found->vertex);
}

void weigh_distances(Findings *findings, const Body *body, Scale scale, const CheckConfig *config) {
    const double widest = lesser(EXACT * scale.size, config->strict_gap);
    const bool chords_harm = has_short_arc(findings->shell), blemished = is_only_blemished(findings, body, scale);
    for (int f = 0; f < findings->shell->faces.count; f++) {
        const Face *face = &findings->shell->faces.at[f];
        if (!(face->gap <= widest)) find_whole(findings, DOUBT_GAP, f, face->gap);
        if (body) weigh_deviation(findings, f, body, scale, chords_harm, blemished);
    }
    const Box box = body ? mesh_box(&body->mesh) : box_empty();
    if (body && body->precision > COARSEST * box_diagonal(&box))
        for (int f = 0; f < findings->shell->faces.count; f++) find_whole(findings, DOUBT_COARSE, f, body->precision);
}
