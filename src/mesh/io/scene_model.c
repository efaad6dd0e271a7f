// The 3MF Core Specification, and the references between parts that the Production Extension adds.
#include "mesh/io/scene.h"

#include "mesh/io/extensions.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Scene *scene;
    Ints parts;   // to be read, the root first
    bool *listed; // for each part of the package
    int part;
    // Of this part's <model>:
    const char *core; // the namespace, which differs among the versions of 3MF; NULL before that element
    double unit;
    Prefixes prefixes;
    int foreign_depth; // within an element of another namespace, where all is that namespace's affair
    SceneObject object;
    bool in_object;
    Purpose if_true; // what the object is for, if the setting that is being read is true
} Reader;

static Status take_unit(Reader *reader, const XmlElement *model) {
    static const struct {
        const char *name;
        double millimetres;
    } units[] = {{"", 1},        {"millimeter", 1}, {"micron", 1e-3}, {"centimeter", 10},
                 {"inch", 25.4}, {"foot", 304.8},   {"meter", 1000}};
    Scene *scene = reader->scene;
    const char *name = xml_attribute(model, "unit");
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (!same_word(name, units[i].name)) continue;
        reader->unit = units[i].millimetres;
        if (reader->part == scene->root) scene->unit = reader->unit;
        return STATUS_OK;
    }
    return FAIL(scene->run, "the unit \"%s\" is not known", name);
}

static Status begin_model(Reader *reader, const XmlElement *element) {
    Scene *scene = reader->scene;
    if (!xml_is(element, "model")) return FAIL(scene->run, "it holds a <%s>, and no 3MF <model>", element->name);
    reader->core = arena_format(scene->arena, "%s", element->space);
    TRY(check_required_extensions(scene->run, xml_attribute(element, "requiredextensions"), reader->prefixes));
    return take_unit(reader, element);
}

static Status begin_object(Reader *reader, const XmlElement *element) {
    const char *name = xml_attribute(element, "name"), *type = xml_attribute(element, "type");
    if (reader->in_object) return FAIL(reader->scene->run, "an object begins inside another");
    reader->in_object = true;
    reader->object = (SceneObject){.part = reader->part,
                                   .unit = reader->unit,
                                   .name = *name ? arena_format(reader->scene->arena, "%s", name) : NULL,
                                   .purpose = strstr(type, "support")    ? PURPOSE_SUPPORT
                                              : same_word(type, "other") ? PURPOSE_MODIFIER
                                                                         : PURPOSE_PART};
    return xml_index(reader->scene->run, element, "id", &reader->object.id);
}

static Status take_vertex(Reader *reader, const XmlElement *element) {
    Run *run = reader->scene->run;
    Vec3 point;
    TRY(xml_numbers(run, element, "x", &point.x, 1));
    TRY(xml_numbers(run, element, "y", &point.y, 1));
    TRY(xml_numbers(run, element, "z", &point.z, 1));
    PUSH(reader->scene->arena, reader->object.vertices, point);
    return STATUS_OK;
}

static Status take_triangle(Reader *reader, const XmlElement *element) {
    static const char *const names[] = {"v1", "v2", "v3"};
    Run *run = reader->scene->run;
    SceneObject *object = &reader->object;
    if (object->corners.count / 3 >= MOST_TRIANGLES) return FAIL(run, "it has more than %d triangles", MOST_TRIANGLES);
    for (int k = 0; k < 3; k++) {
        int vertex = 0;
        TRY(xml_index(run, element, names[k], &vertex));
        if (vertex >= object->vertices.count)
            return FAIL(run, "a triangle uses vertex %d, and there are %d", vertex, object->vertices.count);
        PUSH(reader->scene->arena, object->corners, vertex);
    }
    return STATUS_OK;
}

static void list_part(Reader *reader, int part) {
    if (!reader->listed[part]) PUSH(reader->scene->arena, reader->parts, part);
    reader->listed[part] = true;
}

static Status take_instance(Reader *reader, const XmlElement *element, Instances *instances) {
    Scene *scene = reader->scene;
    const char *path = xml_attribute_in(element, PRODUCTION_SPACE, "path");
    Instance instance = {.part = *path ? package_find(&scene->package, path) : reader->part};
    if (instance.part < 0) return FAIL(scene->run, "the package lacks %s", path);
    list_part(reader, instance.part);
    TRY(xml_index(scene->run, element, "objectid", &instance.id));
    double m[] = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0};
    if (*xml_attribute(element, "transform"))
        TRY(xml_numbers(scene->run, element, "transform", m, sizeof m / sizeof *m));
    instance.placement = (Placement){{m[0], m[1], m[2]}, {m[3], m[4], m[5]}, {m[6], m[7], m[8]}, {m[9], m[10], m[11]}};
    PUSH(scene->arena, *instances, instance);
    return STATUS_OK;
}

