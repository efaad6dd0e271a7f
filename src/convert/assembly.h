// From a soup to the model: its bodies, each through the pipeline or as a repeat of another.
#pragma once

#include "mesh/bodies.h"

typedef struct Outcome Outcome; // see products/report/outcome.h

// Frees `soup_memory` as soon as it can, unless that is NULL.
Status convert_soup(Run *run, const Soup *soup, Arena *soup_memory, const Config *config, Outcome *outcome);

// Tells the outcome of the bodies, and warns of their damage.
void note_bodies(Run *run, const Bodies *bodies, Outcome *outcome);
