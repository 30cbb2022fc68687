// Slopes at a kink, and a steady state that is rounded but within Dynare's tolerance.
var x high low gap third;
varexo e;
model;
x = 0.5*x(-1) + e;
high = max(x, 2*x);
low = min(3*x, 4*x);
gap = abs(x) + sign(x) + (x >= 0)*x;
third = 1/3 + x;
end;
steady_state_model;
x = 0; high = 0; low = 0; gap = 0; third = 0.33333;
end;
shocks; var e; stderr 0.1; end;
stoch_simul(order=1, irf=8);
