#include "products/feature/parameterise/formulas.h"

#include "base/text.h"

#include <string.h>

// Less than these is noise: in a weight, and in a constant, which is in millimetres.
static const double WEIGHT_NOISE = 1e-4, CONSTANT_NOISE = 4e-7;
// A constant that is that near to a multiple of so many millimetres is one.
static const double CONSTANT_STEP = 1e-3;
// A weight is written as a fraction up to this divisor.
enum { LARGEST_DIVISOR = 6 };

typedef struct {
    Arena *arena;
    Skeleton *skeleton;
    Sizes sizes;
    const char **terms; // what stands for each size
    double *factors;    // and how much of the size that is
} Writer;

// The least divisor that makes a fraction of it, or 0.
static int divisor_of(double weight) {
    for (int divisor = 1; divisor <= LARGEST_DIVISOR; divisor++)
        if (fabs(remainder(weight * divisor, 1)) < WEIGHT_NOISE) return divisor;
    return 0;
}

// How a form changes with the sizes.
static Terms change_of(Skeleton *skeleton, Form form) { return elimination_reduce(&skeleton->system, form.change); }

static double weight_of(Terms change, const Size *size) {
    EACH (term, change) {
        if (term->unknown != size->unknown) continue;
        const int divisor = divisor_of(term->weight);
        return divisor ? round(term->weight * divisor) / divisor : term->weight;
    }
    return 0;
}

double size_signature(Skeleton *skeleton, const Size *size) {
    double signature = 0;
    for (int s = 0; s < skeleton->slots.count; s++)
        signature += sin(s + 1) * weight_of(change_of(skeleton, skeleton->slots.at[s].form), size);
    return signature;
}

const char *size_name(Arena *arena, Sizes sizes, const Size *size) {
    int number = 1;
    for (const Size *other = sizes.at; other < size; other++) number += strcmp(other->stem, size->stem) == 0;
    return arena_format(arena, "%s%s%s", size->stem, number > 1 ? arena_format(arena, "_%d", number) : "",
                        size->count ? "_count" : "");
}

static void add_sign(Text *text, double value) {
    text_add(text, "%s", value < 0 ? (text->size ? " - " : "-") : (text->size ? " + " : ""));
}

static void add_term(Text *text, double weight, const char *term) {
    add_sign(text, weight);
    const double size = fabs(weight);
    const int divisor = divisor_of(size);
    const double times = divisor ? round(size * divisor) : size;
    if (times != 1) text_add(text, "%.12g * ", times);
    text_add(text, "%s", term);
    if (divisor > 1) text_add(text, " / %d", divisor);
}

static bool is_fixed(const Writer *writer, Form form) {
    const Terms change = change_of(writer->skeleton, form);
    EACH (size, writer->sizes)
        if (weight_of(change, size) != 0) return false;
    return true;
}

// What is added comes before what is taken away. A fixed 0 is empty.
static Text sum_of(const Writer *writer, Form form) {
    Text text = {.arena = writer->arena};
    const Terms change = change_of(writer->skeleton, form);
    double constant = form.value;
    EACH (size, writer->sizes) constant -= weight_of(change, size) * size->value;
    const double excess = remainder(constant, CONSTANT_STEP);
    if (fabs(excess) < CONSTANT_NOISE) constant -= excess;
    constant = written_length(constant);
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (int s = 0; s < writer->sizes.count; s++) {
            const double weight = weight_of(change, &writer->sizes.at[s]);
            if (weight * sign > 0) add_term(&text, weight / writer->factors[s], writer->terms[s]);
        }
        if (constant * sign > 0) {
            add_sign(&text, constant);
            text_add(&text, "%.15g", fabs(constant));
        }
    }
    return text;
}

static const char *plain(const Writer *writer, Form form) {
    const Text text = sum_of(writer, form);
    return text.size ? text.at : "0";
}

static const char *bracketed(const Writer *writer, Form form) {
    const char *text = plain(writer, form);
    return strpbrk(text, " -") ? arena_format(writer->arena, "(%s)", text) : text;
}

static void set_formula(const Writer *writer, const double *number, const char *text, int feature) {
    History *history = writer->skeleton->history;
    EACH (formula, history->formulas)
        if (formula->number == number) {
            formula->text = text;
            return;
        }
    PUSH(writer->arena, history->formulas, (Formula){number, text, feature});
}

// Whether its forms keep it on its circles. They do where it stays at its angle.
static bool is_linear(const Writer *writer, const Crossing *crossing) {
    bool linear = true;
    for (const Carrier *side = crossing->sides; side < crossing->sides + 2; side++) {
        const Vec3 along = cross(WORLD.z, unit(sub(*crossing->point, spot_value(side->at))));
        linear &= !side->round || is_fixed(writer, spot_gap(writer->skeleton->arena, side->at, crossing->spot, along));
    }
    return linear;
}

// From the foot of the centre on the line, along the line. NULL where the line does not run that way.
static const char *on_line(const Writer *writer, const Carrier *line, const Carrier *circle, Vec3 point, int axis) {
    const Vec3 along = cross(WORLD.z, line->normal);
    const double share = component(along, axis) * (dot(sub(point, spot_value(circle->at)), along) < 0 ? -1 : 1);
    if (fabs(share) < WEIGHT_NOISE) return NULL;
    Arena *scratch = writer->skeleton->arena;
    const Form away = spot_gap(scratch, circle->at, line->at, line->normal);
    Text text = sum_of(writer, spot_plus(scratch, circle->at, line->normal, away).at[axis]);
    add_term(&text, share,
             arena_format(writer->arena, "cath(%s, %s)", plain(writer, circle->radius),
                          plain(writer, form_times(scratch, away, away.value < 0 ? -1 : 1))));
    return text.at;
}

