#include "base/json.h"

#include "base/barrier.h"
#include "base/file.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static const size_t MOST_JSON_BYTES = (size_t)1 << 28;

static void *take_for_json(size_t bytes) { return barrier_current() ? memory_take(bytes) : malloc(bytes); }
static void free_for_json(void *memory) { (barrier_current() ? memory_free : free)(memory); }

// Left to itself, cJSON drops a member for which it has no memory. Its hooks serve the whole process, so these are
// malloc and free in the host's code, and are set before a host can set its own.
__attribute__((constructor)) static void hook_json(void) {
    cJSON_InitHooks(&(cJSON_Hooks){take_for_json, free_for_json});
}

Status json_fault(Run *run, const char *text, const char *at) {
    enum { QUOTED = 20 }; // bytes to either side
    if (!*text) return FAIL(run, "the file is empty");
    const char *from = at;
    while (from > text && at - from < QUOTED && !strchr("\t\r\n", from[-1])) from--;
    return FAIL(run,
                "it is not valid JSON at line %d, near `%.*s`; JSON has no comments, no NaN and no comma before a "
                "closing bracket",
                text_line_at(text, at), min_int((int)strcspn(from, "\r\n"), 2 * QUOTED), from);
}

Status json_read(Run *run, const char *path, cJSON **json) {
    Bytes bytes;
    TRY(file_read(run, run->arena, path, MOST_JSON_BYTES, &bytes));
    const Bytes text = text_decode(run->arena, bytes);
    const char *end = text.at + strlen(text.at);
    *json = end == text.at + text.size ? cJSON_ParseWithOpts(text.at, &end, true) : NULL;
    return *json ? STATUS_OK : json_fault(run, text.at, end);
}

const char *json_text(Arena *arena, const cJSON *json, bool indented) {
    char *printed = indented ? cJSON_Print(json) : cJSON_PrintUnformatted(json);
    if (!printed) out_of_memory();
    const char *text = arena_format(arena, "%s", printed);
    cJSON_free(printed);
    return text;
}

// Adding 0 takes the sign off a negative zero.
const char *found_instead(Arena *arena, const cJSON *value) {
    return value ? arena_format(arena, ", not %.40s", json_text(arena, value, false)) : "";
}

cJSON *json_vector(Vec3 v) { return cJSON_CreateDoubleArray((double[]){v.x + 0, v.y + 0, v.z + 0}, 3); }

void json_add_vector(cJSON *json, const char *key, Vec3 v) { cJSON_AddItemToObject(json, key, json_vector(v)); }
