package page

import "testing"

func TestMark(t *testing.T) {
	for _, tc := range [][3]string{
		{"0.125", "", "0.125"},
		{"0.125", "0.135", "0.1<mark>2</mark>5"},
		{"12234", "1234", "12<mark>2</mark>34"},
		{"1234", "12234", `12<mark class="gap"></mark>34`},
		{"<b>", "<i>", "&lt;<mark>b</mark>&gt;"},
		{"10/9", "10/19", `<span class="fraction"><span>10</span><span class="slash">/</span><span><mark class="gap"></mark>9</span></span>`},
	} {
		if got := string(mark(tc[0], tc[1])); got != tc[2] {
			t.Errorf("mark(%q, %q) = %s, want %s", tc[0], tc[1], got, tc[2])
		}
	}
}

func TestProse(t *testing.T) {
	const text, want = "b_29 < u_{k+1}, (−1)^m at K = 5.", "b<sub>29</sub> &lt; u<sub>k+1</sub>, (−1)<sup>m</sup> at K\u00a0=\u00a05."
	if got := string(prose(text)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
