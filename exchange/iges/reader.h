/* The state that the readers of faces, solids and subfigures share. */
#ifndef SSI_EXCHANGE_IGES_READER_H
#define SSI_EXCHANGE_IGES_READER_H

#include "exchange/iges/surfaces.h"

/* A surface entity as a builder has it. */
typedef struct added_surface {
    iges_surface surface;
    size_t index;
    size_t part; /* The number of the part. */
    ssi_placement placement;
} added_surface;

/* A vertex or edge as a builder has it. */
typedef struct added_item {
    size_t body; /* The B-rep for which it was added, or 0. */
    size_t index;
    double domain[2]; /* Of an edge that is all of its curve; otherwise empty. */
} added_item;

typedef enum visit_state {
    NOT_VISITED,
    BEING_VISITED,
    VISITED
} visit_state;

/* What is known of one entity. */
typedef struct entity_state {
    /* From the outline of the file. */
    visit_state visit;
    bool used;        /* Another entity is made of it. */
    double faces;     /* The most faces that it can give, with instances counted each time. */
    double aid_faces; /* Those of a construction aid, which count only in what is made from it. */
    bool is_base;     /* A face or a solid is made from it; a collection does not count. */
    int height;       /* The longest chain of members below it. */
    double places;    /* The most times that it is in the whole file. */
    size_t earlier;   /* The entity whose outline was finished before its own, as an index plus one. */

    size_t part;            /* The number of the part that it was last added to. */
    ssi_model *model;       /* It alone, if an instance or a transform places it. */
    added_surface *surface; /* Of a surface: its latest use. */
    added_item *items;      /* Of a list of vertices or edges. */
    double points;          /* The control points of `model`. */
    const added_surface
        *prepared_from;          /* Of a surface: the use that was last prepared for checking p-curves. */
    const ssi_surface *prepared; /* Kept only if faces come back to it from another. */
} entity_state;

/* A model that is being built: the whole file, or what an instance places. */
typedef struct iges_part {
    ssi_builder *builder;
    size_t number; /* From 1. */
    bool in_sheet; /* The builder's latest shell takes loose faces. */
    double copied; /* The control points of the models that were placed in it. */
} iges_part;

typedef struct iges_reader {
    iges_file file;
    const ssi_options *options;
    entity_state *states;
    bool shows_faces;     /* Some surface, face or solid is not blanked. */
    size_t last_outlined; /* As `earlier` in a state. */
    arena scratch;        /* Released after each face. */

    iges_part part;
    size_t part_count;
    double placed_points; /* Of the parts that are built so far, in all their places. */
    size_t body;          /* The number of the latest B-rep. */

    bool careful; /* A face has failed, so each is tried alone before the form of its loops is settled. */

    /* The latest surface that was prepared for checking p-curves. */
    const added_surface *prepared_from;
    ssi_surface *prepared;
} iges_reader;

static inline entity_state *iges_state(const iges_reader *reader, const iges_entity *entity)
{
    return &reader->states[entity - reader->file.entities];
}

/* Replaces the reader's part with an empty one. End it whether or not that succeeds. */
ssi_status ssi_iges_begin_part(iges_reader *reader);

/* Makes the part's model if `status` is SSI_OK, and returns to the part that was being built before. */
ssi_status ssi_iges_end_part(iges_reader *reader, ssi_status status, const iges_part *outer,
                             ssi_model **model);

/* Gives the builder a surface, unless it has this entity at this placement already. */
ssi_status ssi_iges_add_surface(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer,
                                const added_surface **added);

/* Names and numbers a face after its entity, gives it to the builder and releases the scratch memory. */
ssi_status ssi_iges_add_face(iges_reader *reader, const iges_entity *entity, ssi_face_input *face);

/* An open entity's name property, or else its label, in the scratch memory. */
ssi_status ssi_iges_name(iges_reader *reader, const iges_entity *entity, const char **name);

/* A surface by itself, a bounded (143) or trimmed (144) one, or a plane with holes (402). */
ssi_status ssi_iges_add_trimmed(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer);

/* A solid (186), a shell (514) or a face (510). */
ssi_status ssi_iges_add_brep(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer);

/* The range of parameters that point to the entities that another is made of. */
typedef struct member_list {
    size_t leader; /* One more such parameter, before the range and included in the count; or 0. */
    size_t first, count, stride;
} member_list;

static inline size_t iges_member_parameter(const member_list *members, size_t member)
{
    if (members->leader && member == 0)
        return members->leader;
    return members->first + members->stride * (member - (members->leader > 0));
}

/* Lists the faces, surfaces and collections that an entity holds, and opens it if it is of a kind that can.
 */
ssi_status ssi_iges_members(iges_file *file, iges_entity *entity, member_list *members);

/* Sets `used`, `faces` and `places` of every entity, and refuses cycles, unsupported solids and runaway
 * instancing. */
ssi_status ssi_iges_outline(iges_reader *reader);

/* Warns of the entities with a shape that the outline leaves out, and of the blanked ones that it keeps. */
void ssi_iges_report_omissions(const iges_reader *reader);

enum {
    IGES_FORM_SINGLE_PARENT = 9 /* Of an associativity. */
};

static inline bool iges_is_group(const iges_entity *entity)
{
    const int form = entity->form;
    return entity->type == IGES_ASSOCIATIVITY && (form == 1 || form == 7 || form == 14 || form == 15);
}

static inline bool iges_is_collection(const iges_entity *entity)
{
    return iges_is_group(entity) || entity->type == IGES_SUBFIGURE || entity->type == IGES_NETWORK_SUBFIGURE;
}

#endif
