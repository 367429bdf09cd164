package generate

import (
	"math/big"
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// The arithmetic of fair enumeration. A count is a number of terms, or nil for infinitely many.
// No function here changes its arguments. The orders are Redex's, which a model can print.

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
// all their combinations fastest, and the infinite ones share the rest.
func split(counts []*big.Int, index *big.Int) []*big.Int {
	finite := slices.DeleteFunc(slices.Clone(counts), isEndless)
	index, combination := divide(index, product(finite))
	bounded, unbounded := splitFinite(finite, combination), splitCube(len(counts)-len(finite), index)
	parts := make([]*big.Int, len(counts))
	for i, count := range counts {
		if isEndless(count) {
			parts[i], unbounded = unbounded[0], unbounded[1:]
		} else {
			parts[i], bounded = bounded[0], bounded[1:]
		}
	}
	return parts
}

// unsplit undoes split.
func unsplit(counts, parts []*big.Int) *big.Int {
	var finite, bounded, unbounded []*big.Int
	for i, count := range counts {
		if isEndless(count) {
			unbounded = append(unbounded, parts[i])
		} else {
			finite, bounded = append(finite, count), append(bounded, parts[i])
		}
	}
	return add(times(unsplitCube(unbounded), product(finite)), unsplitFinite(finite, bounded))
}

func isEndless(count *big.Int) bool { return count == nil }

// splitFinite halves the tuple. The half with fewer combinations changes faster.
func splitFinite(counts []*big.Int, index *big.Int) []*big.Int {
	if len(counts) < 2 {
		return []*big.Int{index}[:len(counts)]
	}
	left, right := counts[:len(counts)/2], counts[len(counts)/2:]
	var inLeft, inRight *big.Int
	if l, r := product(left), product(right); below(r, l) {
		inLeft, inRight = divide(index, r)
	} else {
		inRight, inLeft = divide(index, l)
	}
	return append(splitFinite(left, inLeft), splitFinite(right, inRight)...)
}

func unsplitFinite(counts, parts []*big.Int) *big.Int {
	switch len(counts) {
	case 0:
		return zero
	case 1:
		return parts[0]
	}
	half := len(counts) / 2
	l, r := product(counts[:half]), product(counts[half:])
	inLeft, inRight := unsplitFinite(counts[:half], parts[:half]), unsplitFinite(counts[half:], parts[half:])
	if below(r, l) {
		return add(times(inLeft, r), inRight)
	}
	return add(times(inRight, l), inLeft)
}

// splitCube fills a cube of n dimensions shell by shell, so the first kⁿ tuples are those whose
// parts are all below k. A shell starts with its wall, where the first part is below the side and
// some other has reached it, and ends with its lid, where the first part is the side.
func splitCube(n int, index *big.Int) []*big.Int {
	parts := make([]*big.Int, n)
	for i := range parts {
		others := n - 1 - i
		if others == 0 {
			parts[i] = index
			break
		}
		side := root(index, others+1)
		floor := power(side, others)
		if lid := times(side, power(add(side, one), others)); below(index, lid) {
			index, parts[i] = divide(minus(index, times(side, floor)), side)
			index = add(index, floor)
		} else {
			index, parts[i] = minus(index, lid), side
		}
	}
	return parts
}

func unsplitCube(parts []*big.Int) *big.Int {
	index := zero
	for i, part := range slices.Backward(parts) {
		others := len(parts) - 1 - i
		if others == 0 {
			index = part
		} else if side := root(index, others); below(part, side) {
			index = add(times(index, side), part)
		} else {
			index = add(times(part, power(add(part, one), others)), index)
		}
	}
	return index
}

// sequence returns the indices of the elements of a list, which is empty or else a pair of an
// element and a list.
func sequence(guard *limit.Guard, count, index *big.Int) (elements []*big.Int) {
	for index.Sign() > 0 {
		guard.Poll("the enumeration of terms", source.Span{})
		pair := split([]*big.Int{count, nil}, minus(index, one))
		elements, index = append(elements, pair[0]), pair[1]
	}
	return elements
}

// unsequence undoes sequence.
func unsequence(count *big.Int, elements []*big.Int) *big.Int {
	index := zero
	for _, element := range slices.Backward(elements) {
		index = add(unsplit([]*big.Int{count, nil}, []*big.Int{element, index}), one)
	}
	return index
}
