package rec

import (
	"io"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/dtree"
	"github.com/reduct-lang/reduct/internal/limit"
)

// A Machine evaluates the terms of a Spec. It keeps its own stack, so recursion is bounded by
// memory alone.
type Machine struct {
	*Spec
	guard     *limit.Guard
	counting  bool
	functions []function // by symbol
	arities   []uint32   // by symbol

	heap, spare []ref
	used        int
	nextSize    int // of the heap, after the next collection
	stack       []ref
	frameSize   int            // no function compiled so far needs more registers
	calls       []*instruction // those that have not returned
	pairs       [][2]ref       // scratch space for equal
}

// NewMachine returns a machine that guard can stop. Counting rewrites slows it a little.
func NewMachine(spec *Spec, guard *limit.Guard, counting bool) *Machine {
	m := &Machine{Spec: spec, guard: guard, counting: counting, used: len(spec.symbols)}
	for _, sym := range spec.symbols {
		m.functions = append(m.functions, function{symbol: sym})
		m.arities = append(m.arities, uint32(len(sym.params)))
	}
	m.heap = m.newSpace(m.used + minHeap)
	return m
}

// Run writes the normal form of each EVAL term on a line. If the guard stops it, it panics with
// a *limit.Exceeded.
func (m *Machine) Run(out io.Writer) error {
	for _, goal := range m.goals {
		if err := m.print(out, m.evaluate(goal)); err != nil {
			return err
		}
	}
	return nil
}

// Stats describes the rules, and the rewrites so far if they were counted.
func (m *Machine) Stats() *dtree.Stats {
	var stats dtree.Stats
	for _, f := range m.functions {
		stats.Add(f.term.Name, f.patterns, f.rewrites, f.tree)
	}
	return &stats
}

func (m *Machine) abort(symbol ref) {
	f := m.functions[symbol]
	m.guard.Abort(f.term.Name, f.at)
}

func (m *Machine) evaluate(goal *lambda.Term) ref {
	b := m.newBlock(0, nil)
	b.emit(opHalt, []register{b.value(goal, 0)})
	m.calls = m.calls[:0]
	in, base := b.first, 0
	for {
		if size := base + 2*m.frameSize; size > len(m.stack) {
			m.stack = append(m.stack, make([]ref, 2*size-len(m.stack))...)
		}
		if len(m.calls) == cap(m.calls) {
			m.calls = append(make([]*instruction, 0, 2*len(m.calls)+64), m.calls...)
		}
		in, base = m.run(in, base)
		frame := m.stack[base:]
		switch in.op {
		case opHalt:
			return frame[in.x]
		case opStub:
			in.expand()
		case opCount:
			m.functions[in.symbol].rewrites++
			in = in.next
		case opEqual:
			if m.equal(frame[in.x], frame[in.y]) {
				in = in.next
			} else {
				in = in.other
			}
		case opBuild, opBuild1, opBuild2:
			m.collect(base+int(in.dst), 1+len(in.args))
		default:
			if m.guard.Stopped() {
				m.abort(in.symbol)
			}
		}
	}
}

// pollInterval steps take well under a millisecond.
const pollInterval = 1 << 14

// run executes instructions until one needs help from evaluate, and returns that one with its
// frame. It calls no function, so that Go keeps its state in the processor's registers.
func (m *Machine) run(in *instruction, base int) (*instruction, int) {
	heap, stack, fuel := m.heap, m.stack, pollInterval
	for {
		switch in.op {
		case opSwitch:
			r := int(stack[base+int(in.x)])
			i := uint(heap[r] - in.symbol)
			if i >= uint(len(in.branches)) || in.branches[i].target == nil {
				in = in.other
				continue
			}
			b, to := in.branches[i], base+int(in.dst)
			if in = b.target; b.arity > 0 {
				stack[to] = heap[r+1]
				for j := 1; j < int(b.arity); j++ {
					stack[to+j] = heap[r+1+j]
				}
			}
		case opIsConst:
			if stack[base+int(in.x)] == in.symbol {
				in = in.next
			} else {
				in = in.other
			}
		case opEqual:
			if a, b := stack[base+int(in.x)], stack[base+int(in.y)]; a == b {
				in = in.next
			} else if heap[a] != heap[b] {
				in = in.other
			} else {
				return in, base
			}
		case opConst:
			stack[base+int(in.dst)] = in.symbol
			in = in.next
		case opBuild1:
			at := m.used
			if at+2 > len(heap) {
				return in, base
			}
			heap[at], heap[at+1] = in.symbol, stack[base+int(in.x)]
			stack[base+int(in.dst)], m.used = ref(at), at+2
			in = in.next
		case opBuild2:
			at := m.used
			if at+3 > len(heap) {
				return in, base
			}
			heap[at], heap[at+1], heap[at+2] = in.symbol, stack[base+int(in.x)], stack[base+int(in.y)]
			stack[base+int(in.dst)], m.used = ref(at), at+3
			in = in.next
		case opBuild:
			at := m.used
			if at+1+len(in.args) > len(heap) {
				return in, base
			}
			heap[at] = in.symbol
			for i, arg := range in.args {
				heap[at+1+i] = stack[base+int(arg)]
			}
			stack[base+int(in.dst)], m.used = ref(at), at+1+len(in.args)
			in = in.next
		case opCall, opCall1, opCall2:
			callee, depth := base+int(in.dst), len(m.calls)
			if fuel--; fuel < 0 || callee+m.frameSize > len(stack) || depth == cap(m.calls) {
				return in, base
			}
			switch in.op {
			case opCall1:
				stack[callee] = stack[base+int(in.x)]
			case opCall2:
				stack[callee], stack[callee+1] = stack[base+int(in.x)], stack[base+int(in.y)]
			default:
				for i, arg := range in.args {
					stack[callee+i] = stack[base+int(arg)]
				}
			}
			m.calls = m.calls[:depth+1]
			m.calls[depth] = in
			in, base = in.other, callee
		case opTail1:
			if fuel--; fuel < 0 {
				return in, base
			}
			stack[base] = stack[base+int(in.x)]
			in = in.other
		case opTail2:
			if fuel--; fuel < 0 {
				return in, base
			}
			stack[base], stack[base+1] = stack[base+int(in.x)], stack[base+int(in.y)]
			in = in.other
		case opTail3:
			if fuel--; fuel < 0 {
				return in, base
			}
			stack[base], stack[base+1], stack[base+2] = stack[base+int(in.x)], stack[base+int(in.y)], stack[base+int(in.z)]
			in = in.other
		case opTail:
			if fuel--; fuel < 0 {
				return in, base
			}
			free := base + int(in.dst)
			for i, arg := range in.args {
				stack[free+i] = stack[base+int(arg)]
			}
			for i := range in.args {
				stack[base+i] = stack[free+i]
			}
			in = in.other
		case opReturn:
			stack[base] = stack[base+int(in.x)]
			call := m.calls[len(m.calls)-1]
			m.calls = m.calls[:len(m.calls)-1]
			in, base = call.next, base-int(call.dst)
		default:
			return in, base
		}
	}
}
