#include "plan.h"

#include "clashes.h"
#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <sys/stat.h>

static M2bStatus choose_format(const Options *options, Task *task) {
    const char *path = task->output, *ending = path_dot(path);
    struct stat about;
    const bool exists = !is_stream(path) && stat(path, &about) == 0;
    if (exists && S_ISDIR(about.st_mode))
        return complain(M2B_USAGE, "%s is a folder; to write into it, use -o '%s/{}.step'", path, path);
    if (*ending && format_from_word(ending + 1, &task->format)) {
        if (!options->format_given || task->format == options->format) return M2B_OK;
        return complain(M2B_USAGE, "--format %s contradicts the name %s", format_word(options->format), path);
    }
    const bool nameless = is_stream(path) || (exists && !S_ISREG(about.st_mode));
    if (options->format_given || nameless) return M2B_OK;
    return complain(M2B_USAGE, "%s: end the name in .step, .iges or .brep, or give --format", path);
}

static M2bStatus plan_task(const Options *options, const char *input, Task *task) {
    *task = (Task){.input = input, .format = options->format, .may_replace_any = options->force || options->output};
    if (!*input) return complain(M2B_USAGE, "an input has an empty name");
    if (options->report && is_pattern(options->report)) task->report = path_from_pattern(options->report, input);
    if (options->output) {
        task->output = path_from_pattern(options->output, input);
        return choose_format(options, task);
    }
    if (is_stream(input)) return complain(M2B_USAGE, "standard input has no name to give the output; add -o FILE");
    task->output = path_with_ending(input, format_word(task->format));
    return M2B_OK;
}

static M2bStatus check_clashes(const Options *options, const Plan *plan) {
    const size_t most = 3 * (size_t)plan->count + (size_t)options->config_count + 1;
    FileUse *uses = needed(calloc(most, sizeof *uses));
    size_t count = 0;
    for (int i = 0; i < options->config_count; i++)
        uses[count++] = (FileUse){options->configs[i], "the config", "", false};
    for (const Task *task = plan->tasks; task < plan->tasks + plan->count; task++) {
        uses[count++] = (FileUse){task->input, "the input ", task->input, false};
        uses[count++] = (FileUse){task->output, "the output of ", task->input, true};
        if (task->report) uses[count++] = (FileUse){task->report, "the report of ", task->input, true};
    }
    if (plan->report) uses[count++] = (FileUse){plan->report, "the report", "", true};
    const M2bStatus status = refuse_clashes(uses, count);
    free(uses);
    return status;
}

M2bStatus plan_make(const Options *options, Plan *plan) {
    *plan = (Plan){.tasks = needed(calloc((size_t)options->input_count, sizeof *plan->tasks)),
                   .count = options->input_count,
                   .report = options->report && !is_pattern(options->report) ? options->report : NULL};
    for (int i = 0; i < plan->count; i++)
        if (plan_task(options, options->inputs[i], &plan->tasks[i]) != M2B_OK) return M2B_USAGE;
    return check_clashes(options, plan);
}

void plan_free(Plan *plan) {
    for (int i = 0; i < plan->count; i++) {
        free(plan->tasks[i].output);
        free(plan->tasks[i].report);
    }
    free(plan->tasks);
}
