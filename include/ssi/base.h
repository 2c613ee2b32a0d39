/* Statuses, errors and memory: what every other header uses. */
#ifndef SSI_BASE_H
#define SSI_BASE_H

#include <stdbool.h>
#include <stddef.h>

/* The release of these headers. A later one with the same major number keeps all that they declare. */
#define SSI_VERSION_MAJOR 1
#define SSI_VERSION_MINOR 0
#define SSI_VERSION_PATCH 0

/* On Windows a .def file lists the exports, so the same declarations serve a DLL and a static library. */
#if defined(__GNUC__) && !defined(_WIN32)
#define SSI_API __attribute__((visibility("default")))
#else
#define SSI_API
#endif

/* Initialises a struct that starts with its own size; all else is zero. C++ before 20 has no designators. */
#ifdef __cplusplus
#define SSI_SIZED(type)                                                                                      \
    ([] {                                                                                                    \
        type sized = {};                                                                                     \
        sized.size = sizeof sized;                                                                           \
        return sized;                                                                                        \
    }())
#else
#define SSI_SIZED(type)                                                                                      \
    {                                                                                                        \
        .size = sizeof(type)                                                                                 \
    }
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** In place of an index: there is no such thing. */
#define SSI_NO_INDEX ((size_t)-1)

typedef enum ssi_status {
    SSI_OK = 0,
    SSI_INCOMPLETE = 1, /**< Something was not resolved. An intersection still gives its result. */
    SSI_BAD_INPUT = 2,
    SSI_NO_MEMORY = 3,
    SSI_CANCELLED = 4,
    SSI_IO_ERROR = 5
} ssi_status;

/** Why a call failed. Every function that takes one accepts NULL. */
typedef struct ssi_error {
    ssi_status status;
    char message[512]; /**< One line that names the field at fault; empty on SSI_OK. */

    /* What the message names, for a program to show. */
    bool has_place;
    double place[3];    /**< In model coordinates, if `has_place`. */
    size_t faces[2];    /**< The `source` of up to two faces, and otherwise SSI_NO_INDEX. */
    size_t reserved[8]; /**< Zero; room for later releases. */
} ssi_error;

/** A source of memory; NULL in its place selects malloc and free. Objects keep a copy of it, so only what
 * `user` points to must outlive them. */
typedef struct ssi_allocator {
    void *(*allocate)(void *user, size_t bytes); /**< Aligned as by malloc; NULL on failure. */
    void (*release)(void *user, void *block);
    void *user;
} ssi_allocator;

/** The release of the library that is running, as "major.minor.patch". */
SSI_API const char *ssi_version(void);

/** A few words for a status, such as "out of memory". */
SSI_API const char *ssi_status_name(ssi_status status);

#ifdef __cplusplus
}
#endif

#endif
