package rec

// Each symbol with rules becomes a function for a register machine: its decision tree, with the
// code of the right-hand sides at the leaves. A frame holds the tree's slots and then one
// register for each term that has been computed. Since no register is assigned twice, a term
// that comes up again, in the same rule or in the condition of the next, is just looked up:
//
//	plus(s(N), M) -> s(plus(N, M))     switch r0, storing from r2
//	                                   r3 = call plus(r2, r1)
//	                                   r4 = build s(r3)
//	                                   return r4
//
// Like the tree, the code is made on demand: a stub overwrites itself when it is first run.

import (
	"encoding/binary"
	"maps"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/dtree"
	"github.com/reduct-lang/reduct/internal/limit"
)

type opcode uint8

// The operands are the registers args, of which the first three are also x, y and z.
// The opcodes that end in a digit are for that many operands.
const (
	opStub    opcode = iota // call expand, and run this instruction again
	opSwitch                // take the branch for the symbol of x, storing subterms from dst on, or go to other
	opIsConst               // go to next if x is the constant symbol, or else to other
	opEqual                 // go to next if x and y are equal, or else to other
	opConst                 // dst = symbol
	opBuild                 // dst = symbol(args)
	opBuild1
	opBuild2
	opCall // dst = other(args), whose frame starts at dst
	opCall1
	opCall2
	opTail // return other(args); the registers from dst on are free
	opTail1
	opTail2
	opTail3
	opReturn // return x
	opCount  // count a rewrite of symbol
	opHalt
)

type register = int32

type instruction struct {
	op          opcode
	x, y, z     register
	dst         register
	symbol      ref // for a switch, that of the first branch
	next, other *instruction
	branches    []branch
	args        []register
	expand      func()
}

// A branch with a nil target is a gap in a switch's table.
type branch struct {
	target *instruction
	arity  int32
}

// A function is a symbol that is being compiled.
type function struct {
	*symbol
	tree     *dtree.Tree
	entry    *instruction
	code     map[codeKey]*instruction
	rewrites int64
}

type codeKey struct {
	node  *dtree.Node
	known *known
}

// known says which terms the registers hold at a point in the code.
type known struct {
	terms map[string]register // by symbol and operands
	free  register
}

func (m *Machine) stub(compile func() *instruction) *instruction {
	stub := &instruction{op: opStub}
	stub.expand = func() { *stub = *compile() }
	return stub
}

func (m *Machine) entry(f *function) *instruction {
	if f.entry == nil {
		f.entry = m.stub(func() *instruction {
			f.tree, f.code = dtree.New(f.patterns, len(f.params)), map[codeKey]*instruction{}
			m.frameSize = max(m.frameSize, f.tree.Width)
			return m.compileNode(f, f.tree.Root.Node(), nil, nil)
		})
	}
	return f.entry
}

// follow returns the code behind an edge. have is what has been computed so far, and retry the
// part of it that the next rule gets if this one fails.
func (m *Machine) follow(f *function, edge *dtree.Edge, have, retry *known) *instruction {
	return m.stub(func() *instruction {
		key := codeKey{edge.Node(), have}
		if key.node.Kind == dtree.Switch {
			key.known = nil // or the code would not share what the tree shares
		}
		if f.code[key] == nil {
			f.code[key] = m.compileNode(f, key.node, key.known, retry)
		}
		return f.code[key]
	})
}

func (m *Machine) compileNode(f *function, n *dtree.Node, have, retry *known) *instruction {
	if n.Kind == dtree.Switch {
		return m.compileSwitch(f, n, n.Cases)
	}
	b := m.newBlock(register(f.tree.Width), have)
	switch n.Kind {
	case dtree.Fail:
		args := make([]register, len(f.params))
		for i := range args {
			args[i] = register(i)
		}
		b.emit(opReturn, []register{b.build(ref(f.term.Index), args)})
	case dtree.Leaf:
		if b.bindings = f.tree.Bindings[n.Rule]; m.counting {
			b.emit(opCount, nil).symbol = ref(f.term.Index)
		}
		b.result(f.rules[n.Rule].rhs)
	case dtree.Convertible:
		test := b.emit(opEqual, []register{register(n.A.Slot), register(n.B.Slot)})
		test.next, test.other = m.follow(f, &n.Then, have, nil), m.follow(f, &n.Else, have, nil)
	case dtree.Condition:
		b.bindings = f.tree.Bindings[n.Rule]
		c := f.rules[n.Rule].conditions[n.Condition]
		test := b.compare(c.left, c.right)
		if n.Condition == 0 {
			retry = b.known
		}
		test.next, test.other = m.follow(f, &n.Then, b.known, retry), m.follow(f, &n.Else, retry, nil)
		if !c.equal {
			test.next, test.other = test.other, test.next
		}
	}
	return b.first
}

