\\ Plain floating-point scripts that prove nothing. Each prints its values, one a line.

\\ The M/D/1 pole at load 4/5.
pole(digits) =
{
  default(realprecision, digits + 10);
  my(l = 4/5); print(-lambertw(-l * exp(-l), -1) / l);
}

\\ The mean queue of c Poisson servers, by Newton's iteration on each zero of z^c - A(z).
meanqueue(c, load, digits) =
{
  default(realprecision, digits + 5);
  my(l = c * load, eps = 10.^-digits, s = 0);
  for (k = 1, c - 1,
    my(w = exp(2 * Pi * I * k / c), z = 0., d = 1, e);
    while (abs(d) > eps, e = w * exp(load * (z - 1)); d = (z - e) / (1 - load * e); z -= d);
    s += 1 / (1 - z));
  print(real(s) + (l^2 - c * (c - 1)) / (2 * (c - l)));
}

\\ The loss ratio for binomial arrivals, by state reduction on the full matrix.
lossratio(n, c, load, K, digits) =
{
  default(realprecision, digits + 5);
  my(p = 1. * c * load / n, a = vector(n + 1, j, binomial(n, j - 1) * p^(j - 1) * (1 - p)^(n + 1 - j)));
  my(P = matrix(K + 1, K + 1), x = vector(K + 1), lost = 0);
  for (v = 0, K, for (j = 0, n, P[v + 1, min(max(v - c, 0) + j, K) + 1] += a[j + 1]));
  forstep (m = K + 1, 2, -1,
    my(out = sum(j = 1, m - 1, P[m, j]));
    for (i = 1, m - 1, P[i, m] /= out);
    for (j = 1, m - 1, if (P[m, j], for (i = 1, m - 1, P[i, j] += P[i, m] * P[m, j]))));
  x[1] = 1;
  for (m = 2, K + 1, x[m] = sum(i = 1, m - 1, x[i] * P[i, m]));
  for (v = 0, K, for (j = 0, n, lost += x[v + 1] * a[j + 1] * max(max(v - c, 0) + j - K, 0)));
  print(lost / vecsum(x) / (c * load));
}

\\ The masses 1 to N of the low class's delay for binomial arrivals, by Newton's iteration
\\ on the series V(z) = z A1(V(z)) of Walraevens, Steyaert and Bruneel.
lowdelay(n, load, share, N, digits) =
{
  default(realprecision, digits);
  my(p1 = 1. * load * share / n, p = 1. * load / n, V = 0, order = 1);
  while (order <= N,
    order = min(2 * order, N + 1);
    V = truncate(V) + O('z^order);
    my(base = 1 - p1 + p1 * V, B = 'z * base^(n - 1));
    V -= (V - B * base) / (1 - n * p1 * B));
  my(AT = (1 - p + p * V)^n, A1 = (1 - p1 + p1 * V)^n);
  my(D = (1 - load) / (load * (1 - share)) * 'z * (AT - A1) / (V - AT));
  for (k = 1, N, print(polcoef(D, k)));
}

\\ The coefficients of x^first to x^last.
show(f, first, last) = for (k = first, last, print(polcoef(f, k, 'x)));

\\ The partition numbers, from their product.
partitionnumbers(N) = show(1 / prod(k = 1, N, 1 - 'x^k, 1 + O('x^(N + 1))), 0, N);

\\ Rooted trees, by iterating A(x) = x exp(sum of A(x^k)/k). Each round gains a term.
rootedtrees(N) =
{
  my(A = 'x);
  for (n = 2, N,
    my(S = sum(k = 1, n - 1, subst(A + O('x^((n - 1) \ k + 1)), 'x, 'x^k) / k, O('x^n)));
    A = truncate('x * exp(S)));
  show(A, 1, N);
}

\\ The reversion of x + a2 x^2 + ... + aN x^N.
generalreversion(N) = show(serreverse('x + sum(k = 2, N, eval(Str("a", k)) * 'x^k) + O('x^(N + 1))), 1, N);
