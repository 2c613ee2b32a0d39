/* ssi-bench-tessellate [--alone] [--divisor N] FILE...
 *
 * Tessellates each file to 1/N of its size (5000 by default), beside OpenCASCADE's BRepMesh, and measures
 * both meshes alike. Where the peer comes out finer than it was asked to, ssi is held to that finer error.
 * The exit status is 1 if a mesh of ours understates its deviation or leaves a solid open. */
#include "bench/cover/common.h"
#include "bench/cover/opencascade.h"
#include "cli/heap.h"
#include "kernel/math/vector.h"
#include "tests/modeling/tessellate/audit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    AUDIT_STEPS = 8
};

/* BRepMesh's own default, and the same for both. */
static const double ANGLE = 0.5;

/* A peer's error below this share of the tolerance is that of a model of planes. */
static const double NEGLIGIBLE = 0.01;

/* Of the tolerance: the error of the measure itself. */
static const double AUDIT_ERROR = 0.01;

typedef struct race {
    double divisor;
    bool alone;
    size_t compared, failed;
    double log_speed, least_speed, log_triangles;
} race;

static bool score_peer(const char *path, double chord, mesh_score *score)
{
#ifdef SSI_BENCH_OPENCASCADE
    return cover_mesh_by_opencascade(path, chord, ANGLE, AUDIT_STEPS, score);
#else
    *score = (mesh_score){0, 0, chord};
    fprintf(stderr, "%s: built without OpenCASCADE\n", path);
    return false;
#endif
}

static bool all_shells_closed(const ssi_model *model)
{
    for (size_t i = 0; i < ssi_model_shell_count(model); ++i)
        if (!ssi_model_shell(model, i)->closed)
            return false;
    return true;
}

static bool score_own(const char *name, const ssi_model *model, double chord, mesh_score *score)
{
    ssi_tessellation *mesh = NULL;
    ssi_error error;
    *score = (mesh_score){HUGE_VAL, 0, 0};
    for (int run = 0; run < COVER_RUNS; ++run) {
        ssi_tessellation_free(mesh);
        const double start = cover_seconds();
        (void)ssi_tessellate(model, chord, ANGLE, NULL, &mesh, &error);
        score->seconds = lesser(score->seconds, cover_seconds() - start);
    }
    if (error.status != SSI_OK)
        printf("%s: %s\n", name, error.message);
    mesh_audit audit;
    bool sound = mesh && audit_tessellation(model, mesh, AUDIT_STEPS, &audit);
    if (sound) {
        score->triangles = ssi_tessellation_triangles(mesh)->triangle_count;
        score->deviation = audit.deviation;
        const size_t open = all_shells_closed(model) ? audit.open_edges : 0;
        sound = open == 0 && audit.collapsed == 0 &&
                audit.deviation <= greater(chord, ssi_tessellation_deviation(mesh)) + AUDIT_ERROR * chord;
        if (!sound || audit.against_normal > 0)
            printf("%s: %zu open edges, %zu collapsed and %zu overturned triangles, deviation %.3g reported "
                   "as %.3g\n",
                   name, open, audit.collapsed, audit.against_normal, audit.deviation,
                   ssi_tessellation_deviation(mesh));
    }
    ssi_tessellation_free(mesh);
    return sound && error.status == SSI_OK;
}

static void run_file(race *all, const char *path)
{
    ssi_model *model = cover_read(path);
    if (!model) {
        ++all->failed;
        return;
    }
    double box[2][3];
    ssi_model_box(model, box[0], box[1]);
    const double asked = distance(vec3_load(box[0]), vec3_load(box[1])) / all->divisor;
    mesh_score peer = {0, 0, 0};
    mesh_score own;
    const bool compared = !all->alone && score_peer(path, asked, &peer);
    const double chord = peer.deviation > NEGLIGIBLE * asked ? lesser(asked, peer.deviation) : asked;
    all->failed += !score_own(cover_file_name(path), model, chord, &own);
    printf("%-30s %9.3f %9zu %6.2f", cover_file_name(path), 1e3 * own.seconds, own.triangles,
           own.deviation / asked);
    if (compared && own.triangles > 0) {
        const double speed = peer.seconds / own.seconds;
        printf(" | %9.3f %9zu %6.2f | %6.1fx", 1e3 * peer.seconds, peer.triangles, peer.deviation / asked,
               speed);
        ++all->compared;
        all->log_speed += log(speed);
        all->least_speed = lesser(all->least_speed, speed);
        all->log_triangles += log((double)own.triangles / (double)peer.triangles);
    }
    printf("\n");
    ssi_model_free(model);
}

int main(int count, char **words)
{
    race all = {.divisor = 5000, .least_speed = HUGE_VAL};
    int first = 1;
    for (; first + 1 < count && words[first][0] == '-'; ++first) {
        if (strcmp(words[first], "--alone") == 0)
            all.alone = true;
        else
            all.divisor = strcmp(words[first], "--divisor") == 0 ? strtod(words[++first], NULL) : 0;
    }
    if (first >= count || words[first][0] == '-' || !(all.divisor >= 1)) {
        fprintf(stderr, "usage: ssi-bench-tessellate [--alone] [--divisor N] FILE...\n");
        return 2;
    }
    ssi_keep_freed_memory();
    printf("Errors are measured, as shares of the tolerance.\n%-30s %9s %9s %6s | %9s %9s %6s | %7s\n",
           "file", "ssi ms", "triangles", "error", "BRepMesh", "triangles", "error", "speed");
    for (int i = first; i < count; ++i)
        run_file(&all, words[i]);
    if (all.compared > 0)
        printf("%zu files: %.1fx the speed (geometric mean; least %.1fx), with %.2f of the triangles\n",
               all.compared, exp(all.log_speed / (double)all.compared), all.least_speed,
               exp(all.log_triangles / (double)all.compared));
    return all.failed > 0;
}
