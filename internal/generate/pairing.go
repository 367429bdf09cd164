package generate

import (
	"math/big"
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// The arithmetic of fair enumeration. A count is a number of terms, or nil for infinitely many.
// No function here changes its arguments.

var zero, one = big.NewInt(0), big.NewInt(1)

func whole(n int) *big.Int         { return big.NewInt(int64(n)) }
func add(a, b *big.Int) *big.Int   { return new(big.Int).Add(a, b) }
func minus(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func divide(a, b *big.Int) (quotient, remainder *big.Int) {
	return new(big.Int).QuoRem(a, b, new(big.Int))
}

func power(a *big.Int, n int) *big.Int { return new(big.Int).Exp(a, whole(n), nil) }

// below reports whether an index is within a count.
func below(index, count *big.Int) bool { return count == nil || index.Cmp(count) < 0 }

// root returns the largest number whose nth power is at most a.
func root(a *big.Int, n int) *big.Int {
	if n == 1 || a.Sign() == 0 {
		return a
	}
	for x := new(big.Int).Lsh(one, uint(a.BitLen()/n+1)); ; {
		quotient, _ := divide(a, power(x, n-1))
		next, _ := divide(add(times(x, whole(n-1)), quotient), whole(n))
		if next.Cmp(x) >= 0 {
			return x
		}
		x = next
	}
}

// alternate takes from several enumerations in turn, and drops each when it runs out. It says
// which one the index falls in, and where.
func alternate(counts []*big.Int, index *big.Int) (which int, inner *big.Int) {
	for taken := zero; ; {
		var live []int
		var next *big.Int // when the next one runs out
		for i, count := range counts {
			if below(taken, count) {
				if live = append(live, i); count != nil && below(count, next) {
					next = count
				}
			}
		}
		round, turn := divide(index, whole(len(live)))
		if inner = add(taken, round); below(inner, next) {
			return live[turn.Int64()], inner
		}
		index, taken = minus(index, times(minus(next, taken), whole(len(live)))), next
	}
}

// unalternate undoes alternate.
func unalternate(counts []*big.Int, which int, inner *big.Int) *big.Int {
	index := zero
	for i, count := range counts {
		before := inner
		if i < which {
			before = add(inner, one)
		}
		if !below(before, count) {
			before = count
		}
		index = add(index, before)
	}
	return index
}

// split turns one index into one for each of several enumerations. The finite ones run through
// all their combinations fastest. The infinite ones share the rest evenly, by filling a cube
// shell by shell, so the first kⁿ tuples are those whose parts are all below k.
func split(counts []*big.Int, index *big.Int) []*big.Int {
	parts := make([]*big.Int, len(counts))
	var infinite []int
	for i, count := range counts {
		if count == nil {
			infinite = append(infinite, i)
		} else {
			index, parts[i] = divide(index, count)
		}
	}
	n := len(infinite)
	if n == 0 {
		return parts
	}
	side := root(index, n)
	index = minus(index, power(side, n))
	// A face of the shell holds the tuples whose first largest part is at one position.
	face := n - 1
	for ; !below(index, faceSize(side, n, face)); face-- {
		index = minus(index, faceSize(side, n, face))
	}
	for position, i := range slices.Backward(infinite) {
		if parts[i] = side; position != face {
			index, parts[i] = divide(index, edge(side, position, face))
		}
	}
	return parts
}

func faceSize(side *big.Int, n, face int) *big.Int {
	return times(power(side, face), power(add(side, one), n-1-face))
}

func edge(side *big.Int, position, face int) *big.Int {
	if position > face {
		return add(side, one)
	}
	return side
}

// unsplit undoes split.
func unsplit(counts, parts []*big.Int) *big.Int {
	var infinite []*big.Int
	side, face := zero, 0
	for i, part := range parts {
		if counts[i] == nil {
			if part.Cmp(side) > 0 {
				side, face = part, len(infinite)
			}
			infinite = append(infinite, part)
		}
	}
	index := zero
	for position, part := range infinite {
		if position != face {
			index = add(times(index, edge(side, position, face)), part)
		}
	}
	if n := len(infinite); n > 0 {
		index = add(index, power(side, n))
		for earlier := face + 1; earlier < n; earlier++ {
			index = add(index, faceSize(side, n, earlier))
		}
	}
	for i, count := range slices.Backward(counts) {
		if count != nil {
			index = add(times(index, count), parts[i])
		}
	}
	return index
}

// sequence returns the indices of the elements of a list. Lists of a finite set come by length.
// For an infinite set the length is in the index's low bits, so it grows with the logarithm.
func sequence(guard *limit.Guard, count, index *big.Int) []*big.Int {
	if index.Sign() == 0 {
		return nil
	}
	if count == nil {
		n := index.TrailingZeroBits() + 1
		return split(make([]*big.Int, n), new(big.Int).Rsh(index, n))
	}
	var elements []*big.Int
	for index.Sign() > 0 {
		guard.Poll("the enumeration of terms", source.Span{})
		var element *big.Int
		index, element = divide(minus(index, one), count)
		elements = append(elements, element)
	}
	slices.Reverse(elements)
	return elements
}

// unsequence undoes sequence.
func unsequence(count *big.Int, elements []*big.Int) *big.Int {
	index := zero
	if n := uint(len(elements)); count == nil && n > 0 {
		index = new(big.Int).Lsh(unsplit(make([]*big.Int, n), elements), n)
		return index.SetBit(index, int(n-1), 1)
	}
	for _, element := range elements {
		index = add(add(times(index, count), element), one)
	}
	return index
}
