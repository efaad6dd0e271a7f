// A model as bytes, for another process of the same build. One walk over the data both packs and unpacks it: a struct
// goes first as it is, and then all that it points to.
#pragma once

#include "base/text.h"
#include "model/model.h"

typedef struct {
    Text bytes; // its arena takes what is unpacked
    bool unpacking;
    size_t used; // by the unpacking
} Parcel;

void carry_bytes(Parcel *parcel, void *bytes, size_t size);
// What `at` points to, which is nothing if it is NULL. Gives `at` back when packing, and the copy when unpacking.
void *carry_items(Parcel *parcel, const void *at, int count, size_t size);

#define CARRY(parcel, pointer, count) ((pointer) = carry_items(parcel, pointer, count, sizeof *(pointer)))
#define CARRY_LIST(parcel, list) (CARRY(parcel, (list).at, (list).count), (list).capacity = (list).count)

void carry_text(Parcel *parcel, const char **text);
// What a model points to.
void carry_model(Parcel *parcel, Model *model);
