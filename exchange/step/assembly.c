#include "exchange/step/assembly.h"

#include "exchange/step/placement.h"

/* The slot of a placement is its representation's, or this if it is an item of several. */
#define SEVERAL_HOMES UINT32_MAX

void ssi_step_read_each(step_assembly *assembly, step_type type, step_entity_reader *read)
{
    bool wanted[STEP_TYPE_COUNT];
    for (step_type other = STEP_UNKNOWN; other < STEP_TYPE_COUNT; ++other)
        wanted[other] = ssi_step_is_a(other, type);
    step_file *file = assembly->file;
    for (size_t i = 0; i < file->count && ssi_step_goes_on(file, 1); ++i) {
        if (!wanted[file->instances[i].type])
            continue;
        const step_entity entity = ssi_step_open(file, &file->instances[i]);
        if (step_ok(file))
            read(assembly, &entity);
    }
}

/* NULL for another kind of representation, such as a drawing. */
static step_representation *representation_at(const step_assembly *assembly, const step_entity *owner,
                                              size_t index)
{
    const step_instance *instance = ssi_step_reference(owner, index, STEP_UNKNOWN);
    const bool shape = instance && ssi_step_is_a(instance->type, STEP_SHAPE_REPRESENTATION);
    return shape ? &assembly->representations[instance->slot - 1] : NULL;
}

step_part *ssi_step_product_at(const step_assembly *assembly, const step_entity *owner, size_t index)
{
    const step_instance *instance = ssi_step_reference(owner, index, STEP_UNKNOWN);
    const bool product = instance && ssi_step_is_a(instance->type, STEP_PRODUCT_DEFINITION);
    return product ? &assembly->parts[instance->slot - 1] : NULL;
}

static void add_representation(step_assembly *assembly, const step_entity *entity)
{
    const step_entity items = ssi_step_list(entity, 1);
    const bool has_context = ssi_step_kind(entity, 2) != STEP_UNSET;
    const step_entity context =
        has_context ? ssi_step_follow(entity, 2, STEP_UNKNOWN) : (step_entity){.file = entity->file};
    assembly->representations[assembly->representation_count++] =
        (step_representation){.items = items, .units = ssi_step_units(&context)};
    const uint32_t slot = entity->instance->slot = (uint32_t)assembly->representation_count;
    for (size_t i = 0; i < items.count; ++i) {
        step_instance *item = ssi_step_reference(&items, i, STEP_UNKNOWN);
        if (item && item->type == STEP_AXIS2_PLACEMENT_3D)
            item->slot = item->slot == 0 || item->slot == slot ? slot : SEVERAL_HOMES;
    }
}

static void add_product(step_assembly *assembly, const step_entity *definition)
{
    const step_entity formation = ssi_step_follow(definition, 2, STEP_UNKNOWN);
    const bool known = ssi_step_is_a(formation.type, STEP_PRODUCT_DEFINITION_FORMATION);
    const step_entity product = known ? ssi_step_follow(&formation, 2, STEP_UNKNOWN) : formation;
    const char *name = ssi_step_text(&product, 1, assembly->file->values);
    assembly->parts[assembly->part_count++] =
        (step_part){.source = definition->instance,
                    .name = name[0] ? name : ssi_step_text(&product, 0, assembly->file->values),
                    .product = true};
    definition->instance->slot = (uint32_t)assembly->part_count;
}

static step_neighbour *list_entry(step_file *file, step_representation *representation, step_neighbour *next)
{
    step_neighbour *entry = ssi_step_take(file, file->values, 1, sizeof *entry);
    if (entry)
        *entry = (step_neighbour){representation, next};
    return entry;
}

static void give(step_file *file, step_part *part, step_representation *representation)
{
    step_neighbour *entry = representation->latest == part ? NULL : list_entry(file, representation, NULL);
    if (!entry)
        return;
    *(part->representations ? &part->last_representation->next : &part->representations) = entry;
    part->last_representation = entry;
    representation->latest = part;
    if (!representation->part)
        representation->part = part;
}

/* What the product_definition_shape at `index` describes; nothing for other kinds of property. */
static step_entity described_at(const step_entity *owner, size_t index)
{
    const step_entity property = ssi_step_follow(owner, index, STEP_UNKNOWN);
    return ssi_step_is_a(property.type, STEP_PROPERTY_DEFINITION)
               ? ssi_step_follow(&property, 2, STEP_UNKNOWN)
               : (step_entity){.file = owner->file};
}

