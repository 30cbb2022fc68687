@#include "nk.inc"
shocks; corr eu, eg = 0.3; end;
steady;
check;
stoch_simul(order=1, irf=3, hp_filter=1600, nograph);
// The filter is turned off, and the options that are not set again still hold.
phi = 2;
stoch_simul(order=1, hp_filter=0, ar=2, irf_shocks=(eg, ei), conditional_variance_decomposition=[1 4:5]) pi x;
