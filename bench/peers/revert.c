/* revert TASK N: coefficients by FLINT's general reversion of (e^x-1)/x-1, one a line.
   TASK is "series" (x^1 to x^N), "b" (b_1 to b_N) or "c" (c_0 to c_{N-1}). */
#include <stdlib.h>
#include <string.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_vec.h>

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    slong n = atol(argv[2]);
    fmpq_poly_t f, g;
    fmpq_t c;
    fmpq_poly_init(f), fmpq_poly_init(g), fmpq_init(c);

    fmpq_poly_set_coeff_si(g, 1, 1);
    fmpq_poly_exp_series(f, g, n + 2);
    fmpq_poly_shift_right(f, f, 1);
    fmpq_poly_set_coeff_si(f, 0, 0);
    fmpq_poly_revert_series(g, f, n + 1);

    fmpz *y = fmpq_poly_numref(g) + 1;
    if (!strcmp(argv[1], "c")) /* Euler's transform, on the numerators */
        for (slong i = 1; i < n; i++)
            for (slong k = n - 1; k >= i; k--)
                fmpz_add(y + k, y + k, y + k - 1);
    for (slong k = 0; k < n; k++) {
        fmpq_set_fmpz_frac(c, y + k, fmpq_poly_denref(g));
        if (!strcmp(argv[1], "c"))
            fmpq_div_2exp(c, c, 1);
        if (!strcmp(argv[1], "b") && k % 2)
            fmpq_neg(c, c);
        fmpq_print(c), flint_printf("\n");
    }
    return 0;
}
