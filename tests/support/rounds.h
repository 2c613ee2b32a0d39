/* How often a seeded test repeats. */
#ifndef SSI_TESTS_SUPPORT_ROUNDS_H
#define SSI_TESTS_SUPPORT_ROUNDS_H

/* Under AddressSanitizer a round takes ten times as long, so a third of them run. Other builds run them all.
 */
static inline int rounds(int count)
{
#ifdef __SANITIZE_ADDRESS__
    return (count + 2) / 3;
#else
    return count;
#endif
}

#endif
