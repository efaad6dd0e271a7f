#include "support/solid.hpp"

#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Defeaturing.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_GTransform.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeSolid.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepLib.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <Precision.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TColgp_HArray1OfPnt.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopTools_ListOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_GTrsf.hxx>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <vector>

struct Solid {
    TopoDS_Shape shape;
};

namespace {

using Shapes = std::vector<TopoDS_Shape>;

const char *failed_operation = "";

template <class Make> const Solid *made(const char *operation, const Make &make) {
    static auto *const solids = new std::deque<Solid>; // outlives OpenCASCADE's own static objects
    try {
        const TopoDS_Shape shape = make();
        if (!shape.IsNull() && BRepCheck_Analyzer(shape).IsValid()) return &solids->emplace_back(Solid{shape});
        failed_operation = operation;
    } catch (const Standard_Failure &) {
        failed_operation = operation;
    }
    return nullptr;
}

template <class Change> const Solid *changed(const char *operation, const Solid *solid, const Change &change) {
    return solid ? made(operation, [&] { return change(solid->shape); }) : nullptr;
}

TopoDS_Wire outline(const Vec3 *corners, int count, int smooth) {
    BRepBuilderAPI_MakeWire wire;
    if (smooth) {
        const Handle(TColgp_HArray1OfPnt) points = new TColgp_HArray1OfPnt(1, smooth);
        for (int i = 0; i < smooth; i++) points->SetValue(i + 1, point_at(corners[i]));
        GeomAPI_Interpolate spline(points, smooth == count, Precision::Confusion());
        spline.Perform();
        wire.Add(BRepBuilderAPI_MakeEdge(spline.Curve()).Edge());
    }
    for (int i = max_int(smooth - 1, 0); i < count && smooth < count; i++)
        wire.Add(BRepBuilderAPI_MakeEdge(point_at(corners[i]), point_at(corners[(i + 1) % count])).Edge());
    return wire.Wire();
}

TopoDS_Shape profile(const Vec2 *corners, int count, int smooth, Vec3 up) {
    std::vector<Vec3> points(count);
    for (int i = 0; i < count; i++) points[i] = add_scaled(vec3(corners[i].u, 0, 0), up, corners[i].v);
    return BRepBuilderAPI_MakeFace(outline(points.data(), count, smooth), true).Shape();
}

TopoDS_Shape unified(const TopoDS_Shape &shape) {
    ShapeUpgrade_UnifySameDomain unifier(BRepBuilderAPI_Copy(shape).Shape());
    unifier.Build();
    return unifier.Shape();
}

template <class Operation> const Solid *combined(const char *operation, const Solid *a, const Solid *b) {
    return a && b ? made(operation, [&] { return unified(Operation(a->shape, b->shape).Shape()); }) : nullptr;
}

Shapes sharp_edges(const TopoDS_Shape &shape) {
    constexpr double SMOOTH_RADIANS = 1e-4;
    BRepLib::EncodeRegularity(shape, SMOOTH_RADIANS);
    TopTools_IndexedDataMapOfShapeListOfShape faces_at;
    TopExp::MapShapesAndUniqueAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces_at);
    Shapes edges;
    for (int i = 1; i <= faces_at.Extent(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(faces_at.FindKey(i));
        const TopTools_ListOfShape &faces = faces_at(i);
        if (faces.Extent() == 2 &&
            BRep_Tool::Continuity(edge, TopoDS::Face(faces.First()), TopoDS::Face(faces.Last())) == GeomAbs_C0)
            edges.push_back(edge);
    }
    return edges;
}

Shapes nearest_of(const Shapes &shapes, Vec3 point) {
    const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex(point_at(point)).Shape();
    std::vector<double> distances(shapes.size());
    std::transform(shapes.begin(), shapes.end(), distances.begin(),
                   [&](const TopoDS_Shape &shape) { return BRepExtrema_DistShapeShape(vertex, shape).Value(); });
    if (shapes.empty()) return {};
    return {shapes[std::min_element(distances.begin(), distances.end()) - distances.begin()]};
}

// Without a point, every sharp edge is blended.
template <class Blend> const Solid *blended(const char *operation, const Solid *solid, const Vec3 *point, double size) {
    return changed(operation, solid, [&](const TopoDS_Shape &original) {
        const TopoDS_Shape shape = BRepBuilderAPI_Copy(original).Shape(); // a blend that fails spoils its input
        const Shapes edges = sharp_edges(shape);
        Blend blend(shape);
        for (const TopoDS_Shape &edge : point ? nearest_of(edges, *point) : edges) blend.Add(size, TopoDS::Edge(edge));
        return TopoDS_Shape(blend.Shape());
    });
}

const Solid *transformed(const Solid *solid, const gp_Trsf &change) {
    return changed("transform", solid,
                   [&](const TopoDS_Shape &shape) { return BRepBuilderAPI_Transform(shape, change, true).Shape(); });
}

} // namespace

void give_up(const char *operation) {
    std::fprintf(stderr, "OpenCASCADE failed at this step of the test: %s\n", operation);
    std::exit(EXIT_FAILURE);
}

const TopoDS_Shape &shape_of(const Solid *solid) {
    if (!solid) give_up(failed_operation);
    return solid->shape;
}

const Solid *solid_box(double x, double y, double z) {
    return made("box", [&] { return BRepPrimAPI_MakeBox(x, y, z).Shape(); });
}

const Solid *solid_cylinder(double radius, double height) {
    return made("cylinder", [&] { return BRepPrimAPI_MakeCylinder(radius, height).Shape(); });
}

const Solid *solid_cone(double bottom_radius, double top_radius, double height) {
    return made("cone", [&] { return BRepPrimAPI_MakeCone(bottom_radius, top_radius, height).Shape(); });
}

