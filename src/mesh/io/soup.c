#include "mesh/io/soup.h"

#include "base/file.h"
#include "mesh/io/obj.h"
#include "mesh/io/ply.h"
#include "mesh/io/precision.h"
#include "mesh/io/stl.h"
#include "mesh/io/threemf.h"

#include <string.h>
#include <strings.h>

static const size_t MOST_MESH_BYTES = (size_t)1 << 33;
static const double SMALL_FOR_MILLIMETRES = 8; // few parts have a shorter diagonal in millimetres
static const double LARGE_FOR_METRES = 2;      // or a longer one in metres
enum { SNIFFED_BYTES = 512 }; // they reach past the header of a binary STL, to the zero bytes of its numbers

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
    return FAIL(run, "it is not an STL, OBJ, PLY or 3MF mesh");
}

static Status refuse_packed(Run *run, Bytes bytes) {
    static const char *const marks[][2] = {{"\x1F\x8B\x08", "gzip"}, {"\3757zXZ", "xz"}, {"\x28\xB5\x2F\xFD", "zstd"}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (strncmp(bytes.at, marks[i][0], strlen(marks[i][0])) == 0)
            return FAIL(run, "it is compressed; unpack it with `%s -d`", marks[i][1]);
    return STATUS_OK;
}

static Status parse_format(Run *run, Arena *arena, Bytes bytes, ShardSplitter *splitter, Soup *soup) {
    if (stl_binary_size_agrees(bytes)) return stl_parse_binary(run, arena, bytes, soup);
    TRY(refuse_packed(run, bytes));
    if (threemf_is(bytes)) return threemf_parse(run, arena, bytes, splitter, soup);
    const Bytes text = text_decode(arena, bytes);
    if (ply_is(text)) return ply_parse(run, arena, text, soup);
    if (!is_text(text) && !stl_has_text_facet(text)) return stl_parse_binary(run, arena, bytes, soup);
    if (stl_is_text(text)) return stl_parse_text(run, arena, text, soup);
    if (obj_is(text)) return obj_parse(run, arena, text, soup);
    return refuse_text(run, text.at);
}

static double choose_unit(Run *run, const Soup *soup, Unit unit, double diagonal) {
    if (soup->unit > 0 && unit != UNIT_AUTO && unit_millimetres(unit) != soup->unit)
        WARN(run, "--units is ignored: the file declares its own unit, of %g mm", soup->unit);
    if (soup->unit > 0) return soup->unit;
    if (unit == UNIT_AUTO && diagonal < SMALL_FOR_MILLIMETRES)
        WARN(run, "the part is only %.3g mm across; if the mesh is in %s", diagonal,
             diagonal < LARGE_FOR_METRES ? "metres or inches, give --units m or --units in"
                                         : "inches, give --units in");
    return unit_millimetres(unit);
}

static int first_triangle_at(const Soup *soup, const Vec3 *point) {
    int corner = 0;
    while (soup->points.at + soup->corners.at[corner] != point) corner++;
    return corner / 3;
}

Status soup_parse(Run *run, Arena *arena, Bytes bytes, Unit unit, ShardSplitter *splitter, Soup *soup) {
    *soup = (Soup){0};
    TRY(parse_format(run, arena, bytes, splitter, soup));
    if (soup->corners.count == 0) return FAIL(run, "it holds no triangles");
    Box box = box_empty();
    EACH (point, soup->points) {
        if (!(norm(*point) <= LARGEST_COORDINATE))
            return FAIL(run, "triangle %d has a coordinate that is not a number or is beyond %g",
                        first_triangle_at(soup, point) + 1, LARGEST_COORDINATE);
        box_include(&box, *point);
    }
    const double millimetres = choose_unit(run, soup, unit, box_diagonal(&box));
    if (box_diagonal(&box) * millimetres < SMALLEST_PART)
        return FAIL(run, "the whole mesh is smaller than %g mm", SMALLEST_PART);
    if (soup->precision == 0) soup->precision = coordinate_precision(run->scratch, soup->points.at, soup->corners);
    soup->precision *= millimetres;
    EACH (object, soup->objects) object->precision *= millimetres;
    EACH (point, soup->points) *point = scale(*point, millimetres);
    return STATUS_OK;
}

Status soup_read(Run *run, Arena *arena, const char *path, Unit unit, ShardSplitter *splitter, Soup *soup) {
    Arena file = {0};
    Bytes bytes;
    Status status = file_read(run, &file, path, MOST_MESH_BYTES, &bytes);
    if (status == STATUS_OK) status = soup_parse(run, arena, bytes, unit, splitter, soup);
    arena_free(&file);
    return status;
}
