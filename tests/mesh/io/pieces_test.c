// Slicer projects with negative volumes and drain holes.
#include "support/archive.h"
#include "support/conversion.h"
#include "support/parsing.h"

static const char ROOT[] = "3D/3dmodel.model", DRAINS[] = "Metadata/Slic3r_PE_sla_drain_holes.txt";
static const char ITEM[] = "<item objectid='1'/>";

typedef struct {
    Triangles mesh;
    const char *type;
} Stored;

static Stored part(const Solid *solid) { return (Stored){usual_mesh(solid), "ModelPart"}; }
static Stored negative(const Solid *solid) { return (Stored){usual_mesh(solid), "NegativeVolume"}; }
static const Solid *box_at(Vec3 corner, double x, double y, double z) {
    return solid_moved(solid_box(x, y, z), corner);
}
static const Solid *plate(void) { return solid_box(20, 20, 5); }
static const Solid *pin(void) { return solid_moved(solid_cylinder(3, 7), vec3(10, 10, -1)); }

// As PrusaSlicer writes it, with a prefix that it never declares.
static Bytes project(const Stored *volumes, int count, const char *items) {
    Triangles all = {0};
    const char *notes = "";
    for (int i = 0; i < count; i++) {
        const int first = all.count / 3;
        EACH (corner, volumes[i].mesh) PUSH(test_arena(), all, *corner);
        notes = FORMAT(
            "%s<volume firstid='%d' lastid='%d'><metadata key='volume_type' value='%s'/><slic3rpe:text/></volume>",
            notes, first, all.count / 3 - 1, volumes[i].type);
    }
    const char *model =
        model_xml("millimeter", FORMAT("<object id='1' name='plate'>%s</object>", mesh_xml(all)), items);
    return zipped((const char *[]){ROOT, model, "Metadata/Slic3r_PE_model.config",
                                   FORMAT("<config><object id='1'>%s</object></config>", notes), NULL});
}

static Bytes cut(Stored first, Stored second) { return project((Stored[]){first, second}, 2, ITEM); }

static Conversion assert_gives(Bytes file, const Solid *expected, int solids) {
    const Conversion conversion = convert_file(save("plate.3mf", file), (Request){0});
    assert_recovered(&conversion, expected, solids);
    return conversion;
}

TEST(a_negative_volume_is_cut_wherever_it_lies) {
    const Solid *cutters[] = {
        pin(),
        solid_moved(solid_cylinder(3, 5), vec3(10, 10, 0)), // flush at both ends
        solid_moved(solid_turned(solid_cylinder(2, 20), vec3(1, 2, 0), 25), vec3(7, 11, -6)),
        box_at(vec3(0, 0, 2), 5, 20, 3),  // a step, flush with four faces
        box_at(vec3(5, 5, 1), 4, 4, 2),   // a cavity
        box_at(vec3(20, 0, 0), 5, 20, 5), // it only touches
        box_at(vec3(30, 0, 0), 5, 5, 5),
        NULL,
    };
    for (int i = 0; cutters[i]; i++) {
        const Conversion conversion =
            assert_gives(cut(part(plate()), negative(cutters[i])), solid_cut(plate(), cutters[i]), 1);
        assert_contains(conversion.report, "\"warnings\":[]");
    }
    const Solid *saw = box_at(vec3(9, -1, -1), 1, 22, 7);
    assert_gives(cut(part(plate()), negative(saw)), solid_cut(plate(), saw), 2);
}

TEST(a_cut_has_vertices_only_at_its_corners) {
    assert_int_equal(parsed(cut(part(plate()), negative(box_at(vec3(5, 6, -1), 4, 4, 9)))).points.count, 16);
}

TEST(faces_that_differ_by_rounding_are_flush) {
    const Solid *pocket = box_at(vec3(5, 5, 2), 4, 4, 3), *nearly = solid_moved(pocket, vec3(0, 0, -1e-6));
    assert_gives(cut(part(plate()), negative(nearly)), solid_cut(plate(), pocket), 1);
}

TEST(negative_volumes_may_overlap_and_cut_only_the_parts_before_them) {
    const Solid *slot = box_at(vec3(9, -1, 3), 2, 22, 3), *peg = box_at(vec3(9, 9, 0), 1, 1, 2);
    const Solid *rest = solid_cut(solid_cut(plate(), pin()), slot);
    assert_gives(project((Stored[]){part(plate()), negative(pin()), negative(slot), part(peg)}, 4, ITEM),
                 solid_group(rest, peg), 2);
    assert_gives(cut(negative(pin()), part(plate())), solid_cut(plate(), pin()), 1);
}

