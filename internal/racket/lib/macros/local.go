package macros

// What a transformer asks of the expander.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/namespaces"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A request is one call of a procedure that works only while a macro runs.
type request struct {
	*expand.Context
	m    *vm.Machine
	who  string
	args []vm.Value
}

// form returns a syntax argument as the expander should see it.
func (r request) form(i int) *syntax.Syntax { return r.Introduce(syntaxArg(r.m, r.who, r.args[i])) }

// from returns the arguments from the ith on, which need not be there.
func (r request) from(i int) []vm.Value { return r.args[min(i, len(r.args)):] }

func (r request) introduced(ids []*syntax.Syntax) vm.Value {
	var list term.Builder
	for _, id := range ids {
		list.Add(r.Introduce(id))
	}
	return list.List()
}

type localTable struct{ *vm.Table }

func (t localTable) define(name string, least, most int, f func(r request) vm.Value) {
	t.Fn(name, least, most, func(m *vm.Machine, args []vm.Value) vm.Value {
		c := expand.Of(m).Use()
		if c == nil {
			panic(m.Errorf(vm.ExnContract, "%s: not currently expanding", name))
		}
		return f(request{c, m, name, slices.Clone(args)})
	})
}

func installLocal(table *vm.Table) {
	t := localTable{table}
	t.define("syntax-local-value", 1, 3, func(r request) vm.Value { return r.value(r.Value) })
	t.define("syntax-local-value/immediate", 1, 3, func(r request) vm.Value {
		return r.value(func(id *syntax.Syntax) any {
			v := r.Immediate(id)
			if target := expand.RenameTarget(r.m, v); target != nil {
				return vm.Values(v, r.Introduce(target))
			} else if v != nil {
				return vm.Values(v, false)
			}
			return nil
		})
	})
	t.Alias("syntax-parameter-value", "syntax-local-value")
	t.define("syntax-local-introduce", 1, 1, func(r request) vm.Value { return r.form(0) })
	for _, user := range []string{"require", "provide", "match", "syntax-parse-pattern"} {
		t.Alias("syntax-local-"+user+"-introduce", "syntax-local-introduce")
	}
	t.define("syntax-local-identifier-as-binding", 1, 2, func(r request) vm.Value { return r.AsBinder(idArg(r.m, r.who, r.args[0])) })
	t.define("syntax-local-context", 0, 0, func(r request) vm.Value {
		if r.Kind == expand.Internal {
			return term.List(liberalContext.New())
		}
		return term.Intern(contextNames[r.Kind])
	})
	t.define("syntax-local-name", 0, 0, func(r request) vm.Value {
		if r.Name == "" {
			return false
		}
		return term.Intern(r.Name)
	})
	t.Fn0("syntax-local-phase-level", func(m *vm.Machine) vm.Value { return expand.Of(m).Context(nil).Phase() })
	t.Fn0("syntax-transforming?", func(m *vm.Machine) vm.Value { return expand.Of(m).Use() != nil })
	t.Alias("syntax-transforming-with-lifts?", "syntax-transforming?")
	t.Fn0("syntax-transforming-module-expression?", func(m *vm.Machine) vm.Value {
		c := expand.Of(m).Use()
		return c != nil && c.InModule()
	})
	t.define("resolve-path-spec", 3, 3, func(r request) vm.Value {
		return ports.Path(resolvePath(r.Context, syntaxArg(r.m, r.who, r.args[0])))
	})
	t.define("#%local-eval", 2, 2, func(r request) vm.Value {
		return r.Eval(r.Introduce(inContexts(syntax.FromDatum(nil, r.args[0], r.m.Site()), r.from(1))))
	})
	t.define("syntax-local-apply-transformer", 4, vm.Many, applyTransformer)
	t.Fn1("#%make-syntax-parameter", func(_ *vm.Machine, v vm.Value) vm.Value { return &expand.SyntaxParameter{Default: v} })
	t.Predicate("syntax-pattern-variable?", vm.Is[*Variable])
	t.Value(propLiberal.Name, propLiberal)
	t.Predicate("liberal-define-context?", func(v vm.Value) bool { return vm.PropertyOf(v, propLiberal) != nil })
	t.installLifts()
	t.installExpansion()
	t.installContexts()
	t.installModules()
}

var (
	contextNames = [...]string{
		expand.Expression: "expression", expand.ModuleLevel: "module", expand.TopLevel: "top-level", expand.ModuleBegin: "module-begin",
	}
	propLiberal    = &vm.Property{Name: "prop:liberal-define-context"}
	liberalContext = (&vm.StructType{Name: "liberal-define-context", Properties: map[*vm.Property]vm.Value{propLiberal: true}}).Define()
)

func (r request) kind(v vm.Value) expand.Kind {
	if name, ok := v.(*term.Symbol); ok {
		if i := slices.Index(contextNames[:], name.Name()); i >= 0 {
			return expand.Kind(i)
		}
	} else if vm.Is[*term.Pair](v) || term.IsNull(v) {
		return expand.Internal
	}
	panic(r.m.ArgError(r.who, "(or/c 'expression 'top-level 'module 'module-begin list?)", v))
}

