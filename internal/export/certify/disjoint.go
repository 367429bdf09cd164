package certify

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
)

// A meeting is two nodes, which may or may not have a term in common.
type meeting struct{ left, right *node }

// parts calls visit on the heads and the tails of each two pairs among the forms.
func (m meeting) parts(visit func(heads, tails meeting)) {
	for _, f := range m.left.forms {
		for _, g := range m.right.forms {
			if f.head != nil && g.head != nil {
				visit(meeting{f.head, g.head}, meeting{f.tail, g.tail})
			}
		}
	}
}

func (g *grammar) shareAtom(m meeting) bool {
	return slices.ContainsFunc(m.left.forms, func(a form) bool {
		return slices.ContainsFunc(m.right.forms, func(b form) bool { return g.mayShare(a, b) })
	})
}

// overlaps returns those meetings that root needs and that may have a common term. Tails are
// looked at only once their heads overlap.
func (g *grammar) overlaps(root meeting) (map[meeting]bool, error) {
	overlap, met := map[meeting]bool{root: g.shareAtom(root)}, []meeting{root}
	look := func(m meeting) bool {
		if _, known := overlap[m]; !known {
			overlap[m], met = g.shareAtom(m), append(met, m)
		}
		return overlap[m]
	}
	for work, changed := 0, true; changed; {
		changed = false
		for i := 0; i < len(met); i++ {
			m := met[i]
			if overlap[m] {
				continue
			}
			m.parts(func(heads, tails meeting) {
				if work++; look(heads) && look(tails) {
					overlap[m], changed = true, true
				}
			})
			if work > mostWork || len(met) > mostNumbers {
				return nil, errTooLarge
			}
		}
	}
	return overlap, nil
}

// disjoint returns the certificate that no term matches both patterns.
func (g *grammar) disjoint(p, q ir.Pattern) (string, error) {
	root := meeting{g.at(p, nil), g.at(q, nil)}
	numbering, err := g.explore(root.left, root.right)
	if err != nil {
		return "", err
	}
	overlap, err := g.overlaps(root)
	if err != nil {
		return "", err
	}
	if overlap[root] {
		return "", errBeyond
	}
	apart := make([][]*node, len(g.numbered))
	var need func(meeting)
	need = func(m meeting) {
		if row := &apart[m.left.number-1]; !slices.Contains(*row, m.right) {
			*row = append(*row, m.right)
			m.parts(func(heads, tails meeting) {
				if overlap[heads] {
					need(tails)
				} else {
					need(heads)
				}
			})
		}
	}
	need(root)
	return numbering + "\n    " + filled(apart, numbers) + "%positive", nil
}
