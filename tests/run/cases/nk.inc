// A small New Keynesian model, which most files in this folder include.
var x pi i u g dx;
varexo eu eg ei;
parameters beta kappa phi rho_i rho_u rho_g pibar slope;
beta = 0.99; kappa = 0.2; phi = 1.6; rho_i = 0.6; rho_u = 0.5; rho_g = 0.8; pibar = 0.5; slope = 0.02;
model(linear);
x = 0.7*x(+1) + 0.2*x(-1) + 0.1*x(-2) - (i - pi(+1)) + g;
pi - pibar = beta*(pi(+1) - pibar) + kappa*x + u;
i - pibar = rho_i*(i(-1) - pibar) + (1 - rho_i)*phi*(pi - pibar) + ei;
u = rho_u*u(-1) + eu + 0.3*eu(-1);
g = rho_g*g(-1) + eg;
dx = x - x(-1);
end;
shocks; var eu; stderr 0.2; var eg; stderr 0.3; var ei; stderr 0.15; end;
