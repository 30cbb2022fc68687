// Long leads and lags, on shocks too, expectations formed earlier, and differences.
var x y z w;
varexo e, news;
parameters rho b;
rho = 6d-1; b = .4;
Model(linear);
x = rho*x(-1) - 0.2*x(-3) + e - 0.5*e(-2) + news(-4);
y = b(+1)*y(2) + x(+3) + e(+1);
z = EXPECTATION(-1)(y(+1) + x) + 0.3*z(-1);
w = diff(x) + 0.5*diff(z(-1));
End;
Shocks;
Var e; STDERR 0.1;
var news = 0.2^2;
end;
Stoch_Simul(order=1, irf=8);
