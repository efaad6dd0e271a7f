// Most fits fail, and the same facets come up again from other seeds and in every round. This remembers by how much.
#include "recognise/fit/fitter.h"

enum { SLOTS_PER_FACET = 16 };

// A fit with a tighter tolerance gave up early, and might have come this many times nearer.
static const float GIVEN_UP = 6;
enum { MOST_FACETS = 1 << 16 }; // beyond which the table no longer fits any cache

uint64_t scrambled(uint64_t x) { // the finaliser of SplitMix64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U;
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return x ^ x >> 31;
}

Miss *chance_of(Fitter *fitter, const Piece *piece, uint64_t question) {
    const size_t slots = (size_t)SLOTS_PER_FACET * min_int(fitter->facet_count, MOST_FACETS);
    if (!fitter->misses) fitter->misses = NEW(fitter->arena, Miss, slots);
    uint64_t key = scrambled(~question);
    EACH (f, piece->facets) key += scrambled(*f + 1);
    Miss *miss = &fitter->misses[key % slots];
    const float tolerance = (float)piece->tolerance;
    if (miss->check == key >> 32 && miss->by > tolerance * (tolerance > miss->tolerance ? GIVEN_UP : 1)) return NULL;
    *miss = (Miss){key >> 32, 0, tolerance};
    return miss;
}
