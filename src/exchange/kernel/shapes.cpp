// From the model to OpenCASCADE's shapes, with BRep_Builder alone: nothing is sewn or healed.
#include "exchange/kernel/pcurves.hpp"
#include "exchange/kernel/shim.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>

#include <map>
#include <unordered_map>

namespace {

double tolerance(double gap) { return std::max(gap, Precision::Confusion()); }

struct Knots {
    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger repeats;

    explicit Knots(const Basis &basis) : values(1, basis.count - basis.degree + 1), repeats(1, values.Upper()) {
        for (int i = 1; i <= values.Upper(); i++) {
            values(i) = basis.knots[basis.degree + i - 1];
            repeats(i) = i == 1 || i == values.Upper() ? basis.degree + 1 : 1;
        }
    }
};

Handle(Geom_Curve) make_spline(const Spline &spline) {
    TColgp_Array1OfPnt poles(1, spline.basis.count);
    for (int i = 0; i < spline.basis.count; i++) poles(i + 1) = point(spline.poles[i]);
    const Knots knots(spline.basis);
    return new Geom_BSplineCurve(poles, knots.values, knots.repeats, spline.basis.degree);
}

Handle(Geom_Curve) make_curve(const Curve &c) {
    switch (c.kind) {
    case CURVE_LINE: return new Geom_Line(point(c.frame.origin), direction(c.frame.x));
    case CURVE_CIRCLE: return new Geom_Circle(axes(c.frame), c.major);
    case CURVE_ELLIPSE: return new Geom_Ellipse(axes(c.frame), c.major, c.minor);
    case CURVE_HYPERBOLA: return new Geom_Hyperbola(axes(c.frame), c.major, c.minor);
    case CURVE_PARABOLA: return new Geom_Parabola(axes(c.frame), c.major);
    default: return make_spline(c.spline);
    }
}

Handle(Geom2d_Curve) make_pcurve(const Spline &pcurve) {
    TColgp_Array1OfPnt2d poles(1, pcurve.basis.count);
    for (int i = 0; i < pcurve.basis.count; i++) poles(i + 1) = gp_Pnt2d(pcurve.poles[i].x, pcurve.poles[i].y);
    const double first = basis_start(&pcurve.basis), range = basis_end(&pcurve.basis) - first;
    const gp_Vec2d along(poles(1), poles(2));
    if (pcurve_is_line(&pcurve)) return new Geom2d_Line(poles(1).Translated(along * (-first / range)), along);
    const Knots knots(pcurve.basis);
    return new Geom2d_BSplineCurve(poles, knots.values, knots.repeats, pcurve.basis.degree);
}

// OpenCASCADE's torus has no negative ring. The tube's circle, turned about the axis, has the same parameters.
Handle(Geom_Surface) make_lemon(const Surface &s) {
    const Frame &f = s.frame;
    const Frame upright = {add_scaled(f.origin, f.x, s.radius), f.x, f.z, cross(f.x, f.z)};
    return new Geom_SurfaceOfRevolution(new Geom_Circle(axes(upright), s.tube), axes(f).Axis());
}

Handle(Geom_Surface) make_sheet(const Sheet &sheet) {
    TColgp_Array2OfPnt poles(1, sheet.u.count, 1, sheet.v.count);
    for (int i = 0; i < sheet.u.count; i++)
        for (int j = 0; j < sheet.v.count; j++) poles(i + 1, j + 1) = point(sheet.poles[i * sheet.v.count + j]);
    const Knots u(sheet.u), v(sheet.v);
    return new Geom_BSplineSurface(poles, u.values, v.values, u.repeats, v.repeats, sheet.u.degree, sheet.v.degree);
}

Handle(Geom_Curve) make_profile(const Surface &s) {
    gp_Trsf placement;
    placement.SetDisplacement(gp_Ax3(), axes(s.frame));
    Handle(Geom_Curve) profile = make_spline(sheet_profile(s.sheet));
    profile->Transform(placement);
    return profile;
}

Handle(Geom_Surface) make_surface(const Surface &s) {
    const gp_Ax3 frame(axes(s.frame));
    switch (s.kind) {
    case SURFACE_PLANE: return new Geom_Plane(frame);
    case SURFACE_SPHERE: return new Geom_SphericalSurface(frame, s.radius);
    case SURFACE_CYLINDER: return new Geom_CylindricalSurface(frame, s.radius);
    case SURFACE_CONE: return new Geom_ConicalSurface(frame, s.angle, s.radius);
    case SURFACE_EXTRUSION: return new Geom_SurfaceOfLinearExtrusion(make_profile(s), frame.Direction());
    case SURFACE_REVOLUTION: return new Geom_SurfaceOfRevolution(make_profile(s), frame.Axis());
    case SURFACE_SPLINE: return make_sheet(*s.sheet);
    default: return s.radius < 0 ? make_lemon(s) : new Geom_ToroidalSurface(frame, s.radius, s.tube);
    }
}

class ShellMaker {
public:
    explicit ShellMaker(const Shell &whole) : shell(whole) {}

