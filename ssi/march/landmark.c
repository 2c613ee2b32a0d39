#include "ssi/march/landmark.h"

bool ssi_landmark_near(const graph *net, size_t index, vec3 point, double radius, landmark *found)
{
    if (index < net->landmark_vertices.count) {
        const int number = net->landmark_vertices.items[index];
        const vertex *mark = &net->vertices.items[number];
        const vec3 away = sub(mark->xyz, point);
        *found = (landmark){number, NULL, {.xyz = mark->xyz}};
        return mark->landmark && dot(away, away) <= radius * radius;
    }
    found->route = net->landmark_paths.items[index - net->landmark_vertices.count];
    found->vertex = found->route->stands_for;
    return !found->route->dropped && ssi_path_nearest(found->route, point, radius, &found->at);
}

bool ssi_landmark_holding(const graph *net, const place *at, vec3 point, double reach, landmark *found)
{
    bool held = false;
    for (size_t i = 0; i < landmark_count(net); ++i) {
        landmark near;
        if (ssi_landmark_near(net, i, point, reach, &near) &&
            ssi_is_connected(net->task, at, point, near.at.xyz)) {
            *found = near;
            held = true;
            /* A curve must be clearly nearer to displace the vertex that it ends at. */
            reach = 0.9 * distance(point, near.at.xyz) - net->task->limit.converged;
            if (reach <= 0)
                break;
        }
    }
    return held;
}

void ssi_landmark_prefer_end(const graph *net, landmark *found, double reach)
{
    if (found->vertex != NO_VERTEX)
        return;
    double nearest = greater(found->route->reach, reach / 2);
    for (int end = 0; end < 2; ++end) {
        const double away = distance(net->vertices.items[found->route->end[end]].xyz, found->at.xyz);
        if (away <= nearest) {
            nearest = away;
            found->vertex = found->route->end[end];
        }
    }
}

int ssi_landmark_vertex(graph *net, const landmark *found)
{
    return found->vertex != NO_VERTEX ? found->vertex : ssi_graph_split(net, found->route, &found->at);
}
