// A lasting fall in productivity from period 5, and spending that rises for a while.
@#include "growth.inc"
endval; a = 0.7; end;
steady;
rising = cumprod(1.1*ones(3, 1))/10;
shocks; var a; periods 1:4; values 1; var g; periods 2 6:8; values 0.2 (rising); end;
perfect_foresight_setup(periods=60);
perfect_foresight_solver(tolf=1e-12, tolx=1e-12);
