// Package collections defines equality and booleans, and the containers other than lists and
// strings: vectors, boxes, hash tables, sets, dictionaries and queues.
package collections

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	value = term.Value
	call  = prim.Call
)

//go:embed *.rkt
var sources embed.FS

// Install defines the package's names.
func Install(table *vm.Table) {
	t := prim.Table{Table: table}
	installEquality(t)
	installBoxes(t)
	installVectors(t)
	installHashes(t)
	installProxies(t)
	installSets(t)
	installGenerics(t)
	t.Diagnose(signatures)
	t.Source(sources, "dict.rkt", `dict? dict-ref dict-ref! dict-set dict-set! dict-set* dict-set*! dict-remove
		dict-remove! dict-update dict-update! dict-has-key? dict-count dict-empty? dict->list dict-keys dict-values
		dict-map dict-map/copy dict-for-each dict-copy dict-clear dict-clear! dict-mutable? dict-can-remove-keys?
		dict-can-functional-set? dict-iterate-first dict-iterate-next dict-iterate-key dict-iterate-value
		make-custom-hash make-weak-custom-hash make-immutable-custom-hash dict-implements?
		custom-hash custom-hash? custom-hash-table custom-hash-wrap custom-hash-emptied`)
	t.Source(sources, "dict-types.rkt", `make-custom-hash-types define-custom-hash-types define-custom-types
		dict-implements/c keyword-apply/dict`)
	t.Source(sources, "set.rkt", `complete-set-methods set-implements? set-implements/c make-custom-set-types
		define-custom-set-types make-custom-set make-mutable-custom-set make-weak-custom-set
		chaperone-hash-set impersonate-hash-set`)
	t.Source(sources, "graph.rkt", `make-placeholder placeholder? placeholder-get placeholder-set! hash-placeholder?
		make-hash-placeholder make-hasheq-placeholder make-hasheqv-placeholder make-hashalw-placeholder make-reader-graph`)
	installPacked(t, "fl", "flonum?", 0.0)
	installPacked(t, "fx", "fixnum?", 0)
	t.Source(sources, "packed.rkt", `for/flvector for*/flvector for/fxvector for*/fxvector for/bit-vector for*/bit-vector in-bit-vector
		bit-vector bit-vector? make-bit-vector bit-vector-length bit-vector-ref bit-vector-set! bit-vector-copy
		bit-vector->list list->bit-vector string->bit-vector bit-vector->string bit-vector-popcount`)
	t.In("data/queue").Source(sources, "queue.rkt", `make-queue queue? non-empty-queue? queue-empty? queue-length
		queue->list enqueue! enqueue-front! dequeue! queue-filter! in-queue`)
	t.In("data/gvector").Source(sources, "gvector.rkt", `for*/gvector for/gvector gvector gvector->list gvector->vector gvector-add! gvector-count gvector-insert!
		gvector-ref gvector-remove! gvector-remove-last! gvector-set! gvector? in-gvector list->gvector make-gvector
		vector->gvector`)
	t.In("data/heap").Source(sources, "heap.rkt", `heap->vector heap-add! heap-add-all! heap-copy heap-count heap-min heap-remove! heap-remove-eq! heap-remove-min!
		heap-sort! heap? in-heap in-heap/consume! make-heap vector->heap`)
	t.In("data/union-find").Source(sources, "union-find.rkt", `uf-find uf-new uf-same-set? uf-set-canonical! uf-set? uf-union!`)
	t.Source(sources, "shared.rkt", "shared")
	t.Source(sources, "stencil.rkt", `stencil-vector stencil-vector? stencil-vector-mask stencil-vector-mask-width
		stencil-vector-length stencil-vector-ref stencil-vector-set! stencil-vector-update`)
	t.Source(sources, "always.rkt", `memw assw remw remw* equal-always?/recur`)
	t.Source(sources, "vectors.rkt", `vector*-length vector*-ref vector*-set! vector-cas!`)
	t.Source(sources, "weak.rkt", `make-ephemeron ephemeron-value make-phantom-bytes set-phantom-bytes! ephemeron? phantom-bytes?`)
}

