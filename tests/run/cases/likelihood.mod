@#include "nk.inc"
estimated_params; kappa, 0.15, 0.001, 2; rho_g, 0.7; stderr eg, 0.2; end;
varobs pi i;
estimation(datafile=nk_data, nobs=50, nograph, optim=('TolFun', 1e-12));
