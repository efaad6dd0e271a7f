// The hole table as a CSV file. docs/holes.md describes its columns.
#pragma once

#include "base/config.h"
#include "base/text.h"
#include "model/model.h"
#include "products/shop/hole.h"

Bytes hole_table(Arena *arena, const Model *model, Holes holes, Unit unit);
