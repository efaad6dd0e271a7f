// One HTML page that shows the result. The page itself is in preview_page/.
#pragma once

#include "products/report/outcome.h"

Status report_preview(Run *run, const Outcome *outcome, Bytes *file);
