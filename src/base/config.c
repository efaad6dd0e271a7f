#include "base/config.h"

#include "base/json.h"
#include "base/text.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

enum { CONFIG_VERSION = 1 };

typedef enum { KEY_NUMBER, KEY_CHOICE, KEY_SWITCH, KEY_CUT } KeyKind;

// The value of a key of any kind.
typedef union {
    double number;
    int choice;
    bool on;
    CuttingPlane cut;
} Value;

typedef struct {
    const char *name;
    size_t offset;
    KeyKind kind;
    Value initial;
    double least, most;
    const char *const *choices; // ends with NULL
    const char *meaning;
} Key;

static const char *const MESH_UNITS[] = {"mm", "in", "cm", "m", "auto", NULL};
static const char *const CAD_UNITS[] = {"mm", "in", NULL};
static const char *const SCAN_MODES[] = {"auto", "always", "never", NULL};
static const char *const SCHEMAS[] = {"AP203", "AP214", "AP242", NULL};

// clang-format off
#define NUMBER(name, initial, least, most, meaning) \
    {#name, offsetof(Config, name), KEY_NUMBER, {.number = (initial)}, least, most, NULL, meaning}
#define CHOICE(name, initial, choices, meaning) \
    {#name, offsetof(Config, name), KEY_CHOICE, {.choice = (initial)}, 0, 0, choices, meaning}
#define SWITCH(name, initial, meaning) \
    {#name, offsetof(Config, name), KEY_SWITCH, {.on = (initial)}, 0, 0, NULL, meaning}
#define CUT(name, meaning) \
    {#name, offsetof(Config, name), KEY_CUT, {.cut = {.text = "none"}}, 0, 0, NULL, meaning}
// clang-format on

static const Key KEYS[] = {
    CHOICE(input.units, UNIT_AUTO, MESH_UNITS,
           "The unit of a mesh whose file declares none. `auto` is millimetres, with a warning if the part is then "
           "very small. `--units` sets it."),
    NUMBER(input.tolerance, 0, 0, 1000,
           "How far a vertex may lie from its surface, in millimetres. 0 derives it from the file. `--tolerance` sets "
           "it."),
    NUMBER(repair.crack_width, 2e-4, 0, 1e-2, "The widest crack that is closed, as a share of the mesh's diagonal."),
    NUMBER(repair.hole_size, 5e-3, 0, 1,
           "The largest hole that is filled, as a share of the mesh's area. A hole of one triangle is always filled."),
    CHOICE(scan.mode, SCAN_AUTO, SCAN_MODES,
           "Whether the mesh is taken for a scan. `auto` does so if it is rippled by noise, or dense and rounded at "
           "its edges."),
    NUMBER(scan.noise, 0, 0, 1000,
           "The standard deviation of a scan's points, in millimetres. 0 measures it. `--noise` sets it."),
    SWITCH(scan.table, true,
           "Drops the table that a scan shows under its part, and closes the flat side that lay on it."),
    NUMBER(scan.hole_size, 0.03, 0, 1, "The largest missed patch that is closed, as a share of a scan's area."),
    NUMBER(scan.flake_size, 0.01, 0, 1, "Loose pieces of less than this share of a scan's area are dropped."),
    NUMBER(scan.rounding, 2.5, 0, 20,
           "The largest radius that the scanner may have given a sharp edge, in spacings of its points. Two thirds of "
           "it apply to a scan that is not smoothed."),
    NUMBER(segment.sharp_angle, 40, 1, 89, "Facets that meet at more degrees than this are in different patches."),
    SWITCH(fit.enabled, true,
           "Recognises planes, cylinders, cones, spheres and tori. Without it only planes are found."),
    NUMBER(fit.max_facet_angle, DEFAULT_MAX_FACET_ANGLE, 1, 89,
           "The most degrees of a curved face that one facet may span. Coarser polygons were meant, and stay planar. "
           "Unless it is lowered, OpenSCAD's default holes and the faces of a simplified or remeshed mesh may be "
           "coarser."),
    NUMBER(fit.loosest_tolerance, 5e-5, 0, 1e-2,
           "How far an exporter may have put stray vertices from their surface, as a share of the mesh's diagonal."),
    SWITCH(intent.relations, true,
           "Makes faces exactly parallel, square, coaxial, coplanar, tangent or equal in radius, where their vertices "
           "allow it. Rounding needs this too."),
    SWITCH(intent.round, true,
           "Gives round numbers, in millimetres or inches, and the coordinate axes, where the vertices allow it."),
    SWITCH(freeform.enabled, true, "Fits spline faces to what is not a primitive. Without them it stays as facets."),
    NUMBER(freeform.tolerance, 2e-5, 1e-7, 1e-2,
           "How near a free-form face should pass to its vertices, as a share of the mesh's diagonal."),
    SWITCH(freeform.plain_threads, false,
           "Writes a cylinder in the place of each thread: the major diameter of a bolt, the minor one of a nut."),
    NUMBER(check.max_gap, 1e-3, 1e-7, 1e-1,
           "A face steps down if its edges lie farther from it than this share of the diagonal, and than its facets "
           "do."),
    NUMBER(check.strict_gap, 0.01, 0, 1000, "The widest gap that `--strict` accepts, in millimetres."),
    SWITCH(check.every_face, false,
           "Has OpenCASCADE check each face, and not only the doubtful ones. The program does so for IGES and BREP."),
    CHOICE(output.step_schema, SCHEMA_AP214, SCHEMAS, "The application protocol of a STEP file."),
    CHOICE(output.units, UNIT_MM, CAD_UNITS, "The unit of a STEP, IGES, DXF or CSV file. `--output-units` sets it."),
    SWITCH(output.align, false,
           "Turns and moves the result so that its main plane and axis lie on the coordinate axes. `--align` sets it."),
    NUMBER(limits.seconds, 0, 0, 1e6,
           "The time for one input. What is not recognised in good time stays as facets. 0 is no limit. `--time-limit` "
           "sets it."),
    SWITCH(limits.skip_shapeless, true, "Leaves a relief or a lattice as facets at once, without a search for faces."),
    NUMBER(expect.tolerance, 0.01, 1e-6, 1000,
           "How far a surface may be from the expected one, in millimetres. `--expect-tolerance` sets it."),
    NUMBER(history.tolerance, 1e-4, 1e-7, 1e-2,
           "How far a replayed history may be from the converted solid and be complete, as a share of its diagonal. A "
           "noisy mesh widens it."),
    NUMBER(history.seconds, 13, 0, 1e6,
           "The processor time in which a history is sought and its parameters are tested. A part of over 200 faces "
           "gets more, up to three times as much."),
    SWITCH(drawing.flat, false,
           "`--curves` writes the outline, the holes and the pockets as closed contours in the XY plane. `--flat` sets "
           "it."),
    CUT(drawing.section,
        "`--curves` writes the section at this plane, whatever `drawing.flat` says. `--section` sets it."),
};

enum { KEY_COUNT = sizeof KEYS / sizeof *KEYS };

double unit_millimetres(Unit unit) {
    static const double lengths[] = {1, 25.4, 10, 1000, 1};
    return lengths[unit];
}

static void store(Config *config, const Key *key, const Value *value) {
    static const size_t sizes[] = {[KEY_NUMBER] = sizeof value->number,
                                   [KEY_CHOICE] = sizeof value->choice,
                                   [KEY_SWITCH] = sizeof value->on,
                                   [KEY_CUT] = sizeof value->cut};
    memcpy((char *)config + key->offset, value, sizes[key->kind]);
}

static cJSON *fetch(const Config *config, const Key *key) {
    const void *field = (const char *)config + key->offset;
    if (key->kind == KEY_NUMBER) return cJSON_CreateNumber(*(const double *)field);
    if (key->kind == KEY_CHOICE) return cJSON_CreateString(key->choices[*(const int *)field]);
    if (key->kind == KEY_CUT) return cJSON_CreateString(((const CuttingPlane *)field)->text);
    return cJSON_CreateBool(*(const bool *)field);
}

Config config_default(void) {
    Config config = {0};
    for (int i = 0; i < KEY_COUNT; i++) store(&config, &KEYS[i], &KEYS[i].initial);
    return config;
}

static const char *allowed_values(Arena *arena, const Key *key) {
    if (key->kind == KEY_NUMBER) return arena_format(arena, "a number from %g to %g", key->least, key->most);
    if (key->kind == KEY_SWITCH) return "true or false";
    if (key->kind == KEY_CUT)
        return "none, middle, x, y, z, a plane such as z=5, or a point and a normal as X,Y,Z:X,Y,Z";
    const char *text = key->choices[0];
    for (const char *const *choice = key->choices + 1; *choice; choice++)
        text = arena_format(arena, "%s%s%s", text, choice[1] ? ", " : " or ", *choice);
    return text;
}

static bool accept(const Key *key, const cJSON *json, Value *value) {
    switch (key->kind) {
    case KEY_SWITCH: value->on = cJSON_IsTrue(json); return cJSON_IsBool(json);
    case KEY_CUT: return cJSON_IsString(json) && cutting_plane_parse(json->valuestring, &value->cut);
    case KEY_NUMBER:
        value->number = json->valuedouble;
        return cJSON_IsNumber(json) && value->number >= key->least && value->number <= key->most;
    case KEY_CHOICE:
        for (value->choice = 0; cJSON_IsString(json) && key->choices[value->choice]; value->choice++)
            if (same_word(json->valuestring, key->choices[value->choice])) return true;
    }
    return false;
}

static bool is_section(const char *name) {
    const size_t length = strlen(name);
    for (int i = 0; i < KEY_COUNT; i++)
        if (strncmp(KEYS[i].name, name, length) == 0 && KEYS[i].name[length] == '.') return true;
    return false;
}

static Status assign(Run *run, Config *config, const char *name, const cJSON *json);

static Status assign_members(Run *run, Config *config, const char *prefix, const cJSON *object) {
    for (const cJSON *member = object->child; member; member = member->next) {
        const char *name = arena_format(run->arena, "%s%s", prefix, member->string);
        if (cJSON_GetObjectItemCaseSensitive(object, member->string) != member)
            return MISUSE(run, "the config key \"%s\" is given twice", name);
        TRY(assign(run, config, name, member));
    }
    return STATUS_OK;
}

static Status add_hint(Run *run, Config *config, const cJSON *json) {
    Hint hint;
    if (!cJSON_IsString(json) || !hint_parse(run->arena, json->valuestring, &hint))
        return MISUSE(run,
                      "each of the config key \"hints\" must be X,Y,Z=KIND with plane, cylinder, cone, sphere, torus, "
                      "freeform or facets, not %s",
                      json_text(run->arena, json, false));
    PUSH(run->arena, config->hints, hint);
    return STATUS_OK;
}

static Status assign_hints(Run *run, Config *config, const cJSON *json) {
    if (!cJSON_IsArray(json)) return MISUSE(run, "the config key \"hints\" must be a list");
    config->hints.count = 0;
    for (const cJSON *entry = json->child; entry; entry = entry->next) TRY(add_hint(run, config, entry));
    return STATUS_OK;
}

static Status assign(Run *run, Config *config, const char *name, const cJSON *json) {
    if (strcmp(name, "hints") == 0) return assign_hints(run, config, json);
    if (strcmp(name, "hints+") == 0) return add_hint(run, config, json);
    if (strcmp(name, "version") == 0) {
        if (cJSON_IsNumber(json) && json->valuedouble == CONFIG_VERSION) return STATUS_OK;
        return MISUSE(run, "the config key \"version\" must be the number %d%s", CONFIG_VERSION,
                      found_instead(run->arena, json));
    }
    if (is_section(name)) {
        if (!cJSON_IsObject(json)) return MISUSE(run, "the config key \"%s\" must be an object", name);
        return assign_members(run, config, arena_format(run->arena, "%s.", name), json);
    }
    for (const Key *key = KEYS; key < KEYS + KEY_COUNT; key++) {
        Value value;
        if (strcmp(key->name, name) != 0) continue;
        if (!accept(key, json, &value))
            return MISUSE(run, "the config key \"%s\" must be %s, not %s", name, allowed_values(run->arena, key),
                          json_text(run->arena, json, false));
        store(config, key, &value);
        return STATUS_OK;
    }
    return MISUSE(run, "unknown config key \"%s\"; --print-config lists the keys", name);
}

// People also type numbers that JSON does not allow, such as ".01" and "+5".
static cJSON *typed_value(const char *value) {
    cJSON *json = cJSON_ParseWithOpts(value, NULL, true);
    if (json) return json;
    char *end = NULL;
    const double number = strtod(value, &end);
    return end != value && !*end && isfinite(number) ? cJSON_CreateNumber(number) : cJSON_CreateString(value);
}

Status config_set(Run *run, Config *config, const char *key, const char *value) {
    cJSON *json = typed_value(value);
    const Status status = json ? assign(run, config, key, json) : FAIL(run, "out of memory");
    cJSON_Delete(json);
    return status;
}

Status config_load(Run *run, Config *config, const char *path) {
    cJSON *json = NULL;
    Status status = json_read(run, path, &json);
    if (status == STATUS_OK)
        status = cJSON_IsObject(json) ? assign_members(run, config, "", json) : MISUSE(run, "it is not a JSON object");
    cJSON_Delete(json);
    return status == STATUS_OK ? status : MISUSE(run, "%s: %s", path, run->error);
}

const char *config_json(Arena *arena, const Config *config) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "version", CONFIG_VERSION);
    for (const Key *key = KEYS; key < KEYS + KEY_COUNT; key++) {
        const int length = (int)strcspn(key->name, ".");
        const char *name = arena_format(arena, "%.*s", length, key->name);
        cJSON *section = cJSON_GetObjectItemCaseSensitive(json, name);
        if (!section) section = cJSON_AddObjectToObject(json, name);
        cJSON_AddItemToObject(section, key->name + length + 1, fetch(config, key));
    }
    cJSON *hints = cJSON_AddArrayToObject(json, "hints");
    EACH (hint, config->hints) cJSON_AddItemToArray(hints, cJSON_CreateString(hint->text));
    const char *text = json_text(arena, json, true);
    cJSON_Delete(json);
    return text;
}

const char *config_reference(Arena *arena) {
    const Config initial = config_default();
    const char *text = "| key | default | allowed | meaning |\n|---|---|---|---|\n";
    for (const Key *key = KEYS; key < KEYS + KEY_COUNT; key++) {
        cJSON *value = fetch(&initial, key);
        text = arena_format(arena, "%s| `%s` | `%s` | %s | %s |\n", text, key->name, json_text(arena, value, false),
                            allowed_values(arena, key), key->meaning);
        cJSON_Delete(value);
    }
    return arena_format(arena,
                        "%s| `hints` | `[]` | a list of `\"X,Y,Z=KIND\"` | The kinds of the faces at some points, in "
                        "millimetres. Each `--hint` adds one. |\n",
                        text);
}
