// Bodies of cubes, which touch themselves along edges and at corners.
#include "support/conversion.h"

enum { SIDE = 5, CELLS = SIDE * SIDE * SIDE };

static bool is_full(const bool *cells, const int at[3]) {
    for (int axis = 0; axis < 3; axis++)
        if (at[axis] < 0 || at[axis] >= SIDE) return false;
    return cells[(at[0] * SIDE + at[1]) * SIDE + at[2]];
}

static void add_square(Triangles *mesh, const int cell[3], int axis, int upper) {
    static const int steps[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    for (int i = 0; i < COUNT(steps); i++) {
        int at[] = {cell[0], cell[1], cell[2]};
        at[axis] += upper;
        at[(axis + 1) % 3] += steps[i][!upper];
        at[(axis + 2) % 3] += steps[i][upper];
        PUSH(test_arena(), *mesh, vec3(at[0], at[1], at[2]));
    }
}

static Triangles skin_of(const bool *cells) {
    Triangles mesh = {0};
    for (int i = 0; i < 6 * CELLS; i++) {
        const int c = i / 6, cell[] = {c / SIDE / SIDE, c / SIDE % SIDE, c % SIDE}, axis = i % 3, upper = i / 3 % 2;
        int beside[] = {cell[0], cell[1], cell[2]};
        beside[axis] += 2 * upper - 1;
        if (cells[c] && !is_full(cells, beside)) add_square(&mesh, cell, axis, upper);
    }
    return mesh;
}

TEST(random_heaps_of_cubes_read_back_valid) {
    uint32_t random = 1;
    for (int heap = 0; heap < 12; heap++) {
        bool cells[CELLS];
        int volume = 0;
        for (int c = 0; c < CELLS; c++) {
            random = random * 1664525 + 1013904223;
            cells[c] = (random >> 16) % 100 < 60;
            volume += cells[c];
        }
        const Conversion found = convert_triangles(skin_of(cells), (Request){0});
        if (found.status != M2B_OK) fail_msg("heap %d: %s", heap, found.error);
        assert_true(found.found.valid);
        assert_near(found.found.volume, volume, 1e-6);
    }
}
