@#define tagged = 1
@#include "keynes.inc"
perfect_foresight_solver(lmmcp, tolf=1e-9);
