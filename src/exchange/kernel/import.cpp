// From OpenCASCADE's shapes to the model.
#include "exchange/kernel/shim.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepBndLib.hxx>
#include <BRepClass3d.hxx>
#include <BRepTools.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Wire.hxx>

#include <algorithm>

extern "C" {
#include "geometry/sample.h"
#include "model/gaps.h"
}

namespace {

template <class Function> Original original_of(const Function &function, Vec2 low, Vec2 high, double accuracy) {
    const auto call = [](const void *context, Vec2 at) { return (*static_cast<const Function *>(context))(at); };
    return {call, &function, low, high, accuracy, 0};
}

Curve conic(CurveKind kind, const gp_Ax2 &axes, double major, double minor) {
    return {kind, frame_of(axes), major, minor, {}};
}

// With a left-handed frame an analytic surface runs the other way round, and faces the other way.
bool is_mirrored(const BRepAdaptor_Surface &s) {
    switch (s.GetType()) {
    case GeomAbs_Plane: return !s.Plane().Direct();
    case GeomAbs_Sphere: return !s.Sphere().Direct();
    case GeomAbs_Cylinder: return !s.Cylinder().Direct();
    case GeomAbs_Cone: return !s.Cone().Direct();
    case GeomAbs_Torus: return !s.Torus().Direct();
    default: return false;
    }
}

bool is_border(const TopoDS_Shape &shape) {
    return shape.Orientation() == TopAbs_FORWARD || shape.Orientation() == TopAbs_REVERSED;
}

// The explorer can lose its way where a wire touches itself. Then the order in which they are stored must do.
std::vector<TopoDS_Edge> edges_in_order(const TopoDS_Wire &wire, const TopoDS_Face &face) {
    std::vector<TopoDS_Edge> walked, stored;
    for (BRepTools_WireExplorer it(wire, face); it.More(); it.Next())
        if (is_border(it.Current())) walked.push_back(it.Current());
    for (TopExp_Explorer it(wire, TopAbs_EDGE); it.More(); it.Next())
        if (is_border(it.Current())) stored.push_back(TopoDS::Edge(it.Current()));
    return walked.size() == stored.size() ? walked : stored;
}

class ShellReader {
public:
    ShellReader(Run *conversion, const TopoDS_Shape &whole, double accuracy)
        : run(conversion), shape(whole), share(accuracy) {
        Bnd_Box box;
        BRepBndLib::Add(shape, box, false);
        size = std::sqrt(box.SquareExtent());
    }

    Shell read(int cavity_of) {
        std::vector<Face> faces;
        for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next())
            faces.push_back(face(TopoDS::Face(it.Current())));
        Shell shell{};
        fill_list(run->arena, shell.faces, faces);
        fill_list(run->arena, shell.edges, edges);
        fill_list(run->arena, shell.vertices, vertices);
        shell.closed = shape.ShapeType() == TopAbs_SHELL && BRep_Tool::IsClosed(shape);
        shell.cavity_of = cavity_of;
        measure_gaps(&shell, 0);
        // Wires that cross within the tolerance of a vertex are valid only as long as it keeps that.
        for (int v = 0; v < shell.vertices.count; v++)
            shell.vertices.at[v].reach = BRep_Tool::Tolerance(TopoDS::Vertex(known_vertices(v + 1)));
        shell_measure(&shell);
        return shell;
    }

private:
    int vertex(const TopoDS_Vertex &source) {
        if (source.IsNull()) throw std::runtime_error("an edge has no end");
        const int number = known_vertices.Add(source) - 1;
        if (number == static_cast<int>(vertices.size()))
            vertices.push_back({vector(BRep_Tool::Pnt(source).XYZ()), 0, 0});
        return number;
    }

    Curve curve(const TopoDS_Edge &source) const {
        const BRepAdaptor_Curve c(source);
        const CurveKind kind = curve_kind(source);
        switch (kind) {
        case CURVE_LINE: return curve_line(vector(c.Line().Location().XYZ()), vector(c.Line().Direction().XYZ()));
        case CURVE_CIRCLE: return curve_circle(frame_of(c.Circle().Position()), c.Circle().Radius());
        case CURVE_ELLIPSE:
            return conic(kind, c.Ellipse().Position(), c.Ellipse().MajorRadius(), c.Ellipse().MinorRadius());
        case CURVE_HYPERBOLA:
            return conic(kind, c.Hyperbola().Position(), c.Hyperbola().MajorRadius(), c.Hyperbola().MinorRadius());
        case CURVE_PARABOLA: return conic(kind, c.Parabola().Position(), c.Parabola().Focal(), 0);
        default: break;
        }
        const auto point = [&](Vec2 at) { return vector(c.Value(at.u).XYZ()); };
        const Original original = original_of(point, {c.FirstParameter(), 0}, {c.LastParameter(), 0}, share * size);
        Curve spline = conic(kind, gp_Ax2(), 0, 0);
        spline.spline = spline_sample(run, &original);
        return spline;
    }

    int edge(const TopoDS_Edge &source) {
        const int number = known_edges.Add(source) - 1;
        if (number < static_cast<int>(edges.size())) return number;
        Edge made{};
        BRep_Tool::Range(source, made.first, made.last);
        if (!(made.first < made.last)) throw std::runtime_error("an edge has no length");
        made.start = vertex(TopExp::FirstVertex(source));
        made.end = vertex(TopExp::LastVertex(source));
        made.degenerate = BRep_Tool::Degenerated(source);
        if (!made.degenerate) made.curve = curve(source);
        edges.push_back(made);
        return number;
    }

