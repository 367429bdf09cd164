package expand

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Expander expands and runs the modules of one runtime.
type Expander struct {
	place
	loader  Loader
	machine *vm.Machine

	scopes        syntax.ScopeSource
	builtinScopes *syntax.Scopes
	templates     map[string]*syntax.Template

	main         *Registry
	folders      []string  // of the files that have been read
	declarations int       // how many modules eval has declared
	expansions   []*Module // of every registry
	sources      map[*vm.Source]*Module
	origins      map[binding]*vm.Definition // of the bindings that sources make
	postponed    map[binding]func()         // see postpone
	// binders holds the names of the variables that macros bound in their own definition contexts.
	binders map[*core.Var]*syntax.Syntax
	// undefined holds the compile-time variables whose definitions needed something unsupported.
	undefined map[*term.Symbol]*unsupported

	// implicits is set once a program binds #%app, #%datum or #%top, which until then need no look-up.
	implicits bool
}

// A place is what the expander knows about where it is. Expansion is recursive, so a form that
// changes the place for its parts restores it afterwards.
type place struct {
	module  *Module
	top     *Namespace // set outside any module
	frame   *frame
	phase   int // of the code that is being expanded
	running int // the phase of the code that is running
	depth   int
	around  source.Span // the innermost expression that the user wrote

	lifted     *[]core.Expr   // definitions that go before the current module-level form
	local      *syntax.Scopes // of the binding forms around here, in this phase
	parameters *parameterValue
	use        *Context // of the transformer procedure that is running

	builder *moduleBuilder
	loading []string // the identities of the modules that are being expanded
	probing *probe
	// annotations, unless nil, collects the syntax that had properties, by what it expanded to.
	annotations map[core.Expr]*syntax.Syntax
}

// maxNesting bounds the depth of an expanded program. Ordinary code stays below a hundred,
// a cond adds a level for each clause, and this many levels fit a Go stack with room to spare.
const maxNesting = 20_000

// New returns the expander for m's runtime. Call it once.
func New(m *vm.Machine, loader Loader) *Expander {
	return vm.Extension(m.Runtime, func(*vm.Runtime) *Expander {
		x := &Expander{
			loader:    loader,
			machine:   m,
			templates: map[string]*syntax.Template{},
			main:      newRegistry(),
			binders:   map[*core.Var]*syntax.Syntax{},
			sources:   map[*vm.Source]*Module{},
			undefined: map[*term.Symbol]*unsupported{},
			postponed: map[binding]func(){},
			origins:   map[binding]*vm.Definition{},
		}
		x.builtinScopes = x.builtinScopes.With(x.scopes.New())
		tableOf(x.builtinScopes.Newest()).libraries = []libraryImport{{m.Builtins, x.builtinScopes, 0, true}}
		return x
	})
}

// Of returns the expander of m's runtime.
func Of(m *vm.Machine) *Expander {
	return vm.Extension(m.Runtime, func(*vm.Runtime) *Expander { panic("expand: the runtime has no expander") })
}

// Use returns the macro use whose transformer procedure is running, or nil.
func (x *Expander) Use() *Context { return x.use }

// NewScope returns a fresh scope.
func (x *Expander) NewScope() *syntax.Scope { return x.scopes.New() }

// Context returns a context for code that builds syntax or looks at bindings outside any macro use.
func (x *Expander) Context(form *syntax.Syntax) *Context { return x.context(form, Expression) }

func (x *Expander) context(form *syntax.Syntax, kind Kind) *Context {
	return &Context{Machine: x.machine, Form: form, Kind: kind, x: x}
}

func (x *Expander) template(text string) *syntax.Template {
	t := x.templates[text]
	if t == nil {
		t = syntax.ParseTemplate(text)
		x.templates[text] = t
	}
	return t
}

func (x *Expander) restore(saved place) { x.place = saved }

// A coreForm is the compile-time value of a form that the expander knows itself.
type coreForm struct {
	expr func(c *Context) core.Expr // nil for a form that is not an expression
	kind formKind
}

