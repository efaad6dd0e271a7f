// Makes the reference parts that README.md in this folder describes, in the folder that the argument names.
#include "base/file.h"
#include "support/mesh_files.h"

#include <stdio.h>
#include <stdlib.h>

static const double DEFLECTION = 0.1, DEGREES = 30;
enum { TEXT_DIGITS = 9 };

static const Solid *bracket(void) {
    const Vec2 outline[] = {{0, 0}, {60, 0}, {60, 8}, {8, 8}, {8, 40}, {0, 40}};
    const Solid *part = solid_fillet_near(solid_prism(outline, 6, 30), vec3(8, 8, 15), 6);
    const Vec2 countersunk[] = {{0, -1}, {3, -1}, {3, 5}, {7, 9}, {0, 9}};
    const Solid *screw = solid_turned(solid_revolve(countersunk, 5, 360), vec3(1, 0, 0), -90);
    const Solid *bore = solid_turned(solid_cylinder(5, 10), vec3(0, 1, 0), 90);
    return solid_cut(solid_cut(part, solid_moved(screw, vec3(42, 0, 15))), solid_moved(bore, vec3(-1, 28, 15)));
}

static const Solid *ball_stud(void) {
    const Vec2 outline[] = {{0, 0}, {11, 0}, {12, 1}, {12, 6}, {4, 6}, {4, 24}, {0, 24}};
    const Solid *stem = solid_fillet_near(solid_revolve(outline, 7, 360), vec3(4, 0, 6), 3);
    return solid_fuse(stem, solid_moved(solid_sphere(8), vec3(0, 0, 24)));
}

static const Solid *nut(void) {
    Vec2 hexagon[6];
    const double corner = 17 / sqrt(3);
    for (int i = 0; i < 6; i++) hexagon[i] = (Vec2){corner * cos(i * TURN / 6), corner * sin(i * TURN / 6)};
    return solid_cut(solid_prism(hexagon, 6, 8), solid_cylinder(5, 8));
}

static bool write_part(Run *run, const char *folder, const char *name, const Solid *part) {
    const Triangles mesh = solid_tessellate(run->arena, part, DEFLECTION, DEGREES);
    const Bytes file =
        same_word(path_ending(name), ".obj") ? text_obj(run->arena, mesh, TEXT_DIGITS) : binary_stl(run->arena, mesh);
    if (file_write(run, arena_format(run->arena, "%s/%s", folder, name), file) != STATUS_OK) {
        fprintf(stderr, "%s/%s: %s\n", folder, name, run->error);
        return false;
    }
    printf("%s: %d triangles, %d faces, volume %.3f\n", name, mesh.count / 3, solid_face_count(part),
           solid_volume(part));
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: make_parts FOLDER\n", stderr);
        return EXIT_FAILURE;
    }
    Arena arena = {0};
    Run run = {.arena = &arena};
    const bool written = write_part(&run, argv[1], "bracket.stl", bracket()) &&
                         write_part(&run, argv[1], "ball-stud.stl", ball_stud()) &&
                         write_part(&run, argv[1], "nut.obj", nut());
    arena_free(&arena);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
