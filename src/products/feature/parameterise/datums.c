#include "products/feature/parameterise/datums.h"

#include "products/feature/parameterise/outlines.h"

// A pattern with more gives datums for its last copies only.
enum { MOST_COPIED_DATUMS = 1500 };

// The feature at hand.
typedef struct {
    Skeleton *skeleton;
    Arena *arena;
    int index;
    Feature *feature;
    const Frame *plane;
    Spot origin;
} Setting;

static Spot in_space(const Setting *setting, Spot local) {
    const Vec3 axes[] = {setting->plane->x, setting->plane->y, setting->plane->z};
    Spot spot = setting->origin;
    for (int i = 0; i < 3; i++) spot = spot_plus(setting->arena, spot, axes[i], local.at[i]);
    return spot;
}

// Around the corners of a box, as one frame moves onto another.
static Box box_moved(Box box, const Frame *from, const Frame *to) {
    Box moved = box_empty();
    for (int k = 0; k < 8; k++) {
        const Vec3 corner = {(k & 1 ? box.high : box.low).x, (k & 2 ? box.high : box.low).y,
                             (k & 4 ? box.high : box.low).z};
        box_include(&moved, frame_point(to, frame_local(from, corner)));
    }
    return moved;
}

// Takes a datum in the coordinates of the feature's plane.
static void put(const Setting *setting, Datum datum) {
    datum.box = box_moved(datum.box, &WORLD, setting->plane);
    datum.feature = setting->index;
    datum.direction = frame_direction(setting->plane, datum.direction);
    datum.at = in_space(setting, datum.at);
    PUSH(setting->arena, setting->skeleton->datums, datum);
}

static Form size_of(const Setting *setting, SizeKind kind) {
    double *size = &setting->feature->size[kind];
    return *size == 0 ? fixed(0)
                      : bind_number(setting->skeleton, setting->index, size, unknown(setting->skeleton, *size));
}

// The plane may move along those of its own axes whose bits are set.
static void free_origin(Setting *setting, unsigned axes) {
    setting->origin = spot_fixed(setting->plane->origin);
    Spot shift = spot_fixed(WORLD.origin);
    for (int i = 0; i < 3; i++)
        if (axes >> i & 1) shift.at[i] = unknown(setting->skeleton, 0);
    setting->origin = in_space(setting, shift);
    bind_point(setting->skeleton, setting->index, &setting->feature->sketch.plane.origin, setting->origin);
}

enum { ALONG_X = 1, ALONG_Y = 2, ALONG_Z = 4 };

static Box between(Box flat, double from, double to) {
    return (Box){vec3(flat.low.x, flat.low.y, from), vec3(flat.high.x, flat.high.y, to)};
}

static Box put_walls(const Setting *setting, const Sides *all, double depth) {
    Box whole = box_empty();
    EACH (side, all->sides) {
        const Box box = between(side->box, 0, depth);
        const Carrier *carrier = &side->carrier;
        const Vec3 end = spot_value(side->to);
        box_include(&whole, box.low);
        box_include(&whole, box.high);
        if (carrier->round) put(setting, (Datum){DATUM_ROUND, WORLD.z, carrier->at, carrier->radius, .box = box});
        if (side->kind == SEGMENT_LINE)
            put(setting, (Datum){DATUM_FLAT, carrier->normal, carrier->at, .lean = side->lean, .box = box});
        if (side->kind != SEGMENT_CIRCLE)
            put(setting, (Datum){DATUM_CORNER, WORLD.z, side->to, .box = between((Box){end, end}, 0, depth),
                                 .slides = side->slides});
    }
    if (all->polygon.round)
        put(setting,
            (Datum){DATUM_ROUND, WORLD.z, all->polygon.at, all->polygon.radius, .box = whole, .polygon = true});
    return whole;
}

static void put_cap(const Setting *setting, Box flat, Form level) {
    const Vec3 middle = box_centre(flat);
    const Spot at = {{fixed(middle.x), fixed(middle.y), level}};
    put(setting, (Datum){DATUM_FLAT, WORLD.z, at, .box = between(flat, level.value, level.value)});
}

static void add_extrusion(Setting *setting) {
    free_origin(setting, ALONG_Z);
    const Form depth = size_of(setting, SIZE_DEPTH);
    EACH (profile, setting->feature->sketch.profiles)
        EACH (contour, *profile) {
            const Sides all = sides_of(setting->skeleton, setting->index, contour);
            const Box whole = put_walls(setting, &all, depth.value);
            if (contour != profile->at) continue;
            put_cap(setting, whole, fixed(0));
            put_cap(setting, whole, depth);
        }
}