// maxGap bounds the unused entries between two cases of a table. A wider gap starts a new table.
const maxGap = 32

func (m *Machine) compileSwitch(f *function, n *dtree.Node, cases []dtree.Case) *instruction {
	in := &instruction{op: opSwitch, x: register(n.Slot), dst: register(n.Store), symbol: ref(cases[0].Head)}
	for i, c := range cases {
		gap := int(c.Head-cases[0].Head) - len(in.branches)
		if gap > maxGap {
			in.other = m.stub(func() *instruction { return m.compileSwitch(f, n, cases[i:]) })
			return in
		}
		in.branches = append(in.branches, make([]branch, gap)...)
		in.branches = append(in.branches, branch{m.follow(f, c.Edge, nil, nil), c.Arity})
	}
	in.other = m.follow(f, &n.Else, nil, nil)
	return in
}

// A block is straight-line code under construction.
type block struct {
	m *Machine
	*known
	bindings    []dtree.Occurrence
	first, last *instruction
}

// maxKnown bounds what one rule hands on to the next, to keep a long run of conditions linear.
const maxKnown = 256

func (m *Machine) newBlock(free register, have *known) *block {
	if have != nil && len(have.terms) <= maxKnown {
		return &block{m: m, known: &known{maps.Clone(have.terms), have.free}}
	}
	if have != nil {
		free = have.free
	}
	return &block{m: m, known: &known{map[string]register{}, free}}
}

func (b *block) emit(op opcode, args []register) *instruction {
	var first [3]register
	copy(first[:], args)
	in := &instruction{op: op, x: first[0], y: first[1], z: first[2], dst: b.free, args: args}
	if b.first == nil {
		b.first = in
	} else {
		b.last.next = in
	}
	b.last = in
	b.m.frameSize = max(b.m.frameSize, int(b.free)+len(args)+1)
	return in
}

// sized returns the variant of op for so many operands, if there is one up to most.
func sized(op opcode, args []register, most int) opcode {
	if len(args) <= most {
		return op + opcode(len(args))
	}
	return op
}

func (b *block) build(symbol ref, args []register) register {
	op := sized(opBuild, args, 2)
	if len(args) == 0 {
		op = opConst
	}
	b.emit(op, args).symbol = symbol
	b.free++
	return b.free - 1
}

func (b *block) call(op opcode, f *function, args []register) {
	in := b.emit(op, args)
	in.symbol, in.other = ref(f.term.Index), b.m.entry(f)
	b.free++
}

// operands compiles the arguments of t, and returns the key under which t is known.
func (b *block) operands(t *lambda.Term, depth limit.Depth) (f *function, args []register, key string) {
	head, terms := t.Spine()
	text := binary.AppendUvarint(nil, uint64(head.Index))
	for _, arg := range terms {
		r := b.value(arg, depth+1)
		args, text = append(args, r), binary.AppendUvarint(text, uint64(r))
	}
	return &b.m.functions[head.Index], args, string(text)
}

// value compiles t and returns the register that then holds its normal form.
func (b *block) value(t *lambda.Term, depth limit.Depth) register {
	if t.Kind == lambda.Var {
		return register(b.bindings[t.Index].Slot)
	}
	if depth.Full() {
		return limit.OnNewStack(func() register { return b.value(t, 0) })
	}
	f, args, key := b.operands(t, depth)
	if r, ok := b.terms[key]; ok {
		return r
	}
	if b.terms[key] = b.free; len(f.rules) == 0 {
		return b.build(ref(f.term.Index), args)
	}
	b.call(sized(opCall, args, 2), f, args)
	return b.free - 1
}

// result compiles t in tail position.
func (b *block) result(t *lambda.Term) {
	if head, _ := t.Spine(); head.Kind == lambda.Const && len(b.m.functions[head.Index].rules) > 0 {
		f, args, key := b.operands(t, 0)
		if _, ok := b.terms[key]; !ok {
			b.call(sized(opTail, args, 3), f, args)
			return
		}
	}
	b.emit(opReturn, []register{b.value(t, 0)})
}

func (b *block) compare(left, right *lambda.Term) *instruction {
	x := b.value(left, 0)
	if right.Kind == lambda.Const && len(b.m.functions[right.Index].rules) == 0 {
		test := b.emit(opIsConst, []register{x})
		test.symbol = ref(right.Index)
		return test
	}
	return b.emit(opEqual, []register{x, b.value(right, 0)})
}
