/* Files as they are really saved, and files that are broken. */
#include "tests/exchange/step/fixture.h"
#include "tests/support/suites.h"

static const char clean[] = "ISO-10303-21;\n"
                            "HEADER;\n"
                            "FILE_DESCRIPTION(('A disc; with /* no comment'),'2;1');\n"
                            "ENDSEC;\n"
                            "DATA;\n"
                            "#1=CARTESIAN_POINT('',(0.,0.,0.));\n"
                            "#2=AXIS2_PLACEMENT_3D('',#1,$,$);\n"
                            "#3=CIRCLE('',#2,2.);\n"
                            "#4=CARTESIAN_POINT('',(2.,0.,0.));\n"
                            "#5=VERTEX_POINT('',#4);\n"
                            "#6=EDGE_CURVE('',#5,#5,#3,.T.);\n"
                            "#7=ORIENTED_EDGE('',*,*,#6,.T.);\n"
                            "#8=EDGE_LOOP('',(#7));\n"
                            "#9=FACE_OUTER_BOUND('',#8,.T.);\n"
                            "#10=PLANE('',#2);\n"
                            "#11=ADVANCED_FACE('lid',(#9),#10,.T.);\n"
                            "#12=SHAPE_REPRESENTATION('',(#11),#13);\n"
                            "#13=(GLOBAL_UNIT_ASSIGNED_CONTEXT((#14))REPRESENTATION_CONTEXT('',''));\n"
                            "#14=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.CENTI.,.METRE.));\n"
                            "ENDSEC;\n"
                            "END-ISO-10303-21;\n";

static byte_buffer edited(const char *old, const char *replacement)
{
    const char *at = strstr(clean, old);
    ck_assert_ptr_nonnull(at);
    byte_buffer file = {0};
    ssi_buffer_print(&file, "%.*s%s%s", (int)(at - clean), clean, replacement, at + strlen(old));
    return file;
}

static void check_disc(byte_buffer file)
{
    ssi_model *model = ssi_fixture_read(file);
    assert_close(ssi_model_area(model), 400 * SSI_PI);
    ck_assert_uint_eq(ssi_model_face(model, 0)->source, 11);
    ssi_model_free(model);
}

static const char *const harmless[][2] = {
    {"ISO-10303-21;", "\n/* made by hand */ iso-10303-21 ;"},
    {"#3=CIRCLE('',#2,2.);", " #3 /* it's; */ =\tcircle ( 'a' , /* ) */ #002 , 0.2D+1 ) ;;"},
    {"#3=CIRCLE('',#2,2.);", "#3=CIRCLE('',#2,POSITIVE_LENGTH_MEASURE(2));"},
    {"#3=CIRCLE('',#2,2.);", "#3=(CIRCLE(2.)CONIC(#2)CURVE()REPRESENTATION_ITEM($));"},
    {"'lid'", "'John's \xE4 ;)'"},
    {"#7=", "ENDSEC;\nDATA('second',('SCHEMA'));\n#7="},
    {"#7=", "#9000000000=!PRIVATE(\"0FF\",#77);\n#7="},
    {"DATA;", "ANCHOR;\n<lid>=#11;\nENDSEC;\nDATA;"},
    {"DATA;", "ANCHOR;\n<o'ring;/"
              "*>=#11;\n<b>='text'{tag:'x'};\nENDSEC;\nREFERENCE;\n#90=<it's.stp#a>;\nENDSEC;\nDATA;"},
    {"#3=CIRCLE('',#2,2.);", "\\F\\#3=\\N\\CIRCLE\\N\\('a\\N\\b'\\N\\,\\\nF\\#2,2.\\N\\)\\N\\;"},
    {"'lid'", "'lid\\S\\''"},
    {"'lid'", "'lid\\S\\'\047'"},
    {"'lid'", "'\\S\n\\',\\S\\')'"},
    {"'lid'", "'\\S\\'\047's'"},
    {"#6=EDGE_CURVE(", "#6=SUBEDGE('',#5,#5,#60);#60=EDGE_CURVE("},
    {"#6=EDGE_CURVE('',#5,#5,#3,.T.);",
     "#6=SUBEDGE('',#5,#5,#61);#61=ORIENTED_EDGE('',*,*,#60,.F.);#60=EDGE_CURVE('',#5,#5,#3,.F.);"},
    {"END-ISO-10303-21;", "END-ISO-10303-21;\nSIGNATURE x ENDSEC;"},
};

START_TEST(reads_other_spellings_alike)
{
    check_disc(edited(harmless[_i][0], harmless[_i][1]));
}
END_TEST

START_TEST(reads_lines_that_break_anywhere)
{
    byte_buffer file = {0};
    for (const char *at = clean; *at; ++at)
        ssi_buffer_print(&file, "%c\n", *at);
    check_disc(file);
}
END_TEST

