// All that differs between systems. platform_posix.c serves Linux and macOS, and platform_windows.c serves Windows.
// The other files use standard C and POSIX threads alone, which src/scripts/check-windows checks.
//
// On Windows too, paths are UTF-8 and no line end is translated. An `Errno` is 0 for success.
#pragma once

#include "base/image.h"
#include "base/unwind.h"

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int Errno;

// Compiles a function once more for the wider registers, where the loader can choose between the two.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

// ---- Memory and threads

// Whether the system would give so much more now.
bool memory_has_room(size_t bytes);
// Asks for huge pages in a block that is not yet used. They save most of the time that its first use takes.
void memory_prefer_huge_pages(void *block, size_t bytes);

int process_number(void);
// Of those that this process may use.
int core_count(void);
// On a clock that is never set.
double steady_seconds(void);
// Processor time so far.
double thread_seconds(void);
double process_seconds(void);

typedef struct SavedLocale SavedLocale;
// Gives this thread the C locale, and returns the one that it had. NULL if there is no memory.
SavedLocale *locale_make_plain(void);
// Does nothing with NULL.
void locale_restore(SavedLocale *saved);

// An interrupt waits until the attempt has ended. No thread that the attempt starts is ever the one to take it.
void uninterrupted(Attempt *attempt, void *context);

// ---- Paths

enum { PATH_BYTES = 4096 };

// The characters that part the names in a path. The slash is one everywhere.
extern const char PATH_SEPARATORS[];
// What follows the last folder.
const char *path_name(const char *path);
// As strcmp, but blind to letter case on a system whose disks usually are.
int path_compare(const char *a, const char *b);
// Where a chain of symbolic links ends, whether or not a file is there. That is `path` itself or lies in `room`.
const char *path_behind_links(const char *path, char room[PATH_BYTES]);
// The path of something that exists, from the root and without links. It has slashes on any system.
bool path_resolve(const char *path, char resolved[PATH_BYTES]);
bool path_is_link(const char *path);

typedef enum {
    FOUND_NOTHING,
    FOUND_FILE,
    FOUND_FOLDER,
    FOUND_DEVICE, // a terminal, the null device or a socket: nothing is lost by using it twice
    FOUND_OTHER,  // a pipe, for one
} FileKind;

typedef struct {
    FileKind kind;
    Errno error;           // why nothing was found
    uint64_t disk, number; // together they tell a file from all others, under any of its names
    uint64_t size;
    unsigned permissions;
} FileFacts;

// It follows links.
FileFacts path_facts(const char *path);
Errno path_check_writable(const char *path);
// Replaces a file that is at `to`, in one step.
Errno path_rename(const char *from, const char *to);
void path_remove(const char *path);

Errno folder_make(const char *path);
// Visits the names in a folder in any order, but for "." and "..".
Errno folder_list(const char *path, void (*visit)(void *context, const char *name), void *context);

// ---- Open files

enum { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR };
typedef enum { TO_READ, TO_WRITE, TO_CREATE } OpenMode; // only the last makes a file, and it fails if there is one

// A descriptor that no child inherits, or -1 with errno set.
int stream_open(const char *path, OpenMode mode);
FileFacts stream_facts(int stream);
bool stream_is_terminal(int stream);
void stream_set_permissions(int stream, unsigned permissions);
// Waits for some bytes. At the end of the file `*got` is 0.
Errno stream_read(int stream, void *bytes, size_t most, size_t *got);
Errno stream_write(int stream, const void *bytes, size_t size);
Errno stream_close(int stream);

// Bytes under a path, for code that takes nothing else. On Linux they touch no disk.
typedef struct {
    int stream;
    char path[PATH_BYTES];
} TemporaryFile;

Errno temporary_open(const void *bytes, size_t size, TemporaryFile *file);
void temporary_close(TemporaryFile *file);

// ---- Code that the library holds as bytes

// Loads a shared object for good, and gives one of its symbols. On failure it gives NULL and the cause.
void *module_load(const Image *module, const char *symbol, const char **cause);

// ---- Other processes

// A way to another process.
typedef struct {
    intptr_t handle;
    double patience; // seconds that a transfer waits for the other side, or 0 for no limit
} Channel;

typedef enum {
    DELIVERY_DONE,
    DELIVERY_CLOSED, // the other side has ended
    DELIVERY_LATE,   // it is still there, and the patience has run out
} Delivery;

// Neither raises a signal.
Delivery channel_send(Channel channel, const void *bytes, size_t size);
Delivery channel_receive(Channel channel, void *bytes, size_t size);

// It ends at the latest with the thread that started it.
typedef struct {
    intptr_t id; // or 0 if there is none
    Channel channel;
    void *leash; // on Windows, what tells it to end
} Child;

// A server is a program from an image, which answers on its channel. Starting one does not copy the host.
Errno server_start(const Image *program, const char *name, Child *server);
// Closes the channel, and waits for its end. One that is busy is killed.
void server_end(Child *server, bool busy);
// The server's first call, with the arguments of its main. From here on it leaves no core file, no dialog and no words
// in the host's output.
Channel server_begin(char **arguments);
// Once the server has used so much more processor time, it sends these last words and ends. The bytes must last until
// the next call. 0 seconds lift the limit.
void server_limit(double seconds, const void *last_words, size_t size);

// A worker does one errand for this program, whose standard input and output it shares. What it writes to standard
// error goes into its channel.
typedef struct {
    // Where a process can be copied, the copy calls this, and exits with the result. `shown` is the standard error of
    // the parent, or -1 if that is closed.
    int (*run)(void *context, int shown);
    // Elsewhere the program starts again with the same arguments, and worker_errand gives it these bytes, which
    // worker_start frees.
    char *(*describe)(void *context, size_t *size);
    void *context;
} Errand;

typedef struct {
    int code;
    const char *cause; // of a violent end, or NULL
} Ending;

Errno worker_start(Errand errand, Child *worker);
// NULL unless this process was started again as a worker. `shown` is as for Errand.run.
const char *worker_errand(int *shown);
// Waits until one of them has written or ended, and gives its index, or -1 after an interrupt. NULL entries are
// skipped.
int worker_await(const Child *const *workers, int count);
// Takes what it has written so far, and does not wait. After worker_await, 0 bytes mean that no more will come.
size_t worker_read(const Child *worker, void *bytes, size_t most);
// It ends as by an interrupt: a file that is being put in place is finished or removed first.
void worker_stop(const Child *worker);
// Waits for its end. What it has left in the channel can be read until worker_close.
Ending worker_wait(const Child *worker);
void worker_close(Child *worker);

// ---- For the program alone, since these concern the whole process

// Its first call. A closed pipe or a limit on file size is then a failed write like any other. On Windows it replaces
// the arguments by UTF-8 ones, with the wildcards expanded that a shell elsewhere expands.
void program_begin(int *count, char ***arguments);

// So long after an interrupt the process ends in any case: its report may go to a pipe that nobody reads.
enum { GRACE_SECONDS = 10 };
// Ctrl-C, a request to end or a closed terminal no longer ends the process. One that the caller ignores stays ignored.
void interrupts_put_off(void);
bool interrupt_received(void);
// Lets them end the process again, and does so at once if one has come.
void interrupts_resume(void);

#ifdef __cplusplus
}
#endif
