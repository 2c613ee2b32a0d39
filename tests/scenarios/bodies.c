/* Recipes for models, meshes and findings. */
#include "tests/scenarios/operand.h"
#include "tests/ssi/mesh/shapes.h"

static const double TURN = 2 * SSI_PI;

static ssi_builder *begin(void)
{
    ssi_builder *builder = NULL;
    ssi_error error;
    require(ssi_builder_create(NULL, &builder, &error), &error);
    return builder;
}

static ssi_model *finish(ssi_builder *builder)
{
    ssi_model *model = NULL;
    ssi_error error;
    require(ssi_builder_finish(builder, &model, &error), &error);
    ssi_builder_free(builder);
    return model;
}

static ssi_model *finish_sewn(ssi_builder *builder)
{
    ssi_model *sheets = finish(builder), *solid = NULL;
    ssi_error error;
    require(ssi_model_sew(sheets, 1e-9, NULL, &solid, &error), &error);
    ssi_model_free(sheets);
    return solid;
}

static void add_face(ssi_builder *builder, ssi_analytic shape, const ssi_loop_input *loops, size_t count)
{
    const ssi_definition definition = {.type = SSI_DEFINITION_ANALYTIC, .analytic = shape};
    ssi_face_input face = {.loop_count = count, .loops = loops, .sense = SSI_LOOPS_UNORIENTED};
    ssi_error error;
    require(ssi_builder_add_surface(builder, &definition, count > 0, &face.surface, &error), &error);
    require(ssi_builder_add_face(builder, &face, &error), &error);
}

static ssi_analytic upright(ssi_analytic_type type, double height, double radius, double low, double high)
{
    return (ssi_analytic){type,      {0, 0, height}, {0, 0, 1},
                          {1, 0, 0}, radius,         .domain = {{0, TURN}, {low, high}}};
}

static void add_box(ssi_builder *builder, const double corners[2][3])
{
    for (int face = 0; face < 6; ++face) {
        const int normal = face / 2;
        ssi_analytic plane = {.type = SSI_PLANE};
        plane.origin[normal] = corners[face % 2][normal];
        plane.axis[normal] = plane.ref[(normal + 1) % 3] = 1;
        for (int i = 0; i < 4; ++i)
            plane.domain[i / 2][i % 2] = corners[i % 2][(normal + 1 + i / 2) % 3];
        add_face(builder, plane, NULL, 0);
    }
}

/* From z = -1 to 1. */
static void add_can(ssi_builder *builder, double radius)
{
    add_face(builder, upright(SSI_CYLINDER, 0, radius, -1, 1), NULL, 0);
    for (int height = -1; height <= 1; height += 2) {
        const ssi_edge_input rim = {
            SSI_NO_INDEX, SSI_NO_INDEX,
            .shape = {SSI_SHAPE_CIRCLE, {0, 0, height}, {0, 0, 1}, {1, 0, 0}, radius, radius, {0, TURN}}};
        ssi_coedge_input coedge = {0};
        ssi_error error;
        require(ssi_builder_add_edge(builder, &rim, &coedge.edge, &error), &error);
        add_face(builder, upright(SSI_PLANE, height, 0, 0, 1), &(ssi_loop_input){1, &coedge, true}, 1);
    }
}

/* Copies of a model, which it frees, at the centres of side x side cells over |x|, |y| <= 3. */
static ssi_model *repeated(ssi_model *item, size_t side)
{
    ssi_builder *builder = begin();
    ssi_error error;
    for (size_t i = 0; i < side; ++i)
        for (size_t k = 0; k < side; ++k) {
            const ssi_placement placement = {{{1, 0, 0, (6 * (double)i + 3) / (double)side - 3},
                                              {0, 1, 0, (6 * (double)k + 3) / (double)side - 3},
                                              {0, 0, 1, 0}}};
            require(ssi_builder_append(builder, item, &placement, "item", &error), &error);
        }
    ssi_model_free(item);
    return finish(builder);
}

static size_t grid_side(const operand *made)
{
    return made->size == CROWDED ? 6 : by_size(made, 1, 40);
}

void block(operand *made)
{
    ssi_builder *builder = begin();
    add_box(builder, (const double[2][3]){{-3, -3, -1}, {3, 3, 0}});
    made->model = finish_sewn(builder);
}

void flush_block(operand *made)
{
    const double half = 3 / (double)grid_side(made);
    ssi_builder *builder = begin();
    add_box(builder, (const double[2][3]){{-half, -half, -0.5}, {half, half / 2, 0}});
    made->model = repeated(finish_sewn(builder), grid_side(made));
}

