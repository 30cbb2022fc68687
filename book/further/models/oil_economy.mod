// A growth model with income from oil. One period is a quarter.
@#define fixed_hours = 0

var y   $Y$  (long_name='non-oil output')
    c   $C$  (long_name='consumption')
    inv $I$  (long_name='investment')
    k   $K$  (long_name='capital')
    n   $N$  (long_name='hours')
    oil $O$  (long_name='oil income');

varexo e $\varepsilon$ (long_name='oil shock');

parameters alpha beta delta phi rho share psi oil_bar $\bar{O}$;

alpha = 0.4;    // share of capital
beta  = 0.98;   // discount factor
delta = 0.02;   // rate of depreciation
phi   = 1;      // how fast extra hours become tiring
rho   = 0.8;    // persistence of oil income
share = 0.25;   // oil income over non-oil output

model;
[name='euler']      1/c = beta/c(+1)*(alpha*y(+1)/k + 1 - delta);
@#if fixed_hours
[name='labour']     n = 1/3;
@#else
[name='labour']     psi*n^phi*c = (1 - alpha)*y/n;
@#endif
[name='production'] y = k(-1)^alpha*n^(1 - alpha);
[name='capital']    k = (1 - delta)*k(-1) + inv;
[name='goods']      c + inv = y + oil;
[name='oil']        log(oil/oil_bar) = rho*log(oil(-1)/oil_bar) + e;
end;

steady_state_model;
n = 1/3;
k = n*(alpha/(1/beta - 1 + delta))^(1/(1 - alpha));
y = k^alpha*n^(1 - alpha);
inv = delta*k;
oil_bar = share*y;
oil = oil_bar;
c = y + oil - inv;
psi = (1 - alpha)*y/(n^(1 + phi)*c);  // so that people choose n = 1/3
end;

shocks;
var e; stderr 0.1;
end;

stoch_simul(order=1, irf=20, loglinear);
