// Surfaces. Each analytic one is a line or a circle turned about the z axis of its frame, so they share their code.
// Their parameters are OpenCASCADE's, and their normals point away from the axis or the centre.
#pragma once

#include "base/face_type.h"
#include "base/vec.h"

// In order of the number of parameters.
typedef enum {
    SURFACE_PLANE,
    SURFACE_SPHERE,
    SURFACE_CYLINDER,
    SURFACE_CONE,
    SURFACE_TORUS,
} SurfaceKind;

typedef struct {
    SurfaceKind kind;
    Frame frame;
    double radius; // a cone's at its origin; a torus's ring, negative if the tube's centre lies across the axis
    double tube;   // torus: the radius of the tube
    double angle;  // cone: half the opening; it widens along z if this is positive
} Surface;

// Where a point stands to a surface.
typedef struct {
    double distance; // positive on the side that the normal points to
    Vec3 normal;
} Foot;

Surface surface_plane(Vec3 origin, Vec3 normal);
FaceType surface_type(SurfaceKind kind);

Foot surface_foot(const Surface *surface, Vec3 point);
static inline double surface_distance(const Surface *surface, Vec3 point) {
    return fabs(surface_foot(surface, point).distance);
}
static inline Vec3 surface_project(const Surface *surface, Vec3 point) {
    const Foot foot = surface_foot(surface, point);
    return add_scaled(point, foot.normal, -foot.distance);
}

Vec3 surface_point(const Surface *surface, Vec2 at);
// The cross product of the derivatives by u and by v: the normal, scaled by the area element.
Vec3 surface_area_vector(const Surface *surface, Vec2 at);
// Angles come out between -pi and pi.
Vec2 surface_parameters(const Surface *surface, Vec3 point);
// 0 for a parameter that does not repeat.
Vec2 surface_periods(const Surface *surface);

static inline bool surface_has_axis(const Surface *surface) {
    return surface->kind == SURFACE_CYLINDER || surface->kind == SURFACE_CONE || surface->kind == SURFACE_TORUS;
}
static inline double axis_distance(const Frame *frame, Vec3 point) {
    return norm(reject(sub(point, frame->origin), frame->z));
}

// A point at which all values of u meet: the apex of a cone, or where a sphere or a fat torus touches its axis.
typedef struct {
    Vec3 point;
    double v;
    bool upper; // the surface lies at smaller v
} Pole;

// Returns how many there are. A torus whose tube passes within `slack` of its axis has them too.
int surface_poles(const Surface *surface, double slack, Pole poles[2]);
