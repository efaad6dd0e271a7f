// The public interface, over the pipeline.
#include "base/file.h"
#include "base/parallel.h"
#include "convert/assembly.h"
#include "convert/deform/deform.h"
#include "convert/job.h"
#include "exchange/kernel/split.h"
#include "products/align/align.h"
#include "products/report/report.h"

#include <stdlib.h>
#include <string.h>

// Of a time limit, the first share is kept for the checks, and up to the second for the facets that may be left.
static const double CHECKING_SHARE = 0.15, FACET_SHARE = 0.3;
// For one triangle: to check and write it as a facet, and to find the primitive that it lies on.
static const double FACET_SECONDS = 2e-5, SEARCH_SECONDS = 4e-6;
enum { QUICKLY_WRITTEN = 50000 }; // triangles

const char *m2b_version(void) { return MESH2BREP_VERSION; }

M2bJob *m2b_job_new(void) {
    M2bJob *job = calloc(1, sizeof *job);
    if (!job) return NULL;
    job->run.arena = &job->arena;
    job->run.scratch = &job->scratch;
    job->config = config_default();
    return job;
}

static M2bStatus copy_hints(M2bJob *job, const void *unused) {
    (void)unused;
    job->config.hints.at = COPY(&job->arena, job->config.hints.at, job->config.hints.count);
    job->config.hints.capacity = job->config.hints.count;
    EACH (hint, job->config.hints) hint->text = kept(job, hint->text);
    return M2B_OK;
}

M2bJob *m2b_job_like(const M2bJob *prototype) {
    M2bJob *job = m2b_job_new();
    if (!job) return NULL;
    job->config = prototype->config;
    job->flags = prototype->flags;
    job->run.threads = prototype->run.threads;
    if (job_call(job, NULL, copy_hints, NULL) == M2B_OK) return job;
    m2b_job_free(job);
    return NULL;
}

void m2b_job_free(M2bJob *job) {
    if (!job) return;
    arena_free(&job->arena);
    arena_free(&job->scratch);
    free(job);
}

static M2bStatus published(Status status) {
    return status == STATUS_OK ? M2B_OK : status == STATUS_USAGE ? M2B_USAGE : M2B_ERROR;
}

M2bStatus job_concerning(M2bJob *job, const char *name, Status status) {
    if (status == STATUS_OK) return M2B_OK;
    run_set_error(&job->run, "%s: %s", name, job->run.error);
    job->outcome.error = kept(job, job->run.error);
    return published(status);
}

// Says what is missing.
static bool holds(M2bJob *job, bool there, const char *complaint) {
    if (!job->converted || !there)
        run_set_error(&job->run, "%s", job->converted ? complaint : "no mesh has been converted");
    return job->converted && there;
}

bool job_has_model(M2bJob *job) { return holds(job, !job->outcome.without_model, "M2B_NO_MODEL was set"); }
bool job_has_primitives(M2bJob *job) { return holds(job, job->outcome.with_primitives, "M2B_PRIMITIVES was not set"); }

const char *m2b_error(const M2bJob *job) { return job->run.error; }
void m2b_set_flags(M2bJob *job, unsigned flags) { job->flags = flags; }
void m2b_set_threads(M2bJob *job, int threads) { job->run.threads = threads; }

static const char *config_of(M2bJob *job, const void *config) { return config_json(&job->arena, config); }
const char *m2b_config(M2bJob *job) { return job_text(job, config_of, &job->config); }

typedef struct {
    const char *key, *value;
} Setting;

static M2bStatus set_key(M2bJob *job, const void *argument) {
    const Setting *setting = argument;
    return published(config_set(&job->run, &job->config, setting->key, setting->value));
}

M2bStatus m2b_set(M2bJob *job, const char *key, const char *value) {
    return job_call(job, key, set_key, &(Setting){key, value});
}

static M2bStatus load_config(M2bJob *job, const void *path) {
    return published(config_load(&job->run, &job->config, path));
}

M2bStatus m2b_load_config(M2bJob *job, const char *path) { return job_call(job, input_name(path), load_config, path); }

static M2bStatus add_undeformed(M2bJob *job, const void *path) {
    if (job->outcome.input) return published(MISUSE(&job->run, "the undeformed part must be named before converting"));
    PUSH(&job->arena, job->outcome.undeformed, kept(job, path));
    return M2B_OK;
}

M2bStatus m2b_add_undeformed(M2bJob *job, const char *path) {
    return job_call(job, input_name(path), add_undeformed, path);
}

