// The syntax of a STEP file (ISO 10303-21).
#pragma once

#include "base/vec.h"

#include <string>
#include <vector>

inline bool is_plain(unsigned code) { return code >= ' ' && code <= '~' && code != '\\' && code != '\''; }
// A text as it may stand between quotes.
std::string step_escaped(const std::string &utf8);

struct Ref {
    int number;
};

using Refs = std::vector<Ref>;

// In millimetres. It is written in the unit of the file.
struct Length {
    double value;
};

// The numbered lines of the data section.
class Entities {
public:
    std::string text;
    double unit; // in millimetres
    int count = 0;

    Entities(std::string header, double millimetres) : text(std::move(header)), unit(millimetres) {}

    template <class... Pieces> Ref add(const Pieces &...pieces) {
        put(Ref{++count});
        put("=");
        (put(pieces), ...);
        put(";\n");
        return {count};
    }

private:
    void put(const char *words) { text += words; }
    void put(const std::string &words) { text += words; }
    void put(bool truth) { text += truth ? ".T." : ".F."; }
    void put(int number) { text += std::to_string(number); }
    void put(Ref ref) { (text += '#') += std::to_string(ref.number); }
    void put(Length length) { put(length.value / unit); }
    void put(double value);
    void put(Vec2 v);
    void put(Vec3 v);

    template <class Item> void put(const std::vector<Item> &items) {
        constexpr size_t PER_LINE = 8;
        for (size_t i = 0; i < items.size(); i++) {
            put(i == 0 ? "(" : i % PER_LINE ? "," : ",\n");
            put(items[i]);
        }
        put(")");
    }
};
