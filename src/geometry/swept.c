#include "geometry/swept.h"

SheetPoint freeform_at(const Surface *s, Vec2 at) {
    const Frame *f = &s->frame;
    if (s->kind == SURFACE_SPLINE) return sheet_at(s->sheet, at);
    if (s->kind == SURFACE_EXTRUSION) {
        const SheetPoint profile = sheet_at(s->sheet, (Vec2){at.u, 0});
        return (SheetPoint){frame_point(f, vec3(profile.point.x, profile.point.y, at.v)),
                            frame_direction(f, profile.du), f->z};
    }
    const SheetPoint profile = sheet_at(s->sheet, (Vec2){at.v, 0});
    const Vec3 outward = frame_direction(f, vec3(cos(at.u), sin(at.u), 0));
    return (SheetPoint){add_scaled(add_scaled(f->origin, outward, profile.point.x), f->z, profile.point.z),
                        scale(cross(f->z, outward), profile.point.x),
                        add_scaled(scale(outward, profile.du.x), f->z, profile.du.z)};
}

Vec3 profile_place(const Surface *s, Vec3 point) {
    const Vec3 local = frame_local(&s->frame, point);
    return s->kind == SURFACE_EXTRUSION ? vec3(local.x, local.y, 0)
                                        : vec3(sqrt(local.x * local.x + local.y * local.y), 0, local.z);
}

Vec2 freeform_parameters(const Surface *s, Vec3 point) {
    if (s->kind == SURFACE_SPLINE) return sheet_nearest(s->sheet, point);
    const Vec3 local = frame_local(&s->frame, point);
    const double along = sheet_nearest(s->sheet, profile_place(s, point)).u;
    return s->kind == SURFACE_EXTRUSION ? (Vec2){along, local.z} : (Vec2){atan2(local.y, local.x), along};
}

Spline profile_in_space(Arena *arena, const Surface *s, double u) {
    const Spline spline = {s->sheet->u, NEW(arena, Vec3, s->sheet->u.count)};
    for (int i = 0; i < spline.basis.count; i++) {
        const Vec3 pole = s->sheet->poles[i];
        spline.poles[i] = frame_point(&s->frame, vec3(pole.x * cos(u), pole.x * sin(u), pole.z));
    }
    return spline;
}

int revolution_poles(const Surface *s, Pole poles[2]) {
    int count = 0;
    for (int upper = 0; upper < 2; upper++) {
        const Vec3 end = s->sheet->poles[upper ? s->sheet->u.count - 1 : 0];
        if (end.x == 0)
            poles[count++] =
                (Pole){frame_point(&s->frame, end), upper ? basis_end(&s->sheet->u) : basis_start(&s->sheet->u), upper};
    }
    return count;
}
