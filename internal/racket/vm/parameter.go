package vm

import "math/bits"

// A Parameter is a dynamically bound variable. It is only a key: its values live in machines,
// so a built-in parameter may be a package variable that all runtimes share.
type Parameter struct {
	Name    string
	Default Value
	Init    func(m *Machine) Value          // if set, makes the default on first use
	Guard   func(m *Machine, v Value) Value // if set, checks and converts each new value
	Takes   Arity                           // if set, each new value must be a procedure that accepts this one count
}

// A Parameterization is the values that the enclosing parameterize forms gave. nil is the empty one.
type Parameterization struct {
	parameter *Parameter
	value     Value
	outer     *Parameterization
}

func (p *Parameter) cell(m *Machine) *Value {
	for b := m.parameters; b != nil; b = b.outer {
		if b.parameter == p {
			return &b.value
		}
	}
	cell := m.settings[p]
	if cell == nil {
		cell = new(p.Default)
		if p.Init != nil {
			*cell = p.Init(m)
		}
		m.settings[p] = cell
	}
	return cell
}

func (p *Parameter) checked(m *Machine, v Value) Value {
	if p.Takes != 0 {
		return ProcedureArg(m, p.Name, bits.TrailingZeros64(uint64(p.Takes)), v)
	}
	if p.Guard != nil {
		return p.Guard(m, v)
	}
	return v
}

func (p *Parameter) isDefault(m *Machine) bool { return p.Get(m) == p.Default }

// Get returns the current value.
func (p *Parameter) Get(m *Machine) Value { return *p.cell(m) }

// Set changes the current value, through the guard.
func (p *Parameter) Set(m *Machine, v Value) {
	v = p.checked(m, v)
	*p.cell(m) = v
}

// With runs body with p bound to v, through the guard.
func (p *Parameter) With(m *Machine, v Value, body func() Value) Value {
	return m.WithParameterization(m.parameters.Extend(m, p, v), body)
}

func (p *Parameter) call(m *Machine, args []Value) Value {
	switch len(args) {
	case 0:
		return p.Get(m)
	case 1:
		p.Set(m, args[0])
		return Void
	}
	panic(m.ArityError(p.Name, Between(0, 1), len(args)))
}

// Parameterization is current-parameterization.
func (m *Machine) Parameterization() *Parameterization { return m.parameters }

// Extend returns outer with p bound to v, through the guard.
func (outer *Parameterization) Extend(m *Machine, p *Parameter, v Value) *Parameterization {
	return &Parameterization{p, p.checked(m, v), outer}
}

// WithParameterization is call-with-parameterization.
func (m *Machine) WithParameterization(parameters *Parameterization, body func() Value) Value {
	outer := m.parameters
	m.parameters = parameters
	result := body()
	m.parameters = outer
	return result
}
