// Arithmetic over the parameters of a history. docs/history.md gives the grammar.
#pragma once

#include "base/run.h"

typedef struct {
    const char *name;
    double value;
} Parameter;

typedef LIST(Parameter) Parameters;

typedef struct {
    double value;     // not finite where a root or a quotient has none
    const char *text; // spelt so that Python and FreeCAD read it too
    double was;       // the number after a closing "=", or NAN
    Ints uses;        // the parameters that it names
} Evaluation;

// All that it gives is in `arena`. Gives what is wrong with the text, or NULL.
const char *evaluate(Arena *arena, const char *text, Parameters parameters, Evaluation *evaluation);

// Whether an expression could name it.
bool is_parameter_name(const char *name);
// A whole number of things.
bool is_count(const Parameter *parameter);
// -1 if there is none of that name.
int parameter_index(Parameters parameters, const char *name);
// As "a, b, c".
const char *parameter_names(Arena *arena, Parameters parameters);

static const char NAME_LETTERS[] = "abcdefghijklmnopqrstuvwxyz_0123456789";
