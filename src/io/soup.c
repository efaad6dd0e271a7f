#include "io/soup.h"

#include "base/file.h"
#include "io/obj.h"
#include "io/precision.h"
#include "io/stl.h"

#include <string.h>
#include <strings.h>

static const size_t MOST_MESH_BYTES = (size_t)1 << 33;
// Fourth powers of lengths between these two stay well inside the range of a double.
static const double LARGEST_COORDINATE = 1e12, SMALLEST_PART = 1e-6;
enum { SNIFFED_BYTES = 512 };

static bool is_text(Bytes bytes) {
    for (size_t i = 0; i < bytes.size && i < SNIFFED_BYTES; i++)
        if ((unsigned char)bytes.at[i] < '\t') return false;
    return true;
}

static Status refuse_text(Run *run, const char *text) {
    text += strspn(text, " \t\r\n");
    if (!*text) return FAIL(run, "the file is empty");
    if (strncasecmp(text, "<!doctype html", 14) == 0 || strncasecmp(text, "<html", 5) == 0)
        return FAIL(run, "it is a web page, not a mesh; download the file itself");
    if (strncmp(text, "version https://git-lfs", 23) == 0)
        return FAIL(run, "it is a Git LFS pointer, not a mesh; run `git lfs pull`");
    if (strncmp(text, "ISO-10303-21", 12) == 0) return FAIL(run, "it is a STEP file already, not a mesh");
    return FAIL(run, "it is not an STL or OBJ mesh");
}

static Status parse_format(Run *run, Arena *arena, Bytes bytes, Soup *soup) {
    if (stl_binary_size_agrees(bytes)) return stl_parse_binary(run, arena, bytes, soup);
    const Bytes text = text_decode(arena, bytes);
    if (!is_text(text)) return stl_parse_binary(run, arena, bytes, soup);
    if (stl_is_text(text)) return stl_parse_text(run, arena, text, soup);
    if (obj_is(text)) return obj_parse(run, arena, text, soup);
    return refuse_text(run, text.at);
}

Status soup_parse(Run *run, Arena *arena, Bytes bytes, Unit unit, Soup *soup) {
    *soup = (Soup){0};
    TRY(parse_format(run, arena, bytes, soup));
    if (soup->corners.count == 0) return FAIL(run, "it holds no triangles");
    Box box = box_empty();
    EACH (corner, soup->corners) {
        if (!(norm(*corner) <= LARGEST_COORDINATE))
            return FAIL(run, "triangle %td has a coordinate that is not a number or is beyond %g",
                        (corner - soup->corners.at) / 3 + 1, LARGEST_COORDINATE);
        box_include(&box, *corner);
    }
    const double millimetres = unit_millimetres(unit);
    if (box_diagonal(&box) * millimetres < SMALLEST_PART)
        return FAIL(run, "the whole mesh is smaller than %g mm", SMALLEST_PART);
    soup->precision = coordinate_precision(run->scratch, soup->corners.at, soup->corners.count) * millimetres;
    EACH (corner, soup->corners) *corner = scale(*corner, millimetres);
    return STATUS_OK;
}

Status soup_read(Run *run, Arena *arena, const char *path, Unit unit, Soup *soup) {
    Arena file = {0};
    Bytes bytes;
    Status status = file_read(run, &file, path, MOST_MESH_BYTES, &bytes);
    if (status == STATUS_OK) status = soup_parse(run, arena, bytes, unit, soup);
    arena_free(&file);
    return status;
}
