/* The manual page. */
#ifndef SSI_CLI_MANUAL_H
#define SSI_CLI_MANUAL_H

/* Prints ssi(1) in roff, from the tables of commands and options. */
void ssi_cli_print_manual(void);

#endif
