// Uses the core from C++. A survey is among the calls that need the OpenMP runtime.
#include <ssi/builder.h>
#include <ssi/ssi.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>

static void require(bool holds, const char *complaint)
{
    if (!holds) {
        std::fprintf(stderr, "%s\n", complaint);
        std::exit(EXIT_FAILURE);
    }
}

static ssi_model *make_ball(double radius)
{
    const double pi = std::acos(-1.0);
    ssi_definition ball = {};
    ball.type = SSI_DEFINITION_ANALYTIC;
    ball.analytic = {SSI_SPHERE, {0, 0, 0}, {0, 0, 1}, {1, 0, 0},
                     radius,     0,         0,         {{0, 2 * pi}, {-pi / 2, pi / 2}}};
    ssi_face_input face = {};
    ssi_builder *builder = nullptr;
    ssi_model *model = nullptr;
    ssi_error error;
    require(ssi_builder_create(nullptr, &builder, &error) == SSI_OK &&
                ssi_builder_add_surface(builder, &ball, false, &face.surface, &error) == SSI_OK &&
                ssi_builder_add_face(builder, &face, &error) == SSI_OK &&
                ssi_builder_finish(builder, &model, &error) == SSI_OK,
            error.message);
    ssi_builder_free(builder);
    return model;
}

int main()
{
    require(ssi_version() == std::to_string(SSI_VERSION_MAJOR) + "." + std::to_string(SSI_VERSION_MINOR) +
                                 "." + std::to_string(SSI_VERSION_PATCH),
            "the library and its headers differ in version");

    ssi_model *ball = make_ball(5);
    const double plane[4] = {0, 0, 1, -3};
    ssi_options options = SSI_OPTIONS_INIT;
    options.threads = 2;
    ssi_survey *survey = nullptr;
    ssi_error error;
    require(ssi_survey_sections(ball, plane, 1, &options, &survey, &error) == SSI_OK, error.message);
    require(ssi_survey_wire_count(survey) == 1, "the section is not one wire");
    const double *point = ssi_survey_node(survey, 0)->xyz;
    require(std::hypot(std::hypot(point[0], point[1]) - 4, point[2] - 3) < 1e-6, "it is off the circle");
    ssi_survey_free(survey);
    ssi_model_free(ball);
    return EXIT_SUCCESS;
}
