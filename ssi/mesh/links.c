#include "ssi/mesh/links.h"

#include "ssi/result.h"

/* Whether two patches leave their common edge in the same direction. */
static bool lie_alike(const mesh_scene *scene, const mesh_segment *a, const mesh_segment *b)
{
    if (a->triangle[0] == b->triangle[0])
        return a->sense == b->sense;
    return scene_side(scene, a->triangle[0], b->triangle[0]) == 0 &&
           a->sense * b->sense == scene_agreement(scene, a->triangle[0], b->triangle[0]);
}

/* Joins the patches along an edge. Returns one that it bounds, or NULL, and tells whether it is interior. */
static const mesh_segment *join_patches(const mesh_network *net, size_t first, size_t end, size_t *areas,
                                        bool *interior)
{
    const mesh_segment *bounded = NULL;
    for (size_t i = first; i < end; ++i) {
        const mesh_segment *use = network_use(net, i);
        if (use->patch == NO_INDEX)
            continue;
        if (bounded) {
            unite_sets(areas, bounded->patch, use->patch);
            *interior = *interior || !lie_alike(&net->scene, bounded, use);
        } else {
            bounded = use;
        }
    }
    return bounded;
}

static mesh_segment swap_triangles(mesh_segment use)
{
    const uint8_t carrier = (uint8_t)(use.carrier == CARRIED_BY_PLANES ? use.carrier : (use.carrier + 3) % 6);
    return (mesh_segment){use.from,           use.to,  {use.triangle[1], use.triangle[0]}, use.patch,
                          (int8_t)-use.sense, carrier, {use.wing[1], use.wing[0]}};
}

/* Within one mesh, the two triangles of a segment come in no particular order. This puts those of one sheet
 * first in all the uses of an edge: the partners of one triangle are the other sheet. */
static void sort_sheets(mesh_network *net, size_t first, size_t end)
{
    const uint32_t anchor = network_use(net, first)->triangle[0];
    for (size_t i = first + 1; i < end; ++i) {
        mesh_segment *use = &net->segments.items[net->edges.items[i].value];
        bool swapped = false;
        for (size_t j = first; j < end && !swapped; ++j) {
            const uint32_t *other = network_use(net, j)->triangle;
            swapped = (other[0] == anchor && other[1] == use->triangle[0]) ||
                      (other[1] == anchor && other[0] == use->triangle[0]);
        }
        if (swapped)
            *use = swap_triangles(*use);
    }
}

/* Whether four uses are those of an edge of A along an edge of B, with two triangles of each. */
static bool find_wedges(const mesh_network *net, size_t first, uint32_t wedge[2][2])
{
    for (int side = 0; side < 2; ++side) {
        wedge[side][0] = wedge[side][1] = network_use(net, first)->triangle[side];
        for (size_t i = first; i < first + 4; ++i) {
            const mesh_segment *use = network_use(net, i);
            if (use->sense != 0 && use->wing[side] == 0)
                return false;
            if (use->triangle[side] != wedge[side][0])
                wedge[side][1] = use->triangle[side];
        }
    }
    return wedge[0][0] != wedge[0][1] && wedge[1][0] != wedge[1][1];
}

/* A crosses if its two triangles lie on different sides of B's two. */
static int8_t sense_at_wedges(const mesh_network *net, size_t first, uint32_t wedge[2][2])
{
    int sides[2][2] = {{0, 0}, {0, 0}};
    int8_t senses[2] = {0, 0};
    for (size_t i = first; i < first + 4; ++i) {
        const mesh_segment *use = network_use(net, i);
        const bool second_a = use->triangle[0] == wedge[0][1], second_b = use->triangle[1] == wedge[1][1];
        sides[second_a][second_b] = (int)use->wing[0];
        if (!second_a)
            senses[second_b] = use->sense;
    }
    const int side = side_of_wedge(&net->scene, wedge[1], sides[0]);
    if (side == side_of_wedge(&net->scene, wedge[1], sides[1]))
        return 0;
    return senses[sides[0][0] != side];
}

/* Whether some triangle is passed through, by one triangle or by two that meet in the edge. */
static bool passes_through(const mesh_network *net, size_t first, size_t end)
{
    for (size_t i = first; i < end; ++i) {
        const mesh_segment *a = network_use(net, i);
        if (a->sense != 0 && a->wing[0] == 0 && a->wing[1] == 0)
            return true;
        for (size_t j = first; j < i; ++j) {
            const mesh_segment *b = network_use(net, j);
            for (int k = 0; k < 2; ++k) {
                if (a->triangle[k] == b->triangle[k] && a->wing[k] == 0 &&
                    a->wing[1 - k] * b->wing[1 - k] < 0)
                    return true;
            }
        }
    }
    return false;
}

/* The direction of Na x Nb along an edge, or 0 if the meshes only touch there. The senses of the uses cancel
 * at a touch, but also where two sheets lie back to back, or a triangle is wound the wrong way. */
static int8_t sense_of_crossing(const mesh_network *net, size_t first, size_t end)
{
    uint32_t wedge[2][2];
    if (end - first == 4 && find_wedges(net, first, wedge))
        return sense_at_wedges(net, first, wedge);
    int sum = 0, last = 0;
    for (size_t i = first; i < end; ++i) {
        sum += network_use(net, i)->sense;
        last = network_use(net, i)->sense ? network_use(net, i)->sense : last;
    }
    return (int8_t)(sum == 0 && passes_through(net, first, end) ? last : sign_of(sum));
}

bool ssi_find_links(mesh_network *net, link_set *links)
{
    *links = (link_set){.areas = work_make_sets(net->work, net->patch_count)};
    for (size_t first = 0, end = 0; first < net->edges.count && work_goes_on(net->work); first = end) {
        end = equal_keys_end(&net->edges, first);
        bool interior = false;
        const mesh_segment *bounded = join_patches(net, first, end, links->areas, &interior);
        if (interior)
            continue;
        mesh_link link = {net->edges.items[first].value, SSI_CONTACT_OVERLAP, 0};
        if (bounded) {
            link.segment = (uint32_t)(bounded - net->segments.items);
            link.sense = bounded->sense;
        } else {
            if (network_use(net, first)->triangle[1] < scene_first_of_b(&net->scene))
                sort_sheets(net, first, end);
            link.sense = sense_of_crossing(net, first, end);
            link.contact = link.sense ? SSI_CONTACT_TRANSVERSAL : SSI_CONTACT_TANGENT;
        }
        (void)WORK_PUSH(net->work, links->list, link);
    }
    return work_is_sound(net->work);
}
