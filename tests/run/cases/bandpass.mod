@#include "nk.inc"
stoch_simul(order=1, irf=0, ar=2, bandpass_filter=[4 20], filtered_theoretical_moments_grid=256) x pi;