static const char *const faults[][3] = {
    {"ISO-10303-21;", "solid cube", "line 1: not a STEP file"},
    {"DATA;", "", "no DATA section"},
    {"#2,2.);", "#2,2.)", "line 8, #3: expected ';'"},
    {"#2,2.);", "#2,2.;", "line 8, #3: a '(' or a string is not closed"},
    {"#3=", "3=", "line 8: expected an entity"},
    {"#3=", "#3 ", "line 8, #3: expected '='"},
    {"#3=", "#1=", "line 8, #1 CIRCLE: line 6 has the same number"},
    {"#2,2.)", "#99,2.)", "line 8, #3 CIRCLE: dangling reference: #99 is not in the file"},
    {"#2,2.)", "#2)", "#3 CIRCLE: attribute 3 is missing"},
    {"#2,2.)", "#2,-2.)", "#3 CIRCLE: attribute 3 must be positive, not -2"},
    {"#2,2.)", "#2,1.E999)", "#3 CIRCLE: expected a finite number"},
    {"#2,2.)", "#2 2.)", "#3 CIRCLE: expected ',' or ')' at \"2.)\""},
    {"(2.,0.,0.)", "(2.,'x',0.)", "#4 CARTESIAN_POINT: item 2 of attribute 2 must be a number"},
    {"(2.,0.,0.)", "(2,0,0,0,0,0)", "#4 CARTESIAN_POINT: it has 6 coordinates"},
    {"#3,.T.", "#3,.YES.", "#6 EDGE_CURVE: attribute 5 must be .T. or .F."},
    {"#3,.T.", "#4,.T.", "#6 EDGE_CURVE: #4 is CARTESIAN_POINT, which is not a CURVE"},
    {"CIRCLE(", "CLOTHOID(", "#6 EDGE_CURVE: #3 is CLOTHOID, which is not supported"},
    {"PLANE(", "DUPIN_CYCLIDE_SURFACE(", "line 15, #10 DUPIN_CYCLIDE_SURFACE: this kind of surface is not"},
    {"ADVANCED_FACE(", "CSG_SOLID(", "#11 CSG_SOLID: this kind of solid is not supported"},
    {"ADVANCED_FACE(", "LOCALLY_REFINED_SPLINE_SURFACE(", "this kind of surface is not supported"},
    {"(#9),#10", "(),#10", "#11 ADVANCED_FACE: its surface is endless"},
    {"EDGE_CURVE('',#5,#5,#3,.T.)", "SUBEDGE('',#5,#5,#6)", "#6 SUBEDGE: its parents are circular"},
    {"*,#6", "*,#7", "#7 ORIENTED_EDGE: circular reference"},
    {"PLANE('',#2)", "OFFSET_SURFACE('',#10,1.,.F.)", "#10 OFFSET_SURFACE: circular reference"},
    {"CIRCLE('',#2,2.)", "SURFACE_CURVE('',#3,(),.CURVE_3D.)", "#3 SURFACE_CURVE: circular reference"},
    {"CIRCLE('',#2,2.)", "B_SPLINE_CURVE_WITH_KNOTS('',1,(#1,#4),$,$,$,(2,1),(0.,1.),$)",
     "multiplicities add up to 3, but its degree and control points need 4"},
    {"CIRCLE('',#2,2.)", "BEZIER_CURVE('',99,(#1,#4),$,$,$)", "a whole number from 1 to 25, not 99"},
    {".CENTI.", ".CENTO.", "#14 SI_UNIT: the unit has an unknown prefix"},
};

START_TEST(names_the_place_and_the_cause)
{
    ssi_fixture_refuse(edited(faults[_i][0], faults[_i][1]), faults[_i][2]);
}
END_TEST

START_TEST(notices_truncation_anywhere)
{
    for (size_t size = strlen("ISO-10303-21"); size < strlen(clean) - strlen(";\n"); ++size) {
        byte_buffer file = {0};
        ssi_buffer_append(&file, clean, size);
        ssi_fixture_refuse(file, "the file is truncated");
    }
}
END_TEST

START_TEST(gives_a_model_or_a_message_for_any_damaged_byte)
{
    static const char damage[] = "1#('$.,)";
    for (size_t i = 0; i < 2 * strlen(clean); ++i) {
        byte_buffer file = edited("", "");
        file.bytes[i % file.size] = damage[(i + i / file.size) % sizeof damage];
        ssi_model *model = NULL;
        ssi_error error;
        const ssi_status status = ssi_step_read(&file, NULL, NULL, &model, &error);
        ck_assert(status == SSI_OK ? ssi_model_face_count(model) == 1
                                   : status == SSI_BAD_INPUT && error.message[0] && !model);
        ssi_model_free(model);
        ssi_buffer_release(&file);
    }
}
END_TEST

Suite *syntax_suite(void)
{
    Suite *suite = suite_create("syntax");
    TCase *tests = ssi_scratch_case(suite, "syntax");
    tcase_add_loop_test(tests, reads_other_spellings_alike, 0, COUNT_OF(harmless));
    tcase_add_test(tests, reads_lines_that_break_anywhere);
    tcase_add_loop_test(tests, names_the_place_and_the_cause, 0, COUNT_OF(faults));
    tcase_add_test(tests, notices_truncation_anywhere);
    tcase_add_test(tests, gives_a_model_or_a_message_for_any_damaged_byte);
    return suite;
}
