/* The short cuts for contacts of two curves, against the general query. */
#include "modeling/imprint/steep.h"
#include "tests/support/suites.h"

enum {
    POINTS = 7,
    TRIALS = 200
};

static const double REACH = 1e-5;

typedef struct wiggle {
    double points[3 * POINTS];
    double weights[POINTS];
} wiggle;

/* A rational cubic in z = 0 that makes its way along x or along y. */
static ssi_spline make_wiggle(int seed, int along, wiggle *room)
{
    static const double KNOTS[] = {0, 0, 0, 0, 1, 2, 2, 4, 4, 4, 4};
    for (int i = 0; i < POINTS; ++i) {
        room->points[3 * i + along] = i - 3 + 2 * sin(seed * 1.7 + i * i);
        room->points[3 * i + 1 - along] = 3 * sin(seed * i * 0.37 + along);
        room->points[3 * i + 2] = 0;
        room->weights[i] = 1.5 + sin(seed + 2.0 * i);
    }
    return (ssi_spline){3, 3, POINTS, KNOTS, room->points, room->weights};
}

START_TEST(steep_crossings_are_those_of_the_query)
{
    const ssi_options options = {.size = sizeof options, .tolerance = REACH};
    arena memory = ssi_arena_create(NULL);
    size_t matched = 0;
    size_t total = 0;
    for (int seed = 1; seed <= TRIALS; ++seed) {
        wiggle room[2];
        const ssi_spline a = make_wiggle(seed, 0, &room[0]);
        const ssi_spline b = make_wiggle(3 * seed + 1, 1, &room[1]);
        contact_list found = {0};
        if (!ssi_find_steep_contacts(&a, &b, REACH, &memory, &found))
            continue;
        ssi_hits *hits = NULL;
        ck_assert_int_eq(ssi_intersect_curves(&a, &b, &options, &hits, NULL), SSI_OK);
        ck_assert_uint_eq(found.count, ssi_hits_count(hits));
        for (size_t i = 0; i < found.count * found.count; ++i) {
            const ssi_hit *hit = ssi_hits_item(hits, i / found.count);
            const curve_contact *contact = &found.items[i % found.count];
            matched += fabs(hit->on_a[0] - contact->t[0]) + fabs(hit->on_b[0][0] - contact->s[0]) < 1e-7;
        }
        total += found.count;
        ck_assert_uint_eq(matched, total);
        ssi_hits_free(hits);
    }
    ck_assert_uint_gt(total, TRIALS / 2);
    ssi_arena_release(&memory);
}
END_TEST

START_TEST(a_curve_on_itself_is_left_to_the_query)
{
    wiggle room;
    const ssi_spline curve = make_wiggle(5, 0, &room);
    const ssi_options options = {.size = sizeof options, .tolerance = REACH};
    arena memory = ssi_arena_create(NULL);
    contact_list found = {0};
    ck_assert(!ssi_find_steep_contacts(&curve, &curve, REACH, &memory, &found));
    ck_assert_int_eq(ssi_find_contacts(&curve, &curve, &options, &memory, &found), SSI_OK);
    ck_assert_int_eq(found.items[0].kind, SSI_HIT_OVERLAP);
    ssi_arena_release(&memory);
}
END_TEST

Suite *contacts_suite(void)
{
    Suite *suite = suite_create("contacts");
    TCase *cases = tcase_create("contacts");
    tcase_add_test(cases, steep_crossings_are_those_of_the_query);
    tcase_add_test(cases, a_curve_on_itself_is_left_to_the_query);
    suite_add_tcase(suite, cases);
    return suite;
}