// A formKind tells apart the forms that matter in a definition context.
type formKind uint8

const (
	expressionForm formKind = iota
	beginForm
	defineValuesForm
	defineSyntaxesForm
	requireForm
	provideForm
	moduleForm
	moduleStarForm
	modulePlusForm
	beginForSyntaxForm
	moduleBeginForm
	plainModuleBeginForm
	declareForm
)

// keyOf returns the identifier or embedded value that decides how s is expanded.
func keyOf(s *syntax.Syntax) *syntax.Syntax {
	if head := s.Head(); head != nil {
		return head
	}
	return s
}

// meaning returns what a form's key is bound to, and the compile-time value of that if it has one.
func (x *Expander) meaning(key *syntax.Syntax) (b binding, value any) {
	if key.IsID() {
		b = x.resolve(key)
		return b, x.valueOf(b)
	}
	if !key.IsPair() {
		if c, ok := key.E().(*syntax.Const); ok {
			if embedded, ok := c.Value.(*macro); ok {
				return nil, embedded
			}
		}
	}
	return nil, nil
}

// step makes one macro step, and returns nil if value is not a macro.
func (x *Expander) step(b binding, value any, s *syntax.Syntax, kind Kind, name string) *syntax.Syntax {
	x.poll(s)
	if procedure := SetProcedure(value); procedure != nil {
		value = procedure
	}
	if !vm.Is[Transformer](value) && !vm.IsProcedure(value) {
		return nil
	}
	expansion, lacking := x.attempt(func() vm.Value { return x.apply(b, value, s, kind, name) })
	if lacking != nil {
		if kind != Expression {
			x.excuse(lacking.name) // the form may have been a definition
		}
		return Expanded(&core.Unsupported{Node: x.node(s), Name: lacking.name})
	}
	return expansion.(*syntax.Syntax)
}

func (x *Expander) apply(b binding, value any, s *syntax.Syntax, kind Kind, name string) *syntax.Syntax {
	if t, ok := value.(Transformer); ok {
		c := x.context(s, kind)
		c.Name = name
		if !s.HasProperties() {
			return t.Transform(c, s)
		}
		return t.Transform(c, s).Inheriting(s)
	}
	if defined, ok := b.(*static); ok && defined.frame == x.frame {
		useSite := x.scopes.New()
		tableOf(useSite).useSiteIn = x.frame
		s = s.Add(useSite)
	}
	return x.transform(value, s, kind, name)
}

// transform calls a transformer procedure, with a fresh scope on what it introduces.
func (x *Expander) transform(procedure vm.Value, form *syntax.Syntax, kind Kind, name string) *syntax.Syntax {
	defer x.restore(x.place)
	c := x.context(form, kind)
	c.Name, c.intro, x.use, x.running = name, x.scopes.New(), c, x.phase+1
	x.machine.SetSite(&form.At)
	defer x.nameIfStopped(form)
	result := x.machine.Call1(procedure, form.Flip(c.intro))
	expansion, ok := result.(*syntax.Syntax)
	if !ok {
		panic(c.Errorf(form, "received value from syntax expander was not syntax\n  received: %s",
			x.machine.Show(x.machine, result)))
	}
	return expansion.Flip(c.intro).Tracking(form)
}

// nameIfStopped is deferred. It blames the macro for a limit that no procedure of the user's has been blamed for.
func (x *Expander) nameIfStopped(form *syntax.Syntax) {
	if !x.machine.Guard.Stopped() {
		return
	}
	panicked := recover()
	if exceeded, ok := panicked.(*limit.Exceeded); ok && exceeded.Running == "" {
		x.poll(form)
	}
	if panicked != nil {
		panic(panicked)
	}
}

func (x *Expander) poll(form *syntax.Syntax) {
	if x.machine.Guard.Stopped() {
		x.machine.Guard.Abort("the macro "+syntax.FormName(form), form.At)
	}
}

