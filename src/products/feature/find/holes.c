#include "products/feature/find/holes.h"

// How far a drill runs on past a rim that is not flat, as a share of its radius.
static const double OVERRUN = 0.1;
// Whether the way is clear is tried along the axis, and along so many lines on each of two circles about it.
enum { SIGHT_LINES = 8 };

typedef struct {
    const Search *search;
    Frame axis; // along the drill, with its origin at the height 0
    Range range;
    Feature hole;
    Ints faces;
} Drilling;

static const PartFace *face_at(const Drilling *drilling, int f) { return &drilling->search->part->faces.at[f]; }

static bool is_bore(const Search *search, int f, SurfaceKind kind, const Frame *axis) {
    const PartFace *face = &search->part->faces.at[f];
    if (search->settled[f] || face->surface.kind != kind || !face->face->reversed ||
        !turns_about(search->part, face, axis))
        return false;
    EACH (border, face->borders) // a notch that runs out smoothly belongs to an outline
        if (is_smooth(border) && border->edge->curve.kind == CURVE_LINE && !search->settled[border->other] &&
            !turns_about(search->part, &search->part->faces.at[border->other], axis))
            return false;
    const Range wrap = range_about(search->run->scratch, face->points, axis);
    return wrap.high - wrap.low > LEAST_WRAP;
}

// Whether an edge of the triangles comes within a cylinder about the axis, as that of a thin rib does.
static bool is_crossed(const Drilling *drilling, double radius, double from, double to) {
    const Mesh *mesh = &drilling->search->part->tiling->mesh;
    for (int h = 0; h < mesh->corners.count; h++) {
        const Vec3 a = frame_local(&drilling->axis, corner_point(mesh, h));
        const Vec3 b = frame_local(&drilling->axis, corner_point(mesh, next_edge(h)));
        if (greater(a.z, b.z) <= from || lesser(a.z, b.z) >= to) continue;
        const Vec3 p = a.z == b.z ? a : mix(a, b, (clamp(a.z, from, to) - a.z) / (b.z - a.z));
        const Vec3 q = a.z == b.z ? b : mix(a, b, (clamp(b.z, from, to) - a.z) / (b.z - a.z));
        if (segment_distance(WORLD.origin, vec3(p.x, p.y, 0), vec3(q.x, q.y, 0)) < radius) return true;
    }
    return false;
}

// Whether a cylinder about the axis holds no material.
static bool is_clear(const Drilling *drilling, double radius, double from, double to) {
    const Part *part = drilling->search->part;
    const double inner = radius - lesser(radius / 2, 3 * part->tiling->sag + part->near);
    for (int i = 0; i <= 2 * SIGHT_LINES; i++) {
        const double angle = i * TURN / (2 * SIGHT_LINES + 1), out = i == 0 ? 0 : i % 2 ? inner : inner / 2;
        const Vec3 start =
            frame_point(&drilling->axis, vec3(out * cos(angle), out * sin(angle), from + 2 * part->near));
        if (i == 0 && tiling_encloses(part->tiling, start)) return false;
        if (tiling_crossings(part->tiling, start, add_scaled(start, drilling->axis.z, to - from - 4 * part->near)))
            return false;
    }
    return !is_crossed(drilling, inner - part->tiling->widest, from + 2 * part->near, to - 2 * part->near);
}

// The face across the rim that lies flat at a height, or -1.
static int across_rim(const Drilling *drilling, int f, double height) {
    EACH (border, face_at(drilling, f)->borders) {
        double worst = 0;
        for (int i = 0; i <= 3; i++)
            worst = greater(worst, fabs(dot(border_point(border, i / 3.0), drilling->axis.z) - height));
        if (worst < 2 * drilling->search->part->near) return border->other;
    }
    return -1;
}

// Where a wall ends, before any blend. The bottom is end 1.
static double wall_end(const Drilling *drilling, int f, int end) {
    const Part *part = drilling->search->part;
    const PartFace *face = face_at(drilling, f);
    Range range = range_along(face->points, drilling->axis.z);
    const int next = across_rim(drilling, f, end ? range.high : range.low);
    if (next >= 0 && drilling->search->settled[next])
        range = range_along(face_at(drilling, next)->points, drilling->axis.z);
    const double height = end ? range.high : range.low, overrun = OVERRUN * face->surface.radius;
    EACH (other, part->faces) {
        const double level = dot(other->surface.frame.origin, drilling->axis.z);
        if (next >= 0 && other->surface.kind == SURFACE_PLANE && fabs(level - height) < 2 * part->near &&
            turns_about(part, other, &drilling->axis))
            return level;
    }
    const double from = end ? height : height - overrun;
    const bool runs_on = next < 0 && is_clear(drilling, face->surface.radius, from, from + overrun);
    return runs_on ? height + (2 * end - 1) * overrun : round_length(part, height);
}

