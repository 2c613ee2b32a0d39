/* Contacts that are points. Within a tolerance every contact has some length, so it is first traced, and then
 * judged. A collapsed chain stays as a landmark that shows how far its vertex reaches. */
#ifndef SSI_CONTACT_COLLAPSE_H
#define SSI_CONTACT_COLLAPSE_H

#include "ssi/march/trace.h"
#include "ssi/start/seeds.h"

bool ssi_chain_is_point(job *task, const chain *traced);

/* A vertex that the chain already has, or that a landmark within `reach` holds it to; else NO_VERTEX. */
int ssi_chain_anchor(graph *net, const chain *traced, double reach);

/* Makes the chain stand for a vertex. */
void ssi_collapse_chain(graph *net, const chain *traced, int index);

/* A vertex that is a contact in itself; NO_VERTEX when memory runs out. */
int ssi_add_contact_vertex(graph *net, const place *at, vec3 xyz);

/* A surface that narrows to a spike, as a horn torus does, is thinner than the tolerance for some way from
 * its tip. Its normals there mean nothing. */
bool ssi_is_on_spike(const graph *net, const seed *start);

/* Whether a closed surface is no thicker there than one place, as on the spike of a horn torus. A curve round
 * it is a touch. */
bool ssi_is_on_thread(job *task, const place *at);

/* Whether a chain only runs out along a spike from its tip, and was stuck there. */
bool ssi_chain_is_spike(const graph *net, const chain *traced);

#endif
