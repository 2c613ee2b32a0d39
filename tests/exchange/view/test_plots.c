/* What the plots and the page hold, read as text. A plot's frame starts at (58, 30), and is at most 328 by
 * 282. */
#include "exchange/view/text.h"
#include "tests/cli/program.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <math.h>
#include <stdlib.h>

static char text[1U << 21U];

static size_t count_of(const char *part)
{
    size_t count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part))
        ++count;
    return count;
}

/* Every corner of the path that follows `lead` lies on a circle about (middle, 171). */
static void assert_circle(const char *from, const char *lead, double middle, double diameter)
{
    assert_contains(from, lead);
    char *at = strstr(from, lead) + strlen(lead);
    size_t corners = 0;
    for (; *at == 'M' || *at == 'L'; ++corners) {
        const double x = strtod(at + 1, &at), y = strtod(at, &at);
        ck_assert_double_eq_tol(hypot(x - middle, y - 171) / diameter, 0.5,
                                2e-4); /* Chords give the middle. */
    }
    ck_assert_uint_gt(corners, 50);
}

START_TEST(the_domains_show_the_pcurves)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(3)));
    (void)ssi_program_expect(0, "intersect in.json -o plot.SVG");
    ssi_scratch_read("plot.SVG", text, sizeof text);
    ck_assert_uint_eq(count_of("class=\"region\""), 2);
    ck_assert_uint_eq(count_of("class=\"vertex seam\""), 4);
    assert_contains(text, ">face 0 (ball)<");
    assert_contains(text, ">face 1 (table)<");
    assert_circle(strstr(text, "face 1"), "class=\"curve transversal\" d=\"", 58 + 141, 0.4 * 282);
}
END_TEST

START_TEST(a_stack_of_sections_has_one_true_scale)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL));
    (void)ssi_program_expect(0, "section in.json --plane 0,0,1,0 --step 3 --count 2 -o plot.svg");
    ssi_scratch_read("plot.svg", text, sizeof text);
    ck_assert_uint_eq(count_of("class=\"frame\""), 2);
    ck_assert_uint_eq(count_of("class=\"region\""), 0);
    const char *lead = "class=\"curve transversal\" d=\"M";
    char *end = NULL;
    const double x = strtod(strstr(text, lead) + strlen(lead), &end), y = strtod(end, NULL);
    const double diameter = 2 * hypot(x - 222, y - 171);
    ck_assert(diameter > 200 && diameter < 282);
    assert_circle(strstr(text, "plane 0: z = 0<"), "class=\"curve transversal\" d=\"", 222, diameter);
    assert_circle(strstr(text, "plane 1: z = 3<"), "class=\"curve transversal\" d=\"", 222, 0.8 * diameter);
    const char *bar = strstr(strstr(text, "class=\"bar\""), "v3h") + strlen("v3h");
    ck_assert_double_eq_tol(strtod(bar, NULL) / strtod(strstr(bar, "\"end\">") + strlen("\"end\">"), NULL),
                            diameter / 10, 1e-2);
    (void)ssi_program_expect(0, "section in.json --plane -3,4,0,8 -o plot.svg");
    ssi_scratch_read("plot.svg", text, sizeof text);
    assert_contains(text, "plane 0: 0.75x - y = 2<");
}
END_TEST

/* The length of the first path of a class after `from`. */
static double drawn_length(const char *from, const char *lead)
{
    assert_contains(from, lead);
    char *at = strstr(from, lead) + strlen(lead);
    double length = 0;
    for (double x = 0, y = 0; *at == 'M' || *at == 'L';) {
        const bool drawn = *at == 'L';
        const double to_x = strtod(at + 1, &at), to_y = strtod(at, &at);
        length += drawn ? hypot(to_x - x, to_y - y) : 0;
        x = to_x;
        y = to_y;
    }
    return length;
}

#define VISIBLE "class=\"visible\" d=\""

/* In the isometric view the edges of a cube have one length, half its height, and three are hidden. */
START_TEST(a_solid_is_drawn_without_its_hidden_edges)
{
    (void)ssi_program_expect(0, "make box --to 2,2,2 -o plot.svg");
    ssi_scratch_read("plot.svg", text, sizeof text);
    ck_assert_uint_eq(count_of(VISIBLE), 4);
    ck_assert_uint_eq(count_of("class=\"region\""), 0);
    assert_contains(text, ">1 solid, 6 faces, volume 8<");
    ck_assert_double_eq_tol(drawn_length(strstr(text, "volume"), VISIBLE), 9 * 282 / 1.1 / 2, 3);
}
END_TEST

START_TEST(a_ball_is_drawn_by_its_outline)
{
    (void)ssi_program_expect(0, "make sphere --radius 3 -o plot.svg");
    ssi_scratch_read("plot.svg", text, sizeof text);
    ck_assert_double_eq_tol(drawn_length(strstr(text, ">front<"), "class=\"behind\" d=\""), M_PI * 282 / 1.1,
                            3);
    ck_assert_double_ge(drawn_length(strstr(text, ">front<"), VISIBLE), M_PI * 282 / 1.1 - 3);
}
END_TEST

