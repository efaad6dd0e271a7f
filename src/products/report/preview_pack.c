#include "products/report/preview_pack.h"

#include "base/base64.h"

#include <stdint.h>
#include <string.h>

enum { MORE = 0x80, MOST_BYTES_PER_INTEGER = 5 };

// Only "<" can end the element early, and JSON has it only in strings, where an escape means the same.
void pack_json(Text *page, const char *id, const char *json) {
    text_add(page, "<script type=\"application/json\" id=\"%s\">", id);
    while (*json) {
        const size_t plain = strcspn(json, "<");
        memcpy(text_extend(page, plain), json, plain);
        for (json += plain; *json == '<'; json++) text_add(page, "\\u003c");
    }
    text_add(page, "</script>\n");
}

void pack_bytes(Text *page, const char *id, const void *bytes, size_t size) {
    text_add(page, "<script type=\"application/octet-stream\" id=\"%s\">", id);
    text_add_base64(page, bytes, size);
    text_add(page, "</script>\n");
}

void pack_floats(Text *page, const char *id, Floats values) {
    uint8_t *bytes = NEW(page->arena, uint8_t, sizeof(float) * values.count), *out = bytes;
    EACH (value, values) {
        uint32_t bits;
        memcpy(&bits, value, sizeof bits);
        for (size_t k = 0; k < sizeof bits; k++) *out++ = (uint8_t)(bits >> 8 * k);
    }
    pack_bytes(page, id, bytes, (size_t)(out - bytes));
}

void pack_integers(Text *page, const char *id, Ints values) {
    uint8_t *bytes = arena_take(page->arena, (size_t)values.count, MOST_BYTES_PER_INTEGER), *out = bytes;
    int last = 0;
    EACH (value, values) {
        uint32_t rest = *value < last ? 2U * (last - *value) - 1 : 2U * (*value - last);
        for (; rest >= MORE; rest /= MORE) *out++ = (uint8_t)(rest | MORE);
        *out++ = (uint8_t)rest;
        last = *value;
    }
    pack_bytes(page, id, bytes, (size_t)(out - bytes));
}
