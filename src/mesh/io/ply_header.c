#include "mesh/io/ply_header.h"

#include <string.h>

static bool take(Scanner *s, const char *word) { return scan_on_line(s) && scan_keyword(s, word); }

static bool take_type(Scanner *s, PlyType *type) {
    static const struct {
        const char *name, *sized_name;
        PlyType type;
    } types[] = {{"char", "int8", {PLY_SIGNED, 1}},   {"uchar", "uint8", {PLY_UNSIGNED, 1}},
                 {"short", "int16", {PLY_SIGNED, 2}}, {"ushort", "uint16", {PLY_UNSIGNED, 2}},
                 {"int", "int32", {PLY_SIGNED, 4}},   {"uint", "uint32", {PLY_UNSIGNED, 4}},
                 {"long", "int64", {PLY_SIGNED, 8}},  {"ulong", "uint64", {PLY_UNSIGNED, 8}},
                 {"float", "float32", {PLY_REAL, 4}}, {"double", "float64", {PLY_REAL, 8}}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        *type = types[i].type;
        if (take(s, types[i].name) || take(s, types[i].sized_name)) return true;
    }
    return false;
}

static PlyRole take_role(Scanner *s, PlyContent content, bool list) {
    if (content == PLY_VERTICES && !list)
        return take(s, "x") ? PLY_X : take(s, "y") ? PLY_Y : take(s, "z") ? PLY_Z : PLY_UNUSED;
    const bool has_corners = list && (content == PLY_FACES || content == PLY_STRIPS);
    return has_corners && (take(s, "vertex_indices") || take(s, "vertex_index")) ? PLY_CORNERS : PLY_UNUSED;
}

static bool take_property(Arena *arena, Scanner *s, PlyHeader *header) {
    PlyProperty property = {0};
    const bool list = take(s, "list");
    if (!header->elements.count || (list && !take_type(s, &property.length)) || !take_type(s, &property.value))
        return false;
    PlyElement *element = &header->elements.at[header->elements.count - 1];
    property.role = take_role(s, element->content, list);
    PUSH(arena, element->properties, property);
    return true;
}

static bool take_element(Arena *arena, Scanner *s, PlyHeader *header) {
    PlyElement element = {.content = take(s, "vertex")      ? PLY_VERTICES
                                     : take(s, "face")      ? PLY_FACES
                                     : take(s, "tristrips") ? PLY_STRIPS
                                                            : PLY_OTHERS};
    if (element.content == PLY_OTHERS) scan_skip_word(s);
    if (!scan_on_line(s) || !scan_integer(s, &element.count) || element.count < 0) return false;
    PUSH(arena, header->elements, element);
    return true;
}

static bool take_format(Scanner *s, PlyHeader *header) {
    header->encoding = take(s, "binary_little_endian") ? PLY_LITTLE_ENDIAN
                       : take(s, "binary_big_endian")  ? PLY_BIG_ENDIAN
                                                       : PLY_TEXT;
    return header->encoding != PLY_TEXT || take(s, "ascii");
}

static Status check_roles(Run *run, const PlyElement *element) {
    bool has[PLY_UNUSED + 1] = {0};
    EACH (property, element->properties) has[property->role] = true;
    if (element->content == PLY_VERTICES && !(has[PLY_X] && has[PLY_Y] && has[PLY_Z]))
        return FAIL(run, "its PLY header gives the vertices no x, y and z");
    if ((element->content == PLY_FACES || element->content == PLY_STRIPS) && element->count && !has[PLY_CORNERS])
        return FAIL(run, "its PLY header gives the faces no list of vertex_indices");
    return STATUS_OK;
}

static bool take_header_line(Arena *arena, Scanner *s, PlyHeader *header) {
    if (scan_keyword(s, "format")) return take_format(s, header);
    if (scan_keyword(s, "element")) return take_element(arena, s, header);
    if (scan_keyword(s, "property")) return take_property(arena, s, header);
    const bool known = scan_keyword(s, "ply") || scan_keyword(s, "comment") || scan_keyword(s, "obj_info");
    if (!known && !header->skipped_line) header->skipped_line = scan_line_number(s);
    return true;
}

Status ply_parse_header(Run *run, Arena *arena, Scanner *s, PlyHeader *header) {
    *header = (PlyHeader){0};
    // Where lines end in CR alone, an LF after the header is the first byte of the data.
    const char *first_end = s->at + strcspn(s->at, "\r\n");
    const bool bare_returns = first_end[0] == '\r' && first_end[1] != '\n';
    for (; scan_to_word(s) && !scan_keyword(s, "end_header"); scan_skip_line(s))
        if (!take_header_line(arena, s, header))
            return FAIL(run, "line %d: the PLY header is not understood", scan_line_number(s));
    scan_skip_line(s);
    if (s->at >= s->end) return FAIL(run, "it is cut short: it ends inside its PLY header");
    s->at += !bare_returns && s->at[0] == '\r' && s->at[1] == '\n' ? 2 : 1;
    EACH (element, header->elements) TRY(check_roles(run, element));
    return STATUS_OK;
}
