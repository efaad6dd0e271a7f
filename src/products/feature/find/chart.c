#include "products/feature/find/chart.h"

enum { MOST_GUIDES = 600, PROFILE_STEPS = 128 };
// The room that a chart leaves around the part, as a share of its size.
static const double MARGIN = 0.05;

Vec3 chart_place(const Chart *chart, Vec3 point) {
    const Vec3 local = frame_local(&chart->frame, point);
    if (!chart->turned) return local;
    return vec3(hypot(local.x, local.y), local.z, fmod(atan2(local.y, local.x) + TURN, TURN));
}

Vec3 chart_point(const Chart *chart, Vec3 at, double level) {
    return frame_point(&chart->frame,
                       chart->turned ? vec3(at.x * cos(level), at.x * sin(level), at.y) : vec3(at.x, at.y, level));
}

int slab_at(const Chart *chart, double level) {
    int slab = -1;
    while (slab < slab_count(chart) && chart->levels.at[slab + 1] <= level) slab++;
    return slab < slab_count(chart) ? slab : -1;
}

// Whether the normal or the axis of a face is square to the chart's direction.
static bool is_across(const Part *part, const Chart *chart, const PartFace *face) {
    return fabs(dot(face->surface.frame.z, chart->frame.z)) < lesser(part->near / face->extent, TANGENT_ANGLE);
}

bool is_wall(const Part *part, const Chart *chart, const PartFace *face) {
    if (chart->turned) return turns_about(part, face, &chart->frame);
    const SurfaceKind kind = face->surface.kind;
    const Vec3 z = face->surface.frame.z;
    if (kind == SURFACE_PLANE) return is_across(part, chart, face);
    return (kind == SURFACE_CYLINDER || kind == SURFACE_EXTRUSION) && runs_along(part, face, z, chart->frame.z);
}

static Vec3 in_sketch(const Chart *chart, Vec3 point) {
    const Vec3 place = chart_place(chart, point);
    return vec3(place.x, place.y, 0);
}

static Curve profile_curve(Run *run, const Chart *chart, const PartFace *face, int piece, int pieces) {
    const Surface *surface = &face->surface;
    Range range = NO_RANGE;
    EACH (wire, face->face->wires)
        EACH (use, *wire)
            for (int end = 0; end < 2; end++) {
                const Vec3 pole = use->pcurve.poles[end * (use->pcurve.basis.count - 1)];
                range = range_with(range, chart->turned ? pole.y : pole.x);
            }
    Vec3 points[PROFILE_STEPS + 1];
    double lengths[PROFILE_STEPS + 1] = {0};
    for (int i = 0; i <= PROFILE_STEPS; i++) {
        const double t = range.low + (range.high - range.low) * (piece + (double)i / PROFILE_STEPS) / pieces;
        points[i] = in_sketch(chart, surface_point(surface, chart->turned ? (Vec2){0, t} : (Vec2){t, 0}));
        if (i) lengths[i] = lengths[i - 1] + distance(points[i - 1], points[i]);
    }
    return (Curve){.kind = CURVE_SPLINE, .spline = spline_interpolate(run->arena, lengths, points, PROFILE_STEPS + 1)};
}

static Curve primitive_curve(const Chart *chart, const Surface *surface) {
    const Vec3 origin = in_sketch(chart, surface->frame.origin), out = {surface->radius, origin.y, 0};
    const double sense = dot(surface->frame.z, chart->frame.z) < 0 ? -1 : 1;
    if (!chart->turned && surface->kind == SURFACE_CYLINDER)
        return curve_circle(frame_about(origin, WORLD.z), surface->radius);
    if (!chart->turned) {
        const Vec3 normal = surface->frame.z;
        return curve_line(origin, unit(vec3(-dot(normal, chart->frame.y), dot(normal, chart->frame.x), 0)));
    }
    switch (surface->kind) {
    case SURFACE_PLANE: return curve_line(origin, WORLD.x);
    case SURFACE_SPHERE: return curve_circle(frame_about(vec3(0, origin.y, 0), WORLD.z), surface->radius);
    case SURFACE_TORUS: return curve_circle(frame_about(out, WORLD.z), surface->tube);
    case SURFACE_CONE: return curve_line(out, vec3(sin(surface->angle), sense * cos(surface->angle), 0));
    case SURFACE_CYLINDER:
    case SURFACE_EXTRUSION:
    case SURFACE_REVOLUTION:
    case SURFACE_SPLINE: break; // the free-form ones have a profile_curve
    }
    return curve_line(out, WORLD.y);
}

