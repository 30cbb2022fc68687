@#ifndef draws
@#define draws = 10000
@#define used = 1000
@#endif
@#include "nk.inc"
estimated_params;
kappa, 0.08, 0.01, 0.12, gamma_pdf, 0.2, 0.1;
stderr eg, inv_gamma_pdf, 0.3, inf;
end;
varobs pi i;
estimation(datafile=nk_data, nobs=30, mh_replic=@{draws}, mh_nblocks=2, mh_drop=0.2, mh_jscale=1.6, nodiagnostic,
           sub_draws=@{used}, bayesian_irf, irf=2, smoother, forecast=2, moments_varendo, nograph) x pi;
