/* STL. The normals in a file are ignored: the order of the corners gives them. */
#include "exchange/mesh/binary.h"
#include "exchange/mesh/mesh_files.h"
#include "exchange/mesh/polygons.h"
#include "kernel/base/error.h"

#include <float.h>

enum {
    TITLE_SIZE = 80,
    HEADER_SIZE = TITLE_SIZE + 4,
    NORMAL_SIZE = 12,
    FACET_SIZE = 50
};

/* Makes a polygon of the vertices that have none yet. */
static bool close_facet(polygon_set *set)
{
    const size_t first = set->corners.count, end = polygon_vertex_count(set);
    for (size_t i = first; i < end; ++i)
        (void)WORK_PUSH(&set->work, set->corners, (uint32_t)i);
    return WORK_PUSH(&set->work, set->sizes, (uint32_t)(end - first)) && work_is_sound(&set->work);
}

/* Some writers pad the file, and those that stream it leave the count at zero. Whole facets beyond a count
 * that is not zero would be lost, or invented from padding, so they are an error. */
static bool count_facets(const scanner *file, size_t *count)
{
    const size_t size = (size_t)(file->end - file->start);
    if (size < HEADER_SIZE) {
        (void)ssi_fail(file->error, SSI_BAD_INPUT, "cut short: a binary STL has at least %d bytes, not %zu",
                       HEADER_SIZE, size);
        return false;
    }
    const size_t room = (size - HEADER_SIZE) / FACET_SIZE;
    *count = (size_t)load_unsigned(file->start + TITLE_SIZE, 4, false);
    if (*count == 0 && (size - HEADER_SIZE) % FACET_SIZE == 0)
        *count = room;
    bool padded = *count <= room;
    for (size_t at = HEADER_SIZE + *count * FACET_SIZE; padded && *count < room && at < size; ++at)
        padded = file->start[at] == file->start[size - 1];
    if (!padded)
        (void)ssi_fail(file->error, SSI_BAD_INPUT,
                       "the header counts %zu triangles, but the file holds %zu%s", *count, room,
                       *count > room ? "; it is cut short, or is not STL" : "");
    return padded;
}

static bool read_binary(scanner *file, polygon_set *set)
{
    size_t count = 0;
    if (!count_facets(file, &count))
        return false;
    set->soup = set->declared = true;
    for (size_t t = 0; t < count; ++t) {
        const char *corners = file->start + HEADER_SIZE + t * FACET_SIZE + NORMAL_SIZE;
        for (size_t k = 0; k < 9; ++k) {
            const double value = load_real(corners + k * sizeof(float), sizeof(float), false);
            if (!isfinite(value)) {
                (void)ssi_fail(file->error, SSI_BAD_INPUT, "triangle %zu: a coordinate is not finite", t);
                return false;
            }
            (void)WORK_PUSH(&set->work, set->coordinates, value);
        }
        if (!work_goes_on(&set->work) || !close_facet(set))
            return false;
    }
    return true;
}

static bool expect(scanner *text, const char *keyword)
{
    const scanned_word word = ssi_scan_word(text);
    return ssi_word_is(word, keyword) || ssi_scan_unexpected(text, keyword, word);
}

/* From after "facet". */
static bool read_facet(scanner *text, polygon_set *set)
{
    enum {
        NORMAL_WORDS = 4
    };
    scanned_word word = ssi_scan_word(text);
    for (int i = 0; i < NORMAL_WORDS && !ssi_word_is(word, "outer"); ++i)
        word = ssi_scan_word(text);
    if (!ssi_word_is(word, "outer"))
        return ssi_scan_unexpected(text, "outer loop", word);
    if (!expect(text, "loop"))
        return false;
    size_t corners = 0;
    for (word = ssi_scan_word(text); ssi_word_is(word, "vertex"); word = ssi_scan_word(text), ++corners) {
        if (!ssi_polygons_scan_vertex(text, set))
            return false;
    }
    if (corners < 3 || !ssi_word_is(word, "endloop"))
        return ssi_scan_unexpected(text, corners < 3 ? "vertex" : "endloop", word);
    return expect(text, "endfacet") && close_facet(set);
}

static bool is_keyword(scanned_word word)
{
    static const char *const keywords[] = {"solid", "endsolid", "end",    "facet",   "normal",
                                           "outer", "loop",     "vertex", "endloop", "endfacet"};
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; ++i)
        if (ssi_word_is(word, keywords[i]))
            return true;
    return false;
}

/* A name is the rest of its line, whatever the words, unless facets follow there; and any further words up to
 * a keyword. True if it ends at a facet on its line. */
