// Points, curves and surfaces as the entities of ISO 10303-42.
#pragma once

#include "exchange/step/step.h"
#include "exchange/step/text.hpp"

Ref add_point(Entities &out, Vec3 point);
Ref add_placement(Entities &out, const Frame &frame);
Ref add_curve(Entities &out, const Curve &curve);
Ref add_surface(Entities &out, const Surface &surface);
// A curve in the parameters of what add_surface makes of this surface.
Ref add_pcurve(Entities &out, const Spline &pcurve, const Surface &surface);
