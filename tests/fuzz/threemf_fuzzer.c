// Few changes to an archive would pass its checksums, so the input is the parts, with a ` between them.
#include "exchange/kernel/split.h"
#include "fuzzer.h"

#include <zip.h>

static Bytes packed(Arena *arena, Bytes bytes) {
    static const char *const paths[] = {"3D/3dmodel.model", "Metadata/model_settings.config", "b.model", "_rels/.rels",
                                        "Metadata/Slic3r_PE_sla_drain_holes.txt"};
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(memory);
    zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    for (size_t i = 0, at = 0; i < sizeof paths / sizeof *paths && at <= bytes.size; i++) {
        const size_t size = strcspn(bytes.at + at, "`");
        zip_file_add(zip, paths[i], zip_source_buffer(zip, bytes.at + at, size, 0), 0);
        zip_set_file_compression(zip, i, ZIP_CM_STORE, 0);
        at += size + 1;
    }
    zip_stat_t about;
    if (zip_close(zip) != 0 || zip_source_stat(memory, &about) != 0 || zip_source_open(memory) != 0) abort();
    char *archive = NEW(arena, char, about.size + 1);
    zip_source_read(memory, archive, about.size);
    zip_source_close(memory);
    zip_source_free(memory);
    return (Bytes){archive, about.size};
}

static void fuzz(Run *run, Bytes bytes) {
    Soup soup;
    gives_soup(run, soup_parse(run, run->arena, packed(run->arena, bytes), UNIT_AUTO, kernel_split, &soup), &soup);
}
