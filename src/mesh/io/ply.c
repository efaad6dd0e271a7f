#include "mesh/io/ply.h"

#include "mesh/io/corners.h"
#include "mesh/io/ply_header.h"
#include "mesh/io/polygon.h"

#include <limits.h>
#include <stdint.h>

enum { END_OF_FACE = -1 };

// Its lists grow with what is read, never with what the header claims.
typedef struct {
    Run *run;
    Arena *arena;
    Scanner data;
    PlyHeader header;
    LIST(Vec3) vertices;
    Ints faces, strips; // vertex numbers; END_OF_FACE follows each polygon and each strip
} Reader;

bool ply_is(Bytes bytes) {
    Scanner s = scanner_over(bytes);
    return scan_to_word(&s) && scan_keyword(&s, "ply") && !scan_on_line(&s);
}

static double decoded(uint64_t bits, PlyType type) {
    const uint64_t sign = (uint64_t)1 << (CHAR_BIT * type.bytes - 1);
    if (type.kind == PLY_UNSIGNED) return (double)bits;
    if (type.kind == PLY_SIGNED) return (double)(int64_t)((bits ^ sign) - sign);
    const union {
        uint32_t bits;
        float value;
    } single = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    return type.bytes == sizeof(float) ? single.value : wide.value;
}

// A word that is no number gives NAN, which matters only where the value is used.
static Status read_value(Reader *reader, PlyType type, double *value) {
    Scanner *s = &reader->data;
    if (reader->header.encoding == PLY_TEXT ? !scan_to_word(s) : s->end - s->at < type.bytes)
        return FAIL(reader->run, "it is cut short: it holds less than its PLY header announces");
    if (reader->header.encoding == PLY_TEXT) {
        if (scan_number(s, value)) return STATUS_OK;
        *value = NAN;
        s->at++;
        scan_skip_word(s);
        return STATUS_OK;
    }
    uint64_t bits = 0;
    for (int i = 0; i < type.bytes; i++)
        bits =
            bits << CHAR_BIT | (unsigned char)s->at[reader->header.encoding == PLY_BIG_ENDIAN ? i : type.bytes - 1 - i];
    s->at += type.bytes;
    *value = decoded(bits, type);
    return STATUS_OK;
}

static bool is_whole(double value, int least) { return value >= least && value <= INT_MAX && value == floor(value); }

static Status read_list(Reader *reader, const PlyProperty *property, PlyContent content) {
    Ints *corners = content == PLY_STRIPS ? &reader->strips : &reader->faces;
    double length = 0, value = 0;
    TRY(read_value(reader, property->length, &length));
    if (!is_whole(length, 0)) return FAIL(reader->run, "it is damaged: a list has a length of %g", length);
    for (int i = 0; i < (int)length; i++) {
        TRY(read_value(reader, property->value, &value));
        if (property->role != PLY_CORNERS) continue;
        if (!is_whole(value, content == PLY_STRIPS ? END_OF_FACE : 0))
            return FAIL(reader->run, "it is damaged: a face uses vertex %g", value);
        PUSH(reader->arena, *corners, (int)value);
    }
    if (property->role == PLY_CORNERS) PUSH(reader->arena, *corners, END_OF_FACE);
    return STATUS_OK;
}

static Status read_element(Reader *reader, const PlyElement *element) {
    for (long long i = 0; i < element->count && element->properties.count; i++) {
        double values[PLY_UNUSED + 1] = {0};
        EACH (property, element->properties)
            TRY(property->length.bytes ? read_list(reader, property, element->content)
                                       : read_value(reader, property->value, &values[property->role]));
        if (element->content == PLY_VERTICES)
            PUSH(reader->arena, reader->vertices, vec3(values[PLY_X], values[PLY_Y], values[PLY_Z]));
    }
    return STATUS_OK;
}

static Status add_polygon(const Reader *reader, const int *corners, int count, Arena *arena, Soup *soup) {
    const int first = soup->corners.count;
    if (count < 3) return STATUS_OK; // a point or a line
    for (int i = 0; i < count; i++) {
        if (corners[i] >= reader->vertices.count)
            return FAIL(reader->run, "a face uses vertex %d, and there are %d", corners[i], reader->vertices.count);
        soup_add_corner(arena, soup, reader->vertices.at[corners[i]]);
    }
    return soup_close_polygon(reader->run, arena, soup, first);
}

static Status add_faces(const Reader *reader, Arena *arena, Soup *soup) {
    for (int i = 0, first = 0; i < reader->faces.count; i++) {
        if (reader->faces.at[i] != END_OF_FACE) continue;
        TRY(add_polygon(reader, reader->faces.at + first, i - first, arena, soup));
        first = i + 1;
    }
    const int *strip = reader->strips.at;
    for (int i = 0, first = 0; i < reader->strips.count; i++) {
        if (strip[i] == END_OF_FACE) first = i + 1;
        if (i < first + 2) continue;
        const int odd = (i - first) % 2; // every second triangle of a strip runs the other way
        TRY(add_polygon(reader, (int[]){strip[i - 2 + odd], strip[i - 1 - odd], strip[i]}, 3, arena, soup));
    }
    return STATUS_OK;
}

static Status read_file(Reader *reader, Arena *arena, Soup *soup) {
    TRY(ply_parse_header(reader->run, reader->arena, &reader->data, &reader->header));
    EACH (element, reader->header.elements) TRY(read_element(reader, element));
    if (scan_to_word(&reader->data))
        return FAIL(reader->run, "it is damaged: it holds more than its PLY header announces");
    TRY(add_faces(reader, arena, soup));
    return soup->corners.count ? STATUS_OK : FAIL(reader->run, ONLY_POINTS, reader->vertices.count);
}

Status ply_parse(Run *run, Arena *arena, Bytes bytes, Soup *soup) {
    Arena lists = {0};
    Reader reader = {.run = run, .arena = &lists, .data = scanner_over(bytes)};
    const Status status = read_file(&reader, arena, soup);
    arena_free(&lists);
    if (status == STATUS_OK || !reader.header.skipped_line) return status;
    return FAIL(run, "%s; line %d was skipped, as it begins with no keyword of PLY", run->error,
                reader.header.skipped_line);
}
