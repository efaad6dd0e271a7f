// A history as a FreeCAD macro: its file, and the program freecad_macro.py, which builds that.
#include "base/image.h"
#include "products/feature/recipe/store.h"
#include "products/feature/write/write.h"

extern const Image FREECAD_PROGRAM;

// Python reads JSON as it is, once it knows three more words. So users' names stay in string literals.
Bytes freecad_macro(Arena *arena, const History *history, double volume) {
    History flawed = *history;
    flawed.shortfall = history_flaw(history);
    Text text = {.arena = arena};
    text_add(&text, "# Written by mesh2brep. Run it in FreeCAD, and then change the cells of the sheet Parameters.\n");
    text_add(&text, "%.*s\n\ntrue, false, null = True, False, None\n", FREECAD_PROGRAM.size, FREECAD_PROGRAM.bytes);
    text_add(&text, "HISTORY = %sdocument = build(HISTORY, volume=%.9g)\n", history_file(arena, &flawed).at, volume);
    return text_bytes(&text);
}
