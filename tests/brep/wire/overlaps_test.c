// Solids with a detail that is narrower than the gaps that they are given.
#include "brep/wire/wire.h"
#include "model/gaps.h"
#include "support/conversion.h"

static const double NARROW = 1e-3;

static Model mended_model(Model model, double gap, bool spare) {
    Shell *shell = model.shells.at, result;
    const Regions regions = {.list.at = NEW(test_arena(), Region, shell->faces.count)};
    bool *spared = NEW(test_arena(), bool, shell->faces.count);
    for (int f = 0; f < shell->faces.count; f++) spared[shell->faces.at[f].region = f] = spare;
    measure_gaps(shell, gap);
    const int edges = shell->edges.count;
    const bool changed = mend_overlaps(test_run(), shell, &regions, (Scale){.size = 30}, spared, &result);
    assert_int_equal(shell->edges.count, edges);
    if (changed) *shell = result;
    return model;
}

static Model mended(const Solid *solid, double gap, bool spare) { return mended_model(imported(solid), gap, spare); }

static void assert_solid(Model model, int faces, int edges, int vertices, const Solid *original) {
    const Shell *shell = model.shells.at;
    assert_int_equal(shell->faces.count, faces);
    assert_int_equal(shell->swallowed.count, solid_face_count(original) - faces);
    assert_int_equal(shell->edges.count, edges);
    assert_int_equal(shell->vertices.count, vertices);
    const OutputConfig config = config_default().output;
    Bytes file;
    ReadBack found;
    assert_int_equal(write_cad(test_run(), &model, FORMAT_STEP, &config, &file), STATUS_OK);
    assert_int_equal(kernel_read(test_run(), file, FORMAT_STEP, &found), STATUS_OK);
    assert_true(found.valid && found.closed);
    assert_true(found.gap < 2 * NARROW);
    assert_near(found.volume, solid_volume(original), 1e-3 * solid_volume(original));
}

static const Solid *bevelled(void) {
    const Vec2 outline[] = {{0, 0}, {20, 0}, {20, 10 - NARROW}, {20 - NARROW, 10}, {0, 10}};
    return solid_prism(outline, COUNT(outline), 10);
}

TEST(a_face_that_is_narrower_than_its_gaps_is_left_out) {
    assert_solid(mended(bevelled(), NARROW, false), 6, 12, 8, bevelled());
}

TEST(a_face_that_is_wider_than_its_gaps_stays) {
    assert_solid(mended(bevelled(), NARROW / 2, false), 7, 15, 10, bevelled());
}

TEST(a_face_that_is_spared_stays) { assert_solid(mended(bevelled(), NARROW, true), 7, 15, 10, bevelled()); }

TEST(a_needle_with_no_short_side_gives_its_edges_to_the_face_beyond) {
    const Vec3 p = {0, 0, 0}, q = {20, 0, 0}, r = {10, 15, 0}, s = {10, 0, -15}, m = {8, NARROW, NARROW / 2};
    Vec3 corners[] = {p, q, m, p, m, r, q, r, m, p, s, q, q, s, r, r, s, p};
    const Solid *wedge = solid_polyhedron((Triangles){corners, COUNT(corners), COUNT(corners)});
    assert_solid(mended(wedge, NARROW, false), 5, 8, 5, wedge);
}

TEST(a_curved_face_takes_over_the_edge_of_a_needle) {
    const Solid *quarter = solid_common(solid_cylinder(10, 10), solid_box(20, 20, 20));
    const Solid *blade = solid_turned(solid_box(5, 5, 20), vec3(0, 0, 1), -45);
    const Solid *part = solid_cut(quarter, solid_moved(blade, vec3(10 - NARROW, 0, -5)));
    assert_solid(mended(part, NARROW, false), 5, 9, 6, part);
}

TEST(a_needle_stays_between_two_sides_of_one_face) {
    const Solid *part =
        solid_cut(solid_cylinder(10, 10), solid_moved(solid_box(20, 20, 20), vec3(-30 + 1e-3, -10, -5)));
    const Model model = mended(part, 0.2, false);
    assert_int_equal(model.shells.at->faces.count, 4);
    EACH (face, model.shells.at->faces)
        EACH (wire, face->wires) assert_true(wire->count != 2 || face->area > 100);
}

TEST(a_cusp_is_blunted_only_if_its_edges_cross) {
    const Solid *fillet = solid_cut(solid_box(5, 5, 5), solid_moved(solid_cylinder(5, 5), vec3(5, 5, 0)));
    for (int crossing = 0; crossing < 2; crossing++) {
        const Model model = imported(fillet);
        EACH (edge, model.shells.at->edges)
            if (edge->curve.kind == CURVE_CIRCLE)
                edge->curve.minor = edge->curve.major += (crossing - 0.5) * NARROW / 2;
        assert_solid(mended_model(model, NARROW / 2, false), 5, crossing ? 13 : 9, crossing ? 10 : 6, fillet);
    }
}