static double cone_radius(const Surface *cone, const Frame *axis, double height) {
    const double along = (height - dot(cone->frame.origin, axis->z)) * dot(cone->frame.z, axis->z);
    return cone->radius + along * tan(cone->angle);
}

static bool narrows(const Drilling *drilling, int f) {
    if (f < 0 || !is_bore(drilling->search, f, SURFACE_CONE, &drilling->axis)) return false;
    const Surface *cone = &face_at(drilling, f)->surface;
    return cone->angle * dot(cone->frame.z, drilling->axis.z) < 0;
}

static void shape_mouth(Drilling *drilling, int wall) {
    const Search *search = drilling->search;
    double *size = drilling->hole.size;
    const double top = drilling->range.low;
    const int next = across_rim(drilling, wall, top);
    if (next < 0 || search->settled[next]) return;
    const PartFace *face = face_at(drilling, next);
    if (narrows(drilling, next)) {
        drilling->range.low = wall_end(drilling, next, 0);
        size[SIZE_SINK_DIAMETER] =
            round_length(search->part, 2 * cone_radius(&face->surface, &drilling->axis, drilling->range.low));
        size[SIZE_SINK_ANGLE] = round_degrees(2 * fabs(face->surface.angle));
        PUSH(search->run->scratch, drilling->faces, next);
    }
    if (face->surface.kind != SURFACE_PLANE) return;
    EACH (border, face->borders) {
        const double width = 2 * face_at(drilling, border->other)->surface.radius;
        if (width <= size[SIZE_DIAMETER] || !is_bore(search, border->other, SURFACE_CYLINDER, &drilling->axis))
            continue;
        const double mouth = wall_end(drilling, border->other, 0);
        if (mouth >= top || !is_clear(drilling, width / 2, mouth, top)) continue;
        drilling->range.low = mouth;
        size[SIZE_BORE_DIAMETER] = width;
        size[SIZE_BORE_DEPTH] = top - mouth;
        PUSH(search->run->scratch, drilling->faces, next);
        PUSH(search->run->scratch, drilling->faces, border->other);
        return;
    }
}

static void shape_bottom(Drilling *drilling, int wall) {
    const Search *search = drilling->search;
    const double radius = drilling->hole.size[SIZE_DIAMETER] / 2, bottom = drilling->range.high;
    if (is_clear(drilling, radius, bottom - OVERRUN * radius, bottom + search->part->size)) return;
    drilling->hole.size[SIZE_DEPTH] = bottom - drilling->range.low;
    const int next = across_rim(drilling, wall, bottom);
    if (next < 0) return;
    const PartFace *face = face_at(drilling, next);
    bool own = true;
    EACH (border, face->borders) own &= border->other == wall;
    if (own && narrows(drilling, next))
        drilling->hole.size[SIZE_POINT_ANGLE] = round_degrees(2 * fabs(face->surface.angle));
    if (own && (narrows(drilling, next) || face->surface.kind == SURFACE_PLANE))
        PUSH(search->run->scratch, drilling->faces, next);
}

// The hole has no faces if it cannot be drilled this way.
static Drilling drill_along(const Search *search, int wall, Vec3 direction) {
    const Part *part = search->part;
    const Surface *surface = &part->faces.at[wall].surface;
    Drilling drilling = {.search = search, .axis = frame_about(reject(surface->frame.origin, direction), direction)};
    drilling.hole =
        (Feature){.kind = FEATURE_HOLE, .operation = OPERATION_CUT, .size[SIZE_DIAMETER] = 2 * surface->radius};
    drilling.range = (Range){wall_end(&drilling, wall, 0), wall_end(&drilling, wall, 1)};
    if (!is_clear(&drilling, surface->radius, drilling.range.low - OVERRUN * surface->radius, drilling.range.high))
        return drilling;
    int ends[2] = {wall, wall};
    for (int f = 0; f < part->faces.count; f++) {
        if (part->faces.at[f].surface.radius != surface->radius ||
            !is_bore(search, f, SURFACE_CYLINDER, &drilling.axis))
            continue;
        const Range both = range_with(range_with(drilling.range, wall_end(&drilling, f, 0)), wall_end(&drilling, f, 1));
        if (!is_clear(&drilling, surface->radius, both.low, both.high)) continue;
        if (both.low < drilling.range.low) ends[0] = f;
        if (both.high > drilling.range.high) ends[1] = f;
        drilling.range = both;
        PUSH(search->run->scratch, drilling.faces, f);
    }
    shape_mouth(&drilling, ends[0]);
    shape_bottom(&drilling, ends[1]);
    return drilling;
}

