#include "options.h"

#include "messages.h"
#include "paths.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// An option that has a short form is known by its letter.
typedef enum {
    OPTION_INPUT = 1,
    OPTION_HELP = 'h',
    OPTION_JOBS = 'j',
    OPTION_OUTPUT = 'o',
    OPTION_QUIET = 'q',
    OPTION_VERBOSE = 'v',
    OPTION_LONG_ONLY = 256,
    OPTION_FORMAT,
    OPTION_OUT_DIR,
    OPTION_FORCE,
    OPTION_REPORT,
    OPTION_OVERVIEW,
    OPTION_JUNIT,
    OPTION_MERGE,
    OPTION_FLAT,
    OPTION_SECTION,
    OPTION_UNITS,
    OPTION_OUTPUT_UNITS,
    OPTION_TOLERANCE,
    OPTION_NOISE,
    OPTION_FACETED,
    OPTION_TIME_LIMIT,
    OPTION_HINT,
    OPTION_ALIGN,
    OPTION_CONFIG,
    OPTION_SET,
    OPTION_PRINT_CONFIG,
    OPTION_VERIFY,
    OPTION_STRICT,
    OPTION_REQUIRE,
    OPTION_ALLOW_OPEN,
    OPTION_EXPECT,
    OPTION_EXPECT_TOLERANCE,
    OPTION_UNDEFORMED,
    OPTION_REPLAY,
    OPTION_PARAM,
    OPTION_VERSION,
    OPTION_EXTRA, // the first of EXTRA_COUNT
} OptionCode;

typedef struct {
    int code; // OptionCode
    const char *name, *argument, *help;
} Option;

static const Option OPTIONS[] = {
    {OPTION_OUTPUT, "output", "FILE", "a .step, .iges or .brep file; {} is the input's name"},
    {OPTION_FORMAT, "format", "FORMAT", "step, iges or brep, where no file name says it"},
    {OPTION_OUT_DIR, "out-dir", "DIR", "write there, in the layout of an input folder"},
    {OPTION_JOBS, "jobs", "N", "processes and threads in all; one a core by default"},
    {OPTION_FORCE, "force", NULL, "replace files that others wrote or changed"},
    {OPTION_REPORT, "report", "FILE", "one line of JSON for each input, on failure too"},
    {OPTION_OVERVIEW, "overview", "FILE", "an HTML page with all inputs, the worst first"},
    {OPTION_JUNIT, "junit", "FILE", "JUnit XML with each input as a test, for CI"},
    {OPTION_MERGE, "merge", NULL, "the inputs are reports; --report joins them"},
    {OPTION_UNITS, "units", "UNIT", "of the mesh: mm (the default), cm, m or in"},
    {OPTION_OUTPUT_UNITS, "output-units", "UNIT", "of the CAD file: mm (the default) or in"},
    {OPTION_TOLERANCE, "tolerance", "MM", "overrides the tolerance derived from the file"},
    {OPTION_NOISE, "noise", "MM", "overrides the noise measured on a scan"},
    {OPTION_FACETED, "faceted", NULL, "merge coplanar triangles; recognise nothing else"},
    {OPTION_TIME_LIMIT, "time-limit", "SECONDS", "then finish with what is recognised so far"},
    {OPTION_HINT, "hint", "X,Y,Z=KIND", "the kind of the face at this point; repeatable"},
    {OPTION_ALIGN, "align", NULL, "lay the main plane and axis on the coordinate axes"},
    {OPTION_CONFIG, "config", "FILE", "settings as JSON; other options override it"},
    {OPTION_SET, "set", "KEY=VALUE", "sets one config key; repeatable"},
    {OPTION_PRINT_CONFIG, "print-config", NULL, "print the complete config and stop"},
    {OPTION_VERIFY, "verify", NULL, "read the CAD file back and check that too"},
    {OPTION_STRICT, "strict", NULL, "exit with 3 if facets or wide gaps are left"},
    {OPTION_REQUIRE, "require", "recovered", "exit with 3 unless that is the verdict"},
    {OPTION_ALLOW_OPEN, "allow-open", NULL, "accept an open shell, where the mesh is open"},
    {OPTION_EXPECT, "expect", "FILE", "exit with 3 unless like this STEP file or report"},
    {OPTION_EXPECT_TOLERANCE, "expect-tolerance", "MM", "how far a surface may be off; 0.01 by default"},
    {OPTION_UNDEFORMED, "undeformed", "FILE", "the mesh, or also the STEP file, before it was bent"},
    {OPTION_EXTRA + EXTRA_PRIMITIVES, "primitives", "FILE", "the fitted surfaces as JSON, without a B-rep"},
    {OPTION_EXTRA + EXTRA_REMAINDER, "remainder", "FILE", "the triangles that no primitive replaces, as STL"},
    {OPTION_EXTRA + EXTRA_HISTORY, "history", "FILE", "how the part was modelled, as JSON"},
    {OPTION_EXTRA + EXTRA_SCRIPT, "script", "FILE", "the same for CadQuery (.py) or FreeCAD (.FCMacro)"},
    {OPTION_REPLAY, "replay", "FILE", "build the solid from a history, not from a mesh"},
    {OPTION_PARAM, "param", "NAME=VALUE", "changes one of its parameters; repeatable"},
    {OPTION_EXTRA + EXTRA_CURVES, "curves", "FILE", "the edges as a DXF drawing"},
    {OPTION_FLAT, "flat", NULL, "draws the outline, holes and pockets instead"},
    {OPTION_SECTION, "section", "PLANE", "draws a section instead: middle, z, z=5 and so on"},
    {OPTION_EXTRA + EXTRA_HOLES, "holes", "FILE", "the hole table as CSV"},
    {OPTION_EXTRA + EXTRA_PREVIEW, "preview", "FILE", "an HTML page that shows the result"},
    {OPTION_QUIET, "quiet", NULL, "say nothing unless something fails"},
    {OPTION_VERBOSE, "verbose", NULL, "add repairs, doubts with remedies, and timings"},
    {OPTION_HELP, "help", NULL, "print this and stop"},
    {OPTION_VERSION, "version", NULL, "print the version and stop"},
};

