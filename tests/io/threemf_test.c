#include "support/archive.h"
#include "support/conversion.h"
#include "support/parsing.h"

#include <string.h>

static const char ROOT[] = "3D/3dmodel.model", ITEM[] = "<item objectid='1'/>";

static const char *object(int id, const char *more, const Solid *solid) {
    return FORMAT("<object id='%d' %s>%s</object>", id, more, mesh_xml(usual_mesh(solid)));
}
static const char *brick(void) { return object(1, "name='brick'", solid_box(10, 20, 30)); }

static Bytes package(const char *objects, const char *items) {
    return zipped((const char *[]){ROOT, model_xml("millimeter", objects, items), NULL});
}
static Conversion converted(Bytes file) { return convert_file(save("plate.3mf", file), (Request){0}); }

TEST(the_declared_unit_scales_the_part_and_outranks_the_option) {
    save("a.3mf", zipped((const char *[]){ROOT, model_xml("inch", brick(), ITEM), NULL}));
    const Conversion conversion = convert_file("a.3mf", (Request){.key = "input.units", .value = "m"});
    assert_near(conversion.found.volume / pow(25.4, 3), 6000, 1e-6);
    assert_contains(conversion.report, "--units is ignored");
}

TEST(each_item_is_a_named_solid_even_where_they_coincide) {
    const Conversion conversion = converted(package(brick(), FORMAT("%s%s", ITEM, ITEM)));
    assert_sound(&conversion, 2);
    assert_contains(conversion.file.at, "PRODUCT('brick-1'");
    assert_contains(conversion.file.at, "OCCURRENCE('2','brick-2'");
}

TEST(a_turned_and_mirrored_cylinder_stays_exact) {
    const char *item = "<item objectid='1' transform='-1 0 0 0 0.86603 0.5 0 -0.5 0.86603 100 0 0'/>";
    const Conversion conversion = converted(package(object(1, "", solid_cylinder(5, 40)), item));
    assert_sound(&conversion, 1);
    const Surface cylinder = only_surface(&conversion.found, SURFACE_CYLINDER);
    assert_near(cylinder.radius, 5, 1e-4);
    assert_near(axis_distance(&cylinder.frame, vec3(100, -20, 34.641)), 0, 1e-3);
    assert_near(json_number(conversion.report, "repairs.inside_out_bodies"), 0, 0);
}

TEST(components_are_found_in_other_parts_and_placed_within_their_object) {
    const char *group = "<object id='1'><components><component p:path='/3D/b.model' objectid='1' transform='2 0 0 0 2 "
                        "0 0 0 2 1 0 0'/></components></object>";
    const char *root = model_xml("millimeter", group, "<item objectid='1' transform='0 1 0 -1 0 0 0 0 1 0 0 5'/>");
    const Soup soup =
        parsed(zipped((const char *[]){"_rels/.rels", "<R><Relationship Type='x/3dmodel' Target='/a.model'/></R>",
                                       "a.model", root, "3D/b.model", model_xml("millimeter", brick(), ""), NULL}));
    Box box = box_empty();
    EACH (point, soup.points) box_include(&box, *point);
    assert_near(distance(box.low, vec3(-40, 1, 5)) + distance(box.high, vec3(0, 21, 65)), 0, 1e-9);
}

static void assert_only_the_brick(Bytes file, const char *warning) {
    const Conversion conversion = converted(file);
    assert_sound(&conversion, 1);
    assert_near(conversion.found.volume, 6000, 1e-6);
    assert_contains(conversion.report, warning);
}

TEST(a_negative_volume_of_prusaslicer_is_left_out_with_a_warning) {
    Triangles both = usual_mesh(solid_box(10, 20, 30));
    const Triangles cutter = usual_mesh(solid_box(3, 3, 50));
    EACH (corner, cutter) PUSH(test_arena(), both, *corner);
    const char *model = model_xml("millimeter", FORMAT("<object id='1'>%s</object>", mesh_xml(both)), ITEM);
    const char *notes = "<config><object id='1'><volume firstid='0' lastid='11'/><volume firstid='12' "
                        "lastid='23'><metadata key='volume_type' value='NegativeVolume'/></volume></object></config>";
    assert_only_the_brick(zipped((const char *[]){ROOT, model, "Metadata/Slic3r_PE_model.config", notes, NULL}),
                          "1 negative volume is left out, and not cut");
}

TEST(a_modifier_of_bambu_studio_is_left_out_though_it_shares_its_mesh) {
    const char *group = "<object id='2'><components><component objectid='1'/><component objectid='1' transform='2 0 0 "
                        "0 2 0 0 0 2 0 0 0'/></components></object>";
    const char *model = model_xml("millimeter", FORMAT("%s%s", brick(), group), "<item objectid='2'/>");
    const char *notes = "<config><object id='2'><part id='1' subtype='normal_part'/><part id='1' "
                        "subtype='modifier_part'/></object></config>";
    assert_only_the_brick(zipped((const char *[]){ROOT, model, "Metadata/model_settings.config", notes, NULL}),
                          "1 modifier volume is left out");
}

TEST(supports_and_the_modifiers_of_cura_are_left_out) {
    const char *items = "<item objectid='1'/><item objectid='2'/>", *cube = object(2, "", solid_box(3, 3, 3));
    const char *setting = "<metadatagroup><metadata name='cura:infill_mesh'>True</metadata></metadatagroup><mesh>";
    assert_only_the_brick(package(FORMAT("%s%s", brick(), replaced(cube, "<mesh>", setting)), items), "modifier");
    assert_only_the_brick(package(FORMAT("%s%s", brick(), replaced(cube, "id=", "type='support' id=")), items),
                          "support");
}

TEST(damage_is_named) {
    const Bytes whole = package(brick(), ITEM);
    assert_contains(refusal((Bytes){whole.at, whole.size - 30}), "cut short");
    assert_contains(refusal(zipped((const char *[]){"a.stl", "solid", NULL})), "without a 3MF model");
    assert_contains(refusal(package(brick(), "")), "places no object");
    assert_contains(refusal(package(brick(), "<item objectid='7'/>")), "no such object");
    assert_contains(refusal(package(brick(), "<item objectid='1' transform='1 0'/>")), "12 numbers");
    assert_contains(refusal(package(replaced(brick(), "v1='0'", "v1='99'"), ITEM)),
                    "3dmodel.model: line 37: a triangle");
    assert_contains(refusal(package(replaced(brick(), "</mesh>", "<b:beamlattice/></mesh>"), ITEM)), "no plain mesh");
    assert_contains(refusal(zipped((const char *[]){ROOT, "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>", NULL})), "DOCTYPE");
}

TEST(what_would_grow_without_bound_is_refused) {
    assert_contains(refusal(package("<object id='1'><component objectid='1'/></object>", ITEM)), "contain themselves");
    const char *doubling = brick();
    for (int id = 2; id <= 30; id++)
        doubling = FORMAT("%s<object id='%d'><component objectid='%d'/><component objectid='%d'/></object>", doubling,
                          id, id - 1, id - 1);
    assert_contains(refusal(package(doubling, "<item objectid='30'/>")), "places more than");
    enum { BLANKS = 1 << 25 };
    assert_contains(refusal(package(memset(NEW(test_arena(), char, BLANKS + 1), ' ', BLANKS), ITEM)),
                    "unpacks to more");
}
