@#include "nk.inc"
estimated_params;
kappa, gamma_pdf, 0.2, 0.1;
phi, 1.4, 1.01, 4, normal_pdf, 1.5, 0.25;
rho_u, beta_pdf, 0.5, 0.2;
stderr eu, inv_gamma_pdf, 0.2, inf;
stderr eg, weibull_pdf, 0.3, 0.15;
corr eg, eu, normal_pdf, 0, 0.3, -1, 1;
stderr dx, gamma_pdf, 0.1, 0.05;
end;
varobs dx pi i;
estimation(datafile=nk_data, first_obs=5, nobs=40, presample=2, mh_replic=0, forecast=3, nograph, consider_all_endogenous, optim=('TolFun', 1e-12));
shock_decomposition(nograph) x;
stoch_simul(order=1, irf=2, ar=1) x pi;
