// Windows 10 and later, with MinGW-w64. Only the wide calls are used, since the others take the user's code page.
#include "base/platform.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <locale.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

// What cannot be waited for is looked at so often.
enum { GLANCE_MILLISECONDS = 10 };
enum { PIPE_BYTES = 1 << 16, SHARED_WITH_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

static Errno last_error(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: return ENOENT;
    case ERROR_ACCESS_DENIED: return EACCES;
    case ERROR_WRITE_PROTECT: return EROFS;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return EEXIST;
    case ERROR_DIRECTORY: return ENOTDIR;
    case ERROR_INVALID_NAME: return EINVAL;
    case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return ENOSPC;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
    case ERROR_COMMITMENT_LIMIT: return ENOMEM;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA: return EPIPE;
    case ERROR_INVALID_HANDLE: return EBADF;
    case ERROR_BAD_EXE_FORMAT: return ENOEXEC;
    default: return EIO;
    }
}

static Errno outcome(BOOL done) { return done ? 0 : last_error(); }
static DWORD portion(size_t bytes) { return bytes < 1 << 30 ? (DWORD)bytes : 1 << 30; }

// ---- Memory and threads

bool memory_has_room(size_t bytes) {
    MEMORYSTATUSEX status = {.dwLength = sizeof status};
    return !GlobalMemoryStatusEx(&status) || (status.ullAvailPageFile >= bytes && status.ullAvailVirtual >= bytes);
}

// Windows gives them only to a user with a special right.
void memory_prefer_huge_pages(void *block, size_t bytes) { (void)block, (void)bytes; }

int process_number(void) { return (int)GetCurrentProcessId(); }

int core_count(void) {
    DWORD_PTR ours = 0, all = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &ours, &all);
    return ours ? __builtin_popcountll(ours) : (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

double steady_seconds(void) {
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}

static double seconds_used(__typeof__(GetThreadTimes) *get_times, HANDLE whose) {
    FILETIME start, end, kernel = {0}, user = {0};
    get_times(whose, &start, &end, &kernel, &user);
    return 1e-7 * (ldexp(kernel.dwHighDateTime + user.dwHighDateTime, 32) + kernel.dwLowDateTime + user.dwLowDateTime);
}

double thread_seconds(void) { return seconds_used(GetThreadTimes, GetCurrentThread()); }
double process_seconds(void) { return seconds_used(GetProcessTimes, GetCurrentProcess()); }

struct SavedLocale {
    int scope; // whether the thread had a locale of its own
    char name[];
};

SavedLocale *locale_make_plain(void) {
    const int scope = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    const char *name = setlocale(LC_ALL, NULL);
    SavedLocale *saved = malloc(sizeof *saved + strlen(name) + 1);
    if (!saved) {
        _configthreadlocale(scope);
        return NULL;
    }
    saved->scope = scope;
    strcpy(saved->name, name);
    setlocale(LC_ALL, "C");
    return saved;
}

void locale_restore(SavedLocale *saved) {
    if (!saved) return;
    setlocale(LC_ALL, saved->name);
    _configthreadlocale(saved->scope);
    free(saved);
}

// An interrupt comes on a thread of its own, which takes this lock before it ends the process. That is so only after
// program_begin: the interrupts of another host are its own affair.
static SRWLOCK undisturbed = SRWLOCK_INIT;

static void release(SRWLOCK **lock) { ReleaseSRWLockShared(*lock); }

void uninterrupted(Attempt *attempt, void *context) {
    __attribute__((cleanup(release))) SRWLOCK *lock = &undisturbed;
    AcquireSRWLockShared(lock);
    attempt(context);
}

static void end_by_interrupt(void) {
    AcquireSRWLockExclusive(&undisturbed);
    TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

// ---- Paths

typedef struct {
    wchar_t at[PATH_BYTES];
} WidePath;

// A long path needs a prefix, after which Windows tidies nothing. One that cannot be converted is empty, and so is
// found nowhere.
static WidePath wide(const char *path) {
    enum { LONGEST_PLAIN = 247, PREFIX = 8 };
    WidePath given, full;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given.at, PATH_BYTES)) return (WidePath){0};
    const DWORD length = GetFullPathNameW(given.at, PATH_BYTES, full.at, NULL);
    if (length <= LONGEST_PLAIN || length >= PATH_BYTES - PREFIX || wcsncmp(full.at, L"\\\\?\\", 4) == 0) return given;
    const bool on_network = full.at[0] == L'\\';
    wcscat(wcscpy(given.at, on_network ? L"\\\\?\\UNC" : L"\\\\?\\"), full.at + on_network);
    return given;
}

