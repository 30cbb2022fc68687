@#include "nk.inc"
estimated_params; phi, 1.2, normal_pdf, 2, 0.25; stderr eg, uniform_pdf, , , 0.2, 1; end;
varobs dx pi;
shock_decomposition(parameter_set=prior_mean, datafile=nk_data, nobs=8, nograph) x;
