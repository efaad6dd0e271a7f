#include "products/batch/png.h"

#include "base/barrier.h"

#include <string.h>
#include <zlib.h>

enum { BITS_PER_PIXEL = 8, COLOUR_TYPE_PALETTE = 3 };

static void put_number(uint8_t out[4], uint32_t number) {
    for (int i = 0; i < 4; i++) out[i] = (uint8_t)(number >> (24 - 8 * i));
}

static void add_chunk(Text *file, const char type[4], const void *data, size_t size) {
    uint8_t *chunk = (uint8_t *)text_extend(file, 12 + size);
    put_number(chunk, (uint32_t)size);
    memcpy(chunk + 4, type, 4);
    memcpy(chunk + 8, data, size);
    put_number(chunk + 8 + size, (uint32_t)crc32_z(0, chunk + 4, 4 + size));
}

Bytes png_file(Arena *arena, const uint8_t *pixels, int side, const Colour *palette, int colours) {
    // Each row begins with a zero, for no filter.
    const uLong size = (uLong)side * (side + 1);
    uint8_t *rows = NEW(arena, uint8_t, size);
    for (int y = 0; y < side; y++) memcpy(rows + y * (side + 1) + 1, pixels + y * side, (size_t)side);
    uLongf packed_size = compressBound(size);
    uint8_t *packed = NEW(arena, uint8_t, packed_size);
    if (compress2(packed, &packed_size, rows, size, Z_BEST_COMPRESSION) != Z_OK) out_of_memory();

    uint8_t header[13] = {[8] = BITS_PER_PIXEL, [9] = COLOUR_TYPE_PALETTE};
    put_number(header, (uint32_t)side);
    put_number(header + 4, (uint32_t)side);
    Text file = {.arena = arena};
    text_add(&file, "\x89PNG\r\n\x1a\n");
    add_chunk(&file, "IHDR", header, sizeof header);
    add_chunk(&file, "PLTE", palette, colours * sizeof *palette);
    add_chunk(&file, "tRNS", &(uint8_t){0}, 1);
    add_chunk(&file, "IDAT", packed, packed_size);
    add_chunk(&file, "IEND", "", 0);
    return text_bytes(&file);
}
