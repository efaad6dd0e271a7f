// Users' text in HTML and XML.
#pragma once

#include "base/text.h"

// The text as it may stand in an element or between double quotes. The characters that XML does not allow are shown
// as a terminal gets them, as \xNN.
const char *markup_text(Arena *arena, const char *text);
// A relative path as the address of a link.
const char *markup_address(Arena *arena, const char *path);
