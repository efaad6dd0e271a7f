// --overview and --junit.
#include "support/command.h"

#include <expat.h>
#include <string.h>

static void note_element(void *outline, const char *name, const char **attributes) {
    text_add(outline, "%s", name);
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], "time") != 0) text_add(outline, " %s=%s", attributes[0], attributes[1]);
    text_add(outline, "\n");
}

// What an XML parser finds: a line for each element, with its attributes but for the time.
static const char *outline_of(const char *path) {
    Text outline = {.arena = test_arena()};
    XML_Parser parser = XML_ParserCreate(NULL);
    XML_SetUserData(parser, &outline);
    XML_SetStartElementHandler(parser, note_element);
    assert_int_equal(XML_Parse(parser, load(path).at, (int)load(path).size, true), XML_STATUS_OK);
    XML_ParserFree(parser);
    return outline.at;
}

TEST(each_part_is_a_test_that_passes_fails_or_has_an_error) {
    save_plate("plate.stl");
    save("box.stl", binary_stl(test_arena(), usual_mesh(solid_box(30, 20, 10))));
    expect_exit(0, "mkdir m; for n in changed broken gone same; do cp plate.stl m/$n.stl; done;"
                   "mesh2brep m -o /dev/null --report e.json; cp box.stl m/changed.stl; echo >m/broken.stl;"
                   "rm m/gone.stl");
    expect_exit(1, "mesh2brep m --expect e.json --junit j.xml --overview o.html");
    const char *outline = outline_of("j.xml");
    assert_contains(outline, "testsuite name=mesh2brep tests=4 failures=2 errors=1");
    assert_contains(outline, "name=m/broken.stl\nerror type=error message=m/broken.stl: ");
    assert_contains(outline, "name=m/changed.stl\nfailure type=differs message=--expect: ");
    assert_contains(outline, "name=m/same.stl\nsystem-out\n");
    assert_contains(outline, "name=m/gone.stl\nfailure type=lost");
    assert_contains(load("j.xml").at, "the cylinder of radius 4 at");

    const char *page = load("o.html").at;
    assert_contains(page, "<h3>m/gone.stl</h3><p><b>expected but missing</b>");
    assert_contains(page, "<p class=\"complaint\">m/broken.stl: ");
    assert_contains(page, "the cylinder of radius 4 at");
    assert_contains(page, "<h3>m/same.stl</h3><p><b>recovered</b> in ");
    assert_int_equal(occurrences(page, "src=\"data:image/png;base64,iVBORw0KGgo"), 2);
}

TEST(any_name_stays_text) {
    expect_exit(0, "mkdir m");
    save_plate("m/<i>&\"'#?%\x01\n\xff\xef\xbf\xbf]]> mesh2brep, checksum 00000000.stl");
    expect_exit(0, "mesh2brep m --junit j.xml --overview o.html --preview '{}.html'");
    assert_contains(outline_of("j.xml"), "name=m/<i>&\"'#?%\\x01\\x0a\xc3\xbf\\xef\\xbf\\xbf]]> mesh2brep, checksum");
    assert_contains(load("o.html").at, "<a href=\"%3Ci%3E%26%22%27%23%3F%25%01%0A%FF%EF%BF%BF%5D%5D%3E%20mesh2brep%2C"
                                       "%20checksum%2000000000.html\">m/&#60;i&#62;&#38;&#34;'#?%\\x01");
    assert_true(m2b_wrote("j.xml") && m2b_wrote("o.html"));
}

TEST(a_link_leads_from_the_page_to_a_preview_that_this_run_wrote) {
    save_plate("a.stl");
    expect_exit(1, "echo >b.stl; mkdir -p out/page out/pages; touch out/pages/b.html;"
                   "mesh2brep a.stl b.stl --overview out/page/o.html --preview \"$PWD/out/pages/{}.html\"");
    assert_contains(load("out/page/o.html").at, "<h3><a href=\"../pages/a.html\">a.stl</a></h3>");
    assert_contains(load("out/page/o.html").at, "<h3>b.stl</h3>");
}

TEST(both_replace_their_own_file_and_spare_a_changed_one) {
    static const char *const options[] = {"--overview", "--junit"};
    save_plate("a.stl");
    for (int i = 0; i < COUNT(options); i++) {
        const char *line = FORMAT("mesh2brep a.stl %s list", options[i]);
        expect_exit(0, FORMAT("%s && %s && echo note >>list && rm a.step", line, line));
        assert_contains(expect_exit(1, line).err, "list: it has been changed");
        assert_contains(load("list").at, "note");
        assert_false(exists("a.step"));
        expect_exit(0, FORMAT("%s --force", line));
        assert_contains(expect_exit(2, FORMAT("mesh2brep a.stl %s '{}.x'", options[i])).err, "takes no {}");
    }
}
