// The calls of the public interface that write. Each file is made, sealed, and put in place if that loses nothing.
#include "base/barrier.h"
#include "base/file.h"
#include "brep/check/file.h"
#include "convert/job.h"
#include "convert/output/owner.h"
#include "convert/output/seal.h"
#include "exchange/write.h"
#include "mesh/io/stl.h"
#include "products/drawing/drawing.h"
#include "products/feature/write/write.h"
#include "products/report/preview.h"
#include "products/report/report.h"
#include "products/shop/table.h"

static Bytes remainder_of(M2bJob *job, Arena *arena) {
    return stl_binary(arena, job->outcome.remainder.at, job->outcome.remainder.count);
}

static bool is_our_remainder(M2bJob *job, Arena *arena, Bytes file) {
    if (!job->converted) return false;
    const Bytes ours = remainder_of(job, arena);
    return ours.size == file.size && memcmp(ours.at, file.at, file.size) == 0;
}

static Owner owner_for(M2bJob *job, const char *path) {
    if (!(job->flags & M2B_PROTECT)) return OWNER_NONE;
    Arena arena = {0};
    Bytes file;
    Owner owner = owner_of(&arena, path, &file);
    if (owner == OWNER_OF_BARE_STL && is_our_remainder(job, &arena, file)) owner = OWNER_US;
    arena_free(&arena);
    return owner;
}

static Status spare(Run *run, Owner owner) {
    static const char *const reasons[] = {
        [OWNER_OTHER] = "it is there already, and mesh2brep did not write it",
        [OWNER_EDITOR] = "it has been changed since mesh2brep wrote it",
        [OWNER_OF_BARE_HISTORY] = "it may hold somebody's work: it has no checksum",
        [OWNER_OF_BARE_STL] = "it may hold somebody's work: it has no checksum, and is not what this run would write"};
    if (owner == OWNER_NONE || owner == OWNER_US) return STATUS_OK;
    return FAIL(run, "%s; choose another name, or give --force to replace it", reasons[owner]);
}

static M2bStatus check_output(M2bJob *job, const void *path) {
    if (file_check_writable(&job->run, path) != STATUS_OK) return job_concerning(job, path, STATUS_FAILED);
    const Owner owner = owner_for(job, path);
    const Status status = spare(&job->run, owner);
    if (owner != OWNER_OF_BARE_STL || job->converted) return job_concerning(job, path, status);
    run_set_error(&job->run, "%s: %s", (const char *)path, job->run.error);
    return M2B_UNMET;
}

M2bStatus m2b_check_output(M2bJob *job, const char *path) {
    return job_call(job, output_name(path), check_output, path);
}

typedef struct {
    const char *path;
    Owner owner;
} Ownership;

static void find_owner(void *context) {
    Ownership *ownership = context;
    Arena arena = {0};
    ownership->owner = owner_of(&arena, ownership->path, &(Bytes){0});
    arena_free(&arena);
}

bool m2b_wrote(const char *path) {
    Ownership ownership = {.path = path};
    return barrier_call(find_owner, NULL, &ownership) && ownership.owner == OWNER_US;
}

static Status put(M2bJob *job, const char *path, Bytes file) {
    TRY(spare(&job->run, owner_for(job, path)));
    return file_write(&job->run, path, file);
}

typedef struct {
    const char *path, *text;
} TextFile;

static M2bStatus write_text(M2bJob *job, const void *argument) {
    const TextFile *file = argument;
    if (put(job, file->path, (Bytes){file->text, strlen(file->text)}) == STATUS_OK) return M2B_OK;
    run_set_error(&job->run, "%s: %s", output_name(file->path), job->run.error);
    return M2B_ERROR;
}

M2bStatus m2b_write_text(M2bJob *job, const char *path, const char *text) {
    return job_call(job, output_name(path), write_text, &(TextFile){path, text});
}

// A fault in making a file concerns the input, and one in writing it the output.
static M2bStatus deliver(M2bJob *job, Status made, const char *path, Bytes file, SealPlace place) {
    if (made != STATUS_OK) return job_concerning(job, input_name(job->outcome.input), made);
    const ArenaMark start = arena_mark(&job->scratch);
    const Status status = put(job, path, seal_added(&job->scratch, file, place));
    arena_rewind(&job->scratch, start);
    return job_concerning(job, output_name(path), status);
}

static Status make_file(M2bJob *job, CadFormat format, Bytes *file) {
    double since = steady_seconds();
    TRY(write_cad(&job->run, &job->outcome.model, format, &job->config.output, file));
    charge(&job->run, job->outcome.seconds, STAGE_WRITE, 1, &since);
    const Model *model = &job->outcome.model;
    if ((job->flags & M2B_VERIFY || needs_file_check(model, job->outcome.scale, format)) &&
        check_file(&job->run, model, job->outcome.scale, &job->config, *file, format) != STATUS_OK)
        return FAIL(&job->run, "%s%s", job->run.error, format == FORMAT_STEP ? "" : "; try STEP");
    charge(&job->run, job->outcome.seconds, STAGE_VERIFY, 1, &since);
    return STATUS_OK;
}

typedef struct {
    const char *path;
    CadFormat format;
} ModelFile;

