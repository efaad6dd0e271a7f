// Words and numbers of a text mesh, with any line end, letter case or decimal mark.
#pragma once

#include "base/text.h"
#include "base/vec.h"

typedef struct {
    const char *start, *at, *end;
} Scanner;

static inline Scanner scanner_over(Bytes text) { return (Scanner){text.at, text.at, text.at + text.size}; }
static inline int scan_line_number(const Scanner *s) { return text_line_at(s->start, s->at); }

// Skips blanks and line ends. False at the end of the text.
bool scan_to_word(Scanner *s);
// Skips blanks and continued lines. False at the end of the line or at a comment.
bool scan_on_line(Scanner *s);
void scan_skip_word(Scanner *s);
void scan_skip_line(Scanner *s);
// Skips the rest of the line and the lines that continue it. A comment is never continued.
void scan_skip_statement(Scanner *s);
// Also gives what was skipped, as one line.
Bytes scan_statement(Arena *arena, Scanner *s);

// Each takes what it names if that comes next, and else leaves the scanner where it was.
bool scan_keyword(Scanner *s, const char *lower_case);
bool scan_integer(Scanner *s, long long *value);
bool scan_number(Scanner *s, double *value);

// Three numbers on one line.
bool scan_point(Scanner *s, Vec3 *point);
