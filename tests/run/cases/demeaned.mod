@#include "nk.inc"
pibar = 0;
estimated_params;
kappa, gamma_pdf, 0.2, 0.1;
phi, 1.4, 1.01, 4, normal_pdf, 1.5, 0.25;
rho_u, beta_pdf, 0.5, 0.2;
stderr eu, inv_gamma_pdf, 0.2, inf;
stderr eg, weibull_pdf, 0.3, 0.15;
end;
estimated_params_init(use_calibration); rho_u, 0.7; end;
shocks; var eu; stderr 0.25; end;
varobs dx pi;
observation_trends; pi (slope); end;
estimation(datafile=nk_gaps, prefilter=1, first_obs=2, mode_compute=0, mh_replic=0, smoother, nograph, consider_all_endogenous);
