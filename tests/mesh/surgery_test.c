#include "mesh/surgery.h"
#include "support/test.h"

// Two tetrahedra of volume 1/6 on one base. Half-edge 0 runs along that.
static MeshEditor bipyramid(void) {
    Vec3 points[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, -1}};
    int corners[] = {0, 1, 3, 1, 2, 3, 2, 0, 3, 1, 0, 4, 2, 1, 4, 0, 2, 4};
    Mesh mesh = {{points, COUNT(points), COUNT(points)}, .corners = {corners, COUNT(corners), COUNT(corners)}};
    pair_half_edges(test_arena(), test_run()->scratch, &mesh);
    return start_editing(test_arena(), &mesh);
}

TEST(an_edge_of_a_waist_cannot_be_contracted_but_the_waist_can_be_severed) {
    MeshEditor s = bipyramid();
    assert_false(contract_edge(&s, 0));
    assert_true(sever_at_edge(&s, 0));
    assert_int_equal(triangle_count(&s.mesh), 8);
    assert_near(mesh_volume(&s.mesh), 1.0 / 3, 1e-12);
    int *shells = sets_new(test_arena(), 8);
    for (int h = 0; h < s.mesh.corners.count; h++) {
        assert_int_equal(edge_start(&s.mesh, s.mesh.twin[h]), edge_end(&s.mesh, h));
        sets_join(shells, h / 3, s.mesh.twin[h] / 3);
    }
    assert_int_equal(sets_number(shells, 8), 2);
}

TEST(any_other_edge_can_be_contracted_and_severs_nothing) {
    MeshEditor s = bipyramid();
    assert_false(sever_at_edge(&s, 1));
    assert_true(contract_edge(&s, 1));
    assert_true(is_gone(&s, 0) && is_gone(&s, 3));
}
