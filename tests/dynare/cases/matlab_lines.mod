close all; clc
var x y;
varexo e;
parameters rho slope scale;
half_life = 3;  % quarters; it's plain arithmetic
persistence = 0.5^(1/half_life), label = 'a; b % c';
grid_ = [0.2 0.4 0.6];
rho = persistence;
slope = 1;
average = mean([1, 2]);
scale = average + floor(pi);
note = 1; slope = 7;
if half_life > 2 && ~(rho == 0)
    slope = grid_(2)*scale;
else
    slope = -1;
end
verbatim;
fprintf('%g\n', ...
        rho');
end;
model;
x = rho*x(-1) + e;
y = slope*x + scale*x(+1);
end;
shocks; var e; stderr 0.1; end;
for size_ = 2:4
    set_param_value('scale', size_*scale);
    stoch_simul(order=1, irf=8);
end
