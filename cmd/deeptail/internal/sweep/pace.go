package sweep

import (
	"fmt"
	"runtime"
	"sync"
	"time"
)

const (
	// maxDuration is the limit on the forecast time of a sweep.
	maxDuration = 2 * time.Hour
	// The forecast rests on at least this much time and this many points.
	sampleDuration = 3 * time.Second
	samplePoints   = 4
)

// A pace refuses a sweep that would take hours. The libraries limit the work of
// one point, but only a trial tells how much of it the points share. So the
// first points, which do the shared work, are not counted, and the forecast is
// made once: a run is never given up late.
type pace struct {
	total, warmUp int // points

	mu     sync.Mutex
	start  time.Time // when the warm-up ended
	judged bool
}

// Pace returns a function to call with the number of points that are done, out
// of total. It fails if the rest would take hours.
func Pace(total int) func(done int) error {
	p := &pace{total: total, warmUp: 2 * runtime.GOMAXPROCS(0)}
	return func(done int) error { return p.note(done, time.Now()) }
}

// note records that done points are finished.
func (p *pace) note(done int, now time.Time) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.judged || done < p.warmUp {
		return nil
	}
	if p.start.IsZero() {
		p.start = now
	}
	elapsed, sampled := now.Sub(p.start), done-p.warmUp
	if elapsed < sampleDuration || sampled < samplePoints {
		return nil
	}
	p.judged = true
	if hours := elapsed.Hours() / float64(sampled) * float64(p.total-done); hours > maxDuration.Hours() {
		return fmt.Errorf("the %d points would take about %.0f hours at the pace of the first, past the limit of %.0f hours: give fewer values or digits, or split it",
			p.total, hours, maxDuration.Hours())
	}
	return nil
}
