#include "support/command.h"
#include "support/conversion.h"
#include "support/scanner.h"

#include <string.h>

static const Vec3 REACH = {20, 12, 8};
static const Scanner NOISY = {0.6, 0.06, 0}, SMOOTHING = {0.6, 0.06, 4};

static Conversion convert_scan(Shape *shape, Scanner scanner) {
    const Conversion c = convert_triangles(scan_shape(test_arena(), shape, REACH, scanner), (Request){0});
    assert_sound(&c, 1);
    return c;
}

TEST(the_noise_is_measured_and_sets_the_tolerance) {
    const Conversion c = convert_scan(bored_plate, NOISY);
    assert_bored_plate(&c);
    assert_near(json_number(c.report, "scan.noise"), 0.06, 0.01);
    assert_near(json_number(c.report, "tolerance"), 0.18, 0.03);
    assert_near(json_number(c.report, "max_deviation"), 0.25, 0.1);
}

TEST(a_given_noise_sets_the_tolerance_but_is_not_reported_as_measured) {
    const Triangles scan = scan_shape(test_arena(), bored_plate, REACH, NOISY);
    const Conversion c = convert_triangles(scan, (Request){.key = "scan.noise", .value = "0.12"});
    assert_bored_plate(&c);
    assert_near(json_number(c.report, "tolerance"), 0.36, 1e-9);
    assert_near(json_number(c.report, "scan.noise"), 0.06, 0.01);
}

TEST(a_given_noise_does_not_make_a_scan_of_an_export) {
    const Conversion c = convert_solid(solid_cylinder(5, 10), (Request){.key = "scan.noise", .value = "0.1"});
    assert_recovered(&c, solid_cylinder(5, 10), 1);
    assert_contains(c.report, "--noise is ignored");
}

TEST(rounded_edges_become_sharp_again) {
    const Conversion c = convert_scan(bored_plate, SMOOTHING);
    assert_bored_plate(&c);
}

static double rounded_box(Vec3 p) { return block_distance(p, vec3(16, 11, 8), 4); }

TEST(fillets_stay_and_are_tangent) {
    const Conversion c = convert_scan(rounded_box, SMOOTHING);
    assert_int_equal(faces_of(&c.found, SURFACE_PLANE), 6);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_CYLINDER, 4, 0.08), 12);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_SPHERE, 4, 0.08), 8);
    assert_true(json_number(c.report, "max_gap") < 0.01);
}

// Its upper edge has a chamfer of 1.5, and its lower one a fillet of 1.6.
static double blended_disc(Vec3 p) {
    const double out = hypot(p.x, p.y) - 11, side = greater(out, fabs(p.z) - 5);
    if (p.z > 0) return greater(side, (out + p.z - 5 + 1.5) / sqrt(2));
    return out > -1.6 && p.z < -3.4 ? hypot(out + 1.6, p.z + 3.4) - 1.6 : side;
}

TEST(blends_of_a_few_spacings_are_found) {
    const Conversion c = convert_scan(blended_disc, NOISY);
    assert_int_equal(c.found.faces.count, 5);
    assert_near(only_surface(&c.found, SURFACE_TORUS).tube, 1.6, 0.1);
    assert_near(fabs(only_surface(&c.found, SURFACE_CONE).angle) / DEGREE, 45, 3);
}

static double thin_tube(Vec3 p) { return greater(fabs(hypot(p.x, p.y) - 10) - 0.8, fabs(p.z) - 7); }

TEST(a_thin_wall_keeps_its_end_faces) {
    const Conversion c = convert_scan(thin_tube, SMOOTHING);
    assert_int_equal(c.found.faces.count, 4);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_CYLINDER, 9.2, 0.03), 1);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_CYLINDER, 10.8, 0.03), 1);
}

// A bent and tapered arm, with a flat and a bore machined into it.
static double casting(Vec3 p) {
    const double width = 9 + 2 * sin(p.x / 6), bent = p.y - 0.006 * p.x * p.x;
    const double arm = 6 * (norm(vec3(p.x / 19, bent / width, p.z / 7.5)) - 1);
    return greater(greater(arm, fabs(p.z) - 5), 3 - hypot(p.x, p.y));
}

