#include "exchange/kernel/pcurves.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>

namespace {

// Where a wire enters or leaves one of its edges.
class PcurveEnd {
public:
    PcurveEnd(const TopoDS_Edge &use, const TopoDS_Face &face, bool leaving)
        : edge(use), surface(BRep_Tool::Surface(face)), last(leaving == (use.Orientation() == TopAbs_FORWARD)) {
        double range[2];
        const Handle(Geom2d_Curve) pcurve = BRep_Tool::CurveOnSurface(edge, face, range[0], range[1]);
        place = pcurve->Value(range[last]).XY();
        spline = Handle(Geom2d_BSplineCurve)::DownCast(pcurve);
    }

    gp_XY at() const { return place; }
    // A line keeps its place, and so does a spline that runs on beyond its edge.
    bool can_move() const { return spline && pole(0).IsEqual(place, Precision::PConfusion()); }

    // How far that takes the pcurve in space. Beside an apex a long way in u is none at the end, but more farther in.
    double shift_to(gp_XY target) const {
        if (!can_move()) return 0;
        return greater(point_at(pole(0)).Distance(point_at(target)),
                       point_at(pole(1)).Distance(point_at(pole(1) + target - place)));
    }

    void move_to(gp_XY target) const {
        if (!can_move()) return;
        const double tolerance = BRep_Tool::Tolerance(edge) + shift_to(target);
        const BRep_Builder builder;
        builder.UpdateEdge(edge, tolerance);
        for (TopoDS_Iterator it(edge); it.More(); it.Next())
            builder.UpdateVertex(TopoDS::Vertex(it.Value()), tolerance);
        spline->SetPole(last ? spline->NbPoles() : 1, target);
    }

private:
    gp_XY pole(int from_end) const { return spline->Pole(last ? spline->NbPoles() - from_end : 1 + from_end).XY(); }
    gp_Pnt point_at(gp_XY uv) const { return surface->Value(uv.X(), uv.Y()); }

    TopoDS_Edge edge;
    Handle(Geom_Surface) surface;
    bool last;
    gp_XY place;
    Handle(Geom2d_BSplineCurve) spline;
};

void join(const TopoDS_Edge &in, const TopoDS_Edge &out, const TopoDS_Face &face) {
    const PcurveEnd a(in, face, true), b(out, face, false);
    const gp_XY meeting = !a.can_move() ? a.at() : !b.can_move() ? b.at() : (a.at() + b.at()) / 2;
    if (greater(a.shift_to(meeting), b.shift_to(meeting)) > BRep_Tool::Tolerance(TopExp::LastVertex(in, true))) return;
    a.move_to(meeting);
    b.move_to(meeting);
}

} // namespace

void join_pcurves(const TopoDS_Face &face) {
    const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
    for (TopoDS_Iterator wire(forward); wire.More(); wire.Next()) {
        std::vector<TopoDS_Edge> edges;
        for (TopoDS_Iterator it(wire.Value()); it.More(); it.Next()) edges.push_back(TopoDS::Edge(it.Value()));
        for (size_t i = 0; i < edges.size(); i++) join(edges[i], edges[(i + 1) % edges.size()], forward);
    }
}
