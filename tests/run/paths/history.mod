// Long leads and lags, a predetermined variable, and a past that histval gives in part.
var x p s; varexo e; predetermined_variables s;
model;
  x = 0.4*x(-1) + 0.2*x(-3) + e(-2) + e;
  p = 0.5*p(+2) + exp(x/10) + e(+1) + s;
  s(+1) = 0.5*s + abs(x)/10;
end;
initval; e = 0.2; x = 1; p = 3; s = 0.2; end;
steady;
histval; x(0) = 3; x(-2) = -1; e(-1) = 0.5; s(0) = 2; end;
shocks; var e; periods 4; values -2; end;
simul(periods=50, tolf=1e-12, tolx=1e-12);
