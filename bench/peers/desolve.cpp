// The problems in the form that deSolve calls. The changing parameter comes after the outputs, as deSolve's `rpar`.
#include "problems.hpp"

#define EXPORT(name, Problem) \
    extern "C" void name(int*, double*, double* y, double* dy, double* extra, int*) { Problem{extra[0]}.rates(y, dy); }

EXPORT(seiqrs, Seiqrs)
EXPORT(sidarthe, Sidarthe)
EXPORT(ages, Ages)
EXPORT(robertson, Robertson)
