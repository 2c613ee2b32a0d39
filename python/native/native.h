/* What the Python package cannot do quickly or safely in Python. It uses only the public API. */
#ifndef SSI_PYTHON_NATIVE_H
#define SSI_PYTHON_NATIVE_H

#include "ssi/exchange.h"
#include "ssi/ssi.h"

/** The options and the error of one call. The library calls its hooks far too often to take the interpreter's
 * lock each time, so these stand between. */
typedef struct ssi_python_call {
    ssi_options options;
    ssi_error error;
    bool (*poll)(void);     /**< Called some twenty times a second; true stops the call. May be NULL. */
    void (*report)(double); /**< Called for each hundredth of the work. May be NULL. */
    bool stop;              /**< Stops the call; set it with ssi_python_stop(). */
    double polled;          /**< When, in seconds. */
    double reported;
} ssi_python_call;

/** Sets the size and the hooks of the options; the rest is the caller's to fill. Returns the call's error. */
SSI_API ssi_error *ssi_python_begin(ssi_python_call *call, bool (*poll)(void), void (*report)(double));

/** Any thread may call this. */
SSI_API void ssi_python_stop(ssi_python_call *call);

/** The `user` of a surface whose evaluator is ssi_python_evaluate(). */
typedef struct ssi_python_evaluator {
    bool (*evaluate)(double u, double v, double values[9]); /**< The point, du and dv; false if it raised. */
} ssi_python_evaluator;

/** Gives NaN where the evaluator raised an exception, which fails the call. */
SSI_API void ssi_python_evaluate(void *user, double u, double v, double point[3], double du[3], double dv[3]);

/** Writes the point and the tangent for each parameter in turn. */
SSI_API void ssi_python_sample_spline(const ssi_spline *spline, const double *t, size_t count,
                                      double *values);

/** Writes the point, du and dv for each pair of parameters in turn. */
SSI_API void ssi_python_sample_surface(const ssi_surface *surface, const double *uv, size_t count,
                                       double *values);

#endif
