// Screw threads: their faces, what the report says of them, and the plain cylinder that may take their place.
#include "support/conversion.h"

enum { STEPS = 48, CORNERS = 4 }; // of a turn, and of the profile
static const double LENGTH = 6;
static const Request PLAIN = {.key = "freeform.plain_threads", .value = "true"};

typedef struct {
    double diameter, pitch;
    int starts;
} Screw;

static const Screw M8 = {8, 1.25, 1};

static double depth_of(Screw screw) { return 5 * sqrt(3) / 16 * screw.pitch; }

// The corners of ISO 68's basic profile are numbered upwards.
static Vec3 corner_of(Screw screw, int step, int corner) {
    static const double HEIGHTS[CORNERS] = {0.03, 0.155, 0.4675, 0.7175};
    corner += step / STEPS * CORNERS * screw.starts;
    step %= STEPS;
    const double radius = screw.diameter / 2 - (corner % CORNERS < 2 ? 0 : depth_of(screw)),
                 angle = TURN * step / STEPS;
    const int below = corner / CORNERS - screw.starts - 1;
    return vec3(radius * cos(angle), radius * sin(angle),
                screw.pitch * (below + HEIGHTS[corner % CORNERS] + screw.starts * (double)step / STEPS));
}

static Vec3 at_height(Vec3 a, Vec3 b, double z) {
    const Vec3 low = a.z < b.z ? a : b, high = a.z < b.z ? b : a,
               point = mix(low, high, (z - low.z) / (high.z - low.z));
    return vec3(point.x, point.y, z);
}

static void add_triangle(Triangles *mesh, Vec3 a, Vec3 b, Vec3 c) {
    PUSH(test_arena(), *mesh, a);
    PUSH(test_arena(), *mesh, b);
    PUSH(test_arena(), *mesh, c);
}

// What lies of it between the rod's ends, and its share of those.
static void add_clipped(Triangles *mesh, const Vec3 corners[3]) {
    Vec3 kept[6];
    int count = 0;
    for (int i = 0; i < 3; i++) {
        const Vec3 from = corners[i], to = corners[(i + 1) % 3];
        if (from.z > 0 && from.z < LENGTH) kept[count++] = from;
        for (int end = 0; end < 2; end++)
            if ((from.z < end * LENGTH) != (to.z < end * LENGTH)) kept[count++] = at_height(from, to, end * LENGTH);
    }
    for (int i = 0; i < count; i++) {
        const Vec3 from = kept[i], to = kept[(i + 1) % count];
        if (i > 0 && i < count - 1) add_triangle(mesh, kept[0], from, to);
        if (from.z == to.z && (to.z == 0 || to.z == LENGTH)) add_triangle(mesh, to, from, vec3(0, 0, to.z));
    }
}

// Cut to length as a mesh, as OpenSCAD's libraries do.
static Triangles threaded_rod(Screw screw) {
    Triangles mesh = {0};
    for (int corner = 0; corner < CORNERS * (LENGTH / screw.pitch + screw.starts + 2); corner++)
        for (int step = 0; step < STEPS; step++) {
            const Vec3 low = corner_of(screw, step, corner), high = corner_of(screw, step + 1, corner + 1);
            add_clipped(&mesh, (Vec3[]){low, corner_of(screw, step + 1, corner), high});
            add_clipped(&mesh, (Vec3[]){low, high, corner_of(screw, step, corner + 1)});
        }
    return mesh;
}

static Conversion assert_thread(Triangles mesh, Screw screw, Request request) {
    const Conversion c = convert_triangles(mesh, request);
    assert_sound(&c, 1);
    assert_int_equal(occurrences(c.report, "\"pitch\""), 1);
    assert_near(json_number(c.report, "threads.0.diameter"), screw.diameter, 0.01);
    assert_near(json_number(c.report, "threads.0.minor_diameter"), screw.diameter - 2 * depth_of(screw), 0.03);
    assert_near(json_number(c.report, "threads.0.pitch"), screw.pitch, 1e-3);
    assert_near(json_number(c.report, "threads.0.length"), LENGTH, 0.01);
    assert_int_equal(json_number(c.report, "threads.0.starts"), screw.starts);
    assert_int_equal(json_number(c.report, "faces.facet"), 0);
    return c;
}

static Triangles threaded_cavity(void) {
    return joined(usual_mesh(solid_moved(solid_box(14, 14, 10), vec3(-7, -7, -2))), threaded_rod(M8), true);
}

