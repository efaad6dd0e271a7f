// The model as a DXF drawing. docs/drawings.md describes the layers.
#pragma once

#include "products/report/outcome.h"

Status draw_model(Run *run, const Outcome *outcome, const Config *config, Bytes *file);
