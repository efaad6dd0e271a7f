#include "base/base64.h"

#include "support/test.h"

TEST(each_length_gets_its_padding) {
    static const char *const encoded[] = {"", "Zg==", "Zm8=", "Zm9v", "Zm9v+w==", "Zm9v+/8="};
    for (int size = 0; size < COUNT(encoded); size++) {
        Text text = {.arena = test_arena()};
        text_add_base64(&text, "foo\xfb\xff", (size_t)size);
        assert_string_equal(text_bytes(&text).at, encoded[size]);
    }
}