TEST(a_casting_is_a_few_free_form_faces_round_its_machined_ones) {
    const Conversion c = convert_scan(casting, NOISY);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_CYLINDER, 3, 0.03), 1);
    assert_true(faces_of(&c.found, SURFACE_PLANE) >= 2);
    assert_in_range(json_number(c.report, "faces.freeform"), 1, 10);
    assert_true(json_number(c.report, "facet_area_fraction") < 1e-3);
    assert_true(json_number(c.report, "max_deviation") < 0.5);
}

TEST(a_fine_export_is_no_scan_and_the_config_overrides_the_choice) {
    const Triangles ball = solid_tessellate(test_arena(), solid_sphere(10), 0.01, 8);
    assert_true(ball.count > 3 * 2000);
    assert_null(strstr(convert_triangles(ball, (Request){0}).report, "\"scan\""));
    const Conversion c = convert_triangles(ball, (Request){.key = "scan.mode", .value = "always"});
    assert_contains(c.report, "\"scan\"");
    assert_near(c.found.volume, 4 * PI * 1000 / 3, 1);
}

// Its faces lie along the grid, so most of its triangles are exactly coplanar.
TEST(a_voxelled_part_needs_no_noise_to_be_sharpened) {
    const Conversion c = convert_scan(bored_plate, (Scanner){0.4, 0, 4});
    assert_bored_plate(&c);
    assert_near(only_surface(&c.found, SURFACE_CYLINDER).radius, 5, 1e-3);
}

// The step of 0.1 is a fraction of the spacing, so no face of the scan is its riser.
static double stepped_plate(Vec3 p) { return block_distance(p, vec3(18, 10, p.x > 0 ? 5.1 : 5), 0); }

TEST(a_step_too_low_to_be_seen_costs_neither_of_its_planes) {
    const Conversion c = convert_scan(stepped_plate, (Scanner){0.4, 0.004, 4});
    assert_true(faces_of(&c.found, SURFACE_PLANE) >= 8);
    assert_in_range(c.found.faces.count, 9, 20);
    assert_near(c.found.volume, 36 * 20 * 10.1, 7);
}

// Its hole of radius 5 has a draft of 0.3 degrees.
static double drafted_ring(Vec3 p) {
    return greater(greater(hypot(p.x, p.y) - 11, fabs(p.z) - 6), 5 + 0.005 * p.z - hypot(p.x, p.y));
}

TEST(a_hint_holds_for_the_whole_face_of_a_scan) {
    const Triangles ring = scan_shape(test_arena(), drafted_ring, REACH, NOISY);
    const Conversion cone = convert_triangles(ring, (Request){.key = "hints+", .value = "5,0,0=cone"});
    assert_sound(&cone, 1);
    assert_int_equal(cone.found.faces.count, 4);
    assert_near(fabs(only_surface(&cone.found, SURFACE_CONE).angle), 0.005, 0.003);
    const Conversion free = convert_triangles(ring, (Request){.key = "hints+", .value = "8,0,6=freeform"});
    assert_sound(&free, 1);
    assert_int_equal(faces_of(&free.found, SURFACE_PLANE), 1);
}

static double warped_plate(Vec3 p) { return bored_plate(add(p, vec3(0, 0, 0.06 * sin(p.x / 5) * cos(p.y / 6)))); }

TEST(a_warp_is_measured_and_costs_no_faces) {
    const Conversion c = convert_scan(warped_plate, (Scanner){0.6, 0.01, 0});
    assert_bored_plate(&c);
    assert_near(json_number(c.report, "scan.noise"), 0.01, 0.003);
    assert_near(json_number(c.report, "scan.warp"), 0.022, 0.012);
    assert_true(json_number(convert_scan(bored_plate, (Scanner){0.6, 0.01, 0}).report, "scan.warp") < 0.006);
}

// A dent of 0.3 at x = -12, a lumpy blob of 0.4 at x = 12, and a stud as wide as those on the other side.
static double blemished_plate(Vec3 p) {
    const double dent = 0.3 * exp(-(squared(p.x + 12) + squared(p.y / 1.5)) / 3);
    const double blob = 0.4 * exp(-squared((squared(p.x - 12) + squared(p.y)) / 6)) * (0.8 + 0.2 * sin(2 * p.x + p.y));
    const double plate = bored_plate(add(p, vec3(0, 0, p.z > 0 ? dent - blob : 0)));
    return lesser(plate, greater(hypot(p.x - 12, p.y) - 2, fabs(p.z + 5) - 1));
}