static bool skip_name(scanner *text)
{
    for (bool own_line = true;;) {
        own_line = own_line && !ssi_scan_line_is_done(text);
        scanner ahead = *text;
        const scanned_word word = ssi_scan_word(&ahead);
        const char *after = ahead.at;
        const bool facet =
            own_line && ssi_word_is(word, "facet") && ssi_word_is(ssi_scan_word(&ahead), "normal");
        if (facet || word.length == 0 ||
            (own_line ? ssi_word_is(word, "endsolid") : is_keyword(word) || word.text[0] == '#'))
            return facet;
        text->at = after;
    }
}

static bool read_text(scanner *text, polygon_set *set)
{
    set->soup = text->free_breaks = true;
    bool within_solid = false;
    while (ssi_scan_has_more(text)) {
        const scanned_word word = ssi_scan_word(text);
        if (within_solid && ssi_word_is(word, "facet")) {
            if (!read_facet(text, set))
                return false;
        } else if (ssi_word_is(word, "solid") || ssi_word_is(word, "endsolid") || ssi_word_is(word, "end")) {
            within_solid = skip_name(text) || ssi_word_is(word, "solid");
        } else if (word.text[0] == '#' || ssi_word_is(word, "color")) {
            ssi_scan_skip_line(text);
        } else {
            return ssi_scan_unexpected(text, within_solid ? "facet or endsolid" : "solid", word);
        }
    }
    return !within_solid || ssi_scan_unexpected(text, "endsolid", ssi_scan_word(text));
}

/* A binary file may start with "solid" too. Its size gives it away, or if it is damaged, its control bytes.
 * Text has none but zeros, in the wide encodings, and those come with a byte-order mark or in the first word.
 */
static bool is_binary(const byte_buffer *contents)
{
    const char *bytes = contents->bytes;
    if (contents->size >= HEADER_SIZE &&
        HEADER_SIZE + FACET_SIZE * load_unsigned(bytes + TITLE_SIZE, 4, false) == contents->size)
        return true;
    if (contents->size < 4)
        return false;
    const uint64_t mark = load_unsigned(bytes, 2, false), first = load_unsigned(bytes, 4, true);
    if (mark == 0xFEFF || mark == 0xFFFE || first == 0xFEFF || memcmp(bytes, "s\0o\0", 4) == 0 ||
        memcmp(bytes, "\0s\0o", 4) == 0)
        return false;
    return memchr(bytes, '\0',
                  contents->size < HEADER_SIZE + FACET_SIZE ? contents->size : HEADER_SIZE + FACET_SIZE);
}

ssi_status ssi_stl_read_mesh(byte_buffer *contents, ssi_mesh **mesh, ssi_error *error)
{
    *mesh = NULL;
    return is_binary(contents) ? ssi_polygons_read(read_binary, scanner_over(contents, error), mesh)
                               : ssi_polygons_read_text(read_text, contents, mesh, error);
}

/* Rounds a triangle to single precision. False if that makes two of its corners one: it is then left out,
 * as its neighbours meet without it. */
static bool round_triangle(const ssi_triangles *mesh, size_t t, double rounded[3][3])
{
    for (int i = 0; i < 3; ++i) {
        for (int k = 0; k < 3; ++k) {
            const volatile float narrow = (float)mesh_corner(mesh, t, i)[k]; /* Stored, so really rounded. */
            rounded[i][k] = (double)narrow + 0.0;
        }
    }
    for (int i = 0; i < 3; ++i) {
        if (same_position(rounded[i], rounded[after(i)]) &&
            !same_position(mesh_corner(mesh, t, i), mesh_corner(mesh, t, after(i))))
            return false;
    }
    return true;
}

ssi_status ssi_stl_write_mesh(const ssi_mesh *mesh, byte_buffer *contents, ssi_error *error)
{
    const ssi_triangles *view = ssi_mesh_triangles(mesh);
    if (ssi_mesh_reach(mesh) > (double)FLT_MAX)
        return ssi_fail(error, SSI_BAD_INPUT,
                        "the coordinate %g is too large for STL; use .ply, .obj or .off",
                        ssi_mesh_reach(mesh));
    double facet[4][3];
    size_t count = 0;
    for (size_t t = 0; t < view->triangle_count; ++t)
        count += round_triangle(view, t, facet + 1);
    ssi_buffer_print(contents, "%-*s", TITLE_SIZE, "Binary STL from ssi");
    append_unsigned(contents, count, 4);
    for (size_t t = 0; t < view->triangle_count; ++t) {
        if (!round_triangle(view, t, facet + 1))
            continue;
        vec3_store(
            unit(triangle_normal(mesh_corner(view, t, 0), mesh_corner(view, t, 1), mesh_corner(view, t, 2))),
            facet[0]);
        for (int i = 0; i < 12; ++i)
            append_real(contents, facet[i / 3][i % 3], sizeof(float));
        append_unsigned(contents, 0, 2);
    }
    return SSI_OK;
}
