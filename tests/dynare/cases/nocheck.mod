// A level that drifts, so that no steady state solves its equation.
var growth_ level;
varexo e;
model;
growth_ = 1.01*exp(e);
level/level(-1) = growth_;
end;
steady_state_model; growth_ = 1.01; level = 2; end;
steady(nocheck);
shocks; var e; stderr 0.1; end;
stoch_simul(order=1, irf=8);