TEST(a_flank_is_a_face_or_two_and_the_size_is_named) {
    const Conversion c = assert_thread(threaded_rod(M8), M8, (Request){0});
    assert_contains(c.report, "\"internal\":false,\"left_handed\":false,\"standard\":\"M8\"");
    assert_in_range(occurrences(c.report, "\"surface\":\"helix\""), 2, 4);
    assert_int_equal(faces_of(&c.found, SURFACE_PLANE), 2);
}

TEST(a_mirrored_thread_is_left_handed) {
    const Screw quarter_inch = {6.35, 25.4 / 20, 1};
    const Triangles rod = threaded_rod(quarter_inch);
    EACH (point, rod) point->x = -point->x;
    const Conversion c = assert_thread(joined((Triangles){0}, rod, true), quarter_inch, (Request){0});
    assert_contains(c.report, "\"left_handed\":true,\"standard\":\"1/4-20 UNC\"");
}

TEST(a_long_thread_is_one_though_its_flanks_are_cut) {
    const Screw fine = {3, 0.5, 1};
    assert_contains(assert_thread(threaded_rod(fine), fine, (Request){0}).report, "\"standard\":\"M3\"");
}

TEST(starts_are_counted) {
    const Screw double_start = {13, 1.6, 2};
    const Conversion c = assert_thread(threaded_rod(double_start), double_start, (Request){0});
    assert_int_equal(occurrences(c.report, "\"standard\""), 0);
}

TEST(a_thread_in_a_bore_is_internal) {
    assert_contains(assert_thread(threaded_cavity(), M8, (Request){0}).report,
                    "\"internal\":true,\"left_handed\":false,\"standard\":\"M8\"");
}

static Vec3 widened(Vec3 point) { return vec3(2 * point.x, 2 * point.y, point.z); }

// The rod is its bore, and the same rod, twice as wide, its outside.
static Triangles threaded_insert(void) {
    const Triangles rod = threaded_rod(M8);
    Triangles mesh = {0};
    for (const Vec3 *c = rod.at; c < rod.at + rod.count; c += 3) {
        const bool cap = c[2].x == 0 && c[2].y == 0;
        add_triangle(&mesh, widened(c[0]), widened(c[1]), cap ? c[1] : widened(c[2]));
        add_triangle(&mesh, cap ? widened(c[0]) : c[2], c[1], c[0]);
    }
    return mesh;
}

TEST(a_threaded_hole_is_one_hole_with_its_thread) {
    const Request requests[] = {{0}, PLAIN};
    for (int i = 0; i < COUNT(requests); i++) {
        const char *report = convert_triangles(threaded_insert(), requests[i]).report;
        assert_int_equal(occurrences(report, "\"label\""), 1);
        assert_contains(report, " through (M8)\"");
        assert_near(json_number(report, "holes.0.diameter"), 8 - 2 * depth_of(M8), 0.03);
        assert_near(json_number(report, "holes.0.depth"), LENGTH, 0.01);
        assert_near(json_number(report, "holes.0.thread.pitch"), 1.25, 1e-3);
    }
}

TEST(a_plain_rod_has_the_major_diameter) {
    const Conversion c = assert_thread(threaded_rod(M8), M8, PLAIN);
    assert_int_equal(c.found.faces.count, 3);
    assert_near(only_surface(&c.found, SURFACE_CYLINDER).radius, 4, 1e-3);
    assert_near(c.found.volume, PI * 16 * LENGTH, 0.2);
}

TEST(a_plain_bore_has_the_minor_diameter) {
    const Conversion c = assert_thread(threaded_cavity(), M8, PLAIN);
    assert_int_equal(c.found.faces.count, 9);
    assert_near(only_surface(&c.found, SURFACE_CYLINDER).radius, 4 - depth_of(M8), 2e-3);
}

// Its top is drawn out to a long point, whose sides would meet the cylinder far from the thread.
TEST(a_thread_that_cannot_be_made_plain_is_kept) {
    const Triangles rod = threaded_rod(M8);
    EACH (point, rod)
        if (point->x == 0 && point->y == 0 && point->z > 0) point->z = 10 * LENGTH;
    const Conversion c = convert_triangles(rod, PLAIN);
    assert_sound(&c, 1);
    assert_contains(c.report, "is kept: no face at its end reaches to the plain cylinder");
    assert_contains(c.report, "\"surface\":\"helix\"");
}