TEST(a_dent_and_a_blob_are_departures_and_a_stud_is_a_feature) {
    const Conversion c = convert_scan(blemished_plate, (Scanner){0.4, 0.01, 0});
    assert_int_equal(c.found.faces.count, 9);
    assert_int_equal(faces_with_radius(&c.found, SURFACE_CYLINDER, 2, 0.03), 1);
    const bool dent_first = json_number(c.report, "scan.departures.0.depth") < 0;
    assert_near(json_number(c.report, "scan.departures.0.depth"), dent_first ? -0.3 : 0.4, 0.05);
    assert_near(json_number(c.report, "scan.departures.1.depth"), dent_first ? 0.4 : -0.3, 0.05);
    assert_near(json_number(c.report, "scan.departures.0.at.0"), dent_first ? -12 : 12, 2);
    assert_near(json_number(c.report, "scan.outliers"), 0.012, 0.008);
}

static double odd_ring(Vec3 p) { return greater(fabs(hypot(p.x, p.y) - 8.137) - 3.063, fabs(p.z) - 4); }

TEST(a_radius_is_within_its_uncertainty_and_is_not_rounded_beyond_it) {
    const Conversion c = convert_scan(odd_ring, (Scanner){0.4, 0.01, 0});
    int found = 0;
    for (int f = 0; f < c.found.faces.count; f++) {
        if (c.found.faces.at[f].surface.kind != SURFACE_CYLINDER) continue;
        const double radius = json_number(c.report, arena_format(test_arena(), "face_list.%d.radius", f));
        const double doubt = json_number(c.report, arena_format(test_arena(), "face_list.%d.radius_uncertainty", f));
        assert_true(doubt < 0.05);
        assert_near(radius, radius < 8 ? 5.074 : 11.2, doubt);
        found++;
    }
    assert_int_equal(found, 2);
}

TEST(a_scan_that_is_too_coarse_for_its_features_says_so) {
    const Triangles scan = scan_shape(test_arena(), bored_plate, REACH, (Scanner){2.5, 0.02, 0});
    const Conversion c = convert_triangles(scan, (Request){.key = "scan.mode", .value = "always"});
    assert_contains(c.report, "the scan is too coarse for its features");
    assert_contains(c.report, "Scan it more finely");
    assert_null(strstr(convert_scan(bored_plate, NOISY).report, "too coarse"));
    save("casting.stl", binary_stl(test_arena(), scan_shape(test_arena(), casting, REACH, NOISY)));
    const char *faceted = shell("mesh2brep casting.stl -o /dev/null --report - --set freeform.enabled=false").out;
    assert_true(json_number(faceted, "faces.facet") > 0);
    assert_null(strstr(faceted, "too coarse"));
}

// Of radius 8 and height 14, with a chamfer of 0.5 on both edges.
static double chamfered_pin(Vec3 p) {
    const double across = hypot(p.x, p.y) - 8, along = fabs(p.z) - 7;
    return greater(greater(across, along), (across + along + 0.5) / sqrt(2));
}

TEST(chamfers_on_every_edge_are_not_taken_for_blur) {
    const Conversion c = convert_scan(chamfered_pin, (Scanner){0.4, 0.005, 0});
    assert_int_equal(faces_of(&c.found, SURFACE_CONE), 2);
    assert_int_equal(c.found.faces.count, 5);
}

// With chamfers of 2.5 on its edges, and a triangle at each corner.
static double chamfered_block(Vec3 p) {
    const Vec3 out = vec3(fabs(p.x) - 14, fabs(p.y) - 10, fabs(p.z) - 8);
    const double edges = (greater(out.x + out.y, greater(out.y, out.x) + out.z) + 2.5) / sqrt(2);
    return greater(greater(block_distance(p, vec3(14, 10, 8), 0), edges), (out.x + out.y + out.z + 5) / sqrt(3));
}

TEST(four_planes_meet_in_each_corner_of_a_chamfered_block) {
    const Conversion c = convert_scan(chamfered_block, (Scanner){0.45, 0.01, 2});
    assert_int_equal(faces_of(&c.found, SURFACE_PLANE), 26);
    assert_int_equal(c.found.faces.count, 26);
}
