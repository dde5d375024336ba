package claim

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/second"
)

var (
	root2 = Formula(func(e Env) precise.Ball { return e.Int(2).Sqrt() })
	two   = Formula(func(e Env) precise.Ball { return e.Of(root2).Sqr() })
	zero  = Difference(two, Num("2"))
)

// points makes a Point of each "printed truth [corrected]".
func points(rows ...string) []Point {
	var ps []Point
	for _, row := range rows {
		f := strings.Fields(row)
		p := Point{At: row, Printed: Num(f[0]), Truth: Num(f[1])}
		if len(f) > 2 {
			p.Corrected = Num(f[2])
		}
		ps = append(ps, p)
	}
	return ps
}

func TestShapes(t *testing.T) {
	within := func(c *Check, ps []Point) Verdict { return c.Within("0.01", ps) }
	asymptotic := func(c *Check, ps []Point) Verdict { return c.Asymptotic(ps) }
	approximation := func(c *Check, ps []Point) Verdict { return c.Approximation(ps[:len(ps)-2], ps[len(ps)-2:]) }
	// The ratios 1 + 1/n + 3/n² at n = 1, 2, 4, and the same times 0.99.
	slow := func(c *Check, ps []Point) Verdict {
		for i := range ps {
			ps[i].Step = big.NewRat(1, 1<<i)
		}
		return c.Asymptotic(ps)
	}
	for i, tc := range []struct {
		shape    func(*Check, []Point) Verdict
		points   []Point
		want     Verdict
		evidence string
	}{
		{(*Check).Identity, points("1/3 1/3", "0 0"), Holds, "2 points"},
		{(*Check).Identity, []Point{{Printed: two, Truth: Num("2")}, {Printed: zero, Truth: zero}}, Holds, "30 digits"},
		{(*Check).Identity, points("1 1", "1.00000000000000000000000000001 1"), Fails, "1.0e-29"},
		{(*Check).Identity, points("1e-5000 2e-5000"), Fails, "e-5000"},
		{(*Check).Identity, points("1 0"), Fails, "infinite"},
		{(*Check).Identity, points("-1 1 1"), Misprint, "corrected"},
		{(*Check).Identity, points("-1 1 1", "2 2 3"), Fails, "-1.0"},
		{(*Check).Identity, points("1 1 2"), Holds, "1 point"},
		{within, points("1.01 1", "0.995 1"), Holds, "to 0.010 over 2 points. It is smallest at 0.995 1, and largest at 1.01 1."},
		{within, points("0.989 1"), Fails, "-0.011"},
		{(*Check).UpperBound, points("2 1", "1 1"), Holds, "below 1e-30"},
		{(*Check).UpperBound, points("2 1", "1 2"), Fails, "At 1 2"},
		{(*Check).LowerBound, points("1 2"), Holds, "at 1 2"},
		{(*Check).LowerBound, points("2 1"), Fails, "At 2 1"},
		{approximation, points("3 1", "1.1 1", "1.0001 1"), Approximate, "from 1.0e-4 to 2.0"},
		{approximation, points("3e-9 1", "1.1 1", "1 1"), Approximate, "-0.9999999970"},
		{approximation, points("1e-5000 1", "1.1 1", "1 1"), Approximate, "-1.0000000000000 "},
		{approximation, points("1.00000000000000000000000000000001 1", "1 1", "1 1"), Approximate, "below 1e-30"},
		{approximation, points("1 1", "1 1"), Holds, "below"},
		{approximation, points("-1.1 1 1.1", "2 1 2", "1 1 1"), Misprint, "corrected"},
		{approximation, points("1 1", "2000 1", "1000 1"), Fails, "At 1000 1"},
		{asymptotic, points("2 1", "1.001 1"), Approximate, "2 points"},
		{asymptotic, points("2 1", "1.01 1"), Fails, "At 1.01 1"},
		{asymptotic, points("1.0005 1", "1.0004 1"), Fails, "At 1.0004 1"},
		{asymptotic, points("2 1 2", "2 1 1.0001"), Misprint, "corrected"},
		{slow, points("5 1", "2.25 1", "1.4375 1"), Approximate, "Extrapolated"},
		{slow, points("4.95 1", "2.2275 1", "1.423125 1"), Fails, "At 1.423125 1"},
	} {
		r, err := Run(t.Context(), Claim{Check: func(c *Check) Verdict { return tc.shape(c, tc.points) }})
		if err != nil || r.Verdict != tc.want || !strings.Contains(strings.Join(r.Notes, " "), tc.evidence) {
			t.Errorf("case %d: got %s %q, %v; want %s with %q", i, r.Verdict, r.Notes, err, tc.want, tc.evidence)
		} else if !r.Sampled || len(r.Grids[0].Rows) != len(tc.points) {
			t.Errorf("case %d: the sample points are not reported: %+v", i, r)
		}
	}
}

