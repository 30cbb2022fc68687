@#include "nk.inc"
stoch_simul(order=1, irf=0, nomoments);
histval; x(0) = 1; x(-1) = 0.5; i(0) = 0.9; u(0) = 0.2; end;
forecast(periods=4, conf_sig=0.8, nograph) x pi;
