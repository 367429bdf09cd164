package suite

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Rule is a reduction rule, a clause or an inference rule, as it is written. One that several
// definitions inherit, or that several files load, is still one.
type Rule struct {
	File       string `json:"file"`
	Line       int    `json:"line"`
	Column     int    `json:"column"`
	Kind       string `json:"kind"`
	Name       string `json:"name,omitempty"`
	Definition string `json:"definition,omitempty"`

	path    string // absolute
	reached bool
}

// reached is an engine.Observer that notes the rules that apply.
type reached map[any]bool

func (reached) Enter(model.Definition, term.Value, bool) {}
func (reached) Leave(model.Definition, term.Value)       {}
func (r reached) Fired(_ model.Definition, rule any)     { r[rule] = true }

// rules lists those of some definitions, and any others that applied.
func (r reached) rules(definitions []model.Definition) (rules []Rule) {
	add := func(definition string, rule any) {
		described, at := Rule{Kind: "rule", Definition: definition, reached: r[rule]}, source.Span{}
		switch rule := rule.(type) {
		case *model.Rule:
			described.Name, at = rule.Name, rule.At
		case *model.Inference:
			described.Name, at = rule.Name, rule.At
		case *model.Clause:
			described.Kind, described.Name, at = "clause", rule.Name, rule.At
		}
		if at.Known() {
			described.File = at.File.Name
			described.path, _ = filepath.Abs(at.File.Name)
			described.Line, described.Column = at.Position()
			rules = append(rules, described)
		}
	}
	for _, definition := range definitions {
		switch d := definition.(type) {
		case *model.Relation:
			for _, rule := range d.Rules {
				add(d.Name, rule.Origin())
			}
		case *model.Metafunction:
			for _, clause := range d.Clauses {
				add(d.Name, clause)
			}
		case *model.Judgment:
			for _, rule := range d.Rules {
				add(d.Name, rule)
			}
		}
	}
	for rule := range r {
		add("", rule)
	}
	return mergeRules(rules, nil)
}

// mergeRules returns each rule once, in the order of the text.
func mergeRules(some, others []Rule) (merged []Rule) {
	order := func(a, b Rule) int {
		return cmp.Or(cmp.Compare(a.path, b.path), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	}
	for _, rule := range slices.SortedStableFunc(slices.Values(slices.Concat(some, others)), order) {
		if n := len(merged); n == 0 || order(merged[n-1], rule) != 0 {
			merged = append(merged, rule)
		} else {
			last := &merged[n-1]
			last.reached, last.Definition = last.reached || rule.reached, cmp.Or(last.Definition, rule.Definition)
		}
	}
	return merged
}

// Coverage says which rules no test reached.
type Coverage struct {
	Rules     int    `json:"rules"`
	Unreached []Rule `json:"unreached"`
}

// Coverage returns that of all the files together, if the suite noted it.
func (results Results) Coverage() *Coverage {
	var rules []Rule
	for _, r := range results {
		rules = mergeRules(rules, r.rules)
	}
	total := len(rules)
	return &Coverage{total, append([]Rule{}, slices.DeleteFunc(rules, func(r Rule) bool { return r.reached })...)}
}

// Print lists the rules that were not reached, and counts the others.
func (c *Coverage) Print(w io.Writer) {
	for _, r := range c.Unreached {
		what := "this " + r.Kind
		if r.Name != "" {
			what = fmt.Sprintf("the %s %q", r.Kind, r.Name)
		}
		if r.Definition != "" {
			what += " of " + r.Definition
		}
		fmt.Fprintf(w, "%s:%d:%d: no test reached %s\n", r.File, r.Line, r.Column, what)
	}
	fmt.Fprintf(w, "coverage: %d of %d rules and clauses\n", c.Rules-len(c.Unreached), c.Rules)
}
