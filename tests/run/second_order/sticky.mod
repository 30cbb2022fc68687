@#include "sticky.inc"
stoch_simul(order=2, irf=0);
