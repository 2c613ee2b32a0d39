/* Seeded solids on a coarse lattice, where nearly every contact is at a vertex, along an edge or in a plane.
 */
#include "kernel/mesh/mesh.h"
#include "tests/ssi/engine/figure.h"
#include "tests/ssi/mesh/tally.h"
#include "tests/support/suites.h"

enum {
    SIDE = 4,
    ROUNDS = 25
};

static vec3 roll_lattice_point(dice *rng, int side)
{
    return (vec3){roll_below(rng, side), roll_below(rng, side), roll_below(rng, side)};
}

/* Frees the mesh, and returns its image. */
static ssi_mesh *mapped(ssi_mesh *mesh, const motion *move)
{
    vec3 corners[3 * 12];
    const size_t count = mesh->view.triangle_count;
    for (size_t i = 0; i < 3 * count; ++i)
        corners[i] = moved_point(move, vec3_load(mesh_corner(&mesh->view, i / 3, (int)(i % 3))));
    ssi_mesh_free(mesh);
    return soup_mesh(corners, count);
}

/* Boxes that may overlap, as one mesh. Sets `bit` in the cells that they fill. */
static ssi_mesh *roll_boxes(dice *rng, size_t count, const motion *move, unsigned cells[SIDE * SIDE * SIDE],
                            unsigned bit)
{
    ssi_mesh *parts[3];
    for (size_t i = 0; i < count; ++i) {
        box3 box = box_with_point(box_of_point(roll_lattice_point(rng, SIDE)), roll_lattice_point(rng, SIDE));
        for (int cell = 0; cell < SIDE * SIDE * SIDE; ++cell) {
            const int x = cell % SIDE, y = cell / SIDE % SIDE, z = cell / SIDE / SIDE;
            cells[cell] |= boxes_within(box, box_of_point((vec3){x, y, z}), 0) ? bit : 0;
        }
        parts[i] = mapped(box_mesh(box.low, add(box.high, (vec3){1, 1, 1})), move);
    }
    return joined_mesh(parts, count);
}

/* The lattice is square; sheared without rounding and far away; or turned, so that what was aligned is out
 * of line by round-off. None changes a volume. */
static motion roll_lattice(dice *rng, int kind)
{
    if (kind == 0)
        return shifting(ORIGIN);
    return kind == 1 ? (motion){{{1, 2, 1}, {1, 3, 4}, {-1, -1, 3}}, 1, {4096.25, -77, 0.5}}
                     : roll_motion(rng, 1, 1);
}

START_TEST(booleans_of_boxes_fill_the_right_cells)
{
    dice rng = {(uint64_t)_i};
    for (int round = 0; round < ROUNDS; ++round) {
        const motion move = roll_lattice(&rng, _i % 3);
        unsigned cells[SIDE * SIDE * SIDE] = {0};
        ssi_mesh *a = roll_boxes(&rng, 1 + (size_t)round % 3, &move, cells, 1),
                 *b = roll_boxes(&rng, 1 + (size_t)round % 2, &move, cells, 2);
        double filled[4] = {0, 0, 0, 0};
        for (int cell = 0; cell < SIDE * SIDE * SIDE; ++cell)
            ++filled[cells[cell]];
        ck_assert_double_eq_tol(boolean_volume(a, b, SSI_BOOLEAN_UNION), filled[1] + filled[2] + filled[3],
                                1e-9);
        ck_assert_double_eq_tol(boolean_volume(a, b, SSI_BOOLEAN_COMMON), filled[3], 1e-9);
        ck_assert_double_eq_tol(boolean_volume(a, b, SSI_BOOLEAN_CUT), filled[1], 1e-9);
        check_imprint(a, b);
        ssi_mesh_free(a);
        ssi_mesh_free(b);
    }
}
END_TEST

static ssi_mesh *roll_tetrahedron(dice *rng, const motion *move)
{
    vec3 p[4];
    do {
        for (int k = 0; k < 4; ++k)
            p[k] = roll_lattice_point(rng, 3);
    } while (dot(cross(sub(p[1], p[0]), sub(p[2], p[0])), sub(p[3], p[0])) <= 0);
    return mapped(
        soup_mesh((const vec3[]){p[0], p[2], p[1], p[0], p[1], p[3], p[1], p[2], p[3], p[2], p[0], p[3]}, 4),
        move);
}

static double trimmed_area(const ssi_mesh *a, const ssi_mesh *b, ssi_keep keep)
{
    ssi_mesh *part = NULL;
    ck_assert_int_eq(ssi_mesh_trim(a, b, keep, NULL, &part, NULL), SSI_OK);
    const double area = measures_of(part).area;
    ssi_mesh_free(part);
    return area;
}

static void check_symmetry(const ssi_mesh *a, const ssi_mesh *b)
{
    const tally forth = tally_intersection(a, b), back = tally_intersection(b, a);
    ck_assert(forth.vertices[SSI_VERTEX_BORDER] == 0 && forth.overlaps == back.overlaps);
    /* Crossings come in pairs at every point, unless an overlap takes one over. */
    ck_assert(forth.overlaps > 0 || forth.odd_vertices == 0);
    for (int contact = 0; contact < 3; ++contact) {
        ck_assert_uint_eq(forth.curves[contact], back.curves[contact]);
        ck_assert_double_eq_tol(forth.length[contact], back.length[contact], 1e-9);
    }
}

START_TEST(tetrahedra_keep_every_identity)
{
    dice rng = {(uint64_t)_i + 1000};
    for (int round = 0; round < 4 * ROUNDS; ++round) {
        const motion move = roll_lattice(&rng, _i % 3);
        ssi_mesh *a = roll_tetrahedron(&rng, &move), *b = roll_tetrahedron(&rng, &move);
        check_symmetry(a, b);
        check_imprint(a, b);
        const double volume = measures_of(a).volume, common = boolean_volume(a, b, SSI_BOOLEAN_COMMON);
        ck_assert_double_eq_tol(boolean_volume(a, b, SSI_BOOLEAN_UNION) + common,
                                volume + measures_of(b).volume, 1e-9);
        ck_assert_double_eq_tol(boolean_volume(a, b, SSI_BOOLEAN_CUT) + common, volume, 1e-9);
        /* With a distant triangle B is open, so its sides are told along the line and not by winding. */
        const double behind = trimmed_area(a, b, SSI_KEEP_BACK);
        ssi_mesh *opened[] = {b, soup_mesh((const vec3[]){{1e5, 0, 0}, {1e5, 1, 0}, {1e5, 0, 1}}, 1)};
        b = joined_mesh(opened, 2);
        if (_i % 3 != 2)
            ck_assert_double_eq_tol(trimmed_area(a, b, SSI_KEEP_BACK), behind, 1e-9);
        ssi_mesh_free(a);
        ssi_mesh_free(b);
    }
}
END_TEST

Suite *aligned_suite(void)
{
    TCase *tests = tcase_create("aligned");
    tcase_add_loop_test(tests, booleans_of_boxes_fill_the_right_cells, 0, 3);
    tcase_add_loop_test(tests, tetrahedra_keep_every_identity, 5, 11);
    Suite *suite = suite_create("aligned");
    suite_add_tcase(suite, tests);
    return suite;
}
