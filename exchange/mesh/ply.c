/* PLY, as text or in either byte order: the vertices' x, y and z, faces and triangle strips. Other elements
 * and properties are stepped over. */
#include "exchange/mesh/binary.h"
#include "exchange/mesh/mesh_files.h"
#include "exchange/mesh/polygons.h"
#include "kernel/base/error.h"

#include <stdio.h>

typedef struct ply_type {
    const char *name, *sized_name;
    size_t size;
    bool is_signed, is_real;
} ply_type;

static const ply_type types[] = {{"char", "int8", 1, true, false},    {"uchar", "uint8", 1, false, false},
                                 {"short", "int16", 2, true, false},  {"ushort", "uint16", 2, false, false},
                                 {"int", "int32", 4, true, false},    {"uint", "uint32", 4, false, false},
                                 {"long", "int64", 8, true, false},   {"ulong", "uint64", 8, false, false},
                                 {"float", "float32", 4, true, true}, {"double", "float64", 8, true, true}};

typedef enum ply_role {
    ROLE_X,
    ROLE_Y,
    ROLE_Z,
    ROLE_FACE,
    ROLE_STRIP,
    ROLE_NONE
} ply_role;

typedef struct ply_property {
    const ply_type *type, *length_type; /* The latter only for a list. */
    ply_role role;
} ply_property;

typedef struct ply_element {
    scanned_word name;
    size_t count, first_property, property_count;
} ply_element;

typedef struct ply_file {
    scanner *text;
    polygon_set *set;
    bool binary, big_endian;
    ARRAY_OF(ply_element) elements;
    ARRAY_OF(ply_property) properties;
    size_t vertex_count;
    const ply_element *element; /* The element being read, and the item of it. */
    size_t item;
    const char *first_misfit; /* Where an item first ended within a line; or NULL. */
} ply_file;

static bool read_type(const scanner *text, scanned_word word, const ply_type **type)
{
    for (*type = types; *type < types + sizeof types / sizeof *types; ++*type) {
        if (ssi_word_is(word, (*type)->name) || ssi_word_is(word, (*type)->sized_name))
            return true;
    }
    return ssi_scan_unexpected(text, "a type such as float or int", word);
}

static ply_role role_of(scanned_word element, scanned_word name, bool list)
{
    static const char *const axes[] = {"x", "y", "z"};
    for (int k = 0; k < 3; ++k) {
        if (!list && ssi_word_is(element, "vertex") && ssi_word_is(name, axes[k]))
            return (ply_role)k;
    }
    if (!list || !(ssi_word_is(name, "vertex_indices") || ssi_word_is(name, "vertex_index")))
        return ROLE_NONE;
    if (ssi_word_is(element, "tristrips"))
        return ROLE_STRIP;
    return ssi_word_is(element, "face") ? ROLE_FACE : ROLE_NONE;
}

static bool declare_property(ply_file *file)
{
    scanner *text = file->text;
    if (file->elements.count == 0)
        return ssi_scan_fail(text, "a property comes before any element");
    ply_element *element = &file->elements.items[file->elements.count - 1];
    ply_property property = {0};
    scanned_word word = ssi_scan_word(text);
    if (ssi_word_is(word, "list")) {
        if (!read_type(text, ssi_scan_word(text), &property.length_type))
            return false;
        word = ssi_scan_word(text);
    }
    if (!read_type(text, word, &property.type))
        return false;
    property.role = role_of(element->name, ssi_scan_word(text), property.length_type != NULL);
    ++element->property_count;
    return WORK_PUSH(&file->set->work, file->properties, property);
}

static bool declare_element(ply_file *file)
{
    ply_element element = {.name = ssi_scan_word(file->text), .first_property = file->properties.count};
    if (!ssi_scan_count(file->text, "the element's count", &element.count))
        return false;
    const size_t left = (size_t)(file->text->end - file->text->at);
    if (element.count > left)
        return ssi_scan_fail(file->text, "%zu items cannot fit in the %zu bytes that follow", element.count,
                             left);
    if (ssi_word_is(element.name, "vertex"))
        file->vertex_count += element.count;
    return WORK_PUSH(&file->set->work, file->elements, element);
}

static bool declare_format(ply_file *file)
{
    const scanned_word word = ssi_scan_word(file->text);
    file->big_endian = ssi_word_is(word, "binary_big_endian");
    file->binary = file->big_endian || ssi_word_is(word, "binary_little_endian");
    return file->binary || ssi_word_is(word, "ascii") ||
           ssi_scan_unexpected(file->text, "ascii, binary_little_endian or binary_big_endian", word);
}

