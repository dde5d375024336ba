% onoff.m SOURCES BURST LOAD SERVERS K: the loss ratio of on-off sources, from the
% balance equations of the whole chain by one sparse solve in float64.
% A state is (contents, sources that are on). Each source that is on sends a cell.
args = str2double(argv());
sources = args(1); burst = args(2); servers = args(4); K = args(5);
rate = args(3) * servers;
leave = 1 / burst;
enter = leave * rate / (sources - rate);
phases = sources + 1;

% The number on next is the sum of two binomials: those that stay, and those that start.
binomial = @(n, p) bincoeff(n, 0:n) .* p .^ (0:n) .* (1 - p) .^ (n:-1:0);
moves = zeros(phases);
for on = 0:sources
  moves(on + 1, :) = conv(binomial(on, 1 - leave), binomial(sources - on, enter));
end

[active, contents] = ndgrid(0:sources, 0:K);
offered = max(contents(:) - servers, 0) + active(:);
states = numel(offered);
from = repmat((1:states)', 1, phases);
to = min(offered, K) * phases + (1:phases);
balance = sparse(to, from, moves(active(:) + 1, :), states, states) - speye(states);

% One equation is redundant, so the weight of the first state is fixed at 1.
weights = [1; -balance(2:end, 2:end) \ balance(2:end, 1)];
printf("%.15g\n", dot(weights, max(offered - K, 0)) / sum(weights) / rate);
