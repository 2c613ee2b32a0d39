/* Where two curves in space come within a distance of each other. */
#ifndef SSI_MODELING_SURVEY_CONTACTS_H
#define SSI_MODELING_SURVEY_CONTACTS_H

#include "modeling/survey/view.h"
#include "ssi/query.h"

/* In reaches: as in ssi/query.h, a contact lasts until the gap is this wide. */
#define ZONE_GAP 2.0

/* As an ssi_hit, with t on the first curve and s on the second. */
typedef struct curve_contact {
    ssi_hit_kind kind;
    double t[2];
    double s[2];
    double zone[2];
} curve_contact;

typedef ARRAY_OF(curve_contact) contact_list;

/* Replaces the list's items. Of the options it uses the allocator, the cancel hook and the work limit.
 * SSI_INCOMPLETE means that some may be missing. */
ssi_status ssi_find_contacts(const boxed_curve *first, const boxed_curve *second, double reach,
                             const ssi_options *options, arena *memory, contact_list *found);

/* The options for a query at another tolerance. */
ssi_options ssi_query_options(const ssi_options *options, double tolerance);

#endif
