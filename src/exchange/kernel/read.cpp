// Reads a CAD file as another program would, and says what is in it.
#include "base/platform.h"
#include "exchange/kernel/shim.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <IGESControl_Reader.hxx>
#include <Poly_Triangulation.hxx>
#include <Precision.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>

namespace {

// The IGES reader takes nothing but a path. A lack of room for the file must not pass for a fault of its faces.
struct NamedBytes : TemporaryFile {
    explicit NamedBytes(Bytes bytes) {
        if (temporary_open(bytes.at, bytes.size, this) != 0) throw std::bad_alloc();
    }
    NamedBytes(const NamedBytes &) = delete;
    ~NamedBytes() { temporary_close(this); }
};

template <class Reader> void parse(Reader &reader, Bytes bytes) {
    constexpr size_t GROWTH = 16; // from a byte of the file to its entities and their shapes
    require_room(GROWTH * bytes.size);
    if (reader.ReadFile(NamedBytes(bytes).path) != IFSelect_RetDone) throw std::runtime_error("it does not parse");
}

template <class Reader> TopoDS_Shape read_with(Bytes bytes) {
    const std::lock_guard<std::mutex> alone(exchange_lock());
    Reader reader;
    parse(reader, bytes);
    reader.TransferRoots();
    return reader.OneShape();
}

// A null shape for each that gives none.
std::vector<TopoDS_Shape> read_products(Bytes bytes, int count) {
    const std::lock_guard<std::mutex> alone(exchange_lock());
    STEPControl_Reader reader;
    parse(reader, bytes);
    if (reader.NbRootsForTransfer() != count) throw std::runtime_error("it has other products than were written");
    std::vector<TopoDS_Shape> shapes(count);
    for (int i = 0; i < count; i++)
        if (reader.TransferRoot(i + 1)) shapes[i] = reader.Shape(reader.NbShapes());
    return shapes;
}

Surface surface_at(SurfaceKind kind, const gp_Ax3 &axes, double radius = 0, double tube = 0, double angle = 0) {
    Surface surface{};
    surface.kind = kind;
    surface.frame = frame_of(axes);
    surface.radius = radius;
    surface.tube = tube;
    surface.angle = angle;
    return surface;
}

ReadFace read_face(const TopoDS_Face &face, TopTools_IndexedMapOfShape &edges) {
    ReadFace found{};
    found.analytic = read_surface(BRepAdaptor_Surface(face, false), found.surface);
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(face, properties);
    found.area = properties.Mass();
    for (TopExp_Explorer it(face, TopAbs_EDGE); it.More(); it.Next()) {
        const TopoDS_Edge &edge = TopoDS::Edge(it.Current());
        if (BRep_Tool::Degenerated(edge) || BRep_Tool::IsClosed(edge, face)) continue;
        edges.Add(edge);
        found.edges++;
    }
    return found;
}

double careful_volume(const TopoDS_Shape &solid) {
    constexpr double RELATIVE_ERROR = 1e-4;
    GProp_GProps properties;
    BRepGProp::VolumePropertiesGK(solid, properties, RELATIVE_ERROR, false, true);
    return properties.Mass();
}

// The usual rule passes over the knots of an extruded spline, and can err by hundredths there.
double volume_of(const TopoDS_Shape &solid) {
    bool extruded = false;
    for (TopExp_Explorer it(solid, TopAbs_FACE); it.More(); it.Next())
        extruded |= BRepAdaptor_Surface(TopoDS::Face(it.Current()), false).GetType() == GeomAbs_SurfaceOfExtrusion;
    if (extruded) return careful_volume(solid);
    GProp_GProps properties;
    BRepGProp::VolumeProperties(solid, properties);
    return properties.Mass();
}

void read_solids(const TopoDS_Shape &shape, ReadBack &found) {
    found.closed = !TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More();
    for (TopExp_Explorer it(shape, TopAbs_SHELL); it.More(); it.Next())
        found.closed &= BRep_Tool::IsClosed(it.Current());
    for (TopExp_Explorer it(shape, TopAbs_SOLID); it.More(); it.Next()) {
        const double volume = volume_of(it.Current());
        found.closed &= volume > 0;
        found.volume += volume;
        found.solids++;
    }
}

void sample_face(Arena *arena, const TopoDS_Face &face, ReadFace &found) {
    constexpr int GRID = 5;
    const BRepAdaptor_Surface surface(face);
    const BRepTopAdaptor_FClass2d inside(face, Precision::PConfusion());
    std::vector<Vec3> points;
    for (int i = 0; i < GRID; i++)
        for (int j = 0; j < GRID; j++) {
            const double u = (i + 0.5) / GRID, v = (j + 0.5) / GRID;
            const gp_Pnt2d at((1 - u) * surface.FirstUParameter() + u * surface.LastUParameter(),
                              (1 - v) * surface.FirstVParameter() + v * surface.LastVParameter());
            if (inside.Perform(at) == TopAbs_IN) points.push_back(vector(surface.Value(at.X(), at.Y()).XYZ()));
        }
    for (TopExp_Explorer it(face, TopAbs_VERTEX); it.More() && points.size() < GRID; it.Next())
        points.push_back(vector(BRep_Tool::Pnt(TopoDS::Vertex(it.Current())).XYZ()));
    fill_list(arena, found.points, points);
}

void tessellate(const TopoDS_Shape &shape, double deflection) {
    constexpr double FINE_ANGLE = 0.3; // radians
    IMeshTools_Parameters parameters;
    parameters.Deflection = deflection;
    parameters.Angle = FINE_ANGLE;
    parameters.ControlSurfaceDeflection = false; // on a crumpled face it refines for minutes
    const BRepMesh_IncrementalMesh mesher(shape, parameters);
}

// Null if there are none.
Handle(Poly_Triangulation) triangles_of(const TopoDS_Face &face, TopLoc_Location &place) {
    const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, place);
    return mesh && mesh->NbTriangles() ? mesh : nullptr;
}

