#include "exchange/step/text.hpp"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <filesystem>

namespace {

// Lax readers look for delimiters even inside a string.
bool is_inert(unsigned code) { return is_plain(code) && code != ';' && code != '#' && code != '*'; }

} // namespace

// The escapes are those of section 6.4.3.
std::string step_escaped(const std::string &utf8) {
    std::string text;
    for (const unsigned code : std::filesystem::u8path(utf8).u32string()) {
        char escape[sizeof R"(\X4\00000000\X0\)"];
        if (is_inert(code))
            text += static_cast<char>(code);
        else
            text.append(escape,
                        snprintf(escape, sizeof escape, code > 0xFFFF ? R"(\X4\%08X\X0\)" : R"(\X2\%04X\X0\)", code));
    }
    return text;
}

// A real needs its point, and a capital E.
void Entities::put(double value) {
    char digits[32];
    char *end = std::to_chars(digits, digits + sizeof digits, value + 0).ptr, *e = std::find(digits, end, 'e');
    text.append(digits, e);
    if (std::find(digits, e, '.') == e) text += '.';
    if (e < end) (text += 'E').append(e + 1, end);
}

void Entities::put(Vec2 v) {
    for (int direction = 0; direction < 2; direction++) {
        put(direction ? "," : "(");
        put(parameter(v, direction));
    }
    put(")");
}

void Entities::put(Vec3 v) {
    for (int axis = 0; axis < 3; axis++) {
        put(axis ? "," : "(");
        put(component(v, axis));
    }
    put(")");
}
