// The price level has a unit root, and the other variables have moments.
@#include "sticky.inc"
var p;
model; p = p(-1) + log(infl); end;
stoch_simul(order=2, irf=0);
