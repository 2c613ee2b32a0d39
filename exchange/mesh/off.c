/* OFF, as text. Normals, colours and texture coordinates at the end of a line are ignored. */
#include "exchange/mesh/mesh_files.h"
#include "exchange/mesh/polygons.h"

#include <string.h>

/* The keyword is optional, and in some collections runs into the first count: "OFF8 6 0". */
static bool read_keyword(scanner *text)
{
    (void)ssi_scan_has_more(text);
    const scanned_word word = ssi_scan_word(text);
    const size_t prefix = strspn(word.text, "STCNstcn");
    double number = 0;
    if (ssi_word_to_number(word, &number)) {
        text->at = word.text;
        return true;
    }
    if (word.length < prefix + 3 || !ssi_word_is((scanned_word){word.text + prefix, 3}, "off"))
        return ssi_scan_unexpected(text, "the keyword OFF, in three dimensions", word);
    text->at = word.text + prefix + 3;
    scanner ahead = *text;
    return !ssi_word_is(ssi_scan_word(&ahead), "binary") ||
           ssi_scan_fail(text, "binary OFF is not supported");
}

static bool start_line(scanner *text, const char *items, size_t done, size_t count)
{
    return ssi_scan_has_more(text) ||
           ssi_scan_fail(text, "the file is cut short after %zu of its %zu %s", done, count, items);
}

static bool read_face(scanner *text, polygon_set *set)
{
    size_t size = 0;
    if (!ssi_scan_count(text, "the face's number of corners", &size))
        return false;
    if (size < 3)
        return ssi_scan_fail(text, "a face needs 3 corners, not %zu", size);
    for (size_t k = 0, index = 0; k < size; ++k) {
        if (!ssi_scan_count(text, "a vertex index", &index))
            return false;
        if (index >= polygon_vertex_count(set))
            return ssi_scan_fail(text, "the face uses vertex %zu, but there are %zu, counted from 0", index,
                                 polygon_vertex_count(set));
        if (!WORK_PUSH(&set->work, set->corners, (uint32_t)index))
            return false;
    }
    return WORK_PUSH(&set->work, set->sizes, (uint32_t)size);
}

static bool read_off(scanner *text, polygon_set *set)
{
    text->comments = set->declared = true;
    size_t vertices = 0, faces = 0;
    if (!read_keyword(text))
        return false;
    (void)ssi_scan_has_more(text);
    if (!ssi_scan_count(text, "the number of vertices", &vertices) ||
        !ssi_scan_count(text, "the number of faces", &faces))
        return false;
    const size_t left = (size_t)(text->end - text->at);
    if (vertices > left || faces > left)
        return ssi_scan_fail(text, "%zu vertices and %zu faces cannot fit in the %zu bytes that follow",
                             vertices, faces, left);
    ssi_scan_skip_line(text);
    for (size_t i = 0; i < vertices; ++i, ssi_scan_skip_line(text)) {
        if (!start_line(text, "vertices", i, vertices) || !ssi_polygons_scan_vertex(text, set))
            return false;
    }
    for (size_t i = 0; i < faces; ++i, ssi_scan_skip_line(text)) {
        if (!start_line(text, "faces", i, faces) || !read_face(text, set))
            return false;
    }
    return !ssi_scan_has_more(text) || ssi_scan_fail(text, "the file goes on after its %zu faces", faces);
}

ssi_status ssi_off_read_mesh(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error)
{
    return ssi_polygons_read_text(read_off, contents, mesh, error);
}

ssi_status ssi_off_write_mesh(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error)
{
    (void)error;
    const ssi_triangles *view = ssi_mesh_triangles(mesh);
    ssi_buffer_print(contents, "OFF\n%zu %zu 0\n", view->vertex_count, view->triangle_count);
    ssi_polygons_print(view, "", "3 ", 0, contents);
    return SSI_OK;
}
