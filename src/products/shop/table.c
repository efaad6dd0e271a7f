#include "products/shop/table.h"

#include "exchange/step/step.h"

#include <ctype.h>

// CSV has no comments, so the checksum stands in the heading of a last, empty column.
static const char HEADING[] =
    "id,kind,unit,x,y,z,axis_x,axis_y,axis_z,diameter,depth,through,length,counterbore_diameter,"
    "counterbore_depth,countersink_diameter,countersink_angle,far_countersink_diameter,"
    "far_countersink_angle,thread_diameter,thread_pitch,thread_hand,standard,body,\"" FILE_SIGNATURE "\"\r\n";
// Without it Excel reads the file in a code page of its own, and with it a script finds another first heading.
static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
// Finer than any machine, in inches too, and coarse enough to hide what the fits leave.
static const double STEPS_PER_UNIT = 1e5;

static void add_number(Text *text, double value) {
    text_add(text, ",%.12g", round(value * STEPS_PER_UNIT) / STEPS_PER_UNIT + 0);
}

static void add_size(Text *text, double value) {
    if (value > 0)
        add_number(text, value);
    else
        text_add(text, ",");
}

// A spreadsheet takes a cell for a formula, a number or a date unless it starts with a letter or an apostrophe.
static void add_name(Text *text, const char *name) {
    const unsigned char first = (unsigned char)*name;
    text_add(text, ",\"%s", isalpha(first) || !isascii(first) ? "" : "'");
    for (; *name; name++) text_add(text, *name == '"' ? "\"%c" : "%c", *name);
    text_add(text, "\"");
}

static void add_row(Text *text, const Hole *hole, double unit) {
    const Thread thread = hole->thread ? *hole->thread : (Thread){.starts = 1};
    const char *standard = hole_standard(text->arena, hole);
    for (int i = 0; i < 3; i++) add_number(text, component(hole->frame.origin, i) / unit);
    for (int i = 0; i < 3; i++) add_number(text, component(hole->frame.z, i));
    add_size(text, hole->diameter / unit);
    add_size(text, hole->depth / unit);
    text_add(text, ",%s", hole->through ? "yes" : "no");
    const double sizes[] = {hole->length / unit,
                            hole->counterbore.diameter / unit,
                            hole->counterbore.depth / unit,
                            hole->countersink.diameter / unit,
                            hole->countersink.angle / DEGREE,
                            hole->far_countersink.diameter / unit,
                            hole->far_countersink.angle / DEGREE,
                            2 * thread.major / unit,
                            thread_pitch(&thread) / unit};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) add_size(text, sizes[i]);
    text_add(text, ",%s,%s", !hole->thread ? "" : thread.lead < 0 ? "left" : "right", standard ? standard : "");
}

static bool is_ascii(const char *text) {
    while (*text && isascii((unsigned char)*text)) text++;
    return !*text;
}

Bytes hole_table(Arena *arena, const Model *model, Holes holes, Unit unit) {
    Text rows = {.arena = arena}, file = {.arena = arena};
    for (int i = 0; i < holes.count; i++) {
        const Hole *hole = &holes.at[i];
        text_add(&rows, "%d,%s,%s", i + 1, hole_kind_name(hole->kind), unit == UNIT_INCH ? "in" : "mm");
        add_row(&rows, hole, unit_millimetres(unit));
        add_name(&rows, model->shells.at[hole->shell].name);
        text_add(&rows, ",\r\n");
    }
    const char *body = text_bytes(&rows).at;
    text_add(&file, "%s%s%s", is_ascii(body) ? "" : BYTE_ORDER_MARK, HEADING, body);
    return text_bytes(&file);
}
