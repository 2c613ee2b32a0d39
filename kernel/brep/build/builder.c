/* Taking in surfaces, vertices, faces and shells. */
#include "kernel/brep/build/builder.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/limits.h"
#include "kernel/base/options.h"
#include "kernel/base/union_find.h"
#include "kernel/brep/definition.h"
#include "kernel/curve/spline.h"
#include "kernel/surface/analytic.h"

#include <string.h>

#define DEFAULT_TOLERANCE 1e-6

enum {
    BLOCK_LIMIT = 32 << 10 /* An assembly keeps a model for each part, and each has one block partly empty. */
};

ssi_status ssi_builder_create(const ssi_options *options, ssi_builder **builder, ssi_error *error)
{
    if (!builder)
        return ssi_fail(error, SSI_BAD_INPUT, "builder: is NULL");
    *builder = NULL;
    ssi_options known;
    if (ssi_copy_options(options, &known, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (known.tolerance == 0)
        known.tolerance = DEFAULT_TOLERANCE;
    if (ssi_check_positive(known.tolerance, "tolerance", error) != SSI_OK)
        return SSI_BAD_INPUT;
    arena scratch = ssi_arena_create(known.allocator);
    ssi_builder *made = ssi_arena_take(&scratch, 1, sizeof *made);
    if (!made)
        return ssi_report(error, SSI_NO_MEMORY);
    *made = (ssi_builder){
        .scratch = scratch, .memory = ssi_arena_create(known.allocator), .hook = ssi_watch(&known)};
    made->scratch.block_limit = made->memory.block_limit = BLOCK_LIMIT;
    made->hook.options.allocator = &made->scratch.allocator;
    *builder = made;
    return ssi_report(error, SSI_OK);
}

void ssi_builder_free(ssi_builder *builder)
{
    if (!builder)
        return;
    ssi_arena_release(&builder->memory);
    ssi_arena_release(&builder->scratch);
}

ssi_status ssi_builder_check_call(const ssi_builder *builder, const void *argument, const char *field,
                                  ssi_error *error)
{
    if (!builder || builder->spent)
        return ssi_fail(error, SSI_BAD_INPUT, "builder: is %s", builder ? "already finished" : "NULL");
    return argument ? SSI_OK : ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", field);
}

ssi_status ssi_blame_face(const char *name, size_t source, ssi_error *error)
{
    ssi_name_face(error, SSI_BAD_INPUT, source);
    if (name && *name)
        return ssi_fail_within(error, SSI_BAD_INPUT, "face %zu (%.80s)", source, name);
    return ssi_fail_within(error, SSI_BAD_INPUT, "face %zu", source);
}

ssi_status ssi_check_name(const char *name, ssi_error *error)
{
    const size_t length = name ? strlen(name) : 0;
    if (length <= MOST_NAME_BYTES)
        return SSI_OK;
    return ssi_fail(error, SSI_BAD_INPUT, "name: has %zu bytes; the limit is %d", length, MOST_NAME_BYTES);
}

const char *ssi_builder_keep_name(ssi_builder *builder, const char *name)
{
    return name && *name ? ssi_arena_copy(&builder->memory, name, strlen(name) + 1, 1) : "";
}

/* An offset of an analytic surface is one too, in the same parameters, unless a radius turns negative. */
static const ssi_definition *fold_offsets(const ssi_definition *definition, ssi_definition *folded)
{
    if (definition->type != SSI_DEFINITION_OFFSET)
        return definition;
    const ssi_definition *base = fold_offsets(definition->base, folded);
    analytic_form form;
    if (base->type != SSI_DEFINITION_ANALYTIC || ssi_analytic_read(&base->analytic, &form, NULL) != SSI_OK)
        return definition;
    const double *range = base->analytic.domain[1];
    const double on_sheet = form.type == SSI_CONE ? form.slope : 0;
    ssi_analytic_offset(&form, range[0] < range[1] ? (range[0] + range[1]) / 2 : on_sheet,
                        definition->distance);
    const bool round = form.type == SSI_SPHERE || form.type == SSI_TORUS;
    if (form.type != SSI_PLANE && (round ? form.tube : form.radius) <= 0)
        return definition;
    *folded = *base;
    vec3_store(form.centre, folded->analytic.origin);
    folded->analytic.radius = form.type == SSI_SPHERE ? form.tube : form.radius;
    folded->analytic.minor_radius = form.type == SSI_TORUS ? form.tube : 0;
    return folded;
}

ssi_status ssi_builder_add_surface(ssi_builder *builder, const ssi_definition *definition, bool unbounded,
                                   size_t *index, ssi_error *error)
{
    if (ssi_builder_check_call(builder, index, "index", error) != SSI_OK ||
        ssi_definition_check(definition, error) != SSI_OK)
        return SSI_BAD_INPUT;
    ssi_definition folded;
    ssi_definition *core = NULL;
    raw_surface surface = {.unbounded =
                               unbounded && ssi_definition_core(definition)->type != SSI_DEFINITION_NURBS};
    surface.definition = ssi_definition_copy(surface.unbounded ? &builder->scratch : &builder->memory,
                                             fold_offsets(definition, &folded), NULL, &core);
    *index = builder->raw_surfaces.count;
    const bool added = surface.definition && ARRAY_PUSH(&builder->scratch, builder->raw_surfaces, surface);
    return ssi_report(error, added ? SSI_OK : SSI_NO_MEMORY);
}

bool ssi_builder_push_vertex(ssi_builder *builder, vec3 point, size_t *index)
{
    *index = builder->raw_vertices.count;
    builder->vertex_sets.count = *index; /* An earlier call may have failed between the two lists. */
    return ARRAY_PUSH(&builder->scratch, builder->vertex_sets, *index) &&
           ARRAY_PUSH(&builder->scratch, builder->raw_vertices,
                      (raw_vertex){point, SSI_NO_INDEX, SSI_NO_INDEX, SSI_NO_INDEX});
}

size_t ssi_builder_root(ssi_builder *builder, size_t vertex)
{
    return set_of(builder->vertex_sets.items, vertex);
}

ssi_status ssi_builder_add_vertex(ssi_builder *builder, const double xyz[3], size_t source, size_t *index,
                                  ssi_error *error)
{
    if (ssi_builder_check_call(builder, xyz, "xyz", error) != SSI_OK ||
        ssi_builder_check_call(builder, index, "index", error) != SSI_OK ||
        ssi_check_numbers(xyz, 3, "xyz", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!ssi_builder_push_vertex(builder, vec3_load(xyz), index))
        return ssi_report(error, SSI_NO_MEMORY);
    builder->raw_vertices.items[*index].source = source;
    return ssi_report(error, SSI_OK);
}

static ssi_status check_coedge(const ssi_builder *builder, const ssi_coedge_input *coedge, ssi_error *error)
{
    if (coedge->edge != SSI_NO_INDEX && coedge->edge >= builder->raw_edges.count)
        return ssi_fail(error, SSI_BAD_INPUT, "edge: %zu has not been added", coedge->edge);
    if (coedge->pcurve.count == 0 && coedge->edge == SSI_NO_INDEX)
        return ssi_fail(error, SSI_BAD_INPUT, "a coedge has neither an edge nor a p-curve");
    if (coedge->pcurve.count == 0)
        return SSI_OK;
    if (coedge->pcurve.dimension != 2)
        return ssi_fail(error, SSI_BAD_INPUT, "pcurve.dimension: must be 2, not %zu",
                        coedge->pcurve.dimension);
    return ssi_spline_check(&coedge->pcurve, "pcurve", error);
}

static ssi_status check_face(const ssi_builder *builder, const ssi_face_input *face, ssi_error *error)
{
    if (face->surface >= builder->raw_surfaces.count)
        return ssi_fail(error, SSI_BAD_INPUT, "surface: %zu has not been added", face->surface);
    if ((unsigned)face->sense > SSI_LOOPS_FINISHED)
        return ssi_fail(error, SSI_BAD_INPUT, "sense: %d is not a sense of loops", (int)face->sense);
    if (face->loop_count && !face->loops)
        return ssi_fail(error, SSI_BAD_INPUT, "loops: is NULL");
    for (size_t i = 0; i < face->loop_count; ++i) {
        const ssi_loop_input *loop = &face->loops[i];
        if (loop->count && !loop->coedges)
            return ssi_fail(error, SSI_BAD_INPUT, "loops[%zu].coedges: is NULL", i);
        for (size_t k = 0; k < loop->count; ++k)
            if (check_coedge(builder, &loop->coedges[k], error) != SSI_OK)
                return SSI_BAD_INPUT;
    }
    return ssi_check_name(face->name, error);
}

static bool copy_loop(arena *memory, ssi_loop_input *loop)
{
    ssi_coedge_input *coedges = ssi_arena_copy(memory, loop->coedges, loop->count, sizeof *coedges);
    loop->coedges = coedges;
    for (size_t k = 0; coedges && k < loop->count; ++k) {
        curve_draft copy;
        if (coedges[k].pcurve.count == 0)
            continue;
        if (!ssi_spline_copy(memory, &coedges[k].pcurve, &copy))
            return false;
        coedges[k].pcurve = copy.spline;
    }
    return coedges != NULL;
}

static bool push_face(ssi_builder *builder, const ssi_face_input *face)
{
    arena *scratch = &builder->scratch;
    if (builder->raw_shells.count == 0 &&
        !ARRAY_PUSH(scratch, builder->raw_shells, (raw_shell){SSI_SHELL_SHEET, "", 0}))
        return false;
    ssi_loop_input *loops = ssi_arena_copy(scratch, face->loops, face->loop_count, sizeof *loops);
    for (size_t i = 0; loops && i < face->loop_count; ++i)
        if (!copy_loop(scratch, &loops[i]))
            return false;
    raw_face raw = {*face, builder->raw_shells.count - 1, face->sense == SSI_LOOPS_FINISHED};
    raw.input.sense = raw.finished ? SSI_LOOPS_BY_SURFACE : face->sense;
    raw.input.loops = loops;
    raw.input.name = ssi_builder_keep_name(builder, face->name);
    return loops && raw.input.name && ARRAY_PUSH(scratch, builder->raw_faces, raw);
}

ssi_status ssi_builder_add_face(ssi_builder *builder, const ssi_face_input *face, ssi_error *error)
{
    if (ssi_builder_check_call(builder, face, "face", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (check_face(builder, face, error) != SSI_OK)
        return ssi_blame_face(face->name, face->source, error);
    return ssi_report(error, push_face(builder, face) ? SSI_OK : SSI_NO_MEMORY);
}

ssi_status ssi_builder_begin_shell(ssi_builder *builder, ssi_shell_role role, const char *name, size_t source,
                                   ssi_error *error)
{
    if (ssi_builder_check_call(builder, builder, "builder", error) != SSI_OK ||
        ssi_check_name(name, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if ((unsigned)role > SSI_SHELL_VOID)
        return ssi_fail(error, SSI_BAD_INPUT, "role: %d is not a role of a shell", (int)role);
    const size_t shells = builder->raw_shells.count;
    const size_t faces = builder->raw_faces.count;
    if (role == SSI_SHELL_VOID && (faces == 0 || builder->raw_faces.items[faces - 1].shell != shells - 1 ||
                                   builder->raw_shells.items[shells - 1].role == SSI_SHELL_SHEET))
        return ssi_fail(error, SSI_BAD_INPUT, "role: a void must follow the faces of a solid");
    const raw_shell shell = {role, ssi_builder_keep_name(builder, name), source};
    const bool added = shell.name && ARRAY_PUSH(&builder->scratch, builder->raw_shells, shell);
    return ssi_report(error, added ? SSI_OK : SSI_NO_MEMORY);
}
