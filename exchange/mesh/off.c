/* OFF, as text. Lines may break anywhere, but an item on a line of its own may also end in a colour or other
 * values that nothing declares. So the layout is found first, as the one in which the counts add up. */
#include "exchange/mesh/mesh_files.h"
#include "exchange/mesh/polygons.h"

#include <string.h>

typedef struct off_layout {
    size_t vertices, faces;
    size_t further_values; /* Of each vertex, as the keyword declares: a normal, a colour, a place in a
                              texture. */
    bool has_edge_count;
    bool vertex_lines, face_lines; /* Each has a line of its own. */
} off_layout;

/* The keyword is optional, and in some collections runs into the first count: "OFF8 6 0". */
static bool read_keyword(scanner *text, off_layout *layout)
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
    for (size_t i = 0; i < prefix; ++i)
        layout->further_values += strchr("Nn", word.text[i]) ? 3 : strchr("Cc", word.text[i]) ? 4 : 1;
    text->at = word.text + prefix + 3;
    scanner ahead = *text;
    return !ssi_word_is(ssi_scan_word(&ahead), "binary") ||
           ssi_scan_fail(text, "binary OFF is not supported");
}

static bool skip_words(scanner *text, size_t count)
{
    while (count > 0 && ssi_scan_word(text).length > 0)
        --count;
    return count == 0;
}

/* Steps past the number of edges, which no reader needs. */
static void end_header(scanner *text, const off_layout *layout)
{
    text->free_breaks = true;
    (void)skip_words(text, layout->has_edge_count);
    if (layout->vertex_lines)
        ssi_scan_skip_line(text);
    text->free_breaks = !layout->vertex_lines;
}

static bool end_vertex(scanner *text, const off_layout *layout)
{
    if (layout->vertex_lines)
        ssi_scan_skip_line(text);
    return layout->vertex_lines || skip_words(text, layout->further_values);
}

static bool fits(scanner text, const off_layout *layout)
{
    end_header(&text, layout);
    for (size_t i = 0; i < layout->vertices; ++i)
        if (!ssi_scan_has_more(&text) || !skip_words(&text, 3) || !end_vertex(&text, layout))
            return false;
    text.free_breaks = !layout->face_lines;
    for (size_t i = 0; i < layout->faces; ++i) {
        double size = 0;
        if (!ssi_scan_has_more(&text) || !ssi_word_to_number(ssi_scan_word(&text), &size) ||
            !(size >= 1 && size <= (double)(text.end - text.at) && size == floor(size)) ||
            !skip_words(&text, (size_t)size))
            return false;
        if (layout->face_lines)
            ssi_scan_skip_line(&text);
    }
    return !ssi_scan_has_more(&text);
}

/* Lines of their own are preferred, and also taken if nothing fits, so that the message names a line. */
static off_layout find_layout(scanner text, off_layout layout)
{
    const bool edge_count_is_here = !ssi_scan_line_is_done(&text);
    for (unsigned choice = 0; choice < 8; ++choice) {
        layout.vertex_lines = !(choice & 2U);
        layout.face_lines = !(choice & 4U);
        layout.has_edge_count = !(choice & 1U);
        if ((layout.has_edge_count || !edge_count_is_here) && fits(text, &layout))
            return layout;
    }
    layout.vertex_lines = layout.face_lines = true;
    layout.has_edge_count = edge_count_is_here;
    return layout;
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
    if (size == 0)
        return ssi_scan_fail(text, "the face has no corners");
    for (size_t k = 0, index = 0; k < size; ++k) {
        if (!ssi_scan_count(text, "a vertex index", &index))
            return false;
        if (index >= polygon_vertex_count(set))
            return ssi_scan_fail(text, "the face uses vertex %zu, but there are %zu, counted from 0", index,
                                 polygon_vertex_count(set));
        if (!WORK_PUSH(&set->work, set->corners, (uint32_t)index))
            return false;
    }
    return ssi_polygons_close(set, size);
}

static bool read_counts(scanner *text, off_layout *layout)
{
    text->free_breaks = true;
    if (!ssi_scan_count(text, "the number of vertices", &layout->vertices) ||
        !ssi_scan_count(text, "the number of faces", &layout->faces))
        return false;
    const size_t left = (size_t)(text->end - text->at);
    return (layout->vertices <= left && layout->faces <= left) ||
           ssi_scan_fail(text, "%zu vertices and %zu faces cannot fit in the %zu bytes that follow",
                         layout->vertices, layout->faces, left);
}

static bool read_off(scanner *text, polygon_set *set)
{
    text->comments = set->declared = true;
    off_layout layout = {0};
    if (!read_keyword(text, &layout) || !read_counts(text, &layout))
        return false;
    layout = find_layout(*text, layout);
    end_header(text, &layout);
    for (size_t i = 0; i < layout.vertices; ++i, (void)end_vertex(text, &layout)) {
        if (!start_line(text, "vertices", i, layout.vertices) || !ssi_polygons_scan_vertex(text, set))
            return false;
    }
    text->free_breaks = !layout.face_lines;
    for (size_t i = 0; i < layout.faces; ++i) {
        if (!start_line(text, "faces", i, layout.faces) || !read_face(text, set))
            return false;
        if (layout.face_lines)
            ssi_scan_skip_line(text);
    }
    return !ssi_scan_has_more(text) ||
           ssi_scan_fail(text, "the file goes on after its %zu faces", layout.faces);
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
