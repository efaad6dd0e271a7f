#include "base/file.h"
#include "support/command.h"

#include <sys/stat.h>
#include <unistd.h>

TEST(replacing_a_file_keeps_its_mode_and_the_link_to_it) {
    save("real", bytes_of("old"));
    assert_int_equal(chmod("real", 0640), 0);
    assert_int_equal(symlink("real", "link"), 0);
    save("link", bytes_of("new"));
    struct stat about;
    assert_int_equal(stat("real", &about), 0);
    assert_int_equal(about.st_mode & 0777, 0640);
    assert_string_equal(load("real").at, "new");
    assert_string_equal(listing(), "link real ");
}

TEST(a_file_over_the_limit_is_refused) {
    Bytes bytes;
    save("five", bytes_of("12345"));
    assert_int_equal(file_read(test_run(), test_arena(), "five", 5, &bytes), STATUS_OK);
    assert_string_equal(bytes.at, "12345");
    assert_int_equal(file_read(test_run(), test_arena(), "five", 4, &bytes), STATUS_FAILED);
    assert_contains(test_run()->error, "larger than the limit");
}

TEST(an_ending_belongs_to_the_last_part_of_a_path) {
    assert_string_equal(path_ending("v1.0/a.b.stl"), ".stl");
    assert_string_equal(path_ending("v1.0/.hidden"), "");
    assert_string_equal(path_stem(test_arena(), "v1.0/a.b.stl"), "a.b");
}
