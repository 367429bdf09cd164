package syntaxparse

// When no clause matches, the error is about the failures that got furthest into the term. Each
// failure has a path from the whole term, and the classes and descriptions that were being parsed.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/lib/macros"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// The kinds of step, from the least progress to the most.
type stepKind uint8

const (
	inOrder  stepKind = iota // the nth of a group of conditions; it counts only against its own group
	intoTerm                 // that a ~parse or #:with made
	intoFirst
	pastTerms // n of them
	afterPattern
)

// A path is the steps from the whole term, the last one first. nil is the empty path.
type path struct {
	kind  stepKind
	n     int
	group any
	outer *path
}

func (at *path) then(kind stepKind) *path { return &path{kind: kind, outer: at} }

func (at *path) next() *path {
	if at != nil && at.kind == pastTerms {
		return &path{kind: pastTerms, n: at.n + 1, outer: at.outer}
	}
	return &path{kind: pastTerms, n: 1, outer: at}
}

func (at *path) steps() (steps []*path) {
	for ; at != nil; at = at.outer {
		steps = append(steps, at)
	}
	slices.Reverse(steps)
	return steps
}

// compareProgress also reports whether the paths can be compared at all.
func compareProgress(a, b []*path) (order int, comparable bool) {
	for {
		aOrdered, bOrdered := len(a) > 0 && a[0].kind == inOrder, len(b) > 0 && b[0].kind == inOrder
		switch {
		case aOrdered && bOrdered && a[0].group == b[0].group && a[0].n != b[0].n:
			return cmp.Compare(a[0].n, b[0].n), true
		case aOrdered && bOrdered && a[0].group == b[0].group:
		case aOrdered:
			a = a[1:]
			continue
		case bOrdered:
			b = b[1:]
			continue
		case len(a) == 0 || len(b) == 0:
			return cmp.Compare(len(a), len(b)), true
		case a[0].kind != b[0].kind || a[0].n != b[0].n:
			return cmp.Or(cmp.Compare(a[0].kind, b[0].kind), cmp.Compare(a[0].n, b[0].n)), true
		case a[0].group != b[0].group:
			return 0, false
		}
		a, b = a[1:], b[1:]
	}
}

// A site is where matching stands.
type site struct {
	path    *path
	term    stx // the term there, or the rest of a list
	within  stx // the list, if term is its rest
	context *frame
}

// A frame is a class or a ~describe that is being matched.
type frame struct {
	description string
	opaque      bool
	site
}

func (at site) describing(description string, opaque bool) site {
	if description != "" {
		at.context = &frame{description, opaque, at}
	}
	return at
}

// The kinds of complaint. Those of one kind at one place are listed together.
type complaintKind uint8

const (
	unexplained complaintKind = iota
	message
	thing
	identifier
	symbol
	datum
	moreTerms // text describes the first, or is ""
)

type failure struct {
	kind complaintKind
	text string
	site
}

// fail records a failure, unless another got further, and returns false.
func (p *parse) fail(at site, kind complaintKind, text string) bool {
	f := failure{kind, text, at}
	for outer := at.context; outer != nil; outer = outer.context {
		if outer.opaque {
			f = failure{thing, outer.description, outer.site}
		}
	}
	steps := f.path.steps()
	if order, _ := compareProgress(steps, p.furthest); len(p.failures) == 0 || order > 0 {
		p.failures, p.furthest = append(p.failures[:0], f), steps
	} else if order == 0 {
		p.failures = append(p.failures, f)
	}
	return false
}

func (f *frame) asFailure() failure { return failure{thing, f.description, f.site} }

// frames lists what was being parsed, the outermost first.
func (f failure) frames() (frames []*frame) {
	for outer := f.context; outer != nil; outer = outer.context {
		frames = append(frames, outer)
	}
	slices.Reverse(frames)
	return frames
}

func sameFrame(a, b *frame) bool {
	order, comparable := compareProgress(a.path.steps(), b.path.steps())
	return a.description == b.description && order == 0 && comparable
}

