/* What a file has and the model does not. The loss of a whole product is a fault, and any other a warning.
 * Nothing is built after this, so the slots of the items that were passed over are free to mark them. */
#include "exchange/names.h"
#include "exchange/step/assembly.h"

#include <string.h>

enum {
    SEEN = 1 /* The slot of an item that has been counted, or of a document that no missing shape is in. */
};

/* Each kind is warned of once, at its first instance. */
typedef enum omission_kind {
    OMITTED_TRIANGLES,
    OMITTED_CURVES,
    OMITTED_UNKNOWN,
    OMITTED_PRODUCT,
    OMITTED_PLACE,
    OMISSION_KINDS
} omission_kind;

typedef struct omission {
    step_instance *first;
    size_t count;
} omission;

static void note(omission *kind, step_instance *instance)
{
    if (kind->count++ == 0)
        kind->first = instance;
}

static void warn_of(step_file *file, const omission omitted[OMISSION_KINDS])
{
    static const char *const wording[] = {
        [OMITTED_TRIANGLES] = "tessellated geometry is passed over",
        [OMITTED_CURVES] = "curves that bound no face are passed over",
        [OMITTED_UNKNOWN] = "this kind of item is not known, and is passed over",
        [OMITTED_PRODUCT] = "this product has no faces",
        [OMITTED_PLACE] = "this component has no placement, so it is read once and unmoved"};
    for (size_t kind = 0; kind < OMISSION_KINDS; ++kind) {
        const step_entity first = {.file = file, .instance = omitted[kind].first};
        if (omitted[kind].count > 1)
            ssi_step_warn(&first, "%s (the first of %zu)", wording[kind], omitted[kind].count);
        else
            ssi_step_warn(&first, "%s", wording[kind]);
    }
}

/* A product that is meant to have a shape of its own, unlike an assembly or the record of a document. */
static bool lacks_faces(const step_part *part)
{
    return part->product && part->face_count == 0 && !part->has_components &&
           (part->representations || part->usage);
}

/* Whether a tessellation names the exact solid, shell or face that it is a picture of. */
static bool pictures_a_brep(step_file *file, step_instance *item)
{
    if (item->type == STEP_TESSELLATED_ITEM)
        return false;
    const step_entity entity = ssi_step_open(file, item);
    return ssi_step_kind(&entity, item->type == STEP_TESSELLATED_FACE ? 4 : 2) == STEP_REFERENCE;
}

static void check_items(const step_entity *items, bool only_shape, omission omitted[OMISSION_KINDS]);

static void check_item(step_file *file, step_instance *item, bool only_shape,
                       omission omitted[OMISSION_KINDS])
{
    const step_type type = item->type;
    const bool triangles = ssi_step_is_a(type, STEP_TESSELLATED_ITEM),
               set = ssi_step_is_a(type, STEP_GEOMETRIC_SET);
    const bool unknown = type == STEP_UNKNOWN || type == STEP_REPRESENTATION_ITEM;
    if (triangles && only_shape)
        ssi_step_fail(&(step_entity){.file = file, .instance = item},
                      "tessellated geometry is not supported; export a B-rep, or a mesh as STL");
    if (!(triangles || set || unknown || ssi_step_is_a(type, STEP_CURVE)) || item->slot == SEEN)
        return;
    item->slot = SEEN;
    if (set) {
        const step_entity entity = ssi_step_open(file, item);
        if (!ssi_step_enter(&entity))
            return;
        const step_entity members = ssi_step_list(&entity, 1);
        check_items(&members, only_shape, omitted);
        ssi_step_leave(&entity);
    } else if (!triangles || !pictures_a_brep(file, item)) {
        note(&omitted[triangles ? OMITTED_TRIANGLES : unknown ? OMITTED_UNKNOWN : OMITTED_CURVES], item);
    }
}

/* @param only_shape  The items belong to a product that has no faces. */
static void check_items(const step_entity *items, bool only_shape, omission omitted[OMISSION_KINDS])
{
    for (size_t i = 0; i < items->count && step_ok(items->file); ++i) {
        step_instance *item =
            ssi_step_refers_to(items, i, STEP_UNKNOWN) ? ssi_step_reference(items, i, STEP_UNKNOWN) : NULL;
        if (item)
            check_item(items->file, item, only_shape, omitted);
    }
}

