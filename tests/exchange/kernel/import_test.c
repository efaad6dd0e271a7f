#include "support/conversion.h"

static void assert_survives(const Solid *solid) {
    const Model model = imported(solid);
    const Config config = config_default();
    const double volume = solid_volume(solid);
    double measured = 0;
    EACH (shell, model.shells) measured += shell->volume;
    assert_near(measured, volume, 1e-4 * volume);
    Bytes file;
    ReadBack found;
    assert_int_equal(write_cad(test_run(), &model, FORMAT_STEP, &config.output, &file), STATUS_OK);
    assert_int_equal(kernel_read(test_run(), file, FORMAT_STEP, &found), STATUS_OK);
    assert_true(found.valid && found.closed);
    assert_int_equal(found.faces.count, solid_face_count(solid));
    assert_int_equal(faces_of(&found, SURFACE_CYLINDER), solid_faces_of(solid, SURFACE_CYLINDER));
    assert_int_equal(kernel_read_volume(test_run(), file, FORMAT_STEP, &measured), STATUS_OK);
    assert_near(measured, volume, 1e-4 * volume);
}

TEST(primitives_survive) {
    assert_survives(solid_cone(8, 0, 12));
    assert_survives(solid_sphere(7));
    assert_survives(solid_torus(12, 3));
}

TEST(fillets_and_crossing_bores_survive) {
    assert_survives(solid_fillet_all(solid_box(30, 20, 10), 2));
    const Solid *bore = solid_moved(solid_turned(solid_cylinder(3, 40), vec3(1, 0, 0), 90), vec3(1, 20, 10));
    assert_survives(solid_cut(solid_cylinder(8, 20), bore));
}

TEST(other_surfaces_become_splines) { assert_survives(solid_stretched(solid_cylinder(5, 10), vec3(1.5, 1, 1))); }

TEST(a_cavity_knows_its_solid) {
    const Solid *hollow = solid_cut(solid_sphere(10), solid_box(2, 3, 4));
    const Model model = imported(hollow);
    assert_int_equal(model.shells.count, 2);
    assert_int_equal(model.shells.at[1].cavity_of, 0);
    assert_near(model.shells.at[1].volume, -24, 1e-9);
    assert_survives(hollow);
}

TEST(a_tessellation_faces_outwards) {
    const Model tube = imported(solid_cut(solid_cylinder(10, 5), solid_cylinder(6, 5)));
    Tessellation mesh;
    assert_int_equal(kernel_tessellate(test_run(), tube.shells.at, 0.001, &mesh), STATUS_OK);
    double volume = 0;
    for (int c = 0; c < 3 * mesh.triangle_count; c += 3) {
        const Vec3 a = mesh.points[mesh.corners[c]];
        const Vec3 normal = cross(sub(mesh.points[mesh.corners[c + 1]], a), sub(mesh.points[mesh.corners[c + 2]], a));
        assert_true(dot(unit(normal), mesh.normals[mesh.corners[c]]) > 0.99);
        volume += dot(a, normal) / 6;
    }
    assert_near(volume, PI * (100 - 36) * 5, 0.5);
    assert_int_equal(mesh.face_of[mesh.triangle_count - 1], 3);
}
