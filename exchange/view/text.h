/* Putting text from files into a page or a plot, so that it stays text. */
#ifndef SSI_EXCHANGE_VIEW_TEXT_H
#define SSI_EXCHANGE_VIEW_TEXT_H

#include "exchange/buffer.h"

typedef enum text_syntax {
    TEXT_IN_MARKUP, /* Between the tags of HTML or XML. */
    TEXT_IN_SCRIPT  /* Between the quotes of a JSON string, inside a script element. */
} text_syntax;

/* Accepts NULL. A control character, or a byte that is not UTF-8, becomes the replacement character. */
void ssi_view_append_text(byte_buffer *contents, const char *text, text_syntax syntax);

/* Appends, for example, "face 3 (deck)". The name may be NULL or empty. */
void ssi_view_append_label(byte_buffer *contents, const char *noun, size_t index, const char *name,
                           text_syntax syntax);

#endif
