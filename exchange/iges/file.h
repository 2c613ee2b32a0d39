/* An IGES file as a directory of entities, whose parameters are parsed when they are first wanted. */
#ifndef SSI_EXCHANGE_IGES_FILE_H
#define SSI_EXCHANGE_IGES_FILE_H

#include "exchange/iges/fields.h"
#include "exchange/reading.h"
#include "kernel/math/vector.h"

/* Returns from the calling function if a step fails. All memory is in arenas, so nothing needs undoing. */
#define TRY(step)                                                                                            \
    do {                                                                                                     \
        const ssi_status step_status = (step);                                                               \
        if (step_status != SSI_OK)                                                                           \
            return step_status;                                                                              \
    } while (0)

typedef enum iges_type {
    IGES_ARC = 100,
    IGES_COMPOSITE_CURVE = 102,
    IGES_CONIC = 104,
    IGES_COPIOUS_DATA = 106,
    IGES_PLANE = 108,
    IGES_LINE = 110,
    IGES_POWER_CURVE = 112,
    IGES_POWER_SURFACE = 114,
    IGES_POINT = 116,
    IGES_RULED_SURFACE = 118,
    IGES_REVOLVED_SURFACE = 120,
    IGES_TABULATED_CYLINDER = 122,
    IGES_DIRECTION = 123,
    IGES_TRANSFORM = 124,
    IGES_NURBS_CURVE = 126,
    IGES_NURBS_SURFACE = 128,
    IGES_OFFSET_CURVE = 130,
    IGES_CONNECT_POINT = 132,
    IGES_FINITE_ELEMENT = 136,
    IGES_OFFSET_SURFACE = 140,
    IGES_BOUNDARY = 141,
    IGES_CURVE_ON_SURFACE = 142,
    IGES_BOUNDED_SURFACE = 143,
    IGES_TRIMMED_SURFACE = 144,
    IGES_FIRST_CSG = 150,
    IGES_LAST_CSG = 182,
    IGES_SOLID_ASSEMBLY = 184,
    IGES_SOLID = 186,
    IGES_PLANE_SURFACE = 190,
    IGES_CYLINDER = 192,
    IGES_CONE = 194,
    IGES_SPHERE = 196,
    IGES_TORUS = 198,
    IGES_SUBFIGURE = 308,
    IGES_NETWORK_SUBFIGURE = 320,
    IGES_ASSOCIATIVITY = 402,
    IGES_PROPERTY = 406,
    IGES_INSTANCE = 408,
    IGES_RECTANGULAR_ARRAY = 412,
    IGES_CIRCULAR_ARRAY = 414,
    IGES_EXTERNAL_REFERENCE = 416,
    IGES_NETWORK_INSTANCE = 420,
    IGES_SOLID_INSTANCE = 430,
    IGES_VERTEX_LIST = 502,
    IGES_EDGE_LIST = 504,
    IGES_LOOP = 508,
    IGES_FACE = 510,
    IGES_SHELL = 514
} iges_type;

/* What an entity is for, among the values of its directory entry's use flag. */
typedef enum iges_use {
    IGES_USE_GEOMETRY = 0,
    IGES_USE_CONSTRUCTION = 6
} iges_use;

typedef struct iges_entity {
    int type, form;
    size_t number;  /* The sequence number of its first directory line, by which others point to it. */
    size_t line;    /* Of the file: where its parameters start, or else its directory entry. */
    long transform; /* A pointer, or 0. */
    long first_line, line_count; /* In the parameter section. Opening corrects the count. */
    bool dependent;              /* Marked as a physical part of another entity. */
    bool blanked;                /* Marked as not to be shown. */
    int use;                     /* An iges_use. */
    iges_text label;

    /* Set by ssi_iges_open(). The standard's parameter i is values[i]; a string is NaN and a default 0. */
    const double *values;
    size_t count;     /* The index of the last value. */
    iges_text string; /* The first among the parameters. */
} iges_entity;

typedef struct iges_file {
    arena *memory;
    ssi_error *error;
    reading_account *account;
    iges_delimiters delimiters;
    double unit;       /* The file's unit of length, in millimetres. */
    double resolution; /* The least distance that the writer tells apart, in the file's unit; 0 if unknown. */
    iges_section parameters;
    iges_entity *entities;
    size_t count;
} iges_file;

/* Reads the global section and the directory. The file refers to `bytes`. */
ssi_status ssi_iges_parse(const char *bytes, size_t size, reading_account *account, arena *memory,
                          ssi_error *error, iges_file *file);

/* Parses an entity's parameters, unless that was done before. */
ssi_status ssi_iges_open(iges_file *file, iges_entity *entity);

/* Charges the account with one more use of an open entity's parameters. */
ssi_status ssi_iges_spend(const iges_file *file, const iges_entity *entity);

/* Tells the watch of steps that grow only with the file. */
ssi_status ssi_iges_go_on(const iges_file *file, size_t steps);

/* SSI_BAD_INPUT, with a message that starts with the entity's line, number and type. */
PRINTF_STYLE(3)
ssi_status ssi_iges_fail(const iges_file *file, const iges_entity *entity, const char *format, ...);

/* Puts the entity before a message of SSI_BAD_INPUT from the kernel, and returns `status`. */
ssi_status ssi_iges_within(const iges_file *file, const iges_entity *entity, ssi_status status);

/* Parameter `index` of an open entity; 0 beyond the last, as the standard defaults it. */
static inline double iges_real(const iges_entity *entity, size_t index)
{
    return index <= entity->count ? entity->values[index] : 0;
}

static inline vec3 iges_vector(const iges_entity *entity, size_t index)
{
    return (vec3){iges_real(entity, index), iges_real(entity, index + 1), iges_real(entity, index + 2)};
}

/* Fails unless the entity has parameters up to `last`, and none from `first` on is a string. */
ssi_status ssi_iges_require(const iges_file *file, const iges_entity *entity, size_t first, size_t last);

/* Parameter `index` as a count of items that take `width` parameters each, for which the entity has room. */
ssi_status ssi_iges_count(const iges_file *file, const iges_entity *entity, size_t index, size_t width,
                          size_t *count);

/* The entity that a pointer names, not yet opened; NULL if there is none. */
iges_entity *ssi_iges_find(const iges_file *file, double pointer);

/* The entity that parameter `index` points to, not yet opened. */
ssi_status ssi_iges_locate(const iges_file *file, const iges_entity *entity, size_t index,
                           iges_entity **target);

/* Opens the entity that parameter `index` points to, which must be of `type` unless that is 0. */
ssi_status ssi_iges_follow(iges_file *file, const iges_entity *entity, size_t index, int type,
                           iges_entity **target);

#endif