static M2bStatus write_model(M2bJob *job, const void *argument) {
    if (!job_has_model(job)) return M2B_USAGE;
    const ModelFile *target = argument;
    const char *path = kept(job, target->path); // nothing may fail once the file is in place
    Bytes file = {0};
    const Status made = make_file(job, target->format, &file);
    const M2bStatus status = deliver(job, made, path, file, target->format == FORMAT_IGES ? SEAL_IGES : SEAL_SIGNED);
    if (status == M2B_OK) job->outcome.output = path;
    return status;
}

M2bStatus m2b_write(M2bJob *job, const char *path, M2bFormat format) {
    const CadFormat cad = format == M2B_IGES ? FORMAT_IGES : format == M2B_BREP ? FORMAT_BREP : FORMAT_STEP;
    return job_call(job, output_name(path), write_model, &(ModelFile){path, cad});
}

static M2bStatus write_primitives(M2bJob *job, const void *path) {
    if (!job_has_primitives(job)) return M2B_USAGE;
    double since = steady_seconds();
    const M2bStatus status = deliver(job, STATUS_OK, path, report_primitives(&job->arena, &job->outcome), SEAL_JSON);
    charge(&job->run, job->outcome.seconds, STAGE_WRITE, 1, &since);
    return status;
}

M2bStatus m2b_write_primitives(M2bJob *job, const char *path) {
    return job_call(job, output_name(path), write_primitives, path);
}

static M2bStatus write_remainder(M2bJob *job, const void *path) {
    if (!job_has_primitives(job)) return M2B_USAGE;
    return deliver(job, STATUS_OK, path, remainder_of(job, &job->arena), SEAL_STL);
}

M2bStatus m2b_write_remainder(M2bJob *job, const char *path) {
    return job_call(job, output_name(path), write_remainder, path);
}

static const History *history_of(M2bJob *job) {
    Outcome *outcome = &job->outcome;
    if (!outcome->history) outcome->history = recover_history(&job->run, &outcome->model, outcome->scale, &job->config);
    return outcome->history;
}

static M2bStatus write_history(M2bJob *job, const void *path) {
    if (!job_has_model(job)) return M2B_USAGE;
    return deliver(job, STATUS_OK, path, history_file(&job->arena, history_of(job)), SEAL_JSON);
}

M2bStatus m2b_write_history(M2bJob *job, const char *path) {
    return job_call(job, output_name(path), write_history, path);
}

static M2bStatus write_script(M2bJob *job, const void *path) {
    if (!job_has_model(job)) return M2B_USAGE;
    const char *ending = strrchr(path, '.');
    const bool macro = ending && same_word(ending, ".FCMacro");
    const Bytes file = macro ? freecad_macro(&job->arena, history_of(job), model_totals(&job->outcome.model).volume)
                             : cadquery_script(&job->arena, history_of(job));
    return deliver(job, STATUS_OK, path, file, SEAL_SIGNED);
}

M2bStatus m2b_write_script(M2bJob *job, const char *path) {
    return job_call(job, output_name(path), write_script, path);
}

static M2bStatus write_curves(M2bJob *job, const void *path) {
    if (!job_has_model(job)) return M2B_USAGE;
    Bytes file = {0};
    const Status status = draw_model(&job->run, &job->outcome, &job->config, &file);
    return deliver(job, status, path, file, SEAL_SIGNED);
}

M2bStatus m2b_write_curves(M2bJob *job, const char *path) {
    return job_call(job, output_name(path), write_curves, path);
}

static M2bStatus write_holes(M2bJob *job, const void *path) {
    if (!job_has_model(job)) return M2B_USAGE;
    const Outcome *outcome = &job->outcome;
    const Bytes file =
        hole_table(&job->arena, &outcome->model, outcome->dimensions.holes, (Unit)job->config.output.units);
    return deliver(job, STATUS_OK, path, file, SEAL_SIGNED);
}

M2bStatus m2b_write_holes(M2bJob *job, const char *path) { return job_call(job, output_name(path), write_holes, path); }

static M2bStatus write_preview(M2bJob *job, const void *path) {
    if (!job_has_model(job)) return M2B_USAGE;
    Bytes file = {0};
    job_find_unmet(job);
    const Status status = report_preview(&job->run, &job->outcome, &file);
    return deliver(job, status, path, file, SEAL_HTML);
}

M2bStatus m2b_write_preview(M2bJob *job, const char *path) {
    return job_call(job, output_name(path), write_preview, path);
}

// The seal covers the end of the line too, which the caller adds.
static const char *report_of(M2bJob *job, const void *outcome) {
    Arena *arena = &job->arena;
    const char *json = report_json(&job->run, outcome, job->flags & M2B_TIMINGS);
    const Bytes line = seal_added(arena, text_printable_json(arena, arena_format(arena, "%s\n", json)), SEAL_JSON);
    return arena_format(arena, "%.*s", (int)line.size - 1, line.at);
}

const char *m2b_report(M2bJob *job) { return job_text(job, report_of, &job->outcome); }

typedef struct {
    const char *const *at;
    int count;
} Lines;

static const char *join_reports(M2bJob *job, const void *argument) {
    const Lines *lines = argument;
    Text text = {.arena = &job->arena};
    EACH (line, *lines) text_add(&text, "%s\n", *line);
    return seal_extended(&job->arena, text_bytes(&text)).at;
}

const char *m2b_join_reports(M2bJob *job, const char *const *lines, int count) {
    return job_text(job, join_reports, &(Lines){lines, count});
}
