// What the files of the shim share.
#pragma once

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <Standard_Version.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <TColgp_Array1OfPnt.hxx>
#include <TColgp_Array1OfPnt2d.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_Ax2.hxx>

#include <cmath>
#include <mutex>
#include <stdexcept>
#include <vector>

#include "exchange/kernel/barrier.hpp"

inline gp_Pnt point(Vec3 p) { return {p.x, p.y, p.z}; }
inline gp_Dir direction(Vec3 d) { return {d.x, d.y, d.z}; }
inline gp_Ax2 axes(const Frame &f) { return {point(f.origin), direction(f.z), direction(f.x)}; }

// A solid with its cavities, or an open shell.
struct Part {
    TopoDS_Shape shape;
    std::vector<std::pair<const Face *, TopoDS_Face>> faces;
};

std::vector<Part> make_parts(const Model &model);

TopoDS_Shape read_shape(Bytes bytes, CadFormat format);

// Adds the shape's solids and open shells to the model, without names, and gives their faces in its order. Throws if it
// cannot.
std::vector<TopoDS_Shape> import_shape(Run *run, const TopoDS_Shape &shape, Model &model,
                                       double accuracy = IMPORT_ACCURACY);

// False if it is not analytic. The frame is right-handed, whatever the original's is.
bool read_surface(const BRepAdaptor_Surface &s, Surface &surface);

inline Vec3 vector(const gp_XYZ &v) { return vec3(v.X(), v.Y(), v.Z()); }
inline Frame frame_of(const gp_Ax3 &axes) {
    return frame_with(vector(axes.Location().XYZ()), vector(axes.Direction().XYZ()), vector(axes.XDirection().XYZ()));
}

// A copy in the arena.
template <class Item> Item *kept(Arena *arena, const std::vector<Item> &items) {
    return static_cast<Item *>(COPY(arena, items.data(), items.size()));
}
template <class List, class Item> void fill_list(Arena *arena, List &list, const std::vector<Item> &items) {
    list.at = kept(arena, items);
    list.count = list.capacity = static_cast<int>(items.size());
}

// OpenCASCADE's readers and writers share global state. The rest of it may work on separate shapes at once.
inline std::mutex &exchange_lock() {
    static std::mutex lock;
    return lock;
}

inline CurveKind curve_kind(const TopoDS_Edge &edge) {
    switch (BRepAdaptor_Curve(edge).GetType()) {
    case GeomAbs_Line: return CURVE_LINE;
    case GeomAbs_Circle: return CURVE_CIRCLE;
    case GeomAbs_Ellipse: return CURVE_ELLIPSE;
    case GeomAbs_Hyperbola: return CURVE_HYPERBOLA;
    case GeomAbs_Parabola: return CURVE_PARABOLA;
    default: return CURVE_SPLINE;
    }
}
