package coq

import (
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
	"github.com/reduct-lang/reduct/theories"
)

// A primitive is a definition in Racket.v. The zero value stands for none.
type primitive struct {
	ident       string
	higherOrder bool // its first argument is a Gallina procedure
}

// findPrimitive reads Racket.v, where a comment with the Racket names precedes each definition.
func findPrimitive(name string) primitive {
	var names string
	for line := range strings.Lines(theories.Source("Racket.v")) {
		if strings.HasPrefix(names, "(* ") && strings.Contains(names, " "+name+" ") {
			if words := strings.Fields(line); len(words) > 3 && words[0] == "Definition" {
				return primitive{words[1], words[3] == "higher_order"}
			}
		}
		names = line
	}
	return primitive{}
}

//go:embed prelude.rkt
var preludeText string

// readPrelude returns the definitions of prelude.rkt, by the Racket names that they stand for.
func readPrelude(expand func(*source.File) []core.Expr) map[string]*core.Lambda {
	functions := map[string]*core.Lambda{}
	for _, e := range expand(source.NewFile("prelude.rkt", preludeText)) {
		if define, ok := e.(*core.Define); ok {
			if name, ok := strings.CutPrefix(define.Vars[0].Name.Name(), "racket:"); ok {
				functions[name] = define.Value.(*core.Lambda)
			}
		}
	}
	return functions
}

// fromPrelude returns nil if the prelude lacks a name. It is expanded only for one that it has.
func (x *exporter) fromPrelude(name string) *core.Lambda {
	if !strings.Contains(preludeText, "(racket:"+name+" ") {
		return nil
	}
	return x.prelude()[name]
}

// libraryFunction returns the prelude's definition of a function that reduct itself defines in Racket.
func (x *exporter) libraryFunction(v *core.Var) core.Expr {
	if v.Global && expand.InLibrary(v.At) {
		if known := x.fromPrelude(v.Name.Name()); known != nil {
			return known
		}
	}
	return nil
}

func builtinCalled(e core.Expr) string {
	if call, ok := e.(*core.App); ok {
		if builtin, ok := call.Fn.(*core.Builtin); ok {
			return builtin.Name
		}
	}
	return ""
}

func (f *function) noteOrder() { f.owner.keepsOrder = f.owner.keepsOrder || !f.anyOrder }

func (f *function) primitiveValue(e core.Expr, name string) string {
	p := findPrimitive(name)
	switch p.ident {
	case "":
		if known := f.fromPrelude(name); known != nil {
			return "(call_function " + f.lift(known, name) + ")"
		}
		panic(refuse(e, "it uses %s, which has no Coq form", name))
	case "set_to_list", "hash_keys", "hash_values", "hash_to_list", "sequence_start", "match_bindings",
		"apply_reduction_relation", "apply_reduction_relation_many":
		if name != "in-list" {
			f.noteOrder()
		}
	case "named_steps":
		panic(refuse(e, "it gives %s a relation that is not a constant", name))
	}
	if p.higherOrder {
		return "(first_class Racket." + p.ident + ")"
	}
	return "Racket." + p.ident
}

// primitiveCall translates the calls of primitives that need more than their Gallina name.
func (f *function) primitiveCall(e *core.App, name string, b *block) (code, bool) {
	p, args := findPrimitive(name), e.Args
	switch {
	case p.ident == "error":
		return code{text: "Racket.error []"}, true // whatever its message needs
	case p.ident == "output":
		checkOutput(e, name)
		return code{text: "Racket.output []"}, true
	case p.ident == "" && f.fromPrelude(name) != nil, e.Keywords != nil, len(args) > p.plainArity():
		return f.preludeCall(e, name, b), true
	case len(args) > 0 && slices.Contains([]string{"sort", "length", "list_to_set", "is_null", "is_pair"}, p.ident):
		defer func(before bool) { f.anyOrder = before }(f.anyOrder)
		f.anyOrder = true
		return code{text: f.primitiveValue(e, name) + " " + f.arguments(args, b)}, true
	case p.higherOrder && len(args) > 0:
		return code{text: fmt.Sprintf("Racket.%s %s %s", p.ident, f.procedure(args[0], b), f.arguments(args[1:], b))}, true
	case name == "call-with-values" && len(args) == 2:
		values := f.value(&core.App{Node: e.Node, Fn: args[0]}, b)
		return code{text: fmt.Sprintf("%s (received %s)", f.procedure(args[1], b), values)}, true
	case name == "alpha-equivalent?" && (len(args) == 2 || len(args) == 3 && builtinCalled(args[0]) == "default-language"):
		return code{text: fmt.Sprintf("alpha_test %s %s", f.site().language.Constant(), f.arguments(args[len(args)-2:], b))}, true
	case name == "alpha-equivalent?" && len(args) == 3:
		if l, ok := f.denotes(valueOf(args[0])).(*model.Language); ok {
			return code{text: fmt.Sprintf("alpha_test %s %s", f.siteIn(l).language.Constant(), f.arguments(args[1:], b))}, true
		}
	case p.ident == "named_steps" && len(args) == 2:
		if relation := f.relationOf(valueOf(args[0])); relation != nil {
			if slices.ContainsFunc(relation.Rules, func(r *model.Rule) bool { return r.ComputedName != nil }) {
				panic(refuse(e, "it asks for the names of rules that compute theirs"))
			}
			if vm.Is[*model.Judgment](f.denotes(valueOf(args[0]))) {
				panic(refuse(e, "it asks for the names of a judgment's rules"))
			}
			f.noteOrder()
			f.site().mention(relation).NamesSteps = true
			return code{text: "Racket.named_steps " + f.arguments(args, b)}, true
		}
	case name == "format" && len(args) > 0:
		if form, ok := valueOf(args[0]).(*term.String); ok && !knownDirectives(form.String()) {
			panic(refuse(args[0], "it has a format directive other than ~a, ~s and ~n"))
		}
	}
	return code{}, false
}

