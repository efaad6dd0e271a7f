// What only a reader of the file can find.
#include "brep/check/exchange.h"
#include "support/conversion.h"

TEST(a_reader_may_not_draw_a_dome_as_the_disc_of_its_rim) {
    const Model dome = imported(solid_common(solid_sphere(10), solid_cylinder(20, 20)));
    const Face *face = dome.shells.at->faces.at;
    while (face->surface.kind != SURFACE_SPHERE) face++;
    Model alone = dome;
    Shell shell = {
        dome.shells.at->vertices, dome.shells.at->edges, {COPY(test_arena(), face, 1), 1, 1}, .cavity_of = -1};
    alone.shells.at = &shell;
    const OutputConfig config = config_default().output;
    Bytes file;
    ReadBack found;
    assert_int_equal(write_cad(test_run(), &alone, FORMAT_STEP, &config, &file), STATUS_OK);
    assert_int_equal(kernel_read_faces(test_run(), file, 1, 0.01, &found), STATUS_OK);

    Vec3 points[] = {{10, 0, 0}, {0, 10, 0}, {0, 0, 10}};
    int corners[] = {0, 1, 2};
    const Mesh mesh = {.points = {points, COUNT(points)}, .corners = {corners, COUNT(corners)}};
    const TriangleTree tree = triangle_tree_build(test_arena(), &mesh);
    const Limits limits = {&tree, .size = 30, .gap = 0.01, .bulge = 30};
    assert_int_equal(fault_as_read(&found, face, &limits), FAULT_NONE);
    assert_near(found.faces.at->tiled, TURN * 10 * 10, 2);
    found.faces.at->tiled = PI * 10 * 10;
    assert_int_equal(fault_as_read(&found, face, &limits), FAULT_NO_TILES);
}

TEST(a_facet_is_tried_in_a_reader_once_it_has_been_mended) {
    const Shell *box = imported(solid_box(30, 20, 10)).shells.at;
    const Scale scale = {.size = 30, .tolerance = 1e-6};
    Face facet = box->faces.at[0];
    facet.reason = "no surface fits";
    assert_false(is_delicate(box, &facet, scale));
    facet.mended = true;
    assert_true(is_delicate(box, &facet, scale));
}
