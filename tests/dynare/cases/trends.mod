// A trend divided out by deflators, and names declared in the model block.
var g;
trend_var(growth_factor=g) A;
var(deflator=A) y k;
varexo e;
parameters s;
s = 0.2;
model;
y = k(-1)^0.3*A^0.7;
k = s*y + (1 - delta|p)*k(-1);
log(g) = 0.01 + 0.5*log(g(-1)) + e;
[endogenous='rise'] rise = y(+1)/y;
end;
delta = 0.1;
initval; g = 1.02; y = 1.2; k = 2; rise = 1; end;
shocks; var e; stderr 0.01; end;
stoch_simul(order=1, irf=8);
