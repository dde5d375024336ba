/* lambertw DIGITS: the M/D/1 pole at load 4/5, -W_{-1}(-l e^{-l})/l, by Arb. */
#include <stdlib.h>
#include <arb.h>

int main(int argc, char **argv)
{
    if (argc != 2)
        return 2;
    slong digits = atol(argv[1]), prec = digits * 3.3220 + 40;
    arb_t l, x;
    arb_init(l), arb_init(x);
    arb_set_si(l, -4);
    arb_div_si(l, l, 5, prec);
    arb_exp(x, l, prec);
    arb_mul(x, x, l, prec);
    arb_lambertw(x, x, 1, prec);
    arb_div(x, x, l, prec);
    arb_printn(x, digits, ARB_STR_NO_RADIUS), flint_printf("\n");
    return 0;
}
