// mesh2brep: from a triangle mesh to a CAD solid with the designer's own surfaces.
//
//     M2bJob *job = m2b_job_new();
//     if (m2b_convert(job, "part.stl") != M2B_OK || m2b_judge(job) != M2B_OK ||
//         m2b_write(job, "part.step", M2B_STEP) != M2B_OK)
//         fprintf(stderr, "%s\n", m2b_error(job));
//     m2b_job_free(job);
//
// Texts belong to the job, and last until it is freed. The path "-" is standard input or output. Only one thread of a
// process may be inside this library at a time. If memory runs out, a call gives M2B_ERROR, or an empty text, and
// m2b_error says so. The locale of the caller has no effect.
#ifndef MESH2BREP_H
#define MESH2BREP_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

// The values are the program's exit codes.
typedef enum {
    M2B_OK = 0,
    M2B_ERROR = 1, // an input could not be read or converted, an output could not be written, or memory ran out
    M2B_USAGE = 2, // a setting or the order of calls is wrong
    M2B_UNMET = 3, // there is a result, but it is not all that was asked for
} M2bStatus;

typedef enum { M2B_STEP, M2B_IGES, M2B_BREP } M2bFormat;

typedef enum {
    M2B_VERIFY = 1,              // m2b_write reads its file back and checks that too
    M2B_STRICT = 2,              // m2b_judge refuses facets, wide gaps and a history with an import
    M2B_ALLOW_OPEN = 4,          // m2b_judge accepts an open shell
    M2B_TIMINGS = 8,             // the report and m2b_details give the time of each stage
    M2B_PRIMITIVES = 16,         // m2b_convert also keeps the primitives and the remainder
    M2B_NO_MODEL = 32,           // it keeps those alone, and builds no B-rep
    M2B_PROTECT = 64,            // no call replaces a file that somebody else wrote or changed
    M2B_REQUIRE_RECOVERED = 128, // m2b_judge refuses any other verdict
} M2bFlag;

typedef enum {
    M2B_RECOVERED,    // the faces are surfaces that a designer could have drawn
    M2B_APPROXIMATED, // a sound solid near the mesh, with doubts
    M2B_UNSOUND,      // invalid, crossing itself, or far from the mesh
    M2B_NO_VERDICT,   // there is no result
} M2bVerdict;

// The settings for one mesh, and what became of it.
typedef struct M2bJob M2bJob;

const char *m2b_version(void);

// NULL if there is no memory.
M2bJob *m2b_job_new(void);
// A new job with the config and the flags of another. NULL if there is no memory.
M2bJob *m2b_job_like(const M2bJob *prototype);
void m2b_job_free(M2bJob *job);

// Why the last call that failed did so.
const char *m2b_error(const M2bJob *job);

void m2b_set_flags(M2bJob *job, unsigned flags);
// The most threads that a call may use: 1 unless this is called. No result depends on it.
void m2b_set_threads(M2bJob *job, int threads);
// Sets one config key, such as "input.units", from its value as JSON. A word needs no quotes.
M2bStatus m2b_set(M2bJob *job, const char *key, const char *value);
M2bStatus m2b_load_config(M2bJob *job, const char *path);
// The complete config as JSON.
const char *m2b_config(M2bJob *job);

// Has a function called after each stage of each body, with the share of the triangles that is done. It runs in
// the locale and on the thread of the caller, and must return.
typedef void M2bProgress(void *context, const char *stage, double share);
void m2b_set_progress(M2bJob *job, M2bProgress *progress, void *context);

