/* Prints every coefficient of a series up to x^N, one a line, by FLINT's exact
   series functions. Usage: series tangent|bell|bernoulli|root N */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const char *name = argv[1];
    slong n = atol(argv[2]) + 1;
    fmpq_poly_t x, e, f;
    fmpq_poly_init(x);
    fmpq_poly_init(e);
    fmpq_poly_init(f);
    fmpq_poly_set_coeff_si(x, 1, 1);

    if (strcmp(name, "tangent") == 0) {
        fmpq_poly_tan_series(f, x, n);
    } else {
        fmpq_poly_exp_series(e, x, n + 1);
        fmpq_poly_set_coeff_si(e, 0, 0);
        if (strcmp(name, "bell") == 0) {
            fmpq_poly_exp_series(f, e, n);
        } else {
            fmpq_poly_shift_right(e, e, 1);
            if (strcmp(name, "bernoulli") == 0)
                fmpq_poly_inv_series(f, e, n);
            else if (strcmp(name, "root") == 0)
                fmpq_poly_sqrt_series(f, e, n);
            else
                return 2;
        }
    }

    fmpq_t c;
    fmpq_init(c);
    for (slong i = 0; i < n; i++) {
        fmpq_poly_get_coeff_fmpq(c, f, i);
        fmpq_print(c);
        putchar('\n');
    }
    return 0;
}
