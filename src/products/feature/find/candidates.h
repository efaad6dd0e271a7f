// Tries ways to explain a body by features, and keeps the shortest history whose replay is that body.
#pragma once

#include "products/feature/find/verify.h"

// It is not complete if there is none, or if the time is up.
Account explain_body(const Workbench *bench);
