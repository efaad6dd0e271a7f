#include "products/batch/part.h"

#include "base/json.h"

#include <string.h>

static const char *copied(Arena *arena, const cJSON *json, const char *key) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(json, key));
    return text ? arena_format(arena, "%s", text) : NULL;
}

static bool has_word(const cJSON *json, const char *key, const char *word) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(json, key));
    return text && strcmp(text, word) == 0;
}

static Texts texts_of(Arena *arena, const cJSON *list) {
    Texts texts = {0};
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next)
        if (cJSON_IsString(item)) PUSH(arena, texts, arena_format(arena, "%s", item->valuestring));
    return texts;
}

static void read_doubts(Arena *arena, const cJSON *list, BatchPart *part) {
    for (DoubtKind kind = 0; kind < DOUBT_KINDS && list; kind++) {
        DoubtGroup group = {.kind = kind};
        for (const cJSON *doubt = list->child; doubt; doubt = doubt->next) {
            if (!has_word(doubt, "kind", doubt_name(kind)) || group.places++) continue;
            group.text = copied(arena, doubt, "text");
            group.remedy = copied(arena, doubt, "remedy");
        }
        if (group.text && group.remedy) PUSH(arena, part->doubts, group);
    }
}

static Rank rank_of(const cJSON *report, const BatchPart *part) {
    if (!part->verdict) return RANK_FAILED;
    if (has_word(report, "verdict", verdict_name(VERDICT_UNSOUND))) return RANK_UNSOUND;
    if (part->complaint) return RANK_UNMET;
    return has_word(report, "verdict", verdict_name(VERDICT_RECOVERED)) ? RANK_RECOVERED : RANK_APPROXIMATED;
}

void part_read_report(Arena *arena, const char *report, BatchPart *part) {
    if (!report) {
        part->rank = RANK_LOST;
        part->complaint = "--expect: it is in the reference, but has no input";
        return;
    }
    cJSON *json = cJSON_Parse(report);
    part->verdict = copied(arena, json, "verdict");
    part->complaint = copied(arena, json, part->verdict ? "unmet" : "error");
    if (!part->verdict && !part->complaint) part->complaint = "its report holds no result";
    part->rank = rank_of(json, part);
    part->faces = cJSON_GetArraySize(cJSON_GetObjectItem(json, "face_list"));
    part->deviation = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "max_deviation"));
    read_doubts(arena, cJSON_GetObjectItem(json, "doubts"), part);
    part->differences = texts_of(arena, cJSON_GetObjectItem(json, "differences"));
    part->warnings = texts_of(arena, cJSON_GetObjectItem(json, "warnings"));
    cJSON_Delete(json);
}

int parts_of_rank(BatchParts parts, Rank rank) {
    int count = 0;
    EACH (part, parts) count += part->rank == rank;
    return count;
}

double parts_seconds(BatchParts parts) {
    double seconds = 0;
    EACH (part, parts) seconds += part->seconds;
    return seconds;
}
