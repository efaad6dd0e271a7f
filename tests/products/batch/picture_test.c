#include "products/batch/picture.h"

#include "convert/job.h"
#include "support/command.h"

#include <png.h>

enum { SIDE = 192 };

typedef struct {
    int covered, dark, orange; // pixels
    bool middle_is_clear;
} Seen;

static Seen look_at(const Outcome *outcome) {
    const Bytes file = outcome_picture(test_arena(), outcome);
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_memory(&image, file.at, file.size));
    assert_true(image.width == SIDE && image.height == SIDE);
    static struct { png_byte red, green, blue, alpha; } pixels[SIDE * SIDE];
    image.format = PNG_FORMAT_RGBA;
    assert_true(png_image_finish_read(&image, NULL, pixels, 0, NULL));
    Seen seen = {.middle_is_clear = !pixels[SIDE / 2 * SIDE + SIDE / 2].alpha};
    for (int i = 0; i < COUNT(pixels); i++) {
        if (!pixels[i].alpha) continue;
        seen.covered++;
        seen.orange += pixels[i].red > 2 * pixels[i].blue;
        seen.dark += pixels[i].red < 64;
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