enum { OPTION_COUNT = sizeof OPTIONS / sizeof *OPTIONS, HELP_COLUMN = 29, MOST_JOBS = 512 };

// The dash makes getopt hand over the inputs too, so that options may follow them even under POSIXLY_CORRECT.
// The colon keeps it from printing a wrong option raw, which may be the name of a file.
static const char SHORT_OPTIONS[] = "-:hj:o:qv";

// Each format's usual word comes first.
static const struct {
    const char *word;
    M2bFormat format;
} FORMATS[] = {{"step", M2B_STEP}, {"iges", M2B_IGES}, {"brep", M2B_BREP}, {"stp", M2B_STEP}, {"igs", M2B_IGES}};

const char *format_word(M2bFormat format) { return FORMATS[format].word; }

bool format_from_word(const char *word, M2bFormat *format) {
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++) {
        if (strcasecmp(word, FORMATS[i].word) != 0) continue;
        *format = FORMATS[i].format;
        return true;
    }
    return false;
}

void options_print_help(FILE *stream) {
    fputs("usage: mesh2brep [OPTIONS] INPUT...\n\n"
          "Converts STL, OBJ, PLY and 3MF meshes to CAD solids with planes, cylinders,\n"
          "cones, spheres and tori. Without -o, part.stl gives part.step beside it. The\n"
          "file name - is standard input or output. A folder stands for the meshes in it.\n\n",
          stream);
    for (const Option *option = OPTIONS; option < OPTIONS + OPTION_COUNT; option++) {
        int width =
            option->code < OPTION_LONG_ONLY ? fprintf(stream, "  -%c,", option->code) : fprintf(stream, "     ");
        width += fprintf(stream, " --%s %s", option->name, option->argument ? option->argument : "");
        fprintf(stream, "%*s%s\n", HELP_COLUMN - width, "", option->help);
    }
    fputs("\nexit codes:\n"
          "  0  every output is written and passed its checks\n"
          "  1  an input could not be converted, or an output could not be written\n"
          "  2  wrong usage or config\n"
          "  3  written, but unsound, not closed, or not what an option asks for\n",
          stream);
}

static void add_setting(Options *options, const char *key, const char *value) {
    options->settings[options->setting_count++] = (Setting){key, value};
}

static M2bStatus take_assignment(const char *usage, char *assignment, Setting *list, int *count) {
    char *sign = strchr(assignment, '=');
    if (!sign) return complain(M2B_USAGE, "%s=VALUE, not \"%s\"", usage, assignment);
    *sign = '\0';
    list[(*count)++] = (Setting){assignment, sign + 1};
    return M2B_OK;
}

static M2bStatus take_format(Options *options, const char *word) {
    options->format_given = format_from_word(word, &options->format);
    return options->format_given ? M2B_OK : complain(M2B_USAGE, "--format is step, iges or brep, not \"%s\"", word);
}

static M2bStatus take_path(const char *option, const char *path, const char **kept) {
    if (*kept) return complain(M2B_USAGE, "%s is given twice", option);
    if (!*path) return complain(M2B_USAGE, "%s is given an empty name", option);
    *kept = path;
    return M2B_OK;
}

static M2bStatus take_common_path(const char *option, const char *path, const char **kept) {
    if (is_pattern(path)) return complain(M2B_USAGE, "%s is one file for all inputs, so its name takes no {}", option);
    return take_path(option, path, kept);
}

