// Long leads and lags inside nonlinear terms, shocks at other dates, and a past expectation.
var x p q w;
varexo e u;
model;
x = 0.6*x(-1) + 0.2*x(-2) + 0.1*x(-1)*x(-3) + e + 0.5*u(-1);
p = 0.5*p(+2)^0.8*exp(x(+3)) + 0.5*exp(u(+1)*x(+1) + u);
q = 1/(0.5*p(+2) + 0.5*exp(x(+1) + e(+2)));
w = EXPECTATION(-1)(q^2)*p/STEADY_STATE(p);
end;
steady_state_model; x = 0; p = 1; q = 1; w = 1; end;
shocks; var e; stderr 0.1; var u; stderr 0.05; end;
stoch_simul(order=2, pruning, irf=0);
