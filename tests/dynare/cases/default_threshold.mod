// MATLAB's norminv, in a parameter and in the steady state; fields of a structure; an idle local.
var threshold rate;
varexo e;
parameters target spread middle never_set;
given.rate = 0.03;
given.risk.spread = 0.25;
yearly = 4*given.rate;
target = yearly/4;
set_param_value('spread', given.risk.spread);
middle = norminv(0.4, 0, spread);
model;
# idle = never_set*rate;
rate = target*exp(e)*(rate(-1)/target)^0.5;
normcdf(log(threshold), middle, spread) = rate;
end;
steady_state_model;
rate = target;
threshold = exp(norminv(rate, middle, spread));
end;
shocks; var e; stderr 0.1; end;
stoch_simul(order=1, irf=8);
plot(oo_.irfs.rate_e);
%{
prose with an open bracket [ is harmless after the command
%}