func (r request) value(valueOf func(*syntax.Syntax) any) vm.Value {
	id := idArg(r.m, r.who, r.args[0])
	if v := valueOf(r.Introduce(inContexts(id, r.from(2)))); v != nil {
		return v
	}
	if len(r.args) > 1 && r.args[1] != false {
		return r.m.TailCall(r.args[1])
	}
	panic(r.m.Errorf(vm.ExnContract, "%s: identifier is not bound to syntax: %s", r.who, r.m.Show(r.m, id)))
}

// applyTransformer calls a procedure as a macro is called, on all the syntax among its arguments.
func applyTransformer(r request) vm.Value {
	operands, isSyntax := r.from(4), vm.Is[*syntax.Syntax]
	gather := func(values []vm.Value) *syntax.Syntax {
		return syntax.FromDatum(nil, term.List(slices.DeleteFunc(slices.Clone(values), func(v vm.Value) bool { return !isSyntax(v) })...), r.Form.At)
	}
	scatter := func(values []vm.Value, from *syntax.Syntax) {
		items, _ := from.List()
		for i, v := range values {
			if isSyntax(v) {
				values[i], items = items[0], items[1:]
			}
		}
	}
	var results []vm.Value
	use := *r.Context
	use.Kind = r.kind(r.args[2])
	scatterAndCall := vm.Fn1(r.who, func(m *vm.Machine, given vm.Value) vm.Value {
		scatter(operands, given.(*syntax.Syntax))
		results = slices.Clone(vm.Results(m.Call(r.args[0], operands...)))
		return gather(results)
	})
	made := r.Introduce(use.Apply(scatterAndCall, r.Introduce(inContexts(gather(operands), r.args[3:4]))))
	scatter(results, made)
	return vm.Values(results...)
}

func (t localTable) installLifts() {
	t.define("syntax-local-lift-expression", 1, 1, func(r request) vm.Value { return r.Introduce(r.Lift(r.form(0))) })
	t.define("syntax-local-lift-values-expression", 2, 2, func(r request) vm.Value {
		n, ok := r.args[0].(int)
		if !ok || n < 0 || n > farthest {
			panic(r.m.ArgError(r.who, "exact-nonnegative-integer?", r.args[0]))
		}
		return r.introduced(r.LiftValues(n, r.form(1)))
	})
	t.define("syntax-local-lift-context", 0, 0, func(r request) vm.Value { return r.LiftTarget() })
	t.define("syntax-local-lift-module", 1, 1, func(r request) vm.Value { r.LiftModule(r.form(0)); return vm.Void })
	t.define("syntax-local-lift-module-end-declaration", 1, 1, func(r request) vm.Value { r.LiftToEnd(r.form(0)); return vm.Void })
	t.define("syntax-local-lift-provide", 1, 1, func(r request) vm.Value {
		r.LiftToEnd(r.Quasi("(provide $1)", r.form(0)))
		return vm.Void
	})
	t.define("syntax-local-lift-require", 2, 3, func(r request) vm.Value {
		scope, user := expand.Of(r.m).NewScope(), syntaxArg(r.m, r.who, r.args[1])
		r.LiftRequire(r.Introduce(syntax.FromDatum(r.Introduce(syntax.Quoted(false)), r.args[0], r.m.Site())), scope)
		return user.Add(scope)
	})
}

func (t localTable) installExpansion() {
	for name, how := range map[string]expand.LocalExpansion{
		"local-expand":                           {},
		"local-expand/capture-lifts":             {CaptureLifts: true},
		"local-transformer-expand":               {ForSyntax: true},
		"local-transformer-expand/capture-lifts": {ForSyntax: true, CaptureLifts: true},
	} {
		t.define(name, 3, 5, func(r request) vm.Value {
			how := how
			for stop := range term.Elements(r.args[2]) {
				how.Stops = append(how.Stops, idArg(r.m, name, stop))
			}
			how.Kind = r.kind(r.args[1])
			how.Whole = term.IsNull(r.args[2]) || len(how.Stops) == 1 && r.Is(how.Stops[0], "module*")
			s := r.LocalExpand(r.Introduce(inContexts(syntax.FromDatum(nil, r.args[0], r.m.Site()), r.from(3))), how)
			if how.Kind == expand.Internal {
				s = inContexts(s, r.from(3))
			}
			return r.Introduce(s)
		})
	}
	t.define("syntax-local-expand-expression", 1, 2, func(r request) vm.Value {
		visible, opaque := r.ExpandBoth(r.form(0))
		if len(r.args) > 1 && r.args[1] != false {
			return vm.Values(false, opaque)
		}
		return vm.Values(r.Introduce(visible), opaque)
	})
}

// inContexts adds the scope of each definition context among the arguments, or in lists of them.
func inContexts(s *syntax.Syntax, args []vm.Value) *syntax.Syntax {
	for _, arg := range args {
		if context, ok := arg.(*expand.DefinitionContext); ok {
			s = s.Add(context.Scope)
		} else if list, ok := term.Slice(arg); ok {
			s = inContexts(s, list)
		}
	}
	return s
}

