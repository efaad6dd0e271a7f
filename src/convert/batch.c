// The calls of the public interface that make one file about many parts.
#include "base/base64.h"
#include "convert/job.h"
#include "convert/output/seal.h"
#include "products/batch/junit.h"
#include "products/batch/merge.h"
#include "products/batch/overview.h"
#include "products/batch/picture.h"

static const char *picture_of(M2bJob *job, const void *outcome) {
    const ArenaMark start = arena_mark(&job->scratch);
    const Bytes file = outcome_picture(&job->scratch, outcome);
    Text address = {.arena = &job->arena};
    if (file.size) {
        text_add(&address, "data:image/png;base64,");
        text_add_base64(&address, file.at, file.size);
    }
    arena_rewind(&job->scratch, start);
    return text_bytes(&address).at;
}

const char *m2b_picture(M2bJob *job) { return job->converted ? job_text(job, picture_of, &job->outcome) : ""; }

typedef struct {
    Bytes (*make)(Arena *arena, BatchParts parts);
    const M2bPart *parts;
    int count;
    const char **text;
} Listing;

static const char *unless_empty(const char *text) { return text && *text ? text : NULL; }

static M2bStatus make_listing(M2bJob *job, const void *argument) {
    const Listing *listing = argument;
    Arena *scratch = &job->scratch;
    const ArenaMark start = arena_mark(scratch);
    BatchParts parts = {0};
    for (const M2bPart *given = listing->parts; given < listing->parts + listing->count; given++) {
        BatchPart part = {.name = text_as_utf8(scratch, input_name(given->input)),
                          .picture = unless_empty(given->picture),
                          .preview = unless_empty(given->preview),
                          .seconds = given->seconds};
        part_read_report(scratch, given->report, &part);
        PUSH(scratch, parts, part);
    }
    *listing->text = seal_added(&job->arena, listing->make(scratch, parts), SEAL_HTML).at;
    arena_rewind(scratch, start);
    return M2B_OK;
}

static M2bStatus write_listing(M2bJob *job, const char *path, Listing listing) {
    const char *text = NULL;
    listing.text = &text;
    const M2bStatus status = job_call(job, output_name(path), make_listing, &listing);
    return status == M2B_OK ? m2b_write_text(job, path, text) : status;
}

M2bStatus m2b_write_overview(M2bJob *job, const char *path, const M2bPart *parts, int count) {
    return write_listing(job, path, (Listing){overview_page, parts, count, NULL});
}

M2bStatus m2b_write_junit(M2bJob *job, const char *path, const M2bPart *parts, int count) {
    return write_listing(job, path, (Listing){junit_file, parts, count, NULL});
}

typedef struct {
    const char *const *reports;
    int count;
    const char **text;
} Merge;

// Each line is sealed anew, so that the file is the one that a single run over all the parts would write.
static M2bStatus merge_reports(M2bJob *job, const void *argument) {
    const Merge *merge = argument;
    Arena *arena = &job->arena;
    ReportLines lines = {0};
    for (int i = 0; i < merge->count; i++) {
        const char *name = input_name(merge->reports[i]);
        const Status status = merge_report(&job->run, merge->reports[i], name, &lines);
        if (status != STATUS_OK) return job_concerning(job, name, status);
    }
    if (refuse_doubles(&job->run, lines) != STATUS_OK) return M2B_ERROR;
    Text text = {.arena = arena};
    EACH (line, lines) {
        const Bytes printable = text_printable_json(arena, arena_format(arena, "%s\n", line->json));
        text_add(&text, "%s", seal_added(arena, printable, SEAL_JSON).at);
    }
    *merge->text = seal_extended(arena, text_bytes(&text)).at;
    return M2B_OK;
}

M2bStatus m2b_merge_reports(M2bJob *job, const char *path, const char *const *reports, int count) {
    const char *text = NULL;
    const M2bStatus status = job_call(job, output_name(path), merge_reports, &(Merge){reports, count, &text});
    return status == M2B_OK ? m2b_write_text(job, path, text) : status;
}
