// What the files behind solid.h share.
#pragma once

#include <TopoDS_Shape.hxx>
#include <gp_Pnt.hxx>

#include <cmath>

#include "support/solid.h"

[[noreturn]] void give_up(const char *operation);
// Gives up if the solid could not be made.
const TopoDS_Shape &shape_of(const Solid *solid);

inline gp_Pnt point_at(Vec3 v) { return {v.x, v.y, v.z}; }
inline Vec3 vector_of(const gp_XYZ &v) { return vec3(v.X(), v.Y(), v.Z()); }
