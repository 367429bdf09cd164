package rx

import "errors"

// An instruction goes on to the next one unless it says otherwise. The body of opLook, opAtomic
// and opIf's test follows it and ends in opAccept; the target is what comes after.
type instruction struct {
	op        op
	target    int
	otherwise int // for opIf
	register  int
	operands
}

// maxProgram bounds what counted repetitions of groups, which are written out, may grow to.
const maxProgram = 1 << 17

// A compiler gives group g the registers 2g and 2g+1 for its bounds, and one after all those for
// where it was last entered. The rest are for loops.
type compiler struct {
	program   []instruction
	groups    int
	registers int
	err       error
}

func (c *compiler) emit(in instruction) (at int) {
	c.program = append(c.program, in)
	return len(c.program) - 1
}

// land makes the instruction at from continue at the next one to be emitted.
func (c *compiler) land(from int) { c.program[from].target = len(c.program) }

func (c *compiler) compile(e *expression) {
	switch {
	case len(c.program) > maxProgram:
		c.err = errors.New("the pattern is too large")
	case e.group > c.groups:
		c.err = errors.New("backreference number is larger than the highest-numbered cluster")
	}
	if c.err != nil {
		return
	}
	switch e.op {
	case opSequence:
		for _, part := range e.parts {
			c.compile(part)
		}
	case opAlternatives:
		c.alternatives(e.parts)
	case opGroup:
		mark := 2*(c.groups+1) + e.group
		c.emit(instruction{op: opMark, register: mark})
		c.compile(e.parts[0])
		c.emit(instruction{op: opCapture, register: mark, operands: e.operands})
	case opRepeat:
		c.repeat(e)
	case opLook, opAtomic:
		if e.behind {
			if e.max = longest(e.parts[0]); e.max == unbounded {
				c.err = errors.New("lookbehind pattern does not match a bounded length")
			}
		}
		c.enclose(instruction{op: e.op, operands: e.operands}, e.parts[0])
	case opIf:
		test := c.enclose(instruction{op: opIf}, e.parts[0])
		c.compile(e.parts[1])
		skip := c.emit(instruction{op: opJump})
		c.program[test].otherwise = len(c.program)
		c.compile(e.parts[2])
		c.land(skip)
	default:
		c.emit(instruction{op: e.op, operands: e.operands})
	}
}

func (c *compiler) enclose(head instruction, body *expression) (at int) {
	at = c.emit(head)
	c.compile(body)
	c.emit(instruction{op: opAccept})
	c.land(at)
	return at
}

func (c *compiler) alternatives(parts []*expression) {
	var exits []int
	for _, part := range parts[:len(parts)-1] {
		split := c.emit(instruction{op: opSplit})
		c.compile(part)
		exits = append(exits, c.emit(instruction{op: opJump}))
		c.land(split)
	}
	c.compile(parts[len(parts)-1])
	for _, exit := range exits {
		c.land(exit)
	}
}

func (c *compiler) repeat(e *expression) {
	body := e.parts[0]
	if body.op == opClass && !e.lazy {
		c.emit(instruction{op: opRepeat, operands: operands{class: body.class, min: e.min, max: e.max}})
		return
	}
	for i := 0; i < e.min && c.err == nil; i++ {
		c.land(c.emit(instruction{op: opJump})) // an empty body must count towards maxProgram too
		c.compile(body)
	}
	split := instruction{op: opSplit, operands: operands{lazy: e.lazy}}
	var exits []int
	if e.max == unbounded {
		mark := c.registers
		c.registers++
		loop := c.emit(split)
		c.emit(instruction{op: opMark, register: mark})
		c.compile(body)
		exits = []int{loop, c.emit(instruction{op: opExitIfEmpty, register: mark})}
		c.emit(instruction{op: opJump, target: loop})
	} else {
		for i := e.min; i < e.max && c.err == nil; i++ {
			exits = append(exits, c.emit(split))
			c.compile(body)
		}
	}
	for _, exit := range exits {
		c.land(exit)
	}
}

// longest returns the most characters that e can match, or unbounded.
func longest(e *expression) int {
	var n int64
	switch e.op {
	case opClass:
		return 1
	case opBackreference:
		return unbounded
	case opLook:
		return 0
	case opRepeat:
		n = int64(e.max) * int64(longest(e.parts[0]))
	case opSequence:
		for _, part := range e.parts {
			n += int64(longest(part))
		}
	default:
		for _, part := range e.parts {
			n = max(n, int64(longest(part)))
		}
	}
	return int(min(n, unbounded))
}
