#include "products/feature/recipe/read.h"

#include "base/text.h"
#include "products/feature/recipe/read_sketch.h"

#include <string.h>

// In millimetres, for a file that gives no "tolerance": ten times what OpenCASCADE resolves.
static const double DEFAULT_FUZZ = 1e-6;
enum { MOST_COPIES = 10000 };   // in all rows of a pattern; each is a boolean operation
enum { MOST_SOLIDS = 1000000 }; // more than any part has, and well within an int

static int edge_count(const Sketch *section) {
    const Contour *outline = section->profiles.at[0].at;
    return outline->at[0].kind == SEGMENT_RECTANGLE ? 4 : outline->count;
}

static Status read_sections(Reader *reader, const cJSON *sections, Feature *loft) {
    TRY(read_list(reader->run, sections, "sections", 2));
    loft->sections.at = NEW(reader->run->arena, Sketch, cJSON_GetArraySize(sections));
    const cJSON *section;
    cJSON_ArrayForEach(section, sections) {
        Sketch *sketch = &loft->sections.at[loft->sections.count++];
        TRY(read_sketch(reader, section, true, sketch));
        if (edge_count(sketch) != edge_count(loft->sections.at))
            return FAIL(reader->run, "each section must have as many segments as the first");
    }
    return STATUS_OK;
}

static Status read_sketched(Reader *reader, const cJSON *json, Feature *feature) {
    int operation;
    TRY(read_word(reader->run, json, "operation", OPERATION_WORDS, OPERATION_KINDS, &operation));
    feature->operation = (Operation)operation;
    feature->through = reader->version > 1 && feature->kind == FEATURE_EXTRUDE && operation == OPERATION_CUT &&
                       cJSON_IsTrue(item(json, "through")) && !is_overridden(reader, entry_of(reader, json, "depth"));
    if (feature->kind == FEATURE_SWEEP) TRY(read_contour(reader, item(json, "path"), "path", 3, &feature->path));
    if (feature->kind == FEATURE_LOFT) return read_sections(reader, item(json, "sections"), feature);
    return read_sketch(reader, json, feature->kind == FEATURE_SWEEP, &feature->sketch);
}

static Status together(Run *run, const Feature *feature, SizeKind a, SizeKind b) {
    if ((feature->size[a] != 0) == (feature->size[b] != 0)) return STATUS_OK;
    return FAIL(run, "\"%s\" and \"%s\" go together", SIZE_RULES[a].key, SIZE_RULES[b].key);
}

static Status read_hole(Reader *reader, const cJSON *json, Feature *hole) {
    Run *run = reader->run;
    const double *size = hole->size, mouth = size[SIZE_BORE_DIAMETER] + size[SIZE_SINK_DIAMETER];
    hole->operation = OPERATION_CUT;
    TRY(together(run, hole, SIZE_BORE_DIAMETER, SIZE_BORE_DEPTH));
    TRY(together(run, hole, SIZE_SINK_DIAMETER, SIZE_SINK_ANGLE));
    if (cJSON_IsTrue(item(json, "through")) == (size[SIZE_DEPTH] > 0))
        return FAIL(run, "it needs either a \"depth\" or \"through\": true");
    if (size[SIZE_BORE_DIAMETER] > 0 && size[SIZE_SINK_DIAMETER] > 0)
        return FAIL(run, "it cannot have both a counterbore and a countersink");
    if (mouth > 0 && mouth <= size[SIZE_DIAMETER])
        return FAIL(run, "its counterbore or countersink must be wider than it");
    const Places outline = hole_outline(run->arena, hole, LONGEST_LENGTH);
    if (outline.at[outline.count - 3].y >= outline.at[outline.count - 2].y)
        return FAIL(run, "it must be deeper than its counterbore or countersink");
    return read_points(reader, entry_of(reader, json, "centers"), 2, 0, &hole->places);
}

static Status read_source(Reader *reader, const cJSON *json, const char *key, Feature *feature) {
    const char *name = cJSON_GetStringValue(json);
    const Features *earlier = &reader->history->features;
    EACH (source, *earlier) {
        if (!name || strcmp(name, source->name) != 0 || !(is_sketched(source) || source->kind == FEATURE_HOLE))
            continue;
        PUSH(reader->run->arena, feature->sources, (int)(source - earlier->at));
        return STATUS_OK;
    }
    return FAIL(reader->run, "\"%s\" must name an earlier extrusion, revolution, sweep, loft or hole", key);
}