// Each corner of the profile gives a circle, which lies in a plane and on a cylinder.
static void add_revolution(Setting *setting) {
    Skeleton *skeleton = setting->skeleton;
    free_origin(setting, ALONG_X | ALONG_Z);
    EACH (profile, setting->feature->sketch.profiles)
        EACH (contour, *profile) {
            const Sides all = sides_of(skeleton, setting->index, contour);
            EACH (side, all.sides) {
                const Spot at = side->kind == SEGMENT_CIRCLE ? side->carrier.at : side->to;
                const double radius = at.at[0].value, height = at.at[1].value;
                const Box box = {vec3(-radius, side->box.low.y, -radius), vec3(radius, side->box.high.y, radius)};
                const Spot centre = {{fixed(0), at.at[1], fixed(0)}};
                if (side->carrier.round) PUSH(setting->arena, skeleton->bends, side->carrier.radius);
                if (side->carrier.round && fabs(side->carrier.at.at[0].value) < skeleton->near)
                    hold(skeleton, side->carrier.at.at[0]);
                if (radius < skeleton->near) hold(skeleton, at.at[0]);
                put(setting, (Datum){DATUM_ROUND, WORLD.y, centre, at.at[0], .box = box});
                const double out = greater(radius, side->box.high.x);
                put(setting, (Datum){DATUM_FLAT, WORLD.y, centre, .box = {{-out, height, -out}, {out, height, out}}});
            }
        }
}

static void put_bore(const Setting *setting, Spot centre, Form diameter, Form depth) {
    const Vec3 at = spot_value(centre), out = vec3(diameter.value / 2, diameter.value / 2, 0);
    const Box flat = {sub(at, out), add(at, out)};
    put(setting, (Datum){DATUM_ROUND, WORLD.z, centre, form_times(setting->arena, diameter, 0.5),
                         .box = between(flat, 0, depth.value)});
    if (depth.value < setting->skeleton->size) put_cap(setting, flat, depth);
}

static void add_holes(Setting *setting) {
    Skeleton *skeleton = setting->skeleton;
    free_origin(setting, ALONG_Z);
    const Form diameter = size_of(setting, SIZE_DIAMETER), depth = size_of(setting, SIZE_DEPTH);
    const Form bore = size_of(setting, SIZE_BORE_DIAMETER), floor = size_of(setting, SIZE_BORE_DEPTH);
    const Form sink = size_of(setting, SIZE_SINK_DIAMETER);
    EACH (place, setting->feature->places) {
        const Spot centre = {{unknown(skeleton, place->x), unknown(skeleton, place->y), fixed(0)}};
        bind_point(skeleton, setting->index, place, centre);
        put_bore(setting, centre, diameter, depth.value > 0 ? depth : fixed(2 * skeleton->size));
        if (bore.value > 0) put_bore(setting, centre, bore, floor);
        put_bore(setting, centre, bore.value > 0 ? bore : sink.value > 0 ? sink : diameter, fixed(0));
    }
}

// A trim has no end, and neither has the plane of a mirror or the axis of a pattern.
static void put_endless(Setting *setting, DatumKind kind, Form radius, unsigned axes) {
    free_origin(setting, axes);
    const double far = 2 * setting->skeleton->size, out = kind == DATUM_FLAT ? far : radius.value;
    const double along = kind == DATUM_FLAT ? 0 : far;
    put(setting,
        (Datum){kind, WORLD.z, spot_fixed(WORLD.origin), radius, .box = {{-out, -out, -along}, {out, out, along}}});
}

// Moves a datum so that the axes of the plane come to `axes`, and its origin to `origin`.
static void put_copy(const Setting *setting, Datum datum, const Vec3 axes[3], Spot origin) {
    const Frame *plane = setting->plane;
    const Frame image = {spot_value(origin), axes[0], axes[1], axes[2]};
    const Vec3 own[] = {plane->x, plane->y, plane->z};
    Spot at = origin;
    for (int i = 0; i < 3; i++)
        at = spot_plus(setting->arena, at, axes[i], spot_gap(setting->arena, setting->origin, datum.at, own[i]));
    datum.direction = frame_direction(&image, frame_local(plane, add(plane->origin, datum.direction)));
    datum.at = at;
    datum.box = box_moved(datum.box, plane, &image);
    datum.feature = setting->index;
    PUSH(setting->arena, setting->skeleton->datums, datum);
}

static void add_copies(Setting *setting) {
    const Feature *feature = setting->feature;
    const Frame *plane = setting->plane;
    const bool mirror = feature->kind == FEATURE_MIRROR;
    Ints originals = {0};
    for (int d = 0; d < setting->skeleton->datums.count; d++)
        EACH (source, feature->sources)
            if (setting->skeleton->datums.at[d].feature == *source) PUSH(setting->arena, originals, d);
    if (mirror) put_endless(setting, DATUM_FLAT, fixed(0), ALONG_Z);
    if (is_circular(feature)) put_endless(setting, DATUM_ROUND, fixed(0), ALONG_X | ALONG_Y);
    const Form spacing = size_of(setting, SIZE_SPACING), row_spacing = size_of(setting, SIZE_ROW_SPACING);
    const int copies = mirror ? 1 : copy_count(feature), count = mirror ? 1 : (int)feature->size[SIZE_COUNT];
    for (int i = max_int(1, copies - MOST_COPIED_DATUMS / max_int(1, originals.count)); i <= copies; i++) {
        const int column = i % count, row = i / count;
        const double angle = column * feature->size[SIZE_ANGLE] * DEGREE;
        const Vec3 x = frame_direction(plane, vec3(cos(angle), sin(angle), 0));
        const Spot step = {{form_times(setting->arena, spacing, column), form_times(setting->arena, row_spacing, row)}};
        EACH (d, originals)
            put_copy(setting, setting->skeleton->datums.at[*d],
                     (Vec3[]){x, cross(plane->z, x), scale(plane->z, mirror ? -1 : 1)}, in_space(setting, step));
    }
}

