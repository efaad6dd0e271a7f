#include "support/archive.h"
#include "support/conversion.h"
#include "support/parsing.h"

#include <string.h>

static const char ROOT[] = "3D/3dmodel.model", ITEM[] = "<item objectid='1'/>";
static const char SPACES[] = "xmlns='http://schemas.microsoft.com/3dmanufacturing/core/2015/02' "
                             "xmlns:p='http://schemas.microsoft.com/3dmanufacturing/production/2015/06' "
                             "xmlns:m='http://schemas.microsoft.com/3dmanufacturing/material/2015/02' "
                             "xmlns:b='http://schemas.microsoft.com/3dmanufacturing/beamlattice/2017/02' "
                             "xmlns:v='http://example.com/vendor'";

static const char *model(const char *unit, const char *objects, const char *items) {
    return replaced(model_xml(unit, objects, items), "<model", FORMAT("<model %s", SPACES));
}

static const char *object(int id, const char *more, const Solid *solid) {
    return FORMAT("<object id='%d' %s>%s</object>", id, more, mesh_xml(usual_mesh(solid)));
}
static const char *brick(void) { return object(1, "name='brick'", solid_box(10, 20, 30)); }

static Bytes package(const char *objects, const char *items) {
    return zipped((const char *[]){ROOT, model("millimeter", objects, items), NULL});
}
static Bytes changed(const char *from, const char *to) {
    const char *text = model("millimeter", brick(), ITEM);
    assert_contains(text, from);
    return zipped((const char *[]){ROOT, replaced(text, from, to), NULL});
}

static void assert_box(Bytes file, Vec3 low, Vec3 high) {
    const Soup soup = parsed(file);
    Box box = box_empty();
    EACH (point, soup.points) box_include(&box, *point);
    assert_near(distance(box.low, low) + distance(box.high, high), 0, 1e-9);
}
static void assert_brick(Bytes file) { assert_corners(parsed(file), usual_mesh(solid_box(10, 20, 30)).at, 36); }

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
    const char *root = model("millimeter", group, "<item objectid='1' transform='0 1 0 -1 0 0 0 0 1 0 0 5'/>");
    assert_box(zipped((const char *[]){"_rels/.rels", "<R><Relationship Type='x/3dmodel' Target='/a.model'/></R>",
                                       "a.model", root, "3D/b.model", model("millimeter", brick(), ""), NULL}),
               vec3(-40, 1, 5), vec3(0, 21, 65));
}

static const char *holder_of(const char *unit, const char *path, const char *more) {
    return model(
        unit,
        FORMAT("<object id='1'><components><component p:path='%s' objectid='1' %s/></components></object>", path, more),
        ITEM);
}

TEST(each_model_has_its_own_unit) {
    const char *root = holder_of("centimeter", "/b.model", "transform='1 0 0 0 1 0 0 0 1 1 0 0'");
    const char *child = model("inch", brick(), "");
    assert_box(zipped((const char *[]){ROOT, root, "b.model", child, NULL}), vec3(10, 0, 0), vec3(264, 508, 762));
    assert_box(zipped((const char *[]){ROOT, root, "b.model", replaced(child, "unit='inch'", ""), NULL}),
               vec3(10, 0, 0), vec3(20, 20, 30));
}

TEST(a_part_is_found_by_any_spelling_of_its_name) {
    static const char *const names[][2] = {
        {"/3D/é.model", "3D/%C3%A9.model"},  {"/3D/%c3%a9.model", "3D/é.model"},  {"/3D/a%20b.model", "3D/a b.model"},
        {"/3d/B.MODEL", "3D/b.model"},       {"./3D/x/../b.model", "3D/b.model"}, {"/3D/b.model", "3D\\b.model"},
        {"/3D/50%.model", "3D/50%25.model"},
    };
    const char *child = model("millimeter", brick(), ITEM);
    for (int i = 0; i < COUNT(names); i++) {
        assert_brick(
            zipped((const char *[]){ROOT, holder_of("millimeter", names[i][0], ""), names[i][1], child, NULL}));
        const char *links = FORMAT("<R><Relationship Type='x/3dmodel' Target='%s'/></R>", names[i][0]);
        assert_brick(zipped((const char *[]){"_rels/.rels", links, names[i][1], child, NULL}));
    }
    assert_contains(refusal(zipped((const char *[]){ROOT, holder_of("inch", "/c.model", ""), "b.model", child, NULL})),
                    "lacks /c.model");
}