static M2bStatus take_extra(Options *options, ExtraKind kind, const char *path) {
    const Extra *extra = &EXTRAS[kind];
    const char *ending = path_dot(path);
    if (extra->format && *ending && !strstr(ending, "{}") && strcasecmp(ending + 1, extra->format) != 0)
        return complain(M2B_USAGE, "%s writes only %s, so it cannot write %s; give the name that ending", extra->option,
                        extra->format, path);
    return take_path(extra->option, path, &options->extras[kind]);
}

static M2bStatus take_jobs(Options *options, const char *number) {
    char *end = NULL;
    const long jobs = strtol(number, &end, 10);
    if (*end || jobs < 1 || jobs > MOST_JOBS)
        return complain(M2B_USAGE, "--jobs is a number from 1 to %d, not \"%s\"", MOST_JOBS, number);
    options->jobs = (int)jobs;
    return M2B_OK;
}

static M2bStatus take_undeformed(Options *options, const char *path) {
    if (options->undeformed[1]) return complain(M2B_USAGE, "--undeformed names a mesh and a STEP file, and no more");
    return take_path("--undeformed", path, &options->undeformed[options->undeformed[0] != NULL]);
}

static M2bStatus take_verdict(Options *options, const char *word) {
    options->flags |= M2B_REQUIRE_RECOVERED;
    return strcmp(word, "recovered") == 0 ? M2B_OK : complain(M2B_USAGE, "--require takes recovered, not \"%s\"", word);
}

static M2bStatus take(Options *options, int code, const char *typed, char *argument) {
    if (code >= OPTION_EXTRA) return take_extra(options, (ExtraKind)(code - OPTION_EXTRA), argument);
    switch (code) {
    case OPTION_OUTPUT: return take_path("-o", argument, &options->output);
    case OPTION_REPORT: return take_path("--report", argument, &options->report);
    case OPTION_OVERVIEW: return take_common_path("--overview", argument, &options->overview);
    case OPTION_JUNIT: return take_common_path("--junit", argument, &options->junit);
    case OPTION_OUT_DIR: return take_path("--out-dir", argument, &options->out_dir);
    case OPTION_EXPECT: return take_path("--expect", argument, &options->expect);
    case OPTION_REPLAY: return take_path("--replay", argument, &options->replay);
    case OPTION_UNDEFORMED: return take_undeformed(options, argument);
    case OPTION_JOBS: return take_jobs(options, argument);
    case OPTION_FORMAT: return take_format(options, argument);
    case OPTION_REQUIRE: return take_verdict(options, argument);
    case OPTION_SET: return take_assignment("--set needs KEY", argument, options->settings, &options->setting_count);
    case OPTION_PARAM: return take_assignment("--param needs NAME", argument, options->changes, &options->change_count);
    case OPTION_INPUT: options->inputs[options->input_count++] = argument; break;
    case OPTION_CONFIG: options->configs[options->config_count++] = argument; break;
    case OPTION_UNITS: add_setting(options, "input.units", argument); break;
    case OPTION_OUTPUT_UNITS: add_setting(options, "output.units", argument); break;
    case OPTION_NOISE: add_setting(options, "scan.noise", argument); break;
    case OPTION_TOLERANCE: add_setting(options, "input.tolerance", argument); break;
    case OPTION_HINT: add_setting(options, "hints+", argument); break;
    case OPTION_TIME_LIMIT: add_setting(options, "limits.seconds", argument); break;
    case OPTION_EXPECT_TOLERANCE: add_setting(options, "expect.tolerance", argument); break;
    case OPTION_ALIGN: add_setting(options, "output.align", "true"); break;
    case OPTION_FLAT:
    case OPTION_SECTION:
        add_setting(options, "drawing.flat", code == OPTION_FLAT ? "true" : "false");
        add_setting(options, "drawing.section", code == OPTION_FLAT ? "none" : argument);
        options->drawing = code == OPTION_FLAT ? "--flat" : "--section";
        break;
    case OPTION_FACETED:
        add_setting(options, "fit.enabled", "false");
        add_setting(options, "freeform.enabled", "false");
        break;
    case OPTION_FORCE: options->flags &= ~(unsigned)M2B_PROTECT; break;
    case OPTION_VERIFY: options->flags |= M2B_VERIFY; break;
    case OPTION_STRICT: options->flags |= M2B_STRICT; break;
    case OPTION_ALLOW_OPEN: options->flags |= M2B_ALLOW_OPEN; break;
    case OPTION_QUIET: options->verbosity = VERBOSITY_QUIET; break;
    case OPTION_VERBOSE: options->verbosity = VERBOSITY_DETAILED; break;
    case OPTION_MERGE: options->action = ACTION_MERGE; break;
    case OPTION_PRINT_CONFIG: options->action = ACTION_PRINT_CONFIG; break;
    case OPTION_HELP: options->action = ACTION_HELP; break;
    case OPTION_VERSION: options->action = ACTION_VERSION; break;
    case ':': return complain(M2B_USAGE, "%s requires an argument", typed);
    default: return complain(M2B_USAGE, "%s is no option, or is short for several; --help lists them", typed);
    }
    return M2B_OK;
}

