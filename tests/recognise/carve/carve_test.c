#include "mesh/around.h"
#include "recognise/carve/carve.h"
#include "support/conversion.h"
#include "support/parsing.h"
#include "support/scanner.h"

static const double SPACING = 0.6;

typedef struct {
    Mesh mesh;
    Regions regions;
    Flaws flaws;
} Carving;

static Region facing_plane(Vec3 origin) { return (Region){.surface = surface_plane(origin, unit(origin))}; }

// The sides of a block of 24 x 16 x 10, its top last.
static Regions block_regions(void) {
    const Vec3 origins[] = {{12, 0, 0}, {-12, 0, 0}, {0, 8, 0}, {0, -8, 0}, {0, 0, -5}, {0, 0, 5}};
    Regions regions = {0};
    PUSH(test_arena(), regions.list, flat_region(vec3(0, 0, 0), vec3(0, 0, 1), 0, REASON_UNRECOGNISED));
    for (int i = 0; i < COUNT(origins); i++) PUSH(test_arena(), regions.list, facing_plane(origins[i]));
    return regions;
}

// Of the surfaces that face its way. The point is shifted first, so that the borders are ragged and misplaced.
static int rough_label(const Regions *regions, Vec3 point, Vec3 normal) {
    int best = FREE_REGION;
    double least = 1.5;
    point = add_scaled(point, vec3(sin(3 * point.y), sin(3 * point.z), sin(3 * point.x)), 0.3);
    for (int r = FREE_REGION + 1; r < regions->list.count; r++) {
        const Foot foot = surface_foot(&regions->list.at[r].surface, point);
        const double facing = dot(foot.normal, normal) * (regions->list.at[r].reversed ? -1 : 1);
        if (fabs(foot.distance) + 1 - facing >= least) continue;
        least = fabs(foot.distance) + 1 - facing;
        best = r;
    }
    return best;
}

static Carving carve(Shape *shape, Regions regions) {
    Arena *arena = test_arena();
    const Soup soup = parsed(binary_stl(arena, scan_shape(arena, shape, vec3(12, 8, 5), (Scanner){SPACING, 0.02, 2})));
    const Config config = config_default();
    Bodies bodies;
    assert_int_equal(build_bodies(test_run(), &soup, &config, &bodies), STATUS_OK);
    const Mesh *scan = &bodies.list.at[0].mesh;
    const int count = scan->points.count;
    const Groups neighbours = vertex_neighbours(arena, scan);
    Vec3 *normals = vertex_vectors(arena, scan);
    int *labels = NEW(arena, int, count);
    for (int v = 0; v < count; v++)
        labels[v] = rough_label(&regions, scan->points.at[v], normals[v] = unit(normals[v]));
    const ScanPoints witnesses = {scan->points.at, normals, &neighbours, labels,
                                  count,           count,   SPACING,     NEW(arena, double, regions.list.count)};
    Arena own = {0};
    Carving carving;
    const Carver *carver = start_carving(test_run(), &own, &witnesses, &regions, 30);
    const bool solid = carved_mesh(test_run(), carver, &carving.mesh, &carving.regions, &carving.flaws);
    arena_free(&own);
    assert_true(solid && mesh_is_closed(&carving.mesh));
    assert_int_equal(carving.flaws.count, 0);
    return carving;
}

static double block(Vec3 p) { return block_distance(p, vec3(12, 8, 5), 0); }

static double bored_block(Vec3 p) { return greater(block(p), 4 - hypot(p.x, p.y)); }

TEST(ragged_labels_give_the_exact_solid) {
    Regions regions = block_regions();
    PUSH(test_arena(), regions.list, (Region){{SURFACE_CYLINDER, WORLD, .radius = 4}, .reversed = true});
    const Carving c = carve(bored_block, regions);
    assert_int_equal(c.regions.list.count, 7);
    assert_int_equal(c.mesh.points.count - triangle_count(&c.mesh) / 2, 0);
    assert_near(mesh_volume(&c.mesh), (24 * 16 - PI * 16) * 10, 15);
    for (int h = 0; h < c.mesh.corners.count; h++)
        assert_near(
            surface_distance(&c.regions.list.at[c.regions.of_triangle[h / 3]].surface, corner_point(&c.mesh, h)), 0,
            1e-3);
}

static double stepped_block(Vec3 p) { return greater(block(p), lesser(p.x, p.z - 2)); }

TEST(a_face_that_no_label_has_is_added_as_a_plane) {
    Regions regions = block_regions();
    PUSH(test_arena(), regions.list, facing_plane(vec3(0, 0, 2)));
    const Carving c = carve(stepped_block, regions);
    assert_int_equal(c.regions.list.count, 8);
    assert_near(mesh_volume(&c.mesh), 24 * 16 * 10 - 12 * 16 * 3, 16 * 3 * SPACING + 5);
}

// With a fillet of 4 along its edge at x = 12 and z = 5.
static double filleted_block(Vec3 p) {
    return p.x > 8 && p.z > 1 ? greater(block(p), hypot(p.x - 8, p.z - 1) - 4) : block(p);
}

TEST(a_fillet_meets_its_faces_whether_it_touches_them_or_falls_short) {
    for (int shy = 0; shy < 2; shy++) {
        Regions regions = block_regions();
        const Surface fillet = {SURFACE_CYLINDER, frame_about(vec3(8, 0, 1), vec3(0, 1, 0)), .radius = 4 - 0.1 * shy};
        PUSH(test_arena(), regions.list, (Region){.surface = fillet});
        const Carving c = carve(filleted_block, regions);
        assert_int_equal(c.regions.list.count, 7);
        assert_near(mesh_volume(&c.mesh), (24 * 10 - (1 - PI / 4) * 16) * 16, 20);
    }
}
