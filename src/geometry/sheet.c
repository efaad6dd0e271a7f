#include "geometry/sheet.h"

#include "geometry/basis.h"

enum { MOST_STEPS = 12, MOST_HALVINGS = 4, PROBES_PER_SPAN = 3 };
// A sheet is cut down if that spares more than one part in this many of its spans.
enum { SPARED_PARTS = 4 };

// A step of less than this share of the parameters' range, or the second share of the distance, ends the search.
static const double SETTLED = 1e-8, NEAR_ENOUGH = 0.02;
// Seen from afar, hundreds of landmarks are about as near. One that is this many times as far as the nearest will do.
static const double LANDMARK_SLACK = 1.3;

// Inlined for constant degrees, so that its loops unroll.
ALWAYS_INLINE SheetPoint blend_poles(const Sheet *sheet, Vec2 at, int u_degree, int v_degree) {
    const BasisValues u = basis_at(&(Basis){u_degree, sheet->u.count, sheet->u.knots}, sheet_u(sheet, at.u));
    const BasisValues v = basis_at(&(Basis){v_degree, sheet->v.count, sheet->v.knots}, at.v);
    Quad sum = quad_of(0), du = sum, dv = sum;
#pragma GCC unroll 4
    for (int i = 0; i <= u_degree; i++) {
        const Vec3 *row = sheet->poles + (size_t)(u.first + i) * sheet->v.count + v.first;
        Quad point = quad_of(0), slope = point;
#pragma GCC unroll 4
        for (int j = 0; j <= v_degree; j++) {
            const Quad pole = {row[j].x, row[j].y, row[j].z, 0};
            point += pole * v.value[j];
            slope += pole * v.slope[j];
        }
        sum += point * u.value[i];
        du += point * u.slope[i];
        dv += slope * u.value[i];
    }
    return (SheetPoint){{sum[0], sum[1], sum[2]}, {du[0], du[1], du[2]}, {dv[0], dv[1], dv[2]}};
}

VECTORISED SheetPoint sheet_at(const Sheet *sheet, Vec2 at) {
    const bool cubic = sheet->u.degree == SPLINE_DEGREE;
    if (cubic && sheet->v.degree == SPLINE_DEGREE) return blend_poles(sheet, at, SPLINE_DEGREE, SPLINE_DEGREE);
    if (cubic && sheet->v.degree == 0) return blend_poles(sheet, at, SPLINE_DEGREE, 0);
    return blend_poles(sheet, at, sheet->u.degree, sheet->v.degree);
}

static Vec2 tangent_step(const SheetPoint *here, Vec3 off) {
    const double uu = dot(here->du, here->du), uv = dot(here->du, here->dv), vv = dot(here->dv, here->dv);
    const double along_u = dot(off, here->du), along_v = dot(off, here->dv), determinant = uu * vv - uv * uv;
    if (determinant > 1e-12 * uu * vv)
        return (Vec2){(vv * along_u - uv * along_v) / determinant, (uu * along_v - uv * along_u) / determinant};
    return (Vec2){uu > 0 ? along_u / uu : 0, 0};
}

void sheet_descend(const Sheet *sheet, Vec3 point, Vec2 *at, SheetPoint *on) {
    const Vec2 low = {basis_start(&sheet->u), basis_start(&sheet->v)},
               high = {basis_end(&sheet->u), basis_end(&sheet->v)};
    for (int step = 0; step < MOST_STEPS; step++) {
        const Vec3 off = sub(point, on->point);
        Vec2 move = tangent_step(on, off);
        if (fabs(move.u) + fabs(move.v) <= SETTLED * (high.u - low.u)) return;
        if (fabs(move.u) * norm(on->du) + fabs(move.v) * norm(on->dv) <= NEAR_ENOUGH * norm(off)) return;
        for (int halving = 0;; halving++) {
            const Vec2 next = {sheet->closed ? at->u + clamp(move.u, -1, 1) : clamp(at->u + move.u, low.u, high.u),
                               clamp(at->v + move.v, low.v, high.v)};
            if (next.u == at->u && next.v == at->v) return;
            const SheetPoint there = sheet_at(sheet, next);
            if (distance(there.point, point) < norm(off)) {
                *at = next;
                *on = there;
                break;
            }
            if (halving == MOST_HALVINGS) return;
            move = (Vec2){move.u / 2, move.v / 2};
        }
    }
}

Vec2 sheet_foot(const Sheet *sheet, Vec3 point, SheetPoint *on) {
    Vec2 at = sheet->landmark_at[point_tree_near(&sheet->landmarks, point, LANDMARK_SLACK)];
    *on = sheet_at(sheet, at);
    sheet_descend(sheet, point, &at, on);
    return at;
}

