#include "kernel/step_geometry.hpp"

namespace {

Ref add_direction(Entities &out, Vec3 direction) { return out.add("DIRECTION('',", direction, ")"); }
Ref add_vector(Entities &out, Vec3 direction) { return out.add("VECTOR('',", add_direction(out, direction), ",1.)"); }

struct Knots {
    std::vector<double> values;
    std::vector<int> repeats;

    explicit Knots(const Basis &basis) {
        for (const double *knot = basis.knots; knot <= basis.knots + basis.count + basis.degree; knot++) {
            if (values.empty() || *knot > values.back()) {
                values.push_back(*knot);
                repeats.push_back(0);
            }
            repeats.back()++;
        }
    }
};

template <class AddPole> Ref add_spline(Entities &out, const Spline &spline, AddPole add_pole) {
    Refs poles(spline.basis.count);
    for (int i = 0; i < spline.basis.count; i++) poles[i] = add_pole(spline.poles[i]);
    const Knots knots(spline.basis);
    return out.add("B_SPLINE_CURVE_WITH_KNOTS('',", spline.basis.degree, ",", poles, ",.UNSPECIFIED.,.F.,.F.,",
                   knots.repeats, ",", knots.values, ",.UNSPECIFIED.)");
}

Ref add_profile(Entities &out, const Surface &s) {
    return add_spline(out, sheet_profile(s.sheet),
                      [&](Vec3 pole) { return add_point(out, frame_point(&s.frame, pole)); });
}

Ref add_sheet(Entities &out, const Sheet &sheet) {
    std::vector<Refs> poles(sheet.u.count);
    for (int i = 0; i < sheet.u.count * sheet.v.count; i++)
        poles[i / sheet.v.count].push_back(add_point(out, sheet.poles[i]));
    const Knots u(sheet.u), v(sheet.v);
    return out.add("B_SPLINE_SURFACE_WITH_KNOTS('',", sheet.u.degree, ",", sheet.v.degree, ",", poles,
                   ",.UNSPECIFIED.,.F.,.F.,.F.,", u.repeats, ",", v.repeats, ",", u.values, ",", v.values,
                   ",.UNSPECIFIED.)");
}

Ref add_revolution(Entities &out, Ref profile, const Frame &frame) {
    const Ref origin = add_point(out, frame.origin);
    const Ref axis = out.add("AXIS1_PLACEMENT('',", origin, ",", add_direction(out, frame.z), ")");
    return out.add("SURFACE_OF_REVOLUTION('',", profile, ",", axis, ")");
}

// A torus that crosses its axis is an arc of its tube, turned.
Ref add_fat_torus(Entities &out, const Face &face) {
    const Surface &s = face.surface;
    const Frame &f = s.frame;
    const Frame upright = {add_scaled(f.origin, f.x, s.radius), f.x, f.z, cross(f.x, f.z)};
    const Ref circle = add_curve(out, curve_circle(upright, s.tube));
    double low = INFINITY, high = -INFINITY;
    EACH (use, face.wires.at[0])
        for (int i = 0; i < use->trace.basis.count; i++) {
            low = lesser(low, use->trace.poles[i].y);
            high = greater(high, use->trace.poles[i].y);
        }
    if (s.radius < 0 || high - low >= TURN) return add_revolution(out, circle, f);
    const Ref arc = out.add("TRIMMED_CURVE('',", circle, ",(PARAMETER_VALUE(", low, ")),(PARAMETER_VALUE(", high,
                            ")),.T.,.PARAMETER.)");
    return add_revolution(out, arc, f);
}

// A cone must widen along its axis.
Ref add_cone(Entities &out, const Surface &s) {
    const Frame frame = s.angle < 0 ? frame_with(s.frame.origin, scale(s.frame.z, -1), s.frame.x) : s.frame;
    return out.add("CONICAL_SURFACE('',", add_placement(out, frame), ",", Length{s.radius}, ",", fabs(s.angle), ")");
}

// The second parameter of a cone is a height, and not a length along it.
Vec2 step_parameters(const Surface &s, Vec3 pole, double unit) {
    if (s.kind == SURFACE_CYLINDER) return {pole.x, pole.y / unit};
    if (s.kind != SURFACE_CONE) return {pole.x, pole.y};
    const double height = pole.y * cos(s.angle) / unit;
    return s.angle < 0 ? Vec2{TURN - pole.x, -height} : Vec2{pole.x, height};
}

} // namespace

