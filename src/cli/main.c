#include "mesh2brep.h"
#include <stdio.h>
#include <string.h>
int main(int argc, char **argv) {
    M2bJob *job = m2b_job_new();
    m2b_set_flags(job, M2B_TIMINGS);
    int status = m2b_convert(job, argv[1]);
    if (!status)
        status = m2b_write(job, argv[3],
                           strstr(argv[3], ".iges")   ? M2B_IGES
                           : strstr(argv[3], ".brep") ? M2B_BREP
                                                      : M2B_STEP);
    if (!status) fprintf(stderr, "%s\n%s", m2b_summary(job), argc > 4 ? m2b_details(job) : "");
    if (!status) status = m2b_judge(job);
    if (status) fprintf(stderr, "%s\n", m2b_error(job));
    return status;
}
