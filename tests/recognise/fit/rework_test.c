// Meshes whose vertices have moved since they were exported.
#include "support/random_part.h"
#include "support/recovery.h"
#include "support/rework.h"

enum { FIRST_SEED = 2, SEEDS = 6 };
// Any fewer, and simplifying removes whole faces.
enum { FEWEST_CORNERS = 1200 };
// Any more take too long.
enum { MOST_CORNERS = 15000 };

static const Vec3 UP = {0, 0, 1}, ASKEW = {3, 1, 2};

static Triangles fine_mesh(const Solid *part) { return solid_tessellate(test_arena(), part, 0.004, 8); }

static const Solid *drilled_block(void) {
    const Solid *block = solid_cut(solid_box(40, 24, 10), rod(3, 10, vec3(10, 12, 0), UP));
    return solid_turned(solid_cut(block, rod(4.5, 10, vec3(28, 12, 0), UP)), ASKEW, 35);
}

static const Solid *boss_with_fillet(void) {
    const Solid *part = solid_fillet_near(solid_box(40, 24, 6), vec3(0, 0, 3), 4);
    part = solid_fillet_near(solid_fuse(part, rod(6, 16, vec3(26, 12, 0), UP)), vec3(32, 12, 6), 2);
    return solid_chamfer_near(solid_cut(part, rod(2.5, 16, vec3(26, 12, 0), UP)), vec3(28.5, 12, 16), 1);
}

TEST(a_simplified_block_has_its_holes) {
    const Solid *part = drilled_block();
    const Recovery found = assert_same_edges(recover_mesh(part, simplified(fine_mesh(part), 0.3), (Request){0}), 0.02);
    assert_int_equal(reported_faces(&found, "radius", 3, 1e-9), 1);
    assert_int_equal(reported_faces(&found, "radius", 4.5, 1e-9), 1);
}

TEST(a_simplified_fillet_is_still_tangent) {
    const Solid *part = boss_with_fillet();
    const Recovery found = assert_same_faces(recover_mesh(part, simplified(fine_mesh(part), 0.25), (Request){0}), 0.03);
    assert_int_equal(smooth_edges(found.result, CURVE_CIRCLE, 0.1), 2);
}

TEST(a_hint_holds_on_a_simplified_mesh) {
    const Solid *part = solid_cut(solid_box(40, 24, 10), rod(3, 10, vec3(10, 12, 0), UP));
    const Conversion hinted =
        convert_triangles(simplified(fine_mesh(part), 0.3), (Request){.key = "hints+", .value = "13,12,5=freeform"});
    assert_sound(&hinted, 1);
    assert_int_equal(faces_of(&hinted.found, SURFACE_CYLINDER), 0);
}

static Triangles turned_about_x(Triangles mesh, double degrees) {
    const double c = cos(degrees * DEGREE), s = sin(degrees * DEGREE);
    EACH (p, mesh) *p = vec3(p->x, c * p->y - s * p->z, s * p->y + c * p->z);
    return mesh;
}

// Each must be sound. Returns how many have their own faces too.
static int count_recovered(Triangles (*rework)(const RandomPart *), double degrees, double slack) {
    int recovered = 0;
    for (int seed = FIRST_SEED, taken = 0; taken < SEEDS; seed++) {
        const RandomPart part = random_part(test_arena(), (uint64_t)seed);
        if (part.mesh.count > MOST_CORNERS) continue;
        taken++;
        const Recovery found = recover_mesh(solid_turned(part.solid, vec3(1, 0, 0), degrees),
                                            turned_about_x(rework(&part), degrees), (Request){0});
        assert_sound(&found.conversion, 1);
        assert_near(found.conversion.found.volume / solid_volume(part.solid), 1, 0.01);
        const char *difference = face_difference(&found, slack * part.scale);
        if (difference) print_message("seed %d, %s: %s\n", seed, part.recipe, difference);
        recovered += !difference;
    }
    return recovered;
}

static Triangles rounded(const RandomPart *part) { return on_grid(part->mesh, 1e-3 * part->scale); }

static Triangles simplified_and_rounded(const RandomPart *part) {
    return on_grid(simplified(part->mesh, greater(0.5, (double)FEWEST_CORNERS / part->mesh.count)), 1e-4 * part->scale);
}

TEST(random_parts_may_be_rounded_and_then_turned) { assert_int_equal(count_recovered(rounded, 23, 0.02), SEEDS); }

TEST(most_of_them_may_be_simplified_too) {
    assert_in_range(count_recovered(simplified_and_rounded, 71, 0.1), SEEDS * 2 / 3, SEEDS);
}

TEST(rounding_that_a_turn_has_hidden_sets_the_tolerance) {
    const Conversion exact = convert_triangles(turned_about_x(fine_mesh(solid_torus(10, 3)), 23), (Request){0});
    assert_true(json_number(exact.report, "tolerance") < 5e-6);
    const Conversion c =
        convert_triangles(turned_about_x(on_grid(fine_mesh(solid_torus(10, 3)), 1e-4), 23), (Request){0});
    assert_sound(&c, 1);
    assert_near(json_number(c.report, "tolerance"), 1e-4, 6e-5);
    assert_near(only_surface(&c.found, SURFACE_TORUS).tube, 3, 1e-4);
}

TEST(the_short_flats_of_a_simplified_slot_stay) {
    const Solid *ends = solid_fuse(rod(6, 10, vec3(20, 12, 0), UP), rod(6, 10, vec3(21, 12, 0), UP));
    const Solid *slot = solid_fuse(ends, solid_moved(solid_box(1, 12, 10), vec3(20, 6, 0)));
    const Solid *part = solid_cut(solid_box(40, 24, 10), slot);
    const Conversion c = convert_triangles(simplified(fine_mesh(part), 0.3), (Request){0});
    assert_sound(&c, 1);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_CYLINDER, 6, 0.02), 2);
    assert_int_equal(faces_of(&c.found, SURFACE_PLANE), 8);
}

// Which stage each limit strikes in depends on the machine. The result must not.
TEST(a_time_limit_leaves_a_solid_wherever_it_strikes) {
    const Solid *part = drilled_block();
    const Triangles mesh = simplified(fine_mesh(part), 0.3);
    const char *const limits[] = {"0.001", "0.003", "0.008", "0.02", "0.05"};
    for (int i = 0; i < COUNT(limits); i++) {
        const Conversion c = convert_triangles(mesh, (Request){.key = "limits.seconds", .value = limits[i]});
        assert_sound(&c, 1);
        assert_near(c.found.volume / solid_volume(part), 1, 0.01);
    }
}
