// Data as elements of an HTML page, which the browser neither shows nor runs. preview_page/data.js reads them.
#pragma once

#include "base/text.h"

typedef LIST(float) Floats;

void pack_json(Text *page, const char *id, const char *json);
// These three are written in base64.
void pack_bytes(Text *page, const char *id, const void *bytes, size_t size);
// The low byte first.
void pack_floats(Text *page, const char *id, Floats values);
// Each as its step from the one before: the sign in the lowest bit, then seven bits a byte, with the eighth set if more
// follow. The corners of neighbouring triangles mostly take one byte or two.
void pack_integers(Text *page, const char *id, Ints values);