Ref add_point(Entities &out, Vec3 point) { return out.add("CARTESIAN_POINT('',", scale(point, 1 / out.unit), ")"); }

Ref add_placement(Entities &out, const Frame &frame) {
    const Ref origin = add_point(out, frame.origin), z = add_direction(out, frame.z), x = add_direction(out, frame.x);
    return out.add("AXIS2_PLACEMENT_3D('',", origin, ",", z, ",", x, ")");
}

Ref add_curve(Entities &out, const Curve &c) {
    if (c.kind == CURVE_SPLINE) return add_spline(out, c.spline, [&](Vec3 pole) { return add_point(out, pole); });
    if (c.kind == CURVE_LINE) {
        const Ref origin = add_point(out, c.frame.origin);
        return out.add("LINE('',", origin, ",", add_vector(out, c.frame.x), ")");
    }
    const Ref place = add_placement(out, c.frame);
    if (c.kind == CURVE_CIRCLE || c.kind == CURVE_PARABOLA)
        return out.add(c.kind == CURVE_CIRCLE ? "CIRCLE" : "PARABOLA", "('',", place, ",", Length{c.major}, ")");
    return out.add(c.kind == CURVE_ELLIPSE ? "ELLIPSE" : "HYPERBOLA", "('',", place, ",", Length{c.major}, ",",
                   Length{c.minor}, ")");
}

Ref add_surface(Entities &out, const Face &face) {
    const Surface &s = face.surface;
    switch (s.kind) {
    case SURFACE_PLANE: return out.add("PLANE('',", add_placement(out, s.frame), ")");
    case SURFACE_SPHERE:
    case SURFACE_CYLINDER:
        return out.add(s.kind == SURFACE_SPHERE ? "SPHERICAL" : "CYLINDRICAL", "_SURFACE('',",
                       add_placement(out, s.frame), ",", Length{s.radius}, ")");
    case SURFACE_CONE: return add_cone(out, s);
    case SURFACE_TORUS:
        if (s.radius < s.tube) return add_fat_torus(out, face);
        return out.add("TOROIDAL_SURFACE('',", add_placement(out, s.frame), ",", Length{s.radius}, ",", Length{s.tube},
                       ")");
    case SURFACE_EXTRUSION: {
        const Ref profile = add_profile(out, s);
        return out.add("SURFACE_OF_LINEAR_EXTRUSION('',", profile, ",", add_vector(out, s.frame.z), ")");
    }
    case SURFACE_REVOLUTION: return add_revolution(out, add_profile(out, s), s.frame);
    default: return add_sheet(out, *s.sheet);
    }
}

Ref add_trace(Entities &out, const Spline &trace, const Surface &surface) {
    const auto add_pole = [&](Vec3 pole) {
        return out.add("CARTESIAN_POINT('',", step_parameters(surface, pole, out.unit), ")");
    };
    if (!trace_is_line(&trace)) return add_spline(out, trace, add_pole);
    const Vec3 *pole = trace.poles;
    const Ref origin = add_pole(add_scaled(pole[0], unit(sub(pole[1], pole[0])), -basis_start(&trace.basis)));
    const Vec2 from = step_parameters(surface, pole[0], out.unit), to = step_parameters(surface, pole[1], out.unit);
    const Vec3 along = unit(vec3(to.u - from.u, to.v - from.v, 0));
    const Ref vector = out.add("VECTOR('',", out.add("DIRECTION('',", Vec2{along.x, along.y}, ")"), ",1.)");
    return out.add("LINE('',", origin, ",", vector, ")");
}
