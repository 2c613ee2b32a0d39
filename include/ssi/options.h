/* The options of every call that allocates or can take long. */
#ifndef SSI_OPTIONS_H
#define SSI_OPTIONS_H

#include "ssi/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Start from SSI_OPTIONS_INIT. Zero in any field but `size` selects its default, and NULL in place of the
 * struct selects them all. A call checks every field, and uses those that apply. Lengths are model units. */
typedef struct ssi_options {
    size_t size; /**< sizeof(ssi_options) as the caller was compiled; fields beyond it take their defaults. */

    /** The greatest distance from a curve to either surface. The least accepted is 1e-11 of the largest
     * coordinate; the default is 1e-6, or that least value if it is greater. */
    double tolerance;

    const ssi_allocator *allocator;                /**< For the result and for scratch memory. */
    bool (*cancel)(void *user);                    /**< Polled; true stops the call with SSI_CANCELLED. */
    void (*progress)(void *user, double fraction); /**< Told a share of the work that rises from 0 to 1. */
    void *user;                                    /**< Passed to every hook. */
    size_t max_work; /**< A limit on cells plus marching steps; reaching it gives SSI_INCOMPLETE. */

    /* The four tolerances of Barnhill et al. Their defaults follow from `tolerance`. */
    double same_point_tolerance;   /**< Surfaces this near are in contact. At most `tolerance`. */
    double search_tolerance;       /**< How closely the search follows an offset or a caller's surface. */
    double curve_tolerance;        /**< The deviation that the fitter allows. At most `tolerance`. */
    double optimisation_tolerance; /**< If set, each curve also gets a polyline this near to it. */

    /** The most threads that a call on whole models may use, or SSI_ALL_THREADS; the default is one. With
     * more, the allocator must be thread-safe, and the hooks are called from any thread, one at a time. */
    size_t threads;

    /** Told of what a call passes over or doubts without failing, such as a mistyped key in a file. The
     * message is one line of UTF-8, and lasts until the hook returns. */
    void (*warn)(void *user, const char *message);
} ssi_options;

/** One thread for each processor. */
#define SSI_ALL_THREADS ((size_t)-1)

#define SSI_OPTIONS_INIT SSI_SIZED(ssi_options)

#ifdef __cplusplus
}
#endif

#endif
