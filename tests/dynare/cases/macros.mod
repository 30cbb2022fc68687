// --+ options: -Dspill=0.1 +--
@#define places = ["north", "south"] + \\
                  ["east"]
@#define half(x) = x/2   // a function
@#ifndef lags
  @#define lags = 2
@#endif
@#define pairs = [(a, b) for (a, b) in places*places when a != b]
@#for place in places
var y_@{place}; varexo e_@{place};
@#endfor
var total;
@#include "macros.inc"
model(linear);
@#for i in 1:length(places)
y_@{places[i]} = e_@{places[i]}
  @#for lag in 1:lags
  + @{half(0.5)^lag}*y_@{places[i]}(-@{lag})
  @#endfor
  @#for (a, b) in pairs when a == places[i]
  + @{spill}*y_@{b}(-1)
  @#endfor
;
@#endfor
@#if "west" in places
total = 0;
@#elseif !defined(nothing) && sum([1, 2]) == 3 && (string) 4 == "4"
@#define first = places[1]
@#define others = places - ["north", "east"]
total = weight*y_@{first[1:5]} + y_@{others[1]};
@#else
  @#error "never reached"
@#endif
end;
shocks;
@#for place in places
var e_@{place}; stderr @{length(place)/10};
@#endfor
end;
stoch_simul(order=1, irf=8);
