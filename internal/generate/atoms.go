package generate

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

func (d *draw) atom(p model.Pattern, at place) term.Value {
	if d.plain && (!isVariableClass(p) || oneIn(d.r, 2)) {
		return d.class(p).at(zero)
	}
	if isVariableClass(p) {
		return d.variable(p, at)
	}
	switch p.(*model.Builtin).Class {
	case model.Natural:
		return d.natural()
	case model.Integer:
		return d.integer()
	case model.Real:
		return d.real()
	case model.Number:
		return d.number()
	case model.String:
		return d.text()
	case model.Boolean:
		return oneIn(d.r, 2)
	}
	return d.anything(at)
}

// natural favours small numbers, which meet as indices do, and those that the rules mention.
func (d *draw) natural() int {
	switch {
	case len(d.words.naturals) > 0 && oneIn(d.r, 12):
		return max(0, pick(d.r, d.words.naturals)+pick(d.r, []int{0, 0, 0, 1, -1}))
	case oneIn(d.r, 4):
		return d.r.IntN(4 << d.r.IntN(5+min(bits.Len(uint(d.Attempt)), 20)/2))
	}
	return geometric(d.r, 1.2)
}

func (d *draw) integer() int {
	if oneIn(d.r, 4) {
		return -d.natural() - 1
	}
	return d.natural()
}

func (d *draw) real() term.Value {
	switch d.r.IntN(12) {
	case 0:
		return term.Rational(big.NewRat(int64(d.integer()), int64(d.natural()+2)))
	case 1:
		return float64(d.integer()) + math.Round(d.r.Float64()*100)/100
	}
	return d.integer()
}

// Many a model says number and means integer. It passes in Redex, where floats come this late.
const firstRealAttempt, firstComplexAttempt = 1000, 2000

func (d *draw) number() term.Value {
	switch {
	case d.Attempt <= firstRealAttempt:
		return d.integer()
	case d.Attempt >= firstComplexAttempt && oneIn(d.r, 30):
		return term.Rectangular(d.integer(), d.integer())
	}
	return d.real()
}

func (d *draw) text() term.Value {
	if len(d.words.strings) > 0 && oneIn(d.r, 8) {
		return pick(d.r, d.words.strings)
	}
	alphabet := []rune(pick(d.r, []string{"ab", letters, letters + "ABCXYZ0123456789 -.\"\\λé"}))
	runes := make([]rune, geometric(d.r, 2))
	for i := range runes {
		runes[i] = pick(d.r, alphabet)
	}
	return &term.String{Runes: runes}
}

const letters = "abcdefghijklmnopqrstuvwxyz"

// variable picks a name. One that is used is nearly always one that a binder around it took.
func (d *draw) variable(class model.Pattern, at place) term.Value {
	if at.use && len(d.scope) > 0 && !oneIn(d.r, 12) {
		for range 4 {
			if name := pick(d.r, d.scope); d.allows(class, name) {
				return name
			}
		}
	}
	name := d.name()
	if prefix, ok := class.(*model.VariablePrefix); ok && !d.allows(class, name) {
		name = term.Intern(prefix.Prefix + name.Name())
	}
	for i := 0; !d.allows(class, name); i++ {
		if name = d.newName(); i > 8 {
			name = numbered(name, i)
		}
	}
	if !at.use || len(d.scope) == 0 {
		d.scope = append(d.scope, name)
	}
	return name
}

func (d *draw) name() *term.Symbol {
	if len(d.names) == 0 || d.r.IntN(len(d.names)+2) < 2 {
		d.names = append(d.names, d.newName())
		return d.names[len(d.names)-1]
	}
	return pick(d.r, d.names)
}

func (d *draw) newName() *term.Symbol {
	switch {
	case len(d.words.symbols) > 0 && oneIn(d.r, 6):
		return pick(d.r, d.words.symbols)
	case len(d.names) > 0 && oneIn(d.r, 4):
		// This is the name that variable-not-in would pick, so careless renaming captures it.
		return numbered(pick(d.r, d.names), 1)
	}
	i := d.r.IntN(len(letters))
	return term.Intern(letters[i : i+1])
}

func numbered(name *term.Symbol, n int) *term.Symbol {
	return term.Intern(strings.TrimRight(name.Name(), "0123456789") + strconv.Itoa(n))
}

// allows reports whether a name is in a class of variables.
func (g *grammar) allows(class model.Pattern, name *term.Symbol) bool {
	switch class := class.(type) {
	case *model.VariableExcept:
		return !slices.Contains(class.Names, name)
	case *model.VariablePrefix:
		return strings.HasPrefix(name.Name(), class.Prefix)
	case *model.Builtin:
		return class.Class == model.Variable || !g.lang.Mentions(name)
	}
	return false
}

// A dictionary holds the atoms that a model's rules single out, which chance would not hit on.
type dictionary struct {
	symbols  []*term.Symbol
	naturals []int
	strings  []term.Value
	learned  map[model.Definition]bool
}

// Learn makes the atoms that some definitions mention likelier in the terms to come.
func (g *Generator) Learn(definitions []model.Definition) {
	w := &g.words
	if w.learned == nil {
		w.learned = map[model.Definition]bool{}
	}
	for _, definition := range definitions {
		if w.learned[definition] {
			continue
		}
		w.learned[definition] = true
		switch d := definition.(type) {
		case *model.Relation:
			for _, rule := range d.Rules {
				w.rule(rule.Language, rule.Left, rule.Premises)
			}
		case *model.Metafunction:
			for _, clause := range d.Clauses {
				w.rule(d.Language, clause.Args, clause.Premises)
			}
		case *model.Judgment:
			for _, rule := range d.Rules {
				w.rule(d.Language, rule.Inputs, rule.Premises)
			}
		}
	}
}

func (w *dictionary) rule(lang *model.Language, left model.Pattern, premises []model.Premise) {
	w.pattern(lang, left)
	for _, premise := range premises {
		switch premise := premise.(type) {
		case *model.Where:
			w.pattern(lang, premise.Pattern)
		case *model.Holds:
			w.pattern(lang, premise.Outputs)
			if premise.Inputs == nil {
				continue
			}
			for sub := range model.Subtemplates(premise.Inputs) {
				if constant, ok := sub.(*model.Const); ok {
					w.add(lang, constant.Value)
				}
			}
		}
	}
}

func (w *dictionary) pattern(lang *model.Language, p model.Pattern) {
	for sub := range model.Subpatterns(p) {
		if literal, ok := sub.(*model.Literal); ok {
			w.add(lang, literal.Value)
		}
	}
}

func (w *dictionary) add(lang *model.Language, atom term.Value) {
	switch atom := atom.(type) {
	case *term.Symbol:
		if !lang.Mentions(atom) && !slices.Contains(w.symbols, atom) {
			w.symbols = append(w.symbols, atom)
		}
	case int:
		if n := max(atom, -atom); n < math.MaxInt32 && !slices.Contains(w.naturals, n) {
			w.naturals = append(w.naturals, n)
		}
	case *term.String:
		w.strings = append(w.strings, atom)
	}
}
