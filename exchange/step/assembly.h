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
    bool placed;          /* Some part has a link to it. */
    bool has_components;  /* It has a link that moves something, or is the parent in a usage. */
    step_instance *usage; /* One that makes this product a component; or NULL. */
    /* The parts that it is attached to, unmoved, as through a shape aspect. Each is the `child` of an entry.
     */
    step_link *owners;
    step_neighbour *representations, *last_representation;
    step_link *links, *last_link;

    /* For the reader. */
    ssi_model *model; /* Its own faces, without those of its children. */
    bool counted;
    double face_count, point_count; /* With those of its children. */
};

/* Such a part has only the faces that the others leave, as it may just point some of theirs out. */
static inline bool part_takes_the_rest(const step_part *part)
{
    return !part->product && (!part->placed || part->owners);
}

typedef struct step_assembly {
    step_file *file;
    step_representation *representations; /* An instance's slot is its index here or in `parts`, plus one. */
    size_t representation_count;
    step_part *parts; /* Products first. */
    size_t part_count;
} step_assembly;

typedef void step_entity_reader(step_assembly *assembly, const step_entity *entity);

/* Opens each instance of a type or its subtypes in turn. */
void ssi_step_read_each(step_assembly *assembly, step_type type, step_entity_reader *read);

/* NULL unless item `index` refers to a product's definition. */
step_part *ssi_step_product_at(const step_assembly *assembly, const step_entity *owner, size_t index);

/* Once the parts are built and their faces counted: fails if a product's shape would be lost, and warns of
 * all else that has a shape and was not read. */
void ssi_step_report_omissions(step_assembly *assembly);

/* Everything lies in the file's arena of values. */
void ssi_step_read_assembly(step_file *file, step_assembly *assembly);

#endif
