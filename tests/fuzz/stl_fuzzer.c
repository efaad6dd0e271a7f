// Any bytes may be a binary STL, so this also covers how the formats are told apart, and what is done with each soup.
#include "exchange/kernel/split.h"
#include "fuzzer.h"

static void fuzz(Run *run, Bytes bytes) {
    Soup soup;
    gives_soup(run, soup_parse(run, run->arena, bytes, UNIT_AUTO, kernel_split, &soup), &soup);
}
