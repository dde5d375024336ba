package main

import "fmt"

func (d *dice) series() string {
	f, mostOrder := d.expression(1+d.IntN(3)), int64(2000)
	switch d.IntN(8) {
	case 0:
		f, mostOrder = pick(d, "product(1/(1-x^k),k,1,inf)", "product(1+x^(2*k-1),k,1,inf)", "sum(k*x^k/(1-x^k),k,1,inf)", "sum(x^(k^2),k,0,inf)^3"), 10000
	case 1: // the right side gains an order, so the equation has one solution
		f, mostOrder = "A(x)=x*"+pick(d, "exp(A(x))", "(1+A(x))^3", "(1+A(x)^2+A(x^2))", "exp(sum(A(x^k)/k,k,1,inf))"), 500
	case 2: // parameters
		f, mostOrder = fmt.Sprintf("%s(a*x+b*%s)", pick(d, "exp", "sin", "atan"), d.expression(1)), 40
	case 3: // irrational coefficients
		f, mostOrder = fmt.Sprintf("%s(2+%s)", pick(d, "exp", "log", "sqrt", "cos"), f), 500
	}
	return fmt.Sprintf("series %s --n 0:%d%s", f, d.size(5, mostOrder), pick(d, "", "", " --egf", " --part numerator"))
}

// expression draws a series with rational coefficients and the constant term 0.
func (d *dice) expression(depth int) string {
	if depth == 0 {
		return pick(d, "x", "x", "(x/2)", "(3*x)", "(x+x^2)", "(x-x^3/5)")
	}
	f := d.expression(depth - 1)
	switch d.IntN(6) {
	case 0:
		return "(" + f + pick(d, "+", "*") + d.expression(depth-1) + ")"
	case 1:
		return "(" + f + "/(1-" + d.expression(depth-1) + "))"
	case 2:
		return fmt.Sprintf(pick(d, "(exp(%s)-1)", "log(1+%s)", "(sqrt(1+%s)-1)", "((1+%s)^(-2/3)-1)", "(sec(%s)-1)", "revert(x+x*%s)"), f)
	}
	return pick(d, "sin", "tan", "atan", "sinh", "tanh", "asin", "atanh", "lambertw", "integral") + "(" + f + ")"
}
