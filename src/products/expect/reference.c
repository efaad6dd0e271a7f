#include "products/expect/reference.h"

#include "base/file.h"
#include "base/json.h"
#include "exchange/kernel/kernel.h"

#include <string.h>

// The whole file is held in memory, and its lines are counted in an int.
static const size_t MOST_REFERENCE_BYTES = (size_t)1 << 31;
static const char BLANKS[] = " \t\r\n";

static Status from_step(Run *run, Bytes file, Reference *reference) {
    ReadBack found;
    TRY(kernel_read_reference(run, file, &found));
    *reference = (Reference){.solids = found.solids, .closed = found.closed, .from_step = true};
    EACH (face, found.faces)
        PUSH(run->arena, reference->faces,
             (ExpectedFace){face->analytic ? surface_type(face->surface.kind) : TYPE_FREEFORM,
                            face->surface,
                            {face->points.at, face->points.count, face->points.capacity},
                            face->area});
    return STATUS_OK;
}

// Each of these gives NAN, or an empty text, for what is missing.
static const cJSON *member(const cJSON *json, const char *key) { return cJSON_GetObjectItemCaseSensitive(json, key); }
static double number(const cJSON *json, const char *key) { return cJSON_GetNumberValue(member(json, key)); }

static const char *word(const cJSON *json, const char *key) {
    return cJSON_IsString(member(json, key)) ? member(json, key)->valuestring : "";
}

static Vec3 vector(const cJSON *list) {
    return vec3(cJSON_GetNumberValue(cJSON_GetArrayItem(list, 0)), cJSON_GetNumberValue(cJSON_GetArrayItem(list, 1)),
                cJSON_GetNumberValue(cJSON_GetArrayItem(list, 2)));
}

static bool take_surface(const cJSON *json, FaceType type, Surface *surface) {
    static const SurfaceKind kinds[TYPE_COUNT] = {
        [TYPE_PLANE] = SURFACE_PLANE,   [TYPE_CYLINDER] = SURFACE_CYLINDER, [TYPE_CONE] = SURFACE_CONE,
        [TYPE_SPHERE] = SURFACE_SPHERE, [TYPE_TORUS] = SURFACE_TORUS,       [TYPE_FACET] = SURFACE_PLANE};
    const Vec3 origin = vector(member(json, "origin"));
    const Vec3 axis = type == TYPE_SPHERE ? vec3(0, 0, 1) : unit(vector(member(json, "axis")));
    *surface = (Surface){.kind = kinds[type],
                         .frame = frame_about(origin, axis),
                         .radius = kinds[type] == SURFACE_PLANE ? 0 : number(json, "radius"),
                         .tube = type == TYPE_TORUS ? number(json, "minor_radius") : 0,
                         .angle = type == TYPE_CONE ? number(json, "half_angle") * DEGREE : 0};
    return norm(axis) > 0 && isfinite(norm(origin) + surface->radius + surface->tube + surface->angle);
}

static bool take_face(Arena *arena, const cJSON *json, ExpectedFace *face) {
    *face = (ExpectedFace){.area = number(json, "area")};
    while (face->type < TYPE_COUNT && strcmp(face_type_name(face->type), word(json, "type")) != 0) face->type++;
    if (face->type == TYPE_COUNT || !isfinite(face->area)) return false;
    if (face->type != TYPE_FREEFORM) return take_surface(json, face->type, &face->surface);
    const cJSON *points = member(json, "points");
    for (const cJSON *point = points ? points->child : NULL; point; point = point->next) {
        if (!isfinite(norm(vector(point)))) return false;
        PUSH(arena, face->points, vector(point));
    }
    return points != NULL;
}

static Status from_line(Run *run, const cJSON *line, Reference *reference) {
    const cJSON *faces = member(line, "face_list");
    if (*word(line, "error"))
        return FAIL(run, "it is no report of a converted part: that run failed with \"%s\"", word(line, "error"));
    if (!cJSON_IsArray(faces) || !cJSON_IsNumber(member(line, "solids")))
        return FAIL(run, "it is no report of a converted part");
    *reference =
        (Reference){.solids = member(line, "solids")->valueint, .closed = cJSON_IsTrue(member(line, "closed"))};
    if (*word(line, "verdict")) reference->verdict = arena_format(run->arena, "%s", word(line, "verdict"));
    for (const cJSON *json = faces->child; json; json = json->next) {
        ExpectedFace face;
        if (!take_face(run->arena, json, &face))
            return FAIL(run, "its face %d is not complete", reference->faces.count + 1);
        PUSH(run->arena, reference->faces, face);
    }
    return STATUS_OK;
}

static Status find_lines(Run *run, ReferenceFile *file) {
    const char *text = file->text.at;
    for (const char *at = text, *end = NULL; *at; at = end + strspn(end, BLANKS)) {
        cJSON *line = cJSON_ParseWithOpts(at, &end, false);
        if (!line) return json_fault(run, text, end);
        PUSH(run->arena, file->lines, at);
        PUSH(run->arena, file->parts, arena_format(run->arena, "%s", word(line, "input")));
        cJSON_Delete(line);
    }
    return STATUS_OK;
}

Status reference_read(Run *run, const char *path, ReferenceFile *file) {
    Bytes bytes;
    TRY(file_read(run, run->arena, path, MOST_REFERENCE_BYTES, &bytes));
    *file = (ReferenceFile){.text = text_decode(run->arena, bytes)};
    const char *start = file->text.at + strspn(file->text.at, BLANKS);
    if (*start == '{') return find_lines(run, file);
    file->is_step = strncmp(start, "ISO-10303-21", strlen("ISO-10303-21")) == 0;
    return file->is_step ? STATUS_OK : FAIL(run, "it is neither a STEP file nor a report");
}

Status reference_part(Run *run, const ReferenceFile *file, int line, Reference *reference) {
    if (file->is_step) return from_step(run, file->text, reference);
    cJSON *json = cJSON_Parse(file->lines.at[line]);
    const Status status = from_line(run, json, reference);
    cJSON_Delete(json);
    return status;
}
