// PrusaSlicer stores all volumes of an object as one mesh, and notes their ranges of triangles. Bambu Studio and
// OrcaSlicer store them as components, and call them parts.
#include "mesh/io/scene.h"

#include <string.h>

// Each pointer is NULL outside its element.
typedef struct {
    Scene *scene;
    SceneObject *object;
    Volume *volume;
    Instance *part;
    int parts_seen;
} Reader;

static Purpose purpose_named(const char *word) {
    if (!*word || same_word(word, "ModelPart") || same_word(word, "normal_part")) return PURPOSE_PART;
    return same_word(word, "NegativeVolume") || same_word(word, "negative_part") ? PURPOSE_NEGATIVE : PURPOSE_MODIFIER;
}

static Status begin_volume(Reader *reader, const XmlElement *element) {
    Run *run = reader->scene->run;
    SceneObject *object = reader->object;
    int first = 0, last = 0;
    TRY(xml_index(run, element, "firstid", &first));
    TRY(xml_index(run, element, "lastid", &last));
    const Volume *before = object->volumes.count ? &object->volumes.at[object->volumes.count - 1] : &(Volume){0};
    if (first < before->first + before->count || last < first || last >= object->corners.count / 3)
        return FAIL(run, "a volume cannot hold the triangles %d to %d of object %d", first, last, object->id);
    PUSH(reader->scene->arena, object->volumes, (Volume){.first = first, .count = last - first + 1});
    reader->volume = &object->volumes.at[object->volumes.count - 1];
    return STATUS_OK;
}

// Parts that share a mesh share an id, and only their order tells them apart.
static Status begin_part(Reader *reader, const XmlElement *element) {
    const Instances components = reader->object->components;
    const Purpose purpose = purpose_named(xml_attribute(element, "subtype"));
    int id = 0;
    TRY(xml_index(reader->scene->run, element, "id", &id));
    reader->part = NULL;
    for (int i = 0; i < components.count && !reader->part; i++) {
        Instance *component = &components.at[(reader->parts_seen + i) % components.count];
        if (component->id == id) reader->part = component;
    }
    reader->parts_seen++;
    if (reader->part) reader->part->purpose = purpose;
    if (reader->part || purpose == PURPOSE_PART) return STATUS_OK;
    return FAIL(reader->scene->run, "object %d has no component %d, which is said to be no part", reader->object->id,
                id);
}

static void take_setting(Reader *reader, const char *key, const char *value) {
    Volume *volume = reader->volume;
    const char **name = volume ? &volume->name : reader->part ? &reader->part->name : &reader->object->name;
    if (same_word(key, "name") && *value) *name = arena_format(reader->scene->arena, "%s", value);
    if (volume && same_word(key, "volume_type")) volume->purpose = purpose_named(value);
    if (volume && same_word(key, "modifier") && same_word(value, "1") && volume->purpose == PURPOSE_PART)
        volume->purpose = PURPOSE_MODIFIER;
}

static Status on_start(void *context, const XmlElement *element) {
    Reader *reader = context;
    if (xml_is(element, "object")) {
        int id = 0;
        TRY(xml_index(reader->scene->run, element, "id", &id));
        *reader = (Reader){.scene = reader->scene, .object = scene_object(reader->scene, reader->scene->root, id)};
    }
    if (!reader->object) return STATUS_OK;
    if (xml_is(element, "volume")) return begin_volume(reader, element);
    if (xml_is(element, "part")) return begin_part(reader, element);
    if (xml_is(element, "metadata"))
        take_setting(reader, xml_attribute(element, "key"), xml_attribute(element, "value"));
    return STATUS_OK;
}

static void on_end(void *context, const char *name, const char *text) {
    (void)text;
    Reader *reader = context;
    if (strcmp(name, "object") == 0) reader->object = NULL;
    if (strcmp(name, "volume") == 0) reader->volume = NULL;
    if (strcmp(name, "part") == 0) reader->part = NULL;
}

Status scene_read_slicer_notes(Scene *scene) {
    static const char *const paths[] = {"Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        const int part = package_find(&scene->package, paths[i]);
        Reader reader = {.scene = scene};
        const XmlHandler handler = {.start = on_start, .end = on_end, .context = &reader};
        if (part >= 0) TRY(package_parse(&scene->package, part, handler));
    }
    return STATUS_OK;
}