static bool read_header(ply_file *file)
{
    scanner *text = file->text;
    (void)ssi_scan_has_more(text);
    scanned_word word = ssi_scan_word(text);
    bool read = ssi_word_is(word, "ply") || ssi_scan_unexpected(text, "the keyword ply", word);
    while (read && !ssi_word_is(word, "end_header")) {
        ssi_scan_skip_line(text);
        (void)ssi_scan_has_more(text);
        word = ssi_scan_word(text);
        if (ssi_word_is(word, "format"))
            read = declare_format(file);
        else if (ssi_word_is(word, "element"))
            read = declare_element(file);
        else if (ssi_word_is(word, "property"))
            read = declare_property(file);
        else if (word.length == 0)
            read = ssi_scan_unexpected(text, "end_header", word);
    }
    if (read)
        ssi_scan_skip_line(text);
    return read;
}

/* Fails with the item's name before a fault. */
static bool fail_item(const ply_file *file, const char *fault)
{
    const scanned_word name = file->element->name;
    (void)ssi_fail(file->text->error, SSI_BAD_INPUT, "%.*s %zu of %zu: %s",
                   name.length < 20 ? (int)name.length : 20, name.text, file->item, file->element->count,
                   fault);
    return false;
}

static bool read_value(ply_file *file, const ply_type *type, double *value)
{
    scanner *text = file->text;
    if (!watch_goes_on(text->hook, 1))
        return false;
    if (file->binary ? (size_t)(text->end - text->at) < type->size : !ssi_scan_has_more(text))
        return fail_item(file, "the file is cut short");
    if (!file->binary) {
        const scanned_word word = ssi_scan_word(text);
        return ssi_word_to_number(word, value) || ssi_scan_unexpected(text, "a number", word);
    }
    if (type->is_real) {
        *value = load_real(text->at, type->size, file->big_endian);
    } else {
        const double half = ldexp(1, 8 * (int)type->size - 1);
        *value = (double)load_unsigned(text->at, type->size, file->big_endian);
        *value -= type->is_signed && *value >= half ? 2 * half : 0;
    }
    text->at += type->size;
    return true;
}

static bool add_corner(ply_file *file, double index)
{
    if (index >= 0 && index < (double)file->vertex_count && index == floor(index))
        return WORK_PUSH(&file->set->work, file->set->corners, (uint32_t)index);
    char fault[96];
    (void)snprintf(fault, sizeof fault, "uses vertex %.15g, but there are %zu, counted from 0", index,
                   file->vertex_count);
    return fail_item(file, fault);
}

/* Each index after the second makes a triangle, wound the other way from the last; -1 starts afresh. */
static bool read_strip(ply_file *file, const ply_type *type, size_t length)
{
    double last[2] = {0, 0}, index = 0;
    for (size_t i = 0, strip_length = 0; i < length; ++i) {
        if (!read_value(file, type, &index))
            return false;
        if (index != -1 && strip_length >= 2 &&
            !(add_corner(file, last[0]) && add_corner(file, last[1]) && add_corner(file, index) &&
              WORK_PUSH(&file->set->work, file->set->sizes, 3)))
            return false;
        last[strip_length % 2] = index;
        strip_length = index == -1 ? 0 : strip_length + 1;
    }
    return true;
}

static bool read_list(ply_file *file, const ply_property *property)
{
    double value = 0;
    if (!read_value(file, property->length_type, &value))
        return false;
    if (!(value >= 0) || value != floor(value))
        return fail_item(file, "a list's length is not a count");
    if (value > (double)(file->text->end - file->text->at))
        return fail_item(file, "a list is longer than the rest of the file, which may be cut short");
    const size_t length = (size_t)value;
    if (property->role == ROLE_STRIP)
        return read_strip(file, property->type, length);
    const bool face = property->role == ROLE_FACE;
    for (size_t i = 0; i < length; ++i) {
        if (!read_value(file, property->type, &value) || (face && !add_corner(file, value)))
            return false;
    }
    return !face || ssi_polygons_close(file->set, length);
}

