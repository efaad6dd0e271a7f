// Writes the part in the manual's pictures as binary STL to standard output. It has a face of every analytic type.
#include "support/mesh_files.h"

#include <stdio.h>

static const Solid *showpiece(void) {
    const Vec2 post[] = {{0, 8}, {17, 8}, {17, 20}, {13, 20}, {6, 32}, {0, 32}};
    const Vec2 countersink[] = {{0, 0}, {3.5, 0}, {3.5, 4.5}, {7, 8}, {0, 8}};
    const Solid *part = solid_moved(solid_box(90, 54, 8), vec3(-45, -27, 0));
    for (int corner = 0; corner < 4; corner++) {
        const Vec2 side = {corner % 2 ? 1 : -1, corner < 2 ? 1 : -1};
        part = solid_fillet_near(part, vec3(45 * side.u, 27 * side.v, 4), 12);
        part = solid_cut(part, solid_moved(solid_revolve(countersink, 5, 360), vec3(33 * side.u, 15 * side.v, 0)));
    }
    part = solid_fillet_near(solid_fuse(part, solid_revolve(post, 6, 360)), vec3(0, 17, 8), 5);
    return solid_fuse(part, solid_moved(solid_sphere(12), vec3(0, 0, 40)));
}

int main(void) {
    Arena arena = {0};
    const Bytes file = binary_stl(&arena, solid_tessellate(&arena, showpiece(), 0.25, 40));
    const bool written = fwrite(file.at, 1, file.size, stdout) == file.size;
    arena_free(&arena);
    return !written;
}
