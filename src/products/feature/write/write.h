// A history for others to read.
#pragma once

#include "base/json.h"
#include "base/text.h"

typedef struct History History;

Bytes history_file(Arena *arena, const History *history);
Bytes cadquery_script(Arena *arena, const History *history);
// It complains if FreeCAD builds another volume than this.
Bytes freecad_macro(Arena *arena, const History *history, double volume);

// The value of the report's key "history".
cJSON *history_report(const History *history);
// Adds to a face's entry in the report the feature and the parameters that make it. Faces count from 0 here.
void add_maker(cJSON *entry, const History *history, int face);
