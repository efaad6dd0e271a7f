// A file that we may have written: as an output that is about to be replaced, and as a report for --expect.
#include "convert/assembly.h"
#include "convert/output/owner.h"
#include "convert/output/seal.h"
#include "fuzzer.h"
#include "products/expect/compare.h"
#include "products/expect/pairing.h"
#include "products/report/outcome.h"

// A cylinder with a radius of 5 and a height of 10, converted once.
static const Model *pin(void) {
    enum { SIDES = 24 };
    static Arena arena, scratch;
    static Outcome outcome = {.model.name = "pin"};
    if (outcome.model.shells.count) return &outcome.model;
    Text obj = {.arena = &arena};
    for (int side = 0; side < SIDES; side++) {
        const double x = 5 * cos(TURN * side / SIDES), y = 5 * sin(TURN * side / SIDES);
        const int a = 2 * side + 1, b = 2 * ((side + 1) % SIDES) + 1;
        text_add(&obj, "v %.9f %.9f 0\nv %.9f %.9f 10\nf %d %d %d %d\n", x, y, x, y, a, b, b + 1, a + 1);
        if (a > 1 && b > 1) text_add(&obj, "f 1 %d %d\nf 2 %d %d\n", b, a, a + 1, b + 1);
    }
    Run run = {.arena = &arena, .scratch = &scratch};
    const Config config = config_default();
    Soup soup;
    REQUIRE(soup_parse(&run, &arena, text_bytes(&obj), UNIT_MM, NULL, &soup) == STATUS_OK);
    REQUIRE(convert_soup(&run, &soup, NULL, &config, &outcome) == STATUS_OK && outcome.model.shells.count);
    return &outcome.model;
}

static void fuzz_reference(Run *run, const char *path) {
    static const InputPath inputs[] = {{"parts/pin.obj", "parts"}, {"parts/b/nut.stl", "parts"}, {"/nut.stl", NULL}};
    ReferenceFile file;
    if (!succeeds(run, reference_read(run, path, &file)) || file.is_step) return; // OpenCASCADE parses that
    pair_with_lines(run->arena, inputs, sizeof inputs / sizeof *inputs, file.parts.at, file.parts.count);
    for (int line = 0; line < file.lines.count; line++) {
        Reference reference;
        if (succeeds(run, reference_part(run, &file, line, &reference)))
            compare_with_reference(run, pin(), "recovered", &reference, config_default().expect.tolerance);
    }
}

static void fuzz(Run *run, Bytes bytes) {
    const char *path = as_file(run->arena, bytes);
    Bytes found;
    owner_of(run->arena, path, &found);
    if (seal_state(bytes) != SEAL_ABSENT) REQUIRE(seal_state(seal_extended(run->arena, bytes)) == SEAL_INTACT);
    fuzz_reference(run, path);
}