// partial expands s until it is a core form, which it returns too, or is known to be an expression.
func (x *Expander) partial(s *syntax.Syntax, kind Kind, stops ...*syntax.Syntax) (*syntax.Syntax, formKind) {
	for {
		for _, stop := range stops {
			if x.SameBinding(keyOf(s), stop) {
				return s, expressionForm
			}
		}
		b, value := x.meaning(keyOf(s))
		switch value := value.(type) {
		case nil:
			return s, expressionForm
		case *coreForm:
			if !s.IsPair() {
				return s, expressionForm
			}
			return s, value.kind
		case *macro:
			if value.exprOnly {
				return s, expressionForm
			}
		case *unsupported:
			if definition := x.unsupportedDefinition(s, value); definition != nil {
				s = definition
				continue
			}
		}
		next := x.step(b, value, s, kind, "")
		if next == nil {
			return s, expressionForm
		}
		s = next
	}
}

func (x *Expander) expr(s *syntax.Syntax) core.Expr { return x.namedExpr(s, "") }

func (x *Expander) exprs(forms []*syntax.Syntax) []core.Expr {
	expanded := make([]core.Expr, len(forms))
	for i, form := range forms {
		expanded[i] = x.expr(form)
	}
	return expanded
}

// namedExpr expands an expression whose value will be bound to name.
func (x *Expander) namedExpr(s *syntax.Syntax, name string) core.Expr {
	if x.depth++; x.depth > maxNesting {
		panic(syntax.Errorf(s, "the expanded program is nested deeper than the limit of %d levels", maxNesting))
	}
	x.poll(s)
	around := x.around
	x.around = x.node(s).At
	e, last := x.dispatch(s, name)
	if last.HasProperties() {
		name = x.annotate(e, last, name)
	}
	x.depth, x.around = x.depth-1, around
	if name != "" {
		inferName(e, name)
	}
	return e
}

// dispatch also returns the core form, call or atom that s came to.
func (x *Expander) dispatch(s *syntax.Syntax, name string) (core.Expr, *syntax.Syntax) {
	for {
		b, value := x.meaning(keyOf(s))
		var next *syntax.Syntax
		switch value := value.(type) {
		case nil:
			if next = x.implicit(s, b); next == nil {
				return x.plain(s, b), s
			}
		case *coreForm:
			c := x.context(s, Expression)
			if value.expr == nil {
				panic(c.Errorf(s, "not allowed in an expression context"))
			}
			return value.expr(c), s
		case *unsupported:
			return &core.Unsupported{Node: x.node(s), Name: value.name}, s
		default:
			if next = x.step(b, value, s, Expression, name); next == nil {
				panic(syntax.Errorf(s, "%s: illegal use of syntax", syntax.FormName(s)))
			}
		}
		s = next
	}
}

func isUsers(at source.Span) bool {
	return at.Known() && !strings.HasPrefix(at.File.Name, builtinFolder)
}

// node gives code that a built-in source made the position of the user's code around it, if any.
func (x *Expander) node(s *syntax.Syntax) core.Node {
	if isUsers(s.At) {
		return core.Node{At: s.At}
	}
	return core.Node{At: x.around}
}

// implicit makes #%app, #%top or #%datum explicit where the program has its own, and else returns nil.
func (x *Expander) implicit(s *syntax.Syntax, b binding) *syntax.Syntax {
	if !x.implicits || s.IsID() && b != nil {
		return nil
	}
	name := "#%datum"
	if s.IsID() {
		name = "#%top"
	} else if s.IsPair() || s.IsNull() {
		name = "#%app"
	}
	id := s.Renamed(name)
	if own := x.resolve(id); own == nil || x.canonical(own) == binding(x.machine.Builtins.Lookup(name)) {
		return nil
	}
	return s.Rebuild([]*syntax.Syntax{id}, s)
}

