// Any part made of primitives, holes, chamfers and fillets comes back with its own faces, in any pose and at any
// scale and fineness. SEEDS=FIRST+COUNT chooses other parts than the usual few.
#include "support/random_part.h"
#include "support/recovery.h"

#include <stdlib.h>

enum { USUAL_FIRST = 2, USUAL_COUNT = 8 };

// In millimetres, before the part is scaled. Single precision holds it to about 4e-6.
static const double SLACK = 1e-3;

static const char *difference_at(long seed) {
    const RandomPart part = random_part(test_arena(), (uint64_t)seed);
    const Recovery recovery = recover_mesh(part.solid, part.mesh, (Request){0});
    const char *difference = face_difference(&recovery, SLACK * part.scale);
    return difference ? FORMAT("%s: %s", part.recipe, difference) : NULL;
}

TEST(random_parts_give_their_faces_back) {
    long first = USUAL_FIRST, count = USUAL_COUNT, failed = 0;
    char *rest = getenv("SEEDS");
    if (rest) {
        first = strtol(rest, &rest, 10);
        count = *rest == '+' ? strtol(rest, &rest, 10) : 1;
        if (*rest || count < 1) fail_msg("SEEDS must be FIRST or FIRST+COUNT");
    }
    for (long seed = first; seed < first + count; seed++) {
        const ArenaMark start = arena_mark(test_arena());
        const char *difference = difference_at(seed);
        if (difference) print_error("seed %ld, %s\n", seed, difference);
        failed += difference != NULL;
        arena_rewind(test_arena(), start);
    }
    if (failed) fail_msg("%ld of %ld parts differ", failed, count);
}
