// It asks nothing of the system but through platform.h, so it holds for each of them.
#include "base/platform.h"
#include "support/test.h"

#include <errno.h>
#include <string.h>

static const char NAME[] = "Stück 部品 🔩.stl";
// A text stream of Windows would change the line ends, and stop at the byte 0x1A.
static const Bytes RAW = {"a\nb\r\n\x1A\0c", 8};

TEST(names_and_bytes_come_back_as_they_were) {
    assert_true(same_bytes(load(save(NAME, RAW)), RAW));
    const FileFacts facts = path_facts(NAME);
    assert_int_equal(facts.kind, FOUND_FILE);
    assert_int_equal(facts.size, RAW.size);
}

static void note_name(void *names, const char *name) { text_add(names, "<%s>", name); }

TEST(a_folder_lists_its_names_and_no_others) {
    assert_int_equal(folder_make("ü"), 0);
    assert_int_equal(folder_make("ü"), EEXIST);
    save(FORMAT("ü/%s", NAME), RAW);
    Text names = {.arena = test_arena()};
    assert_int_equal(folder_list("ü/", note_name, &names), 0);
    assert_string_equal(names.at, FORMAT("<%s>", NAME));
    assert_int_equal(folder_list("lost", note_name, &names), ENOENT);
    assert_int_equal(path_facts("ü").kind, FOUND_FOLDER);
    assert_int_equal(path_facts("lost/a").error, ENOENT);
}

TEST(a_path_may_be_longer_than_260_characters) {
    const char *folder = FORMAT("%0200d", 1), *path = FORMAT("%s/%0200d", folder, 2);
    assert_int_equal(folder_make(folder), 0);
    assert_true(same_bytes(load(save(path, RAW)), RAW));
}

TEST(a_resolved_path_has_slashes_and_no_detours) {
    assert_int_equal(folder_make("ö"), 0);
    save("ö/a", RAW);
    char resolved[PATH_BYTES];
    assert_true(path_resolve("ö/../ö/a", resolved));
    assert_string_equal(resolved + strlen(resolved) - strlen("/ö/a"), "/ö/a");
    assert_null(strstr(resolved, "/../"));
}

TEST(a_file_keeps_its_number_under_another_name) {
    const uint64_t first = path_facts(save("a", RAW)).number, second = path_facts(save("b", bytes_of("old"))).number;
    assert_int_not_equal(first, second);
    assert_int_equal(stream_open("b", TO_CREATE), -1);
    assert_int_equal(errno, EEXIST);
    assert_int_equal(path_rename("a", "b"), 0);
    const int stream = stream_open("b", TO_READ);
    assert_int_equal(stream_facts(stream).number, first);
    assert_false(stream_is_terminal(stream));
    assert_int_equal(stream_close(stream), 0);
    assert_int_equal(path_facts("a").kind, FOUND_NOTHING);
}

TEST(a_temporary_file_is_there_until_it_is_closed) {
    TemporaryFile file;
    assert_int_equal(temporary_open(RAW.at, RAW.size, &file), 0);
    assert_true(same_bytes(load(file.path), RAW));
    temporary_close(&file);
    assert_int_equal(path_facts(file.path).kind, FOUND_NOTHING);
}

TEST(no_system_has_room_for_all_addresses) {
    assert_true(memory_has_room(1 << 20));
    assert_false(memory_has_room(SIZE_MAX / 2));
}

static const union {
    Image image;
    char room[sizeof(Image) + 8];
} NONSENSE = {.image.size = 8};

TEST(bytes_that_are_no_code_give_an_error) {
    const char *cause = NULL;
    assert_null(module_load(&NONSENSE.image, "start", &cause));
    assert_non_null(cause);
    Child server = {0};
    assert_int_not_equal(server_start(&NONSENSE.image, "nonsense", &server), 0);
    assert_int_equal(server.id, 0);
}

extern const Image BUILDER_IMAGE;

// The builder says nothing until it has an order.
TEST(a_silent_server_is_late_and_ends_when_its_channel_closes) {
    Child server = {0};
    assert_int_equal(server_start(&BUILDER_IMAGE, "builder", &server), 0);
    server.channel.patience = 0.01;
    assert_int_equal(channel_receive(server.channel, &(char){0}, 1), DELIVERY_LATE);
    server_end(&server, false);
    assert_int_equal(server.id, 0);
}
