#include "fuzzer.h"
#include "mesh/io/obj.h"

static void fuzz(Run *run, Bytes bytes) {
    Soup soup = {0};
    gives_soup(run, obj_parse(run, run->arena, text_decode(run->arena, bytes), &soup), &soup);
}