bool is_tessellated(const TopoDS_Shape &shape) {
    TopLoc_Location place;
    for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next())
        if (!triangles_of(TopoDS::Face(it.Current()), place)) return false;
    return true;
}

int count_untessellated(const TopoDS_Shape &shape, const ReadBack &found) {
    constexpr double FINE_DEFLECTION = 2e-4; // as a share of the size
    Bnd_Box box;
    BRepBndLib::Add(shape, box, false);
    int count = 0;
    TopLoc_Location place;
    TopExp_Explorer it(shape, TopAbs_FACE);
    for (const ReadFace *face = found.faces.at; it.More(); it.Next(), face++) {
        if (face->analytic) continue;
        tessellate(it.Current(), FINE_DEFLECTION * std::sqrt(box.SquareExtent()));
        count += !triangles_of(TopoDS::Face(it.Current()), place);
    }
    return count;
}

void tessellate_face(Arena *arena, const TopoDS_Face &face, double deflection, ReadFace &found) {
    TopLoc_Location place;
    tessellate(face, deflection);
    const Handle(Poly_Triangulation) mesh = triangles_of(face, place);
    if (!mesh) return;
    found.points.at = NEW(arena, Vec3, mesh->NbNodes());
    found.points.count = found.points.capacity = mesh->NbNodes();
    for (int i = 0; i < mesh->NbNodes(); i++) found.points.at[i] = vector(mesh->Node(i + 1).Transformed(place).XYZ());
    for (int t = 1; t <= mesh->NbTriangles(); t++) {
        const auto corner = [&](int k) { return found.points.at[mesh->Triangle(t).Value(k) - 1]; };
        found.tiled += norm(cross(sub(corner(2), corner(1)), sub(corner(3), corner(1)))) / 2;
    }
}

void read_faces(Arena *arena, const TopoDS_Shape &shape, bool sample, ReadBack &found) {
    TopTools_IndexedMapOfShape edges;
    std::vector<ReadFace> faces;
    for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next()) {
        faces.push_back(read_face(TopoDS::Face(it.Current()), edges));
        if (sample && !faces.back().analytic) sample_face(arena, TopoDS::Face(it.Current()), faces.back());
    }
    for (int e = 1; e <= edges.Extent(); e++) found.curves[curve_kind(TopoDS::Edge(edges(e)))]++;
    fill_list(arena, found.faces, faces);
}

void judge_faces(Arena *arena, const TopoDS_Shape &shape, const BRepCheck_Analyzer &analyzer, ReadBack &found) {
    read_faces(arena, shape, false, found);
    TopExp_Explorer it(shape, TopAbs_FACE);
    for (ReadFace *face = found.faces.at; it.More(); it.Next())
        face++->valid = found.valid || analyzer.IsValid(it.Current());
}

