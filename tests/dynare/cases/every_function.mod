// Every function, with a steady state that has to be searched for.
var x y z;
varexo e;
model;
x = 0.15 + 0.5*x(-1) + e;
y^3 + y = exp(x) + log10(x) + sqrt(x) + cbrt(x) + abs(-x) + sign(x)*x + erf(x) + x^-2
    + sin(x) + cos(x) + tan(x) + asin(x) + acos(x/2) + atan(x(+1));
z = max(x, 0.1) + min(y, 9) + normcdf(x) + normcdf(x, 1, 2) + normpdf(x, y, 2) + normpdf(x)
    + (x > 0.2)*y + (x <= 0.2)*y(+1) - -x^2;
end;
initval; x = 0.25; y = 2*x + 1; end;
steady;
shocks; var e; stderr 0.01; end;
stoch_simul(order=1, irf=8);
