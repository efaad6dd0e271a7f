// Bytes as text, for the data that a page carries within itself (RFC 4648, section 4).
#pragma once

#include "base/text.h"

void text_add_base64(Text *text, const void *bytes, size_t size);
