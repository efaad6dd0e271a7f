#include "errand.h"

#include "convert.h"
#include "messages.h"
#include "paths.h"
#include "references.h"

#include <stdlib.h>
#include <string.h>

// Only a lone input shows its own progress.
static int run(void *context, int shown) {
    const Assignment *given = context;
    const Options *options = given->options;
    M2bJob *job = needed(m2b_job_like(given->prototype));
    m2b_set_threads(job, given->threads);
    const M2bStatus status = convert_input(options, given->task, job, given->plan->batch ? -1 : shown);
    fprintf(stderr, "%c%d%s\n%s\n", '\0', m2b_verdict(job), wants_reports(options) ? needed_text(m2b_report(job)) : "",
            options->overview ? m2b_picture(job) : "");
    m2b_job_free(job);
    return (int)status;
}

static void add_word(char **words, size_t *size, const char *word) {
    const size_t length = strlen(word) + 1;
    *words = needed(realloc(*words, *size + length));
    memcpy(*words + *size, word, length);
    *size += length;
}

static const char *next_word(const char **words) {
    const char *word = *words;
    *words += strlen(word) + 1;
    return word;
}

// All that the arguments may not give a second time: the config may have come from a pipe, and a folder may have
// changed. The other inputs count too, since they decide which part of a shared reference is this one's.
static char *describe(void *context, size_t *size) {
    const Assignment *given = context;
    char *words = NULL, numbers[sizeof "2147483647 2147483647"];
    *size = 0;
    snprintf(numbers, sizeof numbers, "%d %d", given->task->index, given->threads);
    add_word(&words, size, numbers);
    add_word(&words, size, needed_text(m2b_config(given->prototype)));
    for (const Task *task = given->plan->tasks; task < given->plan->tasks + given->plan->count; task++) {
        add_word(&words, size, task->input);
        add_word(&words, size, task->folder ? task->folder : "");
    }
    add_word(&words, size, "");
    return words;
}

Errand errand_of(Assignment *assignment) { return (Errand){run, describe, assignment}; }

static M2bStatus load_config(M2bJob *job, const char *config) {
    TemporaryFile file;
    const Errno error = temporary_open(config, strlen(config), &file);
    if (error) return complain(M2B_ERROR, "no temporary file can be made for the config: %s", strerror(error));
    const M2bStatus status = m2b_load_config(job, file.path);
    temporary_close(&file);
    return status == M2B_OK ? status : complain(M2B_ERROR, "%s", m2b_error(job));
}

static M2bStatus plan_again(const Options *options, const char *words, Plan *plan, M2bJob *prototype) {
    for (const char *input; *(input = next_word(&words));) {
        const char *folder = next_word(&words);
        if (plan_add(options, input, *folder ? folder : NULL, plan) != M2B_OK) return M2B_ERROR;
    }
    if (!options->expect || is_pattern(options->expect)) return M2B_OK;
    if (!is_regular_file(options->expect))
        return complain(M2B_ERROR, "%s: on this system each input reads the reference anew, so save it as a file",
                        input_name(options->expect));
    return share_reference(options, plan, prototype) ? M2B_OK : complain(M2B_ERROR, "%s", m2b_error(prototype));
}

M2bStatus run_described_errand(const Options *options, const char *description, int shown) {
    char *rest = NULL;
    const int index = (int)strtol(next_word(&description), &rest, 10), threads = (int)strtol(rest, NULL, 10);
    M2bJob *prototype = needed(m2b_job_new());
    m2b_set_flags(prototype, options->flags);
    Plan plan = {0};
    M2bStatus status = load_config(prototype, next_word(&description));
    if (status == M2B_OK) status = plan_again(options, description, &plan, prototype);
    if (status == M2B_OK) status = run(&(Assignment){options, &plan, &plan.tasks[index], prototype, threads}, shown);
    plan_free(&plan);
    m2b_job_free(prototype);
    return status;
}
