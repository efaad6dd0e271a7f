#include "products/feature/parameterise/parameterise.h"
void parameterise(Run *run, Builder *builder, Parts parts, History *history) {
    (void)run;
    (void)builder;
    (void)parts;
    (void)history;
}
