#include "products/feature/recipe/expression.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 50 }; // brackets, which Python limits too

typedef struct {
    const char *at, *fault;
    Parameters parameters;
    Text spelt;
    Ints uses;
    int depth;
} Parser;

// The other leg of a right triangle. Where a line touches a circle, round-off may make it imaginary.
static double cath(double hypotenuse, double leg) {
    static const double ROUND_OFF = 1e-9; // square millimetres
    const double square = hypotenuse * hypotenuse - leg * leg;
    return sqrt(square < 0 && square > -ROUND_OFF ? 0 : square);
}

static const struct {
    const char *name;
    double (*of)(double, double);
} FUNCTIONS[] = {{"hypot", hypot}, {"cath", cath}};

static double refuse(Parser *parser, const char *fault) {
    if (!parser->fault) parser->fault = fault;
    parser->at = "";
    return NAN;
}

static bool take(Parser *parser, char sign, const char *spelling) {
    parser->at += strspn(parser->at, " \t");
    if (*parser->at != sign) return false;
    parser->at++;
    text_add(&parser->spelt, "%s", spelling);
    return true;
}

static double sum(Parser *parser);

static double sum_up_to(Parser *parser, char sign, const char *spelling) {
    const double value = sum(parser);
    return take(parser, sign, spelling) ? value : refuse(parser, "a bracket or a comma is missing");
}

static double named(Parser *parser, const char *name) {
    Arena *arena = parser->spelt.arena;
    text_add(&parser->spelt, "%s", name);
    for (size_t f = 0; f < sizeof FUNCTIONS / sizeof *FUNCTIONS; f++) {
        if (strcmp(name, FUNCTIONS[f].name) != 0) continue;
        if (!take(parser, '(', "(")) return refuse(parser, "a bracket is missing");
        const double first = sum_up_to(parser, ',', ", ");
        return FUNCTIONS[f].of(first, sum_up_to(parser, ')', ")"));
    }
    const int index = parameter_index(parser->parameters, name);
    if (index < 0)
        return refuse(parser, arena_format(arena, "there is no parameter \"%s\"; it has %s", name,
                                           parameter_names(arena, parser->parameters)));
    PUSH(arena, parser->uses, index);
    return parser->parameters.at[index].value;
}

static double atom(Parser *parser) {
    if (take(parser, '(', "(")) return sum_up_to(parser, ')', ")");
    const char *start = parser->at;
    char *end = NULL;
    const double number = strspn(start, "0123456789.") ? strtod(start, &end) : 0;
    if (end && end > start) {
        parser->at = end;
        text_add(&parser->spelt, "%.15g", number);
        return isfinite(number) ? number : refuse(parser, "a number is too large");
    }
    parser->at += strspn(start, NAME_LETTERS);
    if (parser->at == start) return refuse(parser, "a number or a name in lower case is missing");
    return named(parser, arena_format(parser->spelt.arena, "%.*s", (int)(parser->at - start), start));
}

static double factor(Parser *parser) {
    if (++parser->depth > DEEPEST) return refuse(parser, "it is nested too deeply");
    const double value = take(parser, '-', "-") ? -factor(parser) : atom(parser);
    parser->depth--;
    return value;
}

static double product(Parser *parser) {
    for (double value = factor(parser);;)
        if (take(parser, '*', " * "))
            value *= factor(parser);
        else if (take(parser, '/', " / "))
            value /= factor(parser);
        else
            return value;
}

static double sum(Parser *parser) {
    for (double value = product(parser);;)
        if (take(parser, '+', " + "))
            value += product(parser);
        else if (take(parser, '-', " - "))
            value -= product(parser);
        else
            return value;
}

const char *evaluate(Arena *arena, const char *text, Parameters parameters, Evaluation *evaluation) {
    Parser parser = {.at = text, .parameters = parameters, .spelt.arena = arena};
    const double value = sum(&parser);
    *evaluation = (Evaluation){value, text_bytes(&parser.spelt).at, NAN, parser.uses};
    if (take(&parser, '=', "")) {
        char *end;
        evaluation->was = strtod(parser.at, &end);
        if (end == parser.at) refuse(&parser, "a number is missing after \"=\"");
        parser.at = end + strspn(end, " \t");
    }
    if (*parser.at) refuse(&parser, arena_format(arena, "\"%.20s\" is left over", parser.at));
    return parser.fault;
}

bool is_parameter_name(const char *name) {
    for (size_t f = 0; f < sizeof FUNCTIONS / sizeof *FUNCTIONS; f++)
        if (strcmp(name, FUNCTIONS[f].name) == 0) return false;
    return *name >= 'a' && *name <= 'z' && !name[strspn(name, NAME_LETTERS)];
}

bool is_count(const Parameter *parameter) {
    const size_t length = strlen(parameter->name), ending = strlen("count");
    return length >= ending && strcmp(parameter->name + length - ending, "count") == 0;
}

int parameter_index(Parameters parameters, const char *name) {
    for (int p = 0; p < parameters.count; p++)
        if (strcmp(parameters.at[p].name, name) == 0) return p;
    return -1;
}

const char *parameter_names(Arena *arena, Parameters parameters) {
    Text names = {.arena = arena};
    EACH (parameter, parameters) text_add(&names, "%s%s", names.size ? ", " : "", parameter->name);
    return parameters.count ? names.at : "none";
}
