@#include "nk.inc"
estimated_params; kappa, gamma_pdf, 0.3, 0.1; slope, normal_pdf, 0, 1; end;
varobs pi i;
identification(nograph);
stoch_simul(order=1, irf=2, ar=1, nograph) x pi;
