/* What one query runs under: its options, its scratch memory and its account of work. */
#ifndef SSI_QUERY_CONTEXT_H
#define SSI_QUERY_CONTEXT_H

#include "kernel/base/memory.h"
#include "kernel/base/watch.h"
#include "kernel/math/nearest.h"
#include "ssi/intersect.h"

typedef struct query_context {
    ssi_options options; /* With every default filled in. */
    arena memory;
    watch hook;
    size_t work;
    ssi_status status;   /* The search goes on while this is SSI_OK. */
    const char *reason;  /* For SSI_INCOMPLETE. */
    ssi_surface *fitted; /* Stands in for a surface that has no exact nets. */
} query_context;

/* `reach` is the largest coordinate of the input. On SSI_OK the caller must finish the context. */
ssi_status ssi_query_start(query_context *context, const ssi_options *options, double reach,
                           ssi_error *error);

/* Counts one cell. False once the call is cancelled, out of work or has failed. */
bool ssi_query_step(query_context *context);

/* For a short step outside the search, which no limit on work stops. False once the call is cancelled. */
bool ssi_query_goes_on(query_context *context, size_t steps);

/* Stops the search with SSI_INCOMPLETE, unless it has stopped already. */
void ssi_query_give_up(query_context *context, const char *reason);

/* A search for nearest points whose cells count as the call's. Check it after use. */
nearest_finder ssi_query_finder(query_context *context, double accuracy);
void ssi_query_check_finder(query_context *context, const nearest_finder *finder);

void ssi_query_progress(const query_context *context, double fraction);

/* Replaces a surface that has no exact nets by one whose nets follow it well within the tolerance. On
 * failure the context's memory is released and the error is set. */
ssi_status ssi_query_fit_surface(query_context *context, const ssi_surface **surface, ssi_error *error);

/* Whether the nets of a surface that went through ssi_query_fit_surface() are near enough to prove anything.
 */
bool ssi_query_trusts_nets(const query_context *context, const ssi_surface *surface);

/* Releases the context's memory, and reports and returns its status. */
ssi_status ssi_query_finish(query_context *context, ssi_error *error);

#endif
