/* Which entities hold which, found before any geometry is built. Writers are careless with the flag that
 * marks an entity as subordinate, so what counts is whether another entity points to it. */
#include "exchange/iges/reader.h"

/* The parameter that counts the members, or 0 if there is just one. */
typedef struct member_layout {
    int type;
    size_t count, first, stride;
} member_layout;

static const member_layout layouts[] = {{IGES_OFFSET_SURFACE, 0, 5, 1},  {IGES_BOUNDED_SURFACE, 0, 2, 1},
                                        {IGES_TRIMMED_SURFACE, 0, 1, 1}, {IGES_SOLID_ASSEMBLY, 1, 2, 1},
                                        {IGES_SUBFIGURE, 3, 4, 1},       {IGES_NETWORK_SUBFIGURE, 3, 4, 1},
                                        {IGES_INSTANCE, 0, 1, 1},        {IGES_RECTANGULAR_ARRAY, 0, 1, 1},
                                        {IGES_CIRCULAR_ARRAY, 0, 1, 1},  {IGES_NETWORK_INSTANCE, 0, 1, 1},
                                        {IGES_SOLID_INSTANCE, 0, 1, 1},  {IGES_FACE, 0, 1, 1},
                                        {IGES_SHELL, 1, 2, 2},           {IGES_SOLID, 3, 4, 2}};

static const member_layout group_layout = {IGES_ASSOCIATIVITY, 1, 2, 1};
static const member_layout holes_layout = {IGES_ASSOCIATIVITY, 2, 4, 1};

static const member_layout *layout_of(const iges_entity *entity)
{
    if (entity->type == IGES_ASSOCIATIVITY)
        return iges_is_group(entity) ? &group_layout : NULL;
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; ++i) {
        if (layouts[i].type == entity->type)
            return &layouts[i];
    }
    return NULL;
}

/* A single parent that is a plane has the planes of its holes as children. */
static ssi_status is_holed_plane(iges_file *file, iges_entity *entity, bool *holed)
{
    *holed = false;
    if (entity->type != IGES_ASSOCIATIVITY || entity->form != IGES_FORM_SINGLE_PARENT)
        return SSI_OK;
    TRY(ssi_iges_open(file, entity));
    const iges_entity *parent = ssi_iges_find(file, iges_real(entity, 3));
    *holed = parent && parent->type == IGES_PLANE;
    return SSI_OK;
}

ssi_status ssi_iges_members(iges_file *file, iges_entity *entity, member_list *members)
{
    *members = (member_list){0};
    bool holed = false;
    TRY(is_holed_plane(file, entity, &holed));
    const member_layout *layout = holed ? &holes_layout : layout_of(entity);
    if (!layout)
        return SSI_OK;
    TRY(ssi_iges_open(file, entity));
    size_t count = 1;
    if (layout->count)
        TRY(ssi_iges_count(file, entity, layout->count, layout->stride, &count));
    const size_t leader = holed ? 3 : entity->type == IGES_SOLID ? 1 : 0;
    *members = (member_list){leader, layout->first, count + (leader > 0), layout->stride};
    return SSI_OK;
}

/* Planes, cylinders and cones without bounds are construction geometry, and not faces. */
static ssi_status is_face(iges_reader *reader, iges_entity *entity, double member_faces, bool *face)
{
    const int type = entity->type;
    *face = type == IGES_BOUNDED_SURFACE || type == IGES_TRIMMED_SURFACE || type == IGES_FACE ||
            (ssi_iges_is_surface(type) && !(type >= IGES_PLANE_SURFACE && type <= IGES_CONE));
    if (type == IGES_OFFSET_SURFACE)
        *face = member_faces > 0;
    if (type == IGES_PLANE) {
        TRY(ssi_iges_open(&reader->file, entity));
        *face = iges_real(entity, 5) != 0;
    }
    return SSI_OK;
}

/* Writers keep the surfaces that faces were cut from, untrimmed and blanked. The standard has a physical part
 * shown with its parent, whatever its own flag says. */
static bool is_aid(const iges_reader *reader, const iges_entity *entity)
{
    const bool hidden = entity->blanked && !entity->dependent && reader->shows_faces;
    return entity->use == IGES_USE_CONSTRUCTION || (hidden && ssi_iges_is_surface(entity->type));
}

static bool shows_faces(const iges_file *file)
{
    for (const iges_entity *entity = file->entities; entity < file->entities + file->count; ++entity) {
        const int type = entity->type;
        if (!entity->blanked && entity->use != IGES_USE_CONSTRUCTION &&
            (ssi_iges_is_surface(type) || type == IGES_BOUNDED_SURFACE || type == IGES_TRIMMED_SURFACE ||
             type == IGES_FACE || type == IGES_SOLID))
            return true;
    }
    return false;
}

