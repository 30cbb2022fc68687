@#include "nk.inc"
estimated_params;
kappa, gamma_pdf, 0.2, 0.1;
phi, 1.4, 1.01, 4, normal_pdf, 1.5, 0.25;
rho_u, beta_pdf, 0.5, 0.2;
stderr eu, inv_gamma_pdf, 0.2, inf;
stderr eg, weibull_pdf, 0.3, 0.15;
end;
varobs dx pi i;
observation_trends; pi (slope/2); end;
estimation(datafile=nk_data, first_obs=3, nobs=16, lik_init=2, presample=3, mode_compute=0, mh_replic=0, smoother, forecast=3, nograph, consider_all_endogenous);
shock_decomposition(parameter_set=calibration, nograph) x;