START_TEST(the_page_tells_origins_and_points_that_pick_edges)
{
    (void)ssi_program_expect(0, "make box --from -4,-4,-4 --to 4,4,0 -o a.json");
    (void)ssi_program_expect(0, "make box --from -1,-1,-1 --to 1,1,2 -o b.json");
    (void)ssi_program_expect(0, "boolean union a.json b.json -o view.html");
    ssi_scratch_read("view.html", text, sizeof text);
    assert_contains(text, "1 solid, 11 faces, volume 264\"");
    ck_assert(count_of("\"origin\": \"from A\"") == 6 && count_of("\"origin\": \"from B\"") == 5);
    assert_contains(text, ": concave line\", \"point\": \"-1,0,0\"");
    (void)ssi_program_expect(0, "chamfer a.json --distance 1 --edge -4,0,0 -o view.html");
    ssi_scratch_read("view.html", text, sizeof text);
    ck_assert(count_of("\"origin\": \"original\"") == 6 && count_of("\"origin\": \"chamfer\"") == 1);
}
END_TEST

START_TEST(unresolved_regions_and_empty_results_are_shown)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(3)));
    (void)ssi_program_expect(3, "intersect in.json --max-work 1 -o plot.svg");
    ssi_scratch_read("plot.svg", text, sizeof text);
    assert_contains(text, "<path class=\"unresolved\"");
    (void)ssi_program_expect(0, "intersect in.json --move-b 0,0,9 -o plot.svg");
    ssi_scratch_read("plot.svg", text, sizeof text);
    assert_contains(text, ">no intersection<");
}
END_TEST

START_TEST(a_decomposition_shows_each_tile)
{
    (void)ssi_program_expect(0, "decompose " EXAMPLE("plate.json") " -o plot.svg");
    ssi_scratch_read("plot.svg", text, sizeof text);
    ck_assert(count_of("<title>tile 0,") > 1 && count_of("<title>tile 1,") > 1 &&
              count_of("<title>tile 2,") > 1);
    ck_assert_uint_eq(count_of("<title>tile"), count_of("class=\"piece\""));
}
END_TEST

START_TEST(the_page_refers_to_nothing_outside_itself)
{
    (void)ssi_program_expect(0, "intersect " EXAMPLE("pipe-tee.json") " -o view.html");
    ssi_scratch_read("view.html", text, sizeof text);
    assert_contains(text, "default-src 'none'");
    ck_assert_uint_eq(count_of("://") + count_of("src=") + count_of("href=") + count_of("url("), 0);
    ck_assert_uint_eq(count_of("<template"), 2);
}
END_TEST

#define REPLACED "\xEF\xBF\xBD"

static const struct {
    const char *given, *in_markup, *in_script;
} names[] = {
    {"a<b>&\"", "a&#x3C;b&#x3E;&#x26;&#x22;", "a\\u003Cb\\u003E\\u0026\\u0022"},
    {"\xC3\xA9\xE2\x82\xAC\xF0\x9F\x94\xA9", "\xC3\xA9\xE2\x82\xAC\xF0\x9F\x94\xA9",
     "\xC3\xA9\xE2\x82\xAC\xF0\x9F\x94\xA9"},
    {"\xE9<\n", REPLACED "&#x3C;" REPLACED, REPLACED "\\u003C" REPLACED},
    {"\xC0\xBC", REPLACED REPLACED, REPLACED REPLACED},
    {"\xED\xA0\x80", REPLACED REPLACED REPLACED, REPLACED REPLACED REPLACED},
};

START_TEST(names_are_escaped_and_made_valid)
{
    byte_buffer markup = {0}, script = {0};
    ssi_view_append_text(&markup, names[_i].given, TEXT_IN_MARKUP);
    ssi_view_append_text(&script, names[_i].given, TEXT_IN_SCRIPT);
    ck_assert_str_eq(markup.bytes, names[_i].in_markup);
    ck_assert_str_eq(script.bytes, names[_i].in_script);
    ssi_buffer_release(&markup);
    ssi_buffer_release(&script);
}
END_TEST

Suite *plots_suite(void)
{
    Suite *suite = suite_create("plots");
    TCase *tests = ssi_scratch_case(suite, "plots");
    tcase_add_test(tests, the_domains_show_the_pcurves);
    tcase_add_test(tests, a_stack_of_sections_has_one_true_scale);
    tcase_add_test(tests, a_solid_is_drawn_without_its_hidden_edges);
    tcase_add_test(tests, a_ball_is_drawn_by_its_outline);
    tcase_add_test(tests, the_page_tells_origins_and_points_that_pick_edges);
    tcase_add_test(tests, unresolved_regions_and_empty_results_are_shown);
    tcase_add_test(tests, a_decomposition_shows_each_tile);
    tcase_add_test(tests, the_page_refers_to_nothing_outside_itself);
    tcase_add_loop_test(tests, names_are_escaped_and_made_valid, 0, COUNT_OF(names));
    return suite;
}
