/* The page in headless Chromium, where the build has found it. */
#include "tests/cli/program.h"
#include "tests/support/json.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#ifdef SSI_BROWSER

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define HOSTILE "</script></svg><img src=x>&amp;\\\\"

/* Chromium will not start as root inside its sandbox. */
static void open_with_probe(void)
{
    char command[2048];
    (void)snprintf(
        command, sizeof command,
        "{ cat view.html; echo '<script>'; cat '%s/tests/exchange/view/probe.js'; echo '</script>'; } "
        ">probe.html && "
        "HOME=\"$PWD\" '%s' --headless --disable-gpu --disable-quic --no-first-run "
        "--disable-background-networking "
        "--disable-component-update --disable-sync --user-data-dir=profile --window-size=1000,700 %s "
        "--dump-dom \"file://$PWD/probe.html\" >dom 2>log",
        SSI_SOURCE_DIR, SSI_BROWSER, geteuid() == 0 ? "--no-sandbox" : "");
    ck_assert_int_eq(system(command), 0); // NOLINT(cert-env33-c): the test writes the whole command.
}

static json_t *probe_findings(void)
{
    static char page[1U << 21U];
    ssi_scratch_read("dom", page, sizeof page);
    assert_contains(page, "PROBE%7B");
    char *start = strstr(page, "PROBE%7B") + strlen("PROBE"), *to = start;
    for (const char *from = start; *from && *from != ';'; ++to) {
        const bool escaped = *from == '%';
        *to = (char)(escaped ? strtol((char[]){from[1], from[2], '\0'}, NULL, 16) : *from);
        from += escaped ? 3 : 1;
    }
    ssi_scratch_write("probe.json", start, (size_t)(to - start));
    return ssi_test_load_json("probe.json");
}

/* Two tables cut the ball, and from below the lower one hides the upper circle. */
START_TEST(the_page_draws_orbits_zooms_selects_and_keeps_names_as_text)
{
    ssi_scratch_write_text(
        "a.json", SURFACES("{'type': 'offset', 'name': '" HOSTILE "', 'distance': 0.5, 'base': " BALL "}"));
    ssi_scratch_write_text("b.json", SURFACES(TABLE(-3) ", " TABLE(4)));
    (void)ssi_program_expect(0, "intersect a.json b.json --tol 1e-4 -o view.html");
    open_with_probe();
    json_t *seen = probe_findings();
    ck_assert_double_gt(ssi_number_at(seen, "first/covered"), 30000);
    ck_assert_double_gt(ssi_number_at(seen, "first/red"), 200);
    ck_assert_double_gt(ssi_number_at(seen, "fromBelow/covered"), ssi_number_at(seen, "first/covered"));
    ck_assert_double_lt(ssi_number_at(seen, "zoomedOut/covered"),
                        ssi_number_at(seen, "fromBelow/covered") / 2);
    ck_assert_double_gt(ssi_number_at(seen, "bare/red"), ssi_number_at(seen, "zoomedOut/red"));
    ck_assert_double_lt(ssi_number_at(seen, "bare/covered"), ssi_number_at(seen, "zoomedOut/covered") / 10);
    ck_assert_str_eq(ssi_text_at(seen, "headings/0"), "A: face 0 (</script></svg><img src=x>&amp;\\)");
    ck_assert_str_eq(ssi_text_at(seen, "headings/1"), "B: face 0 (table)");
    ck_assert_str_eq(ssi_text_at(seen, "clicked/1"), "B: face 1 (table)");
    ck_assert_str_eq(ssi_text_at(seen, "key"), "transversal,seam");
    ck_assert_double_eq(ssi_number_at(seen, "images"), 0);
    json_decref(seen);
}
END_TEST

/* The first view is from above the corner with the least x and y, so three edges are hidden. */
START_TEST(a_click_picks_each_edge_that_shows)
{
    (void)ssi_program_expect(0, "make box --to 10,8,6 -o a.json");
    (void)ssi_program_expect(0, "chamfer a.json --distance 2 --edge 0,0,3 -o view.html");
    open_with_probe();
    json_t *seen = probe_findings();
    ck_assert_double_eq(ssi_number_at(seen, "edges"), 15);
    ck_assert_double_eq(ssi_number_at(seen, "picked"), 12);
    ck_assert_str_eq(ssi_text_at(seen, "key"), "original,chamfer");
    ck_assert_double_eq(ssi_number_at(seen, "colours"), 2);
    json_decref(seen);
}
END_TEST

#endif

Suite *browser_suite(void)
{
    Suite *suite = suite_create("browser");
#ifdef SSI_BROWSER
    TCase *tests = ssi_scratch_case(suite, "browser");
    tcase_add_test(tests, the_page_draws_orbits_zooms_selects_and_keeps_names_as_text);
    tcase_add_test(tests, a_click_picks_each_edge_that_shows);
#endif
    return suite;
}
