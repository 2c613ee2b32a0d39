/* The files of exchange/view/page/, which the build turns into strings. */
#ifndef SSI_EXCHANGE_VIEW_ASSETS_H
#define SSI_EXCHANGE_VIEW_ASSETS_H

/* The page up to its plots, with its style sheets in place. */
extern const char ssi_view_page_start[];

/* The scripts, joined. */
extern const char ssi_view_script[];

extern const char ssi_view_plot_style[];

#endif
