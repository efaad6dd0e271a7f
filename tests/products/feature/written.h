// Histories as a user writes them, with ' for ".
#pragma once

#include "products/feature/parts.h"

#define PLANE "'plane': {'origin': [0, 0, 0], 'x': [1, 0, 0], 'normal': [0, 0, 1]}"
#define BOX(operation, x, width)                                                                                   \
    "'type': 'extrude', 'operation': '" operation "', 'depth': 10, " PLANE ", 'profiles': [{'outline': [{'type': " \
    "'rectangle', 'center': [" #x ", 0], 'width': " #width ", 'height': 20}]}]"

// A block of 30 x 20 x 10, and then a feature called "mine". `keys` stand at the top, each with its comma.
static inline const char *history_with(const char *keys, const char *feature) {
    return replaced(
        FORMAT("{'version': 1, %s 'features': [{'name': 'block', " BOX("add", 0, 30) "}, {'name': 'mine', %s}]}", keys,
               feature),
        "'", "\"");
}

static inline const char *block_with(const char *feature) { return history_with("", feature); }