// Cura marks such objects in the model itself.
static Purpose purpose_of_setting(const char *name) {
    name += strncmp(name, "cura:", strlen("cura:")) == 0 ? strlen("cura:") : 0;
    if (same_word(name, "support_mesh")) return PURPOSE_SUPPORT;
    const bool modifier =
        same_word(name, "cutting_mesh") || same_word(name, "infill_mesh") || same_word(name, "anti_overhang_mesh");
    return modifier ? PURPOSE_MODIFIER : PURPOSE_PART;
}

static Status on_start(void *context, const XmlElement *element) {
    Reader *reader = context;
    if (!reader->core) return begin_model(reader, element);
    if (reader->foreign_depth || strcmp(element->space, reader->core) != 0) {
        reader->foreign_depth++;
        if (!reader->object.unread) reader->object.unread = extension_shape(element);
        return STATUS_OK;
    }
    if (xml_is(element, "vertex")) return take_vertex(reader, element);
    if (xml_is(element, "triangle")) return take_triangle(reader, element);
    if (xml_is(element, "object")) return begin_object(reader, element);
    if (xml_is(element, "component")) return take_instance(reader, element, &reader->object.components);
    if (xml_is(element, "item") && reader->part == reader->scene->root)
        return take_instance(reader, element, &reader->scene->build);
    if (xml_is(element, "metadata")) reader->if_true = purpose_of_setting(xml_attribute(element, "name"));
    return STATUS_OK;
}

static void on_end(void *context, const char *name, const char *text) {
    Reader *reader = context;
    if (reader->foreign_depth) {
        reader->foreign_depth--;
        return;
    }
    if (!reader->in_object) return;
    if (reader->if_true != PURPOSE_PART && same_word(text, "true")) reader->object.purpose = reader->if_true;
    reader->if_true = PURPOSE_PART;
    if (strcmp(name, "object") != 0) return;
    PUSH(reader->scene->arena, reader->scene->objects, reader->object);
    reader->object = (SceneObject){0};
    reader->in_object = false;
}

static void on_declaration(void *context, const char *prefix, const char *space) {
    Reader *reader = context;
    Arena *arena = reader->scene->arena;
    if (!reader->core)
        PUSH(arena, reader->prefixes, (Prefix){arena_format(arena, "%s", prefix), arena_format(arena, "%s", space)});
}

static Status on_relationship(void *context, const XmlElement *element) {
    Scene *scene = context;
    const char *kind = strrchr(xml_attribute(element, "Type"), '/');
    if (kind && same_word(kind, "/3dmodel"))
        scene->root = package_find(&scene->package, xml_attribute(element, "Target"));
    return STATUS_OK;
}

static Status find_root(Scene *scene) {
    const int relationships = package_find(&scene->package, "_rels/.rels");
    scene->root = -1;
    if (relationships >= 0)
        TRY(package_parse(&scene->package, relationships, (XmlHandler){.start = on_relationship, .context = scene}));
    if (scene->root < 0) scene->root = package_find(&scene->package, "3D/3dmodel.model");
    return scene->root >= 0 ? STATUS_OK : FAIL(scene->run, "it is a ZIP archive without a 3MF model; unpack it first");
}

static int compare_objects(const void *first, const void *second) {
    const SceneObject *a = first, *b = second;
    return a->part != b->part ? a->part - b->part : a->id - b->id;
}

Status scene_read_models(Scene *scene) {
    TRY(find_root(scene));
    Reader reader = {.scene = scene, .listed = NEW(scene->arena, bool, package_part_count(&scene->package))};
    list_part(&reader, scene->root);
    for (int i = 0; i < reader.parts.count; i++) {
        reader = (Reader){.scene = scene, .parts = reader.parts, .listed = reader.listed, .part = reader.parts.at[i]};
        const XmlHandler handler = {.start = on_start, .end = on_end, .declare = on_declaration, .context = &reader};
        TRY(package_parse(&scene->package, reader.part, handler));
    }
    if (!scene->objects.count || !scene->build.count) return FAIL(scene->run, "its 3MF build places no object");
    qsort(scene->objects.at, (size_t)scene->objects.count, sizeof *scene->objects.at, compare_objects);
    for (int i = 1; i < scene->objects.count; i++)
        if (compare_objects(&scene->objects.at[i - 1], &scene->objects.at[i]) == 0)
            return FAIL(scene->run, "two objects have the id %d", scene->objects.at[i].id);
    return STATUS_OK;
}

SceneObject *scene_object(const Scene *scene, int part, int id) {
    const SceneObject key = {.part = part, .id = id};
    return bsearch(&key, scene->objects.at, (size_t)scene->objects.count, sizeof key, compare_objects);
}
