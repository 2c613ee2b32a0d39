/* A whole file: one product, with a representation each for its solids, its sheets and its curves. */
#include "exchange/step/step.h"
#include "exchange/step/writer.h"

/* In millimetres; what OpenCASCADE writes for exact shapes, and the least for a model. */
#define DEFAULT_UNCERTAINTY 1e-7

/* It has no date, so that the same model gives the same bytes. */
static void print_header(step_writer *writer)
{
    ssi_step_print(writer,
                   "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
                   "FILE_NAME('','',(''),(''),'ssi %t','ssi','');\n"
                   "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n",
                   ssi_version());
}

static size_t put_context(step_writer *writer, double tolerance)
{
    const size_t length = ssi_step_put(writer, "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))");
    const size_t angle = ssi_step_put(writer, "(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))");
    const size_t solid_angle =
        ssi_step_put(writer, "(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())");
    const size_t uncertainty = ssi_step_put(
        writer, "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%r),%#,'distance_accuracy_value','')",
        tolerance > 0 ? tolerance : DEFAULT_UNCERTAINTY, length);
    return ssi_step_put(writer,
                        "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((%#))\n"
                        "  GLOBAL_UNIT_ASSIGNED_CONTEXT((%#,%#,%#)) REPRESENTATION_CONTEXT('',''))",
                        uncertainty, length, angle, solid_angle);
}

static void put_product(step_writer *writer, size_t representation)
{
    const size_t application = ssi_step_put(writer, "APPLICATION_CONTEXT('automotive design')");
    (void)ssi_step_put(
        writer, "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,%#)",
        application);
    const size_t discipline = ssi_step_put(writer, "PRODUCT_CONTEXT('',%#,'mechanical')", application);
    const size_t product = ssi_step_put(writer, "PRODUCT('result','result','',(%#))", discipline);
    (void)ssi_step_put(writer, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(%#))", product);
    const size_t formation = ssi_step_put(writer, "PRODUCT_DEFINITION_FORMATION('','',%#)", product);
    const size_t stage =
        ssi_step_put(writer, "PRODUCT_DEFINITION_CONTEXT('part definition',%#,'design')", application);
    const size_t definition = ssi_step_put(writer, "PRODUCT_DEFINITION('design','',%#,%#)", formation, stage);
    const size_t shape = ssi_step_put(writer, "PRODUCT_DEFINITION_SHAPE('','',%#)", definition);
    (void)ssi_step_put(writer, "SHAPE_DEFINITION_REPRESENTATION(%#,%#)", shape, representation);
}

static size_t put_wire(step_writer *writer, const step_wire *wire)
{
    if (wire->shape && wire->shape->type != SSI_SHAPE_NONE)
        return ssi_step_put_trimmed_shape(writer, wire->name, wire->shape);
    if (wire->curve)
        return ssi_step_put_spline(writer, wire->name, wire->curve, NULL);
    return ssi_step_put(writer, "CARTESIAN_POINT(%s,%v)", wire->name, vec3_load(wire->point));
}

static void put_representation(step_writer *writer, const char *type, const step_ids *items, size_t root,
                               size_t context)
{
    if (items->count == 0)
        return;
    const size_t id = ssi_step_put(writer, "%tSHAPE_REPRESENTATION('',%l,%#)", type, items, context);
    (void)ssi_step_put(writer, "SHAPE_REPRESENTATION_RELATIONSHIP('','',%#,%#)", root, id);
}

/* An ADVANCED_BREP_SHAPE_REPRESENTATION may have no other faces. */
static bool solids_are_advanced(const ssi_model *model)
{
    for (size_t i = 0; model && i < ssi_model_face_count(model); ++i) {
        const ssi_face *face = ssi_model_face(model, i);
        if (!step_face_is_advanced(face) && ssi_model_shell(model, face->shell)->solid != SSI_NO_INDEX)
            return false;
    }
    return true;
}

void ssi_step_write(const step_contents *what, byte_buffer *contents)
{
    step_writer writer = {
        .contents = contents, .memory = ssi_arena_create(NULL), .line_start = contents->size};
    print_header(&writer);
    const size_t context =
        put_context(&writer, what->model ? greater(what->tolerance, DEFAULT_UNCERTAINTY) : what->tolerance);
    const size_t origin = ssi_step_put_frame(&writer, (vec3){0, 0, 0}, (vec3){0, 0, 1}, (vec3){1, 0, 0});
    const size_t root = ssi_step_put(&writer, "SHAPE_REPRESENTATION('',(%#),%#)", origin, context);
    put_product(&writer, root);

    step_ids solids = {0}, sheets = {0}, wires = {0}, sets = {0};
    if (what->model)
        ssi_step_put_model(&writer, what->model, &solids, &sheets);
    for (size_t i = 0; i < what->wire_count; ++i) {
        step_push(&writer, &wires, put_wire(&writer, &what->wires[i]));
        watch_progress(contents->hook, i + 1, what->wire_count);
    }
    if (wires.count > 0)
        step_push(&writer, &sets, ssi_step_put(&writer, "GEOMETRIC_CURVE_SET('',%l)", &wires));
    put_representation(&writer, solids_are_advanced(what->model) ? "ADVANCED_BREP_" : "", &solids, root,
                       context);
    put_representation(&writer, "MANIFOLD_SURFACE_", &sheets, root, context);
    put_representation(&writer, "GEOMETRICALLY_BOUNDED_WIREFRAME_", &sets, root, context);
    ssi_step_print(&writer, "ENDSEC;\nEND-ISO-10303-21;\n");
    contents->failed |= writer.memory.failed;
    ssi_arena_release(&writer.memory);
}
