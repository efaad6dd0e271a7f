// Curves in space. Their parameters are those of ISO 10303-42 as OpenCASCADE has them.
#pragma once

#include "geometry/spline.h"

typedef enum { CURVE_LINE, CURVE_CIRCLE, CURVE_ELLIPSE, CURVE_HYPERBOLA, CURVE_PARABOLA, CURVE_SPLINE } CurveKind;

typedef struct {
    CurveKind kind;
    Frame frame;         // a line runs along x; a conic lies in the xy plane, with x as its main axis
    double major, minor; // half axes: both the radius for a circle; `major` is the focal length of a parabola
    Spline spline;
} Curve;

Curve curve_line(Vec3 origin, Vec3 direction);
Curve curve_circle(Frame frame, double radius);

Vec3 curve_point(const Curve *curve, double t);
Vec3 curve_derivative(const Curve *curve, double t);
// Of the nearest point, for a `point` that lies close to the curve.
double curve_parameter(const Curve *curve, Vec3 point);
// 0 if the curve does not repeat.
double curve_period(const Curve *curve);
// Makes a line or conic run the other way.
void curve_reverse(Curve *curve);
