package numbers

import (
	"math"
	"math/big"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installBits(t prim.Table) {
	fold(t, "bitwise-and", 0, -1, exactInteger, total(number.And))
	fold(t, "bitwise-ior", 0, 0, exactInteger, total(number.Or))
	fold(t, "bitwise-xor", 0, 0, exactInteger, total(number.Xor))
	unary(t, "bitwise-not", exactInteger, complement)
	unary(t, "integer-length", exactInteger, func(n value) value { return number.BitLength(n) })
	t.Def2("arithmetic-shift", shift)
	t.Def2("bitwise-bit-set?", func(c call, n, bit value) value {
		return number.Big(exactInteger(c, n)).Bit(c.Natural(bit)) == 1
	})
	t.Def3("bitwise-bit-field", bitField)
	installR6RSBits(t)

	t.Fn0("system-big-endian?", func(*vm.Machine) value { return false })
	t.Def("integer->integer-bytes", 3, 6, func(c call, args []value) value {
		n, bits := exactInteger(c, args[0]), 8*width(c, args[1], 1, 2, 4, 8)
		if signed := term.IsTrue(args[2]); number.BitLength(n) > bits || signed && number.BitLength(n) == bits ||
			!signed && number.Sign(n) < 0 {
			panic(c.Fail("integer does not fit into requested width", "integer", n, "width", args[1]))
		}
		return store(c, number.Big(number.And(n, complement(number.Shift(-1, bits)))), bits/8, args[3:])
	})
	t.Def("integer-bytes->integer", 2, 5, func(c call, args []value) value {
		n, size := load(c, args[0], args[2:], 1, 2, 4, 8)
		if term.IsTrue(args[1]) && n.BitLen() == 8*size {
			return number.Subtract(term.Integer(n), number.Shift(1, 8*size))
		}
		return term.Integer(n)
	})
	t.Def("real->floating-point-bytes", 2, 5, func(c call, args []value) value {
		f, size := term.Float(realNumber(c, args[0])), width(c, args[1], 4, 8)
		if math.IsNaN(f) {
			f = math.Float64frombits(0x7FF8 << 48) // Go's own NaN has a payload
		}
		bits := math.Float64bits(f)
		if size == 4 {
			bits = uint64(math.Float32bits(float32(f)))
		}
		return store(c, new(big.Int).SetUint64(bits), size, args[2:])
	})
	t.Def("floating-point-bytes->real", 1, 4, func(c call, args []value) value {
		n, size := load(c, args[0], args[1:], 4, 8)
		if size == 4 {
			return float64(math.Float32frombits(uint32(n.Uint64())))
		}
		return math.Float64frombits(n.Uint64())
	})
}

func bitField(c call, n, start, end value) value {
	width := c.Natural(end) - c.Natural(start)
	if width < 0 {
		panic(c.Fail("ending index is smaller than starting index", "ending index", end, "starting index", start))
	}
	return number.And(shift(c, n, -c.Natural(start)), complement(shift(c, -1, width)))
}

func installR6RSBits(shared prim.Table) {
	t := prim.Table{Table: shared.In("rnrs/arithmetic/bitwise-6")}
	for _, operation := range [...]string{"and", "ior", "xor", "not", "bit-set?", "bit-field"} {
		t.Add("bitwise-"+operation, shared.Lookup("bitwise-"+operation))
	}
	t.Add("bitwise-length", shared.Lookup("integer-length"))
	t.Def2("bitwise-arithmetic-shift", shift)
	t.Def2("bitwise-arithmetic-shift-left", func(c call, n, by value) value { return shift(c, n, c.Natural(by)) })
	t.Def2("bitwise-arithmetic-shift-right", func(c call, n, by value) value { return shift(c, n, -c.Natural(by)) })
	t.Def("bitwise-rotate-bit-field", 4, 4, func(c call, args []value) value {
		field, width := bitField(c, args[0], args[1], args[2]), c.Natural(args[2])-c.Natural(args[1])
		count := c.Natural(args[3]) % max(width, 1)
		rotated := bitField(c, number.Or(shift(c, field, count), shift(c, field, count-width)), 0, width)
		return number.Xor(args[0], shift(c, number.Xor(field, rotated), args[1]))
	})
}

func complement(n value) value { return number.Subtract(-1, n) }

func shift(c call, n, by value) value {
	exactInteger(c, n)
	distance := term.Float(exactInteger(c, by))
	if n != 0 {
		checkSize(c, distance)
	}
	return number.Shift(n, int(max(-math.MaxInt32, min(distance, number.MaxBits))))
}

func width(c call, v value, allowed ...int) int {
	if !slices.Contains(allowed, c.Natural(v)) {
		panic(c.Fail("the number of bytes is not a valid width", "given", v))
	}
	return v.(int)
}

// store lays out n under the optional arguments big-endian?, destination and start.
func store(c call, n *big.Int, size int, options []value) value {
	data := n.FillBytes(make([]byte, size))
	if !prim.Flag(options, 0, false) {
		slices.Reverse(data)
	}
	if len(options) < 2 {
		return &term.Bytes{Data: data}
	}
	target, start := prim.As[*term.Bytes](c, "bytes?", options[1]), c.Natural(prim.Optional(options, 2, 0))
	if target.Immutable || start > len(target.Data)-size {
		panic(c.Fail("the destination is immutable or too short", "destination", target))
	}
	copy(target.Data[start:], data)
	return target
}

// load undoes store, under the optional arguments big-endian?, start and end.
func load(c call, bytes value, options []value, allowed ...int) (n *big.Int, size int) {
	start, end := c.Range(options, 1, len(c.Bytes(bytes)), "byte string", bytes)
	data := slices.Clone(c.Bytes(bytes)[start:end])
	if !prim.Flag(options, 0, false) {
		slices.Reverse(data)
	}
	return new(big.Int).SetBytes(data), width(c, len(data), allowed...)
}
