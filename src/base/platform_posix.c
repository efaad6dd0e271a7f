// Linux and macOS. What is not under __linux__ is plain POSIX.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for memfd_create and sched_getaffinity
#include "base/platform.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __linux__
#include <malloc.h>
#include <sched.h>
#include <sys/prctl.h>
#endif
#ifdef __APPLE__
#include <xlocale.h>
#endif

extern char **environ; // NOLINT(readability-redundant-declaration): macOS has it in no header

static Errno outcome(int result) { return result == 0 ? 0 : errno; }

static struct timeval timeval_of(double seconds) {
    return (struct timeval){(time_t)seconds, (suseconds_t)(1e6 * fmod(seconds, 1))};
}

// ---- What Linux does better

#ifdef __linux__

void memory_prefer_huge_pages(void *block, size_t bytes) {
    enum { HUGE_PAGE = 2 << 20, WORTH_HUGE_PAGES = 4 * HUGE_PAGE };
    if (bytes < WORTH_HUGE_PAGES) return;
    const size_t skipped = HUGE_PAGE - (uintptr_t)block % HUGE_PAGE;
    madvise((char *)block + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

int core_count(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

int path_compare(const char *a, const char *b) { return strcmp(a, b); }

static void make_temporary(TemporaryFile *file) {
    file->stream = memfd_create("mesh2brep", MFD_CLOEXEC);
    snprintf(file->path, sizeof file->path, "/proc/self/fd/%d", file->stream);
}

static void unname(const char *path) { (void)path; }

static Errno make_runnable(const TemporaryFile *file) {
    (void)file;
    return 0;
}

static Errno make_sockets(int ends[2]) { return outcome(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)); }

static void end_with(pid_t parent, int signal) {
    prctl(PR_SET_PDEATHSIG, signal);
    if (getppid() != parent) _exit(EXIT_FAILURE); // it ended before the signal was asked for
}

#else

void memory_prefer_huge_pages(void *block, size_t bytes) { (void)block, (void)bytes; }

int core_count(void) { return (int)fmax(1, (double)sysconf(_SC_NPROCESSORS_ONLN)); }

int path_compare(const char *a, const char *b) { return strcasecmp(a, b); }

static void make_temporary(TemporaryFile *file) {
    const char *folder = getenv("TMPDIR");
    snprintf(file->path, sizeof file->path, "%s/mesh2brep-XXXXXX", folder && *folder ? folder : "/tmp");
    file->stream = mkostemp(file->path, O_CLOEXEC);
}

static void unname(const char *path) { unlink(path); }

// No file runs while it is open for writing.
static Errno make_runnable(TemporaryFile *file) {
    if (fchmod(file->stream, S_IRWXU) != 0) return errno;
    close(file->stream);
    file->stream = stream_open(file->path, TO_READ);
    return file->stream < 0 ? errno : 0;
}

static Errno make_sockets(int ends[2]) {
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) return errno;
    for (int i = 0; i < 2; i++) fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    return 0;
}

typedef struct {
    pid_t parent;
    int signal;
} Watch;

static void *watch_parent(void *context) {
    const Watch *watch = context;
    while (getppid() == watch->parent) sleep(1);
    kill(getpid(), watch->signal);
    return NULL;
}

static void start_watching(void *watch) { pthread_create(&(pthread_t){0}, NULL, watch_parent, watch); }

static void end_with(pid_t parent, int signal) {
    static Watch watch;
    watch = (Watch){parent, signal};
    uninterrupted(start_watching, &watch);
}

#endif

// ---- Memory and threads

bool memory_has_room(size_t bytes) {
    void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return room != MAP_FAILED && munmap(room, bytes) == 0;
}

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int process_number(void) { return getpid(); }
double steady_seconds(void) { return seconds_on(CLOCK_MONOTONIC); }
double thread_seconds(void) { return seconds_on(CLOCK_THREAD_CPUTIME_ID); }
double process_seconds(void) { return seconds_on(CLOCK_PROCESS_CPUTIME_ID); }

SavedLocale *locale_make_plain(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? (SavedLocale *)uselocale(plain) : NULL;
}

void locale_restore(SavedLocale *saved) {
    if (saved) freelocale(uselocale((locale_t)saved));
}

static void restore_mask(const sigset_t *mask) { pthread_sigmask(SIG_SETMASK, mask, NULL); }

void uninterrupted(Attempt *attempt, void *context) {
    sigset_t all;
    sigfillset(&all);
    __attribute__((cleanup(restore_mask))) sigset_t before;
    pthread_sigmask(SIG_BLOCK, &all, &before);
    attempt(context);
}

// ---- Paths

const char PATH_SEPARATORS[] = "/";

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_behind_links(const char *path, char room[PATH_BYTES]) {
    enum { MOST_LINKS = 40 }; // as many as Linux follows
    char target[PATH_BYTES];
    for (int links = 0; links < MOST_LINKS; links++) {
        const ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0) break;
        const ssize_t folder = target[0] == '/' ? 0 : path_name(path) - path;
        if (folder + length >= PATH_BYTES) break;
        memmove(room, path, (size_t)folder);
        memcpy(room + folder, target, (size_t)length);
        room[folder + length] = '\0';
        path = room;
    }
    return path;
}

