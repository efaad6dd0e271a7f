// Additions that follow each other can come in any order.
#pragma once

#include "products/feature/find/search.h"

// A copy in the order of a designer: the bulk first, and each addition on what is there, so the solid is in one piece.
// `scattered` says if it is not, for a while.
Moves connected(Search *search, Moves moves, bool *scattered);
