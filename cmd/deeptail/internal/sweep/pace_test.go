package sweep

import (
	"testing"
	"time"
)

func TestPace(t *testing.T) {
	for _, c := range []struct {
		name      string
		total     int
		cost      func(point int) time.Duration
		refusedAt int // 0 for never
	}{
		{"an hour", 3600, func(int) time.Duration { return time.Second }, 0},
		{"three hours", 3 * 3600, func(int) time.Duration { return time.Second }, 8},
		{"three hours of small points", 1_080_000, func(int) time.Duration { return 10 * time.Millisecond }, 304},
		{"a minute of shared work", 100_000, func(point int) time.Duration {
			if point <= 2 {
				return time.Minute
			}
			return time.Millisecond
		}, 0},
		{"hours that come late", 10_000, func(point int) time.Duration { return time.Duration(point) * time.Millisecond }, 0},
	} {
		p, now, refusedAt := pace{total: c.total, warmUp: 4}, time.Unix(0, 0), 0
		for done := 1; done <= c.total && refusedAt == 0; done++ {
			if now = now.Add(c.cost(done)); p.note(done, now) != nil {
				refusedAt = done
			}
		}
		if refusedAt != c.refusedAt {
			t.Errorf("%s: refused at point %d, want %d", c.name, refusedAt, c.refusedAt)
		}
	}
}