/* The shape of a usage, which holds a mapped item, belongs to the assembly that has that usage. */
static void define_shape(step_assembly *assembly, const step_entity *definition)
{
    const step_entity subject = described_at(definition, 0);
    step_representation *representation = representation_at(assembly, definition, 1);
    step_part *part = NULL;
    if (subject.instance && ssi_step_is_a(subject.type, STEP_PRODUCT_DEFINITION))
        part = &assembly->parts[subject.instance->slot - 1];
    else if (subject.type == STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE)
        part = ssi_step_product_at(assembly, &subject, 3);
    if (part && representation) {
        representation->defines = true;
        give(assembly->file, part, representation);
    }
}

/* The slot of a relationship is 1 if it places a component. */
static void mark_placing(step_assembly *assembly, const step_entity *dependent)
{
    (void)assembly;
    step_instance *relationship = ssi_step_reference(dependent, 0, STEP_REPRESENTATION_RELATIONSHIP);
    if (relationship)
        relationship->slot = 1;
}

static bool moves(const step_entity *relationship)
{
    return relationship->type == STEP_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION;
}

static void join_neighbours(step_assembly *assembly, const step_entity *relationship)
{
    step_representation *first = representation_at(assembly, relationship, 2);
    step_representation *second = representation_at(assembly, relationship, 3);
    if (!first || !second || moves(relationship) || relationship->instance->slot != 0)
        return;
    first->neighbours = list_entry(assembly->file, second, first->neighbours);
    second->neighbours = list_entry(assembly->file, first, second->neighbours);
}

/* A part has every representation that is related to its own without a move, short of other products'. */
static void gather(step_file *file, step_part *part)
{
    for (const step_neighbour *member = part->representations; member; member = member->next) {
        for (const step_neighbour *other = member->representation->neighbours; other; other = other->next) {
            if (!ssi_step_spend(&member->representation->items, sizeof *other))
                return;
            if (!other->representation->defines)
                give(file, part, other->representation);
        }
    }
}

static void gather_parts(step_assembly *assembly)
{
    for (size_t i = 0; i < assembly->part_count; ++i)
        gather(assembly->file, &assembly->parts[i]);
    for (size_t i = 0; i < assembly->representation_count && step_ok(assembly->file); ++i) {
        step_representation *representation = &assembly->representations[i];
        if (representation->part)
            continue;
        step_part *part = &assembly->parts[assembly->part_count++];
        *part = (step_part){.source = representation->items.instance, .name = ""};
        give(assembly->file, part, representation);
        gather(assembly->file, part);
    }
}

static void add_link(const step_entity *source, step_part *parent, step_part *child, ssi_placement placement)
{
    step_link *link = ssi_step_take(source->file, source->file->values, 1, sizeof *link);
    if (!link)
        return;
    *link = (step_link){source->instance, child, placement, NULL};
    *(parent->links ? &parent->last_link->next : &parent->links) = link;
    parent->last_link = link;
    parent->has_components |= !child->owners;
    child->placed = true;
}

/* The map that takes `from` onto `to`. */
static ssi_placement carry(const ssi_placement *from, const ssi_placement *to)
{
    const ssi_placement back = placement_inverse(from);
    return placement_product(to, &back);
}

/* From the coordinates of a relationship's first representation to those of its second. Some writers list
 * the two placements in the other order, which shows in the representations that hold them. */
static ssi_placement read_move(const step_entity *relationship, const step_representation *first,
                               const step_representation *second)
{
    if (!moves(relationship))
        return placement_identity();
    const step_entity transformation = ssi_step_follow(relationship, 4, STEP_UNKNOWN);
    if (transformation.type != STEP_ITEM_DEFINED_TRANSFORMATION)
        return ssi_step_placement(relationship, 4, second->units.length);
    const step_instance *a = ssi_step_reference(&transformation, 2, STEP_UNKNOWN);
    const step_instance *b = ssi_step_reference(&transformation, 3, STEP_UNKNOWN);
    const uint32_t first_slot = first->items.instance->slot, second_slot = second->items.instance->slot;
    const bool swapped = a && b && a->slot != b->slot &&
                         (a->slot == second_slot || a->slot == SEVERAL_HOMES) &&
                         (b->slot == first_slot || b->slot == SEVERAL_HOMES);
    const ssi_placement from = ssi_step_placement(&transformation, swapped ? 3 : 2, first->units.length);
    const ssi_placement to = ssi_step_placement(&transformation, swapped ? 2 : 3, second->units.length);
    return carry(&from, &to);
}

