package tables

import (
	"fmt"
	"strings"
	"testing"
)

// root is the start of sqrt(1+x), which most of the files below hold.
const (
	root        = "1.0@1; 0.5@1; -0.125@1"
	rootOnLines = "1.0@2; 0.5@3; -0.125@4"
	rootSeries  = "n=0 1@1; n=1 1/2@1; n=2 -1/8@1"
)

// sources pairs files with their entries as "value@line", or with "!" and a part
// of the error. After the file's name may come an array or a range of lines.
var sources = []struct{ name, text, want string }{
	{"a.c", "double t[] = {1.0, 1.0/2.0, -1. / 8, 0.0625L};", "1.0@1; 1/2@1; -1/8@1; 0.0625@1"},
	{"-", "static const double t[3] = {\n 1.0, /* 1, {\n */ 0.5, // 2\n -0.125,\n};", rootOnLines},
	{"a.c", "double t[] = {1, 1/2, sqrt(2)/2};", "1@1; 1/2@1 (in C, 1/2 is an integer division, which drops the fraction); sqrt(2)/2@1"},
	{"a.c", "double t[] = {1.0, a ? b : c, 0.5, 0.25};", `1.0@1; a ? b : c@1 ?; 0.5@1; 0.25@1`},
	{"a.c", "double t[] = {[2] = 0.5, 0.25, [7] = 1};", "n=2 0.5@1; n=3 0.25@1; n=7 1@1"},
	{"a.c", "#define HALF 0.5\ndouble t[] = {1.0, HALF, -HALF/4};", "1.0@2; 0.5@2 (HALF is taken from line 1); (-0.5)/4@2 (HALF is taken from line 1)"},
	{"a.c", "\n#define C0 1.0\n#define C1 (0.5)\n# define C2 \\\n -0.125\n", "1.0@2; 0.5@3; -0.125@5"},
	{"-", "static const double\nS1 = 1.0, /* 0x3FF00000 */\nS2 = 0.5,\nS3 = -0.125;\n", rootOnLines},
	{"a.c", "double f(double x) {\n return 1.0 + x*(\n0.5 - x*\n0.125);\n}", "n=0 1.0@2; n=1 0.5@3; n=2 -0.125@4"},
	{"a.c", "y = ((-0.125*x + 0.5)*x + 1.0)*x;", "n=1 1.0@1; n=2 0.5@1; n=3 -0.125@1"},
	{"a.c", "void f() {\nc[0] = 1.0;\nc[1] = 0.5; c[2] = -0.125;\n}", "n=0 1.0@2; n=1 0.5@3; n=2 -0.125@3"},
	{"a.c", "void f() {\np = 1.0;\np = fma(p, x, 0.5);\np = p*x - 0.125;\n}", rootOnLines},
	{"a.py", "s = log(x)\ns += 1.0*r; r *= x\ns += r*0.5; r *= x\ns -= 0.125*r", rootOnLines},
	{"a.hpp t", "#if NEW\nconstexpr A<3> t = {{\n#else\nconst B<3> t = {{\n#endif\n1.0, 0.5, -0.125}};", strings.ReplaceAll(root, "@1", "@6")},
	{"a.jl", "s += w * @my_horner(t, m, 1.0, 0.5, -0.125)", root},
	{"a.h", "/* Written in\n 1996, 1997 */\nint f(int a, int b);\nint g(int a);\nint h(int a);\n", "!no array, Horner call or run of constants"},
	{"a.m", "0 1\n1 1/2\n", "n=0 1@1; n=1 1/2@2"},
	{"a.c", "int b[][2] = {{1, 6}, {-1, 30}, {1, 42}};", "1/6@1; -1/30@1; 1/42@1"},
	{"a.hpp", "const std::array<T, 3> t{{\n static_cast<T>(1.0L),\n BIG_CONSTANT(T, 64, 0.5),\n T(-0.125) }};", rootOnLines},
	{"-", "\n1.0, /* first */\n0.5, // second\n-0.125,\n", rootOnLines},
	{"a.go", "var t = [...]float64{\n1.0, // one\n0.5,\n-0.125,\n}", rootOnLines},
	{"-", "const (\n k1 = 1.0\n k2 = 0.5\n k3 = -0.125\n)", rootOnLines},
	{"-", "const T: &[f64; 3] = &[1.0_f64, 0.5f64, -0.125];", root},
	{"a.rs", "fn f<'a>(x: &'a f64) {\nconst A1: f64 = 1.0;\nconst A2: f64 = 0.5;\nconst A3: f64 = -0.125; }", rootOnLines},
	{"a.rs", "let t = vec![1.0, 0.5, -0.125];", root},
	{"a.py", "t = np.array([\n1.0,  # one\n0.5,\n-0.125], dtype=float)", rootOnLines},
	{"a.py", "\"\"\"u = [1, 2, 3]\"\"\"\nt: tuple = (Fraction(1, 2), mpf('0.1'), 2**-3)", "1/2@2; 0.1@2; 2^(-3)@2"},
	{"a.py", "c0, c1, c2 = 1.0, 0.5, -0.125", root},
	{"a.py", "t = np.array([8, 4, -1]) / 8", "8/8@1; 4/8@1; -1/8@1"},
	{"a.py", "t = [1, -a, 2*a**2 - b]", "1@1; -a@1; 2*a^2-b@1"},
	{"-", "const t = (1//2, -1//8, big\"0.0625\")", "1/2@1; -1/8@1; 0.0625@1"},
	{"-", "y = x * @evalpoly(u, 1.0, 0.5, -0.125)", root},
	{"a.jl", "f(x) = evalpoly(x, (1.0, 0.5, -0.125)) / 2 #= (1, 2, 3) =#", root},
	{"a.jl", "y = @horner x 1.0 0.5 -0.125", root},
	{"a.jl", "t = Float64[1.0, 0.5, -0.125]", root},
	{"a.m", "t = [ ... % three\n 1.0 ...\n 0.5 ...\n -0.125]';", rootOnLines},
	{"a.m", "t = [\n1.0\n0.5 % it's half\n-0.125];", rootOnLines},
	{"a.m", "t = 1 ./ [1 2 - 4 -8];", "1/1@1; 1/(2-4)@1; -1/8@1"},
	{"-", "  data w(1)/0.5D+00/\n  data w(2)/-0.125D+00/,w(3)/0.625D-01/", "n=1 0.5e00@1; n=2 -0.125e00@2; n=3 0.625e-01@2"},
	{"a.f", "C     DATA U/1,2,3/\n      DATA T/ 1.0,\n     1  .5,\nC     last\n     2 -.1 25, 2*0.0/", "1.0@2; 0.5@3; -0.125@5; 0.0@5; 0.0@5"},
	{"a.f", "      DATA (T(I),I=0,1)/1.0,0.5/\n      DATA T(2), T(3)/-0.125,1.0/", "n=0 1.0@1; n=1 0.5@1; n=2 -0.125@2; n=3 1.0@2"},
	{"a.f90", "real(dp), parameter :: t(0:2) = (/ &\n 1.0_dp, & ! one\n & 0.5_dp, &\n -0.125_dp /)", rootOnLines},
	{"a.f90", "real :: t(3) = [real(8) :: 1.0, 0.5, -0.125]", root},
	{"a.f90", "parameter (c1 = 1.0, c2 = 0.5, c3 = -0.125)", root},
	{"-", "t <- c(1.0, 0.5, -0.125)", root},

	{"a.c q", several, "2@2; 3@2; 5@3"},
	{"a.c 3:3", several, "5@3"},
	{"a.c p#2", several, "7@4; 8@4; 9@4"},
	{"a.c p#1/q", several, "1/2@1; -1/3@1; 4/5@1"},
	{"a.c d[1]", several, "4.0@6; 5.0@6; 6.0@6"},
	{"a.c 6:6", several, "4.0@6; 5.0@6; 6.0@6"},
	{"a.c 7:8", several, "0.5@7; 0.25@8"},
	{"a.c", several, "!4 tables: p#1 (3 entries, line 1), q (3 entries, lines 2:3), p#2 (3 entries, line 4), d (2 rows, lines 5:6); pick one with --array"},
	{"a.c p", several, "!2 tables"},
	{"a.c r", several, `!there is no array "r"`},
	{"a.c d[2]", several, "!has no row 2"},
	{"a.c 40:50", several, "!the file has 8 lines"},
	{"a.csv 3:4", "\"unclosed\n\nn,value\n1,2\n2,3\n", "n=1 2@4"},
	{"a.csv t", "n,value\n1,2\n", "!there is no array"},
	{"a.c", "double t[] = {1.0,\n#if WIDE\n0.5,\n#else\n0.25,\n#endif\n};", "!a.c:2: the entries cannot be counted"},
	{"a.c", "double t[] = {1.0, 0.5,", "!never closed"},
	{"a.py", "t = [1.0, 0.5, 0.25][::-1]", "!its values are computed"},
	{"a.py", "t = [1.0, 0.5, 0.25] * 2", "!its values are computed"},
	{"a.m", "t = [1 1 1] ./ factorial(0:2);", "!its values are computed"},
	{"a.m", "t = [0.5 1:3 0.25 0.1];", "!a range"},

	{"-", "1 + x/2 - x**2/8 + O(x**3)", rootSeries},
	{"-", "? sqrt(1+x)\n%1 = 1 + 1/2*x - 1/8*x^2 + O(x^3)", strings.ReplaceAll(rootSeries, "@1", "@2")},
	{"-", "-1/8*x^2 + 1/2*x + 1", rootSeries},
	{"-", "Out[1]= 1 + x/2 - (1 x^2)/8 + O[x]^3", rootSeries},
	{"-", "SeriesData[x, 0, {1, 1/2, -1/8}, 0, 3, 1]", rootSeries},
	{"-", "series(1+(1/2)*x-(1/8)*x^2+O(x^3),x,3)", rootSeries},
	{"-", " 1//1 + 1//2 t - 1//8 t² + 𝒪(t³)", "n=0 1/1@1; n=1 1/2@1; n=2 -1/8@1"},
	{"-", "1 + (x - 1)/2 - (x - 1)**2/8 + O((x - 1)**3, (x, 1))", rootSeries},
	{"-", "1 + 1/(2*x) - 1/(8*x**2) + O(x**(-3), (x, oo))", rootSeries},
	{"-", `\sqrt{1+x} = 1 + \frac{x}{2} - \tfrac18 x^{2} + \cdots, \quad |x| < 1`, rootSeries},
	{"-", "\\begin{align}\nf &= 1 + \\frac{1}{2}x \\\\\n &\\quad - \\frac{x^2}{8} + \\mathcal{O}\\left(x^3\\right).\n\\end{align}", "n=0 1@2; n=1 1/2@2; n=2 -1/8@3"},
	{"-", "x - x^3/6 +\n O(x^5)", "n=0 0@1 " + leftOut + "; n=1 1@1; n=2 0@1 " + leftOut + "; n=3 -1/6@1; n=4 0@2 " + leftOut},
	{"-", "x^-1 - 1/2 + 0.0833*x + O(x^2)", "n=-1 1@1; n=0 -1/2@1; n=1 0.0833@1"},
	{"-", "1 - a*x + x**2*(2*a**2 - b) + O(x**3)", "n=0 1@1; n=1 -a@1; n=2 2*a^2-b@1"},
	{"-", "1 +\n x*log(x) + O(x^2)", "!-:2: the series is not understood"},
	{"-", "1 + x^(1/2) + O(x)", "!not a coefficient times a whole power"},
	{"-", "1 + x + O(x^999999999)", "!not understood"},
	{"-", "         2\n1 + x + x + O(x )", "!drawn over several lines"},
	{"-", "f = 1 + x + O(x^2)\ng = 1 - x + O(x^2)", "!2 tables: f (2 entries, line 1), g"},
	{"-", "The terms of 1 + x + O(x^2)\n0 1\n1 1\n", "n=0 1@2; n=1 1@3"},

	{"-", "%I A999999\n%S A999999 1,-3,\n%T A999999 9\n%N A999999 1,2,3\n%O A999999 -1,2", "n=-1 1@2; n=0 -3@2; n=1 9@3"},
	{"-", "%S 1,3\n%V 1,-3\n%O 1,2", "n=1 1@2; n=2 -3@2"},
	{"- A999998/A999999", "%S A999998 1,-1\n%O A999998 0,1\n%S A999999 2,8\n%O A999999 0,1", "n=0 1/2@1; n=1 -1/8@1"},

	{"-", "b_1 = 2\nb_2 = \\frac{\\sqrt{2}}{3}\nb_3 = 2 b_1^2\nb_{-1} = 3\n", "n=1 2@1; n=2 sqrt(2)/3@2; n=3 2 b_1^2@3; n=-1 3@4"},
	{"-", "series n value\nA=f([1,2,3]) 0 1\nA=f([1,2,3]) 1 0.5\n", "n=0 1@2; n=1 0.5@3"},
	{"-", "See [1, 2, 3] for n = 0, 1, ...\n0 1\n1 0.5\n2 0.25\n", "n=0 1@2; n=1 0.5@3; n=2 0.25@4"},
	{"-", "(1//2, -1//8, 1//16)", "1/2@1; -1/8@1; 1/16@1"},
	{"-", "T(1)/3, T(2)/15, T(17)/315", "1/3@1; 2/15@1; 17/315@1"},
	{"-", "     &  1.0D0, 0.5D0,\n     & -0.125D0/", "1.0e0@1; 0.5e0@1; -0.125e0@2"},
	{"-", "0.5d0, -0.125d0, &\n0.0625d0", "0.5e0@1; -0.125e0@1; 0.0625e0@2"},
	{"a.rs", "const A: [(f64, f64); 2] = [(1.0, 6.0), (-1.0, 30.0)];", "1/6@1; -1/30@1"},
	{"-", "\x1b[0;35m1 + 1/2*x - 1/8*x^2 + O(x^3)\x1b[0m", rootSeries},
	{"-", "         2    3\n        x    x     / 4\\\n1 + x + -- + -- + O\\x /\n        2    6\n", "!-:3: the series seems to be drawn"},
	{"-", "n,numerator,denominator\n0,1,1\n1,-1,8\n2,5,\n", "n=0 1/1@2; n=1 -1/8@3; n=2 5/@4 !"},
	{"-", "\\[\n1,\\tfrac12,-\\tfrac18,\n-\\tfrac{5}{128},\n\\]", "1@2; 1/2@2; -1/8@2; -5/128@3"},
	{"-", "\\begin{align*}\n&1,\\ \\tfrac12,\\\\\n&-\\tfrac18,\\ \\ldots\n\\end{align*}", "1@2; 1/2@2; -1/8@3"},
	{"-", "1.0, 0.5,\n-0.125, 0.0625,\n", "1.0@1; 0.5@1; -0.125@2; 0.0625@2"},
	{"-", "1 1 2 5\n14 42\n", "1@1; 1@1; 2@1; 5@1; 14@2; 42@2"},
	{"-", "1.0, 1.0/2.0, 1/3!, 0.5L", "1.0@1; 1/2@1; 1/3!@1; 0.5@1"},
	{"-", "[(1+sqrt(5))/2, 1/2]", "(1+sqrt(5))/2@1; 1/2@1"},
	{"-", "-1 1\n0 -1/2\n", "n=-1 1@1; n=0 -1/2@2"},
	{"-", "2 -a\n3 2*a^2 - b\n", "n=2 -a@1; n=3 2*a^2-b@2"},
	{"-", "-a\n2*a^2 - b\n", "-a@1; 2*a^2 - b@2"},
	{"-", "$n$ & $b_n$ \\\\\n2 & $2a_{1}^{2} - \\frac{b}{3\\mathit{rho\\_x}}$ \\\\\n", "n=2 2*a1^2-b/(3*rho_x)@2"},
	{"-", "n,value\n1,1.2 ± 0.1\n2,10-19\n3,NaN\n", "n=1 1.2 ± 0.1@2 ?; n=2 10-19@3 ?; n=3 NaN@4"},
}

