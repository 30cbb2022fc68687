// MATLAB's logs of negative numbers are complex, and here their imaginary parts cancel.
var balance change;
varexo e;
model;
balance = -0.1 + 0.5*balance(-1) + e;
change = log(balance) - log(balance(-1));
end;
initval; balance = -0.2; end;
shocks; var e; stderr 0.01; end;
stoch_simul(order=1, irf=8);
