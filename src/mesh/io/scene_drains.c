// After a line with the version, each line is "object_id=N|" and eight numbers for each hole. N counts the objects
// that have a mesh, from 1, whatever their ids are.
#include "mesh/io/scene.h"

#include "mesh/io/scanner.h"

#include <string.h>

enum { KNOWN_VERSION = 1 };

static bool take_setting(Scanner *s, const char *key, long long *value) {
    if (strncmp(s->at, key, strlen(key)) != 0) return false;
    s->at += strlen(key);
    return scan_integer(s, value);
}

static bool take_drain(Scanner *s, Drain *drain) {
    Vec3 start, axis;
    double radius = 0, length = 0;
    if (!scan_point(s, &start) || !scan_point(s, &axis) || !scan_on_line(s) || !scan_number(s, &radius) ||
        !scan_on_line(s) || !scan_number(s, &length))
        return false;
    *drain = (Drain){add_scaled(start, unit(axis), DRAIN_STICK_OUT), unit(axis), radius, length - DRAIN_STICK_OUT};
    return norm(axis) > 0 && radius > 0 && length > 0;
}

static bool take_drains(Scene *scene, Scanner *s) {
    Ints meshes = {0};
    for (int i = 0; i < scene->objects.count; i++)
        if (scene->objects.at[i].part == scene->root && scene->objects.at[i].corners.count)
            PUSH(scene->arena, meshes, i);
    while (scan_to_word(s)) {
        long long number = 0;
        if (!take_setting(s, "object_id=", &number) || number < 1 || number > meshes.count || *s->at != '|')
            return false;
        SceneObject *object = &scene->objects.at[meshes.at[number - 1]];
        for (s->at++; scan_on_line(s);) {
            Drain drain;
            if (!take_drain(s, &drain)) return false;
            PUSH(scene->arena, object->drains, drain);
        }
    }
    return true;
}

Status scene_read_drains(Scene *scene) {
    static const char path[] = "Metadata/Slic3r_PE_sla_drain_holes.txt";
    const int part = package_find(&scene->package, path);
    if (part < 0) return STATUS_OK;
    Bytes text;
    TRY(package_read(&scene->package, scene->arena, part, &text));
    Scanner s = scanner_over(text_decode(scene->arena, text));
    long long version = 0;
    if (!scan_to_word(&s)) return STATUS_OK;
    if (take_setting(&s, "drain_holes_format_version=", &version) && version == KNOWN_VERSION && take_drains(scene, &s))
        return STATUS_OK;
    return FAIL(scene->run, "%s: line %d: the drain holes are not understood; export the part from the slicer as STL",
                path, scan_line_number(&s));
}