// signatures is for prim.Table.Diagnose.
const signatures = `
hash-ref hash-has-key? hash-keys hash-values hash->list hash-ref-key hash-iterate-next # hash
hash-set hash-remove hash-update hash-set* # immutable-hash
hash-set! hash-remove! hash-update! hash-ref! hash-set*! # mutable-hash
hash-map hash-for-each : hash two-arguments
build-vector : natural of-index`

func installEquality(t prim.Table) {
	t.Fn2("eq?", func(_ *vm.Machine, a, b value) value { return a == b })
	t.Fn2("eqv?", func(_ *vm.Machine, a, b value) value { return term.Eqv(a, b) })
	t.Fn2("equal?", func(_ *vm.Machine, a, b value) value { return term.Equal(a, b) })
	t.Def2("equal-always?", func(_ call, a, b value) value { return table.EqualAlways(a, b) })
	t.Def3("equal?/recur", func(c call, a, b, recur value) value {
		return table.EqualBy(a, b, func(x, y value) bool { return term.IsTrue(c.Call2(recur, x, y)) })
	})
	t.Def1("equal-always-hash-code", func(_ call, v value) value { return int(table.AlwaysCode(v)) })
	t.Alias("equal-always-secondary-hash-code", "equal-always-hash-code")
	t.Def1("equal-hash-code", func(_ call, v value) value { return table.Code(v) })
	t.Def1("equal-secondary-hash-code", func(_ call, v value) value { return int(term.Hash(v)) })
	t.Def1("eqv-hash-code", func(_ call, v value) value { return int(table.IdentityCode(v)) })
	t.Def1("eq-hash-code", func(_ call, v value) value { return int(table.IdentityCode(v)) })
	t.Predicate("immutable?", IsImmutable)

	t.Value("true", true)
	t.Value("false", false)
	t.Predicate("not", isFalse)
	t.Predicate("false?", isFalse)
	t.Predicate("boolean?", vm.Is[bool])
	t.Predicate("void?", vm.Is[term.Void])
	t.Def2("boolean=?", func(c call, a, b value) value {
		return prim.As[bool](c, "boolean?", a) == prim.As[bool](c, "boolean?", b)
	})
	t.Def2("xor", func(_ call, a, b value) value {
		if isFalse(a) {
			return b
		} else if isFalse(b) {
			return a
		}
		return false
	})
}

func isFalse(v value) bool { return !term.IsTrue(v) }

// IsImmutable is immutable?.
func IsImmutable(v value) bool {
	switch v := term.Unwrapped(v).(type) {
	case *term.String:
		return v.Immutable
	case *term.Bytes:
		return v.Immutable
	case *term.Vector:
		return v.Immutable
	case *term.Box:
		return v.Immutable
	case *table.Hash:
		return !v.Mutable()
	}
	return false
}

// A weakBox never loses its value.
type weakBox struct{ content value }

func (*weakBox) String() string { return "#<weak-box>" }

func installBoxes(t prim.Table) {
	mutable := func(c call, v value) *term.Box {
		b, ok := v.(*term.Box)
		if !ok || b.Immutable {
			panic(c.Expected("(and/c box? (not/c immutable?))", v))
		}
		return b
	}
	t.Predicate("box?", vm.Wraps[*term.Box])
	t.Def1("box", func(_ call, v value) value { return &term.Box{Value: v} })
	t.Def1("box-immutable", func(_ call, v value) value { return &term.Box{Value: v, Immutable: true} })
	t.Def1("unbox", func(c call, b value) value { return prim.As[*term.Box](c, "box?", b).Value })
	t.Def2("set-box!", func(c call, b, v value) value { mutable(c, b).Value = v; return vm.Void })
	t.Def3("box-cas!", func(c call, b, old, v value) value {
		unchanged := mutable(c, b).Value == old
		if unchanged {
			b.(*term.Box).Value = v
		}
		return unchanged
	})
	t.Alias("unbox*", "unbox")
	t.Alias("set-box*!", "set-box!")
	t.Predicate("weak-box?", vm.Is[*weakBox])
	t.Def1("make-weak-box", func(_ call, v value) value { return &weakBox{v} })
	t.Def("weak-box-value", 1, 2, func(c call, args []value) value { return prim.As[*weakBox](c, "weak-box?", args[0]).content })
}