bool path_resolve(const char *path, char resolved[PATH_BYTES]) { return realpath(path, resolved) != NULL; }

bool path_is_link(const char *path) {
    struct stat about;
    return lstat(path, &about) == 0 && S_ISLNK(about.st_mode);
}

static FileFacts facts_of(int result, const struct stat *about) {
    if (result != 0) return (FileFacts){.error = errno};
    const mode_t mode = about->st_mode;
    const FileKind kind = S_ISREG(mode)                     ? FOUND_FILE
                          : S_ISDIR(mode)                   ? FOUND_FOLDER
                          : S_ISCHR(mode) || S_ISSOCK(mode) ? FOUND_DEVICE
                                                            : FOUND_OTHER;
    return (FileFacts){kind, 0, about->st_dev, about->st_ino, (uint64_t)about->st_size, mode & 0777};
}

FileFacts path_facts(const char *path) {
    struct stat about;
    return facts_of(stat(path, &about), &about);
}

Errno path_check_writable(const char *path) { return outcome(access(path, W_OK)); }
Errno path_rename(const char *from, const char *to) { return outcome(rename(from, to)); }
void path_remove(const char *path) { unlink(path); }
Errno folder_make(const char *path) { return outcome(mkdir(path, 0777)); }

Errno folder_list(const char *path, void (*visit)(void *context, const char *name), void *context) {
    DIR *folder = opendir(path);
    if (!folder) return errno;
    for (const struct dirent *entry; errno = 0, (entry = readdir(folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) visit(context, entry->d_name);
    const Errno error = errno;
    closedir(folder);
    return error;
}

// ---- Open files

int stream_open(const char *path, OpenMode mode) {
    static const int modes[] = {[TO_READ] = O_RDONLY, [TO_WRITE] = O_WRONLY, [TO_CREATE] = O_WRONLY | O_CREAT | O_EXCL};
    return open(path, modes[mode] | O_CLOEXEC, 0666);
}

FileFacts stream_facts(int stream) {
    struct stat about;
    return facts_of(fstat(stream, &about), &about);
}

bool stream_is_terminal(int stream) { return isatty(stream); }
void stream_set_permissions(int stream, unsigned permissions) { fchmod(stream, (mode_t)permissions); }
Errno stream_close(int stream) { return outcome(close(stream)); }

// macOS refuses 2 GB and more at once.
static size_t portion(size_t bytes) { return bytes < 1 << 30 ? bytes : 1 << 30; }

Errno stream_read(int stream, void *bytes, size_t most, size_t *got) {
    ssize_t result = 0;
    while ((result = read(stream, bytes, portion(most))) < 0 && errno == EINTR) continue;
    *got = result < 0 ? 0 : (size_t)result;
    return result < 0 ? errno : 0;
}

Errno stream_write(int stream, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t put = write(stream, (const char *)bytes + done, portion(size - done));
        if (put < 0 && errno != EINTR) return errno;
        if (put > 0) done += (size_t)put;
    }
    return 0;
}

Errno temporary_open(const void *bytes, size_t size, TemporaryFile *file) {
    make_temporary(file);
    if (file->stream < 0) return errno;
    const Errno error = stream_write(file->stream, bytes, size);
    if (error) temporary_close(file);
    return error;
}

void temporary_close(TemporaryFile *file) {
    unname(file->path);
    close(file->stream);
}

// ---- Code that the library holds as bytes

// The file stays open, since the loader knows a library by its path.
void *module_load(const Image *module, const char *symbol, const char **cause) {
    TemporaryFile file;
    const Errno error = temporary_open(module->bytes, (size_t)module->size, &file);
    if (error) {
        *cause = strerror(error);
        return NULL;
    }
    void *loaded = dlopen(file.path, RTLD_LAZY), *found = loaded ? dlsym(loaded, symbol) : NULL;
    if (!found) *cause = dlerror();
    unname(file.path);
    if (!loaded) close(file.stream);
    return found;
}

// ---- Other processes

static Delivery transfer(Channel channel, bool sending, char *at, size_t size) {
    const int socket = (int)channel.handle;
    const struct timeval patience = timeval_of(channel.patience);
    setsockopt(socket, SOL_SOCKET, sending ? SO_SNDTIMEO : SO_RCVTIMEO, &patience, sizeof patience);
    for (const char *end = at + size; at < end;) {
        const size_t left = portion((size_t)(end - at));
        const ssize_t done = sending ? send(socket, at, left, MSG_NOSIGNAL) : recv(socket, at, left, 0);
        if (done < 0 && errno == EINTR) continue;
        if (done <= 0) return done < 0 && errno == EAGAIN ? DELIVERY_LATE : DELIVERY_CLOSED;
        at += done;
    }
    return DELIVERY_DONE;
}

Delivery channel_send(Channel channel, const void *bytes, size_t size) {
    return transfer(channel, true, (char *)bytes, size);
}

Delivery channel_receive(Channel channel, void *bytes, size_t size) { return transfer(channel, false, bytes, size); }

static int await_end(const Child *child) {
    int ending = 0;
    while (waitpid((pid_t)child->id, &ending, 0) < 0 && errno == EINTR) continue;
    return ending;
}

// Its standard input is the socket. Its arguments are the id of its parent, and its own file, which it removes once it
// is loaded.
static Errno spawn(const char *path, const char *name, int socket, pid_t *server) {
    char parent[sizeof "-2147483648"];
    snprintf(parent, sizeof parent, "%d", process_number());
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    Errno error = posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
    char *const arguments[] = {(char *)name, parent, (char *)path, NULL};
    if (!error) error = posix_spawn(server, path, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static Errno spawn_image(const Image *program, const char *name, int socket, pid_t *server) {
    TemporaryFile file;
    Errno error = temporary_open(program->bytes, (size_t)program->size, &file);
    if (error) return error;
    error = make_runnable(&file);
    if (!error) error = spawn(file.path, name, socket, server);
    if (error) unname(file.path);
    close(file.stream);
    return error;
}

Errno server_start(const Image *program, const char *name, Child *server) {
    int ends[2];
    Errno error = make_sockets(ends);
    if (error) return error;
    pid_t id = 0;
    error = spawn_image(program, name, ends[1], &id);
    close(ends[1]);
    if (error)
        close(ends[0]);
    else
        *server = (Child){.id = id, .channel.handle = ends[0]};
    return error;
}

// One that has ended is not killed: the host may have reaped it, and its id may be another's.
void server_end(Child *server, bool busy) {
    if (busy) kill((pid_t)server->id, SIGKILL);
    shutdown((int)server->channel.handle, SHUT_RDWR);
    close((int)server->channel.handle);
    await_end(server);
    *server = (Child){0};
}

static const void *parting_words;
static size_t parting_size;

static void give_up(int number) {
    send(STDIN_FILENO, parting_words, parting_size, MSG_NOSIGNAL);
    _exit(number);
}

Channel server_begin(char **arguments) {
    unname(arguments[2]);
    end_with((pid_t)strtol(arguments[1], NULL, 10), SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    // It ends at its limit whatever the host does with signals.
    sigset_t limit;
    sigemptyset(&limit);
    sigaddset(&limit, SIGPROF);
    pthread_sigmask(SIG_UNBLOCK, &limit, NULL);
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = give_up}, NULL);
    return (Channel){.handle = STDIN_FILENO};
}

void server_limit(double seconds, const void *last_words, size_t size) {
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    parting_words = last_words;
    parting_size = size;
    if (seconds > 0) setitimer(ITIMER_PROF, &(struct itimerval){.it_value = timeval_of(seconds)}, NULL);
}

// If a standard stream is closed, the pipe may have taken its number.
static _Noreturn void work(Errand errand, const int ends[2], pid_t parent) {
    signal(SIGTERM, SIG_DFL);
    interrupts_resume();
    end_with(parent, SIGTERM);
    const bool open = ends[0] != STDERR_FILENO && ends[1] != STDERR_FILENO;
    const int shown = open ? fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO) : -1;
    close(ends[0]);
    if (ends[1] != STDERR_FILENO) {
        dup2(ends[1], STDERR_FILENO);
        close(ends[1]);
    }
    exit(errand.run(errand.context, shown));
}

Errno worker_start(Errand errand, Child *worker) {
    int ends[2];
    if (pipe(ends) != 0) return errno;
    const pid_t parent = getpid(), id = fork();
    if (id == 0) work(errand, ends, parent);
    const Errno error = id < 0 ? errno : 0;
    close(ends[1]);
    if (error) {
        close(ends[0]);
        return error;
    }
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    *worker = (Child){.id = id, .channel.handle = ends[0]};
    return 0;
}

const char *worker_errand(int *shown) {
    *shown = -1;
    return NULL;
}

int worker_await(const Child *const *workers, int count) {
    enum { GLANCE_MILLISECONDS = 100 }; // an interrupt that comes just before poll is seen after so long
    struct pollfd pipes[count];
    for (int i = 0; i < count; i++)
        pipes[i] = (struct pollfd){.fd = workers[i] ? (int)workers[i]->channel.handle : -1, .events = POLLIN};
    // poll refuses more entries than a process may have files. The workers that could start are among the first.
    while (count > 0 && pipes[count - 1].fd < 0) count--;
    while (!interrupt_received()) {
        poll(pipes, (nfds_t)count, GLANCE_MILLISECONDS);
        for (int i = 0; i < count && !interrupt_received(); i++)
            if (pipes[i].revents) return i;
    }
    return -1;
}

size_t worker_read(const Child *worker, void *bytes, size_t most) {
    size_t got = 0;
    stream_read((int)worker->channel.handle, bytes, most, &got);
    return got;
}

void worker_stop(const Child *worker) { kill((pid_t)worker->id, SIGTERM); }

Ending worker_wait(const Child *worker) {
    const int ending = await_end(worker);
    return WIFSIGNALED(ending) ? (Ending){.cause = strsignal(WTERMSIG(ending))} : (Ending){.code = WEXITSTATUS(ending)};
}

void worker_close(Child *worker) {
    close((int)worker->channel.handle);
    *worker = (Child){0};
}

// ---- For the program alone

// NOLINTNEXTLINE(readability-non-const-parameter): Windows changes them
void program_begin(int *count, char ***arguments) {
    (void)count, (void)arguments;
#ifdef M_MMAP_THRESHOLD
    // glibc would keep the large arrays of one stage, and add those of the next.
    enum { LARGE_BYTES = 4 << 20 };
    mallopt(M_MMAP_THRESHOLD, LARGE_BYTES);
    mallopt(M_TRIM_THRESHOLD, 4 * LARGE_BYTES);
#endif
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); // if the caller ignores it, the workers' exit codes would be lost
}

static volatile sig_atomic_t received;

static void receive(int number) {
    if (received) return;
    received = number;
    alarm(GRACE_SECONDS);
}

static void handle_interrupts(void (*handler)(int)) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        struct sigaction old;
        sigaction(signals[i], NULL, &old);
        if (old.sa_handler != SIG_IGN) signal(signals[i], handler);
    }
}

void interrupts_put_off(void) { handle_interrupts(receive); }
bool interrupt_received(void) { return received; }

void interrupts_resume(void) {
    handle_interrupts(SIG_DFL);
    if (received) raise(received);
}
