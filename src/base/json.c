#include "base/json.h"

#include "base/file.h"
#include "base/text.h"

#include <string.h>

static const size_t MOST_JSON_BYTES = (size_t)1 << 28;

Status json_read(Run *run, const char *path, cJSON **json) {
    Bytes bytes;
    TRY(file_read(run, run->arena, path, MOST_JSON_BYTES, &bytes));
    const Bytes text = text_decode(run->arena, bytes);
    const char *end = text.at + strlen(text.at);
    *json = end == text.at + text.size ? cJSON_ParseWithOpts(text.at, &end, true) : NULL;
    return *json ? STATUS_OK : FAIL(run, "it is not valid JSON at line %d", text_line_at(text.at, end));
}

const char *json_text(Arena *arena, const cJSON *json, bool indented) {
    char *printed = indented ? cJSON_Print(json) : cJSON_PrintUnformatted(json);
    const char *text = arena_format(arena, "%s", printed ? printed : "null");
    cJSON_free(printed);
    return text;
}
