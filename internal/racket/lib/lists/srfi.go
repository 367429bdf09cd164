package lists

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// installSRFI defines srfi/1. Its names that racket/list has too keep that meaning, but for
// remove, which takes a predicate. Pairs are immutable, so the names with ! copy as the others do.
func installSRFI(shared *vm.Table) {
	t := shared.In("srfi/1")
	t.Source(sources, "srfi-1.rkt", `alist-cons alist-copy alist-delete any append-reverse break car+cdr
		concatenate delete delete-duplicates dotted-list? drop-while every fold fold-right iota length+
		list-copy list-index list= lset-adjoin lset-diff+intersection lset-difference lset-intersection
		lset-union lset-xor lset<= lset= not-pair? pair-fold pair-fold-right pair-for-each reduce reduce-right
		span take-while unfold unfold-right unzip1 unzip2 unzip3 unzip4 unzip5 circular-list? xcons zip`)
	for pair := range strings.FieldsSeq(`cons*:list* find:findf find-tail:memf list-tabulate:build-list
		map-in-order:map null-list?:null? proper-list?:list? remove:filter-not append!:append
		append-map!:append-map drop-right!:drop-right filter!:filter map!:map partition!:partition
		remove!:filter-not reverse!:reverse split-at!:split-at take!:take filter-with-sharing:filter`) {
		name, existing, _ := strings.Cut(pair, ":")
		t.Add(name, shared.Lookup(existing))
	}
	for name := range strings.FieldsSeq(`append-reverse break concatenate delete delete-duplicates
		lset-diff+intersection lset-difference lset-union lset-xor span take-while`) {
		t.Alias(name+"!", name)
	}
}
