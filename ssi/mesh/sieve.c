/* The candidate filter of Lo and Wang: a triangle is kept only if it shares a cell of a coarse grid with the
 * other mesh. A cell is one bit, so the grid stays in the cache while most triangles are dropped. */
#include "kernel/mesh/indices.h"
#include "ssi/mesh/cull.h"

#include <string.h>

enum {
    WORD_BITS = 64,
    MOST_CELLS =
        254, /* Along an axis. With one more at each end for what is outside, an address is a byte. */
    SIZE_SAMPLES = 256,
    /* A triangle over more words than this is kept untested. Marking stops, with every cell set, once it has
     * taken this many words for each triangle. */
    MOST_WORDS = 32
};

/* A cell's side, in mean extents of a triangle, so that few triangles reach over more than two. */
static const double CELL_SIZE = 1.5;

typedef struct cell_address {
    uint8_t along[4]; /* The last only pads. */
} cell_address;

typedef struct cell_span {
    unsigned low[3], high[3];
} cell_span;

typedef struct bit_grid {
    box3 region;
    double cells_per_unit[3];
    unsigned cells[3];
    size_t row_words, word_count; /* A row runs along z. */
} bit_grid;

static vec3 mean_extent(const ssi_triangles *mesh)
{
    vec3 sum = {0, 0, 0};
    for (uint64_t i = 0; i < SIZE_SAMPLES; ++i) {
        const box3 box = box_of_triangle(mesh, (size_t)(i * mesh->triangle_count / SIZE_SAMPLES));
        sum = add(sum, sub(box.high, box.low));
    }
    return scale(sum, 1.0 / SIZE_SAMPLES);
}

static bit_grid plan_grid(const ssi_triangles *const meshes[2], box3 region)
{
    const double counts[2] = {(double)meshes[0]->triangle_count, (double)meshes[1]->triangle_count};
    double extent[3], size[3];
    vec3_store(lerp(mean_extent(meshes[0]), mean_extent(meshes[1]), counts[1] / (counts[0] + counts[1])),
               extent);
    vec3_store(sub(region.high, region.low), size);
    const double most = lesser(MOST_CELLS, sqrt(counts[0] + counts[1]));
    bit_grid grid = {.region = region};
    for (int k = 0; k < 3; ++k) {
        const double cells =
            size[k] > 0 ? clamp(floor(size[k] / (CELL_SIZE * extent[k])), 1, floor(most)) : 1;
        grid.cells[k] = (unsigned)cells;
        /* Half a cell is spare, so that the region's far side is within the last cell. */
        grid.cells_per_unit[k] = (cells - 0.5) / greater(size[k], square(MESH_LEAST_COORDINATE));
    }
    grid.row_words = grid.cells[2] / WORD_BITS + 1;
    grid.word_count = (grid.cells[0] + 1) * (grid.cells[1] + 1) * grid.row_words;
    return grid;
}

/* Cells count from 1; 0 is below the region, and one more than their number is beyond it. */
static cell_address *address_vertices(workspace *work, const bit_grid *grid, const ssi_triangles *mesh)
{
    cell_address *addresses = ssi_work_take(work, mesh->vertex_count, sizeof *addresses);
    const bit_grid plan = *grid;
    double low[3];
    vec3_store(plan.region.low, low);
    for (size_t i = 0; addresses && i < mesh->vertex_count; ++i) {
        const double *xyz = mesh_vertex(mesh, i);
        cell_address address = {{0}};
        for (int k = 0; k < 3; ++k)
            address.along[k] =
                (uint8_t)clamp((xyz[k] - low[k]) * plan.cells_per_unit[k] + 1, 0, plan.cells[k] + 1);
        addresses[i] = address;
    }
    return addresses;
}

static inline unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static inline unsigned greatest(unsigned a, unsigned b)
{
    return a > b ? a : b;
}

/* False if the triangle lies outside the region. */
static inline bool span_of(const bit_grid *grid, const cell_address *addresses, const uint32_t corners[3],
                           cell_span *span)
{
    const uint8_t *a = addresses[corners[0]].along, *b = addresses[corners[1]].along,
                  *c = addresses[corners[2]].along;
    int outside = 0;
    for (int k = 0; k < 3; ++k) {
        span->low[k] = greatest(least(least(a[k], b[k]), c[k]), 1);
        span->high[k] = least(greatest(greatest(a[k], b[k]), c[k]), grid->cells[k]);
        outside += span->low[k] > span->high[k];
    }
    return outside == 0;
}

static inline size_t word_at(const bit_grid *grid, unsigned x, unsigned y, unsigned word)
{
    return (x * (grid->cells[1] + 1) + y) * grid->row_words + word;
}

/* The span's bits in one word of a row. */
static inline uint64_t bits_of(const cell_span *span, unsigned word)
{
    const unsigned first = word * WORD_BITS;
    return (UINT64_MAX << (greatest(span->low[2], first) - first)) &
           (UINT64_MAX >> (WORD_BITS - 1 - least(span->high[2] - first, WORD_BITS - 1)));
}

/* Most spans lie in one word of at most two by two rows, and need no loop. */
static inline bool is_small(const cell_span *span)
{
    return ((span->high[0] - span->low[0]) | (span->high[1] - span->low[1])) <= 1 &&
           span->low[2] / WORD_BITS == span->high[2] / WORD_BITS;
}

static inline size_t word_count_of(const cell_span *span)
{
    return (span->high[0] - span->low[0] + 1) * (span->high[1] - span->low[1] + 1) *
           (span->high[2] / WORD_BITS - span->low[2] / WORD_BITS + 1);
}

