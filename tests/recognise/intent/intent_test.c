// What the designer typed comes back exactly, and only where the vertices allow it.
#include "recognise/intent/intent.h"
#include "support/recovery.h"

// All that is left of an error once faces are related: the rounding of doubles, and of STEP's twelve digits.
static const double EXACTLY = 1e-10, MM = 1e-5;
static const Vec3 UP = {0, 0, 1};

typedef LIST(Surface) Surfaces;

static Surfaces surfaces_of(const Recovery *recovery, SurfaceKind kind) {
    Surfaces surfaces = {0};
    EACH (face, recovery->conversion.found.faces)
        if (face->analytic && face->surface.kind == kind) PUSH(test_arena(), surfaces, face->surface);
    return surfaces;
}

static Recovery recovered(const Solid *part, Request request) {
    return assert_same_faces(recover_mesh(part, usual_mesh(part), request), 10 * MM);
}

static const Solid *plate_with_hole(double radius, Vec3 direction) {
    return solid_cut(solid_box(40.3, 30.1, 10.7),
                     rod(radius, 20, add_scaled(vec3(17.3, 12.1, 0), direction, -3), direction));
}

// No coordinate of it is round.
static const Solid *askew(const Solid *part) {
    return solid_moved(solid_turned(part, vec3(1, 2, 3), 37.77), vec3(PI, -7 * PI, 2 * PI));
}

TEST(round_dimensions_come_back_to_the_last_bit) {
    const Recovery plate = recovered(plate_with_hole(5, UP), (Request){0});
    assert_int_equal(reported_faces(&plate, "radius", 5, 0), 1);
    assert_int_equal(reported_faces(&plate, "origin.0", 17.3, 0), 1);
    assert_int_equal(reported_faces(&plate, "origin.1", 12.1, 0), 1);
    assert_int_equal(reported_faces(&plate, "origin.2", 10.7, 0), 1);
    assert_near(plate.conversion.found.volume, (40.3 * 30.1 - PI * 5 * 5) * 10.7, 1e-7);
}

TEST(what_the_file_cannot_tell_from_five_and_the_z_axis_is_just_that) {
    const Recovery plate = recovered(plate_with_hole(4.9999997, vec3(1e-8, 0, 1)), (Request){0});
    const Surface hole = only_surface(&plate.conversion.found, SURFACE_CYLINDER);
    assert_near(hole.radius, 5, 0);
    assert_near(hypot(hole.frame.z.x, hole.frame.z.y), 0, 0);
}

TEST(what_the_file_can_tell_from_them_is_left_alone) {
    const double radius = 4.99973, lean = 2.3e-5;
    const Recovery plate = recovered(plate_with_hole(radius, vec3(lean, 0, 1)), (Request){0});
    const Surface hole = only_surface(&plate.conversion.found, SURFACE_CYLINDER);
    assert_near(hole.radius, radius, MM);
    assert_near(fabs(hole.frame.z.x), lean, MM / 10);
}

TEST(a_file_with_more_digits_forbids_more_rounding) {
    const Solid *part = plate_with_hole(4.99997, UP);
    const Recovery coarse = recover_file(part, text_stl(test_arena(), usual_mesh(part), 6), (Request){0});
    const Recovery fine = recover_file(part, text_stl(test_arena(), usual_mesh(part), 12), (Request){0});
    assert_near(only_surface(&coarse.conversion.found, SURFACE_CYLINDER).radius, 5, 0);
    assert_near(only_surface(&fine.conversion.found, SURFACE_CYLINDER).radius, 4.99997, 1e-6);
}

TEST(angles_and_the_radii_of_a_fillet_are_round_in_any_pose) {
    const Solid *pin = solid_fillet_near(solid_cylinder(7, 12), vec3(7, 0, 12), 1.2);
    const Recovery found = recovered(askew(solid_chamfer_near(pin, vec3(7, 0, 0), 1)), (Request){0});
    assert_near(fabs(only_surface(&found.conversion.found, SURFACE_CONE).angle), 45 * DEGREE, EXACTLY);
    assert_int_equal(reported_faces(&found, "minor_radius", 1.2, 0), 1);
    assert_int_equal(reported_faces(&found, "radius", 5.8, 0), 1);
}

static const Solid *inch_bush(double inch) {
    return solid_cut(solid_cut(solid_cylinder(inch / 4, inch), solid_cylinder(inch / 8, inch)),
                     solid_cylinder(inch * 11 / 64, inch / 2));
}

static void assert_inch_radii(Recovery bush) {
    const double radii[] = {6.35, 3.175, 4.365625};
    for (int i = 0; i < COUNT(radii); i++) assert_int_equal(reported_faces(&bush, "radius", radii[i], 1e-14), 1);
}

TEST(an_inch_part_gets_inch_values) { assert_inch_radii(recovered(askew(inch_bush(25.4)), (Request){0})); }

