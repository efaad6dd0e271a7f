// Parts that each call for certain features, and their way through the program.
#pragma once

#include "support/command.h"

static inline const Solid *drill(const Solid *solid, double x, double y, double diameter) {
    return solid_cut(solid, solid_moved(solid_cylinder(diameter / 2, 100), vec3(x, y, -50)));
}

// 60 x 40 x 10, with a hole of each kind.
static inline const Solid *drilled_plate(void) {
    const Vec2 counterbored[] = {{0, -1}, {2, -1}, {2, 7}, {4, 7}, {4, 11}, {0, 11}};
    const Vec2 countersunk[] = {{0, -1}, {1.5, -1}, {1.5, 8}, {3.5, 10}, {0, 10}};
    const Vec2 blind[] = {{0, 1.5}, {2.5, 4}, {2.5, 11}, {0, 11}};
    const Solid *plate = drill(solid_box(60, 40, 10), 10, 10, 6);
    plate = solid_cut(plate, solid_moved(solid_revolve(counterbored, COUNT(counterbored), 360), vec3(25, 28, 0)));
    plate = solid_cut(plate, solid_moved(solid_revolve(countersunk, COUNT(countersunk), 360), vec3(40, 12, 0)));
    return solid_cut(plate, solid_moved(solid_revolve(blind, COUNT(blind), 360), vec3(50, 30, 0)));
}

static inline const Solid *flange_with(int holes, double bolt_circle) {
    const Vec2 outline[] = {{0, 0}, {30, 0}, {30, 5}, {14, 5}, {11, 12}, {11, 20}, {0, 20}};
    const Solid *solid = solid_revolve(outline, COUNT(outline), 360);
    for (int i = 0; i < holes; i++)
        solid = drill(solid, bolt_circle / 2 * cos(i * TURN / holes), bolt_circle / 2 * sin(i * TURN / holes), 4);
    return solid;
}

static inline const Solid *flange(void) { return flange_with(5, 44); }

static inline const Solid *bracket(double length, double width, double height, double wall) {
    return solid_fuse(solid_box(length, width, wall), solid_box(wall, width, height));
}

static inline const Solid *ribbed_bracket(double thickness) {
    const Vec2 gusset[] = {{5, 5}, {30, 5}, {5, 30}};
    const Solid *rib = solid_turned(solid_prism(gusset, COUNT(gusset), thickness), vec3(1, 0, 0), 90);
    return solid_fuse(bracket(60, 30, 40, 5), solid_moved(rib, vec3(0, 15 + thickness / 2, 0)));
}

// 44 wide and 4 thick, with a square of four holes around its bore.
static inline const Solid *motor_plate(double length, double bore, double spacing, double corner) {
    const Solid *plate = drill(solid_box(length, 44, 4), length / 2, 22, bore);
    for (int x = 0; x < 2; x++)
        for (int y = 0; y < 2; y++) {
            plate = solid_fillet_near(plate, vec3(x * length, y * 44, 2), corner);
            plate = drill(plate, length / 2 + (x - 0.5) * spacing, 22 + (y - 0.5) * spacing, 3.2);
        }
    return plate;
}

static inline const Solid *keyed_hub(double bore) {
    const Solid *way = solid_moved(solid_box(9, 4, 30), vec3(0, -2, -1));
    return solid_cut(drill(solid_cylinder(15, 12), 0, 0, bore), way);
}

static inline const Solid *tray(double length, double wall) {
    const Solid *hollow = solid_moved(solid_box(length - 2 * wall, 30 - 2 * wall, 20), vec3(wall, wall, wall));
    return solid_cut(solid_box(length, 30, 15), hollow);
}

// With a blind hole in each end.
static inline const Solid *socketed_block(void) {
    const Solid *pin = solid_turned(solid_cylinder(4, 9), vec3(0, 1, 0), 90);
    return solid_cut(solid_cut(solid_box(50, 30, 20), solid_moved(pin, vec3(0, 15, 10))),
                     solid_moved(pin, vec3(41, 15, 10)));
}

// No feature makes its lump.
static inline const Solid *lumpy_plate(double hole) {
    const Solid *lump = solid_moved(solid_stretched(solid_sphere(5), vec3(1.6, 1.1, 0.8)), vec3(20, 15, 10));
    return drill(solid_fuse(solid_box(40, 30, 10), lump), 6, 6, hole);
}