TEST(a_cut_opens_a_cavity_and_goes_through_shells_that_overlap) {
    const Solid *hollow = solid_cut(plate(), box_at(vec3(2, 2, 1), 16, 16, 3));
    assert_gives(cut(part(hollow), negative(pin())), solid_cut(hollow, pin()), 1);
    const Solid *rib = box_at(vec3(5, 7.5, 4), 10, 5, 1.5);
    assert_gives(cut(part(solid_group(plate(), rib)), negative(pin())),
                 solid_group(solid_cut(plate(), pin()), solid_cut(rib, pin())), 3);
}

TEST(a_negative_part_of_bambu_studio_is_cut_from_its_own_object_alone) {
    const char *objects =
        FORMAT("<object id='1'>%s</object><object id='2'>%s</object><object id='3'><components><component "
               "objectid='1'/><component objectid='2' transform='-1 0 0 0 1 0 0 0 1 10 10 -1'/></components></object>",
               mesh_xml(usual_mesh(plate())), mesh_xml(usual_mesh(solid_cylinder(3, 7))));
    const char *notes = "<config><object id='3'><part id='1' subtype='normal_part'/><part id='2' "
                        "subtype='negative_part'/></object></config>";
    const char *model = model_xml("millimeter", objects, "<item objectid='1'/><item objectid='3'/>");
    assert_gives(zipped((const char *[]){ROOT, model, "Metadata/model_settings.config", notes, NULL}),
                 solid_group(plate(), solid_cut(plate(), pin())), 2);
}

TEST(a_cut_that_cannot_be_made_is_refused) {
    Stored open = negative(pin());
    open.mesh.count -= 3;
    assert_contains(refusal(cut(part(plate()), open)),
                    "of object 1 (plate) cannot be cut: a negative volume has holes");
    assert_contains(refusal(cut((Stored){open_mesh(), "ModelPart"}, negative(box_at(vec3(-1, 5, 5), 3, 3, 9)))),
                    "the part has holes or flipped triangles where it is cut");
    assert_contains(refusal(cut(part(plate()), negative(plate()))), "leave nothing of it");
}

// The plate is the second object that has a mesh, and is printed at twice its size.
static Bytes drained(const char *holes) {
    const char *objects = FORMAT("<object id='1'>%s</object><object id='2'><components><component "
                                 "objectid='1'/></components></object><object id='3'>%s</object>",
                                 mesh_xml(usual_mesh(solid_box(1, 1, 1))), mesh_xml(usual_mesh(plate())));
    const char *model = model_xml("millimeter", objects, "<item objectid='3' transform='2 0 0 0 2 0 0 0 2 0 0 0'/>");
    return zipped((const char *[]){ROOT, model, DRAINS, holes, NULL});
}

TEST(drain_holes_keep_their_size_in_a_scaled_object) {
    const Solid *blind = solid_moved(solid_cylinder(2, 4), vec3(10, 10, 0));
    const Solid *through = solid_moved(solid_cylinder(1.5, 10), vec3(30, 20, 0));
    const Conversion conversion =
        assert_gives(drained("drain_holes_format_version=1\nobject_id=2|5 5 -1 0 0 1 2 5 15 10 6 0 0 -1 1.5 13\n"),
                     solid_cut(solid_cut(solid_box(40, 40, 10), blind), through), 1);
    assert_int_equal(faces_with_radius(&conversion.found, SURFACE_CYLINDER, 2, 1e-4), 1);
    assert_near(conversion.found.volume, 16000 - PI * (4 * 4 + 2.25 * 10), 1e-2);
}

TEST(drain_holes_that_are_not_understood_are_refused) {
    static const char *const texts[] = {"2\nobject_id=2|5 5 -1 0 0 1 2 5", "1\nobject_id=3|5 5 -1 0 0 1 2 5",
                                        "1\nobject_id=2|5 5 -1 0 0 1 2", "1\nobject_id=2|5 5 -1 0 0 0 2 5"};
    for (int i = 0; i < COUNT(texts); i++)
        assert_contains(refusal(drained(FORMAT("drain_holes_format_version=%s", texts[i]))),
                        "holes are not understood");
}
