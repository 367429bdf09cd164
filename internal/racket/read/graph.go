package read

// The labels #0= and #0#. A reference to a datum that is still being read is a placeholder, which
// is replaced in place when the datum ends. Code everywhere counts on pairs alone making no
// cycle, so each one must pass through a vector, a box or a prefab structure.

import (
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type labels map[int]term.Value

type placeholder struct{ uses int }

func (*placeholder) String() string { return "#<placeholder>" }

func (r *Reader) sharedLabels() *labels {
	if r.labels == nil {
		r.labels = &labels{}
	}
	return r.labels
}

// label reads #0=datum or #0#.
func (r *Reader) label(start, number int) term.Value {
	defines := r.takeRune() == '='
	text, known := r.text[start:r.Offset], *r.sharedLabels()
	v := known[number]
	switch {
	case !r.Plain && !r.SyntaxGraph:
		panic(r.errorf(start, "`#...%c` forms not enabled for `read-syntax` mode", text[len(text)-1]))
	case r.Plain && r.NoGraph:
		panic(r.errorf(start, "`#...%c` forms not enabled for `read` mode", text[len(text)-1]))
	case defines && v != nil:
		panic(r.errorf(start, "multiple `%s` tags", text))
	case defines:
		p := new(placeholder)
		known[number] = p
		v = r.operand(start)
		if known[number] = v; p.uses > 0 && !(r.Plain && p.replace(v)) {
			panic(r.errorf(start, "a cycle in syntax, in a table or through pairs alone is not supported by reduct"))
		}
	case v == nil:
		panic(r.errorf(start, "no preceding `#%d=` for `%s`", number, text))
	}
	if p, ok := v.(*placeholder); ok {
		p.uses++
	}
	return v
}

// replace puts whole where p stands in it, and reports whether it could.
func (p *placeholder) replace(whole term.Value) bool {
	type place struct {
		slot     *term.Value
		enclosed bool // a container other than a pair lies above
		fixed    bool // the slot is a copy
	}
	var found []*term.Value
	seen := map[place]bool{}
	for work := []place{{slot: &whole}}; len(work) > 0; {
		at := work[len(work)-1]
		if work = work[:len(work)-1]; seen[at] {
			continue
		}
		seen[at] = true
		var parts []term.Value
		fixed := false
		switch v := (*at.slot).(type) {
		case *placeholder:
			if v == p && (!at.enclosed || at.fixed) {
				return false
			} else if v == p {
				found = append(found, at.slot)
			}
		case *term.Pair:
			work = append(work, place{&v.Car, at.enclosed, at.fixed}, place{&v.Cdr, at.enclosed, at.fixed})
		case *term.Box:
			work = append(work, place{&v.Value, true, at.fixed})
		case *term.Vector:
			parts = v.Items
		case *vm.Struct:
			parts = v.Fields
		case term.Compound:
			parts, fixed = v.Shape().Parts, true
		}
		for i := range parts {
			work = append(work, place{&parts[i], true, at.fixed || fixed})
		}
	}
	for _, slot := range found {
		*slot = whole
	}
	return true
}
