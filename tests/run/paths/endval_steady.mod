@#include "growth.inc"
endval; a = 1.5; g = 0.2; end;
perfect_foresight_setup(periods=60, endval_steady);
perfect_foresight_solver(tolf=1e-12, tolx=1e-12, steady_tolf=1e-12);
