// Package expand turns modules of syntax into core expressions, hygienically, and runs them.
//
// A macro written in Go is a function from a Context and the form to new syntax:
//
//	t.Macro("when", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
//		var test *syntax.Syntax
//		var body []*syntax.Syntax
//		c.Parse(form, "(_ test body ...+)", &test, &body)
//		return c.Quasi("(if $1 (let () $2) (void))", test, body)
//	})
//
// The identifiers of a template mean the shared built-in names, whatever the user has bound,
// and those that it binds are invisible to the user's code. Such a macro sees its input without
// a macro scope, so it may keep syntax for later use as it is.
package expand

import (
	"fmt"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Transformer is a compile-time value that acts as a macro. The form is a list that starts
// with the macro's name, or that name alone.
type Transformer interface {
	Transform(c *Context, form *syntax.Syntax) *syntax.Syntax
}

// MacroFunc is the function of a macro written in Go.
type MacroFunc = func(c *Context, form *syntax.Syntax) *syntax.Syntax

// A macro is a pointer, as values must be comparable.
type macro struct {
	transform MacroFunc
	exprOnly  bool
}

func (m *macro) Transform(c *Context, form *syntax.Syntax) *syntax.Syntax {
	return m.transform(c, form)
}

// Macro returns f as a compile-time value.
func Macro(f MacroFunc) Transformer { return &macro{transform: f} }

// ExprMacro is Macro for a form that is always an expression. It runs only once all the
// definitions of the enclosing module or body are known, so it may look at later ones.
func ExprMacro(f MacroFunc) Transformer { return &macro{transform: f, exprOnly: true} }

// Table adds the definition of macros to the table of built-ins.
type Table struct{ *vm.Table }

// In returns the table of one library; see vm.Table.In.
func (t Table) In(library string) Table { return Table{t.Table.In(library)} }

// Export makes a library export shared names, which are separated by spaces.
func (t Table) Export(library, names string) {
	for name := range strings.FieldsSeq(names) {
		t.In(library).Add(name, t.Lookup(name))
	}
}

// Macro defines a macro.
func (t Table) Macro(name string, f MacroFunc) { t.Syntax(name, Macro(f)) }

// ExprMacro defines a macro that makes an expression; see the function ExprMacro.
func (t Table) ExprMacro(name string, f MacroFunc) { t.Syntax(name, ExprMacro(f)) }

// Literals defines names, separated by spaces, that mean something only inside other forms, as else does.
func (t Table) Literals(names string) {
	for name := range strings.FieldsSeq(names) {
		t.ExprMacro(name, func(c *Context, form *syntax.Syntax) *syntax.Syntax {
			panic(c.Errorf(form, "not allowed as an expression"))
		})
	}
}

// A Kind says where a form stands, as syntax-local-context does.
type Kind uint8

// The places of a form.
const (
	Expression Kind = iota
	Internal        // in a body, where definitions are allowed
	ModuleLevel
	TopLevel    // given to eval
	ModuleBegin // the whole body of a module
)

// A Context is one use of a macro.
type Context struct {
	Machine *vm.Machine
	Form    *syntax.Syntax // the whole use
	Kind    Kind
	Name    string // of the variable whose value the form computes, if any; known to an ExprMacro

	x      *Expander
	scopes *syntax.Scopes // of the identifiers that this use introduces; made on demand
	intro  *syntax.Scope  // the same for a transformer procedure, whose input has it flipped
}

func (c *Context) introduced() *syntax.Scopes {
	if c.scopes == nil {
		c.scopes = c.x.builtinScopes.With(c.x.scopes.New())
	}
	return c.scopes
}

// Quasi builds syntax, at the position of the macro use, from a constant template; see
// syntax.Template.Fill for the arguments. An identifier is the same in all templates of one Context.
func (c *Context) Quasi(template string, args ...any) *syntax.Syntax {
	return c.QuasiAt(c.Form, template, args...)
}

// QuasiAt is Quasi at the position of other syntax, which is where run-time errors will point.
func (c *Context) QuasiAt(at *syntax.Syntax, template string, args ...any) *syntax.Syntax {
	return c.x.template(template).Fill(c.introduced(), at.At, args)
}

// ID returns the identifier that name would be in a template.
func (c *Context) ID(name string) *syntax.Syntax { return c.Quasi("$1", term.Intern(name)) }

// Temp returns an identifier that differs from all others.
func (c *Context) Temp(name string) *syntax.Syntax {
	id := syntax.Identifier(term.Intern(name), c.x.builtinScopes.With(c.x.scopes.New()))
	id.At = c.Form.At
	return id
}

// Match tests s against a constant shape and stores its parts; see syntax.Template.Match.
// A literal such as 'else is compared by Is.
func (c *Context) Match(s *syntax.Syntax, shape string, out ...any) bool {
	return c.x.template(shape).Match(s, c.Is, out...)
}

// Parse is Match, but a mismatch is a syntax error that shows the shape.
func (c *Context) Parse(s *syntax.Syntax, shape string, out ...any) {
	if !c.Match(s, shape, out...) {
		if rest, ok := strings.CutPrefix(shape, "(_"); ok {
			shape = "(" + syntax.FormName(s) + rest
		}
		panic(c.Errorf(s, "bad syntax\n  expected: %s", strings.ReplaceAll(shape, "'", "")))
	}
}

// List returns the elements of s, which must be a list.
func (c *Context) List(s *syntax.Syntax) []*syntax.Syntax {
	items, ok := s.List()
	if !ok {
		panic(c.Errorf(s, "bad syntax; expected a parenthesized sequence"))
	}
	return items
}

// Errorf returns a syntax error, to be passed to panic. The message starts with the macro's name.
func (c *Context) Errorf(at *syntax.Syntax, format string, args ...any) *syntax.Error {
	err := syntax.Errorf(at, "%s: %s", syntax.FormName(c.Form), fmt.Sprintf(format, args...))
	if !err.At.Known() {
		err.At = c.Form.At
	}
	return err
}

// Is reports whether s is an identifier that means the shared built-in name. If there is no
// such built-in, it reports whether s is spelt so and has no definition.
func (c *Context) Is(s *syntax.Syntax, name string) bool { return c.x.is(s, name) }

// BuiltinName returns the name of the built-in that s is an identifier for, however it was
// imported, and otherwise "". Aliases give the name of the original.
func (c *Context) BuiltinName(s *syntax.Syntax) string { return c.x.builtinName(s) }

// SameBinding is free-identifier=?.
func (c *Context) SameBinding(a, b *syntax.Syntax) bool { return c.x.SameBinding(a, b) }

// Bound reports whether an identifier has any binding.
func (c *Context) Bound(id *syntax.Syntax) bool { return c.x.resolve(id) != nil }

// Value is syntax-local-value: the compile-time value that s is an identifier for, or nil.
func (c *Context) Value(s *syntax.Syntax) any { return c.x.valueOf(c.x.resolve(s)) }

// Var returns the variable that s is an identifier for, or nil.
func (c *Context) Var(s *syntax.Syntax) *core.Var {
	v, _ := c.x.resolve(s).(*core.Var)
	return v
}

// DefineValue returns a definition that binds id to a compile-time value, which must be
// comparable, as a pointer is. If the value is a Transformer then id is a macro too.
func (c *Context) DefineValue(id *syntax.Syntax, value any) *syntax.Syntax {
	return c.Quasi("(define-syntaxes ($1) $2)", id, syntax.Quoted(value))
}

// LetValues returns an expression that binds each identifier to a compile-time value around body.
func (c *Context) LetValues(ids []*syntax.Syntax, values []any, body *syntax.Syntax) *syntax.Syntax {
	clauses := make([]*syntax.Syntax, len(ids))
	for i, id := range ids {
		clauses[i] = c.Quasi("[($1) $2]", id, syntax.Quoted(values[i]))
	}
	return c.Quasi("(letrec-syntaxes+values ($1) () $2)", clauses, body)
}

// Later returns an expression that f computes when the expander reaches it: after the
// definitions around it are known, and inside whatever binding forms it has been put in. Those
// forms add their scopes to s, which f receives as its form. f's templates share c's identifiers.
func (c *Context) Later(s *syntax.Syntax, f MacroFunc) *syntax.Syntax {
	return c.Quasi("($1 $2)", ExprMacro(func(inner *Context, form *syntax.Syntax) *syntax.Syntax {
		items, _ := form.List()
		inner.Form, inner.scopes = c.Form, form.Scopes()
		return f(inner, items[1])
	}), s)
}

// Observe returns an expression that means the same as e, and hands its expansion to see.
func (c *Context) Observe(e *syntax.Syntax, see func(core.Expr)) *syntax.Syntax {
	return c.Later(e, func(c *Context, e *syntax.Syntax) *syntax.Syntax {
		expanded := c.Expand(e)
		see(expanded)
		return Expanded(expanded)
	})
}

// Expand fully expands an expression now. Call it from an ExprMacro or from Later, and use the
// result, through Expanded, in the same place.
func (c *Context) Expand(e *syntax.Syntax) core.Expr { return c.x.expr(e) }

// Expanded returns syntax for an expression that is already expanded.
func Expanded(e core.Expr) *syntax.Syntax { return syntax.New(e, e.Span()) }

// Lift arranges for e to be evaluated once, just before the module-level form that is being
// expanded, and returns an identifier for its value. e must not use local variables.
func (c *Context) Lift(e *syntax.Syntax) *syntax.Syntax {
	return c.LiftValues(1, e)[0]
}

// LiftValues is Lift for an expression that has n results.
func (c *Context) LiftValues(n int, e *syntax.Syntax) []*syntax.Syntax {
	ids := make([]*syntax.Syntax, n)
	for i := range ids {
		ids[i] = c.Temp("lifted")
	}
	c.x.lift(ids, e)
	return ids
}

// LiftModule declares a submodule of the module that is being expanded.
func (c *Context) LiftModule(form *syntax.Syntax) {
	if c.x.frame.kind == TopLevel {
		c.x.declareAtTop(c.x.context(form, TopLevel))
	} else if m := c.x.module; m != nil && m.state == expanding {
		c.x.declare(c.x.context(form, ModuleLevel), m)
	} else {
		panic(c.Errorf(form, "not currently transforming a module"))
	}
}

// LiftTarget returns a value that stands for the place to which expressions are lifted now.
func (c *Context) LiftTarget() vm.Value { return c.x.lifted }

// InModule reports whether a module is being expanded, and not a form of the top level.
func (c *Context) InModule() bool { return c.x.module != nil && c.x.module.state == expanding }

// AsBinder is syntax-local-identifier-as-binding.
func (c *Context) AsBinder(id *syntax.Syntax) *syntax.Syntax { return c.x.frame.binder(id) }

// LiftToEnd adds a form to the end of the module that is being expanded.
func (c *Context) LiftToEnd(form *syntax.Syntax) {
	if m := c.x.module; m == nil || m.state != expanding {
		panic(c.Errorf(form, "not currently transforming a module"))
	}
	c.x.module.trailing = append(c.x.module.trailing, form)
}

// LiftRequire imports a specification for the identifiers that have scope, which it adds to spec.
func (c *Context) LiftRequire(spec *syntax.Syntax, scope *syntax.Scope) {
	c.x.require(c, spec.Add(scope))
}

// Resolve returns the file that a module path names, or "" for a built-in library.
func (c *Context) Resolve(path *syntax.Syntax) string {
	if m := c.x.locate(path).module; m != nil {
		return m.Path
	}
	return ""
}

// Apply runs a transformer procedure of the user's, such as a match expander, hygienically on form.
func (c *Context) Apply(transformer vm.Value, form *syntax.Syntax) *syntax.Syntax {
	return c.x.transform(transformer, form, c.Kind, "")
}

// Eval evaluates an expression at compile time, as the right-hand side of define-syntax is.
func (c *Context) Eval(e *syntax.Syntax) vm.Value { return c.x.evalForSyntax(e) }

// Unsupported returns an expression that fails, when it is reached, saying that what is not supported.
func (c *Context) Unsupported(what string) *syntax.Syntax {
	return Expanded(&core.Unsupported{Node: core.Node{At: c.Form.At}, Name: what})
}

// Prune removes the scopes of the binding forms around the use, in its phase, as quote-syntax does.
func (c *Context) Prune(s *syntax.Syntax) *syntax.Syntax {
	for scope := range c.x.local.All() {
		s = s.Remove(scope)
	}
	return s
}

// Introduce is syntax-local-introduce, for the context that Expander.Use returns.
func (c *Context) Introduce(s *syntax.Syntax) *syntax.Syntax { return s.Flip(c.intro) }

// Transparent returns a form for a definition context. The names that the forms after it
// define there do not keep scope.
func (c *Context) Transparent(scope *syntax.Scope) *syntax.Syntax {
	return c.Quasi("($1)", Macro(func(c *Context, _ *syntax.Syntax) *syntax.Syntax {
		tableOf(scope).useSiteIn = c.x.frame
		return c.Quasi("(begin)")
	}))
}

// Module returns the module that is being expanded, or nil.
func (c *Context) Module() *Module { return c.x.module }

// Phase is syntax-local-phase-level.
func (c *Context) Phase() int {
	if m := c.x.module; m != nil && m.state == expanding {
		return c.x.phase - m.phase
	}
	return c.x.phase
}