static bool read_item(ply_file *file)
{
    double xyz[3] = {HUGE_VAL, HUGE_VAL, HUGE_VAL}, ignored = 0;
    for (size_t i = 0; i < file->element->property_count; ++i) {
        const ply_property *property = &file->properties.items[file->element->first_property + i];
        if (property->length_type ? !read_list(file, property)
                                  : !read_value(file, property->type,
                                                property->role <= ROLE_Z ? &xyz[property->role] : &ignored))
            return false;
    }
    if (!file->binary && !file->first_misfit && !ssi_scan_line_is_done(file->text))
        file->first_misfit = file->text->at;
    for (int k = 0; k < 3 && ssi_word_is(file->element->name, "vertex"); ++k) {
        if (!isfinite(xyz[k]))
            return fail_item(file, "x, y or z is missing or not finite");
        if (!WORK_PUSH(&file->set->work, file->set->coordinates, xyz[k]))
            return false;
    }
    return true;
}

/* Without this, a misspelt property would show only as faces that are missing or as bytes that are left over.
 */
static bool lists_corners(const ply_file *file)
{
    const ply_element *element = file->element;
    bool listed = element->count == 0 || !ssi_word_is(element->name, "face");
    for (size_t i = 0; i < element->property_count; ++i)
        listed = listed || file->properties.items[element->first_property + i].role == ROLE_FACE;
    if (!listed)
        (void)ssi_fail(file->text->error, SSI_BAD_INPUT,
                       "the header gives the faces no list named vertex_indices");
    return listed;
}

static bool read_elements(ply_file *file)
{
    scanner *text = file->text;
    for (size_t i = 0; i < file->elements.count; ++i) {
        file->element = &file->elements.items[i];
        file->set->declared = file->set->declared || ssi_word_is(file->element->name, "vertex");
        if (!lists_corners(file))
            return false;
        /* Items without properties take no bytes, so the file does not bound their number. */
        if (file->element->property_count == 0 && !ssi_word_is(file->element->name, "vertex"))
            continue;
        for (file->item = 0; file->item < file->element->count; ++file->item) {
            if (!read_item(file))
                return false;
        }
    }
    while (text->at < text->end && *text->at == '\0')
        ++text->at;
    if (!ssi_scan_has_more(text))
        return true;
    (void)ssi_fail(text->error, SSI_BAD_INPUT, "%zu bytes follow all that the header counts",
                   (size_t)(text->end - text->at));
    return false;
}

/* Lines may break anywhere. But if the values do not add up, a line that was too long is the likely cause. */
static bool read_ply(scanner *text, polygon_set *set)
{
    ply_file file = {.text = text, .set = set};
    if (read_header(&file) && read_elements(&file))
        return true;
    if (!file.first_misfit || !text->error || !work_is_sound(&set->work) || watch_is_cancelled(text->hook))
        return false;
    const ssi_error later = *text->error;
    text->at = file.first_misfit;
    return ssi_scan_fail(text, "the line does not match the properties in the header, and then: %s",
                         later.message);
}

static bool is_binary(const byte_buffer *contents)
{
    scanner text = scanner_over(contents, NULL);
    for (; ssi_scan_has_more(&text); ssi_scan_skip_line(&text)) {
        if (ssi_word_is(ssi_scan_word(&text), "format"))
            return !ssi_word_is(ssi_scan_word(&text), "ascii");
    }
    return false;
}

ssi_status ssi_ply_read_mesh(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error)
{
    *mesh = NULL;
    return is_binary(contents) ? ssi_polygons_read(read_ply, scanner_over(contents, error), mesh)
                               : ssi_polygons_read_text(read_ply, contents, mesh, error);
}

ssi_status ssi_ply_write_mesh(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error)
{
    (void)error;
    const ssi_triangles *view = ssi_mesh_triangles(mesh);
    ssi_buffer_print(contents,
                     "ply\nformat binary_little_endian 1.0\nelement vertex %zu\n"
                     "property double x\nproperty double y\nproperty double z\n"
                     "element face %zu\nproperty list uchar int vertex_indices\nend_header\n",
                     view->vertex_count, view->triangle_count);
    for (size_t i = 0; i < 3 * view->vertex_count; ++i)
        append_real(contents, view->points[i], sizeof(double));
    for (size_t t = 0; t < view->triangle_count; ++t) {
        append_unsigned(contents, 3, 1);
        for (size_t k = 0; k < 3; ++k)
            append_unsigned(contents, view->corners[3 * t + k], 4);
    }
    return SSI_OK;
}
