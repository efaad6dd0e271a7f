// The program. It knows the library by its public header, and the system by base/platform.h.
#include "batch.h"
#include "errand.h"
#include "merge.h"
#include "messages.h"
#include "obstacles.h"
#include "references.h"

#include <errno.h>
#include <string.h>

static M2bStatus convert_all(const Options *options, M2bJob *prototype) {
    Plan plan;
    M2bStatus status = plan_make(options, &plan);
    if (status == M2B_OK) status = find_obstacles(options, &plan, prototype);
    if (status == M2B_OK && options->expect) read_references(options, &plan, prototype);
    if (status == M2B_OK) status = run_batch(options, &plan, prototype);
    plan_free(&plan);
    return status;
}

// The config is read once, before any work: it may come from a pipe, and a fault in it concerns every input.
static M2bStatus act_with_config(const Options *options) {
    M2bJob *prototype = needed(m2b_job_new());
    M2bStatus status = options_apply(options, prototype);
    if (status == M2B_OK && options->action == ACTION_PRINT_CONFIG) puts(needed_text(m2b_config(prototype)));
    if (status == M2B_OK && options->action == ACTION_CONVERT) status = convert_all(options, prototype);
    if (status == M2B_OK && options->action == ACTION_MERGE) status = merge_inputs(options, prototype);
    m2b_job_free(prototype);
    return status;
}

static M2bStatus act(const Options *options) {
    switch (options->action) {
    case ACTION_HELP: options_print_help(stdout); return M2B_OK;
    case ACTION_VERSION: printf("mesh2brep %s\n", m2b_version()); return M2B_OK;
    default: return act_with_config(options);
    }
}

int main(int argc, char **argv) {
    program_begin(&argc, &argv);
    int shown = -1;
    const char *errand = worker_errand(&shown);
    // Whole lines, so that the messages of processes that share a terminal do not mix.
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    Options options;
    M2bStatus status = options_parse(argc, argv, &options);
    if (status == M2B_OK) status = errand ? run_described_errand(&options, errand, shown) : act(&options);
    options_free(&options);
    if (fflush(stdout) != 0 || ferror(stdout))
        status = complain(M2B_ERROR, "standard output: cannot write it: %s", strerror(errno));
    return (int)status;
}
