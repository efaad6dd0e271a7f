#include "fuzzer.h"
#include "mesh/io/obj.h"

static Status fuzz(Run *run, Bytes bytes, Soup *soup) {
    return obj_parse(run, run->arena, text_decode(run->arena, bytes), soup);
}