func (t localTable) installContexts() {
	contextArg := func(m *vm.Machine, who string, v vm.Value) *expand.DefinitionContext {
		return vm.Arg[*expand.DefinitionContext](m, who, "internal-definition-context?", v)
	}
	t.Predicate("internal-definition-context?", vm.Is[*expand.DefinitionContext])
	t.define("syntax-local-make-definition-context", 0, 2, func(r request) vm.Value {
		return &expand.DefinitionContext{Scope: expand.Of(r.m).NewScope()}
	})
	t.define("syntax-local-bind-syntaxes", 3, 4, func(r request) vm.Value {
		context := contextArg(r.m, r.who, r.args[2])
		var ids []*syntax.Syntax
		for v := range term.Elements(r.args[0]) {
			ids = append(ids, r.Introduce(inContexts(idArg(r.m, r.who, v), r.from(3))))
		}
		value := optional(r.args, 1)
		if value != nil {
			value = r.Introduce(inContexts(value, r.from(3)))
		}
		r.BindSyntaxes(context, ids, value)
		return r.introduced(context.Bound[len(context.Bound)-len(ids):])
	})
	t.define("internal-definition-context-binding-identifiers", 1, 1, func(r request) vm.Value {
		return syntax.Chain(contextArg(r.m, r.who, r.args[0]).Bound, nil)
	})
	t.Fn("internal-definition-context-introduce", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "internal-definition-context-introduce"
		return changeScope(syntaxArg(m, who, args[1]), contextArg(m, who, args[0]).Scope, args[len(args)-1])
	})
	t.Fn2("internal-definition-context-add-scopes", func(m *vm.Machine, context, s vm.Value) vm.Value {
		const who = "internal-definition-context-add-scopes"
		return syntaxArg(m, who, s).Add(contextArg(m, who, context).Scope)
	})
	t.Fn2("internal-definition-context-splice-binding-identifier", func(m *vm.Machine, context, id vm.Value) vm.Value {
		const who = "internal-definition-context-splice-binding-identifier"
		return idArg(m, who, id).Remove(contextArg(m, who, context).Scope)
	})
	t.Fn2("identifier-remove-from-definition-context", func(m *vm.Machine, v, contexts vm.Value) vm.Value {
		const who = "identifier-remove-from-definition-context"
		id := idArg(m, who, v)
		if !vm.Is[*term.Pair](contexts) && !term.IsNull(contexts) {
			contexts = term.List(contexts)
		}
		for context := range term.Elements(contexts) {
			id = id.Remove(contextArg(m, who, context).Scope)
		}
		return id
	})
	t.Fn1("internal-definition-context-seal", func(*vm.Machine, vm.Value) vm.Value { return vm.Void })
}

func (t localTable) installModules() {
	t.Value(expand.PropRequire.Name, expand.PropRequire)
	t.Value(expand.PropProvide.Name, expand.PropProvide)
	t.define("#%expand-import", 1, 1, func(r request) vm.Value {
		var imports term.Builder
		for _, p := range r.Imports(r.form(0)) {
			imports.Add(term.List(r.Introduce(p.Inside), p.Outside, r.Introduce(p.Path), p.Phase, p.Shift, p.Phase-p.Shift))
		}
		return imports.List()
	})
	t.define("#%expand-export", 1, 1, func(r request) vm.Value {
		var exports term.Builder
		for _, p := range r.Exports(r.form(0)) {
			exports.Add(term.List(r.Introduce(p.Inside), p.Outside, p.Phase))
		}
		return exports.List()
	})
	t.define("syntax-local-module-exports", 1, 1, func(r request) vm.Value {
		exports := r.ExportsOf(syntax.FromDatum(nil, r.args[0], r.Form.At))
		return namespaces.ByPhase(exports, func(p expand.Port) vm.Value { return p.Outside })
	})
	t.define("syntax-local-module-defined-identifiers", 0, 0, func(r request) vm.Value {
		groups := namespaces.ByPhase(r.Definitions(), func(p expand.Port) vm.Value { return p.Inside })
		return r.m.Call1(r.m.Builtin("make-immutable-hasheqv"), groups)
	})
	t.define("syntax-local-module-required-identifiers", 2, 2, func(r request) vm.Value {
		var path *syntax.Syntax
		if r.args[0] != false {
			path = syntax.FromDatum(nil, r.args[0], r.Form.At)
		}
		imports := slices.DeleteFunc(r.Required(path), func(p expand.Port) bool { return r.args[1] != true && r.args[1] != p.Phase })
		return namespaces.ByPhase(imports, func(p expand.Port) vm.Value { return p.Inside })
	})
	t.define("syntax-local-submodules", 0, 0, func(r request) vm.Value {
		var names term.Builder
		for _, name := range r.Module().SubmoduleNames() {
			names.Add(term.Intern(name))
		}
		return names.List()
	})
}
