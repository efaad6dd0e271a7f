// Least-squares fitting of a B-spline sheet with fairing. It starts with one patch and adds knots where the error is.
// After each step the points take the parameters of their nearest points on the sheet, which irons out the roughness
// of the first parameters, so that the next step has only the shape to follow.
#include "recognise/freeform/area.h"

enum { MOST_STEPS = 22, MANY_POLES = 500 };

// The sheet runs on beyond its points by this share, since an edge bulges beyond its chords.
static const double MARGIN = 0.04;

// A step that leaves more than this share of the error has gained nothing.
static const double NO_GAIN = 0.9;
enum { MOST_IDLE_STEPS = 4 };
// Between two vertices the sheet keeps pace with their edge to within this share of its length, or it has a fold.
static const double SLIDE = 0.2;
// A sheet that cannot reach the accuracy is still better than a split, up to this many times that.
static const double GOOD_ENOUGH = 4;
// With many poles, an error of the first number of accuracies will do, and one of the second calls for a split.
static const double NEARLY = 2, HOPELESS = 40;
// A sheet is still far off while it misses by more than one part in this many of its extent.
static const double ROUGH_PARTS = 25;
// Knots go where the error is more than one part in this many of the largest.
static const double ERROR_PARTS = 6;
// The margin is twice this many steps between vertices: along a profile, along a sheet, and across it.
enum { PROFILE_STEPS = 1, ALONG_STEPS = 4, ACROSS_STEPS = 104 };

static Basis single_span(Arena *scratch, const Cloud *cloud, int direction) {
    if (direction && cloud->curve) return (Basis){0, 1, NEW(scratch, double, 2)};
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < cloud->count; i++) {
        low = lesser(low, parameter(cloud->at[i], direction));
        high = greater(high, parameter(cloud->at[i], direction));
    }
    // Beyond a long profile the margin is about one facet: a cubic that runs on for many curls back.
    const double margin = (high - low) * lesser(MARGIN, (cloud->curve ? PROFILE_STEPS
                                                         : direction  ? ACROSS_STEPS
                                                                      : ALONG_STEPS) /
                                                            (double)cloud->vertices * 2);
    const Basis basis = {SPLINE_DEGREE, SPLINE_DEGREE + 1, NEW(scratch, double, 2 * SPLINE_DEGREE + 2)};
    for (int i = 0; i <= SPLINE_DEGREE; i++) {
        basis.knots[i] = cloud->on_axis[0] ? low : low - margin;
        basis.knots[i + SPLINE_DEGREE + 1] = cloud->on_axis[1] ? high : high + margin;
    }
    return basis;
}

static double offset_of(const Sheet *sheet, Vec3 point, Vec2 at) {
    const SheetPoint on = sheet_at(sheet, at);
    const Vec3 off = sub(point, on.point);
    return copysign(norm(off), dot(off, cross(on.du, on.dv)));
}

// Moves the parameters to the nearest points, and returns the largest error. Between the vertices that is what goes
// beyond the leeway: a ripple.
static double reproject(const Sheet *sheet, Cloud *cloud, double *errors) {
    double largest = 0;
    for (int i = 0; i < cloud->count; i++) {
        const Between *between = i < cloud->vertices ? NULL : &cloud->between[i - cloud->vertices];
        cloud->at[i] = between ? mean_parameters(cloud, between) : sheet_descend(sheet, cloud->points[i], cloud->at[i]);
        errors[i] = offset_of(sheet, cloud->points[i], cloud->at[i]);
        if (between && fabs(errors[i]) > between->leeway)
            errors[i] = offset_of(sheet, cloud->points[i], sheet_descend(sheet, cloud->points[i], cloud->at[i]));
        if (between)
            errors[i] = copysign(greater(fabs(errors[i]) - between->leeway, 0) / (between->known ? 1 : 2), errors[i]);
        largest = greater(largest, fabs(errors[i]));
    }
    return largest;
}

static bool folds(const Sheet *sheet, const Cloud *cloud, double slack) {
    for (int i = cloud->vertices; i < cloud->count; i++) {
        const Between *between = &cloud->between[i - cloud->vertices];
        const Vec3 from = cloud->points[between->from];
        const double length =
            greater(distance(from, cloud->points[between->to]), distance(from, cloud->points[between->third]));
        if (!(distance(cloud->points[i], sheet_at(sheet, cloud->at[i]).point) <= SLIDE * length + slack)) return true;
    }
    return false;
}

double approximate(Arena *scratch, Cloud *cloud, double accuracy, Sheet *best) {
    Sheet sheet = {.u = single_span(scratch, cloud, 0), .v = single_span(scratch, cloud, 1)};
    if (!(basis_end(&sheet.u) > basis_start(&sheet.u)) || !solve_poles(scratch, cloud, &sheet)) return INFINITY;
    Cloud trial = *cloud;
    trial.at = COPY(scratch, cloud->at, cloud->count);
    const Vec2 *first = COPY(scratch, cloud->at, cloud->count);
    const double extent =
        cloud->curve ? basis_end(&sheet.u) - basis_start(&sheet.u)
                     : lesser(basis_end(&sheet.u) - basis_start(&sheet.u), basis_end(&sheet.v) - basis_start(&sheet.v));
    double *errors = NEW(scratch, double, cloud->count), least = INFINITY, record = INFINITY;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle < MOST_IDLE_STEPS; step++) {
        const double error = reproject(&sheet, &trial, errors);
        // A sheet that is still far off would scramble the parameters.
        const bool rough = error > extent / (cloud->curve ? 2.0 * cloud->vertices : ROUGH_PARTS);
        if (error < lesser(least, GOOD_ENOUGH * accuracy) && !folds(&sheet, &trial, 2 * greater(error, accuracy))) {
            least = error;
            *best = sheet;
            for (int i = 0; i < cloud->count; i++) cloud->at[i] = trial.at[i];
        }
        const int poles = sheet.u.count * sheet.v.count;
        if (error <= accuracy / 4 || least <= accuracy * (poles > MANY_POLES ? NEARLY : 1) ||
            (poles > 2 * MANY_POLES && error > HOPELESS * accuracy))
            break;
        idle = error > NO_GAIN * record && !rough ? idle + 1 : 0;
        record = lesser(record, error);
        for (int i = 0; i < cloud->count && rough; i++) trial.at[i] = first[i];
        if (!add_knots(scratch, &trial, errors, greater(lesser(accuracy, error / 2), error / ERROR_PARTS), &sheet))
            break;
    }
    return least;
}