/* The first representation is the component, unless the usage, which may be of no type, says otherwise. */
static void link_components(step_assembly *assembly, const step_entity *relationship,
                            const step_entity *usage)
{
    const step_representation *first = representation_at(assembly, relationship, 2);
    const step_representation *second = representation_at(assembly, relationship, 3);
    if (!first || !second)
        return;
    const bool used = ssi_step_is_a(usage->type, STEP_PRODUCT_DEFINITION_RELATIONSHIP);
    step_part *parent = used ? ssi_step_product_at(assembly, usage, 3) : NULL;
    step_part *child = used ? ssi_step_product_at(assembly, usage, 4) : NULL;
    const bool inverted =
        parent && child && (first->part == parent || second->part == child) && first->part != second->part;
    if (!parent || !parent->representations)
        parent = (inverted ? first : second)->part;
    if (!child || !child->representations)
        child = (inverted ? second : first)->part;
    const ssi_placement move = read_move(relationship, first, second);
    if (parent != child || used)
        add_link(relationship, parent, child, inverted ? placement_inverse(&move) : move);
}

static void link_usage(step_assembly *assembly, const step_entity *dependent)
{
    const step_entity relationship = ssi_step_follow(dependent, 0, STEP_REPRESENTATION_RELATIONSHIP);
    const step_entity usage = described_at(dependent, 1);
    link_components(assembly, &relationship, &usage);
}

/* Without a usage, a product's own representation holds one that belongs to no product. */
static void link_unused(step_assembly *assembly, const step_entity *relationship)
{
    if (!moves(relationship) || relationship->instance->slot != 0)
        return;
    const step_representation *first = representation_at(assembly, relationship, 2);
    const step_representation *second = representation_at(assembly, relationship, 3);
    if (first && second && first->part->product && !second->part->product) {
        const ssi_placement move = read_move(relationship, first, second);
        add_link(relationship, first->part, second->part, placement_inverse(&move));
    } else {
        link_components(assembly, relationship, &(step_entity){.file = assembly->file});
    }
}

static void link_mapped_item(step_assembly *assembly, step_part *parent, const step_representation *holder,
                             step_instance *instance)
{
    const step_entity item = ssi_step_open(assembly->file, instance);
    const step_entity map = ssi_step_follow(&item, 1, STEP_REPRESENTATION_MAP);
    const step_representation *mapped = representation_at(assembly, &map, 1);
    if (!mapped)
        return;
    const ssi_placement from = ssi_step_placement(&map, 0, mapped->units.length);
    const ssi_placement to = ssi_step_placement(&item, 2, holder->units.length);
    add_link(&item, parent, mapped->part, carry(&from, &to));
}

/* Representations that belong to no product and have a camera show a model, and do not place it again. */
static bool is_view(const step_part *part)
{
    for (const step_neighbour *member = part->representations; member && !part->product;
         member = member->next)
        for (size_t i = 0; i < member->representation->items.count; ++i)
            if (ssi_step_refers_to(&member->representation->items, i, STEP_CAMERA_MODEL))
                return true;
    return false;
}

/* A mapped item counts once in a part, however many of its representations list it. */
static void link_mapped_items(step_assembly *assembly, step_part *part, uint32_t stamp)
{
    for (const step_neighbour *member = part->representations; member; member = member->next) {
        const step_entity *items = &member->representation->items;
        for (size_t i = 0; i < items->count && step_ok(assembly->file); ++i) {
            step_instance *item = ssi_step_reference(items, i, STEP_UNKNOWN);
            if (!item || item->type != STEP_MAPPED_ITEM || item->slot == stamp ||
                (item->slot && !part->product))
                continue;
            item->slot = stamp;
            link_mapped_item(assembly, part, member->representation, item);
        }
    }
}

