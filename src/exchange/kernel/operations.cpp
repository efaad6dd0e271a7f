#include "exchange/kernel/tools.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepAlgoAPI_Defeaturing.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepGProp.hxx>
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <ShapeFix_Shape.hxx>
#include <ShapeFix_ShapeTolerance.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopTools_ListOfShape.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <optional>
#include <stdexcept>

struct Workpiece {
    double fuzz;
    int feature;
    TopoDS_Shape shape;
    TopTools_DataMapOfShapeInteger makers; // of its faces
};

namespace {

// The piece as an operation leaves it. A face belongs to the earliest feature that has a share in it.
template <class Heirs> Workpiece succeeded(const Workpiece &piece, const TopoDS_Shape &shape, Heirs heirs_of) {
    Workpiece next{piece.fuzz, piece.feature, shape, {}};
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
        next.makers.Bind(face.Current(), piece.feature);
    for (TopTools_DataMapOfShapeInteger::Iterator old(piece.makers); old.More(); old.Next()) {
        TopTools_ListOfShape heirs = heirs_of(old.Key());
        heirs.Append(old.Key());
        for (const TopoDS_Shape &heir : heirs)
            if (int *maker = next.makers.ChangeSeek(heir)) *maker = std::min(*maker, old.Value());
    }
    return next;
}

Workpiece succeeded(const Workpiece &piece, BRepBuilderAPI_MakeShape &operation) {
    return succeeded(piece, operation.Shape(), [&](const TopoDS_Shape &face) { return operation.Modified(face); });
}

int spline_faces(const TopoDS_Shape &shape) {
    int count = 0;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next())
        count += BRepAdaptor_Surface(TopoDS::Face(face.Current()), false).GetType() == GeomAbs_BSplineSurface;
    return count;
}

double volume_of(const TopoDS_Shape &shape) {
    GProp_GProps properties;
    BRepGProp::VolumeProperties(shape, properties);
    return properties.Mass();
}

// Joined faces may have their edges a little off, or lack a seam. The volume shows if mending has made another solid.
std::optional<Workpiece> mended(const Workpiece &piece, double volume) {
    constexpr double WIDEST_FUZZES = 10, SAME_VOLUME = 1e-4;
    ShapeFix_ShapeTolerance().LimitTolerance(piece.shape, 2 * piece.fuzz);
    if (BRepCheck_Analyzer(piece.shape).IsValid()) return piece;
    ShapeFix_Shape mending(piece.shape);
    mending.SetMaxTolerance(WIDEST_FUZZES * piece.fuzz);
    mending.Perform();
    if (!BRepCheck_Analyzer(mending.Shape()).IsValid() || fabs(volume_of(mending.Shape()) / volume - 1) > SAME_VOLUME)
        return {};
    return succeeded(piece, mending.Shape(), [&](const TopoDS_Shape &face) {
        TopTools_ListOfShape heirs;
        for (TopExp_Explorer heir(mending.Context()->Apply(face), TopAbs_FACE); heir.More(); heir.Next())
            heirs.Append(heir.Current());
        return heirs;
    });
}

struct Joining {
    GeomAbs_SurfaceType up_to; // faces of later types are left alone
    bool loose;
};

// Joins the faces and edges that lie on one surface or curve: loosely, if they do so within the fuzz. With curved faces
// OpenCASCADE 7.6 can hang, throw or turn one into a spline, so that is tried only where it matters.
std::optional<Workpiece> joined(const Workpiece &piece, Joining how) {
    constexpr double LOOSE_ANGLE = 1e-5; // radians
    const bool curved = how.up_to != GeomAbs_Plane;
    try {
        BRepBuilderAPI_Copy copy(piece.shape);
        ShapeUpgrade_UnifySameDomain join(copy.Shape(), curved, true, true);
        join.AllowInternalEdges(false);
        if (how.loose) {
            join.SetLinearTolerance(piece.fuzz);
            join.SetAngularTolerance(LOOSE_ANGLE);
        }
        for (TopExp_Explorer face(join.Shape(), TopAbs_FACE); face.More(); face.Next()) {
            if (BRepAdaptor_Surface(TopoDS::Face(face.Current()), false).GetType() <= how.up_to) continue;
            for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); edge.More(); edge.Next())
                join.KeepShape(edge.Current());
        }
        join.Build();
        if (spline_faces(join.Shape()) > spline_faces(piece.shape)) return {};
        const Workpiece next = succeeded(succeeded(piece, copy), join.Shape(),
                                         [&](const TopoDS_Shape &face) { return join.History()->Modified(face); });
        if (!curved || BRepCheck_Analyzer(next.shape).IsValid()) return next;
        return mended(next, volume_of(piece.shape));
    } catch (const Standard_Failure &) {
        return {};
    }
}

Workpiece merged(const Workpiece &piece) {
    for (const Joining how :
         {Joining{GeomAbs_OtherSurface, true}, {GeomAbs_OtherSurface, false}, {GeomAbs_Cylinder, true}})
        if (const std::optional<Workpiece> next = joined(piece, how)) return *next;
    return piece;
}

Workpiece combined(const Workpiece &piece, Operation operation, const TopTools_ListOfShape &tools) {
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
    const Workpiece next = succeeded(piece, boolean);
    return TopExp_Explorer(next.shape, TopAbs_SOLID).More() ? joined(next, {GeomAbs_Plane, false}).value_or(next)
                                                            : next;
}

