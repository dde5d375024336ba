"""lambertw.py DIGITS: the M/D/1 pole at load 4/5, by mpmath."""
import sys

import mpmath


def pole(digits: int) -> str:
    mpmath.mp.dps = digits + 10
    load = mpmath.mpf(4) / 5
    return str(mpmath.nstr(-mpmath.lambertw(-load * mpmath.exp(-load), -1).real / load, digits))


sys.set_int_max_str_digits(0)
print(pole(int(sys.argv[1])))
