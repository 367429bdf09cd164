package unify

import (
	"iter"
	"runtime"
	"slices"

	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/loops"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/search"
	"github.com/reduct-lang/reduct/internal/term"
)

// defaultSteps lets a hopeless search end within a few seconds.
const defaultSteps = 200_000

const searchWho = "search-judgment"

func searchJudgment(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var goal *syntax.Syntax
	var rest []*syntax.Syntax
	c.Parse(form, "(_ goal option ...)", &goal, &rest)
	u := parse.NewUnit(c)
	name := u.Use(goal).Judgment
	u.LanguageOf(name)
	var positions []*syntax.Syntax
	for _, position := range c.List(goal)[1:] {
		positions = append(positions, c.QuasiAt(position, "(term $1)", position))
	}
	keywords := []string{"#:strategy", "#:depth", "#:steps"}
	operands := []*syntax.Syntax{c.Quasi("'iterative-deepening"), syntax.Quoted(defaultDepth), syntax.Quoted(defaultSteps)}
	for ; len(rest) > 0; rest = rest[2:] {
		i := slices.Index(keywords, term.Write(rest[0].Datum()))
		if i < 0 || len(rest) == 1 {
			panic(c.Errorf(rest[0], "expected #:strategy, #:depth or #:steps, each at most once and with an expression"))
		}
		keywords[i], operands[i] = "", rest[1]
	}
	return redex.Form(u, func(m *vm.Machine, l *bridge.Linker, args []vm.Value) vm.Value {
		j := l.Judgment(name.Model)
		if j.Language == nil {
			panic(m.Errorf(vm.ExnVariable, "%s: undefined;\n cannot use a judgment before its definition", j.Name))
		}
		return startSearch(m, j, args[0], search.Bounds{
			Deepening: choiceArg(m, searchWho, args[1], "depth-first", "iterative-deepening") == 1,
			Depth:     naturalArg(m, searchWho, args[2], 0),
			Steps:     naturalArg(m, searchWho, args[3], 0),
		})
	}, append([]*syntax.Syntax{c.Quasi("(list $1)", positions)}, operands...)...)
}

// unknownVars holds the unknowns of a goal, by name.
type unknownVars map[*term.Symbol]*model.Var

// pattern returns what matches just the instances of a term.
func (u unknownVars) pattern(v term.Value, depth limit.Depth) model.Pattern {
	if depth.Full() {
		return limit.OnNewStack(func() model.Pattern { return u.pattern(v, 0) })
	}
	if isUnknown(v) {
		name := v.(*term.Symbol)
		if u[name] == nil {
			u[name] = &model.Var{Name: name}
		}
		return &model.Name{Var: u[name], Pattern: &model.Builtin{Class: model.Any}}
	}
	if elements, proper := term.Slice(v); proper {
		list := u.list(elements, depth)
		if slices.ContainsFunc(list.Items, func(item model.Item) bool { return !vm.Is[*model.Literal](item.Pattern) }) {
			return list
		}
	}
	return &model.Literal{Value: v}
}

func (u unknownVars) list(elements []term.Value, depth limit.Depth) *model.List {
	list := &model.List{Items: make([]model.Item, len(elements))}
	for i, element := range elements {
		list.Items[i].Pattern = u.pattern(element, depth+1)
	}
	return list
}

// startSearch returns the stream of a search, which runs on a machine and a stack of its own.
func startSearch(m *vm.Machine, j *model.Judgment, positions term.Value, bounds search.Bounds) vm.Value {
	session, own, unknowns := bridge.Of(m.Runtime), m.Fork(), unknownVars{}
	elements, _ := term.Slice(positions)
	pattern := unknowns.list(elements, 0)
	next, stop := iter.Pull(func(yield func(vm.Value) bool) {
		query, seen := search.NewProgram(session.Runner(own), own.Guard).Judgment(j.Language, j, pattern), map[uint32][]vm.Value{}
		stopped := false
		outcome := query.Enumerate(bounds, func(a *search.Answer) (isNew, more bool) {
			answer := answerValue(a, unknowns)
			hash := term.Hash(answer)
			if slices.ContainsFunc(seen[hash], func(old vm.Value) bool { return term.Equal(old, answer) }) {
				return false, true
			}
			seen[hash], stopped = append(seen[hash], answer), !yield(answer)
			return true, !stopped
		})
		if obstacle := outcome.Obstacle; obstacle != nil && !stopped {
			stopped = !yield(tagged("stuck", term.NewString(obstacle.At.String()+": "+obstacle.Message)))
		}
		if outcome.Cut && !stopped {
			yield(tagged("limit-reached"))
		}
	})
	// Most streams are dropped before their end, and their stacks must not stay.
	pull := new(next)
	runtime.AddCleanup(pull, func(stop func()) { stop() }, stop)
	return loops.Stream(func(m *vm.Machine) vm.Value {
		defer session.Enter(m)
		session.Enter(own)
		element, _ := (*pull)()
		return element
	})
}
