// JSON files and texts, through cJSON.
#pragma once

#include "base/run.h"
#include "base/vec.h"

#include <cjson/cJSON.h>
#include <stdbool.h>

// The caller deletes `*json`. The error does not name the file.
Status json_read(Run *run, const char *path, cJSON **json);
// Says where cJSON gave up on a text.
Status json_fault(Run *run, const char *text, const char *at);
const char *json_text(Arena *arena, const cJSON *json, bool indented);
// For the end of a message: ", not " and the start of the value. Empty if there is none.
const char *found_instead(Arena *arena, const cJSON *value);

cJSON *json_vector(Vec3 v);
void json_add_vector(cJSON *json, const char *key, Vec3 v);
