#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Common.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepGProp.hxx>
#include <BRepLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Poly_Triangulation.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopTools_ListOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <vector>

#include "support/solid.h"

struct Solid {
    TopoDS_Shape shape;
};

namespace {

using Edges = std::vector<TopoDS_Edge>;

[[noreturn]] void give_up(const char *operation, const char *reason) {
    std::fprintf(stderr, "the test's own part cannot be made: %s: %s\n", operation, reason);
    std::exit(EXIT_FAILURE);
}

template <class Make> const Solid *made(const char *operation, const Make &make) {
    static auto *const solids = new std::deque<Solid>; // outlives OpenCASCADE's own static objects
    try {
        solids->push_back({make()});
    } catch (const Standard_Failure &failure) {
        give_up(operation, failure.GetMessageString());
    }
    if (!BRepCheck_Analyzer(solids->back().shape).IsValid()) give_up(operation, "the result is not valid");
    return &solids->back();
}

TopoDS_Shape polygon(const Vec2 *corners, int count, const gp_Dir &up) {
    BRepBuilderAPI_MakePolygon outline;
    for (const Vec2 *at = corners; at < corners + count; at++) outline.Add(gp_XYZ(at->u, 0, 0) + up.XYZ() * at->v);
    outline.Close();
    return BRepBuilderAPI_MakeFace(outline.Wire(), true).Shape();
}

TopoDS_Shape unified(const TopoDS_Shape &shape) {
    ShapeUpgrade_UnifySameDomain unifier(BRepBuilderAPI_Copy(shape).Shape());
    unifier.Build();
    return unifier.Shape();
}

template <class Operation> const Solid *combined(const char *operation, const Solid *a, const Solid *b) {
    return made(operation, [&] { return unified(Operation(a->shape, b->shape).Shape()); });
}

Edges sharp_edges(const TopoDS_Shape &shape) {
    constexpr double SMOOTH_RADIANS = 1e-4;
    BRepLib::EncodeRegularity(shape, SMOOTH_RADIANS);
    TopTools_IndexedDataMapOfShapeListOfShape faces_at;
    TopExp::MapShapesAndUniqueAncestors(shape, TopAbs_EDGE, TopAbs_FACE, faces_at);
    Edges edges;
    for (int i = 1; i <= faces_at.Extent(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(faces_at.FindKey(i));
        const TopTools_ListOfShape &faces = faces_at(i);
        if (faces.Extent() == 2 &&
            BRep_Tool::Continuity(edge, TopoDS::Face(faces.First()), TopoDS::Face(faces.Last())) == GeomAbs_C0)
            edges.push_back(edge);
    }
    return edges;
}

Edges nearest_of(const Edges &edges, Vec3 point) {
    const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex(gp_Pnt(point.x, point.y, point.z)).Shape();
    const auto nearer = [&](const TopoDS_Edge &a, const TopoDS_Edge &b) {
        return BRepExtrema_DistShapeShape(vertex, a).Value() < BRepExtrema_DistShapeShape(vertex, b).Value();
    };
    return {*std::min_element(edges.begin(), edges.end(), nearer)};
}

// Without a point, every sharp edge is blended.
template <class Blend> const Solid *blended(const char *operation, const Solid *solid, const Vec3 *point, double size) {
    return made(operation, [&] {
        const Edges edges = sharp_edges(solid->shape);
        if (edges.empty()) give_up(operation, "there is no sharp edge");
        Blend blend(solid->shape);
        for (const TopoDS_Edge &edge : point ? nearest_of(edges, *point) : edges) blend.Add(size, edge);
        return TopoDS_Shape(blend.Shape());
    });
}

const Solid *transformed(const Solid *solid, const gp_Trsf &change) {
    return made("transform", [&] { return BRepBuilderAPI_Transform(solid->shape, change, true).Shape(); });
}

void add_triangles(const TopoDS_Face &face, std::vector<Vec3> &corners) {
    TopLoc_Location place;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, place);
    if (!mesh) give_up("tessellate", "a face has no triangles");
    const bool reversed = face.Orientation() == TopAbs_REVERSED;
    for (int t = 1; t <= mesh->NbTriangles(); t++) {
        const auto corner = [&](int i) {
            const gp_Pnt point = mesh->Node(mesh->Triangle(t).Value(i)).Transformed(place.Transformation());
            return vec3(point.X(), point.Y(), point.Z());
        };
        corners.insert(corners.end(), {corner(1), corner(reversed ? 3 : 2), corner(reversed ? 2 : 3)});
    }
}

} // namespace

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
    return made("prism",
                [&] { return BRepPrimAPI_MakePrism(polygon(corners, count, gp::DY()), gp_Vec(0, 0, height)).Shape(); });
}

const Solid *solid_revolve(const Vec2 *corners, int count, double degrees) {
    return made("revolve", [&] {
        return BRepPrimAPI_MakeRevol(polygon(corners, count, gp::DZ()), gp::OZ(), degrees * DEGREE).Shape();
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
        builder.Add(both, a->shape);
        builder.Add(both, b->shape);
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

double solid_volume(const Solid *solid) {
    constexpr double RELATIVE_ERROR = 1e-9;
    GProp_GProps properties;
    BRepGProp::VolumeProperties(solid->shape, properties, RELATIVE_ERROR);
    return properties.Mass();
}

int solid_face_count(const Solid *solid) {
    int count = 0;
    for (TopExp_Explorer it(solid->shape, TopAbs_FACE); it.More(); it.Next()) count++;
    return count;
}

int solid_faces_of(const Solid *solid, SurfaceKind kind) {
    static const GeomAbs_SurfaceType types[] = {GeomAbs_Plane, GeomAbs_Sphere, GeomAbs_Cylinder, GeomAbs_Cone,
                                                GeomAbs_Torus};
    int count = 0;
    for (TopExp_Explorer it(solid->shape, TopAbs_FACE); it.More(); it.Next())
        count += BRepAdaptor_Surface(TopoDS::Face(it.Current()), false).GetType() == types[kind];
    return count;
}

Triangles solid_tessellate(Arena *arena, const Solid *solid, double deflection, double degrees) {
    // A shape keeps its triangles, and would give a finer earlier mesh again.
    const TopoDS_Shape shape = BRepBuilderAPI_Copy(solid->shape).Shape();
    if (!BRepMesh_IncrementalMesh(shape, deflection, false, degrees * DEGREE).IsDone())
        give_up("tessellate", "the mesher failed");
    std::vector<Vec3> corners;
    for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next())
        add_triangles(TopoDS::Face(it.Current()), corners);
    const int count = static_cast<int>(corners.size());
    return {static_cast<Vec3 *>(COPY(arena, corners.data(), count)), count, count};
}
