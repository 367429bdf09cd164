package rec

// Terms live in one array of 32-bit words that Go's collector never looks into: a node is its
// symbol followed by its subterms. Allocation moves a pointer, and a copying collection costs
// only what is still alive, which in rewriting is little. s(s(z)) takes 16 bytes.

import (
	"errors"
	"io"
	"math"

	"github.com/reduct-lang/reduct/internal/source"
)

// A ref is the address of a node. A constant's address is its symbol's number, so there is only
// one of each, and zero is always a valid address.
type ref = uint32

// moved marks the first word of a node that has been copied. The second is its new address.
const moved = math.MaxUint32

// minHeap words fit in a processor's second-level cache.
const minHeap = 1 << 17

// collect copies what the first live words of the stack reach, and leaves room for at least need
// more words. It zeroes the rest of the stack, so every register always holds a valid address.
func (m *Machine) collect(live, need int) {
	clear(m.stack[live:])
	for done := false; !done; done = m.used+need <= len(m.heap) {
		m.copyTo(max(m.nextSize, len(m.heap)), live)
		// Collections must be far enough apart to pay for themselves.
		if enough := 2*m.used + len(m.stack) + need; enough > len(m.heap) {
			m.nextSize, m.spare = enough*3/2, nil
		}
		if uint64(m.nextSize) >= moved {
			m.guard.Stop(errors.New("the limit of 16 GiB of terms was reached"))
			m.guard.Abort("", source.Span{})
		}
	}
}

func (m *Machine) copyTo(size, live int) {
	from, to := m.heap, m.spare
	if len(to) != size {
		to = m.newSpace(size)
	}
	constants, arities := ref(len(m.arities)), m.arities
	used := constants
	forward := func(r ref) ref {
		if r < constants {
			return r
		}
		if symbol := from[r]; symbol != moved {
			start := used
			for _, word := range from[r : r+1+arities[symbol]] {
				to[used] = word
				used++
			}
			from[r], from[r+1] = moved, start
		}
		return from[r+1]
	}
	for i, r := range m.stack[:live] {
		m.stack[i] = forward(r)
	}
	for scan := constants; scan < used; {
		end := scan + 1 + arities[to[scan]]
		for scan++; scan < end; scan++ {
			to[scan] = forward(to[scan])
		}
	}
	m.heap, m.spare, m.used = to, from, int(used)
}

func (m *Machine) newSpace(size int) []ref {
	space := make([]ref, size)
	for symbol := range m.arities {
		space[symbol] = ref(symbol)
	}
	return space
}

func (m *Machine) equal(a, b ref) bool {
	heap, todo := m.heap, m.pairs[:0]
	for steps := 1; ; steps++ {
		if a != b {
			if heap[a] != heap[b] {
				m.pairs = todo
				return false
			}
			for i := m.arities[heap[a]]; i > 1; i-- {
				todo = append(todo, [2]ref{heap[a+i], heap[b+i]})
			}
			if a, b = heap[a+1], heap[b+1]; steps%pollInterval == 0 && m.guard.Stopped() {
				m.abort(heap[a])
			}
			continue
		}
		if len(todo) == 0 {
			m.pairs = todo
			return true
		}
		a, b = todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
	}
}

// outputChunk bytes are written at a time.
const outputChunk = 1 << 16

// print writes a term as f(a,b), and a newline.
func (m *Machine) print(out io.Writer, r ref) error {
	// An open node has its next subterm at an address. A chain of last subterms shares one entry.
	type open struct{ next, left, closers uint32 }
	heap, text := m.heap, []byte(nil)
	for path := []open{{}}; ; {
		symbol := heap[r]
		text = append(text, m.functions[symbol].term.Name...)
		top := &path[len(path)-1]
		if arity := m.arities[symbol]; arity > 0 {
			if text = append(text, '('); top.left > 0 {
				path = append(path, open{r + 2, arity - 1, 1})
			} else {
				*top = open{r + 2, arity - 1, top.closers + 1}
			}
			r = heap[r+1]
		} else {
			if top.left == 0 {
				for range top.closers {
					text = append(text, ')')
				}
				if path = path[:len(path)-1]; len(path) == 0 {
					_, err := out.Write(append(text, '\n'))
					return err
				}
				top = &path[len(path)-1]
			}
			text, r = append(text, ','), heap[top.next]
			top.next++
			top.left--
		}
		if len(text) >= outputChunk {
			if _, err := out.Write(text); err != nil {
				return err
			}
			if text = text[:0]; m.guard.Stopped() {
				m.abort(symbol)
			}
		}
	}
}
