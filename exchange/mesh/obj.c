/* Wavefront OBJ: its vertices and faces. All groups and objects form one mesh. */
#include "exchange/mesh/mesh_files.h"
#include "exchange/mesh/polygons.h"

#include <string.h>

/* A corner is v, v/t, v//n or v/t/n. Indices count from 1, or back from the latest vertex. */
static bool read_corner(scanner *text, polygon_set *set, size_t total)
{
    const scanned_word word = ssi_scan_word(text);
    const char *slash = memchr(word.text, '/', word.length);
    double index = 0;
    if (!ssi_word_to_number((scanned_word){word.text, slash ? (size_t)(slash - word.text) : word.length},
                            &index) ||
        index != floor(index))
        return ssi_scan_unexpected(text, "a vertex index", word);
    const size_t known = index < 0 ? polygon_vertex_count(set) : total;
    if (index == 0)
        return ssi_scan_fail(text, "the face uses vertex 0, but OBJ counts from 1");
    if (fabs(index) > (double)known)
        return ssi_scan_fail(text, "the face uses vertex %.15g, but there are %zu", index, known);
    return WORK_PUSH(&set->work, set->corners, (uint32_t)(index < 0 ? (double)known + index : index - 1));
}

static bool read_face(scanner *text, polygon_set *set, size_t total)
{
    uint32_t size = 0;
    for (; size == 0 || !ssi_scan_line_is_done(text); ++size) {
        if (!read_corner(text, set, total))
            return false;
    }
    return ssi_polygons_close(set, size);
}

/* A face may come before its vertices. */
static size_t count_vertices(scanner text)
{
    size_t count = 0;
    for (; ssi_scan_has_more(&text); ssi_scan_skip_line(&text))
        count += ssi_word_is(ssi_scan_word(&text), "v");
    return count;
}

/* Skipping a damaged vertex line, such as "v1 2 3" or "v,1,2,3", would shift every later index. */
static bool is_statement(scanned_word word)
{
    for (size_t i = 0; i < word.length; ++i) {
        const char letter = word.text[i];
        const bool digit = letter >= '0' && letter <= '9';
        if (!(letter >= 'a' && letter <= 'z') && !(letter >= 'A' && letter <= 'Z') && letter != '_' &&
            !(digit && i > 1))
            return false;
    }
    return true;
}

static bool read_obj(scanner *text, polygon_set *set)
{
    text->comments = true;
    const size_t total = count_vertices(*text);
    set->declared = *text->at == '#' && !ssi_scan_has_more(text);
    while (ssi_scan_has_more(text)) {
        const scanned_word word = ssi_scan_word(text);
        bool read = true;
        if (ssi_word_is(word, "v"))
            read = ssi_polygons_scan_vertex(text, set);
        else if (ssi_word_is(word, "f") || ssi_word_is(word, "fo"))
            read = read_face(text, set, total);
        else if (ssi_word_is(word, "surf"))
            read = ssi_scan_fail(text, "free-form surfaces are not read from OBJ; export polygons, or STEP");
        else if (ssi_word_is(word, "l") || ssi_word_is(word, "p") || ssi_word_is(word, "curv"))
            ++set->omitted;
        else if (!is_statement(word))
            read = ssi_scan_unexpected(text, "a statement such as v or f", word);
        if (!read)
            return false;
        while (!ssi_scan_line_is_done(text))
            (void)ssi_scan_word(text);
    }
    return total == polygon_vertex_count(set) || ssi_scan_fail(text, "a backslash hides a vertex");
}

ssi_status ssi_obj_read_mesh(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error)
{
    return ssi_polygons_read_text(read_obj, contents, mesh, error);
}

ssi_status ssi_obj_write_mesh(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error)
{
    (void)error;
    ssi_buffer_print(contents, "# Triangles from ssi\n");
    ssi_polygons_print(ssi_mesh_triangles(mesh), "v ", "f ", 1, contents);
    return SSI_OK;
}
