% erlang.m SERVERS LOAD: Erlang's loss formula, by the queueing package in float64.
pkg load queueing
args = str2double(argv());
printf("%.15g\n", erlangb(args(1) * args(2), args(1)));
