#include "plan.h"

#include "clashes.h"
#include "messages.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>

static M2bStatus choose_format(const Options *options, Task *task) {
    const char *path = task->output, *ending = path_dot(path);
    if (is_folder(path)) return complain(M2B_USAGE, "%s is a folder; to write into it, use --out-dir", path);
    if (*ending && format_from_word(ending + 1, &task->format)) {
        if (!options->format_given || task->format == options->format) return M2B_OK;
        return complain(M2B_USAGE, "--format %s contradicts the name %s", format_word(options->format), path);
    }
    const bool nameless = is_stream(path) || (path_facts(path).kind != FOUND_NOTHING && !is_regular_file(path));
    if (options->format_given || nameless) return M2B_OK;
    return complain(M2B_USAGE, "%s: end the name in .step, .iges or .brep, or give --format", path);
}

// `name` is the end of the input's path that is kept under --out-dir.
static M2bStatus plan_output(const Options *options, const char *name, Task *task) {
    if (options->output) {
        task->output = path_from_pattern(options->output, task->input);
        return choose_format(options, task);
    }
    if (options->out_dir) {
        char *moved = path_within(options->out_dir, is_stream(task->input) ? "part" : name);
        task->output = path_with_ending(moved, format_word(task->format));
        free(moved);
    } else if (!options->expect && !options->extras[EXTRA_PRIMITIVES]) {
        if (is_stream(task->input))
            return complain(M2B_USAGE, "standard input has no name to give the output; add -o FILE");
        task->output = path_with_ending(task->input, format_word(task->format));
    }
    return M2B_OK;
}

M2bStatus plan_add(const Options *options, const char *input, const char *folder, Plan *plan) {
    plan->tasks = needed(realloc(plan->tasks, ((size_t)plan->count + 1) * sizeof *plan->tasks));
    Task *task = &plan->tasks[plan->count];
    *task = (Task){.input = needed(strdup(input)), .folder = folder, .index = plan->count++, .format = options->format};
    plan->batch |= folder || plan->count > 1;
    if (options->report && is_pattern(options->report)) task->report = path_from_pattern(options->report, input);
    if (options->expect) task->expect = path_from_pattern(options->expect, input);
    for (ExtraKind kind = 0; kind < EXTRA_COUNT; kind++)
        if (options->extras[kind]) task->extras[kind] = path_from_pattern(options->extras[kind], input);
    for (int i = 0; i < MOST_UNDEFORMED && options->undeformed[i]; i++)
        task->undeformed[i] = path_from_pattern(options->undeformed[i], input);
    const char *name = folder ? input + strlen(folder) : path_name(input);
    return plan_output(options, name + strspn(name, PATH_SEPARATORS), task);
}

static M2bStatus add_folder(const Options *options, const char *folder, Plan *plan) {
    Paths meshes = {0};
    list_meshes(folder, &meshes);
    M2bStatus status = meshes.count ? M2B_OK : complain(M2B_USAGE, "%s holds no .stl, .obj, .ply or .3mf file", folder);
    for (int i = 0; i < meshes.count && status == M2B_OK; i++) status = plan_add(options, meshes.at[i], folder, plan);
    paths_free(&meshes);
    return status;
}

static M2bStatus add_input(const Options *options, const char *input, Plan *plan) {
    if (!*input) return complain(M2B_USAGE, "an input has an empty name");
    return is_folder(input) && !options->replay ? add_folder(options, input, plan)
                                                : plan_add(options, input, NULL, plan);
}

M2bStatus plan_check_clashes(const Options *options, const Plan *plan) {
    const size_t each = 4 + EXTRA_COUNT + MOST_UNDEFORMED;   // the input, reference, output and report too
    const size_t common = (size_t)options->config_count + 3; // the report, overview and JUnit file too
    const size_t most = each * (size_t)plan->count + common;
    FileUse *uses = needed(calloc(most, sizeof *uses));
    size_t count = 0;
    for (int i = 0; i < options->config_count; i++)
        uses[count++] = (FileUse){options->configs[i], "the config", "", false};
    for (const Task *task = plan->tasks; task < plan->tasks + plan->count; task++) {
        uses[count++] = (FileUse){task->input, "the input ", task->input, false};
        if (task->expect) uses[count++] = (FileUse){task->expect, "the reference for ", task->input, false};
        if (task->output) uses[count++] = (FileUse){task->output, "the output of ", task->input, true};
        for (ExtraKind kind = 0; kind < EXTRA_COUNT; kind++)
            if (task->extras[kind]) uses[count++] = (FileUse){task->extras[kind], EXTRAS[kind].role, task->input, true};
        for (int i = 0; i < MOST_UNDEFORMED && task->undeformed[i]; i++)
            uses[count++] = (FileUse){task->undeformed[i], "the undeformed part for ", task->input, false};
        if (task->report) uses[count++] = (FileUse){task->report, "the report of ", task->input, true};
    }
    if (plan->report) uses[count++] = (FileUse){plan->report, "the report", "", true};
    if (options->overview) uses[count++] = (FileUse){options->overview, "the overview", "", true};
    if (options->junit) uses[count++] = (FileUse){options->junit, "the JUnit file", "", true};
    const M2bStatus status = refuse_clashes(uses, count);
    free(uses);
    return status;
}

M2bStatus plan_make(const Options *options, Plan *plan) {
    *plan = (Plan){.report = options->report && !is_pattern(options->report) ? options->report : NULL};
    for (int i = 0; i < options->input_count; i++)
        if (add_input(options, options->inputs[i], plan) != M2B_OK) return M2B_USAGE;
    return plan_check_clashes(options, plan);
}

void plan_free(Plan *plan) {
    for (int i = 0; i < plan->count; i++) {
        free(plan->tasks[i].input);
        free(plan->tasks[i].expect);
        for (ExtraKind kind = 0; kind < EXTRA_COUNT; kind++) free(plan->tasks[i].extras[kind]);
        for (int k = 0; k < MOST_UNDEFORMED; k++) free(plan->tasks[i].undeformed[k]);
        free(plan->tasks[i].output);
        free(plan->tasks[i].report);
        free(plan->tasks[i].obstacle);
    }
    free(plan->tasks);
    paths_free(&plan->lost);
}