static inline void mark_span(const bit_grid *grid, const cell_span *span, uint64_t *words)
{
    unsigned word = span->low[2] / WORD_BITS;
    if (is_small(span)) {
        const uint64_t bits = bits_of(span, word);
        words[word_at(grid, span->low[0], span->low[1], word)] |= bits;
        words[word_at(grid, span->low[0], span->high[1], word)] |= bits;
        words[word_at(grid, span->high[0], span->low[1], word)] |= bits;
        words[word_at(grid, span->high[0], span->high[1], word)] |= bits;
        return;
    }
    for (; word <= span->high[2] / WORD_BITS; ++word) {
        for (unsigned x = span->low[0]; x <= span->high[0]; ++x) {
            for (unsigned y = span->low[1]; y <= span->high[1]; ++y)
                words[word_at(grid, x, y, word)] |= bits_of(span, word);
        }
    }
}

static inline bool may_meet_marks(const bit_grid *grid, const cell_span *span, const uint64_t *words)
{
    unsigned word = span->low[2] / WORD_BITS;
    if (is_small(span))
        return (bits_of(span, word) & (words[word_at(grid, span->low[0], span->low[1], word)] |
                                       words[word_at(grid, span->low[0], span->high[1], word)] |
                                       words[word_at(grid, span->high[0], span->low[1], word)] |
                                       words[word_at(grid, span->high[0], span->high[1], word)])) != 0;
    uint64_t met = word_count_of(span) > MOST_WORDS;
    for (; !met && word <= span->high[2] / WORD_BITS; ++word) {
        for (unsigned x = span->low[0]; x <= span->high[0]; ++x) {
            for (unsigned y = span->low[1]; y <= span->high[1]; ++y)
                met |= words[word_at(grid, x, y, word)] & bits_of(span, word);
        }
    }
    return met != 0;
}

/* One mesh's vertices, and those of its triangles that are still candidates. */
typedef struct candidates {
    const ssi_triangles *mesh;
    cell_address *addresses;
    uint32_t *triangles;
    size_t count;
} candidates;

static void keep_those_meeting(const bit_grid *plan, const uint64_t *words, candidates *side)
{
    const bit_grid grid = *plan;
    size_t kept = 0;
    for (size_t i = 0; i < side->count; ++i) {
        const uint32_t t = side->triangles[i];
        cell_span span;
        side->triangles[kept] = t;
        kept += span_of(&grid, side->addresses, side->mesh->corners + 3 * (size_t)t, &span) &&
                may_meet_marks(&grid, &span, words);
    }
    side->count = kept;
}

/* Sets exactly the cells of the candidates, or every cell, and drops those outside the region. */
static void mark_candidates(const bit_grid *plan, uint64_t *words, candidates *side, size_t budget)
{
    const bit_grid grid = *plan;
    memset(words, 0, grid.word_count * sizeof *words);
    size_t kept = 0, spent = 0;
    for (size_t i = 0; i < side->count; ++i) {
        const uint32_t t = side->triangles[i];
        cell_span span;
        if (!span_of(&grid, side->addresses, side->mesh->corners + 3 * (size_t)t, &span))
            continue;
        side->triangles[kept++] = t;
        spent += is_small(&span) ? 0 : word_count_of(&span);
        if (spent <= budget)
            mark_span(&grid, &span, words);
    }
    side->count = kept;
    if (spent > budget)
        memset(words, 0xFF, grid.word_count * sizeof *words);
}

static void box_candidates(workspace *work, const candidates *side, box3 region, size_t first_id,
                           cull_list *boxes)
{
    const cull_frame frame = cull_frame_of(region);
    boxes->items = ssi_work_take(work, side->count, sizeof *boxes->items);
    for (size_t i = 0; i < side->count && work_goes_on(work); ++i) {
        const box3 box = box_of_triangle(side->mesh, side->triangles[i]);
        boxes->items[boxes->count++] = cull_box_of(&frame, box, (uint32_t)first_id + side->triangles[i]);
    }
    boxes->capacity = boxes->count;
}

void ssi_sieve_triangles(workspace *work, const ssi_triangles *const meshes[2], box3 common,
                         cull_list kept[2])
{
    kept[0] = kept[1] = (cull_list){0};
    if (meshes[0]->triangle_count == 0 || meshes[1]->triangle_count == 0)
        return;
    const bit_grid grid = plan_grid(meshes, common);
    uint64_t *words = ssi_work_take(work, grid.word_count, sizeof *words);
    candidates sides[2];
    for (int i = 0; i < 2; ++i) {
        sides[i] = (candidates){meshes[i], address_vertices(work, &grid, meshes[i]), NULL, 0};
        sides[i].triangles = work_take_sequence(work, meshes[i]->triangle_count);
        sides[i].count = sides[i].addresses && sides[i].triangles ? meshes[i]->triangle_count : 0;
    }
    const size_t budget = MOST_WORDS * (sides[0].count + sides[1].count);
    for (int i = 0; i < 2 && ssi_work_poll(work); ++i) {
        mark_candidates(&grid, words, &sides[i], budget);
        if (ssi_work_poll(work))
            keep_those_meeting(&grid, words, &sides[1 - i]);
    }
    ssi_work_give(work, words);
    for (int i = 0; i < 2; ++i) {
        box_candidates(work, &sides[i], common, i == 0 ? 0 : meshes[0]->triangle_count, &kept[i]);
        ssi_work_give(work, sides[i].addresses);
        ssi_work_give(work, sides[i].triangles);
    }
}