static Status read_pattern(Reader *reader, const cJSON *json, Feature *pattern) {
    const double *size = pattern->size;
    TRY(together(reader->run, pattern, SIZE_ROWS, SIZE_ROW_SPACING));
    if (is_circular(pattern) ? size[SIZE_SPACING] + size[SIZE_ROWS] > 0 : size[SIZE_SPACING] == 0)
        return FAIL(reader->run, "it needs either an \"angle\", or a \"spacing\" and perhaps \"rows\"");
    if (size[SIZE_COUNT] != round(size[SIZE_COUNT]) || size[SIZE_ROWS] != round(size[SIZE_ROWS]) ||
        size[SIZE_COUNT] * size[SIZE_ROWS] > MOST_COPIES)
        return FAIL(reader->run, "\"count\" and \"rows\" must be whole numbers, and give at most %d copies",
                    MOST_COPIES);
    return read_source(reader, item(json, "feature"), "feature", pattern);
}

static Status read_mirror(Reader *reader, const cJSON *sources, Feature *mirror) {
    TRY(read_list(reader->run, sources, "features", 1));
    const cJSON *source;
    cJSON_ArrayForEach(source, sources) TRY(read_source(reader, source, "features", mirror));
    return STATUS_OK;
}

static Status read_trim(Run *run, const cJSON *json, Feature *trim) {
    int surface;
    TRY(read_word(run, json, "surface", TRIM_WORDS, TRIM_KINDS, &surface));
    trim->surface = (TrimSurface)surface;
    trim->operation = OPERATION_INTERSECT;
    if ((surface == TRIM_PLANE) == (trim->size[SIZE_DIAMETER] == 0)) return STATUS_OK;
    return FAIL(run, "a cylinder and a sphere need a \"diameter\", and a plane has none");
}

static Status read_import(Run *run, const cJSON *json, Feature *import) {
    const char *step = cJSON_GetStringValue(item(json, "step"));
    if (!step) return FAIL(run, "\"step\" must be the text of a STEP file");
    import->step = text_as_utf8(run->arena, step);
    return STATUS_OK;
}

static Status read_whole(Reader *reader, const cJSON *json, const char *key, int *whole) {
    if (!item(json, key)) return STATUS_OK;
    double number;
    TRY(read_number(reader, plain_entry(json, key), 0, MOST_SOLIDS, &number));
    *whole = (int)number;
    return number == round(number) ? STATUS_OK : FAIL(reader->run, "\"%s\" must be a whole number", key);
}

// A misspelt size would otherwise be left out without a word.
static Status read_sizes(Reader *reader, const cJSON *json, Feature *feature) {
    const unsigned bit = 1U << feature->kind;
    const cJSON *given;
    cJSON_ArrayForEach(given, json) {
        bool known = strcmp(given->string, "body") == 0;
        for (SizeKind s = 0; s < SIZE_KINDS; s++)
            known |= (SIZE_RULES[s].allowed_in & bit) && strcmp(given->string, SIZE_RULES[s].key) == 0;
        if (cJSON_IsNumber(given) && !known) return FAIL(reader->run, "it has no size called \"%s\"", given->string);
    }
    for (SizeKind s = 0; s < SIZE_KINDS; s++) {
        const SizeRule *rule = &SIZE_RULES[s];
        if ((rule->needed_by & bit) || ((rule->allowed_in & bit) && item(json, rule->key)))
            TRY(read_number(reader, entry_of(reader, json, rule->key), rule->above, rule->most, &feature->size[s]));
    }
    return STATUS_OK;
}

static Status read_particulars(Reader *reader, const cJSON *json, Feature *feature) {
    if (is_sketched(feature)) return read_sketched(reader, json, feature);
    if (feature->kind == FEATURE_IMPORT) return read_import(reader->run, json, feature);
    if (is_dressing(feature))
        return read_points(reader, entry_of(reader, json, places_key(feature)), 3, 0, &feature->places);
    TRY(read_frame(reader, json, "plane", &feature->sketch.plane));
    if (feature->kind == FEATURE_PATTERN) return read_pattern(reader, json, feature);
    if (feature->kind == FEATURE_MIRROR) return read_mirror(reader, item(json, "features"), feature);
    return feature->kind == FEATURE_HOLE ? read_hole(reader, json, feature) : read_trim(reader->run, json, feature);
}

static Status read_feature(Reader *reader, const cJSON *json, Feature *feature) {
    Run *run = reader->run;
    const Features *earlier = &reader->history->features;
    int kind;
    TRY(read_word(run, json, "type", FEATURE_WORDS, FEATURE_KINDS, &kind));
    feature->kind = (FeatureKind)kind;
    EACH (other, *earlier)
        if (strcmp(other->name, feature->name) == 0) return FAIL(run, "an earlier feature has the same name");
    const int before = earlier->count ? feature[-1].body : 1;
    feature->body = before;
    TRY(read_whole(reader, json, "body", &feature->body));
    if (feature->body < before) return FAIL(run, "it must stand with the other features of body %d", feature->body);
    TRY(read_sizes(reader, json, feature));
    const bool adds = kind == FEATURE_IMPORT || is_sketched(feature);
    if (adds || !starts_body(earlier, feature)) TRY(read_particulars(reader, json, feature));
    if (starts_body(earlier, feature) && !(adds && feature->operation == OPERATION_ADD))
        return FAIL(run, "the first feature must add material");
    const cJSON *face;
    cJSON_ArrayForEach(face, item(json, "faces")) PUSH(run->arena, feature->faces, face->valueint);
    return STATUS_OK;
}

