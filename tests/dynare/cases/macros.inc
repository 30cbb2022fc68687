parameters weight; weight = @{-2^2 + mod(7, 4)};
