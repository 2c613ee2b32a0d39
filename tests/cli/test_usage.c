/* What the program says to a wrong command line. */
#include "tests/cli/program.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

static const struct {
    int status;
    const char *arguments;
    const char *message;
} mistakes[] = {
    {2, "", "Usage: ssi COMMAND"},
    {2, "intersct two.json", "unknown command \"intersct\"; did you mean intersect?"},
    {2, "help sektion", "did you mean section?"},
    {2, "union one.json two.json", "did you mean boolean?"},
    {2, "-v", "did you mean --version?"},
    {2, "paint two.json", "unknown command \"paint\"; ssi --help lists the commands"},
    {2, "two.json", "a command must come before \"two.json\""},
    {2, "--tol 1 intersect two.json", "a command must come before \"--tol\""},
    {2, "intersect", "a file is missing; usage: ssi intersect A [B]"},
    {2, "self two.json two.json", "one operand too many"},
    {2, "intersect two.json --tolerance=1e-3", "did you mean --tol?"},
    {2, "intersect two.json -tol 1e-3", "did you mean --tol?"},
    {2, "intersect two.json --repaet 2", "did you mean --repeat?"},
    {2, "intersect two.json --optimization-tol 2", "did you mean --optimisation-tol?"},
    {2, "intersect two.json --colour", "unknown option --colour; see ssi intersect --help"},
    {2, "intersect two.json --plane 0,0,1,0",
     "--plane does not apply to ssi intersect, only to section and split\n"},
    {2, "info two.json --stats", "only to intersect, self and section\n"},
    {2, "intersect two.json --json", "only to info; -o chooses the output"},
    {2, "intersect two.json --radus 1", "did you mean --radius? It applies only to fillet"},
    {2, "intersect two.json --tol", "--tol needs a value"},
    {2, "intersect two.json -o --stats", "-o needs a value"},
    {2, "intersect two.json --stats=yes", "--stats takes no value"},
    {2, "intersect two.json --tol 0,001", "--tol needs a number such as 0.001"},
    {2, "intersect two.json --tol 1mm", "--tol needs a number"},
    {2, "intersect two.json --threads 0", "--threads needs a whole number from 1 up"},
    {2, "intersect two.json --repeat -1", "--repeat needs a whole number"},
    {2, "intersect two.json --repeat 99999999999999999999", "--repeat: 99999999999999999999 is too large"},
    {2, "intersect two.json --threads 1.5", "--threads needs a whole number"},
    {2, "intersect two.json --max-work 1e999", "--max-work: 1e999 is too large"},
    {2, "intersect two.json -o a.json -o b.json", "--output is given twice"},
    {2, "intersect - -", "standard input can be only one of the files"},
    {2, "info ''", "an operand is an empty word"},
    {2, "intersect two.json --move-b 1,2", "--move-b needs the numbers X,Y,Z"},
    {2, "intersect two.json --move-b 1,2,3,4,5,6", "--move-b needs the numbers X,Y,Z"},
    {2, "intersect three.json --move-b 1,2,3", "--move-b on one file needs just two plain surfaces"},
    {3, "decompose " EXAMPLE("plate.json") " --max-work 1", "incomplete: "},
    {2, "intersect two.json -o out.txt", "use .json, .step, .igs, .obj, .html or .svg"},
    {2, "intersect two.json --method fast", "--method needs one of march|mesh, not \"fast\""},
    {2, "intersect two.json --curves linear", "--curves applies only to --method mesh"},
    {2, "convert two.json", "convert needs -o FILE"},
    {2, "convert mesh.off -o out.step", "cannot write a mesh as \".step\""},
    {2, "trim one.json two.json", "trim needs --keep"},
    {2, "trim one.json two.json --keep top", "--keep needs one of front|back|both"},
    {2, "trim one.json two.json --keep frnt", "not \"frnt\"; did you mean front?"},
    {2, "boolean one.json two.json", "boolean needs one of union|common|cut, not \"one.json\""},
    {2, "boolean cut one.json", "a file is missing"},
    {2, "boolean difference one.json two.json", "did you mean cut?"},
    {2, "boolean xor one.json two.json", "boolean needs one of union|common|cut"},
    {2, "tessellate one.json -o out.step", "cannot write a mesh as"},
    {2, "decompose one.json -o out.stl", "cannot write pieces as"},
    {2, "fillet two.json --radius 1", "fillet needs --radius R and --sides"},
    {2, "fillet two.json --radius 1 --sides +", "--sides needs one of ++|+-|-+|--"},
    {1, "fillet two.json --radius 0 --sides ++", "--radius must be greater than zero"},
    {1, "fillet three.json --radius 1 --sides ++", "three.json: "},
    {1, "tessellate one.json --angle 90", "--angle must be from 1 to 60 degrees"},
    {1, "tessellate mesh.off", "mesh.off: this needs surfaces or faces, not a mesh"},
    {1, "intersect mesh.off", "mesh.off holds one mesh"},
    {2, "intersect two.json -o ./two.json", "would replace an input file"},
    {2, "section two.json", "section needs --plane"},
    {2, "section two.json --plane 0,0,1,0 --step 1", "needs both --step and --count"},
    {1, "section two.json --plane 0,0,0,1", "--plane: the normal (a, b, c) must not be zero"},
    {1, "section two.json --plane 0,0,1,inf", "--plane must be finite"},
    {1, "section two.json --plane 0,0,1,0 --step 0 --count 2", "--step must not be zero"},
    {1, "section two.json --plane 0,0,1,0 --step 1 --count 1e9", "at most 100000 planes, not 1000000000"},
    {1, "section two.json --plane 0,0,1,0 --step 1e308 --count 5", "beyond the range of numbers"},
    {1, "intersect two.json --tol 0", "--tol: the tolerance must be greater than zero, not 0"},
    {1, "intersect two.json --tol -1e-6", "must be greater than zero"},
    {1, "intersect two.json --tol nan", "--tol must be finite"},
    {1, "intersect two.json --curve-tol 0", "--curve-tol: the tolerance must be greater than zero"},
    {1, "intersect two.json --tol 1e-15", "two.json: surface 0 (ball) and surface 1 (table): tolerance"},
    {1, "intersect two.json --curve-tol 1", "curve_tolerance"},
    {1, "intersect two.json --same-point-tol 1", "same_point_tolerance"},
    {1, "intersect one.json", "one.json holds one surface"},
    {1, "intersect two.json absent.json", "absent.json: cannot read"},
    {1, "intersect -- --tol", "--tol: cannot read"},
    {1, "intersect two.json --repeat 1e15 -o absent/out.json", "absent/out.json: cannot write: No such"},
    {1, "intersect two.json --repeat 1e15 -o one.json/out.json", "cannot write: Not a directory"},
    {1, "intersect two.json --repeat 1e15 -o ./", "./: cannot write: Is a directory"},
    {1, "intersect two.json >/dev/full", "standard output: cannot write: No space left"},
    {1, "intersect two.json -o - >/dev/full", "standard output: cannot write: No space left"},
    {1, "--help >/dev/full", "standard output: cannot write: No space left"},
    {1, "intersect two.json >&-", "standard output: cannot write"},
};

START_TEST(explains_a_mistake)
{
    ssi_scratch_write_text("one.json", SURFACES(BALL));
    ssi_scratch_write_text("two.json", SURFACES(BALL ", " TABLE(3)));
    ssi_scratch_write_text("three.json", SURFACES(BALL ", " TABLE(3) ", " TABLE(4)));
    ssi_scratch_write_text("mesh.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n");
    const program_run run = ssi_program_expect(mistakes[_i].status, mistakes[_i].arguments);
    assert_contains(run.err, mistakes[_i].message);
    ck_assert_str_eq(run.out, "");
}
END_TEST

Suite *usage_suite(void)
{
    Suite *suite = suite_create("usage");
    TCase *tests = ssi_scratch_case(suite, "usage");
    tcase_add_loop_test(tests, explains_a_mistake, 0, COUNT_OF(mistakes));
    return suite;
}
