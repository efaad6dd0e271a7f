#pragma once

#include "report/outcome.h"

// Takes a soup through every stage up to the checked model. Frees `soup_memory` as soon as it can, unless that is NULL.
Status convert_soup(Run *run, const Soup *soup, Arena *soup_memory, const Config *config, Outcome *outcome);

// Adds the time since `*since` to a stage, moves `*since` on, and tells of the progress.
void charge(const Run *run, Outcome *outcome, Stage stage, double *since);