/* A document that is tied to products, none of which lacks faces, is not where a missing shape went. */
static void clear_document(step_assembly *assembly, const step_entity *reference)
{
    if (!ssi_step_refers_to(reference, 0, STEP_DOCUMENT_FILE) || ssi_step_kind(reference, 2) != STEP_LIST)
        return;
    const step_entity items = ssi_step_list(reference, 2);
    bool harmless = items.count > 0;
    for (size_t i = 0; harmless && i < items.count; ++i) {
        const step_part *product = ssi_step_refers_to(&items, i, STEP_PRODUCT_DEFINITION)
                                       ? ssi_step_product_at(assembly, &items, i)
                                       : NULL;
        harmless = product && !lacks_faces(product);
    }
    step_instance *document = ssi_step_reference(reference, 0, STEP_UNKNOWN);
    if (document)
        document->slot = harmless && document->slot <= SEEN ? SEEN : SEEN + 1;
}

/* Any file may hold a shape, unless its name is that of a text or a picture. */
static void refuse_file(const step_entity *document, const char *name)
{
    static const char *const papers[] = {".pdf", ".txt",  ".doc", ".docx", ".xls",  ".xlsx", ".csv",
                                         ".htm", ".html", ".png", ".jpg",  ".jpeg", ".tif",  ".tiff"};
    const char *extension = strrchr(name, '.');
    for (size_t i = 0; extension && i < sizeof papers / sizeof *papers; ++i)
        if (ssi_matches_in_any_case(extension, papers[i]))
            return;
    ssi_step_fail(document, "a part is in another file, \"%.100s\"; export the assembly as one file", name);
}

static void check_document(step_assembly *assembly, const step_entity *document)
{
    if (document->instance->slot != SEEN)
        refuse_file(document, ssi_step_text(document, 0, assembly->file->values));
}

/* An assignment gives the name of a document's file, in place of the document's own. */
static void check_assignment(step_assembly *assembly, const step_entity *assignment)
{
    if (ssi_step_kind(assignment, 3) != STEP_LIST)
        return;
    const step_entity items = ssi_step_list(assignment, 3);
    for (size_t i = 0; i < items.count; ++i) {
        step_instance *document = ssi_step_refers_to(&items, i, STEP_DOCUMENT_FILE)
                                      ? ssi_step_reference(&items, i, STEP_UNKNOWN)
                                      : NULL;
        if (!document || document->slot == SEEN)
            continue;
        refuse_file(&(step_entity){.file = assembly->file, .instance = document},
                    ssi_step_text(assignment, 0, assembly->file->values));
        document->slot = SEEN;
    }
}

/* AP203 lists the documents in the product's definition. */
static void check_own_documents(step_assembly *assembly, const step_entity *definition)
{
    if (!lacks_faces(&assembly->parts[definition->instance->slot - 1]) ||
        ssi_step_kind(definition, 4) != STEP_LIST)
        return;
    const step_entity documents = ssi_step_list(definition, 4);
    for (size_t i = 0; i < documents.count; ++i) {
        const step_entity document = ssi_step_follow(&documents, i, STEP_UNKNOWN);
        if (document.type == STEP_DOCUMENT)
            check_document(assembly, &document);
    }
}

static void refuse_external_parts(step_assembly *assembly)
{
    ssi_step_read_each(assembly, STEP_APPLIED_DOCUMENT_REFERENCE, clear_document);
    ssi_step_read_each(assembly, STEP_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT, check_assignment);
    ssi_step_read_each(assembly, STEP_DOCUMENT_FILE, check_document);
    ssi_step_read_each(assembly, STEP_PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS, check_own_documents);
}

void ssi_step_report_omissions(step_assembly *assembly)
{
    step_file *file = assembly->file;
    omission omitted[OMISSION_KINDS] = {{NULL, 0}};
    bool has_empty_product = false;
    for (size_t i = 0; i < assembly->part_count && ssi_step_goes_on(file, 1); ++i) {
        const step_part *part = &assembly->parts[i];
        const bool only_shape = lacks_faces(part->owners ? part->owners->child : part);
        for (const step_neighbour *member = part->representations; member; member = member->next)
            check_items(&member->representation->items, only_shape, omitted);
        has_empty_product |= lacks_faces(part);
        if (part->usage && lacks_faces(part))
            note(&omitted[OMITTED_PRODUCT], part->source);
        else if (part->usage && part->face_count > 0 && !part->placed)
            note(&omitted[OMITTED_PLACE], part->usage);
    }
    for (size_t i = 0; i < file->count && ssi_step_goes_on(file, 1); ++i)
        if (file->instances[i].type == STEP_TESSELLATED_SOLID)
            check_item(file, &file->instances[i], false, omitted);
    if (has_empty_product)
        refuse_external_parts(assembly);
    warn_of(file, omitted);
}