static ssi_status refuse_unsupported(const iges_file *file, const iges_entity *entity, double faces)
{
    const int type = entity->type;
    if (type >= IGES_FIRST_CSG && type <= IGES_LAST_CSG)
        return ssi_iges_fail(file, entity, "CSG solids are not supported; export surfaces or a B-rep");
    if (type == IGES_EXTERNAL_REFERENCE)
        return ssi_iges_fail(file, entity, "references to other files are not supported; export one file");
    if ((type == IGES_RECTANGULAR_ARRAY || type == IGES_CIRCULAR_ARRAY) && faces > 0)
        return ssi_iges_fail(file, entity, "arrays of faces are not supported; export them as instances");
    if (faces > MOST_PLACED_FACES)
        return ssi_iges_fail(file, entity, "with all its instances it has %.0f faces; the limit is %d", faces,
                             MOST_PLACED_FACES);
    return SSI_OK;
}

static ssi_status visit(iges_reader *reader, iges_entity *entity, int depth);

/* A null pointer in a group is a member that was deleted. */
static ssi_status visit_member(iges_reader *reader, const iges_entity *entity, size_t index, int depth)
{
    if (iges_is_group(entity) && iges_real(entity, index) == 0)
        return SSI_OK;
    iges_entity *member = NULL;
    TRY(ssi_iges_locate(&reader->file, entity, index, &member));
    TRY(visit(reader, member, depth + 1));
    entity_state *state = iges_state(reader, entity), *below = iges_state(reader, member);
    below->used = true;
    below->is_base |= !iges_is_collection(entity);
    state->faces += below->faces + (iges_is_collection(entity) ? 0 : below->aid_faces);
    state->height = below->height >= state->height ? below->height + 1 : state->height;
    return SSI_OK;
}

static ssi_status visit(iges_reader *reader, iges_entity *entity, int depth)
{
    TRY(ssi_iges_go_on(&reader->file, 4));
    entity_state *state = iges_state(reader, entity);
    if (state->visit == BEING_VISITED)
        return ssi_iges_fail(&reader->file, entity, "circular reference: it contains itself");
    if (depth + state->height > DEEPEST_NESTING)
        return ssi_iges_fail(&reader->file, entity, "entities nest more than %d deep", DEEPEST_NESTING);
    if (state->visit == VISITED)
        return SSI_OK;
    state->visit = BEING_VISITED;
    member_list members;
    TRY(ssi_iges_members(&reader->file, entity, &members));
    for (size_t i = 0; i < members.count; ++i)
        TRY(visit_member(reader, entity, iges_member_parameter(&members, i), depth));
    bool face = false;
    TRY(is_face(reader, entity, state->faces, &face));
    state->faces = face ? 1 : state->faces;
    if (is_aid(reader, entity)) {
        state->aid_faces = state->faces;
        state->faces = 0;
    }
    state->visit = VISITED;
    state->earlier = reader->last_outlined;
    reader->last_outlined = (size_t)(state - reader->states) + 1;
    return refuse_unsupported(&reader->file, entity, state->faces);
}

/* If a curve (141, 142) or its surface is subordinate, the surface only carries the curve, or repeats the
 * surface of the curve's face. */
static ssi_status mark_carrier(iges_reader *reader, iges_entity *entity)
{
    if (entity->type != IGES_BOUNDARY && entity->type != IGES_CURVE_ON_SURFACE)
        return SSI_OK;
    TRY(ssi_iges_open(&reader->file, entity));
    const iges_entity *surface =
        ssi_iges_find(&reader->file, iges_real(entity, entity->type == IGES_BOUNDARY ? 3 : 2));
    if (surface && (surface->dependent || entity->dependent) && ssi_iges_is_surface(surface->type))
        iges_state(reader, surface)->used = iges_state(reader, surface)->is_base = true;
    return SSI_OK;
}

/* In the reverse of the order in which they were finished, each entity comes before its members. */
static ssi_status count_places(iges_reader *reader)
{
    iges_file *file = &reader->file;
    for (size_t next = reader->last_outlined; next > 0; next = reader->states[next - 1].earlier) {
        iges_entity *entity = &file->entities[next - 1];
        entity_state *state = iges_state(reader, entity);
        state->places += !state->used;
        member_list members = {0};
        TRY(ssi_iges_go_on(file, 4));
        if (state->faces > 0)
            TRY(ssi_iges_members(file, entity, &members));
        for (size_t i = 0; i < members.count; ++i) {
            const iges_entity *member =
                ssi_iges_find(file, iges_real(entity, iges_member_parameter(&members, i)));
            if (member)
                iges_state(reader, member)->places += state->places;
        }
    }
    return SSI_OK;
}

ssi_status ssi_iges_outline(iges_reader *reader)
{
    const iges_file *file = &reader->file;
    reader->shows_faces = shows_faces(file);
    for (size_t i = 0; i < file->count; ++i) {
        TRY(visit(reader, &file->entities[i], 0));
        TRY(mark_carrier(reader, &file->entities[i]));
    }
    double faces = 0;
    for (size_t i = 0; i < file->count; ++i) {
        faces += reader->states[i].used ? 0 : reader->states[i].faces;
        if (faces > MOST_PLACED_FACES)
            return ssi_iges_fail(file, &file->entities[i], "with it the file has %.0f faces; the limit is %d",
                                 faces, MOST_PLACED_FACES);
    }
    return count_places(reader);
}
