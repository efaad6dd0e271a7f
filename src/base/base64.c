#include "base/base64.h"

#include <stdint.h>

void text_add_base64(Text *text, const void *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint8_t *in = bytes;
    char *out = text_extend(text, (size + 2) / 3 * 4);
    for (size_t i = 0; i < size; i += 3) {
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++) group = group << 8 | (i + k < size ? in[i + k] : 0);
        for (size_t k = 0; k < 4; k++) *out++ = i + k <= size ? digits[group >> (18 - 6 * k) & 63] : '=';
    }
}
