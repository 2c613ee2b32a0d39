/* How much a reader of linked entities has taken in. See MOST_READINGS. */
#ifndef SSI_EXCHANGE_READING_H
#define SSI_EXCHANGE_READING_H

#include "kernel/base/error.h"
#include "kernel/base/limits.h"
#include "kernel/base/watch.h"

#include <inttypes.h>

/* The progress of reading when the text has been parsed, and when the model has been built. */
#define PARSED 0.2
#define BUILT 0.99

typedef struct reading_account {
    watch hook;
    uint64_t spent, allowed; /* In bytes. */
} reading_account;

static inline reading_account reading_open(size_t file_size, const ssi_options *options)
{
    return (reading_account){ssi_watch(options), 0,
                             MOST_READINGS * (uint64_t)file_size + SPARE_READING_BYTES};
}

static inline bool reading_is_overdrawn(const reading_account *account)
{
    return account->spent > account->allowed;
}

/* Counts text that is read, or work that is worth as much. SSI_BAD_INPUT beyond the limit, or SSI_CANCELLED.
 */
static inline ssi_status reading_spend(reading_account *account, size_t bytes, ssi_error *error)
{
    account->spent += bytes;
    if (!watch_goes_on(&account->hook, bytes))
        return ssi_report(error, SSI_CANCELLED);
    if (!reading_is_overdrawn(account))
        return SSI_OK;
    return ssi_fail(error, SSI_BAD_INPUT,
                    "entities are used over and over: with this one they come to %" PRIu64
                    " bytes; the limit is %" PRIu64 ", which is %d times the file and %d more",
                    account->spent, account->allowed, MOST_READINGS, SPARE_READING_BYTES);
}

#endif
