// The route from a solver, with the real Gmsh and CalculiX.
#include "support/command.h"

static const char *to_obj(void) {
    return FORMAT("'%s' bend.frd before.obj bent.obj", source_path("src/scripts/frd-to-obj"));
}

TEST(the_lever_comes_back_bent_with_its_faces) {
    expect_exit(0, FORMAT("cp '%s'/* . && gmsh -3 lever.geo -o mesh.inp", source_path("data/calculix")));
    expect_exit(0, "awk '/^\\*/ { keep = !/type=CPS|ELSET=(CLAMPED|PUSHED)/ } keep' mesh.inp > solid.inp && ccx bend");
    expect_exit(0, to_obj());
    expect_exit(0, "mesh2brep bent.obj --undeformed before.obj --undeformed lever.step");
    const ReadBack found = read_cad("bent.step", M2B_STEP);
    assert_true(found.valid && found.closed);
    assert_int_equal(found.faces.count, solid_face_count(solid_load("lever.step")));
    assert_int_equal(faces_of(&found, SURFACE_PLANE), 1);
    assert_int_equal(faces_with_radius(&found, SURFACE_CYLINDER, 4, 1e-9), 1);
    assert_near(solid_distance(solid_load("bent.step"), vec3(70, 4, 6 + 5)), 0, 1e-3);
}

// A block of 10 x 20 x 30 in elements of one kind, all of whose nodes move by 1 along x.
static void assert_block(const char *elements) {
    save("block.geo", bytes_of(FORMAT("Point(1) = {0, 0, 0}; Extrude {10, 0, 0} { Point{1}; Layers{2}; }\n%s\n"
                                      "Physical Volume(\"BLOCK\") = {1}; Mesh.SaveGroupsOfNodes = 1;\n"
                                      "Mesh.SecondOrderIncomplete = 1;\n",
                                      elements)));
    save("bend.inp", bytes_of("*INCLUDE, INPUT=mesh.inp\n*MATERIAL, NAME=ANY\n*ELASTIC\n1000, 0.3\n"
                              "*SOLID SECTION, ELSET=BLOCK, MATERIAL=ANY\n*STEP\n*STATIC\n*BOUNDARY\n"
                              "BLOCK, 1, 1, 1\nBLOCK, 2, 3\n*NODE FILE\nU\n*END STEP\n"));
    for (int order = 1; order <= 2; order++) {
        expect_exit(0, FORMAT("gmsh -3 -order %d block.geo -o mesh.inp && ccx bend && %s", order, to_obj()));
        const Conversion block = convert_file("bent.obj", (Request){0});
        assert_recovered(&block, solid_box(10, 20, 30), 1);
        assert_near(solid_distance(solid_load("converted"), vec3(0, 10, 15)), 1, 1e-6);
    }
}

TEST(bricks_wedges_and_tetrahedra_give_their_skin) {
    static const char layers[] =
        "Extrude {0, 20, 0} { Curve{1}; Layers{2}; %s }\nExtrude {0, 0, 30} { Surface{5}; Layers{2}; %s }";
    assert_block(FORMAT(layers, "Recombine;", "Recombine;"));
    assert_block(FORMAT(layers, "", "Recombine;"));
    assert_block(FORMAT(layers, "", ""));
}

TEST(another_file_is_refused) {
    save("bend.frd", bytes_of("not a result\n"));
    assert_contains(expect_exit(1, to_obj()).err, "bend.frd: it holds no elements");
}
