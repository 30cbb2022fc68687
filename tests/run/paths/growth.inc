var c k y; varexo a g; parameters alpha beta delta;
alpha = 0.33; beta = 0.95; delta = 0.15;
model;
  c^(-2) = beta*c(+1)^(-2)*(alpha*a(+1)*k^(alpha - 1) + 1 - delta);
  y = a*k(-1)^alpha;
  k = (1 - delta)*k(-1) + y - c - g*steady_state(y);
end;
initval; a = 1; g = 0.1; k = 2; c = 0.9; y = 1.3; end;
steady;
