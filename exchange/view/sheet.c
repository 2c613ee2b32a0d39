/* An SVG file: the plots of a picture in rows. A section shows only its planes, and a model its drawing. */
#include "exchange/view/assets.h"
#include "exchange/view/drawing.h"
#include "exchange/view/panels.h"
#include "exchange/view/plot.h"

enum {
    MOST_COLUMNS = 4,
    DRAWING_COLUMNS = 2,
    MOST_DOMAINS = 8, /* A sheet of so few faces also shows the domain of each. */
    NARROW_SHEET_ZOOM = 2
};

static const double TESSELLATED = 0.3; /* The progress when a model has its triangles. */

typedef struct sheet {
    const picture *view;
    model_drawing drawing;
    size_t view_count; /* Of the drawing; they come first. */
    size_t first_panel, panel_count;
} sheet;

static void write_sheet(const sheet *page, byte_buffer *contents)
{
    const size_t count = page->view_count + page->panel_count, cells = count > 0 ? count : 1;
    const size_t most_columns = page->view_count > 0 ? DRAWING_COLUMNS : MOST_COLUMNS;
    const size_t columns = cells < most_columns ? cells : most_columns,
                 zoom = count == 1 || page->view_count > 0 ? NARROW_SHEET_ZOOM : 1;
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
                         page->view->subject->content == SSI_CONTENT_FINDINGS ? "no intersection"
                                                                              : "no faces");
    for (size_t i = 0; i < count && !contents->failed; ++i) {
        ssi_buffer_print(contents, "<g transform=\"translate(%zu %zu)\">", i % columns * PLOT_WIDTH,
                         i / columns * PLOT_HEIGHT);
        if (i < page->view_count)
            ssi_drawing_append_view(&page->drawing, i, contents);
        else
            ssi_view_draw_panel(
                page->view, &page->view->panels.items[page->first_panel + i - page->view_count], contents);
        ssi_buffer_print(contents, "</g>\n");
        watch_progress(contents->hook, i + 1, count);
    }
    ssi_buffer_print(contents, "</svg>\n");
}

static ssi_status plan_sheet(const picture *view, sheet *page, ssi_error *error)
{
    const file_subject *subject = view->subject;
    while (page->first_panel < view->panels.count && ssi_view_is_plane(view, 1) &&
           view->panels.items[page->first_panel].operand == 0)
        ++page->first_panel;
    page->panel_count = view->panels.count - page->first_panel;
    if (subject->content != SSI_CONTENT_MODEL || page->panel_count == 0)
        return SSI_OK;
    page->view_count = DRAWING_VIEWS;
    if (page->panel_count > MOST_DOMAINS || ssi_model_solid_count(subject->body.model) > 0)
        page->panel_count = 0;
    return ssi_drawing_prepare(subject->body.model, subject->options, &page->drawing, error);
}

ssi_status ssi_view_write_plots(const file_subject *subject, byte_buffer *contents, ssi_error *error)
{
    picture view;
    sheet page = {.view = &view};
    ssi_status status = ssi_view_plan(subject, &view, error);
    watch_begin_stage(contents->hook, 0, TESSELLATED);
    if (status == SSI_OK)
        status = plan_sheet(&view, &page, error);
    watch_begin_stage(contents->hook, page.view_count > 0 ? TESSELLATED : 0, COMPOSED);
    if (status == SSI_OK)
        write_sheet(&page, contents);
    ssi_tessellation_free(page.drawing.tessellation);
    ssi_arena_release(&view.memory);
    return status == SSI_OK ? ssi_buffer_status(contents, error) : status;
}
