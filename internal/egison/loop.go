package egison

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A frame is one round of a loop. Atoms carry their frames, so a counter keeps its value for the
// whole of its round, even to the right of the Again.
type frame struct {
	loop    *Loop
	counter int
	ends    cursor // those that remain, if the loop has any
	outer   *frame
}

func (s *Search) enterLoop(from state, p *Loop) {
	a := from.top
	f := &frame{loop: p, counter: s.integer(p.From, s.value(p.From, from)) - 1, outer: a.frame}
	if p.Ends != nil {
		ends := s.value(p.Ends, from)
		var ok bool
		if f.ends, ok = open(s.host, ends); !ok {
			f.ends = start(term.List(ends))
		}
	}
	s.only(&atom{&Again{p.Node}, a.matcher, a.target, f, a.next}, from.bindings)
}

func (s *Search) continueLoop(from state) {
	a, f := from.top, from.top.frame
	again := func(ends cursor) *atom {
		return &atom{f.loop.Body, a.matcher, a.target, &frame{f.loop, f.counter + 1, ends, f.outer}, a.next}
	}
	later, bounded := f.ends, f.loop.Ends != nil
	if bounded {
		first := later.next(s.host)
		if first == nil {
			return
		}
		if end := s.integer(f.loop.Ends, first); f.counter != end {
			if f.counter < end {
				s.only(again(f.ends), from.bindings)
			}
			return
		}
	}
	offered := 0
	s.several(from, lazily(func(s *Search) (*atom, outcome) {
		switch offered++; {
		case offered == 1:
			exit := &atom{f.loop.Exit, a.matcher, a.target, f.outer, a.next}
			return exit.with(f.loop.Count, Something, f.counter, exit), found
		case offered == 2 && !(bounded && later.empty(s.host)):
			return again(later), found
		}
		return nil, exhausted
	}))
}

func (s *Search) integer(of *Value, v term.Value) int {
	n, ok := v.(int)
	if !ok {
		panic(source.Errorf(of.At, "loop: the range must consist of small exact integers\n  given: %s", s.show(v)))
	}
	return n
}
