@#include "nk.inc"
parameters twice; twice = 2*phi;
optim_weights; pi 1; x 0.5; i 2*kappa; pi, x 0.1; end;
osr_params phi rho_i;
osr(irf=3, ar=1, nograph, optim=('TolFun', 1e-14)) x pi;