static Status take_input(M2bJob *job, const char *path) {
    Outcome *outcome = &job->outcome;
    if (outcome->input) return MISUSE(&job->run, "a job converts one mesh only");
    outcome->input = kept(job, path);
    outcome->model.name = strcmp(path, "-") == 0 ? "part" : text_as_utf8(&job->arena, path_stem(&job->arena, path));
    return STATUS_OK;
}

// The input stays named even if the work is undone for lack of memory.
static M2bStatus call_on_input(M2bJob *job, JobWork *work, const char *path) {
    const M2bStatus status = job_call(job, input_name(path), work, path);
    if (!job->outcome.input) job->outcome.input = job_try_to_keep(job, path, "");
    return status;
}

static M2bStatus replay(M2bJob *job, const void *path) {
    Outcome *outcome = &job->outcome;
    if (take_input(job, path) != STATUS_OK) return M2B_USAGE;
    if (job->config.output.align) WARN(&job->run, "--align is ignored: a history is replayed where it was made");
    const Status status =
        replay_history(&job->run, path, job->changes, &outcome->history, &outcome->model, &outcome->scale);
    if (status == STATUS_OK) judge_outcome(&job->run, &job->config, outcome);
    job->converted = status == STATUS_OK && outcome->model.shells.count;
    if (job->converted || status != STATUS_OK) return job_concerning(job, input_name(path), status);
    job_concerning(job, input_name(path), FAIL(&job->run, "%s", history_shortfall(&job->arena, outcome->history)));
    return M2B_UNMET;
}

static M2bStatus set_parameter(M2bJob *job, const void *argument) {
    const Setting *setting = argument;
    if (job->outcome.input) return published(MISUSE(&job->run, "parameters must be set before the replay"));
    char *end;
    const double value = strtod(setting->value, &end);
    if (end == setting->value || *end || !isfinite(value))
        return published(MISUSE(&job->run,
                                "the parameter %s needs a number with a decimal point and no unit, not \"%s\"",
                                setting->key, setting->value));
    PUSH(&job->arena, job->changes, (Parameter){kept(job, setting->key), value});
    return M2B_OK;
}

M2bStatus m2b_set_parameter(M2bJob *job, const char *name, const char *value) {
    return job_call(job, name, set_parameter, &(Setting){name, value});
}

M2bStatus m2b_replay(M2bJob *job, const char *path) { return call_on_input(job, replay, path); }

// The search leaves time to check and write what it has found. But facets take longer to write than primitives take to
// find, so it is not cut short where that would only make the run longer.
static Deadlines deadlines_for(double start, double limit, int triangles) {
    const double spared = CHECKING_SHARE * limit + lesser(FACET_SECONDS * triangles, FACET_SHARE * limit);
    const double least = triangles > QUICKLY_WRITTEN ? SEARCH_SECONDS * triangles : 0;
    return (Deadlines){start + greater(limit - spared, least), start + limit};
}

static Status read_and_convert(Run *run, void *context) {
    M2bJob *job = context;
    Outcome *outcome = &job->outcome;
    double since = steady_seconds();
    const double start = since, limit = job->config.limits.seconds;
    Arena corners = {0};
    Soup soup;
    Status status = soup_read(run, &corners, outcome->input, (Unit)job->config.input.units, kernel_split, &soup);
    charge(run, outcome->seconds, STAGE_READ, 0, &since);
    if (status == STATUS_OK && limit > 0) run->deadlines = deadlines_for(start, limit, soup.corners.count / 3);
    if (status == STATUS_OK)
        status = outcome->undeformed.count ? convert_deformed(run, &soup, &job->config, outcome)
                                           : convert_soup(run, &soup, &corners, &job->config, outcome);
    arena_free(&corners);
    TRY(status);
    if (job->config.output.align) align_outcome(run, outcome);
    judge_outcome(run, &job->config, outcome);
    return STATUS_OK;
}

static M2bStatus convert(M2bJob *job, const void *path) {
    if (take_input(job, path) != STATUS_OK) return M2B_USAGE;
    job->outcome.with_primitives = job->flags & (M2B_PRIMITIVES | M2B_NO_MODEL);
    job->outcome.without_model = job->flags & M2B_NO_MODEL;
    const Status status = with_crew(&job->run, read_and_convert, job);
    job->converted = status == STATUS_OK;
    return job_concerning(job, input_name(path), status);
}

