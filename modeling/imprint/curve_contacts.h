/* Where two curves in space come within a distance of each other. */
#ifndef SSI_MODELING_IMPRINT_CURVE_CONTACTS_H
#define SSI_MODELING_IMPRINT_CURVE_CONTACTS_H

#include "modeling/imprint/imprint.h"
#include "ssi/query.h"

/* As an ssi_hit, with t on the first curve and s on the second. */
typedef struct curve_contact {
    ssi_hit_kind kind;
    double t[2];
    double s[2];
    double zone[2];
} curve_contact;

typedef ARRAY_OF(curve_contact) contact_list;

/* Replaces the list's items with the contacts within the options' tolerance. SSI_INCOMPLETE means that some
 * may be missing. */
ssi_status ssi_find_contacts(const ssi_spline *first, const ssi_spline *second, const ssi_options *options,
                             arena *memory, contact_list *found);

#endif