TEST(what_other_programs_add_in_their_namespaces_changes_nothing) {
    static const char *const changes[][2] = {
        {"unit=", "v:unit='inch' unit="},
        {"<object", "<object v:type='other' v:id='x'"},
        {"<vertex", "<vertex v:x='99'"},
        {"<item", "<item v:path='/lost.model' v:transform='none'"},
        {"<vertices>", "<vertices><v:vertex x='9' y='9' z='9'/>"},
        {"<vertices>", "<vertices><vertex xmlns='urn:other' x='9' y='9' z='9'/>"},
        {"<vertices>", "<vertices><v:old><object/><vertex x='9' y='9' z='9'/></v:old>"},
        {"<mesh>", "<v:object/><v:beamlattice><v:beam/></v:beamlattice><mesh>"},
        {"</resources>", "<v:list><v:item name='a'/><v:model unit='mile'/></v:list></resources>"},
    };
    for (int i = 0; i < COUNT(changes); i++) assert_brick(changed(changes[i][0], changes[i][1]));
}

TEST(a_required_extension_is_known_by_its_namespace_or_refused_by_name) {
    assert_brick(changed("unit=", "requiredextensions=' p  m ' recommendedextensions='v' unit="));
    assert_contains(refusal(changed("unit=", "requiredextensions='p v' unit=")),
                    "requires the extension \"v\" (http://example.com/vendor)");
    assert_contains(refusal(changed("xmlns:p=", "requiredextensions='p' xmlns:p='urn:other' xmlns:q=")), "(urn:other)");
    assert_contains(refusal(changed("unit=", "requiredextensions='q' unit=")), "\"q\" (not declared)");
}

TEST(a_lattice_is_refused_only_where_it_is_built) {
    const char *beams = "<b:beamlattice><b:beams><b:beam v1='0' v2='1'/></b:beams></b:beamlattice></mesh>";
    const char *lattice = replaced(object(2, "name='strut'", solid_box(1, 1, 1)), "</mesh>", beams);
    const char *text =
        replaced(model("millimeter", FORMAT("%s%s", lattice, brick()), ITEM), "unit=", "requiredextensions='b' unit=");
    assert_brick(zipped((const char *[]){ROOT, text, NULL}));
    assert_brick(changed("</mesh>", "<b:beamlattice><b:beams/></b:beamlattice></mesh>"));
    assert_contains(refusal(package(lattice, "<item objectid='2'/>")), "object 2 (strut) has a beam lattice");
}

static void assert_only_the_brick(Bytes file, const char *warning) {
    const Conversion conversion = converted(file);
    assert_sound(&conversion, 1);
    assert_near(conversion.found.volume, 6000, 1e-6);
    assert_contains(conversion.report, warning);
}

TEST(a_modifier_of_bambu_studio_is_left_out_though_it_shares_its_mesh) {
    const char *group = "<object id='2'><components><component objectid='1'/><component objectid='1' transform='2 0 0 "
                        "0 2 0 0 0 2 0 0 0'/></components></object>";
    const char *root = model("millimeter", FORMAT("%s%s", brick(), group), "<item objectid='2'/>");
    const char *notes = "<config><object id='2'><part id='1' subtype='normal_part'/><part id='1' "
                        "subtype='modifier_part'/></object></config>";
    assert_only_the_brick(zipped((const char *[]){ROOT, root, "Metadata/model_settings.config", notes, NULL}),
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
    assert_contains(refusal(changed("<item", "<item q:path='a'")), "unbound prefix");
    assert_contains(refusal(zipped((const char *[]){ROOT, "<html/>", NULL})), "no 3MF <model>");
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