// Reads, converts and checks a mesh. A job does so once.
M2bStatus m2b_convert(M2bJob *job, const char *path);
// Before m2b_convert: names the mesh of the input before its deformation, and in a second call perhaps its STEP file.
M2bStatus m2b_add_undeformed(M2bJob *job, const char *path);
// Before m2b_replay: gives a parameter of the history another value. The replay fails if there is none of that name.
M2bStatus m2b_set_parameter(M2bJob *job, const char *name, const char *value);
// In place of m2b_convert: builds the solid that a history describes. M2B_UNMET if that leaves no valid solid.
M2bStatus m2b_replay(M2bJob *job, const char *path);
// Whether the calls below could write this file now. Before m2b_convert it gives M2B_UNMET for a remainder without a
// checksum, which M2B_PROTECT spares unless it equals the new one.
M2bStatus m2b_check_output(M2bJob *job, const char *path);
// The file appears whole or not at all, with a checksum in it. Without M2B_PROTECT it replaces any that is there.
M2bStatus m2b_write(M2bJob *job, const char *path, M2bFormat format);
// The fitted surfaces as JSON, and the triangles that they do not replace as a binary STL.
M2bStatus m2b_write_primitives(M2bJob *job, const char *path);
M2bStatus m2b_write_remainder(M2bJob *job, const char *path);
// How the part was modelled: as JSON, and as a CadQuery program or, if the path ends in .FCMacro, a FreeCAD macro. The
// first of these calls recovers and verifies that.
M2bStatus m2b_write_history(M2bJob *job, const char *path);
M2bStatus m2b_write_script(M2bJob *job, const char *path);
// A DXF drawing of the edges, or of what the config's `drawing` asks for; the hole table as CSV; and an HTML page that
// shows the result.
M2bStatus m2b_write_curves(M2bJob *job, const char *path);
M2bStatus m2b_write_holes(M2bJob *job, const char *path);
M2bStatus m2b_write_preview(M2bJob *job, const char *path);
// Compares the result with a STEP file or an earlier report. It fails only if that cannot be read.
M2bStatus m2b_expect(M2bJob *job, const char *path);

// A reference for several inputs, read once.
typedef struct M2bReference M2bReference;
typedef struct {
    const char *path;
    const char *folder; // the start of the path, if the inputs hold all the meshes under that, in a row; else NULL
} M2bInput;
// Finds the part of the reference for each input. The reference lasts as long as this job, and serves other jobs too.
M2bStatus m2b_read_reference(M2bJob *job, const char *path, const M2bInput *inputs, int count,
                             const M2bReference **reference);
// Its parts without an input: those that are `lost` from a folder, or else the others. NULL after the last one.
const char *m2b_absent(const M2bReference *reference, bool lost, int index);
// As m2b_expect, for the input with this index.
M2bStatus m2b_expect_from(M2bJob *job, const M2bReference *reference, int input);

// What m2b_expect found, one line for each change. NULL after the last one.
const char *m2b_difference(const M2bJob *job, int index);
M2bVerdict m2b_verdict(const M2bJob *job);
// M2B_UNMET if the result is unsound or open, or is not what the flags, the hints and m2b_expect ask for, or if its
// history is not complete or splits the part.
M2bStatus m2b_judge(M2bJob *job);

// One line for people: the verdict, solids, faces by type, the largest deviation, the gravest doubt, and the reference.
const char *m2b_summary(M2bJob *job);
// More lines for people: the tolerance, the repairs, the doubts and the places that fell back.
const char *m2b_details(M2bJob *job);
// NULL after the last one.
const char *m2b_warning(const M2bJob *job, int index);
// One line of JSON, after a failure too.
const char *m2b_report(M2bJob *job);
// The text of a file of such lines. The checksum in the last one covers them all.
const char *m2b_join_reports(M2bJob *job, const char *const *lines, int count);
// Records that an input was given up for a reason of the caller's, so that the report says so.
void m2b_give_up(M2bJob *job, const char *input, const char *reason);
// Writes the lines of several report files as one file. It fails if one is no report, or if two lines are about one
// input. m2b_warning names the parts that had failed.
M2bStatus m2b_merge_reports(M2bJob *job, const char *path, const char *const *reports, int count);

// A small picture of the result, as a data URL. Empty if there is nothing to show.
const char *m2b_picture(M2bJob *job);
// One part of a batch, which another job or process may have converted.
typedef struct {
    const char *input;
    const char *report;  // from m2b_report, or NULL if a reference has the part and there is no input for it
    const char *picture; // from m2b_picture, or NULL
    const char *preview; // the path from the overview's folder to the part's preview, or NULL
    double seconds;
} M2bPart;
// An HTML page with all the parts, the worst first, and JUnit XML with each part as a test. Any job can write them.
M2bStatus m2b_write_overview(M2bJob *job, const char *path, const M2bPart *parts, int count);
M2bStatus m2b_write_junit(M2bJob *job, const char *path, const M2bPart *parts, int count);

// Whether this library wrote the file and nobody has changed it, so that replacing it loses nobody's work.
bool m2b_wrote(const char *path);
// Writes a text as m2b_write writes a model, but adds no checksum.
M2bStatus m2b_write_text(M2bJob *job, const char *path, const char *text);
// A copy that is safe on a terminal, with \xNN for each byte of a control character, and for any that is not UTF-8.
// The caller frees it. NULL if there is no memory.
char *m2b_printable(const char *text);

#ifdef __cplusplus
}
#endif

#endif