    Spline pcurve(const TopoDS_Edge &source, const Edge &range, const BRepAdaptor_Surface &surface) const {
        const BRepAdaptor_Curve2d on_face(source, surface.Face());
        if (!on_face.Curve()) throw std::runtime_error("an edge does not lie on its face");
        const bool mirrored = is_mirrored(surface);
        const double rate = (on_face.LastParameter() - on_face.FirstParameter()) / (range.last - range.first);
        const auto point = [&](Vec2 at) {
            const gp_Pnt2d p = on_face.Value(on_face.FirstParameter() + rate * (at.u - range.first));
            return vec3(mirrored ? TURN - p.X() : p.X(), p.Y(), 0);
        };
        const double extent = lesser(surface.LastUParameter() - surface.FirstUParameter(),
                                     surface.LastVParameter() - surface.FirstVParameter());
        const Original original = original_of(point, {range.first, 0}, {range.last, 0}, share * extent);
        return spline_sample(run, &original);
    }

    Wire wire(const TopoDS_Wire &source, const BRepAdaptor_Surface &surface) {
        const bool mirrored = is_mirrored(surface);
        std::vector<Coedge> uses;
        for (const TopoDS_Edge &used : edges_in_order(source, surface.Face())) {
            Coedge use{edge(used), (used.Orientation() == TopAbs_FORWARD) != mirrored, {}};
            if (surface.GetType() != GeomAbs_Plane) use.pcurve = pcurve(used, edges[use.edge], surface);
            uses.push_back(use);
        }
        if (mirrored) std::reverse(uses.begin(), uses.end());
        Wire made{};
        fill_list(run->arena, made, uses);
        return made;
    }

    Surface sampled(const BRepAdaptor_Surface &s) const {
        const auto point = [&](Vec2 at) { return vector(s.Value(at.u, at.v).XYZ()); };
        const Original original = original_of(point, {s.FirstUParameter(), s.FirstVParameter()},
                                              {s.LastUParameter(), s.LastVParameter()}, share * size);
        return {SURFACE_SPLINE, frame_of(gp_Ax3()), 0, 0, 0, sheet_sample(run, &original), CONSTRUCTION_NONE, 0};
    }

    Face face(const TopoDS_Face &source) {
        const TopoDS_Face forward = TopoDS::Face(source.Oriented(TopAbs_FORWARD));
        const TopoDS_Wire outer = BRepTools::OuterWire(forward);
        if (outer.IsNull()) throw std::runtime_error("a face has no border");
        const BRepAdaptor_Surface surface(forward);
        Face made{};
        if (!read_surface(surface, made.surface)) made.surface = sampled(surface);
        made.reversed = (source.Orientation() == TopAbs_REVERSED) != is_mirrored(surface);
        std::vector<Wire> wires;
        for (TopExp_Explorer it(forward, TopAbs_WIRE); it.More(); it.Next()) {
            const Wire loop = wire(TopoDS::Wire(it.Current()), surface);
            if (loop.count) wires.insert(it.Current().IsSame(outer) ? wires.begin() : wires.end(), loop);
        }
        if (wires.empty()) throw std::runtime_error("a face has no border");
        fill_list(run->arena, made.wires, wires);
        return made;
    }

    Run *run;
    const TopoDS_Shape &shape;
    double share, size;
    TopTools_IndexedMapOfShape known_vertices, known_edges;
    std::vector<Vertex> vertices;
    std::vector<Edge> edges;
};

} // namespace

std::vector<TopoDS_Shape> import_shape(Run *run, const TopoDS_Shape &shape, Model &model, double accuracy) {
    std::vector<TopoDS_Shape> faces;
    std::vector<Shell> shells(model.shells.at, model.shells.at + model.shells.count);
    const auto take = [&](const TopoDS_Shape &shell, int cavity_of) {
        if (!TopExp_Explorer(shell, TopAbs_FACE).More()) throw std::runtime_error("a shell has no faces");
        shells.push_back(ShellReader(run, shell, accuracy).read(cavity_of));
        for (TopExp_Explorer it(shell, TopAbs_FACE); it.More(); it.Next()) faces.push_back(it.Current());
    };
    for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next()) {
        const TopoDS_Shell outer = BRepClass3d::OuterShell(TopoDS::Solid(solid.Current()));
        if (outer.IsNull()) throw std::runtime_error("a solid has no outer shell");
        const int skin = static_cast<int>(shells.size());
        take(outer, -1);
        for (TopExp_Explorer it(solid.Current(), TopAbs_SHELL); it.More(); it.Next())
            if (!it.Current().IsSame(outer)) take(it.Current(), skin);
    }
    for (TopExp_Explorer it(shape, TopAbs_SHELL, TopAbs_SOLID); it.More(); it.Next()) take(it.Current(), -1);
    for (TopExp_Explorer it(shape, TopAbs_FACE, TopAbs_SHELL); it.More(); it.Next()) take(it.Current(), -1);
    fill_list(run->arena, model.shells, shells);
    return faces;
}

Status kernel_import(Run *run, Bytes step, Model *model) {
    *model = Model{};
    return guarded(run, "read the STEP file", [&] { import_shape(run, read_shape(step, FORMAT_STEP), *model); });
}
