/* An ISO 10303-21 file as an index of instances, whose attributes are parsed when they are wanted.
 *
 * The first fault is kept in the file's status. After it every function here does nothing and returns zero,
 * an empty list or an entity of no type, so a caller need check only before it acts on what it has read. */
#ifndef SSI_EXCHANGE_STEP_FILE_H
#define SSI_EXCHANGE_STEP_FILE_H

#include "exchange/reading.h"
#include "exchange/step/schema.h"
#include "kernel/base/memory.h"

#include <stdint.h>

typedef struct step_instance {
    uint64_t id;
    const char *text; /* What follows its '='. */
    uint32_t slot;    /* For the reader: where it keeps what it has made of this instance. */
    uint16_t type;    /* A step_type; of a complex instance, the leading one. */
    bool entered;     /* Between ssi_step_enter() and ssi_step_leave(). */
} step_instance;

typedef struct step_file {
    const char *bytes;
    step_instance *instances; /* In order of id. */
    size_t count;
    bool refers_outside; /* It has a section of references to other files. */
    arena *values;       /* Where parsed attributes go. The reader changes it to shorten their life. */
    size_t depth;        /* The instances that are entered. */
    reading_account account;
    ssi_status status;
    ssi_error *error;
} step_file;

typedef enum step_value_kind {
    STEP_UNSET, /* '$' or '*' */
    STEP_NUMBER,
    STEP_REFERENCE,
    STEP_STRING,
    STEP_ENUMERATION,
    STEP_LIST,
    STEP_RECORD /* A keyword and its list: a typed value, or one part of a complex instance. */
} step_value_kind;

typedef struct step_value {
    uint16_t kind;  /* A step_value_kind. */
    uint16_t type;  /* Of a record. */
    uint32_t count; /* Of a string's bytes, or of the items of a list or record. */
    union {
        double number;
        uint64_t id;
        const char *text;
        const struct step_value *items;
    };
} step_value;

/* The attributes of an instance, inherited ones first, or the items of a list within them. */
typedef struct step_entity {
    step_file *file;
    step_instance *instance; /* Named in messages. NULL after a fault. */
    step_type type;
    size_t count;
    const step_value *items;
    size_t attribute;        /* Of a list: the attribute that holds it, from 1. */
    const step_value *parts; /* Of a complex instance: the list of its records. */
} step_entity;

/* Checks the file's structure and indexes it. It refers to `bytes`, which a zero byte must follow. */
void ssi_step_index(const char *bytes, size_t size, const ssi_options *options, arena *memory,
                    ssi_error *error, step_file *file);

static inline bool step_ok(const step_file *file)
{
    return file->status == SSI_OK;
}

/* Records SSI_BAD_INPUT, with a message that starts with the instance's line, number and type. */
PRINTF_STYLE(2) void ssi_step_fail(const step_entity *entity, const char *format, ...);

/* Tells the caller's `warn` hook, with the same start. */
PRINTF_STYLE(2) void ssi_step_warn(const step_entity *entity, const char *format, ...);

/* Takes over the status of a call that wrote to the file's error, and names the instance. True if SSI_OK. */
bool ssi_step_check(const step_entity *entity, ssi_status status);

/* Charges an entity to the account with bytes that are read. True if nothing has failed. */
bool ssi_step_spend(const step_entity *entity, size_t bytes);

/* Tells the watch of steps that grow only with the file. True if nothing has failed. */
bool ssi_step_goes_on(step_file *file, size_t steps);

/* Zeroed room in an arena, or NULL after a fault. */
void *ssi_step_take(step_file *file, arena *memory, size_t count, size_t item_size);

/* Records lack of memory unless `done`. Returns `done`. */
bool ssi_step_allocated(step_file *file, bool done);

size_t ssi_step_line_at(step_file *file, const char *at);

/* NULL if there is none. */
step_instance *ssi_step_find(const step_file *file, uint64_t id);

/* Whether item `index` refers to an instance of `type` or a subtype. It never fails. */
bool ssi_step_refers_to(const step_entity *entity, size_t index, step_type type);

/* Parses an instance. Accepts NULL after a fault. */
step_entity ssi_step_open(step_file *file, step_instance *instance);

/* Brackets a recursive step. Entering fails on a circular reference, or beyond DEEPEST_NESTING. */
bool ssi_step_enter(const step_entity *entity);
void ssi_step_leave(const step_entity *entity);

/* Each of these reads item `index`, and fails if it is of another kind. */

step_value_kind ssi_step_kind(const step_entity *entity, size_t index);

/* Looks inside a typed value such as LENGTH_MEASURE(1.). */
double ssi_step_number(const step_entity *entity, size_t index);

size_t ssi_step_whole(const step_entity *entity, size_t index, size_t least, size_t most);

/* An unknown logical counts as true. */
bool ssi_step_flag(const step_entity *entity, size_t index);

/* Takes a name in upper case. False, with no fault, for any other value. */
bool ssi_step_is_enumeration(const step_entity *entity, size_t index, const char *name);

step_entity ssi_step_list(const step_entity *entity, size_t index);

/* One line of UTF-8 in `memory`. Empty, with no fault, for any value but a string. */
const char *ssi_step_text(const step_entity *entity, size_t index, arena *memory);

/* The instance must be of `type` or a subtype; STEP_UNKNOWN admits all. */
step_instance *ssi_step_reference(const step_entity *entity, size_t index, step_type type);

/* Opens what ssi_step_reference() finds. */
step_entity ssi_step_follow(const step_entity *entity, size_t index, step_type type);

/* The attributes that `type` itself declares, also where it is not the leading part of a complex instance.
 * False if the entity is not of that type. */
bool ssi_step_part(const step_entity *entity, step_type type, step_entity *part);

#endif
