// From the bytes of any format to the STEP text and the reports.
#include "convert/assembly.h"
#include "exchange/kernel/kernel.h"
#include "exchange/kernel/split.h"
#include "exchange/write.h"
#include "fuzzer.h"
#include "products/report/report.h"

static void fuzz(Run *run, Bytes bytes) {
    const Config config = config_default();
    Outcome outcome = {.with_primitives = true, .model.name = "part"};
    Soup soup;
    Bytes step;
    if (!gives_soup(run, soup_parse(run, run->arena, bytes, UNIT_AUTO, kernel_split, &soup), &soup)) return;
    if (!succeeds(run, convert_soup(run, &soup, NULL, &config, &outcome))) return;
    report_json(run, &outcome, false);
    report_primitives(run->arena, &outcome);
    succeeds(run, write_cad(run, &outcome.model, FORMAT_STEP, &config.output, &step));
}
