#include "mesh/io/obj.h"

#include "mesh/io/corners.h"
#include "mesh/io/objects.h"
#include "mesh/io/polygon.h"
#include "mesh/io/scanner.h"

typedef LIST(Vec3) Vertices;

bool obj_is(Bytes text) {
    for (Scanner s = scanner_over(text); scan_to_word(&s); scan_skip_statement(&s))
        if (scan_keyword(&s, "v")) return true;
    return false;
}

static Status parse_vertices(Run *run, Arena *arena, Bytes text, Vertices *vertices) {
    for (Scanner s = scanner_over(text); scan_to_word(&s); scan_skip_statement(&s)) {
        Vec3 point;
        if (!scan_keyword(&s, "v")) continue;
        if (!scan_point(&s, &point)) return FAIL(run, "line %d: a vertex needs three numbers", scan_line_number(&s));
        PUSH(arena, *vertices, point);
    }
    return STATUS_OK;
}

// A negative index counts back from the `seen` vertices before the face.
static Status parse_face(Run *run, Arena *arena, Scanner *s, Vertices vertices, int seen, Soup *soup) {
    const int first = soup->corners.count;
    for (; scan_on_line(s); scan_skip_word(s)) {
        long long index = 0;
        if (!scan_integer(s, &index)) return FAIL(run, "line %d: a face needs vertex numbers", scan_line_number(s));
        const long long vertex = index < 0 ? seen + index : index - 1;
        if (vertex < 0 || vertex >= vertices.count)
            return FAIL(run, "line %d: a face uses vertex %lld, and there are %d", scan_line_number(s), index,
                        index < 0 ? seen : vertices.count);
        soup_add_corner(arena, soup, vertices.at[vertex]);
    }
    if (soup->corners.count - first < 3) return FAIL(run, "line %d: a face needs three vertices", scan_line_number(s));
    return soup_close_polygon(run, arena, soup, first);
}

// The last three are the patches of the format's older versions.
static bool take_surface(Scanner *s) {
    return scan_keyword(s, "surf") || scan_keyword(s, "bsp") || scan_keyword(s, "bzp") || scan_keyword(s, "cdp");
}

Status obj_parse(Run *run, Arena *arena, Bytes text, Soup *soup) {
    Vertices vertices = {0};
    TRY(parse_vertices(run, arena, text, &vertices));
    int seen = 0, curves = 0;
    bool objects = false; // once there are any, groups are only the parts of one
    for (Scanner s = scanner_over(text); scan_to_word(&s); scan_skip_statement(&s)) {
        if (scan_keyword(&s, "v"))
            seen++;
        else if (scan_keyword(&s, "f") || scan_keyword(&s, "fo"))
            TRY(parse_face(run, arena, &s, vertices, seen, soup));
        else if (scan_keyword(&s, "o")) {
            objects = true;
            soup_begin_object(arena, soup, scan_statement(arena, &s));
        } else if (!objects && scan_keyword(&s, "g"))
            soup_begin_object(arena, soup, scan_statement(arena, &s));
        else if (scan_keyword(&s, "curv") || scan_keyword(&s, "cdc"))
            curves++;
        else if (take_surface(&s))
            return FAIL(run, "line %d: a free-form surface (\"surf\" or a patch) is no mesh; export it as polygons",
                        scan_line_number(&s));
        else if (scan_keyword(&s, "call"))
            return FAIL(run, "line %d: \"call\" takes geometry from another file; export the part as one file",
                        scan_line_number(&s));
    }
    if (curves)
        WARN(run,
             "%d free-form curve%s left out: a curve has no area; export it as polygons if it is part of the shape",
             curves, curves == 1 ? " is" : "s are");
    return soup->corners.count ? STATUS_OK : FAIL(run, ONLY_POINTS, vertices.count);
}
