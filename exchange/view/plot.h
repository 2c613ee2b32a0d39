/* One SVG plot: a box of some plane in a labelled frame, and the paths drawn in it. */
#ifndef SSI_EXCHANGE_VIEW_PLOT_H
#define SSI_EXCHANGE_VIEW_PLOT_H

#include "exchange/buffer.h"
#include "exchange/flatten.h"
#include "ssi/model.h"

enum {
    PLOT_WIDTH = 400,
    PLOT_HEIGHT = 346
};

/* A point p is drawn at ((p - origin) . across, (p - origin) . up), which lies in `box`. */
typedef struct plot_frame {
    vec3 origin, across, up;
    const char *labels[2]; /* NULL for a view without axes. */
    box3 box;
    /* Zero for lengths in space, which have one scale, a grid and a scale bar. Otherwise the box is a domain,
     * and is drawn this many times as wide as it is high. */
    double aspect;
} plot_frame;

typedef struct plot {
    byte_buffer *contents;
    plot_frame frame;
    double scale[2];
    double shift[2];
} plot;

/* The frame of a face's domain, in the proportions that it has in space, so that a round hole stays round. */
plot_frame ssi_plot_domain(const ssi_face *face);

vec3 ssi_plot_project(const plot_frame *frame, vec3 point);

/* Opens an <svg> and draws the frame. What is appended next is the heading, up to ssi_plot_end_heading(). */
plot ssi_plot_begin(byte_buffer *contents, plot_frame frame);
void ssi_plot_end_heading(const plot *drawing);
void ssi_plot_end(const plot *drawing);

/* These append the data of a <path>. The first corner is moved to, or with `joined` has a line to it. */
void ssi_plot_polyline(const plot *drawing, polyline line, bool reversed, bool joined);
void ssi_plot_spline(const plot *drawing, const ssi_spline *spline, bool reversed, bool joined);

#endif