// plain expands a variable, a call or a literal. b is the binding of its key.
func (x *Expander) plain(s *syntax.Syntax, b binding) core.Expr {
	switch datum := s.E().(type) {
	case *term.Symbol:
		return x.reference(s, b)
	case *term.Pair, term.Empty:
		return x.application(s, s)
	case *term.Keyword:
		panic(syntax.Errorf(s, "#%%datum: keyword misused as an expression"))
	case core.Expr:
		return datum
	}
	return &core.Const{Node: x.node(s), Value: s.Datum()}
}

func (x *Expander) reference(id *syntax.Syntax, b binding) core.Expr {
	switch b := b.(type) {
	case *core.Var:
		if b.Global && b.Value == nil {
			x.complete(b)
		}
		return &core.Ref{Node: x.node(id), Var: b}
	case *vm.Definition:
		return &core.Builtin{Node: x.node(id), Name: b.Name, Value: b.Value}
	}
	return x.unbound(id)
}

// application expands the call whose operator and operands are the elements of parts.
func (x *Expander) application(form, parts *syntax.Syntax) core.Expr {
	items, ok := parts.List()
	if !ok {
		panic(syntax.Errorf(form, "#%%app: bad syntax (illegal use of `.')"))
	}
	if len(items) == 0 {
		panic(syntax.Errorf(form, "#%%app: missing procedure expression;\n probably originally (), which is an illegal empty application"))
	}
	call := &core.App{Node: x.node(form), Fn: x.expr(items[0]), Args: make([]core.Expr, 0, len(items)-1)}
	if unsupported, ok := call.Fn.(*core.Unsupported); ok {
		return unsupported // it may be a macro, whose operands need not be expressions
	}
	for i := 1; i < len(items); i++ {
		keyword := items[i].Keyword()
		if keyword != nil {
			if i+1 == len(items) || items[i+1].Keyword() != nil {
				panic(syntax.Errorf(items[i], "#%%app: missing argument expression after keyword"))
			}
			if call.Keywords == nil {
				call.Keywords = make([]*term.Keyword, len(call.Args), len(items))
			}
			for _, earlier := range call.Keywords {
				if earlier == keyword {
					panic(syntax.Errorf(items[i], "#%%app: duplicate keyword in application"))
				}
			}
			i++
		}
		if call.Keywords != nil {
			call.Keywords = append(call.Keywords, keyword)
		}
		call.Args = append(call.Args, x.expr(items[i]))
	}
	return call
}

// evalForSyntax expands and runs an expression one phase up.
func (x *Expander) evalForSyntax(s *syntax.Syntax) vm.Value {
	defer x.restore(x.place)
	var lifted []core.Expr
	x.phase++
	x.lifted, x.local, x.frame = &lifted, nil, &frame{}
	e := x.expr(s)
	for _, definition := range lifted {
		x.runForSyntax(definition, s)
	}
	return x.runForSyntax(e, s)
}

// runForSyntax runs code of the current phase, which may look at the bindings of the one below.
func (x *Expander) runForSyntax(e core.Expr, form *syntax.Syntax) vm.Value {
	if constant, ok := e.(*core.Const); ok {
		return constant.Value
	}
	defer x.restore(x.place)
	x.running, x.phase = x.phase, x.phase-1
	x.use = x.context(form, Expression)
	x.use.intro = x.scopes.New()
	return x.machine.Eval(e)
}

func (x *Expander) lift(ids []*syntax.Syntax, e *syntax.Syntax) {
	if x.lifted == nil {
		panic(syntax.Errorf(e, "no module-level form to lift an expression to"))
	}
	vars := make([]*core.Var, len(ids))
	for i, id := range ids {
		vars[i] = &core.Var{Name: id.Symbol(), At: e.At, Global: true}
		x.bind(id, vars[i], imported)
	}
	value := x.expr(e)
	if len(vars) == 1 {
		vars[0].Def = value
	}
	*x.lifted = append(*x.lifted, &core.Define{Node: x.node(e), Vars: vars, Value: value})
}
