// The free-form kinds of surface.
#pragma once

#include "geometry/surface.h"

SheetPoint freeform_at(const Surface *surface, Vec2 at);
Vec2 freeform_parameters(const Surface *surface, Vec3 point);
int revolution_poles(const Surface *surface, Pole poles[2]);
