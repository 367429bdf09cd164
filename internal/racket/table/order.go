package table

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/term"
)

// A rank orders the sorts of atom among each other.
type rank uint8

const (
	unranked rank = iota
	booleanRank
	charRank
	realRank
	symbolRank
	keywordRank
	stringRank
	bytesRank
	nullRank
	voidRank
	eofRank
)

func rankOf(v term.Value) rank {
	switch v.(type) {
	case bool:
		return booleanRank
	case term.Char:
		return charRank
	case *term.Symbol:
		return symbolRank
	case *term.Keyword:
		return keywordRank
	case *term.String:
		return stringRank
	case *term.Bytes:
		return bytesRank
	case term.Empty:
		return nullRank
	case term.Void:
		return voidRank
	case term.EOF:
		return eofRank
	}
	if number.IsReal(v) {
		return realRank
	}
	return unranked
}

// uniform reports whether the keys are of one sort that the printer puts in order.
func uniform(entries []Entry) bool {
	return !slices.ContainsFunc(entries, func(e Entry) bool {
		r := rankOf(e.Key)
		return r < realRank || r != rankOf(entries[0].Key)
	})
}

// SortByKey sorts entries as Racket's try-order? argument asks: only if all keys are atoms.
func SortByKey(entries []Entry) {
	if !slices.ContainsFunc(entries, func(e Entry) bool { return rankOf(e.Key) == unranked }) {
		slices.SortStableFunc(entries, func(a, b Entry) int { return compareAtoms(a.Key, b.Key) })
	}
}

func compareAtoms(a, b term.Value) int {
	if order := cmp.Compare(rankOf(a), rankOf(b)); order != 0 || a == b {
		return order
	}
	switch a := a.(type) {
	case bool:
		if a {
			return 1
		}
		return -1
	case term.Char:
		return cmp.Compare(a, b.(term.Char))
	case *term.Symbol:
		return strings.Compare(a.Name(), b.(*term.Symbol).Name())
	case *term.Keyword:
		return strings.Compare(a.Name(), b.(*term.Keyword).Name())
	case *term.String:
		return slices.Compare(a.Runes, b.(*term.String).Runes)
	case *term.Bytes:
		return bytes.Compare(a.Data, b.(*term.Bytes).Data)
	}
	order, _ := number.Compare(a, b)
	return order
}
