// Tensor-product B-spline surfaces. One whose v basis is a single constant is a curve: the profile of a swept surface.
#pragma once

#include "base/point_tree.h"
#include "geometry/spline.h"

typedef struct Sheet {
    Basis u, v;
    Vec3 *poles;         // pole (i, j) is at i * v.count + j
    PointTree landmarks; // points of the sheet, from which a search for the nearest one starts
    const Vec2 *landmark_at;
    bool closed; // u goes smoothly round, from 0 to TURN, and any value of it may be used
} Sheet;

typedef struct {
    Vec3 point, du, dv;
} SheetPoint;

static inline double sheet_u(const Sheet *sheet, double u) {
    return sheet->closed && (u < 0 || u > TURN) ? u - TURN * floor(u / TURN) : u;
}

SheetPoint sheet_at(const Sheet *sheet, Vec2 at);

// Moves `at`, and the sheet's point there, to the nearest to `point` among those around.
void sheet_descend(const Sheet *sheet, Vec3 point, Vec2 *at, SheetPoint *on);
// The nearest point of all, and its parameters.
Vec2 sheet_foot(const Sheet *sheet, Vec3 point, SheetPoint *on);
static inline Vec2 sheet_nearest(const Sheet *sheet, Vec3 point) {
    SheetPoint on;
    return sheet_foot(sheet, point, &on);
}

// Whether the normal turns back anywhere in a rectangle of the parameters, given in x and y. Only those places count
// for which `counts` holds, unless that is NULL.
bool sheet_folds(Arena *scratch, const Sheet *sheet, Box part, bool (*counts)(const void *context, Vec2 at),
                 const void *context);

// A copy whose searches start from these places.
const Sheet *sheet_kept(Arena *arena, const Sheet *sheet, const Vec2 *landmarks, int count);
// The same closed sheet, with its seam where `u` was.
const Sheet *sheet_restarted(Arena *arena, const Sheet *sheet, double u);

// The spans that hold a rectangle of the parameters, and one more all round. It cannot be searched.
Sheet sheet_around(Arena *arena, const Sheet *sheet, Box needed);

static inline Spline sheet_profile(const Sheet *sheet) {
    const Spline profile = {sheet->u, sheet->poles};
    return profile;
}
