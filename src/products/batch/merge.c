#include "products/batch/merge.h"

#include "base/json.h"
#include "products/expect/pairing.h"
#include "products/expect/reference.h"

#include <stdlib.h>
#include <string.h>

static Status add_line(Run *run, cJSON *json, const char *file, ReportLines *lines) {
    const char *input = cJSON_GetStringValue(cJSON_GetObjectItem(json, "input"));
    const char *status = cJSON_GetStringValue(cJSON_GetObjectItem(json, "status"));
    if (!input || !status) return STATUS_FAILED;
    if (strcmp(status, "error") == 0)
        WARN(run, "%s: %s failed in that run, so --expect has nothing to compare it with", file, input);
    cJSON_DeleteItemFromObject(json, "written_by");
    PUSH(run->arena, *lines, (ReportLine){json_text(run->arena, json, false), tidy_path(run->arena, input), file});
    return STATUS_OK;
}

Status merge_report(Run *run, const char *path, const char *name, ReportLines *lines) {
    ReferenceFile file;
    TRY(reference_read(run, path, &file));
    if (file.is_step) return FAIL(run, "it is a STEP file, and no report; --report writes those");
    EACH (line, file.lines) {
        cJSON *json = cJSON_Parse(*line);
        const Status status = add_line(run, json, name, lines);
        cJSON_Delete(json);
        if (status != STATUS_OK)
            return FAIL(run, "it is no report: the JSON at line %d has no \"input\" and \"status\"",
                        text_line_at(file.text.at, *line));
    }
    return STATUS_OK;
}

static int compare_parts(const void *first, const void *second) {
    const ReportLine *a = first, *b = second;
    const int order = strcmp(a->part, b->part);
    return order ? order : strcmp(a->file, b->file);
}

Status refuse_doubles(Run *run, ReportLines lines) {
    if (!lines.count) return STATUS_OK;
    ReportLine *sorted = COPY(run->arena, lines.at, lines.count);
    qsort(sorted, (size_t)lines.count, sizeof *sorted, compare_parts);
    for (int i = 1; i < lines.count; i++)
        if (strcmp(sorted[i - 1].part, sorted[i].part) == 0)
            return FAIL(run, "%s has a line in %s and another in %s; leave one of them out", sorted[i].part,
                        sorted[i - 1].file, sorted[i].file);
    return STATUS_OK;
}
