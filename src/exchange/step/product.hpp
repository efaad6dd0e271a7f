// What a STEP file says besides shapes: its schema, and its products with the data that the schema demands of each.
#pragma once

#include "exchange/step/step.h"
#include "exchange/step/text.hpp"

// Up to the start of the data section. It holds no time, user or machine.
std::string step_header(const char *name, StepSchema schema, bool coloured);

class Products {
public:
    Products(Entities &entities, StepSchema schema);

    // Gives the product's definition.
    Ref add(const char *name, Ref shape);
    // One place of a product in an assembly. Both are definitions.
    Ref add_use(int number, const char *name, Ref assembly, Ref part);
    // AP203 wants an owner, a date, an approval and a security class for all of them.
    void finish();

private:
    Entities &out;
    bool controlled; // it is AP203
    Ref product_context{}, definition_context{};
    Refs products, formations, definitions, uses;
};
