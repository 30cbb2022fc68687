@#include "nk.inc"
shocks; var pi; stderr 0.1; end;
varobs dx pi;
calib_smoother(datafile=nk_gaps);
shock_groups; demand = eg, ei; end;
shock_decomposition(init_state=2, nograph) x;
