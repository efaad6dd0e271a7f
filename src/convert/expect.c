// The calls of the public interface that compare a result with a reference.
#include "convert/job.h"
#include "products/expect/compare.h"
#include "products/expect/pairing.h"

struct M2bReference {
    const char *name;
    ReferenceFile file;
    Pairing pairing;              // unless it is a STEP file
    LIST(const char *) absent[2]; // the parts that were not named, and those that are lost
};

static void pair(M2bJob *job, const M2bInput *inputs, int count, M2bReference *reference) {
    const ReferenceFile *file = &reference->file;
    InputPath *paths = NEW(&job->arena, InputPath, count);
    for (int i = 0; i < count; i++) paths[i] = (InputPath){inputs[i].path, inputs[i].folder};
    reference->pairing = pair_with_lines(&job->arena, paths, count, file->parts.at, file->parts.count);
    for (int line = 0; line < file->parts.count; line++) {
        const LineUse use = reference->pairing.uses[line];
        if (use != LINE_USED && *file->parts.at[line])
            PUSH(&job->arena, reference->absent[use == LINE_LOST], file->parts.at[line]);
    }
}

typedef struct {
    const char *path;
    const M2bInput *inputs;
    int count;
    const M2bReference **reference;
} Reading;

static M2bStatus read_reference(M2bJob *job, const void *argument) {
    const Reading *reading = argument;
    M2bReference *fresh = NEW(&job->arena, M2bReference, 1);
    fresh->name = kept(job, input_name(reading->path));
    const Status status = reference_read(&job->run, reading->path, &fresh->file);
    if (status != STATUS_OK) return job_concerning(job, fresh->name, status);
    if (!fresh->file.is_step)
        pair(job, reading->inputs, reading->count, fresh);
    else if (!reading->count)
        PUSH(&job->arena, fresh->absent[false], fresh->name);
    *reading->reference = fresh;
    return M2B_OK;
}

M2bStatus m2b_read_reference(M2bJob *job, const char *path, const M2bInput *inputs, int count,
                             const M2bReference **reference) {
    return job_call(job, input_name(path), read_reference, &(Reading){path, inputs, count, reference});
}

const char *m2b_absent(const M2bReference *reference, bool lost, int index) {
    return index >= 0 && index < reference->absent[lost].count ? reference->absent[lost].at[index] : NULL;
}

static Status take_part(M2bJob *job, const M2bReference *reference, int input, Reference *part) {
    const ReferenceFile *file = &reference->file;
    const int line = file->is_step ? 0 : reference->pairing.line_of[input];
    if (line < 0)
        return FAIL(&job->run, "it has %s line for %s; --report writes a new reference",
                    line == NO_LINE ? "no" : "more than one", job->outcome.input);
    TRY(reference_part(&job->run, file, line, part));
    job->reference = file->is_step || !*file->parts.at[line]
                         ? kept(job, reference->name)
                         : arena_format(&job->arena, "%s (its line for %s)", reference->name, file->parts.at[line]);
    return STATUS_OK;
}

typedef struct {
    const M2bReference *reference;
    int input;
} Expected;

static M2bStatus expect_from(M2bJob *job, const void *argument) {
    const Expected *expected = argument;
    if (!job_has_model(job)) return M2B_USAGE;
    Outcome *outcome = &job->outcome;
    Reference part;
    const Status status = take_part(job, expected->reference, expected->input, &part);
    if (status != STATUS_OK) return job_concerning(job, expected->reference->name, status);
    outcome->differences = compare_with_reference(
        &job->run, &outcome->model, verdict_name(verdict_of(&outcome->judgement)), &part, job->config.expect.tolerance);
    const int count = outcome->differences.count;
    if (count)
        outcome->unmet = arena_format(&job->arena, "--expect: %d difference%s from %s", count, count == 1 ? "" : "s",
                                      job->reference);
    return M2B_OK;
}

M2bStatus m2b_expect_from(M2bJob *job, const M2bReference *reference, int input) {
    return job_call(job, NULL, expect_from, &(Expected){reference, input});
}

M2bStatus m2b_expect(M2bJob *job, const char *path) {
    if (!job_has_model(job)) return M2B_USAGE;
    const M2bReference *reference = NULL;
    const M2bStatus status = m2b_read_reference(job, path, &(M2bInput){job->outcome.input, NULL}, 1, &reference);
    return reference ? m2b_expect_from(job, reference, 0) : status;
}

const char *m2b_difference(const M2bJob *job, int index) {
    return index >= 0 && index < job->outcome.differences.count ? job->outcome.differences.at[index] : NULL;
}