    TopoDS_Face face(const Face &source) {
        TopoDS_Face made;
        builder.MakeFace(made, make_surface(source.surface), Precision::Confusion());
        EACH (wire, source.wires) {
            TopoDS_Wire loop;
            builder.MakeWire(loop);
            EACH (use, *wire)
                builder.Add(loop, edge(use->edge).Oriented(use->forward ? TopAbs_FORWARD : TopAbs_REVERSED));
            loop.Closed(true);
            builder.Add(made, loop);
        }
        if (source.surface.kind != SURFACE_PLANE) add_pcurves(source, made);
        if (source.reversed) made.Reverse();
        return made;
    }

private:
    void add_pcurves(const Face &source, const TopoDS_Face &made) {
        std::map<int, std::pair<Handle(Geom2d_Curve), Handle(Geom2d_Curve)>> pcurves; // forward and backward
        EACH (wire, source.wires)
            EACH (use, *wire)
                (use->forward ? pcurves[use->edge].first : pcurves[use->edge].second) = make_pcurve(use->pcurve);
        for (const auto &[e, pair] : pcurves) {
            if (pair.first && pair.second)
                builder.UpdateEdge(edge(e), pair.first, pair.second, made, 0);
            else
                builder.UpdateEdge(edge(e), pair.first ? pair.first : pair.second, made, 0);
            builder.Range(edge(e), made, shell.edges.at[e].first, shell.edges.at[e].last);
        }
    }

    const TopoDS_Vertex &vertex(int v) {
        const Vertex &source = shell.vertices.at[v];
        if (vertices[v].IsNull())
            builder.MakeVertex(vertices[v], point(source.point), tolerance(std::max(source.tolerance, source.reach)));
        return vertices[v];
    }

    const TopoDS_Edge &edge(int e) {
        TopoDS_Edge &made = edges[e];
        if (!made.IsNull()) return made;
        const Edge &source = shell.edges.at[e];
        builder.MakeEdge(made);
        if (source.degenerate)
            builder.Degenerated(made, true);
        else
            builder.UpdateEdge(made, make_curve(source.curve), 0);
        builder.UpdateEdge(made, tolerance(source.tolerance));
        builder.Add(made, vertex(source.start).Oriented(TopAbs_FORWARD));
        builder.Add(made, vertex(source.end).Oriented(TopAbs_REVERSED));
        builder.Range(made, source.first, source.last);
        made.Closed(source.start == source.end);
        return made;
    }

    const Shell &shell;
    BRep_Builder builder;
    std::unordered_map<int, TopoDS_Vertex> vertices;
    std::unordered_map<int, TopoDS_Edge> edges;
};

TopoDS_Shell make_shell(const Shell &shell, Part &part) {
    const BRep_Builder builder;
    ShellMaker maker(shell);
    TopoDS_Shell made;
    builder.MakeShell(made);
    EACH (face, shell.faces) {
        part.faces.emplace_back(face, maker.face(*face));
        // On a primitive this would tilt the pcurves that follow a parameter, which readers look for.
        if (surface_is_freeform(&face->surface)) join_pcurves(part.faces.back().second);
        builder.Add(made, part.faces.back().second);
    }
    made.Closed(shell.closed);
    return made;
}

bool passes(ShellMaker &maker, const Face &face) {
    bool valid = false;
    return is_accepted([&] { valid = BRepCheck_Analyzer(maker.face(face)).IsValid(); }) && valid;
}

} // namespace

std::vector<Part> make_parts(const Model &model) {
    const BRep_Builder builder;
    std::vector<Part> parts;
    std::vector<size_t> part_of(model.shells.count);
    for (int s = 0; s < model.shells.count; s++) {
        const Shell &shell = model.shells.at[s];
        if (shell.cavity_of >= 0) continue;
        part_of[s] = parts.size();
        Part &part = parts.emplace_back();
        part.shape = make_shell(shell, part);
        if (!shell.closed) continue;
        TopoDS_Solid solid;
        builder.MakeSolid(solid);
        builder.Add(solid, part.shape);
        part.shape = solid;
    }
    EACH (shell, model.shells) {
        if (shell->cavity_of < 0) continue;
        Part &part = parts[part_of[shell->cavity_of]];
        builder.Add(part.shape, make_shell(*shell, part));
    }
    return parts;
}

Status kernel_check_faces(Run *run, const Shell *shell, bool *invalid) {
    return guarded(run, "check the faces", [&] {
        ShellMaker maker(*shell);
        for (int f = 0; f < shell->faces.count; f++) invalid[f] = !passes(maker, shell->faces.at[f]);
    });
}