static const char *name_in(Arena *arena, const cJSON *json, const char *otherwise) {
    const char *name = cJSON_GetStringValue(item(json, "name"));
    return name && *name ? text_as_utf8(arena, name) : otherwise;
}

static Status read_parameters(Run *run, const cJSON *json, Parameters *parameters) {
    if (json && !cJSON_IsObject(json)) return FAIL(run, "\"parameters\" must give names their numbers");
    const cJSON *entry;
    cJSON_ArrayForEach(entry, json) {
        const Parameter parameter = {text_as_utf8(run->arena, entry->string), cJSON_GetNumberValue(entry)};
        const char *fault = !is_parameter_name(parameter.name) ? "must be named with a to z, then also digits and _"
                            : parameter_index(*parameters, parameter.name) >= 0 ? "is there twice"
                            : !isfinite(parameter.value)                        ? "must be a number"
                                                                                : NULL;
        if (fault) return FAIL(run, "the parameter \"%s\" %s", parameter.name, fault);
        PUSH(run->arena, *parameters, parameter);
    }
    return STATUS_OK;
}

static Status change_parameters(Run *run, Parameters changes, Parameters parameters) {
    EACH (change, changes) {
        const int p = parameter_index(parameters, change->name);
        if (p < 0)
            return MISUSE(run, "there is no parameter \"%s\"; it has %s", change->name,
                          parameter_names(run->arena, parameters));
        if (is_count(change) && change->value != round(change->value))
            return MISUSE(run, "%s must be a whole number", change->name);
        parameters.at[p].value = change->value;
    }
    return STATUS_OK;
}

static Status read_features(Reader *reader, const cJSON *list) {
    Run *run = reader->run;
    Features *features = &reader->history->features;
    TRY(read_list(run, list, "features", reader->history->shortfall ? 0 : 1));
    features->at = NEW(run->arena, Feature, cJSON_GetArraySize(list));
    const cJSON *entry;
    cJSON_ArrayForEach(entry, list) {
        Feature *feature = &features->at[features->count];
        feature->name = name_in(run->arena, entry, arena_format(run->arena, "feature%d", features->count + 1));
        if (read_feature(reader, entry, feature) != STATUS_OK)
            return FAIL(run, "%s", about_feature(run->arena, reader->history, features->count, run->error));
        features->capacity = ++features->count;
    }
    return STATUS_OK;
}

static Status read_all(Reader *reader, const cJSON *json, Parameters changes) {
    Run *run = reader->run;
    History *history = reader->history;
    const double version = cJSON_GetNumberValue(item(json, "version"));
    if (version != 1 && version != HISTORY_VERSION)
        return FAIL(run, "a history must have \"version\" 1 or %d%s", HISTORY_VERSION,
                    found_instead(run->arena, item(json, "version")));
    reader->version = (int)version;
    *history = (History){.name = name_in(run->arena, json, "part"), .placement = WORLD, .fuzz = DEFAULT_FUZZ};
    if (version > 1) TRY(read_parameters(run, item(json, "parameters"), &history->parameters));
    TRY(change_parameters(run, changes, history->parameters));
    if (item(json, "placement")) TRY(read_frame(reader, json, "placement", &history->placement));
    if (item(json, "tolerance"))
        TRY(read_number(reader, entry_of(reader, json, "tolerance"), 0, LONGEST_LENGTH, &history->fuzz));
    // What the search found out about the part, which a replay cannot see for itself.
    const char *reason = cJSON_GetStringValue(item(json, "reason"));
    if (cJSON_IsFalse(item(json, "complete")))
        history->shortfall = reason && *reason ? text_as_utf8(run->arena, reason) : "its file says so";
    TRY(read_whole(reader, json, "solids", &history->solids));
    return read_features(reader, item(json, "features"));
}

Status read_history(Run *run, const cJSON *json, History *history) {
    return read_all(&(Reader){.run = run, .history = history}, json, (Parameters){0});
}

Status read_edited(Run *run, const cJSON *json, const History *stored, Parameters changes, History *history) {
    TRY(read_all(&(Reader){.run = run, .history = history, .evaluating = true}, json, changes));
    for (int f = 0; f < history->features.count; f++)
        if (turns_over(&stored->features.at[f].sketch, &history->features.at[f].sketch))
            return FAIL(
                run, "%s",
                about_feature(run->arena, history, f, "a side of its sketch shrinks to nothing and turns over"));
    return STATUS_OK;
}
