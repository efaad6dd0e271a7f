// The outcome in words and in JSON. docs/report.md describes the keys.
#pragma once

#include "products/report/outcome.h"

const char *report_json(const Run *run, const Outcome *outcome, bool timings);
// docs/plants.md describes the keys.
Bytes report_primitives(Arena *arena, const Outcome *outcome);
// Where the mesh is open, as the start of a sentence.
const char *report_openings(Arena *arena, Openings openings);
// The gravest of one or more doubts, and how many others there are.
const char *report_doubts(Arena *arena, Doubts doubts);
const char *report_summary(Arena *arena, const Outcome *outcome);
const char *report_details(Arena *arena, const Outcome *outcome, bool timings);
