#include "fuzzer.h"
#include "mesh/io/ply.h"

static Status fuzz(Run *run, Bytes bytes, Soup *soup) { return ply_parse(run, run->arena, bytes, soup); }
