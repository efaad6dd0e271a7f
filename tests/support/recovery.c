#include "support/recovery.h"

#include "base/json.h"

#include <stdlib.h>
#include <string.h>

// A face has no more border than this many times the root of its area, unless it is very slender.
static const double BORDER_RATIO = 16;

Recovery recover_file(const Solid *design, Bytes mesh, Request request) {
    const char *keep = getenv("KEEP_PART");
    if (keep) save(FORMAT("%s.stl", keep), mesh);
    Recovery recovery = {design, convert_file(save("part.stl", mesh), request), NULL};
    if (keep && design) solid_save(design, FORMAT("%s.step", keep));
    if (recovery.conversion.file.size) recovery.result = solid_load(save("result.step", recovery.conversion.file));
    return recovery;
}

Recovery recover_mesh(const Solid *design, Triangles mesh, Request request) {
    return recover_file(design, binary_stl(test_arena(), mesh), request);
}

Recovery recover(const Solid *design) { return recover_mesh(design, usual_mesh(design), (Request){0}); }

static const char *described(const SolidFace *face) {
    return FORMAT("%s of radius %.9g and area %.9g about %.8g,%.8g,%.8g", face_type_name(surface_type(face->kind)),
                  face->radius, face->area, face->centre.x, face->centre.y, face->centre.z);
}

static double face_distance(const SolidFace *a, const SolidFace *b) {
    return greater(greater(distance(a->centre, b->centre), fabs(a->radius - b->radius)),
                   fabs(a->area - b->area) / (BORDER_RATIO * sqrt(a->area)));
}

const char *face_difference(const Recovery *recovery, double slack) {
    const Conversion *conversion = &recovery->conversion;
    if (conversion->status != M2B_OK) return conversion->error;
    if (!conversion->found.valid || !conversion->found.closed) return "the result is not a valid solid";
    const SolidFaces designed = solid_faces(test_arena(), recovery->design);
    SolidFaces left = solid_faces(test_arena(), recovery->result);
    const char *counts = FORMAT("%d faces for %d", left.count, designed.count);
    EACH (face, designed) {
        SolidFace *nearest = NULL;
        EACH (other, left)
            if (!nearest || face_distance(face, other) < face_distance(face, nearest)) nearest = other;
        if (!nearest || nearest->kind != face->kind || !(face_distance(face, nearest) <= slack))
            return FORMAT("%s: the %s is lost; nearest to it is %s", counts, described(face),
                          nearest ? FORMAT("a %s", described(nearest)) : "nothing");
        *nearest = left.at[--left.count];
    }
    if (left.count) return FORMAT("%s: the %s was not designed", counts, described(left.at));
    return json_number(conversion->report, "faces.facet") > 0 ? "a plane is reported as a facet" : NULL;
}

Recovery assert_same_faces(Recovery recovery, double slack) {
    const char *difference = face_difference(&recovery, slack);
    if (difference) fail_msg("%s", difference);
    return recovery;
}

Recovery assert_same_edges(Recovery recovery, double slack) {
    assert_same_faces(recovery, slack);
    const SolidEdges designed = solid_edges(test_arena(), recovery.design);
    const SolidEdges found = solid_edges(test_arena(), recovery.result);
    EACH (edge, designed) {
        int alike = 0;
        EACH (other, found)
            alike += other->kind == edge->kind && distance(other->centre, edge->centre) <= slack &&
                     fabs(other->length - edge->length) <= TURN * slack;
        if (alike != 1)
            fail_msg("%d edges are like that of kind %d and length %.9g about %.8g,%.8g,%.8g", alike, edge->kind,
                     edge->length, edge->centre.x, edge->centre.y, edge->centre.z);
    }
    assert_int_equal(found.count, designed.count);
    return recovery;
}

Recovery assert_same_volume(Recovery recovery, double share) {
    assert_sound(&recovery.conversion, 1);
    assert_near(json_number(recovery.conversion.report, "faces.facet"), 0, 0);
    assert_near(solid_volume(recovery.result) / solid_volume(recovery.design), 1, share);
    return recovery;
}

int smooth_edges(const Solid *solid, CurveKind kind, double degrees) {
    const SolidEdges edges = solid_edges(test_arena(), solid);
    int count = 0;
    EACH (edge, edges) count += edge->kind == kind && edge->bend <= degrees;
    return count;
}

int reported_faces(const Recovery *recovery, const char *path, double value, double slack) {
    cJSON *root = cJSON_Parse(recovery->conversion.report);
    const char *key = FORMAT("%.*s", (int)strcspn(path, "."), path), *index = strchr(path, '.');
    const cJSON *face = NULL;
    int count = 0;
    cJSON_ArrayForEach(face, cJSON_GetObjectItemCaseSensitive(root, "face_list")) {
        const cJSON *item = cJSON_GetObjectItemCaseSensitive(face, key);
        if (index) item = cJSON_GetArrayItem(item, (int)strtol(index + 1, NULL, 10));
        count += fabs(cJSON_GetNumberValue(item) - value) <= slack;
    }
    cJSON_Delete(root);
    return count;
}

const Solid *placed(const Solid *solid, Vec3 foot, Vec3 direction) {
    const Vec3 z = vec3(0, 0, 1), axis = cross(z, direction);
    return solid_moved(solid_turned(solid, norm(axis) > 0 ? axis : vec3(1, 0, 0), angle_between(z, direction) / DEGREE),
                       foot);
}

const Solid *rod(double radius, double length, Vec3 foot, Vec3 direction) {
    return placed(solid_cylinder(radius, length), foot, direction);
}

const Solid *polygonal_bar(double radius, int sides, double height) {
    Vec2 *corners = NEW(test_arena(), Vec2, sides);
    for (int i = 0; i < sides; i++) corners[i] = (Vec2){radius * cos(i * TURN / sides), radius * sin(i * TURN / sides)};
    return solid_prism(corners, sides, height);
}

static Vec3 turned_corner(Vec2 corner, int step, int sides) {
    const double angle = step % sides * TURN / sides;
    return vec3(corner.u * cos(angle), corner.u * sin(angle), corner.v);
}

const Solid *polygonal_revolve(const Vec2 *corners, int count, int sides) {
    Triangles mesh = {0};
    for (int i = 0; i < count * sides; i++) {
        const Vec2 from = corners[i / sides], to = corners[(i / sides + 1) % count];
        const Vec3 quad[] = {turned_corner(from, i, sides), turned_corner(from, i + 1, sides),
                             turned_corner(to, i + 1, sides), turned_corner(to, i, sides)};
        for (int k = 0; k < 3 && from.u > 0; k++) PUSH(test_arena(), mesh, quad[k]);
        for (int k = 0; k < 3 && to.u > 0; k++) PUSH(test_arena(), mesh, quad[(k + 2) % 4]);
    }
    return solid_polyhedron(mesh);
}
