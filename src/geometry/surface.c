#include "geometry/surface.h"

#include "geometry/swept.h"

Surface surface_plane(Vec3 origin, Vec3 normal) {
    return (Surface){.kind = SURFACE_PLANE, .frame = frame_about(origin, normal)};
}

FaceType surface_type(SurfaceKind kind) {
    static const FaceType types[] = {[SURFACE_PLANE] = TYPE_PLANE,
                                     [SURFACE_SPHERE] = TYPE_SPHERE,
                                     [SURFACE_CYLINDER] = TYPE_CYLINDER,
                                     [SURFACE_CONE] = TYPE_CONE,
                                     [SURFACE_TORUS] = TYPE_TORUS};
    return kind <= SURFACE_TORUS ? types[kind] : TYPE_FREEFORM;
}

const char *freeform_name(const Surface *s) {
    static const char *const names[] = {[CONSTRUCTION_NONE] = "bspline",
                                        [CONSTRUCTION_BLEND] = "blend",
                                        [CONSTRUCTION_RULED] = "ruled",
                                        [CONSTRUCTION_HELIX] = "helix"};
    return s->kind == SURFACE_EXTRUSION    ? "extrusion"
           : s->kind == SURFACE_REVOLUTION ? "revolution"
                                           : names[s->construction];
}

Foot freeform_foot(const Surface *s, Vec3 point) {
    SheetPoint on;
    if (s->kind == SURFACE_SPLINE)
        sheet_foot(s->sheet, point, &on);
    else
        on = freeform_at(s, freeform_parameters(s, point));
    const Vec3 off = sub(point, on.point), normal = cross(on.du, on.dv);
    return (Foot){copysign(norm(off), dot(off, normal)), norm(normal) > 0 ? unit(normal) : s->frame.z};
}

// The distance from the axis, and the height along it.
static Vec2 profile_point(const Surface *s, double v) {
    switch (s->kind) {
    case SURFACE_CYLINDER: return (Vec2){s->radius, v};
    case SURFACE_CONE: return (Vec2){s->radius + v * sin(s->angle), v * cos(s->angle)};
    case SURFACE_SPHERE: return (Vec2){s->radius * cos(v), s->radius * sin(v)};
    case SURFACE_TORUS: return (Vec2){s->radius + s->tube * cos(v), s->tube * sin(v)};
    case SURFACE_PLANE:
    case SURFACE_EXTRUSION:
    case SURFACE_REVOLUTION:
    case SURFACE_SPLINE: break; // they are no turned line or circle
    }
    return (Vec2){NAN, NAN};
}

Vec3 surface_point(const Surface *s, Vec2 at) {
    if (surface_is_freeform(s)) return freeform_at(s, at).point;
    if (s->kind == SURFACE_PLANE) return frame_point(&s->frame, vec3(at.u, at.v, 0));
    const Vec2 profile = profile_point(s, at.v);
    return frame_point(&s->frame, vec3(profile.u * cos(at.u), profile.u * sin(at.u), profile.v));
}

Vec3 surface_area_vector(const Surface *s, Vec2 at) {
    if (surface_is_freeform(s)) {
        const SheetPoint on = freeform_at(s, at);
        return cross(on.du, on.dv);
    }
    if (s->kind == SURFACE_PLANE) return s->frame.z;
    const bool round = s->kind == SURFACE_SPHERE || s->kind == SURFACE_TORUS;
    const double slope = round ? at.v : -s->angle, speed = s->kind == SURFACE_TORUS ? s->tube : round ? s->radius : 1;
    const Vec3 normal = vec3(cos(slope) * cos(at.u), cos(slope) * sin(at.u), sin(slope));
    return scale(frame_direction(&s->frame, normal), speed * profile_point(s, at.v).u);
}

Vec2 surface_parameters(const Surface *s, Vec3 point) {
    if (surface_is_freeform(s)) return freeform_parameters(s, point);
    const Vec3 local = frame_local(&s->frame, point);
    if (s->kind == SURFACE_PLANE) return (Vec2){local.x, local.y};
    const double u = atan2(local.y, local.x), across = sqrt(local.x * local.x + local.y * local.y);
    switch (s->kind) {
    case SURFACE_CYLINDER: return (Vec2){u, local.z};
    case SURFACE_CONE: return (Vec2){u, (across - s->radius) * sin(s->angle) + local.z * cos(s->angle)};
    case SURFACE_SPHERE: return (Vec2){u, atan2(local.z, across)};
    case SURFACE_TORUS: return (Vec2){u, atan2(local.z, across - s->radius)};
    case SURFACE_PLANE:
    case SURFACE_EXTRUSION:
    case SURFACE_REVOLUTION:
    case SURFACE_SPLINE: break; // see above
    }
    return (Vec2){NAN, NAN};
}

Vec2 surface_periods(const Surface *s) {
    return (Vec2){surface_has_axis(s) || s->kind == SURFACE_SPHERE || is_closed_sheet(s) ? TURN : 0,
                  s->kind == SURFACE_TORUS ? TURN : 0};
}

static Pole pole_at(const Surface *s, double v, bool upper) {
    return (Pole){add_scaled(s->frame.origin, s->frame.z, profile_point(s, v).v), v, upper};
}

int surface_poles(const Surface *s, double slack, Pole poles[2]) {
    if (s->kind == SURFACE_REVOLUTION) return revolution_poles(s, poles);
    if (s->kind == SURFACE_CONE) {
        poles[0] = pole_at(s, -s->radius / sin(s->angle), s->angle < 0);
        return 1;
    }
    if (s->kind != SURFACE_SPHERE && (s->kind != SURFACE_TORUS || s->radius > s->tube + slack)) return 0;
    const double v = s->kind == SURFACE_SPHERE ? PI / 2 : acos(clamp(-s->radius / s->tube, -1, 1));
    poles[0] = pole_at(s, -v, false);
    poles[1] = pole_at(s, v, true);
    return 2;
}
