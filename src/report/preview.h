// One HTML page that shows the result.
#pragma once

#include "report/outcome.h"

Status report_preview(Run *run, const Outcome *outcome, Bytes *file);
