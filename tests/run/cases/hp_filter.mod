@#include "nk.inc"
stoch_simul(order=1, irf=3, ar=2, hp_filter=100, nograph);
stoch_simul(order=1, relative_irf) x pi i;
