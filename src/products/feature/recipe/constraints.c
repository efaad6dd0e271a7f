// A relation counts if it holds as the sketch is drawn, and again after all parameters have changed a little. It is
// kept if its derivatives are independent of those of the constraints before it.
#include "products/feature/recipe/constraints.h"

#include "base/elimination.h"

const char *const CONSTRAINT_WORDS[CONSTRAINT_KINDS] = {
    [CONSTRAINT_TANGENT] = "tangent",
    [CONSTRAINT_HORIZONTAL] = "horizontal",
    [CONSTRAINT_VERTICAL] = "vertical",
    [CONSTRAINT_SQUARE] = "square",
    [CONSTRAINT_PARALLEL] = "parallel",
    [CONSTRAINT_CONCENTRIC] = "concentric",
    [CONSTRAINT_EQUAL] = "equal",
    [CONSTRAINT_SYMMETRIC_X] = "symmetric_x",
    [CONSTRAINT_SYMMETRIC_Y] = "symmetric_y",
    [CONSTRAINT_RADIUS] = "radius",
    [CONSTRAINT_DIAMETER] = "diameter",
    [CONSTRAINT_CENTRE_X] = "center_x",
    [CONSTRAINT_CENTRE_Y] = "center_y",
    [CONSTRAINT_END_X] = "to_x",
    [CONSTRAINT_END_Y] = "to_y",
};

static const double NUDGE = 0.01; // the largest change of a parameter, as a share of it
static const double HOLDS = 2e-6; // millimetres or radians
static const double STEP = 1e-5;  // millimetres, for a derivative
// How well a constraint holds its unknown: the largest derivative that the earlier ones leave it, of at most 1.
static const double FIRM = 0.2;     // a weaker one waits for a better
static const double WEAKEST = 1e-3; // a weaker one is left out
enum { MOST_PAIRED = 400 };         // segments; the pairs of a larger sketch are not tried

// The numbers of a segment. A line has the first four, and a circle the last three.
enum { FROM_X, FROM_Y, TO_X, TO_Y, CENTRE_X, CENTRE_Y, RADIUS, NUMBERS };

// A segment, with where its numbers are among the unknowns.
typedef struct {
    const Segment *segment;
    int next;             // in its outline
    int unknown[NUMBERS]; // or -1
} Piece;

typedef struct {
    Arena *arena;
    const History *history;
    Parameters nudged;
    LIST(Piece) pieces;
    LIST(double) values[2]; // of the unknowns: as drawn, and nudged
    Elimination system;
    Constraints found;
} Sketcher;

static int add_unknown(Sketcher *sketcher, const double *number, double factor) {
    Evaluation nudged = {.value = *number};
    const char *formula = formula_of(sketcher->history, number);
    if (formula) evaluate(sketcher->arena, formula, sketcher->nudged, &nudged);
    PUSH(sketcher->arena, sketcher->values[0], factor * *number);
    PUSH(sketcher->arena, sketcher->values[1], factor * nudged.value);
    return elimination_unknown(&sketcher->system, false).at->unknown;
}

static void add_contour(Sketcher *sketcher, const Contour *contour) {
    const int first = sketcher->pieces.count;
    EACH (segment, *contour) {
        Piece piece = {.segment = segment, .next = first + (int)(segment + 1 - contour->at) % contour->count};
        for (int n = 0; n < NUMBERS; n++) piece.unknown[n] = -1;
        const Vec3 *end = last_point(segment);
        const bool circle = segment->kind == SEGMENT_CIRCLE;
        if (!stands_alone(segment)) {
            piece.unknown[TO_X] = add_unknown(sketcher, &end->x, 1);
            piece.unknown[TO_Y] = add_unknown(sketcher, &end->y, 1);
        }
        if (circle || segment->kind == SEGMENT_ARC) {
            piece.unknown[CENTRE_X] = add_unknown(sketcher, circle ? &end->x : &segment->centre.x, 1);
            piece.unknown[CENTRE_Y] = add_unknown(sketcher, circle ? &end->y : &segment->centre.y, 1);
            piece.unknown[RADIUS] =
                add_unknown(sketcher, circle ? &segment->width : &segment->radius, circle ? 0.5 : 1);
        }
        PUSH(sketcher->arena, sketcher->pieces, piece);
    }
    Piece *pieces = sketcher->pieces.at;
    for (int i = first; i < sketcher->pieces.count; i++)
        for (int k = 0; k < 2; k++) pieces[pieces[i].next].unknown[FROM_X + k] = pieces[i].unknown[TO_X + k];
}

