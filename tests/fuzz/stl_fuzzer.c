#include "fuzzer.h"
#include "mesh/io/stl.h"

static Status fuzz(Run *run, Bytes bytes, Soup *soup) {
    const Bytes text = text_decode(run->arena, bytes);
    return stl_is_text(text) ? stl_parse_text(run, run->arena, text, soup)
                             : stl_parse_binary(run, run->arena, bytes, soup);
}
