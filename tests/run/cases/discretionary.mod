var pi x u; varexo e; parameters beta kappa;
beta = 0.99; kappa = 0.2;
model(linear); pi = beta*pi(+1) + kappa*x + u; u = 0.6*u(-1) + e; end;
shocks; var e; stderr 0.5; end;
planner_objective pi^2 + 0.25*x^2;
discretionary_policy(instruments=(x), planner_discount=0.99, order=1, irf=3, ar=1, nograph, discretionary_tol=1e-13);
