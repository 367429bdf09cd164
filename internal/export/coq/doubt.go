package coq

import (
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"unicode"

	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A doubt is a set of reasons why Coq may not compute what the engine did.
type doubt uint8

const (
	ofOrder doubt = 1 << iota // it counts only if the test can reach code that keeps the order
	ofIdentity
	ofArithmetic
	ofText
	ofFreshName
	ofArity
)

// reason describes the first of the doubts, to follow "a test".
func (d doubt) reason() string {
	return [...]string{
		"that may depend on the order of a set, a hash table, matches or reducts",
		"in which eq? tells equal values apart",
		"with arithmetic that Coq's library lacks",
		"with text that Coq's library cannot read or print",
		"depending on the spelling of a bound name",
		"depending on how curry counts arguments",
	}[bits.TrailingZeros8(uint8(d))]
}

func (d doubt) when(condition bool) doubt {
	if condition {
		return d
	}
	return 0
}

// A boundary judges one use of a primitive, and may charge it as work. The result is nil if the
// primitive ended in a tail call.
type boundary func(r *Recorder, args []term.Value, result term.Value) doubt

// boundaryOf returns nil for a primitive that Coq has in full, at no great cost, or not at all.
func boundaryOf(name string) boundary {
	switch name {
	case "eq?", "eqv?":
		return func(_ *Recorder, args []term.Value, _ term.Value) doubt { return onlyEqual(args[0], args[1]) }
	case "memq", "memv", "assq", "assv", "remq", "remv", "remq*", "remv*":
		return searchesByIdentity
	case "hasheq", "hasheqv", "seteq", "seteqv", "list->seteq", "make-immutable-hasheq", "hash-set", "set-add":
		return keysByIdentity
	case "set->list", "in-set", "set-first", "set-rest", "set-map", "hash-keys", "hash-values", "hash->list", "hash-map",
		"in-hash", "in-hash-keys", "in-hash-values", "sequence-start", "sequence->list":
		return listsTable
	case "apply-reduction-relation", "apply-reduction-relation/tag-with-names":
		return tiedReducts
	case "apply-reduction-relation*":
		return severalResults
	case "quotient", "remainder", "modulo", "quotient/remainder", "gcd", "lcm", "even?", "odd?", "numerator", "denominator",
		"range", "in-range", "build-list", "make-list", "make-string", "make-vector", "make-bytes", "arithmetic-shift":
		return exactOnly
	case "expt":
		return func(r *Recorder, args []term.Value, result term.Value) doubt {
			return exactOnly(r, args, result) | ofArithmetic.when(!vm.Is[int](args[1]))
		}
	case "*":
		return func(r *Recorder, _ []term.Value, result term.Value) doubt { return r.charge(result) }
	case "sqrt":
		return func(_ *Recorder, args []term.Value, result term.Value) doubt {
			return ofArithmetic.when(vm.Is[*term.Complex](result) || !vm.Is[int](args[0]) && vm.Is[float64](result) != vm.Is[float64](args[0]))
		}
	case "format":
		return formats
	case "~a", "number->string", "symbol->string", "symbol<?":
		return func(_ *Recorder, args []term.Value, _ term.Value) doubt { return printing(term.List(args...), false) }
	case "~s":
		return func(_ *Recorder, args []term.Value, _ term.Value) doubt { return printing(term.List(args...), true) }
	case "string->number":
		return readsNumber
	case "char-numeric?", "char-alphabetic?", "char-whitespace?", "char-upper-case?", "char-lower-case?", "char-upcase", "char-downcase",
		"string-upcase", "string-downcase", "string-ci=?", "string-ci<?", "string-ci>?", "string-ci<=?", "string-ci>=?", "string-split",
		"string-trim":
		return asciiOnly
	case "curry", "curryr":
		return curriesOnce
	}
	return nil
}

func onlyEqual(a, b term.Value) doubt { return ofIdentity.when(!term.Eqv(a, b) && term.Equal(a, b)) }

func searchesByIdentity(_ *Recorder, args []term.Value, _ term.Value) (d doubt) {
	for item := range term.Elements(args[1]) {
		d |= onlyEqual(args[0], item)
		if entry, ok := item.(*term.Pair); ok {
			d |= onlyEqual(args[0], entry.Car)
		}
		for key := range term.Elements(args[0]) {
			d |= onlyEqual(key, item)
		}
	}
	return d
}

func tableOf(v term.Value) *table.Hash {
	if set, ok := v.(*table.Set); ok {
		return set.Table()
	}
	hash, _ := v.(*table.Hash)
	return hash
}

func keysByIdentity(_ *Recorder, _ []term.Value, result term.Value) doubt {
	if t := tableOf(result); t != nil && t.Kind != table.Equal {
		for key := range t.All() {
			if vm.Is[*term.Pair](key) || vm.Is[*term.String](key) {
				return ofIdentity
			}
		}
	}
	return 0
}

func listsTable(_ *Recorder, args []term.Value, _ term.Value) doubt {
	t := tableOf(args[0])
	return ofOrder.when(t != nil && t.Len() > 1)
}

func severalResults(_ *Recorder, _ []term.Value, result term.Value) doubt {
	first, ok := result.(*term.Pair)
	return ofOrder.when(ok && !term.IsNull(first.Cdr))
}

// tiedReducts accepts reducts that each come from a rule of their own, since Coq keeps the rules' order.
func tiedReducts(r *Recorder, args []term.Value, result term.Value) doubt {
	reducts, _ := term.Slice(result)
	fired := r.lastStep
	r.lastStep = nil
	if len(fired) == len(reducts) && len(slices.Compact(fired)) == len(reducts) {
		return 0
	}
	return severalResults(r, args, result)
}

// charge counts the making of a long list or a large number as work.
func (r *Recorder) charge(result term.Value) doubt {
	switch v := result.(type) {
	case *big.Int:
		words := min(v.BitLen()/64, maxTestWork)
		r.work += min(words*words, maxTestWork)
	case *term.Pair:
		r.work += sizeUpTo(v, maxTestWork)
	case *term.String:
		r.work += len(v.Runes)
	case *term.Vector:
		r.work += len(v.Items)
	case *term.Bytes:
		r.work += len(v.Data)
	}
	return 0
}

func exactOnly(r *Recorder, args []term.Value, result term.Value) doubt {
	return r.charge(result) | ofArithmetic.when(slices.ContainsFunc(args, vm.Is[float64]))
}

func formats(_ *Recorder, args []term.Value, _ term.Value) doubt {
	form := strings.ToLower(term.Display(args[0]))
	return ofText.when(!knownDirectives(form)) | printing(term.List(args[1:]...), strings.Contains(form, "~s"))
}

func knownDirectives(form string) bool {
	known := strings.NewReplacer("~~", "", "~a", "", "~A", "", "~s", "", "~S", "", "~n", "", "~%", "")
	return !strings.Contains(known.Replace(form), "~")
}

// printing follows the library's printed.
func printing(v term.Value, quoted bool) (d doubt) {
	for p, ok := v.(*term.Pair); ok; p, ok = v.(*term.Pair) {
		d, v = d|printing(p.Car, quoted), p.Cdr
	}
	switch v := v.(type) {
	case *term.Symbol:
		return d | ofFreshName.when(v.Stem() != v) | ofText.when(quoted && term.Write(v) != v.Name())
	case *term.String:
		return d | ofText.when(quoted && term.Write(v) != `"`+v.String()+`"`)
	case term.Char:
		return d | ofText.when(quoted)
	case term.Empty, bool, int, *big.Int, *big.Rat, *term.Keyword, term.Hole, term.Void:
		return d
	}
	return d | ofText
}

func readsNumber(_ *Recorder, args []term.Value, _ term.Value) doubt {
	text := term.Display(args[0])
	digits := strings.TrimPrefix(text, "-")
	whole := digits != "" && strings.Trim(digits, "0123456789") == ""
	return ofText.when(!whole && len(text) > 1 && strings.ContainsRune("0123456789+-.#", rune(text[0])) || text == "#")
}

func asciiOnly(_ *Recorder, args []term.Value, _ term.Value) doubt {
	return ofText.when(strings.ContainsFunc(term.Display(term.List(args...)), func(r rune) bool { return r > unicode.MaxASCII }))
}

// curriesOnce accepts a procedure that the next call will give enough arguments, and this one does not.
func curriesOnce(_ *Recorder, args []term.Value, _ term.Value) doubt {
	return ofArity.when(!vm.Accepts(args[0], len(args)))
}