M2bStatus m2b_convert(M2bJob *job, const char *path) { return call_on_input(job, convert, path); }

static const char *shortfall(M2bJob *job) {
    const Totals totals = model_totals(&job->outcome.model);
    if (totals.open_shells && !(job->flags & M2B_ALLOW_OPEN))
        return arena_format(&job->arena, "%s, so the result is a shell and no solid; --allow-open accepts that",
                            report_openings(&job->arena, job->outcome.openings));
    const Doubts doubts = job->outcome.judgement.doubts;
    if (job->flags & M2B_REQUIRE_RECOVERED && doubts.count)
        return arena_format(&job->arena, "--require recovered: %s", report_doubts(&job->arena, doubts));
    const char *lack = job->outcome.history ? history_shortfall(&job->arena, job->outcome.history) : NULL;
    if (lack || !(job->flags & M2B_STRICT)) return lack;
    if (job->outcome.history && imported_faces(job->outcome.history))
        return arena_format(&job->arena, "--strict: the history imports %d faces",
                            imported_faces(job->outcome.history));
    if (job->outcome.without_model && job->outcome.remainder.count)
        return arena_format(&job->arena, "--strict: no primitive replaces %d triangles",
                            job->outcome.remainder.count / 3);
    if (totals.faces[TYPE_FACET])
        return arena_format(&job->arena, "--strict: %d facets are left; -v says where", totals.faces[TYPE_FACET]);
    if (totals.max_gap > job->config.check.strict_gap)
        return arena_format(&job->arena, "--strict: a gap of %.2g mm is wider than check.strict_gap", totals.max_gap);
    return NULL;
}

M2bVerdict m2b_verdict(const M2bJob *job) {
    static const M2bVerdict verdicts[] = {[VERDICT_RECOVERED] = M2B_RECOVERED,
                                          [VERDICT_APPROXIMATED] = M2B_APPROXIMATED,
                                          [VERDICT_UNSOUND] = M2B_UNSOUND};
    return job->converted && !job->outcome.error ? verdicts[verdict_of(&job->outcome.judgement)] : M2B_NO_VERDICT;
}

void job_find_unmet(M2bJob *job) {
    Outcome *outcome = &job->outcome;
    if (verdict_of(&outcome->judgement) == VERDICT_UNSOUND) {
        const Doubt *gravest = outcome->judgement.doubts.at;
        outcome->unmet = arena_format(&job->arena, "the result is unsound: %s. %s", doubt_text(&job->arena, gravest),
                                      doubt_remedy(gravest, outcome->grain.noise > 0));
    }
    if (!outcome->unmet) outcome->unmet = shortfall(job);
}

static M2bStatus judge(M2bJob *job, const void *unused) {
    (void)unused;
    if (!holds(job, true, "")) return M2B_USAGE;
    job_find_unmet(job);
    if (!job->outcome.unmet) return M2B_OK;
    run_set_error(&job->run, "%s: %s", input_name(job->outcome.input), job->outcome.unmet);
    return M2B_UNMET;
}

M2bStatus m2b_judge(M2bJob *job) { return job_call(job, NULL, judge, NULL); }

static const char *summary_of(M2bJob *job, const void *outcome) {
    const char *summary = report_summary(&job->arena, outcome);
    if (!job->reference) return summary;
    return arena_format(&job->arena, "%s; %s %s", summary,
                        job->outcome.differences.count ? "differs from" : "agrees with", job->reference);
}

const char *m2b_summary(M2bJob *job) { return job_text(job, summary_of, &job->outcome); }

static const char *details_of(M2bJob *job, const void *outcome) {
    return report_details(&job->arena, outcome, job->flags & M2B_TIMINGS);
}

const char *m2b_details(M2bJob *job) { return job_text(job, details_of, &job->outcome); }

const char *m2b_warning(const M2bJob *job, int index) {
    return index >= 0 && index < job->run.warnings.count ? job->run.warnings.at[index] : NULL;
}

void m2b_give_up(M2bJob *job, const char *input, const char *reason) {
    run_set_error(&job->run, "%s", reason);
    job->outcome.input = job_try_to_keep(job, input, "");
    job->outcome.error = job_try_to_keep(job, job->run.error, "out of memory");
}

char *m2b_printable(const char *text) {
    char *printable = malloc(PRINTABLE_GROWTH * strlen(text) + 1);
    if (printable) text_printable(printable, text);
    return printable;
}
