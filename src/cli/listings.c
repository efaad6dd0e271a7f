#include "listings.h"

#include "messages.h"
#include "paths.h"

#include <stdlib.h>

// A part that failed may still have the preview of an earlier run.
static char *link_to_preview(const Options *options, const Task *task, const Result *result) {
    const char *preview = task->extras[EXTRA_PREVIEW];
    const bool written = preview && result->verdict != M2B_NO_VERDICT;
    return written && options->overview ? path_between(options->overview, preview) : NULL;
}

M2bStatus write_listings(const Options *options, const Plan *plan, const Result *results, M2bJob *prototype) {
    const int count = plan->count + plan->lost.count;
    M2bPart *parts = needed(calloc((size_t)count, sizeof *parts));
    for (int i = 0; i < plan->count; i++)
        parts[i] = (M2bPart){.input = plan->tasks[i].input,
                             .report = results[i].report,
                             .picture = results[i].picture,
                             .preview = link_to_preview(options, &plan->tasks[i], &results[i]),
                             .seconds = results[i].seconds};
    for (int i = 0; i < plan->lost.count; i++) parts[plan->count + i].input = plan->lost.at[i];
    M2bStatus status = M2B_OK;
    if (options->overview && m2b_write_overview(prototype, options->overview, parts, count) != M2B_OK)
        status = complain(M2B_ERROR, "%s", m2b_error(prototype));
    if (options->junit && m2b_write_junit(prototype, options->junit, parts, count) != M2B_OK)
        status = complain(M2B_ERROR, "%s", m2b_error(prototype));
    for (int i = 0; i < plan->count; i++) free((char *)parts[i].preview);
    free(parts);
    return status;
}