func TestExactIdentity(t *testing.T) {
	third, nearly := Rat("1/3"), Rat("0."+strings.Repeat("3", 500))
	for want, p := range map[Verdict]ExactPoint{
		Holds:    {Printed: third, Truth: third},
		Misprint: {Printed: nearly, Corrected: third, Truth: third},
		Fails:    {Printed: nearly, Corrected: nearly, Truth: third},
	} {
		r, err := Run(t.Context(), Claim{Check: func(c *Check) Verdict { return c.ExactIdentity([]ExactPoint{p}) }})
		if err != nil || r.Verdict != want || !strings.Contains(r.Notes[0], "1/3") {
			t.Errorf("got %s %q, %v; want %s", r.Verdict, r.Notes, err, want)
		}
	}
}

func TestOurOwnRoutesOverrideTheVerdict(t *testing.T) {
	for name, tc := range map[string]struct {
		compare func(*Check)
		want    Verdict
	}{
		"balls agree":      {func(c *Check) { c.Agree("2", two, Num("2")) }, Holds},
		"balls differ":     {func(c *Check) { c.Agree("√2", root2, Num("1.41421356237309504880")) }, Conflict},
		"bigfloat agrees":  {func(c *Check) { c.Confirm("√2", root2, second.Int(2).Sqrt()) }, Holds},
		"bigfloat differs": {func(c *Check) { c.Confirm("√2", root2, second.Int(3).Sqrt()) }, Conflict},
	} {
		r, err := Run(t.Context(), Claim{Check: func(c *Check) Verdict {
			c.Notef("Evidence.")
			tc.compare(c)
			return Holds
		}})
		if err != nil || r.Verdict != tc.want || strings.Contains(r.Notes[0], "disagree") != (tc.want == Conflict) {
			t.Errorf("%s: got %s %q, %v", name, r.Verdict, r.Notes, err)
		}
	}
}

func TestFailuresBecomeErrors(t *testing.T) {
	show := func(x precise.Real) Claim {
		return Claim{Check: func(c *Check) Verdict { c.Notef("%s", c.Show(x, 5)); return Holds }}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(cancelled, show(root2)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	unknown := Formula(func(Env) precise.Ball { return precise.Unknown() })
	if _, err := Run(t.Context(), show(unknown)); !errors.Is(err, precise.ErrNotCertified) {
		t.Errorf("unproven evidence: got %v", err)
	}
	if _, err := Run(t.Context(), Claim{Check: func(*Check) Verdict { return Holds }}); err == nil {
		t.Error("a verdict with no evidence was accepted")
	}
	if _, err := Draw(t.Context(), func(c *Check) tables.Plot { c.Agree("1", two, root2); return tables.Plot{} }); err == nil {
		t.Error("a figure was drawn from routes that disagree")
	}
}

func TestCatchPassesOnRealPanics(t *testing.T) {
	defer func() {
		if recover() != "bug" {
			t.Error("Catch swallowed a panic")
		}
	}()
	_, _ = Catch(func() int { panic("bug") })
}

func TestChainRoute(t *testing.T) {
	for chain, agrees := range map[float64]bool{0.25 + 1e-12: true, 0.25 + 1e-8: false, 0: false, math.NaN(): false} {
		for disagreement, test := range map[Verdict]Test{
			Conflict: func(c *Check) Verdict { c.Witness("a point", Num("0.25"), chain); return Holds },
			Fails:    func(c *Check) Verdict { return c.ChainIdentity("", []ChainPoint{{"a point", Num("0.25"), chain}}) },
		} {
			want := map[bool]Verdict{true: Holds, false: disagreement}[agrees]
			r, err := Run(t.Context(), Claim{Check: test})
			if err != nil || r.Verdict != want || !strings.Contains(r.Notes[0], "float64") {
				t.Errorf("%v against 0.25: got %s %q, %v; want %s", chain, r.Verdict, r.Notes, err, want)
			}
		}
	}
}

func TestBetweenGivesOnlySharedDigits(t *testing.T) {
	x := Between(Rat("0.12345649"), Rat("0.12345651"))
	r, err := Run(t.Context(), Claim{Check: func(c *Check) Verdict {
		c.Notef("%s %.5f", c.Show(x, 5), c.Float(x))
		return Holds
	}})
	if err != nil || r.Notes[0] != "0.12346 0.12346" {
		t.Errorf("got %q, %v", r.Notes, err)
	}
	if d, err := x.Decimal(t.Context(), 6); !errors.Is(err, precise.ErrNotCertified) {
		t.Errorf("the sixth digit is open, but got %s, %v", d, err)
	}
}
