// Reads the numbers of a history's file, each with the expression that may stand beside it.
#pragma once

#include "base/json.h"
#include "products/feature/recipe/recipe.h"

typedef struct {
    Run *run;
    History *history; // takes the formulas, so whatever is read into must stay where it is
    int version;
    bool evaluating; // otherwise expressions are only checked
} Reader;

static inline const cJSON *item(const cJSON *json, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(json, key);
}

// A value of the file, and its like under "expressions". Either may be NULL.
typedef struct {
    const char *key;
    const cJSON *plain, *expression;
} Entry;

Entry entry_of(const Reader *reader, const cJSON *json, const char *key);
// For a value that can have no expression.
Entry plain_entry(const cJSON *json, const char *key);
Entry entry_at(Entry list, int index);

// Whether the user has changed the plain number, which then counts and not the expression.
bool is_overridden(const Reader *reader, Entry entry);
// For a number that follows from others: keeps the expression if that gives the same.
Status read_formula(Reader *reader, Entry entry, const double *number);

Status read_number(Reader *reader, Entry entry, double above, double most, double *number);
Status read_point(Reader *reader, Entry entry, int dimensions, Vec3 *point);
// Leaves `spare` places before the points, and as many after them.
Status read_points(Reader *reader, Entry entry, int dimensions, int spare, Places *places);
Status read_frame(Reader *reader, const cJSON *parent, const char *key, Frame *frame);

Status read_word(Run *run, const cJSON *json, const char *key, const char *const *words, int count, int *index);
Status read_list(Run *run, const cJSON *list, const char *key, int least);
