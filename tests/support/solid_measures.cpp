#include "exchange/kernel/shim.hpp"
#include "support/solid.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Check.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopTools_ListOfShape.hxx>
#include <TopoDS.hxx>

#include <vector>

namespace {

constexpr double RELATIVE_ERROR = 1e-9, COARSE_ERROR = 1e-6;

template <class List, class Item> List listed(Arena *arena, const std::vector<Item> &items) {
    const int count = static_cast<int>(items.size());
    return {static_cast<Item *>(COPY(arena, items.data(), count)), count, count};
}

// STEP has no torus whose tube is wider than its ring. OpenCASCADE writes a spline near the tube's circle, and turns
// that. Gives the radius of the circle that a revolution's profile follows, or 0.
double tube_of(const BRepAdaptor_Surface &surface) {
    constexpr int STEPS = 16;
    constexpr double ROUNDNESS = 1e-4;
    const auto profile = surface.BasisCurve();
    const auto point = [&](int step) {
        const double first = profile->FirstParameter(), last = profile->LastParameter();
        return vector_of(profile->Value(first + (last - first) * step / STEPS).XYZ());
    };
    const Vec3 a = sub(point(STEPS / 3), point(0)), b = sub(point(2 * STEPS / 3), point(0)), normal = cross(a, b);
    const Vec3 centre =
        add_scaled(point(0), cross(sub(scale(b, dot(a, a)), scale(a, dot(b, b))), normal), 0.5 / dot(normal, normal));
    const double radius = distance(centre, point(0));
    for (int step = 1; step <= STEPS; step++)
        if (!(fabs(distance(centre, point(step)) - radius) <= ROUNDNESS * radius)) return 0;
    return radius;
}

SurfaceKind kind_of(const BRepAdaptor_Surface &surface) {
    switch (surface.GetType()) {
    case GeomAbs_Plane: return SURFACE_PLANE;
    case GeomAbs_Sphere: return SURFACE_SPHERE;
    case GeomAbs_Cylinder: return SURFACE_CYLINDER;
    case GeomAbs_Cone: return SURFACE_CONE;
    case GeomAbs_Torus: return SURFACE_TORUS;
    case GeomAbs_SurfaceOfExtrusion: return SURFACE_EXTRUSION;
    case GeomAbs_SurfaceOfRevolution: return tube_of(surface) > 0 ? SURFACE_TORUS : SURFACE_REVOLUTION;
    default: return SURFACE_SPLINE;
    }
}

double radius_of(const BRepAdaptor_Surface &surface) {
    switch (kind_of(surface)) {
    case SURFACE_SPHERE: return surface.Sphere().Radius();
    case SURFACE_CYLINDER: return surface.Cylinder().Radius();
    case SURFACE_TORUS: return surface.GetType() == GeomAbs_Torus ? surface.Torus().MinorRadius() : tube_of(surface);
    default: return 0;
    }
}

// Walks along the edge on both of its faces.
void measure_join(const TopoDS_Edge &edge, const TopoDS_Face (&faces)[2], SolidEdge &measured) {
    constexpr int PROBES = 24;
    const BRepAdaptor_Curve curve(edge);
    measured.middle = vector_of(curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2).XYZ());
    const BRepAdaptor_Curve2d pcurves[] = {{edge, faces[0]}, {edge, faces[1]}};
    const BRepGProp_Face surfaces[] = {BRepGProp_Face(faces[0]), BRepGProp_Face(faces[1])};
    for (int i = 0; i < PROBES; i++) {
        const double t = curve.FirstParameter() + (i + 0.5) / PROBES * (curve.LastParameter() - curve.FirstParameter());
        gp_Vec normals[2];
        for (int side = 0; side < 2; side++) {
            const gp_Pnt2d at = pcurves[side].Value(t);
            gp_Pnt point;
            surfaces[side].Normal(at.X(), at.Y(), point, normals[side]);
            measured.gap[side] = greater(measured.gap[side], point.Distance(curve.Value(t)));
        }
        measured.bend =
            greater(measured.bend, angle_between(vector_of(normals[0].XYZ()), vector_of(normals[1].XYZ())) / DEGREE);
    }
}

