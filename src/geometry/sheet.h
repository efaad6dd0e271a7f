// Tensor-product B-spline surfaces. One whose v basis is a single constant is a curve: the profile of a swept surface.
#pragma once

#include "base/point_tree.h"
#include "geometry/spline.h"

typedef struct Sheet {
    Basis u, v;
    Vec3 *poles;         // pole (i, j) is at i * v.count + j
    PointTree landmarks; // points of the sheet, from which a search for the nearest one starts
    const Vec2 *landmark_at;
} Sheet;

typedef struct {
    Vec3 point, du, dv;
} SheetPoint;

SheetPoint sheet_at(const Sheet *sheet, Vec2 at);

// The parameters of the point that is nearest to `point`, among those around `from`.
Vec2 sheet_descend(const Sheet *sheet, Vec3 point, Vec2 from);
Vec2 sheet_nearest(const Sheet *sheet, Vec3 point);

static inline Spline sheet_profile(const Sheet *sheet) {
    const Spline profile = {sheet->u, sheet->poles};
    return profile;
}