/* Makes a representation that has no place yet go wherever a part goes. */
static void attach(const step_entity *source, step_part *owner, const step_representation *representation)
{
    step_part *part = representation ? representation->part : NULL;
    if (!owner || !part || part == owner || !part_takes_the_rest(part))
        return;
    for (const step_link *known = part->owners; known; known = known->next)
        if (known->child == owner || !ssi_step_spend(source, 1))
            return;
    step_link *entry = ssi_step_take(source->file, source->file->values, 1, sizeof *entry);
    if (!entry)
        return;
    *entry = (step_link){.child = owner, .next = part->owners};
    part->owners = entry;
    part->name = owner->name;
    add_link(source, owner, part, placement_identity());
}

/* A shape aspect, of any of its many subtypes, names the product's shape in its third attribute. Writers put
 * a property between it and the definition, or leave that out. */
static void attach_aspect(step_assembly *assembly, const step_entity *definition)
{
    step_entity aspect = ssi_step_follow(definition, 0, STEP_UNKNOWN);
    if (ssi_step_is_a(aspect.type, STEP_PROPERTY_DEFINITION))
        aspect = ssi_step_follow(&aspect, 2, STEP_UNKNOWN);
    if (!ssi_step_refers_to(&aspect, 2, STEP_PRODUCT_DEFINITION_SHAPE))
        return;
    const step_entity shape = ssi_step_follow(&aspect, 2, STEP_UNKNOWN);
    attach(definition, ssi_step_product_at(assembly, &shape, 2), representation_at(assembly, definition, 1));
}

/* Some writers list a representation among the items of another. */
static void attach_listed(step_assembly *assembly, const step_representation *holder)
{
    for (size_t i = 0; i < holder->items.count && holder->part && holder->part->product; ++i)
        if (ssi_step_refers_to(&holder->items, i, STEP_SHAPE_REPRESENTATION))
            attach(&holder->items, holder->part, representation_at(assembly, &holder->items, i));
}

static void note_usage(step_assembly *assembly, const step_entity *usage)
{
    if (!ssi_step_refers_to(usage, 3, STEP_PRODUCT_DEFINITION) ||
        !ssi_step_refers_to(usage, 4, STEP_PRODUCT_DEFINITION))
        return;
    step_part *parent = ssi_step_product_at(assembly, usage, 3),
              *child = ssi_step_product_at(assembly, usage, 4);
    if (parent && child) {
        parent->has_components = true;
        child->usage = usage->instance;
    }
}

void ssi_step_read_assembly(step_file *file, step_assembly *assembly)
{
    size_t representations = 0, products = 0;
    for (size_t i = 0; i < file->count && ssi_step_goes_on(file, 1); ++i) {
        representations += ssi_step_is_a(file->instances[i].type, STEP_SHAPE_REPRESENTATION);
        products += ssi_step_is_a(file->instances[i].type, STEP_PRODUCT_DEFINITION);
    }
    *assembly = (step_assembly){.file = file};
    assembly->representations =
        ssi_step_take(file, file->values, representations, sizeof(step_representation));
    assembly->parts = ssi_step_take(file, file->values, representations + products, sizeof(step_part));
    ssi_step_read_each(assembly, STEP_SHAPE_REPRESENTATION, add_representation);
    ssi_step_read_each(assembly, STEP_PRODUCT_DEFINITION, add_product);
    ssi_step_read_each(assembly, STEP_SHAPE_DEFINITION_REPRESENTATION, define_shape);
    ssi_step_read_each(assembly, STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION, mark_placing);
    ssi_step_read_each(assembly, STEP_REPRESENTATION_RELATIONSHIP, join_neighbours);
    gather_parts(assembly);
    ssi_step_read_each(assembly, STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION, link_usage);
    ssi_step_read_each(assembly, STEP_REPRESENTATION_RELATIONSHIP, link_unused);
    for (size_t i = 0; i < assembly->part_count; ++i)
        if (!is_view(&assembly->parts[i]))
            link_mapped_items(assembly, &assembly->parts[i], (uint32_t)i + 1);
    ssi_step_read_each(assembly, STEP_SHAPE_DEFINITION_REPRESENTATION, attach_aspect);
    for (size_t i = 0; i < assembly->representation_count; ++i)
        attach_listed(assembly, &assembly->representations[i]);
    ssi_step_read_each(assembly, STEP_ASSEMBLY_COMPONENT_USAGE, note_usage);
}