static bool is_line(const Piece *piece) { return piece->segment->kind == SEGMENT_LINE; }
static bool is_round(const Piece *piece) { return piece->unknown[RADIUS] >= 0; }

static Vec3 point_of(const double *values, const Piece *piece, int x) {
    return vec3(values[piece->unknown[x]], values[piece->unknown[x + 1]], 0);
}

static Vec3 chord_of(const double *values, const Piece *piece) {
    return sub(point_of(values, piece, TO_X), point_of(values, piece, FROM_X));
}

static Vec3 heading_at(const double *values, const Piece *piece, int x) {
    if (is_line(piece)) return unit(chord_of(values, piece));
    return cross(WORLD.z, unit(sub(point_of(values, piece, x), point_of(values, piece, CENTRE_X))));
}

// What a constraint makes zero, in x and y.
static Vec3 miss_of(const double *values, ConstraintKind kind, const Piece *a, const Piece *b) {
    const int mark = is_round(a) ? CENTRE_X : TO_X;
    switch (kind) {
    case CONSTRAINT_TANGENT: return vec3(cross(heading_at(values, a, TO_X), heading_at(values, b, FROM_X)).z, 0, 0);
    case CONSTRAINT_HORIZONTAL: return vec3(chord_of(values, a).y, 0, 0);
    case CONSTRAINT_VERTICAL: return vec3(chord_of(values, a).x, 0, 0);
    case CONSTRAINT_SQUARE: return vec3(dot(heading_at(values, a, TO_X), heading_at(values, b, TO_X)), 0, 0);
    case CONSTRAINT_PARALLEL: return vec3(cross(heading_at(values, a, TO_X), heading_at(values, b, TO_X)).z, 0, 0);
    case CONSTRAINT_CONCENTRIC: return sub(point_of(values, a, mark), point_of(values, b, mark));
    case CONSTRAINT_EQUAL:
        return vec3(is_round(a) ? values[a->unknown[RADIUS]] - values[b->unknown[RADIUS]]
                                : norm(chord_of(values, a)) - norm(chord_of(values, b)),
                    0, 0);
    case CONSTRAINT_SYMMETRIC_X:
    case CONSTRAINT_SYMMETRIC_Y: {
        const Vec3 p = point_of(values, a, mark), q = point_of(values, b, mark);
        return kind == CONSTRAINT_SYMMETRIC_X ? vec3(p.x - q.x, p.y + q.y, 0) : vec3(p.x + q.x, p.y - q.y, 0);
    }
    case CONSTRAINT_ENDS_ON_CIRCLE: {
        const Vec3 centre = point_of(values, a, CENTRE_X);
        const double radius = values[a->unknown[RADIUS]];
        return vec3(distance(point_of(values, a, FROM_X), centre) - radius,
                    distance(point_of(values, a, TO_X), centre) - radius, 0);
    }
    default: return vec3(0, 0, 0); // a dimension is one unknown, and needs no derivative
    }
}

// Sets the rows of the derivatives, each with 1 as its largest weight, and gives how many there are.
static int derive(Sketcher *sketcher, ConstraintKind kind, const Piece *a, const Piece *b, Terms rows[2]) {
    double *values = sketcher->values[0].at, largest[2] = {0, 0};
    Terms sums[2] = {0};
    for (int i = 0; i < 2 * NUMBERS; i++) {
        const int unknown = (i < NUMBERS ? a : b)->unknown[i % NUMBERS];
        bool again = unknown < 0;
        for (int k = 0; i >= NUMBERS && k < NUMBERS; k++) again |= a->unknown[k] == unknown;
        if (again) continue;
        const double value = values[unknown];
        values[unknown] = value + STEP;
        const Vec3 ahead = miss_of(values, kind, a, b);
        values[unknown] = value - STEP;
        const Vec3 change = sub(ahead, miss_of(values, kind, a, b));
        values[unknown] = value;
        for (int r = 0; r < 2; r++) {
            const double weight = component(change, r) / (2 * STEP);
            sums[r] = terms_plus(sketcher->arena, sums[r], (Terms){&(Term){unknown, 1}, 1, 1}, weight);
            largest[r] = greater(largest[r], fabs(weight));
        }
    }
    for (int r = 0; r < 2; r++) rows[r] = terms_plus(sketcher->arena, (Terms){0}, sums[r], 1 / largest[r]);
    return 1 + (rows[1].count > 0);
}