// From the first centre towards the second as far as their common chord, and then along that.
static const char *on_circles(const Writer *writer, const Carrier *a, const Carrier *b, Vec3 point, int axis) {
    Arena *arena = writer->arena, *scratch = writer->skeleton->arena;
    const Form step[] = {spot_gap(scratch, a->at, b->at, WORLD.x), spot_gap(scratch, a->at, b->at, WORLD.y)};
    const char *apart = is_fixed(writer, step[0]) && is_fixed(writer, step[1])
                            ? plain(writer, fixed(hypot(step[0].value, step[1].value)))
                            : arena_format(arena, "hypot(%s, %s)", plain(writer, step[0]), plain(writer, step[1]));
    const char *chord = arena_format(arena, "(%s + %s * %s / %s) / 2", apart,
                                     bracketed(writer, form_plus(scratch, a->radius, b->radius, -1)),
                                     bracketed(writer, form_plus(scratch, a->radius, b->radius, 1)), apart);
    const bool left = cross(vec3(step[0].value, step[1].value, 0), sub(point, spot_value(a->at))).z > 0;
    Text text = sum_of(writer, a->at.at[axis]);
    if (sum_of(writer, step[axis]).size)
        add_term(&text, 1, arena_format(arena, "%s * %s / %s", chord, bracketed(writer, step[axis]), apart));
    if (sum_of(writer, step[!axis]).size)
        add_term(&text, left == axis ? 1 : -1,
                 arena_format(arena, "cath(%s, %s) * %s / %s", plain(writer, a->radius), chord,
                              bracketed(writer, step[!axis]), apart));
    return text.at;
}

static void write_crossing(const Writer *writer, const Crossing *crossing) {
    if (is_linear(writer, crossing)) return;
    const Carrier *circle = &crossing->sides[!crossing->sides[0].round],
                  *other = &crossing->sides[crossing->sides[0].round];
    for (int axis = 0; axis < 2; axis++) {
        const char *text = (other->round ? on_circles : on_line)(writer, other, circle, *crossing->point, axis);
        if (text) set_formula(writer, axis ? &crossing->point->y : &crossing->point->x, text, crossing->feature);
    }
}

// The size that is the spacing of this count's copies, or -1.
static int spacing_of(const Writer *writer, const Size *count, const double **spacing) {
    const double *sizes = writer->skeleton->history->features.at[count->feature].size;
    *spacing = &sizes[count->count == &sizes[SIZE_ROWS] ? SIZE_ROW_SPACING : SIZE_SPACING];
    const Form form = form_of(writer->skeleton, *spacing);
    const Terms change = change_of(writer->skeleton, form);
    for (int s = 0; s < writer->sizes.count; s++)
        if (fabs(weight_of(change, &writer->sizes.at[s]) - 1) < WEIGHT_NOISE &&
            fabs(writer->sizes.at[s].value - form.value) < writer->skeleton->near)
            return s;
    return -1;
}

// What depends on the spacing of a row depends on the length of the row, so a centred row stays centred as it grows.
// That needs the spacing to be this row's alone.
static void write_count(const Writer *writer, const Size *count, const char *name) {
    const Feature *pattern = &writer->skeleton->history->features.at[count->feature];
    set_formula(writer, count->count, name, count->feature);
    if (fabs(pattern->size[SIZE_ANGLE] * count->value - 360) < CONSTANT_NOISE)
        set_formula(writer, &pattern->size[SIZE_ANGLE], arena_format(writer->arena, "360 / %s", name), count->feature);
    const double *spacing, *others;
    const int s = spacing_of(writer, count, &spacing);
    EACH (other, writer->sizes)
        if (s < 0 || (other->count && other != count && spacing_of(writer, other, &others) == s)) return;
    set_formula(writer, spacing, writer->terms[s], count->feature);
    writer->terms[s] = arena_format(writer->arena, "(%s - 1) * %s", name, writer->terms[s]);
    writer->factors[s] = count->value - 1;
}

void write_formulas(Arena *arena, Skeleton *skeleton, Sizes sizes) {
    History *history = skeleton->history;
    const Writer writer = {arena, skeleton, sizes, NEW(arena, const char *, sizes.count),
                           NEW(arena, double, sizes.count)};
    history->parameters.count = history->formulas.count = 0;
    for (int s = 0; s < sizes.count; s++) {
        writer.terms[s] = size_name(arena, sizes, &sizes.at[s]);
        writer.factors[s] = 1;
        PUSH(arena, history->parameters, (Parameter){writer.terms[s], sizes.at[s].value});
    }
    for (int s = 0; s < sizes.count; s++)
        if (sizes.at[s].count) write_count(&writer, &sizes.at[s], history->parameters.at[s].name);
    EACH (slot, skeleton->slots)
        if (!is_fixed(&writer, slot->form) && !formula_of(history, slot->number))
            PUSH(arena, history->formulas, (Formula){slot->number, plain(&writer, slot->form), slot->feature});
    EACH (crossing, skeleton->crossings) write_crossing(&writer, crossing);
}
