#include "exchange/kernel/tools.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepOffsetAPI_DraftAngle.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Precision.hxx>
#include <ShapeFix_Face.hxx>
#include <TColStd_HArray1OfReal.hxx>
#include <TColgp_HArray1OfPnt.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Circ.hxx>
#include <gp_Pln.hxx>

#include <cstring>
#include <stdexcept>

namespace {

gp_Pnt place(const Frame &plane, Vec3 local) { return point(frame_point(&plane, local)); }

TopoDS_Edge spline_edge(const Frame &plane, const Segment &segment) {
    const bool closed = is_closed_spline(&segment);
    const int steps = segment.points.count - 1, count = closed ? steps : steps + 1;
    const Handle(TColgp_HArray1OfPnt) points = new TColgp_HArray1OfPnt(1, count);
    const Handle(TColStd_HArray1OfReal) parameters = new TColStd_HArray1OfReal(1, steps + 1);
    double length = 0;
    for (int i = 0; i < steps; i++) length += distance(segment.points.at[i], segment.points.at[i + 1]);
    for (int i = 0; i < count; i++) points->SetValue(i + 1, place(plane, segment.points.at[i]));
    for (int i = 0; i <= steps; i++) parameters->SetValue(i + 1, length * i / steps);
    GeomAPI_Interpolate spline(points, parameters, closed, Precision::Confusion());
    if (!closed)
        spline.Load(direction(frame_direction(&plane, segment.tangents[0])),
                    direction(frame_direction(&plane, segment.tangents[1])), false);
    spline.Perform();
    return BRepBuilderAPI_MakeEdge(spline.Curve());
}

// OpenCASCADE 7.6 sees that a turned arc is a torus only if its circle starts on the side away from the axis.
TopoDS_Edge arc_edge(const Frame &plane, const Segment &segment) {
    const Vec3 *at = segment.points.at;
    const gp_Pnt from = place(plane, at[0]), to = place(plane, at[2]);
    const Handle(Geom_TrimmedCurve) arc = GC_MakeArcOfCircle(from, place(plane, at[1]), to).Value();
    if (at[0].z != 0 || at[1].z != 0 || at[2].z != 0) return BRepBuilderAPI_MakeEdge(arc);
    gp_Circ circle = GeomAdaptor_Curve(arc).Circle();
    const double sense = circle.Axis().Direction().Dot(direction(plane.z));
    circle.SetPosition(gp_Ax2(circle.Location(), direction(scale(plane.z, sense)), direction(plane.x)));
    return BRepBuilderAPI_MakeEdge(circle, from, to);
}

void add_edges(BRepBuilderAPI_MakeWire &wire, const Frame &plane, const Segment &segment) {
    const auto at = [&](int i) { return place(plane, segment.points.at[i]); };
    const auto corner = [&](int i) { return place(plane, rectangle_corner(&segment, i)); };
    switch (segment.kind) {
    case SEGMENT_LINE: return wire.Add(BRepBuilderAPI_MakeEdge(at(0), at(1)));
    case SEGMENT_ARC: return wire.Add(arc_edge(plane, segment));
    case SEGMENT_SPLINE: return wire.Add(spline_edge(plane, segment));
    case SEGMENT_CIRCLE:
        return wire.Add(
            BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2(at(0), direction(plane.z), direction(plane.x)), segment.width / 2)));
    default:
        for (int i = 0; i < 4; i++) wire.Add(BRepBuilderAPI_MakeEdge(corner(i), corner(i + 1)));
    }
}

TopoDS_Wire make_wire(const Frame &plane, const Contour &contour) {
    BRepBuilderAPI_MakeWire wire;
    EACH (segment, contour) add_edges(wire, plane, *segment);
    return wire.Wire();
}

TopoDS_Face make_face(const Frame &plane, const Profile &profile) {
    BRepBuilderAPI_MakeFace face(gp_Pln(axes(plane)), make_wire(plane, profile.at[0]));
    for (int i = 1; i < profile.count; i++) face.Add(make_wire(plane, profile.at[i]));
    ShapeFix_Face oriented(face.Face());
    oriented.FixOrientation();
    return oriented.Face();
}

TopoDS_Shape extrude(const Feature &feature, const Profile &profile) {
    const Frame &plane = feature.sketch.plane;
    BRepPrimAPI_MakePrism prism(make_face(plane, profile), gp_Vec(direction(plane.z)) * feature.size[SIZE_DEPTH]);
    if (feature.size[SIZE_DRAFT] == 0) return prism.Shape();
    BRepOffsetAPI_DraftAngle draft(prism.Shape());
    for (TopExp_Explorer side(prism.Shape(), TopAbs_FACE); side.More(); side.Next())
        if (!side.Current().IsSame(prism.FirstShape()) && !side.Current().IsSame(prism.LastShape()))
            draft.Add(TopoDS::Face(side.Current()), direction(plane.z), feature.size[SIZE_DRAFT] * DEGREE,
                      gp_Pln(axes(plane)));
    return draft.Shape();
}

TopoDS_Shape revolve(const Feature &feature, const Profile &profile) {
    const Frame &plane = feature.sketch.plane;
    return BRepPrimAPI_MakeRevol(make_face(plane, profile), gp_Ax1(point(plane.origin), direction(plane.y)),
                                 feature.size[SIZE_ANGLE] * DEGREE);
}

TopoDS_Shape sweep(const Feature &feature, const Profile &profile) {
    BRepOffsetAPI_MakePipeShell pipe(make_wire(WORLD, feature.path));
    pipe.SetMode(false);
    pipe.SetTransitionMode(BRepBuilderAPI_RightCorner);
    pipe.Add(make_wire(feature.sketch.plane, profile.at[0]));
    pipe.Build();
    if (!pipe.IsDone() || !pipe.MakeSolid()) throw std::runtime_error("the profile cannot follow the path");
    return pipe.Shape();
}

TopoDS_Shape loft(const Feature &feature) {
    BRepOffsetAPI_ThruSections skin(true, false);
    skin.CheckCompatibility(false); // the sections start where they should, and it would move those starts
    EACH (section, feature.sections) skin.AddWire(make_wire(section->plane, section->profiles.at[0].at[0]));
    return skin.Shape();
}

} // namespace

gp_Trsf motion_to(const Frame &frame) {
    gp_Trsf motion;
    motion.SetDisplacement(gp_Ax3(), gp_Ax3(axes(frame)));
    return motion;
}

std::vector<TopoDS_Shape> make_tools(const Feature &feature) {
    if (feature.kind == FEATURE_IMPORT) return {read_shape({feature.step, strlen(feature.step)}, FORMAT_STEP)};
    if (feature.kind == FEATURE_LOFT) return {loft(feature)};
    const auto make = feature.kind == FEATURE_EXTRUDE ? extrude : feature.kind == FEATURE_REVOLVE ? revolve : sweep;
    std::vector<TopoDS_Shape> tools;
    EACH (profile, feature.sketch.profiles) tools.push_back(make(feature, *profile));
    return tools;
}
