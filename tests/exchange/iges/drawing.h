/* IGES files put together entity by entity, and what the tests ask of them. */
#ifndef SSI_TESTS_EXCHANGE_IGES_DRAWING_H
#define SSI_TESTS_EXCHANGE_IGES_DRAWING_H

#include "exchange/iges/iges.h"
#include "kernel/math/vector.h"
#include "ssi/model.h"
#include "tests/support/scratch.h"

enum {
    MOST_ENTITIES = 600
};

typedef struct drawn_entity {
    size_t start; /* Of its parameters in the drawing's text. */
    int form, transform;
    bool dependent, blanked;
    int use;
} drawn_entity;

/* All zero is an empty drawing in millimetres. */
typedef struct drawing {
    const char *global; /* The whole global section; or NULL. */
    const char *unit;   /* Else the unit's flag and name, as "1,2HIN"; or NULL. */
    char text[32768];
    size_t used;
    drawn_entity entities[MOST_ENTITIES];
    int count;
} drawing;

/* Adds an entity from its parameters, type first and without the final semicolon, and returns its pointer. */
#if defined(__GNUC__)
__attribute__((format(printf, 2, 3)))
#endif
int ssi_draw(drawing *file, const char *format, ...);

/* Each of these changes an entity's directory entry and returns its pointer. */
int ssi_draw_form(drawing *file, int entity, int form);
int ssi_draw_transform(drawing *file, int entity, int matrix);
int ssi_draw_dependent(drawing *file, int entity);

/* The bilinear surface (width u, height v, 0) over the unit square. */
int ssi_draw_sheet(drawing *file, double width, double height);

/* Four lines in z = 0, counter-clockwise, as a composite. */
int ssi_draw_rectangle(drawing *file, double left, double bottom, double right, double top);

int ssi_draw_circle(drawing *file, double x, double y, double radius);

/* A surface trimmed by one loop, of which either form may be 0. */
int ssi_draw_trimmed(drawing *file, int surface, int pcurve, int curve);

/* The closed shell of the cube from (low, low, low) to (high, high, high), with its normals outward. */
int ssi_draw_cube_shell(drawing *file, double low, double high);

/* The file's text. The caller releases it. */
byte_buffer ssi_drawing_text(const drawing *file);

/* The model, which the caller frees. The file must be valid. */
ssi_model *ssi_drawing_read(const drawing *file);

/* The model's area and box must be as given, to within a few millionths. */
void ssi_drawing_assert_area(const drawing *file, double area);
void ssi_drawing_assert_box(const drawing *file, vec3 low, vec3 high);

/* Reading must fail, with `part` in the message. */
void ssi_drawing_assert_refused(const drawing *file, const char *part);
void ssi_drawing_assert_text_refused(const byte_buffer *text, const char *part);

#define assert_near(value, expected) ck_assert_double_eq_tol(value, expected, 1e-6 * fabs((double)(expected)))

#endif
