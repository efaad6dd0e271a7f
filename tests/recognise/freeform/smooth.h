// What every free-form result must be.
#pragma once

#include "support/recovery.h"

// The chord error of the meshes. Between the vertices a face must be nearer to the design than the facets were.
static const double DEFLECTION = 0.02, DEGREES = 20;
static const double MM = 1e-4, VOLUME_SHARE = 1e-3;
// Faces that bend by less than a crease of these parts belong to one smooth area, and must meet within a degree.
static const double CREASE_DEGREES = 30, SMOOTH_DEGREES = 1;
static const Vec3 UP = {0, 0, 1};
enum { PROBES = 24 };

static inline int reported(const Recovery *recovery, const char *type) {
    return (int)json_number(recovery->conversion.report, FORMAT("faces.%s", type));
}

static inline int reported_surfaces(const Recovery *recovery, const char *surface) {
    return occurrences(recovery->conversion.report, FORMAT("\"surface\":\"%s\"", surface));
}

static inline Triangles mesh_of(const Solid *part) { return solid_tessellate(test_arena(), part, DEFLECTION, DEGREES); }

static inline void assert_no_kinks(const Recovery *recovery) {
    const SolidEdges edges = solid_edges(test_arena(), recovery->result);
    double kink = 0;
    EACH (edge, edges)
        if (edge->bend < CREASE_DEGREES) kink = greater(kink, edge->bend);
    assert_near(kink, 0, SMOOTH_DEGREES);
}

// By the vertices of another mesh, which the conversion has not seen.
static inline void assert_no_ripples(const Recovery *recovery) {
    const Triangles other = solid_tessellate(test_arena(), recovery->design, 1.7 * DEFLECTION, 1.3 * DEGREES);
    for (int i = 0; i < PROBES; i++)
        assert_near(solid_distance(recovery->result, other.at[i * (other.count / PROBES)]), 0, DEFLECTION / 2);
}

// The primitives of the design are all there, and no others.
static inline Recovery recovered(const Solid *part, int most_freeform) {
    const Recovery recovery = assert_same_volume(recover_mesh(part, mesh_of(part), (Request){0}), VOLUME_SHARE);
    for (SurfaceKind kind = SURFACE_PLANE; kind <= SURFACE_TORUS; kind++)
        assert_int_equal(solid_faces_of(recovery.result, kind), solid_faces_of(part, kind));
    assert_in_range(reported(&recovery, "freeform"), 1, most_freeform);
    assert_no_kinks(&recovery);
    assert_no_ripples(&recovery);
    return recovery;
}