static bool same_guide(const Curve *a, const Curve *b, Places points, double near) {
    if (a->kind != b->kind || a->kind == CURVE_SPLINE) return false;
    if (a->kind == CURVE_CIRCLE)
        return distance(a->frame.origin, b->frame.origin) + fabs(a->major - b->major) < 2 * near;
    if (norm(cross(a->frame.x, b->frame.x)) > TANGENT_ANGLE) return false;
    EACH (point, points) {
        const Vec3 foot = curve_point(b, curve_parameter(b, *point));
        if (norm(cross(a->frame.x, sub(foot, a->frame.origin))) > near) return false;
    }
    return true;
}

static void add_guide(Run *run, Cells *cells, Curve curve, Places points) {
    int g = 0;
    while (g < cells->guides.count && !same_guide(&cells->guides.at[g].curve, &curve, points, cells->near)) g++;
    if (g == MOST_GUIDES) return;
    if (g == cells->guides.count) PUSH(run->arena, cells->guides, (Guide){.curve = curve});
    Guide *guide = &cells->guides.at[g];
    Range stretch = NO_RANGE;
    if (curve.kind == CURVE_LINE)
        EACH (point, points) stretch = range_with(stretch, curve_parameter(&guide->curve, *point));
    if (curve.kind == CURVE_CIRCLE) stretch = range_about(run->scratch, points, &guide->curve.frame);
    if (curve.kind == CURVE_SPLINE) stretch = (Range){0, basis_end(&curve.spline.basis)};
    PUSH(run->arena, guide->stretches, stretch);
}

// A cut must also reach the rest of a revolution of which it leaves only this face.
static void make_room(const Part *part, const Chart *chart, const PartFace *face, Box *box) {
    const Frame *axis = &face->surface.frame;
    const bool turned =
        (surface_has_axis(&face->surface) || face->surface.kind == SURFACE_SPHERE) && !face->face->reversed;
    EACH (point, face->points) {
        box_include(box, chart_place(chart, *point));
        const Vec3 local = frame_local(axis, *point);
        const double radius = hypot(local.x, local.y), angle = (double)(point - face->points.at); // spreads them round
        if (turned && radius < part->size / 2)
            box_include(box,
                        chart_place(chart, frame_point(axis, vec3(radius * cos(angle), radius * sin(angle), local.z))));
    }
}

// The room is rounded outwards, so that a sketch which uses it has plain numbers.
static Box room_around(const Part *part, Box box) {
    const double margin = MARGIN * part->size, step = pow(10, floor(log10(margin)));
    const Box wide = box_widened(box, margin);
    const Vec3 low = scale(wide.low, 1 / step), high = scale(wide.high, 1 / step);
    return (Box){scale(vec3(floor(low.x), floor(low.y), floor(low.z)), step),
                 scale(vec3(ceil(high.x), ceil(high.y), ceil(high.z)), step)};
}

static void add_guides(Run *run, const Part *part, Chart *chart, Ints walls, Box room) {
    Cells *cells = &chart->cells;
    *cells = (Cells){.near = part->near, .sag = part->tiling->sag};
    cells->box = (Box){vec3(chart->turned ? 0 : room.low.x, room.low.y, 0), vec3(room.high.x, room.high.y, 0)};
    const Vec3 low = cells->box.low, high = cells->box.high;
    Vec3 corners[] = {low, {high.x, low.y, 0}, high, {low.x, high.y, 0}, low};
    for (int i = 0; i < 4; i++)
        add_guide(run, cells, curve_line(corners[i], unit(sub(corners[i + 1], corners[i]))),
                  (Places){corners + i, 2, 2});
    EACH (f, walls) {
        const PartFace *face = &part->faces.at[*f];
        Places points = {0};
        EACH (point, face->points) PUSH(run->scratch, points, in_sketch(chart, *point));
        // A spline guide needs two ends, so a ring gives its halves.
        const int pieces = surface_is_freeform(&face->surface) ? 1 + face->surface.sheet->closed : 0;
        for (int k = 0; k < pieces; k++) add_guide(run, cells, profile_curve(run, chart, face, k, pieces), points);
        if (!pieces) add_guide(run, cells, primitive_curve(chart, &face->surface), points);
    }
}

static void add_level(Arena *arena, Chart *chart, double level, double near) {
    EACH (known, chart->levels)
        if (fabs(*known - level) <= near) return;
    if (slab_count(chart) < MOST_SLABS) PUSH(arena, chart->levels, level);
}

