var x pi i shadow r; varexo e; parameters floor_;
floor_ = 0;
model;
  x = x(+1) - (i - pi(+1) - r);
  pi = 0.99*pi(+1) + 0.02*x;
  shadow = 0.5*shadow(-1) + 0.5*(1 + 1.5*pi + 0.4*x);
  r = 0.2 + 0.8*r(-1) + e;
@#if tagged
  [mcp = 'i > 0'] i = shadow;
@#else
  i = max(shadow, floor_);
@#endif
end;
initval; i = 1; shadow = 1; r = 1; end;
steady;
shocks; var e; periods 2; values -3; end;
perfect_foresight_setup(periods=50);
