#include "exchange/step/geometry.hpp"

namespace {

Ref add_direction(Entities &out, Vec3 direction) { return out.add("DIRECTION('',", direction, ")"); }
// It is a millimetre long in any unit, so that the parameter along it is the model's.
Ref add_vector(Entities &out, Vec3 direction) {
    return out.add("VECTOR('',", add_direction(out, direction), ",", Length{1}, ")");
}

// Whether each of so many rows of poles ends where it begins. Its poles are `step` apart, and the rows `stride`.
bool is_closed(const Vec3 *poles, int count, size_t step, int rows = 1, size_t stride = 0) {
    constexpr double ROUNDING = 1e-7; // as a share of the rows' length: about a float's last digit
    double opening = 0, length = 0;
    for (int r = 0; r < rows; r++) {
        const Vec3 *row = poles + r * stride;
        opening += distance(row[0], row[(count - 1) * step]);
        for (int i = 1; i < count; i++) length += distance(row[(i - 1) * step], row[i * step]);
    }
    return opening < ROUNDING * length;
}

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
    return out.add("B_SPLINE_CURVE_WITH_KNOTS('',", spline.basis.degree, ",", poles, ",.UNSPECIFIED.,",
                   is_closed(spline.poles, spline.basis.count, 1), ",.F.,", knots.repeats, ",", knots.values,
                   ",.UNSPECIFIED.)");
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
    const bool closed_in_u = is_closed(sheet.poles, sheet.u.count, sheet.v.count, sheet.v.count, 1);
    const bool closed_in_v = is_closed(sheet.poles, sheet.v.count, 1, sheet.u.count, sheet.v.count);
    return out.add("B_SPLINE_SURFACE_WITH_KNOTS('',", sheet.u.degree, ",", sheet.v.degree, ",", poles,
                   ",.UNSPECIFIED.,", closed_in_u, ",", closed_in_v, ",.F.,", u.repeats, ",", v.repeats, ",", u.values,
                   ",", v.values, ",.UNSPECIFIED.)");
}

Ref add_revolution(Entities &out, Ref profile, const Frame &frame) {
    const Ref origin = add_point(out, frame.origin);
    const Ref axis = out.add("AXIS1_PLACEMENT('',", origin, ",", add_direction(out, frame.z), ")");
    return out.add("SURFACE_OF_REVOLUTION('',", profile, ",", axis, ")");
}

// The arc of the tube between the tips of a lemon, as a uniform cubic spline whose parameter is the arc's angle.
// A face's profile may not be a trimmed curve, and the whole circle would make a surface that crosses itself.
Ref add_lemon_profile(Entities &out, const Surface &s) {
    constexpr double ACCURACY = 1e-8;   // millimetres: a tenth of the least uncertainty
    constexpr double ERROR = 1.0 / 384; // of such a spline, as a share of the radius, for steps of one radian
    const double tip = acos(clamp(-s.radius / s.tube, -1, 1));
    const int spans = 1 + static_cast<int>(2 * tip / pow(ACCURACY / (ERROR * s.tube), 0.25));
    const double step = 2 * tip / spans;
    const auto pole = [&](double v, double outwards, double along) {
        const Vec3 offset = {outwards * cos(v) - along * sin(v), 0, outwards * sin(v) + along * cos(v)};
        return frame_point(&s.frame, add_scaled(vec3(s.radius, 0, 0), offset, s.tube));
    };
    std::vector<Vec3> poles = {pole(-tip, 1, 0), pole(-tip, 1, step / 3)};
    std::vector<double> knots(SPLINE_DEGREE + 1, -tip);
    for (int i = 1; i < spans; i++) poles.push_back(pole(knots.emplace_back(i * step - tip), 3 / (2 + cos(step)), 0));
    poles.insert(poles.end(), {pole(tip, 1, -step / 3), pole(tip, 1, 0)});
    knots.insert(knots.end(), SPLINE_DEGREE + 1, tip);
    const Spline arc = {{SPLINE_DEGREE, static_cast<int>(poles.size()), knots.data()}, poles.data()};
    return add_spline(out, arc, [&](Vec3 point) { return add_point(out, point); });
}

// A torus that crosses its axis has an outer sheet like an apple, and an inner one like a lemon. OpenCASCADE ignores
// which of them a degenerate torus selects, and reads the lemon inside out. So that is a surface of revolution.
Ref add_torus(Entities &out, const Surface &s) {
    if (s.radius <= 0) return add_revolution(out, add_lemon_profile(out, s), s.frame);
    const bool apple = s.radius < s.tube;
    return out.add(apple ? "DEGENERATE_" : "", "TOROIDAL_SURFACE('',", add_placement(out, s.frame), ",",
                   Length{s.radius}, ",", Length{s.tube}, apple ? ",.T.)" : ")");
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

// The second parameter of an apple or a lemon does not repeat: it lies on either side of 0.
double surplus_turns(const Spline &pcurve, const Surface &s) {
    if (s.kind != SURFACE_TORUS || s.radius >= s.tube) return 0;
    const double middle = (basis_start(&pcurve.basis) + basis_end(&pcurve.basis)) / 2;
    return round(spline_point(&pcurve, middle, nullptr).y / TURN);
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

Ref add_surface(Entities &out, const Surface &s) {
    switch (s.kind) {
    case SURFACE_PLANE: return out.add("PLANE('',", add_placement(out, s.frame), ")");
    case SURFACE_SPHERE:
    case SURFACE_CYLINDER:
        return out.add(s.kind == SURFACE_SPHERE ? "SPHERICAL" : "CYLINDRICAL", "_SURFACE('',",
                       add_placement(out, s.frame), ",", Length{s.radius}, ")");
    case SURFACE_CONE: return add_cone(out, s);
    case SURFACE_TORUS: return add_torus(out, s);
    case SURFACE_EXTRUSION: {
        const Ref profile = add_profile(out, s);
        return out.add("SURFACE_OF_LINEAR_EXTRUSION('',", profile, ",", add_vector(out, s.frame.z), ")");
    }
    case SURFACE_REVOLUTION: return add_revolution(out, add_profile(out, s), s.frame);
    default: return add_sheet(out, *s.sheet);
    }
}

Ref add_pcurve(Entities &out, const Spline &pcurve, const Surface &surface) {
    const Vec3 surplus = vec3(0, TURN * surplus_turns(pcurve, surface), 0);
    const auto add_pole = [&](Vec3 pole) {
        return out.add("CARTESIAN_POINT('',", step_parameters(surface, sub(pole, surplus), out.unit), ")");
    };
    if (!pcurve_is_line(&pcurve)) return add_spline(out, pcurve, add_pole);
    const Vec3 *pole = pcurve.poles;
    const Ref origin = add_pole(add_scaled(pole[0], unit(sub(pole[1], pole[0])), -basis_start(&pcurve.basis)));
    const Vec2 from = step_parameters(surface, pole[0], out.unit), to = step_parameters(surface, pole[1], out.unit);
    const Vec3 along = unit(vec3(to.u - from.u, to.v - from.v, 0));
    const Ref vector = out.add("VECTOR('',", out.add("DIRECTION('',", Vec2{along.x, along.y}, ")"), ",1.)");
    return out.add("LINE('',", origin, ",", vector, ")");
}
