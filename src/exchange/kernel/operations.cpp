#include "exchange/kernel/tools.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopTools_ListOfShape.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <stdexcept>

struct Workpiece {
    double fuzz;
    TopoDS_Shape shape;
};

namespace {

using EdgeFaces = TopTools_IndexedDataMapOfShapeListOfShape;

TopoDS_Shape moved(const TopoDS_Shape &shape, const Frame &placement) {
    return BRepBuilderAPI_Transform(shape, motion_to(placement), true);
}

int spline_faces(const TopoDS_Shape &shape) {
    int count = 0;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
        count += BRepAdaptor_Surface(TopoDS::Face(face.Current()), false).GetType() == GeomAbs_BSplineSurface;
    return count;
}

// Joins the faces and edges that lie on one surface or curve. With curved faces OpenCASCADE 7.6 can hang, throw or
// turn one into a spline. So that is tried only where it matters, and otherwise it joins the planes, or nothing.
TopoDS_Shape merged(const TopoDS_Shape &shape, bool curved) {
    for (const bool all : {curved, false}) {
        try {
            ShapeUpgrade_UnifySameDomain joined(BRepBuilderAPI_Copy(shape).Shape(), all, true, true);
            joined.AllowInternalEdges(false);
            for (TopExp_Explorer face(joined.Shape(), TopAbs_FACE); !all && face.More(); face.Next()) {
                if (BRepAdaptor_Surface(TopoDS::Face(face.Current()), false).GetType() == GeomAbs_Plane) continue;
                for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); edge.More(); edge.Next())
                    joined.KeepShape(edge.Current());
            }
            joined.Build();
            if (spline_faces(joined.Shape()) <= spline_faces(shape)) return joined.Shape();
        } catch (const Standard_Failure &) {
            continue;
        }
    }
    return shape;
}

TopoDS_Shape combined(const Workpiece &piece, Operation operation, const TopTools_ListOfShape &tools) {
    TopTools_ListOfShape arguments;
    arguments.Append(piece.shape);
    BRepAlgoAPI_BooleanOperation boolean;
    boolean.SetOperation(operation == OPERATION_ADD   ? BOPAlgo_FUSE
                         : operation == OPERATION_CUT ? BOPAlgo_CUT
                                                      : BOPAlgo_COMMON);
    boolean.SetArguments(arguments);
    boolean.SetTools(tools);
    boolean.SetFuzzyValue(piece.fuzz);
    boolean.Build();
    if (boolean.HasErrors()) throw std::runtime_error("it does not combine with the solid");
    return TopExp_Explorer(boolean.Shape(), TopAbs_SOLID).More() ? merged(boolean.Shape(), false) : boolean.Shape();
}

// The boxes spare most of the exact distances.
int nearest_edge(const EdgeFaces &edges, const std::vector<Bnd_Box> &boxes, Vec3 to) {
    Bnd_Box spot;
    spot.Set(point(to));
    std::vector<std::pair<double, int>> order;
    for (int e = 1; e <= edges.Extent(); e++)
        if (!BRep_Tool::Degenerated(TopoDS::Edge(edges.FindKey(e)))) order.emplace_back(boxes[e - 1].Distance(spot), e);
    std::sort(order.begin(), order.end());
    const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex(point(to)).Shape();
    std::pair<double, int> best = {INFINITY, 1};
    for (const auto &[least, e] : order)
        if (least < best.first)
            best = std::min(best, {BRepExtrema_DistShapeShape(vertex, edges.FindKey(e)).Value(), e});
    return best.second;
}

TopoDS_Shape blended(const TopoDS_Shape &shape, const Feature &feature) {
    EdgeFaces edges;
    TopExp::MapShapesAndAncestors(shape, TopAbs_EDGE, TopAbs_FACE, edges);
    std::vector<Bnd_Box> boxes(edges.Extent());
    for (int e = 1; e <= edges.Extent(); e++) BRepBndLib::Add(edges.FindKey(e), boxes[e - 1]);
    BRepFilletAPI_MakeFillet fillet(shape);
    BRepFilletAPI_MakeChamfer chamfer(shape);
    const double width = feature.size[SIZE_DISTANCE];
    EACH (place, feature.places) {
        const int e = nearest_edge(edges, boxes, *place);
        const TopoDS_Edge &edge = TopoDS::Edge(edges.FindKey(e));
        if (feature.kind == FEATURE_FILLET)
            fillet.Add(feature.size[SIZE_RADIUS], edge);
        else
            chamfer.Add(width, width, edge, TopoDS::Face(edges(e).First()));
    }
    BRepBuilderAPI_MakeShape &maker =
        feature.kind == FEATURE_FILLET ? static_cast<BRepBuilderAPI_MakeShape &>(fillet) : chamfer;
    maker.Build();
    if (!maker.IsDone()) throw std::runtime_error("it does not fit on its edges");
    return maker.Shape();
}

} // namespace

Workpiece *workpiece_new(double fuzz) { return new Workpiece{fuzz, {}}; }
void workpiece_free(Workpiece *piece) { delete piece; }

Status workpiece_combine(Run *run, Workpiece *piece, const Feature *feature, const Frame *placements, int count) {
    return guarded(run, "build it", [&] {
        TopTools_ListOfShape tools;
        for (const TopoDS_Shape &tool : make_tools(*feature))
            for (int i = 0; i < count; i++) tools.Append(moved(tool, placements[i]));
        if (piece->shape.IsNull()) {
            piece->shape = tools.First();
            tools.RemoveFirst();
        }
        if (!tools.IsEmpty()) piece->shape = combined(*piece, feature->operation, tools);
    });
}

Status workpiece_blend(Run *run, Workpiece *piece, const Feature *feature) {
    return guarded(run, "build it", [&] { piece->shape = blended(merged(piece->shape, true), *feature); });
}

Status workpiece_tidy(Run *run, Workpiece *piece) {
    return guarded(run, "join the faces", [&] {
        const TopoDS_Shape joined = merged(piece->shape, true);
        if (BRepCheck_Analyzer(joined).IsValid()) piece->shape = joined;
    });
}

Status workpiece_box(Run *run, const Workpiece *piece, Box *box) {
    return guarded(run, "measure the solid", [&] {
        Bnd_Box bounds;
        BRepBndLib::Add(piece->shape, bounds);
        bounds.Get(box->low.x, box->low.y, box->low.z, box->high.x, box->high.y, box->high.z);
    });
}

Status workpiece_check(Run *run, const Workpiece *piece, int *solids, bool *valid) {
    return guarded(run, "check the solid", [&] {
        *solids = 0;
        for (TopExp_Explorer solid(piece->shape, TopAbs_SOLID); solid.More(); solid.Next()) ++*solids;
        *valid = BRepCheck_Analyzer(piece->shape).IsValid();
    });
}

Status workpiece_model(Run *run, const Workpiece *piece, const Frame *placement, double accuracy, Model *model) {
    return guarded(run, "take over the solid",
                   [&] { import_shape(run, moved(piece->shape, *placement), *model, accuracy); });
}