void try_face(Arena *arena, const TopoDS_Shape &shape, double deflection, ReadBack &found) {
    found.valid = !shape.IsNull() && BRepCheck_Analyzer(shape).IsValid();
    if (!found.valid) return;
    found.gap = BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX);
    read_faces(arena, shape, false, found);
    if (found.faces.count == 1)
        tessellate_face(arena, TopoDS::Face(TopExp_Explorer(shape, TopAbs_FACE).Current()), deflection,
                        found.faces.at[0]);
}

} // namespace

bool read_surface(const BRepAdaptor_Surface &s, Surface &surface) {
    switch (s.GetType()) {
    case GeomAbs_Plane: surface = surface_at(SURFACE_PLANE, s.Plane().Position()); break;
    case GeomAbs_Sphere: surface = surface_at(SURFACE_SPHERE, s.Sphere().Position(), s.Sphere().Radius()); break;
    case GeomAbs_Cylinder:
        surface = surface_at(SURFACE_CYLINDER, s.Cylinder().Position(), s.Cylinder().Radius());
        break;
    case GeomAbs_Cone:
        surface = surface_at(SURFACE_CONE, s.Cone().Position(), s.Cone().RefRadius(), 0, s.Cone().SemiAngle());
        break;
    case GeomAbs_Torus:
        surface = surface_at(SURFACE_TORUS, s.Torus().Position(), s.Torus().MajorRadius(), s.Torus().MinorRadius());
        break;
    default: return false;
    }
    return true;
}

TopoDS_Shape read_shape(Bytes bytes, CadFormat format) {
    TopoDS_Shape shape;
    if (format == FORMAT_STEP)
        shape = read_with<STEPControl_Reader>(bytes);
    else if (format == FORMAT_IGES)
        shape = read_with<IGESControl_Reader>(bytes);
    else
        BRepTools::Read(shape, NamedBytes(bytes).path, BRep_Builder());
    if (shape.IsNull()) throw std::runtime_error("it holds no shape");
    return shape;
}

Status kernel_read(Run *run, Bytes file, CadFormat format, ReadBack *found) {
    *found = ReadBack{};
    return guarded(run, "read the CAD file", [&] {
        const TopoDS_Shape shape = read_shape(file, format);
        const BRepCheck_Analyzer analyzer(shape);
        found->valid = analyzer.IsValid();
        found->gap = BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX);
        read_solids(shape, *found);
        judge_faces(run->arena, shape, analyzer, *found);
        found->untessellated = count_untessellated(shape, *found);
    });
}

Status kernel_read_volume(Run *run, Bytes file, CadFormat format, double *volume) {
    return guarded(run, "read the CAD file", [&] { *volume = careful_volume(read_shape(file, format)); });
}

Status kernel_read_faults(Run *run, Bytes file, double deflection, ReadBack *found) {
    *found = ReadBack{};
    return guarded(run, "read the CAD file", [&] {
        const TopoDS_Shape shape = read_shape(file, FORMAT_STEP);
        const BRepCheck_Analyzer analyzer(shape);
        found->valid = analyzer.IsValid();
        for (TopExp_Explorer it(shape, TopAbs_SHELL); it.More(); it.Next()) found->shells++;
        if (found->valid && deflection > 0) tessellate(shape, deflection);
        if (found->valid && (deflection == 0 || is_tessellated(shape))) return;
        judge_faces(run->arena, shape, analyzer, *found);
        if (!found->valid) return;
        TopLoc_Location place;
        TopExp_Explorer it(shape, TopAbs_FACE);
        for (ReadFace *face = found->faces.at; it.More(); it.Next(), face++)
            found->valid &= face->valid =
                triangles_of(TopoDS::Face(it.Current()), place) || face->area < deflection * deflection;
    });
}

Status kernel_read_faces(Run *run, Bytes file, int count, double deflection, ReadBack *found) {
    std::fill_n(found, count, ReadBack{});
    return guarded(run, "read faces", [&] {
        const std::vector<TopoDS_Shape> shapes = read_products(file, count);
        for (int i = 0; i < count; i++)
            if (!is_accepted([&] { try_face(run->arena, shapes[i], deflection, found[i]); })) found[i].valid = false;
    });
}

Status kernel_read_reference(Run *run, Bytes file, ReadBack *found) {
    *found = ReadBack{};
    return guarded(run, "read the STEP file", [&] {
        const TopoDS_Shape shape = read_shape(file, FORMAT_STEP);
        read_solids(shape, *found);
        read_faces(run->arena, shape, true, *found);
    });
}