static bool needs_model(const Options *options) {
    for (ExtraKind kind = 0; kind < EXTRA_COUNT; kind++)
        if (options->extras[kind] && EXTRAS[kind].needs_model) return true;
    return !options->extras[EXTRA_PRIMITIVES] || options->output || options->out_dir || options->expect;
}

static M2bStatus take_history_as_input(Options *options) {
    if (options->input_count)
        return complain(M2B_USAGE, "--replay takes the place of a mesh; do not name %s too", options->inputs[0]);
    if (options->undeformed[0] || options->flags & M2B_PRIMITIVES)
        return complain(M2B_USAGE, "--undeformed, --primitives and --remainder need a mesh, and --replay reads none");
    options->inputs[options->input_count++] = options->replay;
    return M2B_OK;
}

static M2bStatus check_merge(const Options *options) {
    if (!options->report || is_pattern(options->report))
        return complain(M2B_USAGE, "--merge writes one file; name it with --report FILE");
    bool converts = options->output || options->out_dir || options->expect || options->overview || options->junit ||
                    options->replay || options->undeformed[0] || options->flags & (M2B_STRICT | M2B_REQUIRE_RECOVERED);
    for (ExtraKind kind = 0; kind < EXTRA_COUNT; kind++) converts |= options->extras[kind] != NULL;
    return converts ? complain(M2B_USAGE, "--merge converts and judges nothing, and writes only the file of --report")
                    : M2B_OK;
}

M2bStatus options_parse(int argc, char **argv, Options *options) {
    const size_t most = 2 * (size_t)argc + 1; // an option makes up to two settings
    *options = (Options){.inputs = needed(calloc(most, sizeof *options->inputs)),
                         .configs = needed(calloc(most, sizeof *options->configs)),
                         .settings = needed(calloc(most, sizeof *options->settings)),
                         .changes = needed(calloc(most, sizeof *options->changes)),
                         .flags = M2B_PROTECT};
    struct option known[OPTION_COUNT + 1] = {0};
    for (int i = 0; i < OPTION_COUNT; i++)
        known[i] = (struct option){OPTIONS[i].name, OPTIONS[i].argument ? required_argument : no_argument, NULL,
                                   OPTIONS[i].code};
    for (int code, word = optind; (code = getopt_long(argc, argv, SHORT_OPTIONS, known, NULL)) != -1; word = optind) {
        if (take(options, code, argv[word], optarg) != M2B_OK) return M2B_USAGE;
        if (options->action == ACTION_HELP || options->action == ACTION_VERSION) return M2B_OK;
    }
    while (optind < argc) options->inputs[options->input_count++] = argv[optind++];
    if (options->verbosity == VERBOSITY_DETAILED) options->flags |= M2B_TIMINGS;
    if (options->extras[EXTRA_PRIMITIVES] || options->extras[EXTRA_REMAINDER]) options->flags |= M2B_PRIMITIVES;
    if (!needs_model(options)) options->flags |= M2B_NO_MODEL;
    if (options->replay && take_history_as_input(options) != M2B_OK) return M2B_USAGE;
    if (options->change_count && !options->replay)
        return complain(M2B_USAGE, "--param changes a history, so it needs --replay");
    if (options->drawing && !options->extras[EXTRA_CURVES] && options->action != ACTION_PRINT_CONFIG)
        return complain(M2B_USAGE, "%s makes a drawing, so it needs --curves FILE.dxf", options->drawing);
    if (options->output && options->out_dir) return complain(M2B_USAGE, "give either -o or --out-dir, not both");
    if (options->action != ACTION_PRINT_CONFIG && options->input_count == 0)
        return complain(M2B_USAGE, "no input is named; --help shows the usage");
    return options->action == ACTION_MERGE ? check_merge(options) : M2B_OK;
}

bool wants_reports(const Options *options) { return options->report || options->overview || options->junit; }

void options_free(Options *options) {
    free(options->inputs);
    free(options->configs);
    free(options->settings);
    free(options->changes);
}

M2bStatus options_apply(const Options *options, M2bJob *job) {
    M2bStatus status = M2B_OK;
    m2b_set_flags(job, options->flags);
    for (int i = 0; i < options->config_count && status == M2B_OK; i++)
        status = m2b_load_config(job, options->configs[i]);
    for (int i = 0; i < options->setting_count && status == M2B_OK; i++)
        status = m2b_set(job, options->settings[i].key, options->settings[i].value);
    return status == M2B_OK ? status : complain(status, "%s", m2b_error(job));
}
