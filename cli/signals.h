/* Ctrl-C, SIGTERM and SIGHUP end the program at once, unless that could leave a temporary file behind. */
#ifndef SSI_CLI_SIGNALS_H
#define SSI_CLI_SIGNALS_H

#include <stdbool.h>

void ssi_cli_catch_signals(void);

/* From here on, a signal is only noted. */
void ssi_cli_hold_signals(void);

/* Whether one was. It has the form of the library's cancel hook; `unused` may be NULL. */
bool ssi_cli_stop_requested(void *unused);

/* Ends the program if a signal was noted, and otherwise lets the next one do so. */
void ssi_cli_release_signals(void);

#endif
