#include "cli/facts.h"

#include "cli/summary.h"

#include <math.h>
#include <stdio.h>

typedef struct fact {
    const char *key;
    double value;
} fact;

typedef struct fact_sheet {
    double unit;
    bool json;
    double low[3], high[3];
} fact_sheet;

/* The counts, which lie below 2^53, print as whole numbers. */
static void print_json(const fact_sheet *sheet, const fact *facts, size_t count)
{
    if (sheet->unit > 0)
        printf("{\"unit\": \"mm\", \"file_unit_in_mm\": %.15g", sheet->unit);
    else
        printf("{\"unit\": null");
    for (size_t i = 0; i < count; ++i)
        printf(isfinite(facts[i].value) ? ", \"%s\": %.17g" : ", \"%s\": null", facts[i].key, facts[i].value);
    printf(", \"box\": [[%.17g, %.17g, %.17g], [%.17g, %.17g, %.17g]]}\n", sheet->low[0], sheet->low[1],
           sheet->low[2], sheet->high[0], sheet->high[1], sheet->high[2]);
}

static void print_lines(const fact_sheet *sheet, const fact *facts, size_t count)
{
    printf("unit: %s", sheet->unit > 0 ? "mm" : "none");
    if (sheet->unit > 0 && sheet->unit != 1)
        printf(" (the file's is %g mm)", sheet->unit);
    for (size_t i = 0; i < count; ++i) {
        putchar('\n');
        for (const char *letter = facts[i].key; *letter; ++letter)
            putchar(*letter == '_' ? ' ' : *letter);
        printf(": %.10g", facts[i].value);
    }
    const double noise = 1e-9 * hypot(hypot(sheet->high[0] - sheet->low[0], sheet->high[1] - sheet->low[1]),
                                      sheet->high[2] - sheet->low[2]);
    fputs("\nbox: ", stdout);
    ssi_cli_print_point(sheet->low, noise);
    fputs(" to ", stdout);
    ssi_cli_print_point(sheet->high, noise);
    putchar('\n');
}

static void print_sheet(const fact_sheet *sheet, const fact *facts, size_t count)
{
    (sheet->json ? print_json : print_lines)(sheet, facts, count);
}

/* A sheet may have faces that are turned either way, but a solid must use an edge as often one way as the
 * other. */
static bool is_open(const ssi_model *model, const ssi_edge *edge)
{
    int balance = 0;
    for (const ssi_edge_use *use = edge->uses; use < edge->uses + edge->use_count; ++use) {
        const ssi_face *face = ssi_model_face(model, use->face);
        if (ssi_model_shell(model, face->shell)->solid != SSI_NO_INDEX)
            balance += face->loops[use->loop].coedges[use->coedge].reversed == face->reversed ? 1 : -1;
    }
    return edge->use_count == 1 || balance != 0;
}

static void print_model(fact_sheet *sheet, const ssi_model *model)
{
    size_t open_edges = 0;
    double loosest = 0;
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i) {
        open_edges += is_open(model, ssi_model_edge(model, i));
        loosest = fmax(loosest, ssi_model_edge(model, i)->tolerance);
    }
    const fact facts[] = {
        {"solids", (double)ssi_model_solid_count(model)},
        {"shells", (double)ssi_model_shell_count(model)},
        {"faces", (double)ssi_model_face_count(model)},
        {"edges", (double)ssi_model_edge_count(model)},
        {"vertices", (double)ssi_model_vertex_count(model)},
        {"open_edges", (double)open_edges},
        {"edge_tolerance", loosest},
        {"area", ssi_model_area(model)},
        {"volume", ssi_model_volume(model)},
    };
    ssi_model_box(model, sheet->low, sheet->high);
    print_sheet(sheet, facts, sizeof facts / sizeof *facts);
}

static void print_mesh(fact_sheet *sheet, const ssi_mesh *mesh, const ssi_mesh_measures *measures)
{
    const fact facts[] = {
        {"solids", measures->closed ? (double)measures->shells : 0},
        {"shells", (double)measures->shells},
        {"faces", (double)ssi_mesh_triangles(mesh)->triangle_count},
        {"vertices", (double)ssi_mesh_triangles(mesh)->vertex_count},
        {"open_edges", (double)measures->open_edges},
        {"non_manifold_edges", (double)measures->non_manifold_edges},
        {"area", measures->area},
        {"volume", measures->volume},
    };
    ssi_mesh_box(mesh, sheet->low, sheet->high);
    print_sheet(sheet, facts, sizeof facts / sizeof *facts);
}

ssi_status ssi_cli_print_facts(const ssi_model *model, const ssi_mesh *mesh, double unit, bool json,
                               ssi_error *error)
{
    fact_sheet sheet = {.unit = unit, .json = json};
    if (!mesh) {
        print_model(&sheet, model);
        return SSI_OK;
    }
    ssi_mesh_measures measures;
    const ssi_status status = ssi_mesh_measure(mesh, NULL, &measures, error);
    if (status == SSI_OK)
        print_mesh(&sheet, mesh, &measures);
    return status;
}
