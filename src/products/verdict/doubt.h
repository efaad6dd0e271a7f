// Why a result is not the designer's own solid, and the one word that follows from that.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

typedef enum { VERDICT_RECOVERED, VERDICT_APPROXIMATED, VERDICT_UNSOUND } Verdict;

// The gravest first.
typedef enum {
    DOUBT_CROSSING,
    DOUBT_INVALID,
    DOUBT_DISTANT,
    DOUBT_LEFT_OUT,
    DOUBT_SHAPELESS,
    DOUBT_SPARSE,
    DOUBT_UNSEEN,
    DOUBT_FACETS,
    DOUBT_PATCHWORK,
    DOUBT_SPLINE,
    DOUBT_DEVIATION,
    DOUBT_GAP,
    DOUBT_KINK,
    DOUBT_POLYGON,
    DOUBT_COARSE,
    DOUBT_KINDS,
} DoubtKind;

typedef struct {
    DoubtKind kind;
    Box box;
    double size; // a distance for the kinds that measure one; else the diagonal of the box
    Ints faces;  // counted from 1 through the whole model, as the report does
} Doubt;

typedef LIST(Doubt) Doubts;

const char *verdict_name(Verdict verdict);
const char *doubt_name(DoubtKind kind);
Verdict doubt_verdict(DoubtKind kind);
bool doubt_has_distance(DoubtKind kind);
// What is wrong and where, as a phrase.
const char *doubt_text(Arena *arena, const Doubt *doubt);
// What the user can try, as a sentence.
const char *doubt_remedy(const Doubt *doubt, bool scanned);