bool sheet_folds(Arena *scratch, const Sheet *sheet, Box part, bool (*counts)(const void *context, Vec2 at),
                 const void *context) {
    const Vec3 extent = sub(part.high, part.low);
    const int rows = PROBES_PER_SPAN * sheet->u.count, columns = PROBES_PER_SPAN * sheet->v.count;
    Vec3 *normals = NEW(scratch, Vec3, columns + 1);
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            const Vec2 at = {part.low.x + extent.x * i / rows, part.low.y + extent.y * j / columns};
            const SheetPoint on = sheet_at(sheet, at);
            const Vec3 normal = cross(on.du, on.dv);
            const bool turned = dot(normal, normals[j]) < 0 || (j && dot(normal, normals[j - 1]) < 0);
            if (turned && (!counts || counts(context, at))) return true;
            normals[j] = normal;
        }
    return false;
}

// OpenCASCADE takes the two sides of a seam to cross unless their slopes are the same to the last digit.
static void level_seam(const Sheet *sheet) {
    const Basis *u = &sheet->u;
    const int width = sheet->v.count, last = (u->count - 1) * width;
    const double after = u->knots[u->degree + 1], before = TURN - u->knots[u->count - 1];
    for (int j = 0; j < width; j++)
        sheet->poles[j] = sheet->poles[last + j] =
            mix(sheet->poles[last - width + j], sheet->poles[width + j], before / (before + after));
}

const Sheet *sheet_kept(Arena *arena, const Sheet *sheet, const Vec2 *landmarks, int count) {
    Vec3 *points = NEW(arena, Vec3, count);
    for (int i = 0; i < count; i++) points[i] = sheet_at(sheet, landmarks[i]).point;
    const Sheet kept = {kept_basis(arena, sheet->u),
                        kept_basis(arena, sheet->v),
                        COPY(arena, sheet->poles, sheet->u.count * sheet->v.count),
                        point_tree_build(arena, points, count),
                        COPY(arena, landmarks, count),
                        sheet->closed};
    if (kept.closed) level_seam(&kept);
    return COPY(arena, &kept, 1);
}

const Sheet *sheet_restarted(Arena *arena, const Sheet *sheet, double u) {
    const int width = sheet->v.count;
    Sheet *begun = COPY(arena, sheet, 1);
    const Spline line = {sheet->u, NEW(arena, Vec3, sheet->u.count)};
    u = sheet_u(sheet, u);
    begun->poles = NEW(arena, Vec3, (sheet->u.count + 1) * width);
    for (int j = 0; j < width; j++) {
        for (int i = 0; i < sheet->u.count; i++) line.poles[i] = sheet->poles[i * width + j];
        const Spline moved = spline_restart(arena, &line, u);
        for (int i = 0; i < moved.basis.count; i++) begun->poles[i * width + j] = moved.poles[i];
        begun->u = moved.basis;
    }
    for (int i = 0; i <= begun->u.count + begun->u.degree; i++)
        begun->u.knots[i] = i < begun->u.count ? begun->u.knots[i] - u : TURN;
    Vec2 *at = COPY(arena, sheet->landmark_at, sheet->landmarks.count);
    for (int i = 0; i < sheet->landmarks.count; i++) at[i].u = sheet_u(sheet, at[i].u - u);
    begun->landmark_at = at;
    level_seam(begun);
    return begun;
}

// Cuts each line of poles that runs in one direction.
static Sheet cut_along(Arena *arena, const Sheet *sheet, int direction, double first, double last) {
    const Basis *basis = direction ? &sheet->v : &sheet->u;
    const int lines = direction ? sheet->u.count : sheet->v.count;
    const Spline line = {*basis, NEW(arena, Vec3, basis->count)};
    Sheet part = {sheet->u, sheet->v, .poles = NEW(arena, Vec3, lines * basis->count)};
    for (int k = 0; k < lines; k++) {
        for (int i = 0; i < basis->count; i++)
            line.poles[i] = sheet->poles[direction ? k * basis->count + i : i * lines + k];
        const Spline cut = spline_cut(arena, &line, first, last);
        for (int i = 0; i < cut.basis.count; i++)
            part.poles[direction ? k * cut.basis.count + i : i * lines + k] = cut.poles[i];
        *(direction ? &part.v : &part.u) = cut.basis;
    }
    return part;
}

Sheet sheet_around(Arena *arena, const Sheet *sheet, Box needed) {
    Sheet part = *sheet;
    for (int d = 0; d < 2; d++) {
        const Basis *basis = d ? &sheet->v : &sheet->u;
        const int spans = basis->count - basis->degree;
        const int low = max_int(basis_first(basis, component(needed.low, d)) - 1, 0);
        const int high = min_int(basis_first(basis, component(needed.high, d)) + 2, spans);
        if (SPARED_PARTS * (spans - (high - low)) > spans)
            part = cut_along(arena, &part, d, basis->knots[basis->degree + low], basis->knots[basis->degree + high]);
    }
    return part;
}
