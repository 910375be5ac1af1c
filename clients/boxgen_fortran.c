/* The functions of boxgen.h as symbols, for boxgen.f90 to link to. Programs in C and C++ do not need this file. */
#define BOXGEN_LINKAGE_
#include "boxgen.h"