// Whether the earlier constraints leave both rows free, and each of them free of the other.
static bool are_free(Sketcher *sketcher, const Terms rows[2]) {
    const Terms first = elimination_reduce(&sketcher->system, rows[0]);
    const Terms second = elimination_reduce(&sketcher->system, rows[1]);
    double best = 0;
    EACH (p, first)
        EACH (q, second) {
            double crosswise = 1;
            for (int r = 0; r < 2; r++) {
                double weight = 0;
                EACH (term, r ? second : first) weight += term->unknown == (r ? p : q)->unknown ? term->weight : 0;
                crosswise *= weight;
            }
            best = greater(best, fabs(p->weight * q->weight - crosswise));
        }
    return best > FIRM;
}

static void relate(Sketcher *sketcher, ConstraintKind kind, int i, int k) {
    const Piece *a = &sketcher->pieces.at[i], *b = &sketcher->pieces.at[k < 0 ? i : k];
    for (int state = 0; state < 2; state++)
        if (!(norm(miss_of(sketcher->values[state].at, kind, a, b)) < HOLDS)) return;
    Terms rows[2];
    const int count = derive(sketcher, kind, a, b, rows);
    const double least = kind == CONSTRAINT_TANGENT ? WEAKEST : FIRM;
    if (count == 2 ? !are_free(sketcher, rows) : elimination_slack(&sketcher->system, rows[0]) < least) return;
    for (int r = 0; r < count; r++) elimination_impose(&sketcher->system, rows[r]);
    PUSH(sketcher->arena, sketcher->found, (Constraint){kind, {i, k}, NULL});
}

static bool may_pair(const Sketcher *sketcher, ConstraintKind kind, const Piece *a, const Piece *b) {
    const bool lines = is_line(a) && is_line(b), rounds = is_round(a) && is_round(b);
    if (kind == CONSTRAINT_SQUARE || kind == CONSTRAINT_PARALLEL) return lines;
    if (kind == CONSTRAINT_CONCENTRIC) return rounds;
    // A length has no sign, so after a large change a solver may turn a lone line round. In a polygon it cannot.
    if (kind == CONSTRAINT_EQUAL)
        return rounds || (lines && b == a + 1 && sketcher->pieces.at[b->next].segment->kind == SEGMENT_LINE &&
                          norm(miss_of(sketcher->values[0].at, kind, b, &sketcher->pieces.at[b->next])) < HOLDS);
    if (!lines && !rounds) return false;
    const int mark = rounds ? CENTRE_X : TO_X; // a point on the axis is no image of itself
    return distance(point_of(sketcher->values[0].at, a, mark), point_of(sketcher->values[0].at, b, mark)) > STEP;
}

// What holds by the nature of a segment.
static void settle_nature(Sketcher *sketcher, const Piece *piece) {
    Terms rows[2];
    if (piece->segment->kind == SEGMENT_ARC)
        for (int r = derive(sketcher, CONSTRAINT_ENDS_ON_CIRCLE, piece, piece, rows) - 1; r >= 0; r--)
            elimination_impose(&sketcher->system, rows[r]);
    for (int n = FROM_X; n <= TO_Y && piece->segment->kind == SEGMENT_SPLINE; n++)
        elimination_impose(&sketcher->system, (Terms){&(Term){piece->unknown[n], 1}, 1, 1});
}

static void add_relations(Sketcher *sketcher) {
    const Piece *pieces = sketcher->pieces.at;
    const int count = sketcher->pieces.count;
    for (int i = 0; i < count; i++) {
        const Piece *next = &pieces[pieces[i].next];
        const int arcs = (pieces[i].segment->kind == SEGMENT_ARC) + (next->segment->kind == SEGMENT_ARC);
        if (arcs && arcs + is_line(&pieces[i]) + is_line(next) == 2)
            relate(sketcher, CONSTRAINT_TANGENT, i, pieces[i].next);
    }
    for (ConstraintKind kind = CONSTRAINT_HORIZONTAL; kind <= CONSTRAINT_VERTICAL; kind++)
        for (int i = 0; i < count; i++)
            if (is_line(&pieces[i])) relate(sketcher, kind, i, -1);
    static const ConstraintKind paired[] = {CONSTRAINT_CONCENTRIC,  CONSTRAINT_SQUARE,      CONSTRAINT_PARALLEL,
                                            CONSTRAINT_SYMMETRIC_X, CONSTRAINT_SYMMETRIC_Y, CONSTRAINT_EQUAL};
    for (size_t p = 0; p < sizeof paired / sizeof *paired && count <= MOST_PAIRED; p++)
        for (int k = 0; k < count; k++)
            for (int i = 0; i < k; i++)
                if (may_pair(sketcher, paired[p], &pieces[i], &pieces[k])) relate(sketcher, paired[p], i, k);
}