void add_triangles(const TopoDS_Face &face, std::vector<Vec3> &corners) {
    TopLoc_Location place;
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, place);
    if (!mesh) give_up("tessellate");
    const bool reversed = face.Orientation() == TopAbs_REVERSED;
    for (int t = 1; t <= mesh->NbTriangles(); t++) {
        const auto corner = [&](int i) {
            return vector_of(mesh->Node(mesh->Triangle(t).Value(i)).Transformed(place.Transformation()).XYZ());
        };
        corners.insert(corners.end(), {corner(1), corner(reversed ? 3 : 2), corner(reversed ? 2 : 3)});
    }
}

} // namespace

bool solid_crosses_itself(const Solid *solid) { return !BRepAlgoAPI_Check(shape_of(solid), false, true).IsValid(); }

double solid_volume(const Solid *solid) {
    GProp_GProps properties;
    if (solid_faces_of(solid, SURFACE_EXTRUSION)) // the usual rule passes over its knots, and errs by hundredths
        BRepGProp::VolumePropertiesGK(shape_of(solid), properties, COARSE_ERROR, false, true);
    else
        BRepGProp::VolumeProperties(shape_of(solid), properties, RELATIVE_ERROR);
    return properties.Mass();
}

int solid_face_count(const Solid *solid) {
    int count = 0;
    for (TopExp_Explorer it(shape_of(solid), TopAbs_FACE); it.More(); it.Next()) count++;
    return count;
}

int solid_faces_of(const Solid *solid, SurfaceKind kind) {
    int count = 0;
    for (TopExp_Explorer it(shape_of(solid), TopAbs_FACE); it.More(); it.Next())
        count += kind_of(BRepAdaptor_Surface(TopoDS::Face(it.Current()), false)) == kind;
    return count;
}

SolidFaces solid_faces(Arena *arena, const Solid *solid) {
    std::vector<SolidFace> faces;
    for (TopExp_Explorer it(shape_of(solid), TopAbs_FACE); it.More(); it.Next()) {
        const BRepAdaptor_Surface surface(TopoDS::Face(it.Current()), false);
        GProp_GProps properties;
        BRepGProp::SurfaceProperties(it.Current(), properties, RELATIVE_ERROR);
        faces.push_back(
            {kind_of(surface), radius_of(surface), properties.Mass(), vector_of(properties.CentreOfMass().XYZ())});
    }
    return listed<SolidFaces>(arena, faces);
}

SolidEdges solid_edges(Arena *arena, const Solid *solid) {
    TopTools_IndexedMapOfShape faces;
    TopTools_IndexedDataMapOfShapeListOfShape faces_at;
    TopExp::MapShapes(shape_of(solid), TopAbs_FACE, faces);
    TopExp::MapShapesAndUniqueAncestors(shape_of(solid), TopAbs_EDGE, TopAbs_FACE, faces_at);
    std::vector<SolidEdge> edges;
    for (int i = 1; i <= faces_at.Extent(); i++) {
        const TopoDS_Edge &edge = TopoDS::Edge(faces_at.FindKey(i));
        if (faces_at(i).Extent() != 2 || BRep_Tool::Degenerated(edge)) continue;
        const TopoDS_Face sides[] = {TopoDS::Face(faces_at(i).First()), TopoDS::Face(faces_at(i).Last())};
        GProp_GProps properties;
        BRepGProp::LinearProperties(edge, properties);
        SolidEdge measured{};
        measured.kind = curve_kind(edge);
        measured.length = properties.Mass();
        measured.centre = vector_of(properties.CentreOfMass().XYZ());
        for (int side = 0; side < 2; side++) measured.faces[side] = faces.FindIndex(sides[side]) - 1;
        measure_join(edge, sides, measured);
        edges.push_back(measured);
    }
    return listed<SolidEdges>(arena, edges);
}

double solid_distance(const Solid *solid, Vec3 point) {
    const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex(point_at(point)).Shape();
    double least = INFINITY;
    for (TopExp_Explorer it(shape_of(solid), TopAbs_SHELL); it.More(); it.Next())
        least = lesser(least, BRepExtrema_DistShapeShape(vertex, it.Current()).Value());
    return least;
}

Triangles solid_tessellate(Arena *arena, const Solid *solid, double deflection, double degrees) {
    // A shape keeps its triangles, and would give a finer earlier mesh again.
    const TopoDS_Shape shape = BRepBuilderAPI_Copy(shape_of(solid)).Shape();
    if (!BRepMesh_IncrementalMesh(shape, deflection, false, degrees * DEGREE).IsDone()) give_up("tessellate");
    std::vector<Vec3> corners;
    for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next())
        add_triangles(TopoDS::Face(it.Current()), corners);
    return listed<Triangles>(arena, corners);
}
