// A growth model with a technology shock. It has one mistake.
var y c k a;
varexo e;
parameters alpha beta delta rho;

alpha = 0.4;
beta = 0.98;
delta = 0.02;
rho = 0.9;

model;
[name='euler']      1/c = beta/c(+1)*(alpha*y(+1)/k(+1) + 1 - delta);
[name='production'] y = exp(a)*k^alpha;
[name='goods']      c + k(+1) = y + (1 - delta)*k;
[name='technology'] a = rho*a(-1) + e;
end;

steady_state_model;
a = 0;
k = (alpha/(1/beta - 1 + delta))^(1/(1 - alpha));
y = k^alpha;
c = y - delta*k;
end;

shocks;
var e; stderr 0.01;
end;

stoch_simul(order=1);
