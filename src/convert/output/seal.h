// The checksum that travels in each file that we write, and shows whether anybody has changed the file since.
#pragma once

#include "base/text.h"

// Where the seal goes, so that other programs pass over it.
typedef enum {
    SEAL_SIGNED, // after FILE_SIGNATURE, in the header or comment that holds it
    SEAL_IGES,   // likewise, over the blanks of its record
    SEAL_JSON,   // in a last key
    SEAL_HTML,   // in a comment after the document type, or after the declaration of XML
    SEAL_STL,    // in the header of a binary STL
} SealPlace;

typedef enum { SEAL_ABSENT, SEAL_INTACT, SEAL_BROKEN } SealState;

Bytes seal_added(Arena *arena, Bytes file, SealPlace place);
// A copy of sealed lines of JSON, in which the seal of the last line covers them all.
Bytes seal_extended(Arena *arena, Bytes lines);
SealState seal_state(Bytes file);
