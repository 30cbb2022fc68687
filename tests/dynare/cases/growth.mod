/* Predetermined capital, # locals, tags, a closed form that sets a parameter,
   a shock with a mean, and responses in logs. */
var c $C$ (long_name='consumption; 100% of it // really'), k ${K_{\%}}$ n y a;
varexo e gov;
predetermined_variables k;
parameters alpha beta delta chi rho unused;
alpha = 1/3; beta = 0.99; delta = 0.025; rho = 0.9;
model;
# mpk = alpha*y(+1)/k(+1);
[name='Euler, consumption', kind='foc']
1/c = beta/c(+1)*(mpk + 1 - delta);
[name='labour'] chi*c/(1 - n) = (1 - alpha)*y/n;  % a MATLAB comment
y - a*k^alpha*n^(1 - alpha);
k(+1) = (1 - delta)*k + y - c - gov*STEADY_STATE(y);
LN(a) = rho*Log(a(-1)) + e;
end;
initval; gov = 0.2; a = 1; end;
steady_state_model;
n = 0.3;
ratio = (alpha/(1/beta - 1 + delta))^(1/(1 - alpha));
k = ratio*n;
y = k^alpha*n^(1 - alpha);
c = (1 - gov)*y - delta*k;
chi = (1 - alpha)*y/n*(1 - n)/c;
end;
steady;
shocks; var e; stderr 0.01; var gov; stderr 0.01*chi; end;
stoch_simul(order=1, irf=8, loglinear);
rho = 0.1;
stoch_simul(order=1, irf=8, loglinear);