// How far a face is from a datum that runs along with it, in its direction or outwards; else infinite.
static double gap_to(const Skeleton *skeleton, const Datum *datum, const Surface *surface) {
    if (!are_parallel(datum->direction, surface->frame.z)) return INFINITY;
    if (datum->kind == DATUM_FLAT && surface->kind == SURFACE_PLANE)
        return dot(sub(surface->frame.origin, spot_value(datum->at)), datum->direction);
    const bool coaxial = datum->kind == DATUM_ROUND && !datum->polygon && surface->kind == SURFACE_CYLINDER &&
                         norm(offset_from(datum, surface->frame.origin)) < skeleton->near;
    return coaxial ? surface->radius - datum->radius.value : INFINITY;
}

// The datum of a face of a feature that has none of its own. A shell's follows the outside, and any other is fixed.
static void put_face(const Setting *setting, const PartFace *face, Form thickness) {
    Skeleton *skeleton = setting->skeleton;
    const Surface *surface = &face->surface;
    if (surface->kind != SURFACE_PLANE && surface->kind != SURFACE_CYLINDER) return;
    Datum own = {.kind = surface->kind == SURFACE_PLANE ? DATUM_FLAT : DATUM_ROUND,
                 .direction = surface->frame.z,
                 .at = spot_fixed(surface->frame.origin),
                 .radius = fixed(surface->radius),
                 .box = box_of(face->points),
                 .feature = setting->index};
    EACH (datum, skeleton->datums) {
        const double gap = gap_to(skeleton, datum, surface), sign = gap < 0 ? -1 : 1;
        if (thickness.value == 0 || datum->feature == own.feature || fabs(fabs(gap) - thickness.value) > skeleton->near)
            continue;
        own.at = own.kind == DATUM_FLAT ? spot_plus(setting->arena, datum->at, scale(datum->direction, sign), thickness)
                                        : datum->at;
        own.radius = form_plus(setting->arena, datum->radius, thickness, sign);
        hold(skeleton, datum->lean);
    }
    PUSH(setting->arena, skeleton->datums, own);
}

static void add_faces(const Setting *setting) {
    const Form thickness = size_of(setting, SIZE_THICKNESS);
    EACH (part, setting->skeleton->parts)
        EACH (face, part->faces)
            if (setting->skeleton->history->makers.at[face->index].feature == setting->index && !face->face->reason)
                put_face(setting, face, thickness);
}

static void add_feature(Setting *setting) {
    const Feature *feature = setting->feature;
    switch (feature->kind) {
    case FEATURE_EXTRUDE: add_extrusion(setting); break;
    case FEATURE_REVOLVE: add_revolution(setting); break;
    case FEATURE_HOLE: add_holes(setting); break;
    case FEATURE_TRIM:
        put_endless(setting, feature->surface == TRIM_PLANE ? DATUM_FLAT : DATUM_ROUND,
                    form_times(setting->arena, size_of(setting, SIZE_DIAMETER), 0.5),
                    feature->surface == TRIM_PLANE ? ALONG_Z : ALONG_X | ALONG_Y);
        break;
    case FEATURE_FILLET: size_of(setting, SIZE_RADIUS); break;
    case FEATURE_CHAMFER: size_of(setting, SIZE_DISTANCE); break;
    case FEATURE_PATTERN:
    case FEATURE_MIRROR: add_copies(setting); break;
    case FEATURE_SWEEP:
    case FEATURE_LOFT:
    case FEATURE_SHELL:
    case FEATURE_IMPORT:
    case FEATURE_KINDS: add_faces(setting); break;
    }
}

static void note_face(Skeleton *skeleton, const PartFace *face) {
    const Box box = box_widened(box_of(face->points), skeleton->near);
    const Range wrap = range_about(skeleton->arena, face->points, &face->surface.frame);
    EACH (datum, skeleton->datums) {
        if (!(fabs(gap_to(skeleton, datum, &face->surface)) < skeleton->near) || !boxes_overlap(&box, &datum->box))
            continue;
        datum->area += face->face->area;
        datum->wrap += datum->kind == DATUM_ROUND ? wrap.high - wrap.low : 0;
        datum->concave = face->face->reversed;
    }
}

void add_datums(Skeleton *skeleton) {
    const Features *features = &skeleton->history->features;
    EACH (feature, *features)
        add_feature(&(Setting){skeleton, skeleton->arena, (int)(feature - features->at), feature,
                               &feature->sketch.plane, spot_fixed(feature->sketch.plane.origin)});
    EACH (part, skeleton->parts)
        EACH (face, part->faces) note_face(skeleton, face);
}
