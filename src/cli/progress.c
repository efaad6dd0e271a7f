#include "progress.h"

#include "base/platform.h"
#include "messages.h"

enum { WIDEST_LINE = 48 };

Progress progress_new(const Options *options, const Plan *plan) {
    const bool wanted = plan->batch && options->verbosity != VERBOSITY_QUIET;
    return (Progress){.total = plan->count,
                      .lost = plan->lost.count,
                      .wanted = wanted,
                      .on_terminal = wanted && stream_is_terminal(STANDARD_ERROR)};
}

void progress_show(const Progress *progress) {
    if (!progress->on_terminal) return;
    fprintf(stderr, "\r%d of %d done, %d failed", progress->done, progress->total, progress->by_status[M2B_ERROR]);
    fflush(stderr);
}

void progress_hide(const Progress *progress) {
    if (!progress->on_terminal) return;
    fprintf(stderr, "\r%*s\r", WIDEST_LINE, "");
    fflush(stderr);
}

void progress_count(Progress *progress, M2bStatus status, M2bVerdict verdict) {
    progress->done++;
    progress->by_status[status]++;
    progress->by_verdict[verdict]++;
}

void progress_sum_up(const Progress *progress) {
    if (!progress->wanted) return;
    const int *count = progress->by_status, *verdicts = progress->by_verdict;
    char lost[WIDEST_LINE] = "";
    if (progress->lost) snprintf(lost, sizeof lost, "; %d expected but missing", progress->lost);
    complain(M2B_OK,
             "%d input%s: %d converted, %d converted but not as asked, %d failed; %d recovered, %d approximated, %d "
             "unsound%s",
             progress->total, progress->total == 1 ? "" : "s", count[M2B_OK], count[M2B_UNMET], count[M2B_ERROR],
             verdicts[M2B_RECOVERED], verdicts[M2B_APPROXIMATED], verdicts[M2B_UNSOUND], lost);
}