/* They lie inside the block. */
void core(operand *made)
{
    ssi_builder *builder = begin();
    add_face(builder, upright(SSI_SPHERE, -0.5, 0.4 / (double)grid_side(made), -TURN / 4, TURN / 4), NULL, 0);
    made->model = repeated(finish_sewn(builder), grid_side(made));
}

/* It touches the block along an edge. */
void corner_block(operand *made)
{
    ssi_builder *builder = begin();
    add_box(builder, (const double[2][3]){{3, 3, -1}, {4, 4, 0}});
    made->model = finish_sewn(builder);
}

/* Their lower ends are flush with the block. */
void drills(operand *made)
{
    ssi_builder *builder = begin();
    add_can(builder, 2 / (double)grid_side(made));
    made->model = repeated(finish_sewn(builder), grid_side(made));
}

/* Each cuts a drill, and none another ball. */
void balls(operand *made)
{
    const double radius = 2.5 / (double)grid_side(made);
    ssi_builder *builder = begin();
    ssi_analytic sphere = upright(SSI_SPHERE, -0.1 * radius, radius, -TURN / 4, TURN / 4);
    sphere.origin[1] = 0.1 * radius;
    add_face(builder, sphere, NULL, 0);
    made->model = repeated(finish_sewn(builder), grid_side(made));
}

void drilled_block(operand *made)
{
    operand stock, tool;
    operand_make(&stock, block, made->size);
    operand_make(&tool, drills, made->size);
    ssi_error error;
    require(ssi_boolean(stock.model, tool.model, SSI_BOOLEAN_CUT, NULL, &made->model, &error), &error);
    operand_release(&stock);
    operand_release(&tool);
}

/* A ball with a hole through one pole. */
void notched_ball(operand *made)
{
    ssi_model *parts[2];
    for (int i = 0; i < 2; ++i) {
        ssi_builder *builder = begin();
        if (i == 0)
            add_face(builder, upright(SSI_SPHERE, 0, 1, -TURN / 4, TURN / 4), NULL, 0);
        else
            add_box(builder, (const double[2][3]){{-2, 0, -2}, {0, 2, -0.5}});
        parts[i] = finish_sewn(builder);
    }
    ssi_error error;
    require(ssi_boolean(parts[0], parts[1], SSI_BOOLEAN_CUT, NULL, &made->model, &error), &error);
    ssi_model_free(parts[0]);
    ssi_model_free(parts[1]);
}

/* The faces of hollow boxes, not yet sewn. */
void loose_faces(operand *made)
{
    const double half = 2 / (double)grid_side(made);
    ssi_builder *builder = begin();
    add_box(builder, (const double[2][3]){{-half, -half, -2}, {half, half, 2}});
    add_can(builder, half / 2);
    made->model = repeated(finish(builder), grid_side(made));
}

void plate(operand *made)
{
    holes(made);
    ssi_coedge_input *coedges = operand_take(made, made->curve_count, sizeof *coedges);
    ssi_loop_input *loops = operand_take(made, made->curve_count, sizeof *loops);
    for (size_t i = 0; i < made->curve_count; ++i) {
        coedges[i] = (ssi_coedge_input){SSI_NO_INDEX, false, made->curves[i]};
        loops[i] = (ssi_loop_input){1, &coedges[i], i == 0};
    }
    ssi_builder *builder = begin();
    add_face(builder, upright(SSI_PLANE, 0, 0, 0, 1), loops, made->curve_count);
    made->model = finish(builder);
}

static void append_recipe(ssi_builder *builder, recipe *make, operand_size size,
                          const ssi_placement *placement)
{
    operand part;
    operand_make(&part, make, size);
    ssi_error error;
    require(ssi_builder_append(builder, part.model, placement, NULL, &error), &error);
    operand_release(&part);
}

void crossing_sheets(operand *made)
{
    ssi_builder *builder = begin();
    append_recipe(builder, plate, made->size, NULL);
    append_recipe(builder, balls, made->size, NULL);
    append_recipe(builder, pipe_along_x, made->size, NULL);
    made->model = finish(builder);
}

static void stand_post_on(operand *made, recipe *base, operand_size size, double radius)
{
    ssi_builder *builder = begin();
    append_recipe(builder, base, size, NULL);
    add_face(builder, upright(SSI_CYLINDER, 0, radius, -1, 1), NULL, 0);
    made->model = finish(builder);
}

void post_on_table(operand *made)
{
    stand_post_on(made, table, SMALL, 1);
}

void post_on_hills(operand *made)
{
    stand_post_on(made, made->size == LARGE ? raised_hills : dunes, made->size,
                  made->size == LARGE ? 2.5 : 0.5);
}

void post_on_folds(operand *made)
{
    stand_post_on(made, folds, SMALL, 0.5);
}

