package check

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// In a template, whatever is not a variable or a function is data. These checks find the data
// that was meant to be something else.

// A vocabulary holds the names that a model gives a meaning.
type vocabulary struct {
	functions map[string]model.Definition // metafunctions and judgments
	literals  map[*term.Symbol]bool       // those that some pattern looks for
}

func newVocabulary(definitions []model.Definition) *vocabulary {
	v := &vocabulary{functions: map[string]model.Definition{}, literals: map[*term.Symbol]bool{}}
	for _, d := range definitions {
		switch d := d.(type) {
		case *model.Language:
			for _, name := range d.Literals() {
				v.literals[name] = true
			}
		case *model.Metafunction, *model.Judgment:
			name, _ := d.Describe()
			v.functions[name] = d
		}
		for _, r := range rulesOf(d) {
			for _, p := range slices.Concat(r.patterns(), r.results, []model.Pattern{r.domain}) {
				v.addLiterals(p)
			}
		}
	}
	return v
}

func (v *vocabulary) addLiterals(p model.Pattern) {
	for sub := range model.Subpatterns(p) {
		if literal, ok := sub.(*model.Literal); ok {
			if name, ok := literal.Value.(*term.Symbol); ok {
				v.literals[name] = true
			}
		}
	}
}

// patterns returns the left side of r and the patterns of its premises.
func (r *rule) patterns() []model.Pattern {
	patterns := []model.Pattern{r.Pattern}
	for _, premise := range r.Premises {
		if p := decide.PremisePattern(premise); p != nil {
			patterns = append(patterns, p)
		}
	}
	return patterns
}

func (c *checker) slips(r *rule) {
	w := slipWalker{checker: c, rule: r, arguments: map[*model.Sequence]bool{r.outputs: true}}
	for _, premise := range r.Premises {
		switch premise, _ := decide.Unwrap(premise); premise := premise.(type) {
		case *model.Holds:
			w.arguments[premise.Inputs] = true
		case *model.Test:
			if list, ok := premise.Template.(*model.Sequence); ok && list.Tail == nil {
				c.report(ConstantCondition, premise.At, nil,
					"this side condition builds a list, which is always true; to run it as Racket, put a comma before it")
			}
		}
	}
	for _, t := range r.templates() {
		w.template(t)
	}
	for _, p := range r.patterns() {
		for sub := range model.Subpatterns(p) {
			if side, ok := sub.(*model.SideCondition); ok {
				w.escape(side.Test)
			}
		}
	}
}

type slipWalker struct {
	*checker
	rule      *rule
	arguments map[*model.Sequence]bool // lists that are not written as lists
	escaped   bool                     // inside host code
}

func (w slipWalker) escape(e *model.Escape) {
	w.escaped = true
	for _, t := range w.terms(e) {
		w.template(t)
	}
}

func (w slipWalker) template(t model.Template) {
	for sub := range model.Subtemplates(t) {
		switch sub := sub.(type) {
		case *model.Call:
			w.arguments[sub.Args] = true
		case *model.Ask:
			w.arguments[sub.Args] = true
		case *model.Substitute:
			w.arguments[sub.Args] = true
		case *model.Sequence:
			if !w.arguments[sub] && len(sub.Elements) > 0 {
				w.unknownFunction(sub)
			}
		case *model.Const:
			w.unboundVariable(sub)
		case *model.Unquote:
			w.escape(sub.Escape)
		}
	}
}

// unexplained returns the symbol that t is, unless it is something else or a pattern looks for it.
func (c *checker) unexplained(t model.Template) *term.Symbol {
	if constant, ok := t.(*model.Const); ok {
		if name, ok := constant.Value.(*term.Symbol); ok && !c.literals[name] {
			return name
		}
	}
	return nil
}

// shortestGuess is the length below which one name is too easily near another by chance.
const shortestGuess = 3

func (c *checker) unknownFunction(list *model.Sequence) {
	head := c.unexplained(list.Elements[0].Template)
	if head == nil || utf8.RuneCountInString(head.Name()) < shortestGuess {
		return
	}
	meant := source.Nearest(head.Name(), maps.Keys(c.functions))
	if meant != "" && source.Misspells(head.Name(), meant) && takes(c.functions[meant], list.Elements[1:]) {
		c.report(UnknownFunction, list.Elements[0].Template.(*model.Const).At, nil,
			"%s is not a metafunction and no pattern mentions it, so this is plain data; the nearest is %s", head, meant)
	}
}

// takes reports whether some rule of d might take that many arguments.
func takes(d model.Definition, args []model.Element) bool {
	if slices.ContainsFunc(args, func(e model.Element) bool { return e.Splice || e.Ellipses > 0 }) {
		return true
	}
	return slices.ContainsFunc(rulesOf(d), func(r *rule) bool {
		items := model.Items(r.Pattern)
		return len(items) == len(args) || slices.ContainsFunc(items, func(item model.Item) bool { return item.Ellipsis != nil })
	})
}

func (w slipWalker) unboundVariable(constant *model.Const) {
	name := w.unexplained(constant)
	if name == nil {
		return
	}
	stem, _, suffixed := strings.Cut(name.Name(), "_")
	if _, builtin := model.ClassNamed(stem); !builtin && w.rule.Language.Lookup(term.Intern(stem)) == nil {
		return
	}
	var kin []string // the variables that it may have been meant for
	for _, p := range w.rule.patterns() {
		for _, v := range model.Vars(p) {
			if other, _, _ := strings.Cut(v.Name.Name(), "_"); other == stem && !slices.Contains(kin, v.Name.Name()) {
				kin = append(kin, v.Name.Name())
			}
		}
	}
	// A bare x is the usual name for a variable of the object language, and host code may well
	// talk about a non-terminal by its name.
	if !suffixed && (w.escaped || kin == nil || w.Has(decide.Set{Language: w.rule.Language, Pattern: nonterminalOrClass(stem)}, name)) {
		return
	}
	hint := ""
	if kin != nil {
		hint = "; the rule binds " + strings.Join(kin, ", ")
	}
	w.report(UnboundVariable, constant.At, nil, "%s is not bound here, so it is a plain symbol%s", name, hint)
}

func nonterminalOrClass(name string) model.Pattern {
	if class, ok := model.ClassNamed(name); ok {
		return &model.Builtin{Class: class}
	}
	return &model.Nonterm{Name: term.Intern(name)}
}
