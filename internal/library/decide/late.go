package decide

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// In (prove-progress step e), the language of e is that of step, which is a value. So the pattern
// is parsed before anyone knows which of its names are non-terminals. It is read in a stand-in
// language that has just those that parsing must know of, and put right once the relation is at hand.

// parseEarly parses a pattern of a language that is not known yet.
func parseEarly(u *parse.Unit, form *syntax.Syntax) model.Pattern {
	standIn := &model.Language{Name: "the relation's language"}
	var declare func(form *syntax.Syntax, all bool)
	declare = func(form *syntax.Syntax, all bool) {
		if !form.IsID() {
			items, _ := form.Split()
			for i, item := range items {
				// A context must be seen to have a hole, and a condition must see its variables.
				head := items[0].Name()
				needed := head == "in-hole" && i == 1 || head == "side-condition" && i == 2 ||
					head == "cross" || head == "compatible-closure-context"
				declare(item, all || needed && i > 0)
			}
			return
		}
		if stem, _, suffixed := strings.Cut(form.Name(), "_"); (all || suffixed) && stem != "" && stem != "hole" {
			standIn.Nonterminals = append(standIn.Nonterminals, &model.Nonterminal{
				Names: []*term.Symbol{term.Intern(stem)}, Productions: []model.Production{{Pattern: &model.Hole{}}},
			})
		}
	}
	declare(form, false)
	return u.Scope(&parse.LanguageName{Model: standIn, Grammar: standIn}).Pattern(form)
}

// resolve reads the result of parseEarly in its true language.
func resolve(m *vm.Machine, who string, lang *model.Language, draft model.Pattern) model.Pattern {
	var read []*model.Var // by side conditions
	for sub := range model.Subpatterns(draft) {
		if side, ok := sub.(*model.SideCondition); ok {
			read = append(read, side.Test.Uses...)
		}
	}
	require := func(name *term.Symbol) {
		if lang.Lookup(name) == nil {
			panic(m.Errorf(vm.ExnFail, "%s: %s is not a non-terminal of %s", who, name, lang.Name))
		}
	}
	bare := map[*term.Symbol]*model.Var{}
	var walk func(p model.Pattern, depth int) model.Pattern
	walk = func(p model.Pattern, depth int) model.Pattern {
		switch p := p.(type) {
		case *model.Literal:
			if name, ok := p.Value.(*term.Symbol); ok && lang.Lookup(name) != nil {
				if bare[name] == nil {
					bare[name] = &model.Var{Name: name, Depth: depth}
				}
				if bare[name].Depth != depth {
					panic(m.Errorf(vm.ExnFail, "%s: %s is used under different numbers of ellipses", who, name))
				}
				return &model.Name{Var: bare[name], Pattern: &model.Nonterm{Name: name}}
			}
		case *model.Name:
			if nt, ok := p.Pattern.(*model.Nonterm); ok && nt.Name == p.Var.Name && lang.Lookup(nt.Name) == nil {
				if slices.Contains(read, p.Var) {
					return &model.Name{Var: p.Var, Pattern: &model.Literal{Value: nt.Name}}
				}
				return &model.Literal{Value: nt.Name}
			}
		case *model.Nonterm:
			require(p.Name)
		case *model.Cross:
			require(p.Of)
			require(p.At)
		}
		items, i := model.Items(p), -1
		return model.MapChildren(p, func(child model.Pattern) model.Pattern {
			if i++; items != nil && items[i].Ellipsis != nil {
				return walk(child, depth+1)
			}
			return walk(child, depth)
		})
	}
	return walk(draft, 0)
}
