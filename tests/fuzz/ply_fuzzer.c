#include "fuzzer.h"
#include "mesh/io/ply.h"

static void fuzz(Run *run, Bytes bytes) {
    Soup soup = {0};
    gives_soup(run, ply_parse(run, run->arena, bytes, &soup), &soup);
}
