#include "mesh/io/extensions.h"

#include "mesh/io/scanner.h"

#include <string.h>

// Each is known by a part of its namespace: the host and the date differ among its versions.
static const struct {
    const char *space;
    const char *element, *shape; // NULL if it leaves the triangles to give the shape
} EXTENSIONS[] = {
    {"/3dmanufacturing/core/", NULL, NULL},
    {PRODUCTION_SPACE, NULL, NULL},
    {"/3dmanufacturing/material/", NULL, NULL},
    {"/3dmanufacturing/trianglesets/", NULL, NULL},
    {"/3dmanufacturing/beamlattice/", "beam", "a beam lattice"},
    {"/3dmanufacturing/booleanoperations/", "booleanshape", "a boolean shape"},
    {"/3dmanufacturing/displacement/", "displacementmesh", "a displacement mesh"},
    {"/3dmanufacturing/volumetric/", "levelset", "a level set"},
    {"/3dmanufacturing/implicit/", NULL, NULL}, // its functions act only through a level set
};

static bool is_known(const char *space) {
    for (size_t i = 0; i < sizeof EXTENSIONS / sizeof *EXTENSIONS; i++)
        if (strstr(space, EXTENSIONS[i].space)) return true;
    return false;
}

Status check_required_extensions(Run *run, const char *required, Prefixes declared) {
    for (Scanner s = scanner_over((Bytes){required, strlen(required)}); scan_to_word(&s);) {
        const char *name = s.at, *space = NULL;
        scan_skip_word(&s);
        const int size = (int)(s.at - name);
        EACH (prefix, declared)
            if (strncmp(prefix->name, name, (size_t)size) == 0 && !prefix->name[size]) space = prefix->space;
        if (space && is_known(space)) continue;
        return FAIL(run,
                    "it requires the extension \"%.*s\" (%s), which mesh2brep does not read; export the part as plain "
                    "3MF or STL",
                    size, name, space ? space : "not declared");
    }
    return STATUS_OK;
}

const char *extension_shape(const XmlElement *element) {
    for (size_t i = 0; i < sizeof EXTENSIONS / sizeof *EXTENSIONS; i++)
        if (EXTENSIONS[i].element && xml_is(element, EXTENSIONS[i].element) &&
            strstr(element->space, EXTENSIONS[i].space))
            return EXTENSIONS[i].shape;
    return NULL;
}
