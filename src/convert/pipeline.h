// The stages that one body passes through.
#pragma once

#include "base/stage.h"
#include "model/model.h"
#include "recognise/primitive/primitive.h"
#include "regions/regions.h"

#include <stdatomic.h>

// What is asked of every body.
typedef struct {
    const Config *config;
    Scale scale;
    bool with_primitives, without_model;
    int triangles;
    atomic_int done; // the triangles whose bodies are finished
} Order;

// What has become of one.
typedef struct {
    Shell shell;
    Primitives primitives;
    bool *replaced;     // for each triangle, by a primitive
    const bool *hidden; // see Body
    const char *unmet;
    bool late;
    double seconds[STAGE_COUNT];
} Product;

Status convert_body(Run *run, const Body *body, PlacedHints hints, const Order *order, Product *product);
