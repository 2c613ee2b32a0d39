/* The entity types of ISO 10303 that the reader knows, as far as it needs them. */
#ifndef SSI_EXCHANGE_STEP_SCHEMA_H
#define SSI_EXCHANGE_STEP_SCHEMA_H

#include <stdbool.h>
#include <stddef.h>

/* Name, supertype, and the attributes that it adds to the supertype's. Those at the end that are never read
 * may be left uncounted. In the order of strcmp(). */
#define STEP_TYPES(X)                                                                                        \
    X(ADVANCED_FACE, FACE_SURFACE, 0)                                                                        \
    X(ANNOTATION, REPRESENTATION_ITEM, 0)                                                                    \
    X(APPLIED_DOCUMENT_REFERENCE, UNKNOWN, 3)                                                                \
    X(APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT, UNKNOWN, 4)                                                \
    X(ASSEMBLY_COMPONENT_USAGE, PRODUCT_DEFINITION_RELATIONSHIP, 0)                                          \
    X(AXIS1_PLACEMENT, PLACEMENT, 1)                                                                         \
    X(AXIS2_PLACEMENT_2D, PLACEMENT, 1)                                                                      \
    X(AXIS2_PLACEMENT_3D, PLACEMENT, 2)                                                                      \
    X(BEZIER_CURVE, B_SPLINE_CURVE, 0)                                                                       \
    X(BEZIER_SURFACE, B_SPLINE_SURFACE, 0)                                                                   \
    X(BLOCK, SOLID_MODEL, 0)                                                                                 \
    X(BOOLEAN_RESULT, SOLID_MODEL, 0)                                                                        \
    X(BOUNDARY_CURVE, COMPOSITE_CURVE, 0)                                                                    \
    X(BOUNDED_PCURVE, PCURVE, 0)                                                                             \
    X(BOUNDED_SURFACE, SURFACE, 0)                                                                           \
    X(BOUNDED_SURFACE_CURVE, SURFACE_CURVE, 0)                                                               \
    X(BREP_WITH_VOIDS, MANIFOLD_SOLID_BREP, 1)                                                               \
    X(B_SPLINE_CURVE, CURVE, 5)                                                                              \
    X(B_SPLINE_CURVE_WITH_KNOTS, B_SPLINE_CURVE, 3)                                                          \
    X(B_SPLINE_SURFACE, BOUNDED_SURFACE, 7)                                                                  \
    X(B_SPLINE_SURFACE_WITH_KNOTS, B_SPLINE_SURFACE, 5)                                                      \
    X(CAMERA_MODEL, ANNOTATION, 0)                                                                           \
    X(CARTESIAN_POINT, REPRESENTATION_ITEM, 1)                                                               \
    X(CARTESIAN_TRANSFORMATION_OPERATOR, REPRESENTATION_ITEM, 4)                                             \
    X(CARTESIAN_TRANSFORMATION_OPERATOR_3D, CARTESIAN_TRANSFORMATION_OPERATOR, 1)                            \
    X(CIRCLE, CONIC, 1)                                                                                      \
    X(CLOSED_SHELL, CONNECTED_FACE_SET, 0)                                                                   \
    X(COMPOSITE_CURVE, CURVE, 2)                                                                             \
    X(COMPOSITE_CURVE_ON_SURFACE, COMPOSITE_CURVE, 0)                                                        \
    X(COMPOSITE_CURVE_SEGMENT, UNKNOWN, 3)                                                                   \
    X(CONIC, CURVE, 1)                                                                                       \
    X(CONICAL_SURFACE, ELEMENTARY_SURFACE, 2)                                                                \
    X(CONNECTED_FACE_SET, REPRESENTATION_ITEM, 1)                                                            \
    X(CONNECTED_FACE_SUB_SET, CONNECTED_FACE_SET, 0)                                                         \
    X(CONSTRUCTIVE_GEOMETRY_REPRESENTATION, REPRESENTATION, 0)                                               \
    X(CONTEXT_DEPENDENT_SHAPE_REPRESENTATION, UNKNOWN, 2)                                                    \
    X(CONVERSION_BASED_UNIT, NAMED_UNIT, 2)                                                                  \
    X(CURVE, REPRESENTATION_ITEM, 0)                                                                         \
    X(CURVE_BOUNDED_SURFACE, BOUNDED_SURFACE, 3)                                                             \
    X(CYLINDRICAL_SURFACE, ELEMENTARY_SURFACE, 1)                                                            \
    X(DEFINITIONAL_REPRESENTATION, REPRESENTATION, 0)                                                        \
    X(DEGENERATE_TOROIDAL_SURFACE, TOROIDAL_SURFACE, 1)                                                      \
    X(DIRECTION, REPRESENTATION_ITEM, 1)                                                                     \
    X(DOCUMENT, UNKNOWN, 1)                                                                                  \
    X(DOCUMENT_FILE, DOCUMENT, 0)                                                                            \
    X(DRAUGHTING_MODEL, REPRESENTATION, 0)                                                                   \
    X(EDGE, REPRESENTATION_ITEM, 2)                                                                          \
    X(EDGE_CURVE, EDGE, 2)                                                                                   \
    X(EDGE_LOOP, PATH, 0)                                                                                    \
    X(ELEMENTARY_SURFACE, SURFACE, 1)                                                                        \
    X(ELLIPSE, CONIC, 2)                                                                                     \
    X(FACE, REPRESENTATION_ITEM, 1)                                                                          \
    X(FACETED_BREP, MANIFOLD_SOLID_BREP, 0)                                                                  \
    X(FACE_BASED_SURFACE_MODEL, REPRESENTATION_ITEM, 1)                                                      \
    X(FACE_BOUND, REPRESENTATION_ITEM, 2)                                                                    \
    X(FACE_OUTER_BOUND, FACE_BOUND, 0)                                                                       \
    X(FACE_SURFACE, FACE, 2)                                                                                 \
    X(GEOMETRIC_CURVE_SET, GEOMETRIC_SET, 0)                                                                 \
    X(GEOMETRIC_SET, REPRESENTATION_ITEM, 1)                                                                 \
    X(GLOBAL_UNIT_ASSIGNED_CONTEXT, REPRESENTATION_CONTEXT, 1)                                               \
    X(HYPERBOLA, CONIC, 2)                                                                                   \
    X(INTERSECTION_CURVE, SURFACE_CURVE, 0)                                                                  \
    X(ITEM_DEFINED_TRANSFORMATION, UNKNOWN, 4)                                                               \
    X(LENGTH_MEASURE_WITH_UNIT, MEASURE_WITH_UNIT, 0)                                                        \
    X(LENGTH_UNIT, NAMED_UNIT, 0)                                                                            \
    X(LINE, CURVE, 2)                                                                                        \
    X(MANIFOLD_SOLID_BREP, SOLID_MODEL, 1)                                                                   \
    X(MAPPED_ITEM, REPRESENTATION_ITEM, 2)                                                                   \
    X(MEASURE_WITH_UNIT, UNKNOWN, 2)                                                                         \
    X(NAMED_UNIT, UNKNOWN, 1)                                                                                \
    X(NEXT_ASSEMBLY_USAGE_OCCURRENCE, ASSEMBLY_COMPONENT_USAGE, 0)                                           \
    X(OFFSET_SURFACE, SURFACE, 2)                                                                            \
    X(OPEN_SHELL, CONNECTED_FACE_SET, 0)                                                                     \
    X(ORIENTED_CLOSED_SHELL, CLOSED_SHELL, 2)                                                                \
    X(ORIENTED_EDGE, EDGE, 2)                                                                                \
    X(ORIENTED_FACE, FACE, 2)                                                                                \
    X(ORIENTED_OPEN_SHELL, OPEN_SHELL, 2)                                                                    \
    X(OUTER_BOUNDARY_CURVE, BOUNDARY_CURVE, 0)                                                               \
    X(PARABOLA, CONIC, 1)                                                                                    \
    X(PATH, REPRESENTATION_ITEM, 1)                                                                          \
    X(PCURVE, CURVE, 2)                                                                                      \
    X(PLACEMENT, REPRESENTATION_ITEM, 1)                                                                     \
    X(PLANE, ELEMENTARY_SURFACE, 0)                                                                          \
    X(PLANE_ANGLE_MEASURE_WITH_UNIT, MEASURE_WITH_UNIT, 0)                                                   \
    X(PLANE_ANGLE_UNIT, NAMED_UNIT, 0)                                                                       \
    X(POINT, REPRESENTATION_ITEM, 0)                                                                         \
    X(POLYLINE, CURVE, 1)                                                                                    \
    X(POLY_LOOP, REPRESENTATION_ITEM, 1)                                                                     \
    X(PRODUCT, UNKNOWN, 2)                                                                                   \
    X(PRODUCT_DEFINITION, UNKNOWN, 3)                                                                        \
    X(PRODUCT_DEFINITION_FORMATION, UNKNOWN, 3)                                                              \
    X(PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE, PRODUCT_DEFINITION_FORMATION, 0)                   \
    X(PRODUCT_DEFINITION_RELATIONSHIP, UNKNOWN, 5)                                                           \
    X(PRODUCT_DEFINITION_SHAPE, PROPERTY_DEFINITION, 0)                                                      \
    X(PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS, PRODUCT_DEFINITION, 0)                                   \
    X(PROPERTY_DEFINITION, UNKNOWN, 3)                                                                       \
    X(QUANTIFIED_ASSEMBLY_COMPONENT_USAGE, ASSEMBLY_COMPONENT_USAGE, 0)                                      \
    X(QUASI_UNIFORM_CURVE, B_SPLINE_CURVE, 0)                                                                \
    X(QUASI_UNIFORM_SURFACE, B_SPLINE_SURFACE, 0)                                                            \
    X(RATIONAL_B_SPLINE_CURVE, UNKNOWN, 1)                                                                   \
    X(RATIONAL_B_SPLINE_SURFACE, UNKNOWN, 1)                                                                 \
    X(RECTANGULAR_COMPOSITE_SURFACE, BOUNDED_SURFACE, 0)                                                     \
    X(RECTANGULAR_TRIMMED_SURFACE, BOUNDED_SURFACE, 7)                                                       \
    X(REPARAMETRISED_COMPOSITE_CURVE_SEGMENT, COMPOSITE_CURVE_SEGMENT, 0)                                    \
    X(REPRESENTATION, UNKNOWN, 3)                                                                            \
    X(REPRESENTATION_CONTEXT, UNKNOWN, 2)                                                                    \
    X(REPRESENTATION_ITEM, UNKNOWN, 1)                                                                       \
    X(REPRESENTATION_MAP, UNKNOWN, 2)                                                                        \
    X(REPRESENTATION_RELATIONSHIP, UNKNOWN, 4)                                                               \
    X(REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION, REPRESENTATION_RELATIONSHIP, 1)                       \
    X(SEAM_CURVE, SURFACE_CURVE, 0)                                                                          \
    X(SHAPE_ASPECT, UNKNOWN, 3)                                                                              \
    X(SHAPE_DEFINITION_REPRESENTATION, UNKNOWN, 2)                                                           \
    X(SHAPE_REPRESENTATION, REPRESENTATION, 0)                                                               \
    X(SHAPE_REPRESENTATION_RELATIONSHIP, REPRESENTATION_RELATIONSHIP, 0)                                     \
    X(SHAPE_REPRESENTATION_WITH_PARAMETERS, SHAPE_REPRESENTATION, 0)                                         \
    X(SHELL_BASED_SURFACE_MODEL, REPRESENTATION_ITEM, 1)                                                     \
    X(SI_UNIT, NAMED_UNIT, 2)                                                                                \
    X(SOLID_MODEL, REPRESENTATION_ITEM, 0)                                                                   \
    X(SOLID_REPLICA, SOLID_MODEL, 2)                                                                         \
    X(SPHERICAL_SURFACE, ELEMENTARY_SURFACE, 1)                                                              \
    X(SUBEDGE, EDGE, 1)                                                                                      \
    X(SUBFACE, FACE, 1)                                                                                      \
    X(SURFACE, REPRESENTATION_ITEM, 0)                                                                       \
    X(SURFACE_CURVE, CURVE, 3)                                                                               \
    X(SURFACE_OF_LINEAR_EXTRUSION, SWEPT_SURFACE, 1)                                                         \
    X(SURFACE_OF_REVOLUTION, SWEPT_SURFACE, 1)                                                               \
    X(SURFACE_REPLICA, SURFACE, 0)                                                                           \
    X(SWEPT_SURFACE, SURFACE, 1)                                                                             \
    X(TESSELLATED_FACE, TESSELLATED_ITEM, 4)                                                                 \
    X(TESSELLATED_ITEM, REPRESENTATION_ITEM, 0)                                                              \
    X(TESSELLATED_SHELL, TESSELLATED_ITEM, 2)                                                                \
    X(TESSELLATED_SOLID, TESSELLATED_ITEM, 2)                                                                \
    X(TOROIDAL_SURFACE, ELEMENTARY_SURFACE, 2)                                                               \
    X(TRIMMED_CURVE, CURVE, 5)                                                                               \
    X(UNCERTAINTY_MEASURE_WITH_UNIT, MEASURE_WITH_UNIT, 0)                                                   \
    X(UNIFORM_CURVE, B_SPLINE_CURVE, 0)                                                                      \
    X(UNIFORM_SURFACE, B_SPLINE_SURFACE, 0)                                                                  \
    X(VECTOR, REPRESENTATION_ITEM, 2)                                                                        \
    X(VERTEX_LOOP, REPRESENTATION_ITEM, 1)                                                                   \
    X(VERTEX_POINT, REPRESENTATION_ITEM, 1)

#define STEP_ENUMERATOR(name, supertype, attributes) STEP_##name,
typedef enum step_type {
    STEP_UNKNOWN,
    STEP_TYPES(STEP_ENUMERATOR) STEP_TYPE_COUNT
} step_type;
#undef STEP_ENUMERATOR

/* Takes a name in upper case. The many kinds of shape representation, solid, surface, tessellation and
 * annotation that the table leaves out are known by parts of their names. */
step_type ssi_step_type_named(const char *name);

const char *ssi_step_type_name(step_type type);

/* STEP_UNKNOWN if it has none. */
step_type ssi_step_supertype(step_type type);

/* With the inherited ones. */
size_t ssi_step_attribute_count(step_type type);

/* True for the type itself and for its subtypes. */
bool ssi_step_is_a(step_type type, step_type ancestor);

/* Of two parts of a complex instance, the one that says more and so stands for the whole. */
step_type ssi_step_leading_type(step_type a, step_type b);

#endif
