package loops

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A stream is a sequence that can be taken apart without changing it. Lists and structures with
// prop:stream are streams too, by way of asStream.
type stream interface {
	empty(m *vm.Machine) bool
	first(m *vm.Machine) value
	rest(m *vm.Machine) value
}

// opaque gives streams their printed form.
type opaque struct{}

func (opaque) String() string { return "#<stream>" }

var propStream = &vm.Property{Name: "prop:stream"}

// asStream returns nil if v is not a stream. It does not check that a pair starts a list.
func asStream(v value) stream {
	switch v := v.(type) {
	case stream:
		return v
	case term.Empty, *term.Pair:
		return listStream{v}
	case *vm.Struct:
		if methods, ok := vm.PropertyOf(v, propStream).(*term.Vector); ok && len(methods.Items) == 3 {
			return structStream{v, methods.Items}
		}
	}
	return nil
}

func isStream(v value) bool { return asStream(v) != nil && (!vm.Is[*term.Pair](v) || term.IsList(v)) }

func streamArg(m *vm.Machine, who string, v value) stream {
	s := asStream(v)
	if s == nil {
		panic(m.ArgError(who, "stream?", v))
	}
	return s
}

// IsLazy reports whether v is a stream other than a list.
func IsLazy(v value) bool { return !vm.Is[*term.Pair](v) && !term.IsNull(v) && asStream(v) != nil }

// Uncons returns the first element and the rest of a stream, or nils if it is empty.
func Uncons(m *vm.Machine, v value) (first, rest value) {
	s := streamArg(m, "stream-rest", v)
	if s.empty(m) {
		return nil, nil
	}
	return s.first(m), s.rest(m)
}

func overStream(v value) Iterator {
	var s stream
	return func(m *vm.Machine) value {
		if s != nil {
			v = s.rest(m)
		}
		if s = streamArg(m, "stream-rest", v); s.empty(m) {
			return nil
		}
		return s.first(m)
	}
}

type listStream struct{ list value }

func (listStream) String() string            { return opaque{}.String() }
func (s listStream) empty(*vm.Machine) bool  { return !vm.Is[*term.Pair](s.list) }
func (s listStream) first(*vm.Machine) value { return s.list.(*term.Pair).Car }
func (s listStream) rest(*vm.Machine) value  { return s.list.(*term.Pair).Cdr }

type structStream struct {
	self    value
	methods []value
}

func (s structStream) empty(m *vm.Machine) bool  { return term.IsTrue(m.Call1(s.methods[0], s.self)) }
func (s structStream) first(m *vm.Machine) value { return m.Call1(s.methods[1], s.self) }
func (s structStream) rest(m *vm.Machine) value  { return m.Call1(s.methods[2], s.self) }

// numbers is an arithmetic progression. It is endless if to is nil.
type numbers struct {
	opaque
	from, to, step value
	inclusive      bool
}

func (s *numbers) empty(*vm.Machine) bool {
	if s.to == nil {
		return false
	}
	order, ordered := number.Compare(s.from, s.to)
	if number.Sign(s.step) < 0 {
		order = -order
	}
	return !ordered || order > 0 || order == 0 && !s.inclusive
}

func (s *numbers) first(*vm.Machine) value { return s.from }

func (s *numbers) rest(*vm.Machine) value {
	return &numbers{from: number.Add(s.from, s.step), to: s.to, step: s.step, inclusive: s.inclusive}
}

// A suspension is a result that a thunk computes at most once.
type suspension struct{ thunk, result value }

func (s *suspension) force(m *vm.Machine) value {
	if s.result == nil {
		result := m.Call(s.thunk)
		if s.result == nil { // unless the thunk has forced s itself
			s.thunk, s.result = nil, result
		}
	}
	return s.result
}

type pairStream struct {
	opaque
	head suspension
	tail value
}

func (*pairStream) empty(*vm.Machine) bool      { return false }
func (s *pairStream) first(m *vm.Machine) value { return s.head.force(m) }
func (s *pairStream) rest(*vm.Machine) value    { return s.tail }

type lazyStream struct {
	opaque
	suspension
}

// settled forces s, and any chain of lazy streams that it leads to.
func (s *lazyStream) settled(m *vm.Machine) stream {
	v := s.force(m)
	for inner, ok := v.(*lazyStream); ok; inner, ok = v.(*lazyStream) {
		m.Poll()
		v = inner.force(m)
	}
	s.result = v
	return streamArg(m, "stream-cons", v)
}

func (s *lazyStream) empty(m *vm.Machine) bool  { return s.settled(m).empty(m) }
func (s *lazyStream) first(m *vm.Machine) value { return s.settled(m).first(m) }
func (s *lazyStream) rest(m *vm.Machine) value  { return s.settled(m).rest(m) }

// Stream returns a stream that remembers what next produces.
func Stream(next Iterator) value {
	return &lazyStream{suspension: suspension{thunk: vm.Fn0("sequence->stream", func(m *vm.Machine) value {
		element := next(m)
		if element == nil {
			return term.Null
		}
		return &pairStream{head: suspension{result: element}, tail: Stream(next)}
	})}}
}

