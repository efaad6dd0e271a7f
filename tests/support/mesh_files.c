#include "support/mesh_files.h"

#include <stdint.h>
#include <string.h>

enum { HEADER_BYTES = 80, SPARE_BYTES = 2 };

typedef LIST(char) Buffer;

static void put_text(Arena *arena, Buffer *buffer, const char *text) {
    for (; *text; text++) PUSH(arena, *buffer, *text);
}

static void put_zeros(Arena *arena, Buffer *buffer, int count) {
    for (int i = 0; i < count; i++) PUSH(arena, *buffer, '\0');
}

static void put_word(Arena *arena, Buffer *buffer, uint32_t word) {
    for (int shift = 0; shift < 32; shift += 8) PUSH(arena, *buffer, (char)(word >> shift));
}

static void put_floats(Arena *arena, Buffer *buffer, Vec3 point) {
    for (int axis = 0; axis < 3; axis++) {
        const float value = (float)component(point, axis);
        uint32_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        put_word(arena, buffer, bits);
    }
}

static void put_line(Arena *arena, Buffer *buffer, const char *keyword, Vec3 p, int digits) {
    put_text(arena, buffer, arena_format(arena, "%s %.*g %.*g %.*g\n", keyword, digits, p.x, digits, p.y, digits, p.z));
}

static Bytes finished(Arena *arena, Buffer *buffer) {
    put_zeros(arena, buffer, 1);
    return (Bytes){buffer->at, (size_t)buffer->count - 1};
}

static Vec3 normal_of(const Vec3 *corners) {
    return unit(cross(sub(corners[1], corners[0]), sub(corners[2], corners[0])));
}

Bytes binary_stl(Arena *arena, Triangles triangles) {
    Buffer file = {0};
    put_zeros(arena, &file, HEADER_BYTES);
    put_word(arena, &file, (uint32_t)triangles.count / 3);
    for (int i = 0; i < triangles.count; i += 3) {
        put_floats(arena, &file, normal_of(&triangles.at[i]));
        for (int k = 0; k < 3; k++) put_floats(arena, &file, triangles.at[i + k]);
        put_zeros(arena, &file, SPARE_BYTES);
    }
    return finished(arena, &file);
}

Bytes text_stl(Arena *arena, Triangles triangles, int digits) {
    Buffer file = {0};
    put_text(arena, &file, "solid part\n");
    for (int i = 0; i < triangles.count; i += 3) {
        put_line(arena, &file, "facet normal", normal_of(&triangles.at[i]), digits);
        put_text(arena, &file, " outer loop\n");
        for (int k = 0; k < 3; k++) put_line(arena, &file, "  vertex", triangles.at[i + k], digits);
        put_text(arena, &file, " endloop\nendfacet\n");
    }
    put_text(arena, &file, "endsolid part\n");
    return finished(arena, &file);
}

Bytes text_obj(Arena *arena, Triangles triangles, int digits) {
    Buffer file = {0};
    EACH (corner, triangles) put_line(arena, &file, "v", *corner, digits);
    for (int i = 1; i < triangles.count; i += 3)
        put_text(arena, &file, arena_format(arena, "f %d %d %d\n", i, i + 1, i + 2));
    return finished(arena, &file);
}
