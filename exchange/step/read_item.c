/* The items of a shape representation: solids, shells, surface models and sets of surfaces. */
#include "exchange/step/reader.h"

/* Marks an instance as taken. False if it already was. */
static bool take(const step_reader *reader, step_instance *instance)
{
    if (!instance)
        return false;
    const bool taken =
        reader->only_untaken ? instance->slot >= STEP_FIRST_STAMP : instance->slot == reader->stamp;
    instance->slot = reader->stamp;
    return !taken;
}

/* A shell is begun with its first face, so that none is empty. */
typedef struct shell_draft {
    ssi_shell_role role;
    const step_entity *owner;
    bool begun;
} shell_draft;

static void build_face(step_reader *reader, const step_entity *face, bool reversed, shell_draft *shell)
{
    if (!shell->begun) {
        const char *name = ssi_step_item_name(reader, shell->owner);
        shell->begun =
            step_ok(reader->file) &&
            ssi_step_check(shell->owner,
                           ssi_builder_begin_shell(reader->builder, shell->role, name,
                                                   (size_t)shell->owner->instance->id, reader->file->error));
    }
    reader->has_faces = true;
    if (shell->begun)
        ssi_step_add_face(reader, face, reversed);
}

/* A solid has all its faces, even those that a sheet has too. */
static void add_face(step_reader *reader, step_instance *instance, bool reversed, shell_draft *shell)
{
    step_file *file = reader->file;
    arena *outer = file->values;
    arena scratch = ssi_arena_create(&outer->allocator);
    file->values = &scratch;
    const step_entity face = ssi_step_open(file, instance);
    const bool wanted = (take(reader, instance) || shell->role != SSI_SHELL_SHEET) && face.instance;
    if (face.type != STEP_ORIENTED_FACE) {
        if (wanted && !reader->discard)
            build_face(reader, &face, reversed, shell);
    } else if (ssi_step_enter(&face)) {
        step_instance *element = ssi_step_reference(&face, 2, STEP_FACE);
        add_face(reader, element, reversed == ssi_step_flag(&face, 3), shell);
        ssi_step_leave(&face);
    }
    file->values = outer;
    ssi_arena_release(&scratch);
}

static void add_faces(step_reader *reader, step_instance *instance, bool reversed, shell_draft *shell)
{
    const step_entity set = ssi_step_open(reader->file, instance);
    if (!ssi_step_enter(&set))
        return;
    (void)take(reader, instance);
    if (set.type == STEP_ORIENTED_CLOSED_SHELL || set.type == STEP_ORIENTED_OPEN_SHELL) {
        step_instance *element = ssi_step_reference(&set, 2, STEP_CONNECTED_FACE_SET);
        add_faces(reader, element, reversed == ssi_step_flag(&set, 3), shell);
    } else {
        const step_entity faces = ssi_step_list(&set, 1);
        for (size_t i = 0; i < faces.count; ++i)
            add_face(reader, ssi_step_reference(&faces, i, STEP_FACE), reversed, shell);
    }
    ssi_step_leave(&set);
}

static bool add_shell(step_reader *reader, const step_entity *owner, step_instance *set, ssi_shell_role role)
{
    shell_draft shell = {role, owner, false};
    add_faces(reader, set, false, &shell);
    return shell.begun;
}

/* Each solid has edges of its own, also where the file lets two that touch share some. */
static void add_solid(step_reader *reader, const step_entity *solid)
{
    ssi_step_end_sharing(reader);
    const bool begun =
        add_shell(reader, solid, ssi_step_reference(solid, 1, STEP_CONNECTED_FACE_SET), SSI_SHELL_OUTER);
    if (solid->type == STEP_BREP_WITH_VOIDS) {
        const step_entity voids = ssi_step_list(solid, 2);
        if (!begun && !reader->discard)
            ssi_step_fail(solid, "its outer shell has no faces");
        for (size_t i = 0; i < voids.count; ++i)
            (void)add_shell(reader, solid, ssi_step_reference(&voids, i, STEP_CONNECTED_FACE_SET),
                            SSI_SHELL_VOID);
    }
    ssi_step_end_sharing(reader);
}

/* An endless surface on its own is construction geometry, such as a datum plane. One of an unknown kind
 * counts as a face, so that it is reported. */
static bool stands_for_face(step_file *file, step_instance *item)
{
    const step_type type = item->type;
    if (type == STEP_SURFACE_OF_REVOLUTION) {
        const step_entity surface = ssi_step_open(file, item);
        const step_type profile = ssi_step_basis_curve(&surface, 1, NULL).type;
        return profile != STEP_LINE && profile != STEP_PARABOLA && profile != STEP_HYPERBOLA;
    }
    return type == STEP_SURFACE || ssi_step_is_a(type, STEP_FACE) ||
           ssi_step_is_a(type, STEP_BOUNDED_SURFACE) || type == STEP_OFFSET_SURFACE ||
           type == STEP_SURFACE_REPLICA || type == STEP_SPHERICAL_SURFACE ||
           ssi_step_is_a(type, STEP_TOROIDAL_SURFACE);
}

void ssi_step_add_item(step_reader *reader, step_instance *item)
{
    if (!item)
        return;
    const step_type type = item->type;
    const bool collection = type == STEP_SHELL_BASED_SURFACE_MODEL || type == STEP_FACE_BASED_SURFACE_MODEL ||
                            type == STEP_GEOMETRIC_SET;
    const bool face = stands_for_face(reader->file, item),
               shell = ssi_step_is_a(type, STEP_CONNECTED_FACE_SET);
    if (!face && !shell && !((collection || ssi_step_is_a(type, STEP_SOLID_MODEL)) && take(reader, item)))
        return;
    const step_entity entity = ssi_step_open(reader->file, item);
    if (face) {
        add_face(reader, item, false, &(shell_draft){SSI_SHELL_SHEET, &entity, false});
    } else if (shell) {
        (void)add_shell(reader, &entity, item, SSI_SHELL_SHEET);
    } else if (ssi_step_is_a(type, STEP_MANIFOLD_SOLID_BREP)) {
        add_solid(reader, &entity);
    } else if (!collection) {
        ssi_step_fail(&entity, "this kind of solid is not supported; export it as a B-rep");
    } else if (ssi_step_enter(&entity)) {
        const step_entity members = ssi_step_list(&entity, 1);
        const step_type wanted = type == STEP_GEOMETRIC_SET ? STEP_UNKNOWN : STEP_CONNECTED_FACE_SET;
        for (size_t i = 0; i < members.count; ++i)
            ssi_step_add_item(reader, ssi_step_reference(&members, i, wanted));
        ssi_step_leave(&entity);
    }
}