// The edge or the face that is nearest to each place. The boxes spare most of the exact distances.
TopTools_ListOfShape nearest(const TopoDS_Shape &shape, TopAbs_ShapeEnum kind, const Places &places) {
    TopTools_IndexedMapOfShape all;
    TopExp::MapShapes(shape, kind, all);
    std::vector<Bnd_Box> boxes(all.Extent());
    for (int i = 1; i <= all.Extent(); i++) BRepBndLib::Add(all(i), boxes[i - 1]);
    TopTools_ListOfShape found;
    EACH (place, places) {
        Bnd_Box spot;
        spot.Set(point(*place));
        std::vector<std::pair<double, int>> order;
        for (int i = 1; i <= all.Extent(); i++)
            if (kind != TopAbs_EDGE || !BRep_Tool::Degenerated(TopoDS::Edge(all(i))))
                order.emplace_back(boxes[i - 1].Distance(spot), i);
        std::sort(order.begin(), order.end());
        const TopoDS_Shape vertex = BRepBuilderAPI_MakeVertex(point(*place)).Shape();
        std::pair<double, int> best = {INFINITY, 1};
        for (const auto &[least, i] : order)
            if (least < best.first) best = std::min(best, {BRepExtrema_DistShapeShape(vertex, all(i)).Value(), i});
        found.Append(all(best.second));
    }
    return found;
}

Workpiece blended(const Workpiece &piece, const Feature &feature) {
    TopTools_IndexedDataMapOfShapeListOfShape faces_of;
    TopExp::MapShapesAndAncestors(piece.shape, TopAbs_EDGE, TopAbs_FACE, faces_of);
    BRepFilletAPI_MakeFillet fillet(piece.shape);
    BRepFilletAPI_MakeChamfer chamfer(piece.shape);
    const double width = feature.size[SIZE_DISTANCE];
    for (const TopoDS_Shape &edge : nearest(piece.shape, TopAbs_EDGE, feature.places))
        if (feature.kind == FEATURE_FILLET)
            fillet.Add(feature.size[SIZE_RADIUS], TopoDS::Edge(edge));
        else
            chamfer.Add(width, width, TopoDS::Edge(edge), TopoDS::Face(faces_of.FindFromKey(edge).First()));
    BRepBuilderAPI_MakeShape &maker =
        feature.kind == FEATURE_FILLET ? static_cast<BRepBuilderAPI_MakeShape &>(fillet) : chamfer;
    maker.Build();
    if (!maker.IsDone()) throw std::runtime_error("it does not fit on its edges");
    return succeeded(piece, maker);
}

Workpiece hollowed(const Workpiece &piece, const Feature &shell) {
    const TopExp_Explorer solid(piece.shape, TopAbs_SOLID);
    BRepOffsetAPI_MakeThickSolid maker;
    maker.MakeThickSolidByJoin(solid.Current(), nearest(solid.Current(), TopAbs_FACE, shell.places),
                               -shell.size[SIZE_THICKNESS], piece.fuzz, BRepOffset_Skin, false, false,
                               GeomAbs_Intersection);
    if (!maker.IsDone()) throw std::runtime_error("its walls do not fit");
    return succeeded(piece, maker);
}

} // namespace

Workpiece *workpiece_new(double fuzz) { return new Workpiece{fuzz, 0, {}, {}}; }
void workpiece_free(Workpiece *piece) { delete piece; }
void workpiece_begin(Workpiece *piece, int feature) { piece->feature = feature; }

Status workpiece_combine(Run *run, Workpiece *piece, const Feature *feature, const Frame *placements, int count,
                         const Frame *mirror) {
    return guarded(run, "build it", [&] {
        gp_Trsf reflection;
        if (mirror) reflection.SetMirror(axes(*mirror));
        TopTools_ListOfShape tools;
        for (const TopoDS_Shape &tool : make_tools(*feature))
            for (int i = 0; i < count; i++)
                tools.Append(BRepBuilderAPI_Transform(tool, reflection * motion_to(placements[i]), true));
        if (piece->shape.IsNull()) {
            *piece = succeeded(*piece, tools.First(), [](const TopoDS_Shape &) { return TopTools_ListOfShape(); });
            tools.RemoveFirst();
        }
        if (!tools.IsEmpty()) *piece = combined(*piece, feature->operation, tools);
    });
}

Status workpiece_dress(Run *run, Workpiece *piece, const Feature *feature) {
    return guarded(run, "build it",
                   [&] { *piece = (is_blend(feature) ? blended : hollowed)(merged(*piece), *feature); });
}

Status workpiece_tidy(Run *run, Workpiece *piece) {
    return guarded(run, "join the faces", [&] { *piece = merged(*piece); });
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

Status workpiece_model(Run *run, const Workpiece *piece, double accuracy, Model *model, Ints *makers) {
    return guarded(run, "take over the solid", [&] {
        std::vector<int> all(makers->at, makers->at + makers->count);
        for (const TopoDS_Shape &face : import_shape(run, piece->shape, *model, accuracy))
            all.push_back(piece->makers(face));
        fill_list(run->arena, *makers, all);
    });
}

Status kernel_remove_faces(Run *run, const Model *solid, bool *removed, Model *rest) {
    return guarded(run, "remove the faces", [&] {
        const Part part = make_parts(*solid).at(0);
        BRepAlgoAPI_Defeaturing removal;
        removal.SetShape(part.shape);
        for (size_t f = 0; f < part.faces.size(); f++)
            if (removed[f]) removal.AddFaceToRemove(part.faces[f].second);
        removal.Build();
        if (!removal.IsDone()) throw std::runtime_error("their neighbours do not close the solid");
        for (size_t f = 0; f < part.faces.size(); f++) removed[f] &= removal.IsDeleted(part.faces[f].second);
        import_shape(run, removal.Shape(), *rest);
    });
}
