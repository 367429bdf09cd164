package certify

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/term"
)

// As in theories/Certify/Checker.v, a few samples stand for all atoms.

func (g *grammar) known(name string) bool {
	return slices.Contains(g.language.Literals, name) || slices.Contains(g.symbols, name)
}

func (g *grammar) noteSymbols(f form) {
	var names []string
	if s, ok := f.literal.(*term.Symbol); ok {
		names = append(names, s.Name())
	} else if f.class != nil {
		names = f.class.Except
	}
	for _, name := range names {
		if !g.known(name) {
			g.symbols = append(g.symbols, name)
		}
	}
}

func (g *grammar) otherSymbol() string {
	name := "other"
	for g.known(name) {
		name += "'"
	}
	return name
}

func (g *grammar) samples() []term.Value {
	samples := []term.Value{term.Null, 0, -1, 0.0, term.NewString(""), true, false, term.Intern(g.otherSymbol())}
	for _, name := range slices.Concat(g.language.Literals, g.symbols) {
		samples = append(samples, term.Intern(name))
	}
	return samples
}

// tame reports whether a class treats each atom as it does the atom's sample.
func tame(c *ir.PClass) bool { return c.Constructor() != "SymbolPrefix" }

func (g *grammar) mayBe(c *ir.PClass, sample term.Value) bool {
	if !tame(c) {
		c = &ir.PClass{Class: "Symbol"}
	}
	return g.language.InClass(*c, sample)
}

func sameAtom(a, b term.Value) bool { return ir.Term(a) == ir.Term(b) }

func (g *grammar) hasLiteral(f form, v term.Value) bool {
	return f.literal != nil && sameAtom(f.literal, v) || f.class != nil && g.language.InClass(*f.class, v)
}

// hasSample reports whether f has every atom of the class c that the sample stands for.
func (g *grammar) hasSample(f form, c *ir.PClass, sample term.Value) bool {
	if f.class != nil {
		return f.class.Class == c.Class || tame(f.class) && g.language.InClass(*f.class, sample)
	}
	switch s := sample.(type) {
	case bool:
		return f.literal == s
	case *term.Symbol:
		return g.known(s.Name()) && g.hasLiteral(f, s)
	}
	return false
}

// mayShare reports whether two forms, of which one at most is a pair, may have a term in common.
func (g *grammar) mayShare(a, b form) bool {
	switch {
	case a.literal != nil:
		return g.hasLiteral(b, a.literal)
	case b.literal != nil:
		return g.hasLiteral(a, b.literal)
	}
	return a.class != nil && b.class != nil &&
		slices.ContainsFunc(g.samples(), func(s term.Value) bool { return g.mayBe(a.class, s) && g.mayBe(b.class, s) })
}
