@#define tagged = 0
@#include "keynes.inc"
perfect_foresight_solver(tolf=1e-12, tolx=1e-12);
