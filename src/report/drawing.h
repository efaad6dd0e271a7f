// The model's edges as DXF.
#pragma once

#include "report/outcome.h"

Status report_drawing(Run *run, const Outcome *outcome, const Config *config, Bytes *file);
