/* An SVG file: the plots of a picture in rows. A section shows only its planes. */
#include "exchange/view/assets.h"
#include "exchange/view/panels.h"
#include "exchange/view/plot.h"

enum {
    MOST_COLUMNS = 4,
    LONE_PLOT_ZOOM = 2
};

static void write_sheet(const picture *view, byte_buffer *contents)
{
    size_t first = 0;
    while (first < view->panels.count && ssi_view_is_plane(view, 1) && view->panels.items[first].operand == 0)
        ++first;
    const size_t count = view->panels.count - first, cells = count > 0 ? count : 1;
    const size_t columns = cells < MOST_COLUMNS ? cells : MOST_COLUMNS,
                 zoom = count == 1 ? LONE_PLOT_ZOOM : 1;
    const size_t width = columns * PLOT_WIDTH, height = (cells + columns - 1) / columns * PLOT_HEIGHT;
    ssi_buffer_print(
        contents,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%zu\" viewBox=\"0 0 %zu %zu\">\n",
        zoom * width, zoom * height, width, height);
    ssi_buffer_print(contents,
                     "<style>\n%s</style>\n<rect class=\"paper\" width=\"100%%\" height=\"100%%\"/>\n",
                     ssi_view_plot_style);
    if (count == 0)
        ssi_buffer_print(contents, "<text class=\"heading\" x=\"20\" y=\"30\">%s</text>\n",
                         view->subject->content == SSI_CONTENT_FINDINGS ? "no intersection" : "no faces");
    for (size_t i = 0; i < count && !contents->failed; ++i) {
        ssi_buffer_print(contents, "<g transform=\"translate(%zu %zu)\">", i % columns * PLOT_WIDTH,
                         i / columns * PLOT_HEIGHT);
        ssi_view_draw_panel(view, &view->panels.items[first + i], contents);
        ssi_buffer_print(contents, "</g>\n");
    }
    ssi_buffer_print(contents, "</svg>\n");
}

ssi_status ssi_view_write_plots(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    picture view;
    const ssi_status status = ssi_view_plan(subject, &view, error);
    if (status == SSI_OK)
        write_sheet(&view, contents);
    ssi_arena_release(&view.memory);
    return status == SSI_OK ? ssi_buffer_status(contents, error) : status;
}
