// Every threshold that a user may change. The table in config.c gives their keys, defaults, ranges and meanings.
#pragma once

#include "base/cutting_plane.h"
#include "base/hint.h"
#include "base/run.h"

#include <stdbool.h>

typedef enum { UNIT_MM, UNIT_INCH, UNIT_CM, UNIT_M, UNIT_AUTO } Unit;
typedef enum { SCAN_AUTO, SCAN_ALWAYS, SCAN_NEVER } ScanMode;
typedef enum { SCHEMA_AP203, SCHEMA_AP214, SCHEMA_AP242 } StepSchema;

typedef struct {
    int units; // Unit
    double tolerance;
} InputConfig;

typedef struct {
    double crack_width, hole_size;
} RepairConfig;

typedef struct {
    int mode; // ScanMode
    double noise, hole_size, flake_size, rounding;
    bool table;
} ScanConfig;

typedef struct {
    double sharp_angle;
} SegmentConfig;

typedef struct {
    bool enabled;
    double max_facet_angle, loosest_tolerance;
} FitConfig;

enum { DEFAULT_MAX_FACET_ANGLE = 38 };

typedef struct {
    bool relations, round;
} IntentConfig;

typedef struct {
    bool enabled;
    double tolerance;
    bool plain_threads;
} FreeformConfig;

typedef struct {
    double max_gap, strict_gap;
    bool every_face;
} CheckConfig;

typedef struct {
    int step_schema; // StepSchema
    int units;       // Unit
    bool align;
} OutputConfig;

typedef struct {
    double seconds;
    bool skip_shapeless;
} LimitsConfig;

typedef struct {
    double tolerance;
} ExpectConfig;

typedef struct {
    double tolerance, seconds;
} HistoryConfig;

typedef struct {
    bool flat;
    CuttingPlane section;
} DrawingConfig;

typedef struct {
    InputConfig input;
    RepairConfig repair;
    ScanConfig scan;
    SegmentConfig segment;
    FitConfig fit;
    IntentConfig intent;
    FreeformConfig freeform;
    CheckConfig check;
    OutputConfig output;
    LimitsConfig limits;
    ExpectConfig expect;
    HistoryConfig history;
    DrawingConfig drawing;
    LIST(Hint) hints; // in the memory of the run that set them
} Config;

double unit_millimetres(Unit unit);

Config config_default(void);
// Sets a key such as "fit.max_facet_angle" from its value as JSON. A word needs no quotes.
// The key "hints+" adds one hint to the list.
Status config_set(Run *run, Config *config, const char *key, const char *value);
// Sets the keys that a JSON file names.
Status config_load(Run *run, Config *config, const char *path);
// A complete config file.
const char *config_json(Arena *arena, const Config *config);
// The keys as the Markdown table of docs/config.md.
const char *config_reference(Arena *arena);
