#include "support/archive.h"

#include <string.h>
#include <unistd.h>
#include <zip.h>

Bytes zipped(const char *const *parts) {
    static const char path[] = ".zipped";
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    assert_non_null(zip);
    for (; *parts; parts += 2)
        assert_true(zip_file_add(zip, parts[0], zip_source_buffer(zip, parts[1], strlen(parts[1]), 0), 0) >= 0);
    assert_int_equal(zip_close(zip), 0);
    const Bytes bytes = load(path);
    unlink(path);
    return bytes;
}

const char *mesh_xml(Triangles triangles) {
    const char *vertices = "", *faces = "";
    EACH (p, triangles) vertices = FORMAT("%s<vertex x='%.9g' y='%.9g' z='%.9g'/>\n", vertices, p->x, p->y, p->z);
    for (int i = 0; i < triangles.count; i += 3)
        faces = FORMAT("%s<triangle v1='%d' v2='%d' v3='%d'/>\n", faces, i, i + 1, i + 2);
    return FORMAT("<mesh><vertices>%s</vertices><triangles>%s</triangles></mesh>", vertices, faces);
}

const char *model_xml(const char *unit, const char *objects, const char *items) {
    return FORMAT("<model unit='%s'><resources>%s</resources><build>%s</build></model>", unit, objects, items);
}
