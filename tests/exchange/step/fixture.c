#include "tests/exchange/step/fixture.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct expansion {
    byte_buffer instances;
    size_t count;
} expansion;

static size_t number_for(expansion *nested, const char *text)
{
    byte_buffer tail = {0};
    ssi_buffer_print(&tail, "=%s;\n", text);
    const char *found = nested->count > 0 ? strstr(nested->instances.bytes, tail.bytes) : NULL;
    size_t number = FIRST_NESTED_ID + nested->count;
    if (found) {
        while (*found != '#')
            --found;
        number = strtoul(found + 1, NULL, 10);
    } else {
        ssi_buffer_print(&nested->instances, "#%zu%s", number, tail.bytes);
        ++nested->count;
    }
    ssi_buffer_release(&tail);
    return number;
}

/* Copies text up to its end or to a closing brace, and returns that place. */
static const char *expand(expansion *nested, const char *at, byte_buffer *text)
{
    for (; *at != '\0' && *at != '}'; ++at) {
        if (*at != '{') {
            ssi_buffer_append(text, at, 1);
            continue;
        }
        byte_buffer inner = {0};
        at = expand(nested, at + 1, &inner);
        ck_assert_int_eq(*at, '}');
        ssi_buffer_print(text, "#%zu", number_for(nested, inner.bytes));
        ssi_buffer_release(&inner);
    }
    return at;
}

byte_buffer ssi_fixture_file(const char *format, ...)
{
    char statements[1 << 16];
    va_list arguments;
    va_start(arguments, format);
    const int size = vsnprintf(statements, sizeof statements, format, arguments);
    va_end(arguments);
    ck_assert_int_lt(size, (int)sizeof statements);
    expansion nested = {0};
    byte_buffer file = {0};
    ssi_buffer_print(&file,
                     "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('CONFIG_CONTROL_DESIGN'));\nENDSEC;\nDATA;\n");
    ck_assert_int_eq(*expand(&nested, statements, &file), '\0');
    ssi_buffer_print(&file, "\n%sENDSEC;\nEND-ISO-10303-21;\n",
                     nested.count > 0 ? nested.instances.bytes : "");
    ssi_buffer_release(&nested.instances);
    return file;
}

byte_buffer ssi_fixture_items(const char *items)
{
    return ssi_fixture_file("#1=SHAPE_REPRESENTATION('',(%s)," CONTEXT(MILLIMETRE, DEGREE) ");", items);
}

ssi_model *ssi_fixture_read(byte_buffer file)
{
    ssi_model *model = NULL;
    ssi_error error;
    const ssi_status status = ssi_step_read(&file, NULL, NULL, &model, &error);
    ck_assert_msg(status == SSI_OK, "%s", error.message);
    ck_assert_msg(ssi_model_check(model, &error) == SSI_OK, "%s", error.message);
    ssi_buffer_release(&file);
    return model;
}

void ssi_fixture_refuse(byte_buffer file, const char *message)
{
    ssi_model *model = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_step_read(&file, NULL, NULL, &model, &error), SSI_BAD_INPUT);
    ck_assert_ptr_null(model);
    assert_contains(error.message, message);
    ssi_buffer_release(&file);
}
