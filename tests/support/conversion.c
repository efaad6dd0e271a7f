#include "support/conversion.h"

#include "base/json.h"
#include "convert/assembly.h"
#include "products/report/outcome.h"
#include "support/parsing.h"

#include <stdlib.h>
#include <string.h>

static const double USUAL_DEFLECTION = 0.05, USUAL_DEGREES = 30;
// A usual mesh misses the volume of a round part by about a hundredth. The true surfaces must do far better.
static const double VOLUME_SHARE = 1e-5;

Model imported(const Solid *solid) {
    Model model;
    solid_save(solid, "original.step");
    assert_int_equal(kernel_import(test_run(), load("original.step"), &model), STATUS_OK);
    model.name = "part";
    return model;
}

ReadBack read_cad(const char *path, M2bFormat format) {
    static const CadFormat formats[] = {[M2B_STEP] = FORMAT_STEP, [M2B_IGES] = FORMAT_IGES, [M2B_BREP] = FORMAT_BREP};
    ReadBack found;
    if (kernel_read(test_run(), load(path), formats[format], &found) != STATUS_OK)
        fail_msg("%s: %s", path, test_run()->error);
    return found;
}

Conversion convert_file(const char *path, Request request) {
    static const char output[] = "converted";
    M2bJob *job = m2b_job_new();
    assert_non_null(job);
    m2b_set_flags(job, request.flags | M2B_VERIFY);
    M2bStatus status = request.key ? m2b_set(job, request.key, request.value) : M2B_OK;
    if (status == M2B_OK) status = m2b_convert(job, path);
    if (status == M2B_OK) status = m2b_write(job, output, request.format);
    const bool written = status == M2B_OK;
    if (written) status = m2b_judge(job);
    Conversion conversion = {
        .status = status, .error = FORMAT("%s", m2b_error(job)), .report = FORMAT("%s", m2b_report(job))};
    m2b_job_free(job);
    if (written) {
        conversion.file = load(output);
        conversion.found = read_cad(output, request.format);
    }
    return conversion;
}

Conversion convert_triangles(Triangles triangles, Request request) {
    return convert_file(save("part.stl", binary_stl(test_arena(), triangles)), request);
}

Conversion convert_solid(const Solid *solid, Request request) { return convert_triangles(usual_mesh(solid), request); }

Model model_of(const Solid *part) {
    const Config config = config_default();
    const Soup soup = parsed(binary_stl(test_arena(), usual_mesh(part)));
    Outcome outcome = {.model.name = "part"};
    assert_int_equal(convert_soup(test_run(), &soup, NULL, &config, &outcome), STATUS_OK);
    return outcome.model;
}

Triangles usual_mesh(const Solid *solid) {
    return solid_tessellate(test_arena(), solid, USUAL_DEFLECTION, USUAL_DEGREES);
}

Triangles joined(Triangles all, Triangles more, bool inside_out) {
    for (int i = 0; i < more.count; i++) PUSH(test_arena(), all, more.at[inside_out ? more.count - 1 - i : i]);
    return all;
}

Triangles lumpy_mesh(void) {
    const Solid *dome = solid_common(solid_sphere(10), solid_cylinder(20, 20));
    const Triangles triangles = solid_tessellate(test_arena(), dome, 0.3, 50);
    EACH (corner, triangles) *corner = vec3(1.7 * corner->x, corner->y, 0.6 * corner->z);
    return triangles;
}

Triangles open_mesh(void) {
    const Triangles box = usual_mesh(solid_box(30, 20, 10));
    Triangles kept = {0};
    for (const Vec3 *corner = box.at; corner < box.at + box.count; corner += 3) {
        if (corner[0].z > 0 && corner[1].z > 0 && corner[2].z > 0) continue;
        for (int i = 0; i < 3; i++) PUSH(test_arena(), kept, corner[i]);
    }
    return kept;
}

int faces_with_radius(const ReadBack *found, SurfaceKind kind, double radius, double slack) {
    int count = 0;
    EACH (face, found->faces)
        count += face->analytic && face->surface.kind == kind && fabs(face->surface.radius - radius) <= slack;
    return count;
}

int faces_of(const ReadBack *found, SurfaceKind kind) { return faces_with_radius(found, kind, 0, HUGE_VAL); }

Surface only_surface(const ReadBack *found, SurfaceKind kind) {
    assert_int_equal(faces_of(found, kind), 1);
    Surface surface = {0};
    EACH (face, found->faces)
        if (face->analytic && face->surface.kind == kind) surface = face->surface;
    return surface;
}

double json_number(const char *json, const char *path) {
    cJSON *root = cJSON_Parse(json);
    const cJSON *item = root;
    for (char *rest = FORMAT("%s", path), *key; (key = strsep(&rest, "."));)
        item = cJSON_IsArray(item) ? cJSON_GetArrayItem(item, (int)strtol(key, NULL, 10))
                                   : cJSON_GetObjectItemCaseSensitive(item, key);
    const double value = cJSON_GetNumberValue(item);
    cJSON_Delete(root);
    if (isnan(value)) fail_msg("there is no number \"%s\" in %.500s", path, json);
    return value;
}

void assert_sound(const Conversion *conversion, int solids) {
    if (conversion->status != M2B_OK) fail_msg("%s", conversion->error);
    assert_true(conversion->found.valid);
    assert_true(conversion->found.closed);
    assert_int_equal(conversion->found.solids, solids);
}

void assert_recovered(const Conversion *conversion, const Solid *original, int solids) {
    assert_sound(conversion, solids);
    for (SurfaceKind kind = SURFACE_PLANE; kind <= SURFACE_TORUS; kind++) {
        const int found = faces_of(&conversion->found, kind), designed = solid_faces_of(original, kind);
        if (found != designed)
            fail_msg("%d faces are a %s, not %d", found, face_type_name(surface_type(kind)), designed);
    }
    assert_int_equal(conversion->found.faces.count, solid_face_count(original));
    assert_near(conversion->found.volume, solid_volume(original), VOLUME_SHARE * solid_volume(original));
}

void assert_bored_plate(const Conversion *c) {
    assert_sound(c, 1);
    assert_int_equal(c->found.faces.count, 7);
    assert_int_equal(faces_of(&c->found, SURFACE_PLANE), 6);
    assert_near(only_surface(&c->found, SURFACE_CYLINDER).radius, 5, 0.02);
    assert_int_equal(c->found.curves[CURVE_LINE], 12);
    assert_int_equal(c->found.curves[CURVE_CIRCLE], 2);
    assert_near(c->found.volume, (40 * 24 - PI * 25) * 10, 25);
}
