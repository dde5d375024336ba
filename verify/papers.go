package verify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/verify/internal/bruneel"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/gao"
	"github.com/deeptail/deeptail/verify/internal/vanmieghem"
	"github.com/deeptail/deeptail/verify/internal/vinck"
	"github.com/deeptail/deeptail/verify/internal/walraevens"
)

// library returns every paper with its claims and figures.
func library() []claim.Paper {
	return []claim.Paper{withAppendices(vanmieghem.Paper()), bruneel.Paper(), gao.Paper(), vinck.Paper(), walraevens.Paper()}
}

// choose cuts the papers down to what names asks for. A paper keeps its figures
// only when it is asked for whole.
func choose(papers []claim.Paper, names []string) ([]claim.Paper, error) {
	wanted := map[string]bool{}
	for _, name := range names {
		id := strings.ToLower(name)
		if known := namesNear(papers, id); !slices.Contains(known, id) {
			return nil, fmt.Errorf("unknown paper or claim %q: choose from %s", name, listNames(known))
		}
		wanted[id] = true
	}
	var chosen []claim.Paper
	for _, p := range papers {
		if len(names) > 0 && !wanted[p.ID] {
			p.Figures = nil
			p.Claims = slices.DeleteFunc(slices.Clone(p.Claims), func(cl claim.Claim) bool { return !wanted[claimID(p, cl)] })
		}
		if len(p.Claims) > 0 {
			chosen = append(chosen, p)
		}
	}
	return chosen, nil
}

func claimID(p claim.Paper, cl claim.Claim) string { return p.ID + "/" + cl.ID }

// namesNear returns the claims of the paper that name starts with, or else the papers.
func namesNear(papers []claim.Paper, name string) []string {
	var paperIDs, claimIDs []string
	for _, p := range papers {
		paperIDs = append(paperIDs, p.ID)
		if strings.HasPrefix(name, p.ID+"/") {
			for _, cl := range p.Claims {
				claimIDs = append(claimIDs, claimID(p, cl))
			}
			return claimIDs
		}
	}
	return paperIDs
}

// listNames joins names, giving the paper of a run of claims only once.
func listNames(names []string) string {
	short := slices.Clone(names)
	for i := 1; i < len(short); i++ {
		short[i] = short[i][strings.Index(short[i], "/")+1:]
	}
	return strings.Join(short, ", ")
}