// Exactly: a level that is a hair short of the top of a curved edge would leave a sliver.
static Range range_of_borders(const PartFace *face, Vec3 direction) {
    enum { STEPS = 16, ROUNDS = 7 };
    Range range = NO_RANGE;
    EACH (border, face->borders)
        for (int sign = -1; sign <= 1; sign += 2) {
            Ranked best = {0, 0};
            double low = 0, width = 1;
            for (int round = 0; round < (border->edge->curve.kind == CURVE_LINE ? 1 : ROUNDS); round++) {
                best.key = -INFINITY;
                for (int i = 0; i <= STEPS; i++) {
                    const double height =
                        sign * dot(border_point(border, clamp(low + width * i / STEPS, 0, 1)), direction);
                    if (height > best.key) best = (Ranked){height, i};
                }
                low += width * (best.index - 1) / STEPS;
                width *= 2.0 / STEPS;
            }
            range = range_with(range, sign * best.key);
        }
    return range;
}

// A motion may stop at a face across it, or where a wall has an edge across it.
static void add_levels(Run *run, const Part *part, const bool *blended, Chart *chart, Ints walls) {
    for (int f = 0; f < part->faces.count && !chart->turned; f++) {
        const PartFace *face = &part->faces.at[f];
        if (!blended[f] && face->surface.kind == SURFACE_PLANE &&
            runs_along(part, face, face->surface.frame.z, chart->frame.z))
            add_level(run->arena, chart, dot(face->surface.frame.origin, chart->frame.z), part->near);
    }
    EACH (f, walls) {
        const PartFace *face = &part->faces.at[*f];
        if (chart->turned && face->surface.kind == SURFACE_PLANE) continue;
        EACH (border, face->borders) {
            Range range = NO_RANGE;
            const Vec3 middle = chart_place(chart, border_point(border, 0.5));
            for (int i = 0; i <= 3; i++) range = range_with(range, chart_place(chart, border_point(border, i / 3.0)).z);
            const double near = part->near / (chart->turned ? middle.x : 1);
            if (blended[border->other] || range.high - range.low > near) continue;
            add_level(run->arena, chart,
                      chart->turned ? round_degrees(middle.z) * DEGREE : round_length(part, middle.z), near);
        }
    }
    EACH (f, walls) {
        if (chart->turned) break;
        const PartFace *face = &part->faces.at[*f];
        bool cut_short = false;
        EACH (border, face->borders) {
            const Surface *other = &part->faces.at[border->other].surface;
            cut_short |= blended[border->other];
            if (surface_has_axis(other) && !is_smooth(border) && is_across(part, chart, &part->faces.at[border->other]))
                add_level(run->arena, chart, dot(other->frame.origin, chart->frame.z), part->near);
        }
        const Range range = range_of_borders(face, chart->frame.z);
        for (int end = 0; end < 2 && !cut_short && face->borders.count; end++)
            add_level(run->arena, chart, round_length(part, end ? range.high : range.low), 4 * part->near);
    }
    sort_doubles(chart->levels.at, chart->levels.count);
}

// Every plane across an axis could be made by turning. Those count that border on a curved face about it.
static Ints find_walls(Arena *arena, const Part *part, const bool *blended, const Chart *chart) {
    Ints walls = {0};
    for (int f = 0; f < part->faces.count; f++) {
        const PartFace *face = &part->faces.at[f];
        bool counts = !chart->turned || face->surface.kind != SURFACE_PLANE;
        if (blended[f] || !is_wall(part, chart, face)) continue;
        EACH (border, face->borders) counts |= is_wall(part, chart, &part->faces.at[border->other]);
        if (counts) PUSH(arena, walls, f);
    }
    return walls;
}

void chart_divide(Run *run, const Part *part, const bool *blended, Chart *chart) {
    const ArenaMark mark = arena_mark(run->scratch);
    const Ints walls = find_walls(run->scratch, part, blended, chart);
    Places curved = {0};
    EACH (f, walls)
        if (chart->turned && part->faces.at[*f].surface.kind != SURFACE_PLANE)
            EACH (point, part->faces.at[*f].points) PUSH(run->scratch, curved, *point);
    if (chart->turned) { // so that a partial revolution starts at the angle 0
        const double start = range_about(run->scratch, curved, &chart->frame).low;
        chart->frame = frame_with(chart->frame.origin, chart->frame.z,
                                  sub(chart_point(chart, WORLD.x, round_degrees(start) * DEGREE), chart->frame.origin));
    }
    Box box = box_empty();
    EACH (face, part->faces) make_room(part, chart, face, &box);
    const Box room = room_around(part, box);
    add_guides(run, part, chart, walls, room);
    cells_build(run, &chart->cells);
    PUSH(run->arena, chart->levels, chart->turned ? 0 : room.low.z);
    PUSH(run->arena, chart->levels, chart->turned ? TURN : room.high.z);
    add_levels(run, part, blended, chart, walls);
    arena_rewind(run->scratch, mark);
}
