#ifndef SSI_TESTS_FAULTS_WRAP_H
#define SSI_TESTS_FAULTS_WRAP_H

/* For a function in the list of settings.cmake: the linker sends calls to wrap_<name>, and real_<name> is the
 * C library's. */
#define WRAPPED(type, name, ...)                                                                             \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                                  \
    type wrap_##name(__VA_ARGS__) __asm__("__wrap_" #name)

#endif
