// A New Keynesian model with a cost shock. It has two mistakes.
var x pi i u;
varexo e;
parameters beta kappa phi_pi rho;

beta = 0.99;
kappa = 0.2
phi_pi = 1.5;
rho = 0.5;

model(linear);
[name='is']       x = x(+1) - (i - pi(+1));
[name='phillips'] pi = beta*pi(+1) + kapa*x + u;
[name='rule']     i = phi_pi*pi;
[name='cost']     u = rho*u(-1) + e;
end;

shocks;
var e; stderr 1;
end;

stoch_simul(order=1);
