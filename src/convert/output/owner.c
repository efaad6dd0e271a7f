#include "convert/output/owner.h"

#include "base/file.h"
#include "base/platform.h"
#include "convert/output/seal.h"
#include "exchange/step/step.h"
#include "mesh/io/stl.h"

#include <string.h>

// Far more than any output: a larger file is not read.
static const size_t MOST_OUTPUT_BYTES = (size_t)1 << 33;

// Release 0.1.0 wrote no seal. A CAD program that saves such a file again may keep our signature, but sets the date.
static const struct {
    const char *start, *inside;
    Owner owner;
} UNSEALED[] = {
    {"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('" FILE_SIGNATURE "'),'2;1');\n", "'1970-01-01T00:00:00'", OWNER_US},
    {FILE_SIGNATURE " ", "15H19700101.000000,;", OWNER_US},
    {"DBRep_DrawableShape\n" FILE_SIGNATURE "\n", "", OWNER_US},
    {"999\n" FILE_SIGNATURE "\n0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$HANDSEED\n", "", OWNER_US},
    {"<!doctype html>\n", "<script type=\"application/json\" id=\"report\">{\"version\":1,\"input\":", OWNER_US},
    {"{\"version\":1,\"input\":", ",\"warnings\":[", OWNER_US},
    {"{\"version\":1,\"triangles\":", ",\"primitives\":[", OWNER_US},
    {"{\n\t\"version\":\t1,\n\t\"name\":\t", "", OWNER_OF_BARE_HISTORY},
    {"# " FILE_SIGNATURE ".", "", OWNER_OF_BARE_HISTORY},
};

static Owner owner_of_unsealed(Bytes file) {
    for (size_t i = 0; i < sizeof UNSEALED / sizeof *UNSEALED; i++)
        if (strncmp(file.at, UNSEALED[i].start, strlen(UNSEALED[i].start)) == 0 && strstr(file.at, UNSEALED[i].inside))
            return UNSEALED[i].owner;
    return !file.at[0] && stl_binary_size_agrees(file) ? OWNER_OF_BARE_STL : OWNER_OTHER;
}

Owner owner_of(Arena *arena, const char *path, Bytes *file) {
    const FileFacts facts = path_facts(path);
    if (strcmp(path, "-") == 0 || facts.kind != FOUND_FILE || !facts.size) return OWNER_NONE;
    if (file_read(&(Run){0}, arena, path, MOST_OUTPUT_BYTES, file) != STATUS_OK) return OWNER_OTHER;
    const SealState seal = seal_state(*file);
    return seal == SEAL_INTACT ? OWNER_US : seal == SEAL_BROKEN ? OWNER_EDITOR : owner_of_unsealed(*file);
}
