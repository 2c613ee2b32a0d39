/* How a program of this project, though never the library, sets up the C library's heap. */
#ifndef SSI_CLI_HEAP_H
#define SSI_CLI_HEAP_H

#ifdef __cplusplus
extern "C" {
#endif

/* Makes glibc keep freed memory for reuse. Otherwise it returns large blocks to the system, and a short
 * computation spends most of its time in the page faults that bring them back. Elsewhere it does nothing. */
void ssi_keep_freed_memory(void);

#ifdef __cplusplus
}
#endif

#endif
