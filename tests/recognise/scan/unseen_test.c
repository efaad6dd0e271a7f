// What a scanner could not see, and what it should not have seen.
#include "support/conversion.h"
#include "support/scanner.h"

#include <string.h>

static const Vec3 REACH = {20, 12, 8};
static const Scanner NOISY = {0.6, 0.06, 0};

static Triangles without(Triangles triangles, Vec3 centre, double radius) {
    Triangles kept = {0};
    for (int i = 0; i < triangles.count; i++)
        if (distance(triangles.at[i / 3 * 3], centre) > radius) PUSH(test_arena(), kept, triangles.at[i]);
    return kept;
}

TEST(missed_patches_are_closed_and_flakes_are_dropped) {
    const Triangles whole = scan_shape(test_arena(), bored_plate, REACH, NOISY);
    Triangles triangles = without(without(without(whole, vec3(20, 12, 5), 4), vec3(5, 0, 5), 3), vec3(-12, 0, -5), 3);
    for (int i = 0; i < whole.count; i++)
        if (distance(whole.at[i / 3 * 3], vec3(12, 0, 5)) < 2)
            PUSH(test_arena(), triangles, add(whole.at[i], vec3(0, 0, 3)));
    const Conversion c = convert_triangles(triangles, (Request){0});
    assert_bored_plate(&c);
    assert_int_equal(json_number(c.report, "repairs.missed_patches"), 3);
    assert_int_equal(json_number(c.report, "repairs.flakes"), 1);
    assert_contains(c.report, "patches that the scan missed were closed: 3");
    assert_contains(c.report, "\"missed\"");
}

static Triangles above(Triangles triangles, double level) {
    Triangles kept = {0};
    for (int i = 0; i < triangles.count; i++)
        if (triangles.at[i / 3 * 3].z > level) PUSH(test_arena(), kept, triangles.at[i]);
    return kept;
}

TEST(the_side_that_lay_on_the_table_is_closed_round_its_bore) {
    const Triangles triangles = above(scan_shape(test_arena(), bored_plate, REACH, NOISY), -4);
    const Conversion c = convert_triangles(triangles, (Request){0});
    assert_sound(&c, 1);
    assert_int_equal(c.found.faces.count, 7);
    assert_near(c.found.volume, (40 * 24 - PI * 25) * 9, 250);
    assert_int_equal(json_number(c.report, "repairs.bases"), 1);
    assert_contains(c.report, "a plane stands in for the side that was not scanned");
    assert_contains(c.report, "\"approximated\"");
}

TEST(it_stays_open_if_the_config_says_so) {
    const Triangles triangles = above(scan_shape(test_arena(), bored_plate, REACH, NOISY), -4);
    const Conversion c =
        convert_triangles(triangles, (Request){.key = "scan.table", .value = "false", .flags = M2B_ALLOW_OPEN});
    assert_int_equal(c.status, M2B_OK);
    assert_true(c.found.valid && !c.found.closed);
    assert_int_equal(c.found.faces.count, 6);
}

static double plate_on_table(Vec3 p) {
    return lesser(bored_plate(p), greater(hypot(p.x, p.y) - 30, fabs(p.z + 7) - 2));
}

TEST(a_piece_of_the_table_is_left_out) {
    const Triangles whole = scan_shape(test_arena(), plate_on_table, vec3(30, 30, 9), NOISY);
    Triangles seen = {0};
    for (int i = 0; i < whole.count; i++) {
        const Vec3 p = whole.at[i / 3 * 3];
        if (p.z > -6 && hypot(p.x, p.y) < 27 + sin(p.x)) PUSH(test_arena(), seen, whole.at[i]);
    }
    const Conversion c = convert_triangles(seen, (Request){0});
    assert_bored_plate(&c);
    assert_int_equal(json_number(c.report, "repairs.tables"), 1);
    assert_contains(c.report, "tables under the scanned part were left out");
}

// The scanner looked 2 into each end of a bore of radius 2, and its software drew a crooked tube between.
static double guessed_bore(Vec3 p) {
    const double guess = squared(greater(1 - squared(p.z / 8), 0));
    const double bore = 2 - 0.35 * guess * (1 + sin(p.z + 2 * atan2(p.y, p.x))) - hypot(p.x - 0.3 * guess, p.y);
    return greater(block_distance(p, vec3(14, 10, 10), 0), bore);
}

TEST(a_bore_that_was_only_looked_into_goes_through) {
    const Triangles scan = scan_shape(test_arena(), guessed_bore, vec3(14, 10, 10), (Scanner){0.4, 0.01, 0});
    const Conversion c = convert_triangles(scan, (Request){0});
    assert_sound(&c, 1);
    assert_int_equal(json_number(c.report, "faces.freeform"), 0);
    assert_in_range(c.found.faces.count, 7, 9);
    assert_near(c.found.volume, (28 * 20 - PI * 4) * 20, 80);
    assert_contains(c.report, "\"hidden\"");
}

// A warped block, with a pocket of 12 x 5 in which the scanner's software has made up a lumpy floor about 14 down.
static double guessed_pocket(Vec3 p) {
    p.z += 0.06 * sin(p.x / 4) * cos(p.y / 5);
    p.y += 0.06 * sin(p.z / 4 + p.x / 6);
    p.x += 0.06 * sin(p.y / 4 + p.z / 5);
    const double floor = -4 + 1.6 * sin(p.x) * cos(p.y) + 0.9 * sin(1.7 * p.y + 0.6 * p.x);
    const double lumps = 0.5 * sin(1.1 * p.x + p.z) * sin(0.9 * p.z) * clamp((4 - p.z) / 4, 0, 1);
    const double pocket = greater(greater(fabs(p.x) - 6, fabs(p.y) - 2.5 + lumps), (floor - p.z) / 2);
    return greater(block_distance(p, vec3(14, 10, 10), 0), -pocket);
}

TEST(a_pocket_that_a_rough_scanner_made_up_gets_primitives_and_keeps_its_volume) {
    const Triangles scan = scan_shape(test_arena(), guessed_pocket, vec3(14, 10, 10), (Scanner){0.45, 0.03, 0});
    const Conversion c = convert_triangles(scan, (Request){0});
    assert_sound(&c, 1);
    assert_int_equal(json_number(c.report, "faces.freeform") + json_number(c.report, "faces.facet"), 0);
    assert_in_range(c.found.faces.count, 11, 80);
    assert_near(c.found.volume, 28 * 20 * 20 - 12 * 5 * 14, 80);
    assert_contains(c.report, "\"hidden\"");
}

TEST(spikes_are_blemishes_however_long) {
    const Triangles scan = scan_shape(test_arena(), bored_plate, REACH, (Scanner){0.6, 0.01, 0});
    for (int spike = 0; spike < 20; spike++) {
        const Vec3 foot = scan.at[scan.count / 20 * spike];
        EACH (point, scan)
            if (distance(*point, foot) == 0 && fabs(foot.z) > 4.9) point->z *= 1.3;
    }
    const Conversion c = convert_triangles(scan, (Request){0});
    assert_sound(&c, 1);
}
