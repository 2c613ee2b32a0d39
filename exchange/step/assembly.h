/* The product structure: which representations make up each part, and where parts lie in others. */
#ifndef SSI_EXCHANGE_STEP_ASSEMBLY_H
#define SSI_EXCHANGE_STEP_ASSEMBLY_H

#include "exchange/step/frames.h"

typedef struct step_part step_part;

typedef struct step_representation {
    step_entity items;
    step_units units;
    step_part *part;   /* The first that has it. */
    step_part *latest; /* The last that has it. */
    bool defines;      /* A product names it as its shape. */
    struct step_neighbour *neighbours;
} step_representation;

/* In a list of representations. */
typedef struct step_neighbour {
    step_representation *representation;
    struct step_neighbour *next;
} step_neighbour;

typedef struct step_link {
    step_instance *source;
    step_part *child;
    ssi_placement placement; /* From the child's coordinates to its parent's, in millimetres. */
    struct step_link *next;
} step_link;

/* A product, or else representations that belong to none. */
struct step_part {
    step_instance *source; /* Its product definition, or its first representation. */
    const char *name;
    bool product;
    bool placed; /* Some part has a link to it. */
    step_neighbour *representations, *last_representation;
    step_link *links, *last_link;

    /* For the reader. */
    ssi_model *model; /* Its own faces, without those of its children. */
    bool counted;
    double face_count, point_count; /* With those of its children. */
};

typedef struct step_assembly {
    step_file *file;
    step_representation *representations; /* An instance's slot is its index here or in `parts`, plus one. */
    size_t representation_count;
    step_part *parts; /* Products first. */
    size_t part_count;
} step_assembly;

/* Everything lies in the file's arena of values. */
void ssi_step_read_assembly(step_file *file, step_assembly *assembly);

#endif
