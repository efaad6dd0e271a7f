// Surfaces. Each analytic one is a line or a circle turned about the z axis of its frame, so they share their code.
// Their parameters are OpenCASCADE's, and their normals point away from the axis or the centre.
#pragma once

#include "base/face_type.h"
#include "geometry/sheet.h"

// The analytic kinds come first, in order of the number of their parameters.
typedef enum {
    SURFACE_PLANE,
    SURFACE_SPHERE,
    SURFACE_CYLINDER,
    SURFACE_CONE,
    SURFACE_TORUS,
    SURFACE_EXTRUSION,  // a profile in the xy plane, moved along z
    SURFACE_REVOLUTION, // a profile in the xz plane, turned about z
    SURFACE_SPLINE,
} SurfaceKind;

// How a surface of the kind SURFACE_SPLINE was made. Its sheet is all that later stages need.
typedef enum {
    CONSTRUCTION_NONE,
    CONSTRUCTION_BLEND, // by a ball of `radius` that rolls along u
    CONSTRUCTION_RULED, // by straight lines along v
    CONSTRUCTION_HELIX, // by a profile that turns about the z axis by u, and rises by `lead` in each whole turn
} Construction;

typedef struct {
    SurfaceKind kind;
    Frame frame;
    double radius;      // a cone's at its origin; a torus's ring, negative if the tube's centre lies across the axis
    double tube;        // torus: the radius of the tube
    double angle;       // cone: half the opening; it widens along z if this is positive
    const Sheet *sheet; // the free-form kinds: the profile, in the frame, or the whole surface, in space
    Construction construction;
    double lead; // negative for a left-handed helix
} Surface;

// Where a point stands to a surface.
typedef struct {
    double distance; // positive on the side that the normal points to
    Vec3 normal;
} Foot;

Surface surface_plane(Vec3 origin, Vec3 normal);
FaceType surface_type(SurfaceKind kind);
// As the report has it.
const char *freeform_name(const Surface *surface);

Foot freeform_foot(const Surface *s, Vec3 point);

// Most of the time of fitting is spent here. Inlined, it computes only what its caller uses.
__attribute__((always_inline)) static inline Foot surface_foot(const Surface *s, Vec3 point) {
    if (s->kind > SURFACE_TORUS) return freeform_foot(s, point);
    const Vec3 offset = sub(point, s->frame.origin), axis = s->frame.z;
    const double height = dot(offset, axis);
    Foot foot = {height, axis};
    if (s->kind == SURFACE_PLANE) return foot;
    const Vec3 radial = add_scaled(offset, axis, -height);
    const double across = norm(radial), out = s->kind == SURFACE_SPHERE ? across : across - s->radius;
    foot.distance = out;
    foot.normal = across > 0 ? scale(radial, 1 / across) : s->frame.x;
    if (s->kind == SURFACE_CONE) {
        const double sine = sin(s->angle), cosine = sqrt(1 - sine * sine);
        foot.distance = out * cosine - height * sine;
        foot.normal = add_scaled(scale(foot.normal, cosine), axis, -sine);
    } else if (s->kind != SURFACE_CYLINDER) {
        const double reach = sqrt(out * out + height * height);
        foot.distance = reach - (s->kind == SURFACE_SPHERE ? s->radius : s->tube);
        if (reach > 0) foot.normal = add_scaled(scale(foot.normal, out / reach), axis, height / reach);
    }
    return foot;
}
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

// Whether the z of its frame says something about its shape.
static inline bool surface_has_direction(const Surface *surface) {
    return surface->kind != SURFACE_SPHERE && surface->kind != SURFACE_SPLINE;
}

static inline bool surface_has_axis(const Surface *surface) {
    return surface->kind == SURFACE_CYLINDER || surface->kind == SURFACE_CONE || surface->kind == SURFACE_TORUS ||
           surface->kind == SURFACE_REVOLUTION;
}
static inline bool surface_is_freeform(const Surface *surface) { return surface->kind > SURFACE_TORUS; }
static inline bool is_closed_sheet(const Surface *surface) {
    return surface_is_freeform(surface) && surface->sheet->closed;
}
// The radius by which a designer knows it: that of a torus is its tube's.
static inline double nominal_radius(const Surface *surface) {
    return surface->kind == SURFACE_TORUS ? surface->tube : fabs(surface->radius);
}
static inline double axis_distance(const Frame *frame, Vec3 point) {
    return norm(reject(sub(point, frame->origin), frame->z));
}

// The point of the frame's z axis that is nearest to another.
static inline Vec3 onto_axis(const Frame *frame, Vec3 point) {
    return add_scaled(frame->origin, frame->z, dot(sub(point, frame->origin), frame->z));
}
static inline Surface plane_turned_over(const Surface *plane) {
    return surface_plane(plane->frame.origin, scale(plane->frame.z, -1));
}

// A point at which all values of u meet: the apex of a cone, or where a sphere or a fat torus touches its axis.
typedef struct {
    Vec3 point;
    double v;
    bool upper; // the surface lies at smaller v
} Pole;

// Returns how many there are. A torus whose tube passes within `slack` of its axis has them too.
int surface_poles(const Surface *surface, double slack, Pole poles[2]);

// Where a point lies in the plane of an extrusion's or a revolution's profile.
Vec3 profile_place(const Surface *surface, Vec3 point);
// The profile of a revolution in space, turned by the angle u.
Spline profile_in_space(Arena *arena, const Surface *surface, double u);
