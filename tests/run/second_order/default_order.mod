@#include "saving.inc"
stoch_simul(irf=0);
