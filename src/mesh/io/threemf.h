// 3MF: the objects of the build, each in its place, with their names and their unit.
#pragma once

#include "mesh/io/soup.h"

// Whether the bytes begin as a ZIP archive.
bool threemf_is(Bytes bytes);
Status threemf_parse(Run *run, Arena *arena, Bytes bytes, ShardSplitter *splitter, Soup *soup);
