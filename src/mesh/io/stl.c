#include "mesh/io/stl.h"

#include "mesh/io/corners.h"
#include "mesh/io/objects.h"
#include "mesh/io/polygon.h"
#include "mesh/io/scanner.h"

#include <stdint.h>
#include <string.h>

enum { COUNT_AT = 80, HEADER_BYTES = 84, RECORD_BYTES = 50, NORMAL_BYTES = 12 };
enum { LOOK_AHEAD = 48 };  // corners; time enough for a slot of the hash table to reach the cache
enum { NORMAL_WORDS = 4 }; // "normal" and three numbers

static uint32_t little_endian(const char *at) {
    const unsigned char *b = (const unsigned char *)at;
    return b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

static double float_at(const char *at) {
    const uint32_t bits = little_endian(at);
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static Vec3 corner_at(Bytes bytes, size_t corner) {
    const char *at =
        bytes.at + HEADER_BYTES + corner / 3 * RECORD_BYTES + NORMAL_BYTES + corner % 3 * 3 * sizeof(float);
    return vec3(float_at(at), float_at(at + sizeof(float)), float_at(at + 2 * sizeof(float)));
}

bool stl_binary_size_agrees(Bytes bytes) {
    return bytes.size >= HEADER_BYTES &&
           bytes.size == HEADER_BYTES + (size_t)RECORD_BYTES * little_endian(bytes.at + COUNT_AT);
}

static bool all_alike(const char *at, size_t size) { return size == 0 || memcmp(at, at + 1, size - 1) == 0; }

static Status count_triangles(Run *run, Bytes bytes, size_t *count) {
    if (bytes.size < HEADER_BYTES) return FAIL(run, "it is too short to be a mesh");
    const size_t claimed = little_endian(bytes.at + COUNT_AT), held = (bytes.size - HEADER_BYTES) / RECORD_BYTES;
    if (claimed > held)
        return FAIL(run, "it is cut short, or is not a mesh: as a binary STL it claims %zu triangles and holds %zu",
                    claimed, held);
    const size_t used = HEADER_BYTES + claimed * RECORD_BYTES;
    const bool padded = held == claimed || all_alike(bytes.at + used, bytes.size - used);
    // Programs that stream their triangles leave the count at zero.
    const bool uncounted = claimed == 0 && (bytes.size - HEADER_BYTES) % RECORD_BYTES == 0;
    if (!padded && !uncounted)
        return FAIL(run, "it is damaged, or is not a mesh: as a binary STL it claims %zu triangles and holds %zu",
                    claimed, held);
    *count = padded ? claimed : held;
    return *count <= MOST_TRIANGLES ? STATUS_OK : FAIL(run, "it has more than %d triangles", MOST_TRIANGLES);
}

Status stl_parse_binary(Run *run, Arena *arena, Bytes bytes, Soup *soup) {
    size_t count = 0;
    TRY(count_triangles(run, bytes, &count));
    soup_reserve(arena, soup, (int)count);
    for (size_t i = 0; i < 3 * count; i++) {
        if (i + LOOK_AHEAD < 3 * count) soup_announce_corner(soup, corner_at(bytes, i + LOOK_AHEAD));
        soup_add_corner(arena, soup, corner_at(bytes, i));
    }
    return STATUS_OK;
}

static char *put_word(char *at, uint32_t word) {
    for (int i = 0; i < 4; i++) *at++ = (char)(word >> 8 * i);
    return at;
}

static char *put_vector(char *at, Vec3 v) {
    for (int axis = 0; axis < 3; axis++) {
        const float value = (float)component(v, axis);
        uint32_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        at = put_word(at, bits);
    }
    return at;
}

Bytes stl_binary(Arena *arena, const Vec3 *corners, int count) {
    const size_t triangles = (size_t)count / 3, size = HEADER_BYTES + triangles * RECORD_BYTES;
    char *file = NEW(arena, char, size + 1);
    put_word(file + COUNT_AT, (uint32_t)triangles);
    for (size_t t = 0; t < triangles; t++, corners += 3) {
        const Vec3 normal = unit(cross(sub(corners[1], corners[0]), sub(corners[2], corners[0])));
        char *at = put_vector(file + HEADER_BYTES + t * RECORD_BYTES, normal);
        for (int k = 0; k < 3; k++) at = put_vector(at, corners[k]);
    }
    return (Bytes){file, size};
}

// A name can hold the word "facet" too, but no loop or corner follows it there.
static bool at_facet(Scanner s) {
    if (!scan_keyword(&s, "facet")) return false;
    for (int words = 0; words <= NORMAL_WORDS && scan_to_word(&s); words++, scan_skip_word(&s)) {
        Vec3 corner;
        if (scan_keyword(&s, "facet") || scan_keyword(&s, "solid")) return false;
        if (scan_keyword(&s, "outer")) return scan_to_word(&s) && scan_keyword(&s, "loop");
        if (scan_keyword(&s, "vertex")) return scan_point(&s, &corner);
    }
    return false;
}

static bool at_keyword(Scanner s, const char *word) { return scan_keyword(&s, word); }

// A name ends with its line, or, in a file without line ends, where its solid goes on. Gives true in that case.
static bool skip_name(Scanner *s) {
    for (; s->at < s->end && *s->at != '\n' && *s->at != '\r'; s->at++)
        if ((unsigned char)s->at[-1] <= ' ' && (at_facet(*s) || at_keyword(*s, "endsolid"))) return true;
    return false;
}

static bool take_opening(Scanner *s) {
    while (scan_to_word(s) && *s->at == '#') scan_skip_line(s);
    return scan_keyword(s, "solid") || scan_keyword(s, "facet");
}

bool stl_is_text(Bytes text) {
    Scanner s = scanner_over(text);
    return take_opening(&s);
}

bool stl_has_text_facet(Bytes text) {
    Scanner s = scanner_over(text);
    if (!take_opening(&s)) return false;
    skip_name(&s);
    return scan_to_word(&s) && at_facet(s);
}

static Status parse_facet(Run *run, Arena *arena, Scanner *s, Soup *soup) {
    const int first = soup->corners.count;
    while (scan_to_word(s) && !scan_keyword(s, "endfacet")) {
        Vec3 corner;
        if (scan_keyword(s, "facet")) return FAIL(run, "line %d: a facet begins inside another", scan_line_number(s));
        if (!scan_keyword(s, "vertex"))
            scan_skip_word(s);
        else if (scan_point(s, &corner))
            soup_add_corner(arena, soup, corner);
        else if (scan_skip_word(s), s->at < s->end)
            return FAIL(run, "line %d: a vertex needs three numbers", scan_line_number(s));
    }
    if (s->at >= s->end) return FAIL(run, "it is cut short: it ends at line %d, inside a solid", scan_line_number(s));
    if (soup->corners.count - first < 3) return FAIL(run, "line %d: a facet needs three vertices", scan_line_number(s));
    return soup_close_polygon(run, arena, soup, first);
}

// In a file without line ends, the next solid follows the name of this one.
static void skip_closing_name(Scanner *s) {
    Scanner after = *s;
    if (skip_name(&after))
        while (scan_to_word(s) && s->at < after.at && !at_keyword(*s, "solid")) scan_skip_word(s);
    else
        *s = after;
}

Status stl_parse_text(Run *run, Arena *arena, Bytes text, Soup *soup) {
    Scanner s = scanner_over(text);
    bool inside = false;
    while (scan_to_word(&s)) {
        if (scan_keyword(&s, "facet")) {
            inside = true;
            TRY(parse_facet(run, arena, &s, soup));
        } else if (scan_keyword(&s, "solid")) {
            inside = true;
            const char *name = s.at;
            skip_name(&s);
            soup_begin_object(arena, soup, (Bytes){name, (size_t)(s.at - name)});
        } else if (scan_keyword(&s, "endsolid") || scan_keyword(&s, "end")) {
            inside = false;
            skip_closing_name(&s);
        } else if (scan_keyword(&s, "vertex"))
            return FAIL(run, "line %d: a vertex outside a facet", scan_line_number(&s));
        else if (*s.at == '#')
            scan_skip_line(&s);
        else {
            scan_skip_word(&s);
            skip_name(&s);
        }
    }
    return inside ? FAIL(run, "it is cut short: \"endsolid\" is missing after line %d", scan_line_number(&s))
                  : STATUS_OK;
}
