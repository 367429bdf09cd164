// Package vm runs the host language. It compiles core expressions to Go closures, and defines
// what primitives work with: procedures, structures, parameters, exceptions and continuations.
//
// Every non-local exit through Go code is a panic: a raised value (*Raised), a jump to a
// continuation (*Jump), a limit (*limit.Exceeded) or an exit (*Exit). Go code that recovers one and goes
// on using the Machine must do so through Try or Protect, which restore its state.
package vm

import (
	"io"
	"slices"
	"sync"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Value is any value of the host language.
type Value = term.Value

// Void is the result of an expression that is run for its effect.
var Void Value = term.Void{}

// A Runtime is what the machines of one program share.
type Runtime struct {
	Guard *limit.Guard

	Stdin          io.Reader
	Stdout, Stderr io.Writer // buffered by the owner, who keeps the two in order; see Flush
	Args           []string  // the program's command-line arguments

	// Builtins holds every built-in definition.
	Builtins *Table

	// Show returns a value as print writes it, for error messages.
	Show func(m *Machine, v Value) string

	// Tests is the one log that rackunit and Redex both count in, as under raco test.
	Tests TestLog
	// Tested, unless nil, is told each test once it is counted.
	Tested func(at source.Span, passed bool)

	extensions sync.Map
	resumable  bool // the program may capture continuations, so its closures run with frames
}

// A TestLog counts test results.
type TestLog struct{ Passed, Failed int }

// CountTest counts the test that is running.
func (m *Machine) CountTest(at source.Span, passed bool) {
	if passed {
		m.Tests.Passed++
	} else {
		m.Tests.Failed++
	}
	if m.Tested != nil {
		m.Tested(at, passed)
	}
}

// Flush writes out whatever Stdout has buffered.
func (rt *Runtime) Flush() error {
	if buffered, ok := rt.Stdout.(interface{ Flush() error }); ok {
		return buffered.Flush()
	}
	return nil
}

// Extension returns the runtime's one value of type T, which create makes on first use. It is
// where a library keeps its state. The look-up costs a map access, so hot code keeps the result.
func Extension[T any](rt *Runtime, create func(*Runtime) *T) *T {
	key := (*T)(nil)
	state, ok := rt.extensions.Load(key)
	if !ok {
		state, _ = rt.extensions.LoadOrStore(key, create(rt))
	}
	return state.(*T)
}

// A Machine is one thread of evaluation. It may be used by one goroutine at a time.
type Machine struct {
	*Runtime
	registers

	// stack holds the frames of the running closures: arguments, then local variables. It
	// always has room for slack more values above sp.
	stack []Value
	guard *limit.Guard
	site  *source.Span // the call being made
	// lastSite is the last known site from which code without positions, as the built-in sources are, was called.
	lastSite *source.Span

	// A nil result means that a jump is pending: to the head of a loop if jump is set,
	// and otherwise a tail call of next on stack[nextBase:][:nextArgc].
	jump               int
	next               Value
	nextBase, nextArgc int
	keywords           []KeywordArg // of the call being made

	// The continuation, as far as it is not on Go's stack; see steps.go.
	frames *frame
	extent *extent

	settings map[*Parameter]*Value // values of parameters outside any parameterize
}

// registers is the state that a non-local exit must restore.
type registers struct {
	fp, sp int
	self   *Closure
	depth  limit.Depth

	parameters *Parameterization
	handlers   *handler
}

const (
	slack        = 8
	initialStack = 256
)

// NewMachine returns a machine on rt.
func NewMachine(rt *Runtime) *Machine {
	return &Machine{
		Runtime:  rt,
		stack:    make([]Value, initialStack),
		guard:    rt.Guard,
		site:     new(source.Span),
		lastSite: new(source.Span),
		settings: map[*Parameter]*Value{},
	}
}

// Fork returns a second machine on the same runtime, which starts with m's parameter values.
// It may run a coroutine, or run closures without effects in parallel with m.
func (m *Machine) Fork() *Machine {
	child := NewMachine(m.Runtime)
	child.parameters = m.parameters
	for p, cell := range m.settings {
		child.settings[p] = new(*cell)
	}
	return child
}

// ForkThread is Fork for a thread, in which setting a parameter never changes it for m.
func (m *Machine) ForkThread() *Machine {
	child := m.Fork()
	for link := &child.parameters; *link != nil; link = &(*link).outer {
		*link = new(**link)
	}
	return child
}

// Site returns the position of the call that is being made. A primitive that wants its own
// call's position must ask before it calls anything else.
func (m *Machine) Site() source.Span {
	if !m.site.Known() {
		return *m.lastSite
	}
	return *m.site
}

// Depth returns the number of calls in progress on the current stack. A tail call adds none.
func (m *Machine) Depth() int {
	depth := int(m.depth) + m.frames.length()
	for e := m.extent; e != nil; e = e.outer {
		depth += e.frames.length()
	}
	return depth
}

// SetSite says where the errors raised from now on, until the next call, are reported.
func (m *Machine) SetSite(at *source.Span) { m.site = at }

// Poll stops the program if a limit has been reached. A primitive calls it in any loop that
// may run long without calling a procedure.
func (m *Machine) Poll() {
	if m.guard.Stopped() {
		m.abort()
	}
}

func (m *Machine) abort() {
	if m.self != nil && m.self.code.owner != "" && m.self.code.at.Known() {
		m.guard.Abort(m.self.code.owner, m.self.code.at)
	}
	m.guard.Abort("", m.Site())
}

// reserve makes stack[:top+slack] valid.
func (m *Machine) reserve(top int) {
	if top+slack > len(m.stack) {
		m.grow(top)
	}
}

//go:noinline
func (m *Machine) grow(top int) {
	stack := make([]Value, 2*top+slack)
	copy(stack, m.stack)
	m.stack = stack
}

// Multiple is the result of an expression that returns other than one value.
type Multiple struct{ Values []Value }

// Values returns its arguments as the results of a primitive.
func Values(values ...Value) Value {
	if len(values) == 1 {
		return values[0]
	}
	if len(values) > 3 {
		return &Multiple{slices.Clone(values)}
	}
	block := new(struct { // one allocation
		Multiple
		values [3]Value
	})
	block.Values = append(block.values[:0], values...)
	return &block.Multiple
}

// Results returns the values that a call's result stands for.
func Results(result Value) []Value {
	if multiple, ok := result.(*Multiple); ok {
		return multiple.Values
	}
	return []Value{result}
}
