var pi x u;
varexo e;
parameters beta kappa weight;
beta = 0.99; kappa = 0.2; weight = 0.25;
model(linear);
pi = beta*pi(+1) + kappa*x + u;
u = 0.6*u(-1) + e;
end;
shocks; var e; stderr 0.1; end;
// A welfare to maximise, and no instrument named.
planner_objective -(pi^2 + weight*x^2)/2;
ramsey_model(planner_discount=beta);
stoch_simul(order=1, irf=8);