TEST(so_does_a_mesh_whose_unit_is_the_inch) {
    const Triangles mesh = solid_tessellate(test_arena(), inch_bush(1), 0.002, 30);
    assert_inch_radii(recover_mesh(inch_bush(25.4), mesh, (Request){.key = "input.units", .value = "in"}));
}

TEST(a_file_in_inches_holds_the_fractions) {
    const Recovery bush = recovered(inch_bush(25.4), (Request){.key = "output.units", .value = "in"});
    assert_contains(bush.conversion.file.at, ",0.171875)");
}

// Without rounding, nothing but the relations themselves can make these exact.
static const Request UNROUNDED = {.key = "intent.round", .value = "false"};
static const Request UNRELATED = {.key = "intent.relations", .value = "false"};

TEST(a_key_turns_rounding_off) {
    const Solid *part = askew(plate_with_hole(5, UP));
    const Request requests[] = {UNROUNDED, UNRELATED};
    for (int i = 0; i < COUNT(requests); i++) {
        const Recovery plate = recovered(part, requests[i]);
        assert_int_equal(reported_faces(&plate, "radius", 5, MM), 1);
        assert_int_equal(reported_faces(&plate, "radius", 5, EXACTLY), 0);
    }
}

static double worst_squareness(const Recovery *recovery) {
    double worst = 0;
    EACH (a, recovery->conversion.found.faces)
        EACH (b, recovery->conversion.found.faces)
            worst = greater(worst, lesser(fabs(dot(a->surface.frame.z, b->surface.frame.z)),
                                          norm(cross(a->surface.frame.z, b->surface.frame.z))));
    return worst;
}

TEST(faces_are_parallel_or_square_unless_relations_are_off) {
    const Solid *part = askew(plate_with_hole(5, UP));
    const Recovery related = recovered(part, UNROUNDED), unrelated = recovered(part, UNRELATED);
    assert_near(worst_squareness(&related), 0, EXACTLY);
    assert_true(worst_squareness(&unrelated) > 10 * EXACTLY);
}

TEST(equal_radii_are_equal_and_one_a_micrometre_larger_is_not) {
    const Solid *plate = solid_box(50, 20, 5);
    for (int i = 0; i < 4; i++) plate = solid_cut(plate, rod(PI + (i == 2) * 1e-3, 5, vec3(8 + 11 * i, 10, 0), UP));
    const Recovery found = recovered(askew(plate), UNROUNDED);
    const Surfaces holes = surfaces_of(&found, SURFACE_CYLINDER);
    EACH (hole, holes)
        assert_int_equal(reported_faces(&found, "radius", hole->radius, EXACTLY), hole->radius < PI + 5e-4 ? 3 : 1);
}

static double distance_between_axes(double offset) {
    const Solid *part = solid_cut(solid_cylinder(9, 14), rod(4, 14, vec3(offset, 0, 0), UP));
    const Recovery bush = recovered(askew(part), UNROUNDED);
    const Surfaces walls = surfaces_of(&bush, SURFACE_CYLINDER);
    return axis_distance(&walls.at[0].frame, walls.at[1].frame.origin);
}

TEST(a_bore_is_coaxial_unless_it_was_drawn_eccentric) {
    assert_near(distance_between_axes(0), 0, EXACTLY);
    assert_near(distance_between_axes(1e-3), 1e-3, MM);
}

// Of two planes that face one way, the least step between them.
static double step_across_slot(double step) {
    const Vec2 outline[] = {{0, 0}, {30, 0}, {30, 12 + step}, {20, 12 + step}, {20, 5}, {10, 5}, {10, 12}, {0, 12}};
    const Recovery fork = recovered(askew(solid_prism(outline, COUNT(outline), 9)), UNROUNDED);
    const Surfaces planes = surfaces_of(&fork, SURFACE_PLANE);
    double least = INFINITY;
    EACH (a, planes)
        EACH (b, planes)
            if (a != b && fabs(dot(a->frame.z, b->frame.z)) > 0.5)
                least = lesser(least, surface_distance(a, b->frame.origin));
    return least;
}

TEST(faces_are_coplanar_unless_there_is_a_step) {
    assert_near(step_across_slot(0), 0, EXACTLY);
    assert_near(step_across_slot(1e-3), 1e-3, MM);
}

TEST(a_fillet_touches_both_of_its_planes) {
    const Recovery block = recovered(askew(solid_fillet_near(solid_box(30, 20, 10), vec3(0, 0, 5), PI)), UNROUNDED);
    const Surface fillet = only_surface(&block.conversion.found, SURFACE_CYLINDER);
    const Surfaces planes = surfaces_of(&block, SURFACE_PLANE);
    int touched = 0;
    EACH (plane, planes) touched += fabs(surface_distance(plane, fillet.frame.origin) - fillet.radius) <= 10 * EXACTLY;
    assert_int_equal(touched, 2);
}
