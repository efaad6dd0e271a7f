// From moves to the features of a history.
#pragma once

#include "products/feature/find/search.h"

// Blends come last. With `early`, each comes as soon as its edges are there.
Features features_of(Search *search, Moves moves, bool early);
