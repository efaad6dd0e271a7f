// From the bytes of any format to the STEP text and the reports.
#include "convert/assembly.h"
#include "exchange/kernel/kernel.h"
#include "exchange/kernel/split.h"
#include "exchange/write.h"
#include "fuzzer.h"
#include "products/report/report.h"

static Status fuzz(Run *run, Bytes bytes, Soup *soup) {
    const Config config = config_default();
    Outcome outcome = {.with_primitives = true, .model.name = "part"};
    Bytes step;
    TRY(soup_parse(run, run->arena, bytes, UNIT_AUTO, kernel_split, soup));
    TRY(convert_soup(run, soup, NULL, &config, &outcome));
    report_json(run, &outcome, false);
    report_primitives(run->arena, &outcome);
    return write_cad(run, &outcome.model, FORMAT_STEP, &config.output, &step);
}