func installStreams(t expand.Table) {
	t.Value("prop:stream", propStream)
	structure.Interface(t, "gen:stream", propStream, "stream-empty? stream-first stream-rest")
	t.Value("empty-stream", listStream{term.Null})
	t.Predicate("stream?", isStream)
	t.Fn1("stream-empty?", func(m *vm.Machine, v value) value { return streamArg(m, "stream-empty?", v).empty(m) })
	for name, part := range map[string]func(stream, *vm.Machine) value{"stream-first": stream.first, "stream-rest": stream.rest} {
		t.Fn1(name, func(m *vm.Machine, v value) value {
			s := asStream(v)
			if s == nil || s.empty(m) {
				panic(m.ArgError(name, "(and/c stream? (not/c stream-empty?))", v))
			}
			return part(s, m)
		})
	}
	t.Fn1("stream-force", func(m *vm.Machine, v value) value {
		streamArg(m, "stream-force", v).empty(m)
		return v
	})
	t.Fn1("stream->list", func(m *vm.Machine, v value) value {
		streamArg(m, "stream->list", v)
		return collect(m, overStream(v))
	})
	t.Fn1("in-stream", func(m *vm.Machine, v value) value {
		streamArg(m, "in-stream", v)
		return v
	})
	t.Fn1("sequence->stream", func(m *vm.Machine, v value) value { return Stream(start(m, "sequence->stream", v)) })
	t.Fn1("in-list", func(m *vm.Machine, list value) value {
		checkOperand(m, "in-list", list)
		return listStream{list}
	})
	installNumbers(t)
	installStreamForms(t)
}

func installNumbers(t expand.Table) {
	progression := func(name string, least int) {
		t.Fn(name, least, 3, func(m *vm.Machine, args []value) value {
			for _, arg := range args {
				checkOperand(m, name, arg)
			}
			if len(args) == 1 {
				return &numbers{from: 0, to: args[0], step: 1}
			}
			s := &numbers{from: args[0], to: args[1], step: 1, inclusive: name == "in-inclusive-range"}
			if len(args) == 3 {
				s.step = args[2]
			}
			return s
		})
	}
	progression("in-range", 1)
	progression("in-inclusive-range", 2)
	t.Fn("in-naturals", 0, 1, func(m *vm.Machine, args []value) value {
		s := &numbers{from: 0, step: 1}
		if len(args) == 1 {
			checkOperand(m, "in-naturals", args[0])
			s.from = args[0]
		}
		return s
	})
}

func installStreamForms(t expand.Table) {
	t.Fn2("make-stream-pair", func(_ *vm.Machine, head, tail value) value {
		return &pairStream{head: suspension{thunk: head}, tail: tail}
	})
	t.Fn1("make-lazy-stream", func(_ *vm.Machine, thunk value) value { return &lazyStream{suspension: suspension{thunk: thunk}} })
	t.ExprMacro("stream-lazy", func(c *expand.Context, form stx) stx {
		var e stx
		if !c.Match(form, "(_ #:who _ stream:expr)", &e) {
			c.Parse(form, "(_ stream:expr)", &e)
		}
		return c.Quasi("(make-lazy-stream (lambda () $1))", e)
	})
	t.ExprMacro("stream-cons", func(c *expand.Context, form stx) stx {
		var head, tail stx
		switch {
		case c.Match(form, "(_ #:eager first #:eager rest)", &head, &tail):
			return c.Quasi("(let ([head $1] [tail $2]) (stream-cons head tail))", head, tail)
		case c.Match(form, "(_ #:eager first rest)", &head, &tail):
			return c.Quasi("(let ([head $1]) (stream-cons head $2))", head, tail)
		case c.Match(form, "(_ first #:eager rest)", &head, &tail):
			return c.Quasi("(let ([tail $2]) (stream-cons $1 tail))", head, tail)
		}
		c.Parse(form, "(_ first:expr rest:expr)", &head, &tail)
		return c.Quasi("(make-stream-pair (lambda () $1) (stream-lazy $2))", head, tail)
	})
	prepend := func(c *expand.Context, items []stx, tail stx) stx {
		for _, item := range slices.Backward(items) {
			tail = c.Quasi("(make-stream-pair (lambda () $1) $2)", item, tail)
		}
		return tail
	}
	t.ExprMacro("stream", func(c *expand.Context, form stx) stx {
		var items []stx
		c.Parse(form, "(_ element:expr ...)", &items)
		return prepend(c, items, c.ID("empty-stream"))
	})
	t.ExprMacro("stream*", func(c *expand.Context, form stx) stx {
		var items []stx
		var tail stx
		c.Parse(form, "(_ element:expr ... stream:expr)", &items, &tail)
		return prepend(c, items, c.Quasi("(stream-lazy $1)", tail))
	})
}