/* Its contact curve runs over holes. */
void post_on_plate(operand *made)
{
    stand_post_on(made, plate, made->size, 2);
}

/* Two free-form sheets that share a tangent plane along a curve, as faces of a blended part do. */
void tangent_sheets(operand *made)
{
    static const double knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    ssi_builder *builder = begin();
    for (int side = -1; side <= 1; side += 2) {
        double points[4][4][3];
        for (int i = 0; i < 4; ++i)
            for (int k = 0; k < 4; ++k)
                vec3_store((vec3){side * i, side * k, (i > 1) * 0.1 * (2 + side) * i + 0.2 * (k % 3 > 0)},
                           points[i][k]);
        for (int i = 0; side < 0 && i < 16; ++i)
            points[i / 4][i % 4][1] += 3;
        const ssi_definition sheet = {.type = SSI_DEFINITION_NURBS,
                                      .nurbs = {{3, 3}, {4, 4}, {knots, knots}, &points[0][0][0], NULL}};
        ssi_face_input face = {0};
        ssi_error error;
        require(ssi_builder_add_surface(builder, &sheet, false, &face.surface, &error), &error);
        require(ssi_builder_add_face(builder, &face, &error), &error);
    }
    made->model = finish(builder);
}

/* The large meshes have a million triangles. */
static size_t mesh_side(const operand *made)
{
    return by_size(made, 4, 500);
}

void lumpy_mesh(operand *made)
{
    made->mesh = ball_mesh((vec3){0.9, 0.2, 0.1}, 1.1, 0.1, mesh_side(made));
}

void ring_mesh(operand *made)
{
    made->mesh = torus_mesh((vec3){0, 0, 0}, (vec3){0, 0.1, 1}, 1.5, 0.5, mesh_side(made));
}

void flat_grid(operand *made)
{
    made->mesh = flat_mesh((vec3){-3, -3, 0}, (vec3){6, 0, 0}, (vec3){0, 6, 0}, by_size(made, 2, 200));
}

void turned_grid(operand *made)
{
    made->mesh = flat_mesh((vec3){0, -3, 0}, (vec3){4, 3, 0}, (vec3){-3, 4, 0}, by_size(made, 2, 150));
}

/* A triangle without area joins one edge to two, and a fourth passes through them. */
void sliver_mesh(operand *made)
{
    static const vec3 corners[] = {{0, 0, 0}, {2, 0, 0},     {1, 1, 0},    {0, 0, 0},
                                   {1, 0, 0}, {2, 0, 0},     {0, 0, 0},    {1, -1, 0},
                                   {1, 0, 0}, {0.5, -1, -1}, {0.5, 1, -1}, {0.5, 0, 1}};
    made->mesh = soup_mesh(corners, 4);
}

void tangled_mesh(operand *made)
{
    lumpy_mesh(made);
    ssi_mesh *first = made->mesh;
    ring_mesh(made);
    made->mesh = joined_mesh((ssi_mesh *const[]){first, made->mesh}, 2);
}

static void survey_own_faces(operand *made)
{
    ssi_error error;
    const ssi_options options = {.size = sizeof options, .optimisation_tolerance = 0.01};
    require(ssi_survey_within(made->model, &options, &made->survey, &error), &error);
    const size_t count = ssi_survey_pair_count(made->survey);
    ssi_finding *pairs = operand_take(made, count, sizeof *pairs);
    for (size_t i = 0; i < count; ++i) {
        const ssi_face_pair *pair = ssi_survey_pair(made->survey, i);
        pairs[i] = (ssi_finding){pair->a, pair->b, "first", "second", NULL, pair->result};
    }
    made->findings = (ssi_findings){
        sizeof(ssi_findings),           pairs, count, ssi_survey_tolerance(made->survey), made->survey,
        {{"sheets", made->model, NULL}}};
}

void model_findings(operand *made)
{
    crossing_sheets(made);
    survey_own_faces(made);
}

/* Planes and a cylinder, which are quick to draw. */
void flat_findings(operand *made)
{
    post_on_plate(made);
    survey_own_faces(made);
}

void mesh_findings(operand *made)
{
    tangled_mesh(made);
    ssi_error error;
    require(ssi_mesh_self_intersect(made->mesh, NULL, &made->result, &error), &error);
    ssi_finding *pair = operand_take(made, 1, sizeof *pair);
    pair->result = made->result;
    made->findings =
        (ssi_findings){sizeof(ssi_findings),        pair, 1, ssi_result_tolerance(made->result), NULL,
                       {{"mesh", NULL, made->mesh}}};
}

void plate_pieces(operand *made)
{
    plate(made);
    ssi_error error;
    require(ssi_decompose(ssi_model_face(made->model, 0), NULL, &made->pieces, &error), &error);
}
