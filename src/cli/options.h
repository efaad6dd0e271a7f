// The command line, as it was typed. docs/command-line.md describes it.
#pragma once

#include "extras.h"

#include <stdio.h>

typedef enum { ACTION_CONVERT, ACTION_MERGE, ACTION_PRINT_CONFIG, ACTION_HELP, ACTION_VERSION } Action;
typedef enum { VERBOSITY_NORMAL, VERBOSITY_QUIET, VERBOSITY_DETAILED } Verbosity;

enum { MOST_UNDEFORMED = 2 }; // a mesh and a STEP file

typedef struct {
    const char *key, *value;
} Setting;

// Its texts point into the arguments.
typedef struct {
    Action action;
    const char **inputs, **configs;
    Setting *settings, *changes; // of the config, and of a history's parameters
    int input_count, config_count, setting_count, change_count;
    const char *output, *out_dir, *report, *expect; // NULL if not given; `{}` is not yet filled in
    const char *extras[EXTRA_COUNT];                // likewise
    const char *undeformed[MOST_UNDEFORMED];        // likewise
    const char *replay;                             // or NULL; it is the only input too
    const char *overview, *junit;                   // or NULL
    const char *drawing;                            // the option that says what --curves draws, or NULL
    int jobs;                                       // 0 if not given
    bool format_given;
    M2bFormat format;
    unsigned flags; // M2bFlag
    Verbosity verbosity;
} Options;

// Says what is wrong. `options` must be freed either way.
M2bStatus options_parse(int argc, char **argv, Options *options);
void options_free(Options *options);
void options_print_help(FILE *stream);

// Whether some file will say what became of each input.
bool wants_reports(const Options *options);

// Gives a job the config files first and the other settings after them, whatever order they were typed in.
M2bStatus options_apply(const Options *options, M2bJob *job);

// Knows the formats by the endings of their files, without the dot and in any letter case.
bool format_from_word(const char *word, M2bFormat *format);
const char *format_word(M2bFormat format);
