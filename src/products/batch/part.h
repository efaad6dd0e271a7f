// What the files about a whole batch say of each part. It is read from the part's report, since another process made
// it.
#pragma once

#include "base/run.h"
#include "base/text.h"
#include "products/verdict/doubt.h"

// The worst first.
typedef enum {
    RANK_FAILED,
    RANK_LOST, // the reference has it, and there is no input
    RANK_UNSOUND,
    RANK_UNMET, // sound, but not what was asked for
    RANK_APPROXIMATED,
    RANK_RECOVERED,
    RANK_COUNT
} Rank;

// All of a part's doubts of one kind.
typedef struct {
    DoubtKind kind;
    const char *text, *remedy; // of the largest
    int places;
} DoubtGroup;

typedef LIST(const char *) Texts;

typedef struct {
    const char *name;
    const char *picture, *preview; // a data URL and a relative path, or NULL
    double seconds;
    Rank rank;
    const char *verdict;     // NULL without a result
    const char *complaint;   // why its exit code is not 0, or NULL
    int faces;               // 0 without a model
    double deviation;        // millimetres
    LIST(DoubtGroup) doubts; // the gravest first
    Texts differences, warnings;
} BatchPart;

typedef LIST(BatchPart) BatchParts;

// Sets the rank and all that follows it. Without a report the part is lost.
void part_read_report(Arena *arena, const char *report, BatchPart *part);
int parts_of_rank(BatchParts parts, Rank rank);
double parts_seconds(BatchParts parts);
