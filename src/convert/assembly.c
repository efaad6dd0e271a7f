#include "convert/assembly.h"

#include "base/parallel.h"
#include "convert/pipeline.h"
#include "mesh/repeats.h"
#include "model/move.h"
#include "products/report/names.h"
#include "products/report/report.h"
#include "recognise/fit/targets.h"

#include <string.h>

// A body with more than this share of the triangles has all the threads to itself. The others get one each.
static const double LARGE_BODY = 0.25;

typedef struct {
    const Bodies *bodies;
    const PlacedHints *hints;
    Order order;
    Ints originals; // the bodies that repeat no other, the large ones first
    int large;
    Product *products; // of those
} Assembly;

static Status make_product(Run *run, Assembly *a, int index) {
    const int b = a->originals.at[index];
    TRY(convert_body(run, &a->bodies->list.at[b], a->hints[b], &a->order, &a->products[index]));
    a->bodies->list.at[b].hidden = a->products[index].hidden;
    a->order.done += triangle_count(&a->bodies->list.at[b].mesh);
    return STATUS_OK;
}

static Status make_small_product(Run *run, void *context, int index) {
    return make_product(run, context, ((const Assembly *)context)->large + index);
}

static Status make_products(Run *run, Assembly *a, const Repeat *repeats) {
    const int count = a->bodies->list.count;
    for (int b = 0; b < count; b++)
        if (repeats[b].original < 0) a->order.triangles += triangle_count(&a->bodies->list.at[b].mesh);
    for (int small = 0; small < 2; small++) {
        a->large = a->originals.count;
        for (int b = 0; b < count; b++)
            if (repeats[b].original < 0 &&
                small == (triangle_count(&a->bodies->list.at[b].mesh) <= LARGE_BODY * a->order.triangles))
                PUSH(run->arena, a->originals, b);
    }
    a->products = NEW(run->arena, Product, a->originals.count);
    for (int i = 0; i < a->large; i++) TRY(make_product(run, a, i));
    return in_parallel(run, a->originals.count - a->large, make_small_product, a);
}

// A body with a name of its own stays a product of its own.
static Product repeated(Arena *arena, const Bodies *bodies, int b, const Repeat *repeat, const Product *original) {
    const int count = triangle_count(&bodies->list.at[repeat->original].mesh);
    Product product = {.shell = shell_moved(arena, &original->shell, &repeat->placement),
                       .replaced = NEW(arena, bool, count)};
    for (int t = 0; t < count; t++) product.replaced[repeat->triangles[t]] = original->replaced[t];
    const char *name = bodies->list.at[b].name, *first = bodies->list.at[repeat->original].name;
    product.shell.repeats = name && first ? strcmp(name, first) == 0 : name == first;
    product.shell.original = repeat->original;
    product.shell.placement = repeat->placement;
    return product;
}

// Returns for each body which of its triangles a primitive replaces.
static bool **gather_products(Run *run, const Assembly *a, const Repeat *repeats, Outcome *outcome) {
    const int count = a->bodies->list.count;
    const Product **made = NEW(run->arena, const Product *, count);
    bool **replaced = NEW(run->arena, bool *, count);
    for (int i = 0; i < a->originals.count; i++) made[a->originals.at[i]] = &a->products[i];
    for (int b = 0; b < count; b++) {
        const Repeat *repeat = &repeats[b];
        const Product *original = made[made[b] ? b : repeat->original];
        Product product = made[b] ? *original : repeated(run->arena, a->bodies, b, repeat, original);
        EACH (primitive, original->primitives) {
            Primitive placed = made[b] ? *primitive : primitive_moved(*primitive, &repeat->placement);
            placed.deviation += made[b] ? 0 : repeat->deviation;
            PUSH(run->arena, outcome->primitives, placed);
        }
        product.shell.name = a->bodies->list.at[b].name;
        if (!outcome->without_model) PUSH(run->arena, outcome->model.shells, product.shell);
        replaced[b] = product.replaced;
        outcome->late |= product.late;
        if (product.unmet) outcome->unmet = product.unmet;
        for (Stage stage = 0; stage < STAGE_COUNT; stage++) outcome->seconds[stage] += product.seconds[stage];
    }
    return replaced;
}

// These repairs change the shape, and not only how it is told.
static void warn_of_damage(Run *run, const Outcome *outcome) {
    static const char *const damage[REPAIR_KINDS] = {[REPAIR_HOLE] = "holes in the mesh were filled",
                                                     [REPAIR_FLAT_BODY] = "bodies without thickness were left out",
                                                     [REPAIR_MISSED_PATCH] = "patches that the scan missed were closed",
                                                     [REPAIR_FLAKE] = "flakes of the scan were left out",
                                                     [REPAIR_TABLE] = "tables under the scanned part were left out",
                                                     [REPAIR_BASE] =
                                                         "sides that the part lay on were closed with a plane"};
    for (RepairKind kind = 0; kind < REPAIR_KINDS; kind++)
        if (damage[kind] && outcome->repairs[kind]) WARN(run, "%s: %d", damage[kind], outcome->repairs[kind]);
    if (outcome->openings.count) WARN(run, "%s", report_openings(run->arena, outcome->openings));
}

void note_bodies(Run *run, const Bodies *bodies, Outcome *outcome) {
    outcome->bodies = bodies->list.at;
    outcome->body_count = bodies->list.count;
    outcome->grain = bodies->grain;
    outcome->left_out = bodies->flat;
    outcome->scale = bodies->scale;
    outcome->scale.tolerance = greater(bodies->scale.tolerance, NOISES_PER_TOLERANCE * bodies->grain.noise);
    memcpy(outcome->repairs, bodies->repairs, sizeof outcome->repairs);
    if (!outcome->without_model) outcome->openings = find_openings(run, bodies);
    warn_of_damage(run, outcome);
}

Status convert_soup(Run *run, const Soup *soup, Arena *soup_memory, const Config *config, Outcome *outcome) {
    double since = steady_seconds();
    Bodies bodies;
    outcome->triangles = soup->corners.count / 3;
    TRY(build_bodies(run, soup, config, &bodies));
    if (soup_memory && !outcome->with_primitives) arena_free(soup_memory);
    note_bodies(run, &bodies, outcome);
    Assembly a = {.bodies = &bodies,
                  .hints = place_hints(run, &bodies, config, &outcome->unmet),
                  .order = {config, bodies.scale, .with_primitives = outcome->with_primitives,
                            .without_model = outcome->without_model}};
    bool *single = NEW(run->arena, bool, bodies.list.count);
    for (int b = 0; b < bodies.list.count; b++) single[b] = a.hints[b].count > 0;
    const Repeat *repeats = find_repeats(run, &bodies, single);
    charge(run, outcome->seconds, STAGE_MESH, 0, &since);
    TRY(make_products(run, &a, repeats));
    bool **replaced = gather_products(run, &a, repeats, outcome);
    if (outcome->with_primitives) outcome->remainder = find_remainder(run, soup, &bodies, replaced);
    if (outcome->late)
        WARN(run, "the time limit ended the search for faces; what was not recognised by then stays as facets");
    name_bodies(run->arena, &outcome->model);
    return STATUS_OK;
}