static void add_dimension(Sketcher *sketcher, int i, int number, double firmness) {
    const Piece *piece = &sketcher->pieces.at[i];
    const Terms row = {&(Term){piece->unknown[number], 1}, 1, 1};
    if (piece->unknown[number] < 0 || elimination_slack(&sketcher->system, row) < firmness) return;
    elimination_impose(&sketcher->system, row);
    const Segment *segment = piece->segment;
    const bool circle = segment->kind == SEGMENT_CIRCLE;
    const Vec3 *end = last_point(segment), *centre = circle ? end : &segment->centre;
    const struct {
        ConstraintKind kind;
        const double *number;
    } of[NUMBERS] = {
        [TO_X] = {CONSTRAINT_END_X, &end->x},
        [TO_Y] = {CONSTRAINT_END_Y, &end->y},
        [CENTRE_X] = {CONSTRAINT_CENTRE_X, &centre->x},
        [CENTRE_Y] = {CONSTRAINT_CENTRE_Y, &centre->y},
        [RADIUS] = {circle ? CONSTRAINT_DIAMETER : CONSTRAINT_RADIUS, circle ? &segment->width : &segment->radius},
    };
    PUSH(sketcher->arena, sketcher->found,
         (Constraint){of[number].kind, {i, -1}, number_text(sketcher->arena, sketcher->history, of[number].number)});
}

// A line or a circle crosses a circle twice, and after a large change a solver may find the wrong place. So such a
// corner gets its own dimensions, and an arc between two of them is placed by its centre.
static void pin_crossings(Sketcher *sketcher) {
    const Piece *pieces = sketcher->pieces.at;
    bool *smooth = NEW(sketcher->arena, bool, sketcher->pieces.count); // at its end
    EACH (constraint, sketcher->found) smooth[constraint->segments[0]] |= constraint->kind == CONSTRAINT_TANGENT;
    for (int i = 0; i < sketcher->pieces.count; i++)
        for (int axis = 0; axis < 2 && !smooth[i] && (is_round(&pieces[i]) || is_round(&pieces[pieces[i].next]));
             axis++)
            add_dimension(sketcher, i, TO_X + axis, FIRM);
    for (int i = 0; i < sketcher->pieces.count; i++)
        for (int axis = 0; axis < 2 && pieces[i].next != i && !smooth[i] && !smooth[pieces[i].next]; axis++)
            add_dimension(sketcher, pieces[i].next, CENTRE_X + axis, FIRM);
}

// Radii come first, then the places of straight sides, then centres, and last the corners that are left.
static void add_dimensions(Sketcher *sketcher, double firmness) {
    const int count = sketcher->pieces.count;
    for (int i = 0; i < count; i++) add_dimension(sketcher, i, RADIUS, firmness);
    for (int i = 0; i < count; i++)
        for (int axis = 0; axis < 2 && is_line(&sketcher->pieces.at[i]); axis++)
            if (fabs(component(chord_of(sketcher->values[0].at, &sketcher->pieces.at[i]), axis)) < HOLDS)
                add_dimension(sketcher, i, TO_X + axis, firmness);
    for (int x = CENTRE_X; x >= TO_X; x -= CENTRE_X - TO_X)
        for (int i = 0; i < 2 * count; i++) add_dimension(sketcher, i / 2, x + i % 2, firmness);
}

Constraints sketch_constraints(Arena *arena, const History *history, const Sketch *sketch) {
    Sketcher sketcher = {.arena = arena, .history = history, .system.arena = arena};
    EACH (parameter, history->parameters) {
        const double share = NUDGE * sin(sketcher.nudged.count + 1); // no two alike
        PUSH(arena, sketcher.nudged, (Parameter){parameter->name, parameter->value * (1 + share)});
    }
    EACH (profile, sketch->profiles)
        EACH (contour, *profile) add_contour(&sketcher, contour);
    EACH (piece, sketcher.pieces) settle_nature(&sketcher, piece);
    add_relations(&sketcher);
    pin_crossings(&sketcher);
    add_dimensions(&sketcher, FIRM);
    add_dimensions(&sketcher, WEAKEST);
    return sketcher.found;
}