const Solid *solid_sphere(double radius) {
    return made("sphere", [&] { return BRepPrimAPI_MakeSphere(radius).Shape(); });
}

const Solid *solid_torus(double ring_radius, double tube_radius) {
    return made("torus", [&] { return BRepPrimAPI_MakeTorus(ring_radius, tube_radius).Shape(); });
}

const Solid *solid_prism(const Vec2 *corners, int count, double height) {
    return solid_spline_prism(corners, count, 0, height);
}

const Solid *solid_revolve(const Vec2 *corners, int count, double degrees) {
    return solid_spline_revolve(corners, count, 0, degrees);
}

const Solid *solid_spline_prism(const Vec2 *corners, int count, int smooth, double height) {
    return made("prism", [&] {
        return BRepPrimAPI_MakePrism(profile(corners, count, smooth, vec3(0, 1, 0)), gp_Vec(0, 0, height)).Shape();
    });
}

const Solid *solid_spline_revolve(const Vec2 *corners, int count, int smooth, double degrees) {
    return made("revolve", [&] {
        return BRepPrimAPI_MakeRevol(profile(corners, count, smooth, vec3(0, 0, 1)), gp::OZ(), degrees * DEGREE)
            .Shape();
    });
}

const Solid *solid_loft(const Vec3 *corners, int sections, int count, int smooth) {
    return made("loft", [&] {
        BRepOffsetAPI_ThruSections loft(true);
        loft.CheckCompatibility(false);
        for (int i = 0; i < sections; i++) loft.AddWire(outline(corners + i * count, count, smooth));
        return TopoDS_Shape(loft.Shape());
    });
}

const Solid *solid_polyhedron(Triangles triangles) {
    return made("polyhedron", [&] {
        BRepBuilderAPI_Sewing sewing;
        for (int i = 0; i < triangles.count; i += 3)
            sewing.Add(BRepBuilderAPI_MakeFace(outline(triangles.at + i, 3, 0), true).Shape());
        sewing.Perform();
        return unified(BRepBuilderAPI_MakeSolid(TopoDS::Shell(sewing.SewedShape())).Shape());
    });
}

const Solid *solid_fuse(const Solid *a, const Solid *b) { return combined<BRepAlgoAPI_Fuse>("fuse", a, b); }
const Solid *solid_cut(const Solid *a, const Solid *b) { return combined<BRepAlgoAPI_Cut>("cut", a, b); }
const Solid *solid_common(const Solid *a, const Solid *b) { return combined<BRepAlgoAPI_Common>("common", a, b); }

const Solid *solid_group(const Solid *a, const Solid *b) {
    return made("group", [&] {
        const BRep_Builder builder;
        TopoDS_Compound both;
        builder.MakeCompound(both);
        builder.Add(both, shape_of(a));
        builder.Add(both, shape_of(b));
        return both;
    });
}

const Solid *solid_fillet_all(const Solid *solid, double radius) {
    return blended<BRepFilletAPI_MakeFillet>("fillet", solid, nullptr, radius);
}

const Solid *solid_fillet_near(const Solid *solid, Vec3 point, double radius) {
    return blended<BRepFilletAPI_MakeFillet>("fillet", solid, &point, radius);
}

const Solid *solid_chamfer_all(const Solid *solid, double width) {
    return blended<BRepFilletAPI_MakeChamfer>("chamfer", solid, nullptr, width);
}

const Solid *solid_chamfer_near(const Solid *solid, Vec3 point, double width) {
    return blended<BRepFilletAPI_MakeChamfer>("chamfer", solid, &point, width);
}

const Solid *solid_without_face_near(const Solid *solid, Vec3 point) {
    return changed("defeaturing", solid, [&](const TopoDS_Shape &shape) {
        Shapes faces;
        for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next()) faces.push_back(it.Current());
        BRepAlgoAPI_Defeaturing removal;
        removal.SetShape(shape);
        for (const TopoDS_Shape &face : nearest_of(faces, point)) removal.AddFaceToRemove(face);
        removal.Build();
        return removal.HasErrors() || removal.HasWarnings() ? TopoDS_Shape() : removal.Shape();
    });
}

const Solid *solid_moved(const Solid *solid, Vec3 offset) {
    gp_Trsf change;
    change.SetTranslation(gp_Vec(offset.x, offset.y, offset.z));
    return transformed(solid, change);
}

const Solid *solid_turned(const Solid *solid, Vec3 axis, double degrees) {
    gp_Trsf change;
    change.SetRotation(gp_Ax1(gp::Origin(), gp_Dir(axis.x, axis.y, axis.z)), degrees * DEGREE);
    return transformed(solid, change);
}

const Solid *solid_scaled(const Solid *solid, double factor) {
    gp_Trsf change;
    change.SetScale(gp::Origin(), factor);
    return transformed(solid, change);
}

const Solid *solid_stretched(const Solid *solid, Vec3 factors) {
    gp_GTrsf change;
    for (int axis = 0; axis < 3; axis++) change.SetValue(axis + 1, axis + 1, component(factors, axis));
    return changed("stretch", solid,
                   [&](const TopoDS_Shape &shape) { return BRepBuilderAPI_GTransform(shape, change, true).Shape(); });
}

const Solid *solid_load(const char *path) {
    return made("read STEP", [&] {
        STEPControl_Reader reader;
        if (reader.ReadFile(path) == IFSelect_RetDone) reader.TransferRoots();
        return reader.OneShape();
    });
}

void solid_save(const Solid *solid, const char *path) {
    STEPControl_Writer writer;
    if (writer.Transfer(shape_of(solid), STEPControl_AsIs) != IFSelect_RetDone ||
        writer.Write(path) != IFSelect_RetDone)
        give_up("write STEP");
}
