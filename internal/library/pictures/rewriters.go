package pictures

import (
	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A rewriter is the innermost of those in force. nil is none.
type rewriter struct {
	kind  string // atomic, compound or unquote
	name  string
	value vm.Value
	at    source.Span
	outer *rewriter
}

func (r *rewriter) find(kind, name string) *rewriter {
	for r != nil && (r.kind != kind || r.name != name) {
		r = r.outer
	}
	return r
}

// A writtenRewriter is one that stands in the source, whether or not it is ever run.
type writtenRewriter struct {
	kind  string
	parts [2]core.Expr // the name and the value
}

var inForce = &vm.Parameter{Name: "rewriters", Default: (*rewriter)(nil)}

func rewritersOf(m *vm.Machine) *rewriter { return inForce.Get(m).(*rewriter) }

func installRewriters(t expand.Table) {
	for _, kind := range []string{"atomic", "compound"} {
		t.ExprMacro("with-"+kind+"-rewriter", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
			var name, value *syntax.Syntax
			var body []*syntax.Syntax
			c.Parse(form, "(_ name rewriter body ...+)", &name, &value, &body)
			return withRewriter(c, kind, name, value, c.Quasi("(let () $1)", body))
		})
		t.ExprMacro("with-"+kind+"-rewriters", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
			var clauses, body []*syntax.Syntax
			c.Parse(form, "(_ (clause ...) body ...+)", &clauses, &body)
			result := c.Quasi("(let () $1)", body)
			for i := range clauses {
				var name, value *syntax.Syntax
				c.Parse(clauses[len(clauses)-1-i], "(name rewriter)", &name, &value)
				result = withRewriter(c, kind, name, value, result)
			}
			return result
		})
	}
	t.ExprMacro("with-unquote-rewriter", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var value *syntax.Syntax
		var body []*syntax.Syntax
		c.Parse(form, "(_ rewriter body ...+)", &value, &body)
		return withRewriter(c, "unquote", c.Quasi("'unquote"), value, c.Quasi("(let () $1)", body))
	})
	prim.Table{Table: t.Table}.Def2("set-arrow-pict!", func(c prim.Call, arrow, draw vm.Value) vm.Value {
		Of(c.Runtime).arrows[c.Symbol(arrow).Name()] = c.Procedure(draw)
		return vm.Void
	})
}

func withRewriter(c *expand.Context, kind string, name, value, body *syntax.Syntax) *syntax.Syntax {
	s, who := Of(c.Machine.Runtime), "with-"+kind+"-rewriter"
	written := &writtenRewriter{kind: kind}
	s.written = append(s.written, written)
	install := vm.Fn3(who, func(m *vm.Machine, symbol, v, body vm.Value) vm.Value {
		r := rewriter{kind, vm.Arg[*term.Symbol](m, who, "symbol?", symbol).Name(), v, value.At, rewritersOf(m)}
		s.remember(r)
		return inForce.With(m, &r, func() vm.Value { return m.Call(body) })
	})
	return c.Quasi("($1 $2 $3 (lambda () $4))", install,
		c.Observe(name, func(e core.Expr) { written.parts[0] = e }), c.Observe(value, func(e core.Expr) { written.parts[1] = e }), body)
}

// remember adds a rewriter to those that the model has used somewhere.
func (s *Studio) remember(r rewriter) {
	if earlier := s.installed.find(r.kind, r.name); earlier != nil {
		earlier.value, earlier.at = r.value, r.at
		return
	}
	r.outer, s.installed = s.installed, &r
}

// notation is a model's rewriters as the typesetter uses them. One that fails, or makes a picture
// that is not text, is passed over with a note.
type notation struct {
	m       *vm.Machine
	active  *rewriter
	nesting int
	endless bool // nesting has passed its bound
}

// maxNesting stops a rewriter whose result always holds another form for it.
const maxNesting = 200

// attempt runs a rewriter, and reports whether it went well.
func (n *notation) attempt(r *rewriter, run func(*lwCodec)) bool {
	_, raised := n.m.Try(func() vm.Value {
		codec := newCodec(prim.Call{Machine: n.m, Who: r.name})
		if n.endless = n.nesting > maxNesting || n.endless && n.nesting > 0; n.endless {
			panic(codec.Fail("it rewrites its own result without end"))
		}
		run(codec)
		return vm.Void
	})
	if raised != nil {
		Of(n.m.Runtime).noteOnce(r.kind+" "+r.name, r.at, "the %s rewriter for %s is passed over: %s", r.kind, r.name, n.m.Diagnose(raised).Message)
	}
	return raised == nil
}

func (n *notation) text(r *rewriter, face typeset.Face) (f typeset.Formula) {
	if r != nil {
		n.attempt(r, func(codec *lwCodec) {
			v := r.value
			if vm.IsProcedure(v) {
				v = n.m.Call(v)
			}
			f = codec.text(v, face)
		})
	}
	return f
}

func (n *notation) Atomic(name string, face typeset.Face) typeset.Formula {
	return n.text(n.active.find("atomic", name), face)
}

func (n *notation) Arrow(name string) typeset.Formula {
	if draw := Of(n.m.Runtime).arrows[name]; draw != nil {
		return n.text(&rewriter{kind: "arrow", name: name, value: draw}, typeset.Roman)
	}
	return nil
}

func (n *notation) Compound(list *typeset.Form, set func(*typeset.Form) typeset.Formula) typeset.Formula {
	r := n.active.find("compound", list.Head())
	return n.rewrite(r, set, func(codec *lwCodec) *typeset.Form {
		result := codec.decode(n.m.Call1(r.value, codec.encode(list).Fields[lwContent]), list.Host, 0)
		if result.Head() == r.name { // which is how a rewriter declines
			return nil
		}
		return result
	})
}

func (n *notation) Unquote(code *typeset.Form, set func(*typeset.Form) typeset.Formula) typeset.Formula {
	r := n.active.find("unquote", "unquote")
	return n.rewrite(r, set, func(codec *lwCodec) *typeset.Form {
		return codec.decode(n.m.Call1(r.value, codec.encode(code)), false, 0)
	})
}

func (n *notation) rewrite(r *rewriter, set func(*typeset.Form) typeset.Formula, apply func(*lwCodec) *typeset.Form) typeset.Formula {
	n.m.Poll()
	var result *typeset.Form
	if r == nil || !n.attempt(r, func(codec *lwCodec) { result = apply(codec) }) || result == nil {
		return nil
	}
	n.nesting++
	defer func() { n.nesting-- }()
	return append(typeset.Formula{}, set(result)...)
}