static inline const Solid *grid_plate(void) {
    const Solid *plate = solid_box(50, 30, 4);
    for (int column = 0; column < 3; column++)
        for (int row = 0; row < 2; row++) plate = drill(plate, 10 + 14 * column, 9 + 11 * row, 5);
    return plate;
}

static inline const Solid *rounded_block(void) { return solid_fillet_all(solid_box(30, 20, 12), 2); }
static inline const Solid *chamfered_block(void) { return solid_chamfer_all(solid_box(30, 20, 12), 1.5); }

// The sides of the boss lean by 5 degrees.
static inline const Solid *drafted_boss(void) {
    const double in = 10 * tan(5 * DEGREE);
    const Vec3 corners[] = {{10, 10, 5},
                            {30, 10, 5},
                            {30, 22, 5},
                            {10, 22, 5},
                            {10 + in, 10 + in, 15},
                            {30 - in, 10 + in, 15},
                            {30 - in, 22 - in, 15},
                            {10 + in, 22 - in, 15}};
    return solid_fuse(solid_box(40, 32, 5), solid_loft(corners, 2, 4, 0));
}

static inline const Solid *sliced_cone(void) {
    return solid_cut(solid_cone(15, 4, 30), solid_moved(solid_box(30, 60, 60), vec3(8, -30, -10)));
}

static inline const Solid *sector(void) {
    const Vec2 outline[] = {{20, 0}, {35, 0}, {35, 5}, {26, 14}, {20, 14}};
    return solid_revolve(outline, COUNT(outline), 110);
}

static inline const Solid *cam(void) {
    const Vec2 outline[] = {{20, 0}, {12, 14}, {-6, 15}, {-14, 2}, {-8, -12}, {9, -11}};
    return solid_spline_prism(outline, COUNT(outline), COUNT(outline), 9);
}

// A rod with a quarter bend between two straight ends.
static inline const Solid *elbow(void) {
    const Solid *bend = solid_common(solid_torus(20, 5), solid_moved(solid_box(40, 40, 20), vec3(0, 0, -10)));
    const Solid *first = solid_moved(solid_turned(solid_cylinder(5, 25), vec3(1, 0, 0), 90), vec3(20, 0, 0));
    const Solid *second = solid_moved(solid_turned(solid_cylinder(5, 15), vec3(0, 1, 0), -90), vec3(0, 20, 0));
    return solid_fuse(solid_fuse(first, bend), second);
}

static inline const Solid *duct(void) {
    enum { SECTIONS = 3, AROUND = 8 };
    const Vec3 sizes[SECTIONS] = {{20, 12, 0}, {14, 14, 25}, {10, 15, 50}};
    Vec3 corners[SECTIONS * AROUND];
    for (int s = 0; s < SECTIONS; s++)
        for (int i = 0; i < AROUND; i++)
            corners[s * AROUND + i] =
                vec3(sizes[s].x * cos(i * TURN / AROUND) + s * s, sizes[s].y * sin(i * TURN / AROUND), sizes[s].z);
    return solid_loft(corners, SECTIONS, AROUND, AROUND);
}

// Writes part.json and part.py, and gives the former.
static inline const char *recover(const Solid *solid) {
    save("part.stl", binary_stl(test_arena(), usual_mesh(solid)));
    expect_exit(0, "mesh2brep part.stl --history part.json --script part.py");
    return load("part.json").at;
}

static inline const Solid *replay(const char *history) {
    save("edited.json", bytes_of(history));
    expect_exit(0, "mesh2brep --replay edited.json -o edited.step --verify");
    return solid_load("edited.step");
}

// A share of the volume that covers the fit of free-form faces.
static const double VOLUME_SLACK = 1e-3;

// Replays part.json with a changed parameter.
static inline const Solid *edited(const char *change) {
    expect_exit(0, FORMAT("mesh2brep --replay part.json --param %s -o edited.step --verify", change));
    return solid_load("edited.step");
}

static inline void expect_same(const Solid *a, const Solid *b) {
    assert_near(solid_volume(a) / solid_volume(b), 1, VOLUME_SLACK);
    assert_int_equal(solid_face_count(a), solid_face_count(b));
    const SolidEdges edges = solid_edges(test_arena(), a);
    EACH (edge, edges) assert_near(solid_distance(b, edge->middle), 0, 0.02);
}
