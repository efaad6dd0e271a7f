#include "mesh/io/scanner.h"

#include <stdint.h>
#include <string.h>

// Further digits are not counted, so nothing overflows. It is beyond any count, index or exponent that can be right.
static const long long LARGEST_INTEGER = 1000000000000000LL;
// With 19 digits it holds more than a double can, and another might overflow.
static const uint64_t FULL_MANTISSA = 1000000000000000000ULL;

static bool is_line_end(char c) { return c == '\n' || c == '\r'; }
static bool is_space(char c) { return (unsigned char)c <= ' '; }
static bool is_digit(char c) { return c >= '0' && c <= '9'; }

// The length of a backslash with the line end that it cancels, and any blanks between them; 0 if there is none.
static size_t continuation(const char *at) {
    if (*at != '\\') return 0;
    const size_t end = 1 + strspn(at + 1, " \t");
    return !is_line_end(at[end]) ? 0 : end + (at[end] == '\r' && at[end + 1] == '\n' ? 2 : 1);
}

bool scan_to_word(Scanner *s) {
    while (s->at < s->end && (is_space(*s->at) || continuation(s->at))) s->at++;
    return s->at < s->end;
}

bool scan_on_line(Scanner *s) {
    while (s->at < s->end && !is_line_end(*s->at)) {
        if (is_space(*s->at))
            s->at++;
        else if (continuation(s->at))
            s->at += continuation(s->at);
        else
            return *s->at != '#';
    }
    return false;
}

void scan_skip_word(Scanner *s) {
    while (!is_space(*s->at) && !continuation(s->at)) s->at++;
}

void scan_skip_line(Scanner *s) {
    while (s->at < s->end && !is_line_end(*s->at)) s->at++;
}

void scan_skip_statement(Scanner *s) {
    while (scan_on_line(s)) scan_skip_word(s);
    scan_skip_line(s);
}

Bytes scan_statement(Arena *arena, Scanner *s) {
    const char *from = s->at;
    scan_skip_statement(s);
    char *joined = NEW(arena, char, s->at - from + 1);
    size_t size = 0;
    while (from < s->at) {
        const size_t gap = continuation(from);
        if (!gap)
            joined[size++] = *from;
        else if (size && joined[size - 1] != ' ')
            joined[size++] = ' ';
        from += gap ? gap : 1;
    }
    return (Bytes){joined, size};
}

bool scan_keyword(Scanner *s, const char *lower_case) {
    const char *at = s->at;
    for (; *lower_case; lower_case++, at++)
        if (*at != *lower_case && !(*at >= 'A' && *at <= 'Z' && *at + ('a' - 'A') == *lower_case)) return false;
    if (!is_space(*at) && !continuation(at)) return false;
    s->at = at;
    return true;
}

bool scan_integer(Scanner *s, long long *value) {
    const char *at = s->at + (*s->at == '-' || *s->at == '+');
    if (!is_digit(*at)) return false;
    long long magnitude = 0;
    for (; is_digit(*at); at++)
        if (magnitude < LARGEST_INTEGER) magnitude = 10 * magnitude + (*at - '0');
    *value = *s->at == '-' ? -magnitude : magnitude;
    s->at = at;
    return true;
}

static double times_power_of_ten(double value, long long exponent) {
    static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const long long magnitude = exponent < 0 ? -exponent : exponent;
    const double power =
        magnitude < (long long)(sizeof exact / sizeof *exact) ? exact[magnitude] : pow(10, (double)magnitude);
    return value == 0 ? 0 : exponent < 0 ? value / power : value * power;
}

// strtod would refuse decimal commas.
bool scan_number(Scanner *s, double *value) {
    Scanner next = *s;
    next.at += *s->at == '-' || *s->at == '+';
    uint64_t mantissa = 0;
    long long exponent = 0, written = 0;
    bool fraction = false, digits = false;
    for (; is_digit(*next.at) || (!fraction && (*next.at == '.' || *next.at == ',')); next.at++) {
        if (!is_digit(*next.at))
            fraction = true;
        else if (mantissa >= FULL_MANTISSA)
            exponent += !fraction;
        else {
            mantissa = 10 * mantissa + (uint64_t)(*next.at - '0');
            exponent -= fraction;
            digits = true;
        }
    }
    if (*next.at == 'e' || *next.at == 'E') {
        next.at++;
        if (!scan_integer(&next, &written)) return false;
    }
    if (!digits || !(is_space(*next.at) || *next.at == '#' || continuation(next.at))) return false;
    *value = times_power_of_ten(*s->at == '-' ? -(double)mantissa : (double)mantissa, exponent + written);
    *s = next;
    return true;
}

bool scan_point(Scanner *s, Vec3 *point) {
    return scan_on_line(s) && scan_number(s, &point->x) && scan_on_line(s) && scan_number(s, &point->y) &&
           scan_on_line(s) && scan_number(s, &point->z);
}
