// Finds what repeats among the features of a body.
#pragma once

#include "products/feature/find/part.h"

// Puts a pattern after each feature whose holes or profiles repeat regularly, while there are fewer than `most`.
Features with_patterns(Run *run, const Part *part, Features features, int most);
// Puts a mirror in place of the features that are the images of earlier ones.
Features with_mirrors(Run *run, const Part *part, Features features);
