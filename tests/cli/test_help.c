/* The help, its examples, and the pages that must agree with it. */
#include "ssi/base.h"
#include "tests/cli/program.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <stdio.h>
#include <unistd.h>

enum {
    PAGE_SIZE_LIMIT = 32768
};

static const char *const commands[] = {"intersect", "self",       "section", "info",    "convert", "trim",
                                       "decompose", "tessellate", "fillet",  "chamfer", "boolean", "split",
                                       "merge",     "make",       "sweep",   "place",   "locate"};

static program_run help_of(const char *command)
{
    char arguments[64];
    (void)snprintf(arguments, sizeof arguments, "%s --help", command);
    return ssi_program_expect(0, arguments);
}

/* Copies what follows `lead`, up to one of the characters in `ends`. Returns the text after that. */
static const char *copy_after(const char *text, const char *lead, const char *ends, char copy[256])
{
    assert_contains(text, lead);
    const char *start = strstr(text, lead) + strlen(lead);
    (void)snprintf(copy, 256, "%.*s", (int)strcspn(start, ends), start);
    return start + strlen(copy);
}

START_TEST(prints_the_version)
{
    char expected[32];
    (void)snprintf(expected, sizeof expected, "ssi %d.%d.%d\n", SSI_VERSION_MAJOR, SSI_VERSION_MINOR,
                   SSI_VERSION_PATCH);
    const program_run run = ssi_program_expect(0, "--version");
    ck_assert_str_eq(run.out, expected);
}
END_TEST

START_TEST(the_overview_lists_the_commands_that_are_tested_here)
{
    const program_run overview = help_of("");
    char name[256];
    const char *rest = copy_after(overview.out, "Commands:", "\n", name);
    for (int i = 0; i < COUNT_OF(commands); ++i) {
        rest = strchr(copy_after(rest, "\n  ", " ", name), '\n');
        ck_assert_str_eq(name, commands[i]);
    }
    ck_assert_int_eq(strncmp(rest, "\n\n", 2), 0);
}
END_TEST

START_TEST(each_command_has_help_with_an_example_that_works)
{
    const program_run help = help_of(commands[_i]);
    assert_contains(help.out, "--tol ");
    ck_assert((strstr(help.out, "--plane") != NULL) == (strstr("section split", commands[_i]) != NULL));

    char example[256];
    (void)copy_after(help.out, "Example:\n  ssi ", "\n", example);
    ck_assert_int_eq(strncmp(example, commands[_i], strlen(commands[_i])), 0);
    ck_assert_int_eq(symlink(SSI_SOURCE_DIR "/examples", "examples"), 0);
    const program_run run = ssi_program_expect(0, example);
    ck_assert_str_eq(run.err, "");
    const char *output = strstr(example, "-o ");
    ck_assert(output ? access(output + strlen("-o "), R_OK) == 0 : run.out[0] != '\0');
}
END_TEST

static void remove_escapes(char *roff)
{
    char *kept = roff;
    for (const char *letter = roff; *letter; ++letter) {
        if (*letter != '\\')
            *kept++ = *letter;
    }
    *kept = '\0';
}

START_TEST(the_manual_and_the_docs_have_each_command_and_option)
{
    program_run manual = ssi_program_expect(0, "--manual");
    remove_escapes(manual.out);
    char docs[PAGE_SIZE_LIMIT], text[256];
    ssi_scratch_read(SSI_SOURCE_DIR "/docs/commands.md", docs, sizeof docs);
    const program_run help = help_of(commands[_i]);

    (void)copy_after(help.out, "Example:\n  ", "\n", text);
    assert_contains(manual.out, text);
    (void)snprintf(text, sizeof text, "`ssi %s ", commands[_i]);
    assert_contains(docs, text);
    for (const char *rest = help.out; strstr(rest, "\n  --");) {
        rest = copy_after(rest, "\n  -", " ", text);
        assert_contains(manual.out, text);
        assert_contains(docs, text);
    }
}
END_TEST

Suite *help_suite(void)
{
    Suite *suite = suite_create("help");
    TCase *tests = ssi_scratch_case(suite, "help");
    tcase_add_test(tests, prints_the_version);
    tcase_add_test(tests, the_overview_lists_the_commands_that_are_tested_here);
    tcase_add_loop_test(tests, each_command_has_help_with_an_example_that_works, 0, COUNT_OF(commands));
    tcase_add_loop_test(tests, the_manual_and_the_docs_have_each_command_and_option, 0, COUNT_OF(commands));
    return suite;
}
