// Makes the reference parts that README.md in this folder describes, in the folder that the argument names.
#include "base/file.h"
#include "support/mesh_files.h"
#include "support/scanner.h"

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

// A slow warp bends all of it, and the plate has a dent.
static double flange(Vec3 p) {
    p.z += 0.02 * sin(p.x / 9) + (p.z > 3) * 0.35 * exp(-(squared(p.x - 9.5) + squared(p.y - 9.5)) / 3);
    const double out = hypot(p.x, p.y), plate = greater(out - 18, p.z - 6), hub = greater(out - 8, p.z - 14);
    const double holes = lesser(hypot(fabs(p.x) - 13, p.y), hypot(p.x, fabs(p.y) - 13)) - 2.5;
    return greater(greater(lesser(plate, hub), -2 - p.z), -lesser(out - 4, holes));
}

// It lies askew, and the scanner has seen nothing of its base.
static Triangles flange_scan(Arena *arena) {
    const Triangles whole = scan_shape(arena, flange, vec3(18, 18, 14), (Scanner){0.7, 0.02, 2});
    const Frame pose = frame_about(vec3(31, -12, 8), unit(vec3(0.3, -0.2, 1)));
    Triangles seen = {0};
    for (int i = 0; i < whole.count; i++) {
        const Vec3 *corners = whole.at + i / 3 * 3;
        if (corners[0].z + corners[1].z + corners[2].z > 0) PUSH(arena, seen, frame_point(&pose, whole.at[i]));
    }
    return seen;
}

static bool write_mesh(Run *run, const char *folder, const char *name, Triangles mesh) {
    const Bytes file =
        same_word(path_ending(name), ".obj") ? text_obj(run->arena, mesh, TEXT_DIGITS) : binary_stl(run->arena, mesh);
    const bool written = file_write(run, arena_format(run->arena, "%s/%s", folder, name), file) == STATUS_OK;
    if (!written) fprintf(stderr, "%s/%s: %s\n", folder, name, run->error);
    return written;
}

static bool write_part(Run *run, const char *folder, const char *name, const Solid *part) {
    const Triangles mesh = solid_tessellate(run->arena, part, DEFLECTION, DEGREES);
    printf("%s: %d triangles, %d faces, volume %.3f\n", name, mesh.count / 3, solid_face_count(part),
           solid_volume(part));
    return write_mesh(run, folder, name, mesh);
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
                         write_part(&run, argv[1], "nut.obj", nut()) &&
                         write_mesh(&run, argv[1], "flange-scan.stl", flange_scan(&arena));
    arena_free(&arena);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
