// Gives each feature its slots and its datums.
#pragma once

#include "products/feature/parameterise/skeleton.h"

void add_datums(Skeleton *skeleton);