static bool is_plain(const Feature *hole) {
    return hole->size[SIZE_DEPTH] + hole->size[SIZE_BORE_DIAMETER] + hole->size[SIZE_SINK_DIAMETER] == 0;
}

// Equal holes share a feature if they start in one plane. A plain through hole may start wherever the way is clear.
static bool joins(const Drilling *drilling, Feature *other) {
    const double near = drilling->search->part->near, *size = drilling->hole.size;
    const Frame *plane = &other->sketch.plane;
    if (distance(plane->z, drilling->axis.z) > 0) return false;
    for (SizeKind s = 0; s < SIZE_KINDS; s++)
        if (fabs(other->size[s] - size[s]) > near) return false;
    const double mouth = dot(plane->origin, plane->z), own = drilling->range.low;
    if (fabs(mouth - own) < near) return true;
    if (!is_plain(&drilling->hole)) return false;
    Drilling earlier = *drilling;
    if (mouth < own) return is_clear(drilling, size[SIZE_DIAMETER] / 2, mouth, own);
    EACH (place, other->places) {
        earlier.axis.origin = frame_direction(plane, *place);
        if (!is_clear(&earlier, size[SIZE_DIAMETER] / 2, own, mouth)) return false;
    }
    other->sketch.plane.origin = scale(plane->z, own);
    return true;
}

static void keep_hole(Search *search, Drilling *drilling) {
    EACH (f, drilling->faces) search->settled[*f] = true;
    int h = 0;
    while (h < search->holes.count && !joins(drilling, &search->holes.at[h])) h++;
    drilling->hole.sketch.plane = frame_about(scale(drilling->axis.z, drilling->range.low), drilling->axis.z);
    if (h == search->holes.count) PUSH(search->run->arena, search->holes, drilling->hole);
    EACH (f, drilling->faces) PUSH(search->run->arena, search->holes.at[h].faces, *f);
    const Vec3 centre = frame_local(&drilling->hole.sketch.plane, drilling->axis.origin);
    PUSH(search->run->arena, search->holes.at[h].places, vec3(centre.x, centre.y, 0));
}

void settle_holes(Search *search, HoleChoice choice) {
    if (choice == HOLES_NONE) return;
    const PartFaces *faces = &search->part->faces;
    const ArenaMark mark = arena_mark(search->run->scratch);
    Ranked *order = NEW(search->run->scratch, Ranked, faces->count);
    for (int f = 0; f < faces->count; f++) order[f] = (Ranked){faces->at[f].surface.radius, f};
    sort_ranked(order, faces->count); // a counterbore belongs to the narrower hole
    for (int i = 0; i < faces->count; i++) {
        const int f = order[i].index;
        const Frame *frame = &faces->at[f].surface.frame;
        if (!is_bore(search, f, SURFACE_CYLINDER, frame)) continue;
        const Vec3 up = sketch_frame(frame->origin, frame->z).z;
        Drilling upwards = drill_along(search, f, up), downwards = drill_along(search, f, scale(up, -1));
        Drilling *better = downwards.faces.count > upwards.faces.count ? &downwards : &upwards;
        if (better->faces.count && (choice == HOLES_ALL || !is_plain(&better->hole))) keep_hole(search, better);
    }
    arena_rewind(search->run->scratch, mark);
}

bool in_hole(Arena *scratch, const Feature *hole, Vec3 point, double slack) {
    Vec3 local = frame_local(&hole->sketch.plane, point);
    double out = INFINITY;
    EACH (place, hole->places) out = lesser(out, distance(*place, vec3(local.x, local.y, 0)));
    if (local.z < -slack) return false;
    local.z = greater(local.z, slack);
    const ArenaMark mark = arena_mark(scratch);
    const Places outline = hole_outline(scratch, hole, 2 * local.z + hole->size[SIZE_SINK_DIAMETER]);
    bool within = false;
    for (int i = 1; i < outline.count; i++) {
        const Vec3 a = outline.at[i - 1], b = outline.at[i];
        if (a.y <= local.z && local.z < b.y) within |= out < mix(a, b, (local.z - a.y) / (b.y - a.y)).x + slack;
    }
    arena_rewind(scratch, mark);
    return within;
}