// summary returns the complaint of the furthest failures, where they are, and the frames that all
// share. If one of them has no words of its own inside those frames, the innermost is blamed.
func (p *parse) summary() (complaint string, at site, shared []*frame) {
	if len(p.failures) == 0 {
		return "bad syntax", site{}, nil
	}
	shared = p.failures[0].frames()
	for _, f := range p.failures {
		frames := f.frames()
		shared = slices.DeleteFunc(shared, func(a *frame) bool {
			return !slices.ContainsFunc(frames, func(b *frame) bool { return sameFrame(a, b) })
		})
	}
	var failures []failure
	for _, f := range p.failures {
		_, comparable := compareProgress(f.path.steps(), p.furthest)
		switch {
		case comparable && f.kind != unexplained:
			failures = append(failures, f)
		case comparable && len(f.frames()) > len(shared):
			failures = append(failures, f.context.asFailure())
		case len(shared) == 0:
			return "bad syntax", site{}, nil
		default:
			innermost := shared[len(shared)-1]
			return "expected " + innermost.description, innermost.site, shared[:len(shared)-1]
		}
	}
	return prose(failures), failures[0].site, shared
}

func prose(failures []failure) string {
	texts := map[complaintKind][]string{}
	var parts []string
	for _, f := range failures {
		if slices.Contains(texts[f.kind], f.text) {
			continue
		}
		if texts[f.kind] = append(texts[f.kind], f.text); f.kind == message {
			parts = append(parts, f.text)
		} else if f.kind == thing {
			parts = append(parts, "expected "+f.text)
		}
	}
	for _, kind := range []complaintKind{identifier, symbol, datum} {
		if listed := texts[kind]; len(listed) == 1 {
			parts = append(parts, "expected the "+kind.noun()+" "+listed[0])
		} else if len(listed) > 1 {
			parts = append(parts, "expected one of these "+kind.noun()+"s: "+anyOf(listed, ","))
		}
	}
	if firsts := texts[moreTerms]; len(texts[message]) > 0 {
		return anyOf(parts, ";")
	} else if slices.Contains(firsts, "") {
		parts = append(parts, "expected more terms")
	} else if len(firsts) > 0 {
		parts = append(parts, "expected more terms starting with "+anyOf(firsts, ","))
	}
	return anyOf(parts, ";")
}

func (kind complaintKind) noun() string {
	return [...]string{identifier: "identifier", symbol: "literal symbol", datum: "literal"}[kind]
}

func anyOf(items []string, separator string) string {
	last := len(items) - 1
	if last < 2 {
		return strings.Join(items, " or ")
	}
	return strings.Join(items[:last], separator+" ") + separator + " or " + items[last]
}

// shownWidth is Racket's error-print-width.
const shownWidth = 256

// raise reports that s matched no clause. context is the value of #:context, or #f.
func (p *parse) raise(s stx, context vm.Value) *vm.Raised {
	who := ""
	for _, part := range append(slices.Collect(term.Elements(context)), context) {
		if name, ok := part.(*term.Symbol); ok {
			who = name.Name()
		}
	}
	show := func(label string, s stx) string {
		return "\n" + label + ": " + term.Abridge(s.Datum(), term.WriteMode, shownWidth)
	}
	complaint, at, frames := p.summary()
	text, details := cmp.Or(who, syntax.FormName(s))+": "+complaint, ""
	culprit := cmp.Or(at.within, at.term, s)
	if at.term != nil {
		details += show("  at", at.term)
	}
	if at.within != nil {
		details += show("  within", at.within)
	}
	if details += show("  in", s); macros.ShowsSource(p.m) {
		text += details
	}
	if len(frames) > 0 {
		text += "\n  parsing context: "
	}
	for _, f := range slices.Backward(frames) {
		text += "\n   while parsing " + f.description + show("    term", f.term) + "\n    location: " + locationOf(f.term)
	}
	p.m.SetSite(&cmp.Or(known(culprit), known(s), syntax.New(false, p.m.Site())).At)
	return p.m.Raise(p.m.NewExn(vm.ExnSyntax, text, term.List(culprit)))
}

func known(s stx) stx {
	if s.At.Known() {
		return s
	}
	return nil
}

func locationOf(s stx) string {
	if !s.At.Known() {
		return "not available"
	}
	return s.At.String()
}