const leftOut = "(the power is left out, which claims 0)"

const several = `double p[] = {1, -1, 4};
double q[] = {2, 3,
              5};
void f() { double p[] = {7, 8, 9}; int shape[] = {2, 3}; }
double d[2][3] = {{1.0, 2.0, 3.0},
                  {4.0, 5.0, 6.0}};
double half = 0.5,
       quarter = 0.25;
`

func listSource(nameAndPart, text string) (*Listing, error) {
	name, part, _ := strings.Cut(nameAndPart, " ")
	q := query
	if _, err := fmt.Sscanf(part, "%d:%d", &q.FirstLine, &q.LastLine); err != nil {
		q.Array = part
	}
	sheet, err := Read(name, strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return sheet.Entries(q)
}

func showLines(l *Listing) string {
	var entries []string
	for _, e := range l.Entries {
		text := fmt.Sprintf("%s@%d", e.Value, e.Line)
		if len(e.Parameters) > 0 {
			text = l.Parameters[0] + "=" + e.Parameters[0] + " " + text
		}
		switch {
		case e.Unread != "":
			text += " ?"
		case e.Fault != "":
			text += " !"
		case e.Note != "":
			text += " (" + e.Note + ")"
		}
		entries = append(entries, text)
	}
	return strings.Join(entries, "; ")
}

func TestSources(t *testing.T) {
	for _, c := range sources {
		l, err := listSource(c.name, c.text)
		got := fmt.Sprint("!", err)
		if err == nil {
			got = showLines(l)
		}
		if reason, refused := strings.CutPrefix(c.want, "!"); refused && (err == nil || !strings.Contains(got, reason)) || !refused && got != c.want {
			t.Errorf("%s %q:\n got %s\nwant %s", c.name, c.text, got, c.want)
		}
	}
}