// plainArity returns how many arguments Racket.v takes, where Racket also takes optional ones.
func (p primitive) plainArity() int {
	switch p.ident {
	case "remove_duplicates", "check_duplicates", "number_to_string", "string_to_number", "vector_to_list", "bytes_to_list",
		"string_to_list", "string_to_bytes", "hash_keys", "hash_values", "hash_to_list":
		return 1
	case "member", "associated", "remove", "remove_all", "index_of":
		return 2
	}
	return math.MaxInt
}

// preludeCall calls the prelude's definition of a name, if that takes the arguments.
func (f *function) preludeCall(e *core.App, name string, b *block) code {
	known := f.fromPrelude(name)
	if known == nil && findPrimitive(name).ident == "" {
		panic(refuse(e.Fn, "it uses %s, which has no Coq form", name))
	}
	var taken []*term.Keyword // nil for each positional parameter
	if known != nil {
		for _, p := range known.Params {
			taken = append(taken, p.Keyword)
		}
	}
	for i := range e.Args {
		var keyword *term.Keyword
		if e.Keywords != nil {
			keyword = e.Keywords[i]
		}
		if at := slices.Index(taken, keyword); at >= 0 {
			taken = slices.Delete(taken, at, at+1)
		} else if keyword != nil {
			panic(refuse(e, "it gives %s the keyword #:%s", name, keyword.Name()))
		} else if known == nil && e.Keywords == nil || known != nil && known.Rest == nil {
			panic(refuse(e, "it gives %s an optional argument", name))
		}
	}
	if name == "sort" {
		defer func(before bool) { f.anyOrder = before }(f.anyOrder)
		f.anyOrder = true
	}
	return f.call(e, &core.Ref{Node: e.Node, Var: &core.Var{Name: term.Intern(name), Global: true, Def: known}}, b)
}

// checkOutput accepts printing to the standard ports. No rule can see that, so it means nothing in Coq.
func checkOutput(e *core.App, name string) {
	port := 1
	switch name {
	case "printf", "eprintf":
		return
	case "fprintf", "newline", "flush-output":
		port = 0
	}
	if len(e.Args) > port && !slices.Contains([]string{"current-output-port", "current-error-port"}, builtinCalled(e.Args[port])) {
		panic(refuse(e, "it writes to a port"))
	}
}

// valueOf returns the value of a constant or of a global that is never assigned, or else nil.
func valueOf(e core.Expr) term.Value {
	switch e := e.(type) {
	case *core.Const:
		return e.Value
	case *core.Ref:
		if !e.Var.Mutated {
			return e.Var.Value
		}
	}
	return nil
}

// relationOf returns the relation that a value is, or nil. A judgment with one input and one
// output becomes a relation with one rule.
func (x *exporter) relationOf(v term.Value) *model.Relation {
	switch d := x.denotes(v).(type) {
	case *model.Relation:
		return d
	case *model.Judgment:
		if x.steppers[d] == nil && len(d.Modes) == 2 && d.Modes[0] != d.Modes[1] {
			from, to := &model.Var{Name: term.Intern("from")}, &model.Var{Name: term.Intern("to")}
			step := &model.Holds{Judgment: d, At: d.At,
				Inputs:  &model.Sequence{Elements: []model.Element{{Template: &model.Ref{Var: from}}}},
				Outputs: &model.List{Items: []model.Item{{Pattern: &model.Name{Var: to, Pattern: anything()}}}}}
			x.steppers[d] = &model.Relation{Name: d.Name + "-step", Language: d.Language, At: d.At, Rules: []*model.Rule{
				{Left: &model.Name{Var: from, Pattern: anything()}, Premises: []model.Premise{step}, Right: &model.Ref{Var: to}, At: d.At}}}
		}
		return x.steppers[d]
	}
	return nil
}
