#include "kernel/step_text.hpp"

#include <NCollection_UtfIterator.hxx>

#include <algorithm>
#include <charconv>
#include <iomanip>
#include <sstream>

namespace {

// Lax readers look for delimiters even inside a string.
bool is_inert(unsigned code) { return is_plain(code) && code != ';' && code != '#' && code != '*'; }

} // namespace

// The escapes are those of section 6.4.3.
std::string step_escaped(const std::string &utf8) {
    if (std::all_of(utf8.begin(), utf8.end(), is_inert)) return utf8;
    std::ostringstream out;
    out << std::hex << std::uppercase << std::setfill('0');
    for (NCollection_UtfIterator<char> letter(utf8.c_str()); *letter; ++letter) {
        const unsigned code = *letter, bytes = code > 0xFFFF ? 4 : 2;
        if (is_inert(code))
            out << static_cast<char>(code);
        else
            out << BACKSLASH << 'X' << bytes << BACKSLASH << std::setw(2 * bytes) << code << BACKSLASH << "X0"
                << BACKSLASH;
    }
    return out.str();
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
