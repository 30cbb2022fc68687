@#include "saving.inc"
stoch_simul(order=2, pruning, irf=0);
