// A plant has millions of numbers. Through cJSON they would take longer than the fitting, and more memory than the
// mesh.
#include "products/report/report.h"

#include <string.h>

enum { PRIMITIVES_VERSION = 1, LONGEST_LINE = 1024, DIGITS = 15, DIRECTION_DECIMALS = 9, ANGLE_DECIMALS = 6 };

// Lengths are written to this share of the tolerance.
static const double LAST_PLACE = 0.01;

typedef struct {
    char *end;
    int decimals; // of a length
} Printer;

static void put(Printer *out, const char *text) {
    const size_t length = strlen(text);
    out->end = (char *)memcpy(out->end, text, length + 1) + length;
}

static void put_number(Printer *out, double value, int decimals) {
    double scaled = fabs(value);
    int places = 0;
    for (; places < decimals && scaled < pow(10, DIGITS - 1); places++) scaled *= 10;
    long long rest = llround(lesser(scaled, pow(10, DIGITS + 2)));
    for (; places > 0 && rest % 10 == 0; places--) rest /= 10;
    if (value < 0 && rest) *out->end++ = '-';
    char digits[2 * DIGITS];
    int count = 0;
    for (; rest || count <= places; rest /= 10) digits[count++] = (char)('0' + rest % 10);
    while (count--) {
        *out->end++ = digits[count];
        if (count == places && places) *out->end++ = '.';
    }
}

static void put_key(Printer *out, const char *key) {
    put(out, ",\"");
    put(out, key);
    put(out, "\":");
}

static void put_value(Printer *out, const char *key, double value, int decimals) {
    put_key(out, key);
    put_number(out, value, decimals);
}

static void put_list(Printer *out, const char *key, const double *values, int count, int decimals) {
    put_key(out, key);
    for (int i = 0; i < count; i++) {
        put(out, i ? "," : "[");
        put_number(out, values[i], decimals);
    }
    put(out, "]");
}

static void put_vector(Printer *out, const char *key, Vec3 v, int decimals) {
    put_list(out, key, (double[]){v.x, v.y, v.z}, 3, decimals);
}

static void put_straight(Printer *out, const Primitive *p) {
    const Surface *s = &p->surface;
    put_value(out, "length", frame_local(&s->frame, p->end).z, out->decimals);
    if (s->kind == SURFACE_CONE) put_value(out, "end_radius", p->end_radius, out->decimals);
    if (s->kind == SURFACE_CONE && !p->eccentric) put_value(out, "half_angle", s->angle / DEGREE, ANGLE_DECIMALS);
    if (p->eccentric) put_vector(out, "end_origin", p->end, out->decimals);
    for (int i = 0; i < 2; i++)
        if (norm(p->mitres[i]) > 0)
            put_vector(out, i ? "end_normal" : "start_normal", p->mitres[i], DIRECTION_DECIMALS);
}

static void put_curved(Printer *out, const Primitive *p) {
    const Surface *s = &p->surface;
    put_value(out, "radius", s->radius, out->decimals);
    if (s->kind == SURFACE_TORUS) put_value(out, "minor_radius", s->tube, out->decimals);
    put_value(out, "sweep", p->sweep / DEGREE, ANGLE_DECIMALS);
    if (s->kind == SURFACE_SPHERE || s->kind == SURFACE_TORUS)
        put_list(out, "latitudes", (double[]){p->tilt.low / DEGREE, p->tilt.high / DEGREE}, 2, ANGLE_DECIMALS);
    else
        put_straight(out, p);
    put(out, p->reversed ? ",\"concave\":true" : ",\"concave\":false");
}

static void put_primitive(Printer *out, const Primitive *p) {
    const Frame *frame = &p->surface.frame;
    const bool flat = p->surface.kind == SURFACE_PLANE;
    put(out, "\n{\"type\":\"");
    put(out, p->eccentric ? "eccentric_cone" : face_type_name(surface_type(p->surface.kind)));
    put(out, "\"");
    put_vector(out, "origin", frame->origin, out->decimals);
    put_vector(out, "axis", scale(frame->z, flat && p->reversed ? -1 : 1), DIRECTION_DECIMALS);
    put_vector(out, "x_axis", frame->x, DIRECTION_DECIMALS);
    if (flat)
        put_list(out, "size", (double[]){p->size.u, p->size.v}, 2, out->decimals);
    else
        put_curved(out, p);
    if (p->sides) put_value(out, "sides", p->sides, 0);
    put_value(out, "triangles", p->triangles, 0);
    put_value(out, "deviation", p->deviation, out->decimals);
    put(out, "}");
}

Bytes report_primitives(Arena *arena, const Outcome *outcome) {
    char *text = arena_take(arena, (size_t)outcome->primitives.count + 1, LONGEST_LINE);
    Printer out = {text, (int)clamp(ceil(-log10(LAST_PLACE * outcome->scale.tolerance)), 1, DIGITS)};
    put(&out, "{\"version\":");
    put_number(&out, PRIMITIVES_VERSION, 0);
    put_value(&out, "triangles", outcome->triangles, 0);
    put_value(&out, "recovered_triangles", recovered_triangles(outcome), 0);
    put_value(&out, "recovered_fraction", (double)recovered_triangles(outcome) / outcome->triangles,
              DIRECTION_DECIMALS);
    put_value(&out, "tolerance", outcome->scale.tolerance, out.decimals);
    put(&out, ",\"primitives\":[");
    EACH (primitive, outcome->primitives) {
        if (primitive > outcome->primitives.at) put(&out, ",");
        put_primitive(&out, primitive);
    }
    put(&out, "\n]}\n");
    return (Bytes){text, (size_t)(out.end - text)};
}