static bool narrow(const wchar_t *text, char *out, int room) {
    return WideCharToMultiByte(CP_UTF8, 0, text, -1, out, room, NULL, NULL) > 0;
}

const char PATH_SEPARATORS[] = "/\\";

const char *path_name(const char *path) {
    const char *name = path[0] && path[1] == ':' ? path + 2 : path;
    for (const char *separator; (separator = strpbrk(name, PATH_SEPARATORS));) name = separator + 1;
    return name;
}

int path_compare(const char *a, const char *b) {
    return CompareStringOrdinal(wide(a).at, -1, wide(b).at, -1, TRUE) - CSTR_EQUAL;
}

// Enough to ask about a file or a folder.
static HANDLE touch(const char *path) {
    return CreateFileW(wide(path).at, 0, SHARED_WITH_ALL, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

bool path_resolve(const char *path, char resolved[PATH_BYTES]) {
    const HANDLE file = touch(path);
    if (file == INVALID_HANDLE_VALUE) return false;
    WidePath end;
    const DWORD length = GetFinalPathNameByHandleW(file, end.at, PATH_BYTES, 0);
    CloseHandle(file);
    if (!length || length >= PATH_BYTES) return false;
    wchar_t *plain = end.at + wcslen(L"\\\\?\\");
    if (wcsncmp(plain, L"UNC\\", 4) == 0) *(plain += 2) = L'\\';
    for (wchar_t *slash = plain; (slash = wcschr(slash, L'\\'));) *slash = L'/';
    return narrow(plain, resolved, PATH_BYTES);
}

// A link that leads nowhere stands for itself.
const char *path_behind_links(const char *path, char room[PATH_BYTES]) {
    return path_is_link(path) && path_resolve(path, room) ? room : path;
}

// A folder that OneDrive keeps is a reparse point too, but stands for no other name.
bool path_is_link(const char *path) {
    WIN32_FIND_DATAW entry;
    const HANDLE search = FindFirstFileW(wide(path).at, &entry);
    if (search == INVALID_HANDLE_VALUE) return false;
    FindClose(search);
    return entry.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT && IsReparseTagNameSurrogate(entry.dwReserved0);
}

// Pipes and devices have no numbers, so they get those of their handles.
static FileFacts facts_of(HANDLE file) {
    if (file == INVALID_HANDLE_VALUE) return (FileFacts){.error = last_error()};
    const DWORD type = GetFileType(file);
    if (type == FILE_TYPE_CHAR || type == FILE_TYPE_PIPE)
        return (FileFacts){type == FILE_TYPE_CHAR ? FOUND_DEVICE : FOUND_OTHER, .number = (uintptr_t)file};
    BY_HANDLE_FILE_INFORMATION about;
    if (!GetFileInformationByHandle(file, &about)) return (FileFacts){.error = last_error()};
    return (FileFacts){about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FOUND_FOLDER : FOUND_FILE,
                       .disk = about.dwVolumeSerialNumber,
                       .number = (uint64_t)about.nFileIndexHigh << 32 | about.nFileIndexLow,
                       .size = (uint64_t)about.nFileSizeHigh << 32 | about.nFileSizeLow};
}

FileFacts path_facts(const char *path) {
    const HANDLE file = touch(path);
    const FileFacts facts = facts_of(file);
    if (file != INVALID_HANDLE_VALUE) CloseHandle(file);
    return facts;
}

// This also finds a file that a CAD program holds open.
Errno path_check_writable(const char *path) {
    if (path_facts(path).kind != FOUND_FILE) return 0;
    const int stream = stream_open(path, TO_WRITE);
    return stream < 0 ? errno : stream_close(stream);
}

Errno path_rename(const char *from, const char *to) {
    return outcome(MoveFileExW(wide(from).at, wide(to).at, MOVEFILE_REPLACE_EXISTING));
}

void path_remove(const char *path) { DeleteFileW(wide(path).at); }
Errno folder_make(const char *path) { return outcome(CreateDirectoryW(wide(path).at, NULL)); }

Errno folder_list(const char *path, void (*visit)(void *context, const char *name), void *context) {
    char name[PATH_BYTES];
    if (snprintf(name, sizeof name, *path_name(path) ? "%s\\*" : "%s*", path) >= PATH_BYTES) return ENAMETOOLONG;
    WIN32_FIND_DATAW entry;
    const HANDLE search = FindFirstFileW(wide(name).at, &entry);
    if (search == INVALID_HANDLE_VALUE) return last_error();
    do {
        if (narrow(entry.cFileName, name, sizeof name) && strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            visit(context, name);
    } while (FindNextFileW(search, &entry));
    const Errno error = outcome(GetLastError() == ERROR_NO_MORE_FILES);
    FindClose(search);
    return error;
}

// ---- Open files. Bytes go past the C library, so the mode that a host has given its streams does not matter.

static HANDLE handle_of(int stream) { return (HANDLE)_get_osfhandle(stream); }

int stream_open(const char *path, OpenMode mode) {
    const HANDLE file = CreateFileW(wide(path).at, mode == TO_READ ? GENERIC_READ : GENERIC_WRITE, SHARED_WITH_ALL,
                                    NULL, mode == TO_CREATE ? CREATE_NEW : OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        errno = last_error();
        return -1;
    }
    const int stream = _open_osfhandle((intptr_t)file, _O_NOINHERIT);
    if (stream < 0) CloseHandle(file);
    return stream;
}

FileFacts stream_facts(int stream) { return facts_of(handle_of(stream)); }
bool stream_is_terminal(int stream) { return stream >= 0 && GetConsoleMode(handle_of(stream), &(DWORD){0}); }
// A file takes them from its folder.
void stream_set_permissions(int stream, unsigned permissions) { (void)stream, (void)permissions; }
Errno stream_close(int stream) { return _close(stream) == 0 ? 0 : errno; }

Errno stream_read(int stream, void *bytes, size_t most, size_t *got) {
    DWORD count = 0;
    const BOOL done = ReadFile(handle_of(stream), bytes, portion(most), &count, NULL);
    *got = count;
    return outcome(done || GetLastError() == ERROR_BROKEN_PIPE);
}

Errno stream_write(int stream, const void *bytes, size_t size) {
    DWORD put = 0;
    for (size_t done = 0; done < size; done += put)
        if (!WriteFile(handle_of(stream), (const char *)bytes + done, portion(size - done), &put, NULL))
            return last_error();
    return 0;
}

// In the user's own folder for temporary files.
static bool temporary_path(char path[PATH_BYTES], const char *name) {
    wchar_t folder[MAX_PATH + 1];
    if (!GetTempPathW(MAX_PATH + 1, folder) || !narrow(folder, path, PATH_BYTES)) return false;
    strcat(path, name);
    return true;
}

static const char *unique_name(char name[MAX_PATH]) {
    static atomic_int made;
    snprintf(name, MAX_PATH, "mesh2brep-%d-%llu-%d", process_number(), GetTickCount64(), made++);
    return name;
}

// It is closed at once, since few readers open a file that is open for writing.
Errno temporary_open(const void *bytes, size_t size, TemporaryFile *file) {
    char name[MAX_PATH];
    if (!temporary_path(file->path, unique_name(name))) return last_error();
    file->stream = stream_open(file->path, TO_CREATE);
    if (file->stream < 0) return errno;
    const Errno error = stream_write(file->stream, bytes, size), closing = stream_close(file->stream);
    if (error || closing) temporary_close(file);
    return error ? error : closing;
}

void temporary_close(TemporaryFile *file) { path_remove(file->path); }

// ---- Code that the library holds as bytes

static bool holds(const char *path, const Image *image) {
    const int stream = stream_open(path, TO_READ);
    if (stream < 0) return false;
    char bytes[PIPE_BYTES];
    size_t same = 0, got = 0;
    const bool fits = stream_facts(stream).size == (uint64_t)image->size;
    while (fits && !stream_read(stream, bytes, sizeof bytes, &got) && got && got <= image->size - same &&
           memcmp(bytes, image->bytes + same, got) == 0)
        same += got;
    stream_close(stream);
    return same == (size_t)image->size;
}

// Code runs only from a file, which cannot be removed meanwhile. So that stays among the temporary files, and serves
// all runs of this build. It has a folder to itself, since Windows looks for libraries beside a program.
static Errno unpack(const Image *image, const char *name, const char *ending, char path[PATH_BYTES]) {
    char folder[MAX_PATH];
    snprintf(folder, sizeof folder, "mesh2brep-%08lx", crc32(0, (const Bytef *)image->bytes, (uInt)image->size));
    if (!temporary_path(path, folder)) return last_error();
    folder_make(path);
    snprintf(path + strlen(path), MAX_PATH, "\\%s.%s", name, ending);
    if (holds(path, image)) return 0;
    TemporaryFile file;
    Errno error = temporary_open(image->bytes, (size_t)image->size, &file);
    if (error) return error;
    error = path_rename(file.path, path);
    if (error) temporary_close(&file);
    return error && holds(path, image) ? 0 : error; // another process was faster
}

void *module_load(const Image *module, const char *symbol, const char **cause) {
    char path[PATH_BYTES];
    const Errno error = unpack(module, "mesh2brep-module", "dll", path);
    const HMODULE loaded = error ? NULL : LoadLibraryW(wide(path).at);
    void *found = loaded ? (void *)GetProcAddress(loaded, symbol) : NULL;
    if (!found) *cause = error ? strerror(error) : "its libraries are neither beside the program nor on the PATH";
    return found;
}

// ---- Other processes

static Delivery transfer(Channel channel, bool sending, char *at, size_t size) {
    const HANDLE pipe = (HANDLE)channel.handle;
    const DWORD wait = channel.patience > 0 ? (DWORD)fmin(ceil(1e3 * channel.patience), INFINITE) : INFINITE;
    DWORD done = 0;
    for (const char *end = at + size; at < end; at += done) {
        OVERLAPPED pending = {0};
        const DWORD left = portion((size_t)(end - at));
        if (sending ? WriteFile(pipe, at, left, &done, &pending) : ReadFile(pipe, at, left, &done, &pending)) continue;
        if (GetLastError() != ERROR_IO_PENDING) return DELIVERY_CLOSED;
        if (WaitForSingleObject(pipe, wait) == WAIT_TIMEOUT) CancelIoEx(pipe, &pending);
        if (!GetOverlappedResult(pipe, &pending, &done, TRUE))
            return GetLastError() == ERROR_OPERATION_ABORTED ? DELIVERY_LATE : DELIVERY_CLOSED;
    }
    return DELIVERY_DONE;
}

Delivery channel_send(Channel channel, const void *bytes, size_t size) {
    return transfer(channel, true, (char *)bytes, size);
}

Delivery channel_receive(Channel channel, void *bytes, size_t size) { return transfer(channel, false, bytes, size); }

// What a child inherits, and nothing else. The leash is a mutex that the parent's thread holds: the child ends as soon
// as it gets that, which is also when that thread has ended.
enum { GIFT_LEASH = STANDARD_ERROR + 1, GIFT_SHOWN, GIFT_ERRAND, GIFT_COUNT };
typedef struct {
    HANDLE at[GIFT_COUNT]; // the standard streams come first; any may be NULL
} Gifts;

// A copy that can be inherited, or NULL.
static HANDLE gift_of(HANDLE handle) {
    const HANDLE self = GetCurrentProcess();
    HANDLE copy = NULL;
    if (handle != INVALID_HANDLE_VALUE) DuplicateHandle(self, handle, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
    return copy;
}

static SECURITY_ATTRIBUTES inheritable = {sizeof inheritable, NULL, TRUE};

// Gives the child's end, or NULL. The parent's end of a server's pipe can wait for a limited time.
static HANDLE make_pipe(DWORD mode, Child *child) {
    char path[MAX_PATH], name[MAX_PATH];
    snprintf(path, sizeof path, "\\\\.\\pipe\\%.200s", unique_name(name));
    const HANDLE ours = CreateNamedPipeA(path, PIPE_ACCESS_DUPLEX | FILE_FLAG_FIRST_PIPE_INSTANCE | mode,
                                         PIPE_REJECT_REMOTE_CLIENTS, 1, PIPE_BYTES, PIPE_BYTES, 0, NULL);
    if (ours == INVALID_HANDLE_VALUE) return NULL;
    child->channel.handle = (intptr_t)ours;
    const HANDLE theirs = CreateFileA(path, GENERIC_READ | GENERIC_WRITE, 0, &inheritable, OPEN_EXISTING, 0, NULL);
    return theirs == INVALID_HANDLE_VALUE ? NULL : theirs;
}

static void forget(Child *child) {
    if (child->channel.handle) CloseHandle((HANDLE)child->channel.handle);
    if (child->leash) CloseHandle(child->leash);
    if (child->id) CloseHandle((HANDLE)child->id);
    *child = (Child){0};
}

// Closes the gifts, and all of the child unless it has started.
static Errno settle(Errno error, const Gifts *gifts, Child *child) {
    for (int i = 0; i < GIFT_COUNT; i++)
        if (gifts->at[i]) CloseHandle(gifts->at[i]);
    if (error) forget(child);
    return error;
}

static Errno launch(const wchar_t *program, wchar_t *line, const wchar_t *folder, DWORD flags, Gifts *gifts,
                    Child *child) {
    HANDLE list[GIFT_COUNT];
    size_t count = 0;
    for (int i = 0; i < GIFT_COUNT; i++)
        if (gifts->at[i]) list[count++] = gifts->at[i];
    _Alignas(max_align_t) char attributes[256];
    STARTUPINFOEXW start = {{sizeof start, .dwFlags = STARTF_USESTDHANDLES, .hStdInput = gifts->at[STANDARD_INPUT],
                             .hStdOutput = gifts->at[STANDARD_OUTPUT], .hStdError = gifts->at[STANDARD_ERROR]},
                            (void *)attributes};
    if (!InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &(SIZE_T){sizeof attributes}))
        return last_error();
    PROCESS_INFORMATION made;
    const Errno error = outcome(UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                                          list, count * sizeof *list, NULL, NULL) &&
                                CreateProcessW(program, line, NULL, NULL, TRUE, flags | EXTENDED_STARTUPINFO_PRESENT,
                                               NULL, folder, &start.StartupInfo, &made));
    DeleteProcThreadAttributeList(start.lpAttributeList);
    if (error) return error;
    CloseHandle(made.hThread);
    child->id = (intptr_t)made.hProcess;
    return 0;
}

static bool make_leash(Gifts *gifts, Child *child) {
    child->leash = CreateMutexW(NULL, TRUE, NULL);
    gifts->at[GIFT_LEASH] = gift_of(child->leash);
    return gifts->at[GIFT_LEASH] != NULL;
}

static WidePath own_program(void) {
    WidePath path = {0};
    GetModuleFileNameW(NULL, path.at, PATH_BYTES);
    return path;
}

// Its standard input is the pipe, and its one argument the leash. It runs in the folder of the host's program, so as to
// find the libraries that lie there.
Errno server_start(const Image *program, const char *name, Child *server) {
    char path[PATH_BYTES], line[MAX_PATH];
    const Errno error = unpack(program, name, "exe", path);
    if (error) return error;
    Gifts gifts = {{[STANDARD_INPUT] = make_pipe(FILE_FLAG_OVERLAPPED, server)}};
    if (!gifts.at[STANDARD_INPUT] || !make_leash(&gifts, server)) return settle(last_error(), &gifts, server);
    snprintf(line, sizeof line, "%s %p", name, gifts.at[GIFT_LEASH]);
    WidePath folder = own_program(), words = wide(line);
    wcsrchr(folder.at, L'\\')[1] = L'\0';
    return settle(launch(wide(path).at, words.at, folder.at, DETACHED_PROCESS, &gifts, server), &gifts, server);
}

void server_end(Child *server, bool busy) {
    if (busy) TerminateProcess((HANDLE)server->id, EXIT_FAILURE);
    DisconnectNamedPipe((HANDLE)server->channel.handle);
    WaitForSingleObject((HANDLE)server->id, INFINITE);
    forget(server);
}

static struct {
    SRWLOCK lock;
    double end; // in processor time, or 0
    const void *words;
    size_t size;
} limit = {.lock = SRWLOCK_INIT};

static Channel own_channel(void) { return (Channel){.handle = (intptr_t)GetStdHandle(STD_INPUT_HANDLE)}; }

static DWORD WINAPI watch_child(void *leash) {
    while (WaitForSingleObject(leash, GLANCE_MILLISECONDS) == WAIT_TIMEOUT) {
        AcquireSRWLockExclusive(&limit.lock);
        if (limit.end > 0 && process_seconds() > limit.end) {
            channel_send(own_channel(), limit.words, limit.size);
            break;
        }
        ReleaseSRWLockExclusive(&limit.lock);
    }
    end_by_interrupt();
    return 0;
}

// The parent tells of a crash, so no dialog or debugger may hold the child up.
static LONG WINAPI crash_quietly(EXCEPTION_POINTERS *crash) {
    TerminateProcess(GetCurrentProcess(), crash->ExceptionRecord->ExceptionCode);
    return EXCEPTION_EXECUTE_HANDLER;
}

static void begin_child(HANDLE leash) {
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
    SetUnhandledExceptionFilter(crash_quietly);
    if (!CreateThread(NULL, 0, watch_child, leash, 0, NULL)) _Exit(EXIT_FAILURE);
}

Channel server_begin(char **arguments) {
    begin_child((HANDLE)strtoull(arguments[1], NULL, 16));
    return own_channel();
}

void server_limit(double seconds, const void *last_words, size_t size) {
    AcquireSRWLockExclusive(&limit.lock);
    limit.end = seconds > 0 ? process_seconds() + seconds : 0;
    limit.words = last_words;
    limit.size = size;
    ReleaseSRWLockExclusive(&limit.lock);
}

// It holds the handles of the leash, the parent's standard error and the errand.
static const char WORKER_VARIABLE[] = "MESH2BREP_WORKER";

// Memory that holds the description, or NULL.
static HANDLE share(Errand errand) {
    size_t size = 0;
    char *text = errand.describe(errand.context, &size);
    const HANDLE memory = CreateFileMappingW(INVALID_HANDLE_VALUE, &inheritable, PAGE_READWRITE, 0, (DWORD)size, NULL);
    void *view = memory ? MapViewOfFile(memory, FILE_MAP_WRITE, 0, 0, 0) : NULL;
    if (view) UnmapViewOfFile(memcpy(view, text, size));
    if (memory && !view) CloseHandle(memory);
    free(text);
    return view ? memory : NULL;
}

Errno worker_start(Errand errand, Child *worker) {
    Gifts gifts = {{[STANDARD_INPUT] = gift_of(GetStdHandle(STD_INPUT_HANDLE)),
                    [STANDARD_OUTPUT] = gift_of(GetStdHandle(STD_OUTPUT_HANDLE)),
                    [GIFT_SHOWN] = gift_of(GetStdHandle(STD_ERROR_HANDLE))}};
    if (!(gifts.at[STANDARD_ERROR] = make_pipe(0, worker)) || !make_leash(&gifts, worker) ||
        !(gifts.at[GIFT_ERRAND] = share(errand)))
        return settle(last_error(), &gifts, worker);
    char handles[MAX_PATH];
    snprintf(handles, sizeof handles, "%p %p %p", gifts.at[GIFT_LEASH], gifts.at[GIFT_SHOWN], gifts.at[GIFT_ERRAND]);
    wchar_t *line = SetEnvironmentVariableA(WORKER_VARIABLE, handles) ? _wcsdup(GetCommandLineW()) : NULL;
    const Errno error = line ? launch(own_program().at, line, NULL, 0, &gifts, worker) : ENOMEM;
    SetEnvironmentVariableA(WORKER_VARIABLE, NULL);
    free(line);
    return settle(error, &gifts, worker);
}

const char *worker_errand(int *shown) {
    char handles[MAX_PATH], *next = handles;
    *shown = -1;
    if (!GetEnvironmentVariableA(WORKER_VARIABLE, handles, sizeof handles)) return NULL;
    SetEnvironmentVariableA(WORKER_VARIABLE, NULL);
    begin_child((HANDLE)strtoull(next, &next, 16));
    const intptr_t error_stream = (intptr_t)strtoull(next, &next, 16);
    if (error_stream) *shown = _open_osfhandle(error_stream, _O_NOINHERIT);
    const char *errand = MapViewOfFile((HANDLE)strtoull(next, NULL, 16), FILE_MAP_READ, 0, 0, 0);
    if (!errand) _Exit(EXIT_FAILURE); // it must not take itself for the parent
    return errand;
}

// -1 once the worker has closed the pipe, and all is read.
static int64_t bytes_waiting(const Child *worker) {
    DWORD count = 0;
    return PeekNamedPipe((HANDLE)worker->channel.handle, NULL, 0, NULL, &count, NULL) ? (int64_t)count : -1;
}

// One call can wait for no more than 64 handles, so they are looked at in turn.
int worker_await(const Child *const *workers, int count) {
    for (; !interrupt_received(); Sleep(GLANCE_MILLISECONDS))
        for (int i = 0; i < count; i++)
            if (workers[i] && bytes_waiting(workers[i]) != 0) return interrupt_received() ? -1 : i;
    return -1;
}

size_t worker_read(const Child *worker, void *bytes, size_t most) {
    DWORD got = 0;
    if (bytes_waiting(worker) > 0) ReadFile((HANDLE)worker->channel.handle, bytes, portion(most), &got, NULL);
    return got;
}

void worker_stop(const Child *worker) { ReleaseMutex(worker->leash); }

Ending worker_wait(const Child *worker) {
    DWORD code = EXIT_FAILURE;
    WaitForSingleObject((HANDLE)worker->id, INFINITE);
    GetExitCodeProcess((HANDLE)worker->id, &code);
    if (code <= UINT8_MAX) return (Ending){.code = (int)code};
    return (Ending){.cause = code == STATUS_CONTROL_C_EXIT     ? "Interrupt"
                             : code == STATUS_ACCESS_VIOLATION ? "Access violation"
                             : code == STATUS_STACK_OVERFLOW   ? "Stack overflow"
                                                               : "Unhandled exception"};
}

void worker_close(Child *worker) { forget(worker); }

// ---- For the program alone

static atomic_bool put_off, received;
static UINT console_code_page;

static void restore_console(void) { SetConsoleOutputCP(console_code_page); }

// When the console closes, the process ends as soon as this returns.
static BOOL WINAPI receive(DWORD event) {
    (void)event;
    received = true;
    if (put_off) Sleep(1000 * GRACE_SECONDS);
    restore_console();
    end_by_interrupt();
    return TRUE;
}

// The C library's own splitting of the command line. MinGW declares it in no header.
int __wgetmainargs(int *count, wchar_t ***arguments, wchar_t ***environment, int expand_wildcards, int *new_mode);

void program_begin(int *count, char ***arguments) {
    static char **converted;
    wchar_t **given = NULL, **environment = NULL;
    __wgetmainargs(count, &given, &environment, TRUE, &(int){0});
    *arguments = converted = calloc((size_t)*count + 1, sizeof *converted);
    for (int i = 0; i < *count; i++) {
        const int room = 3 * (int)wcslen(given[i]) + 1;
        if (!converted || !(converted[i] = malloc((size_t)room))) _Exit(EXIT_FAILURE);
        narrow(given[i], converted[i], room);
    }
    for (int stream = STANDARD_INPUT; stream <= STANDARD_ERROR; stream++) _setmode(stream, _O_BINARY);
    console_code_page = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8)) atexit(restore_console);
    SetConsoleCtrlHandler(receive, TRUE);
}

void interrupts_put_off(void) { put_off = true; }
bool interrupt_received(void) { return received; }

void interrupts_resume(void) {
    put_off = false;
    if (!received) return;
    fflush(NULL);
    receive(CTRL_C_EVENT);
}
