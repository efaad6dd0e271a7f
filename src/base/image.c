#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for memfd_create
#include "base/image.h"

#include <errno.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

bool image_open(const Image *image, const char *name, ImageFile *file) {
    file->descriptor = memfd_create(name, MFD_CLOEXEC);
    if (file->descriptor < 0) return false;
    snprintf(file->path, sizeof file->path, "/proc/self/fd/%d", file->descriptor);
    errno = EFBIG; // a short write sets none
    if (write(file->descriptor, image->bytes, (size_t)image->size) == image->size) return true;
    close(file->descriptor);
    return false;
}
