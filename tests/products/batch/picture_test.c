#include "products/batch/picture.h"

#include "convert/job.h"
#include "support/command.h"

#include <zlib.h>

enum { SIDE = 192 };

typedef struct {
    int covered, dark, orange; // pixels
    bool middle_is_clear;
} Seen;

static uint32_t number_at(const uint8_t *at) { return (uint32_t)at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3]; }

static const uint8_t *chunk(Bytes file, const char *type) {
    const uint8_t *at = (const uint8_t *)file.at + 8;
    while (memcmp(at + 4, type, 4) != 0) at += 12 + number_at(at);
    assert_int_equal(number_at(at + 8 + number_at(at)), crc32(0, at + 4, 4 + number_at(at)));
    return at + 8;
}

static Seen look_at(const Outcome *outcome) {
    const Bytes file = outcome_picture(test_arena(), outcome);
    assert_int_equal(number_at(chunk(file, "IHDR")), SIDE);
    const uint8_t *palette = chunk(file, "PLTE"), *packed = chunk(file, "IDAT");
    static uint8_t rows[SIDE][1 + SIDE];
    uLongf size = sizeof rows;
    assert_int_equal(uncompress(rows[0], &size, packed, number_at(packed - 8)), Z_OK);
    assert_int_equal(size, sizeof rows);
    Seen seen = {.middle_is_clear = !rows[SIDE / 2][1 + SIDE / 2]};
    for (int y = 0; y < SIDE; y++)
        for (int x = 1; x <= SIDE; x++) {
            if (!rows[y][x]) continue;
            const uint8_t *colour = palette + 3 * rows[y][x];
            seen.covered++;
            seen.orange += colour[0] > 2 * colour[2];
            seen.dark += colour[0] < 64;
        }
    return seen;
}

static M2bJob *converted(const Solid *solid) {
    M2bJob *job = m2b_job_new();
    assert_int_equal(m2b_convert(job, save("part.stl", binary_stl(test_arena(), usual_mesh(solid)))), M2B_OK);
    return job;
}

TEST(a_ball_is_a_disc_that_fills_the_picture) {
    M2bJob *job = converted(solid_sphere(7));
    const Seen seen = look_at(&job->outcome);
    assert_near(seen.covered, PI * 93 * 93, 300);
    assert_int_equal(seen.orange, 0);
    m2b_job_free(job);
}

TEST(a_washer_shows_its_hole) {
    M2bJob *job = converted(solid_cut(solid_cylinder(10, 1), solid_cylinder(5, 1)));
    assert_true(look_at(&job->outcome).middle_is_clear);
    m2b_job_free(job);
}

TEST(a_cube_hides_three_of_its_edges_and_a_doubt_turns_them_orange) {
    M2bJob *job = converted(solid_box(10, 10, 10));
    Outcome outcome = job->outcome;
    const Seen plain = look_at(&outcome);
    outcome.judgement.doubts = (Doubts){&(Doubt){.faces = {(int[]){1, 2, 3, 4, 5, 6}, 6, 6}}, 1, 1};
    const Seen doubted = look_at(&outcome);
    assert_int_equal(doubted.dark, 0);
    assert_true(doubted.orange > plain.dark);

    Outcome replayed = job->outcome; // which has no mesh to hide any
    replayed.body_count = 0;
    assert_near((double)plain.dark / look_at(&replayed).dark, 9.0 / 12, 0.03);
    m2b_job_free(job);
}

TEST(a_job_without_a_result_has_no_picture) {
    M2bJob *job = m2b_job_new();
    assert_int_equal(m2b_convert(job, "lost.stl"), M2B_ERROR);
    assert_string_equal(m2b_picture(job), "");
    m2b_job_free(job);
}
