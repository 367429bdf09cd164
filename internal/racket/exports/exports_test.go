package exports

import (
	"testing"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

func TestLibraries(t *testing.T) {
	table := vm.NewTable()
	table.Value("first", 1)
	table.Value("+", 2)
	table.Value("helper", 3)
	table.In("racket/list").Value("newer", 4)
	table.In("reduct/own").Value("own", 5)
	catalogue := NewCatalogue(table)
	const absent, unsupported = "absent", "unsupported"
	for _, test := range []struct {
		library, name string
		want          vm.Value
	}{
		{"racket/list", "first", 1},
		{"racket", "first", 1},
		{"mzlib/list", "first", 1},
		{"racket/base", "first", absent},
		{"racket", "helper", absent},
		{"racket", "newer", 4},
		{"reduct/own", "own", 5},
		{"racket", "tcp-listen", unsupported},
		{"parser-tools/lex-sre", "+", unsupported},
	} {
		var got vm.Value = absent
		if d := catalogue.Library(test.library).Lookup(test.name); d != nil && d.Value == nil {
			got = unsupported
		} else if d != nil {
			got = d.Value
		}
		if got != test.want {
			t.Errorf("%s from %s: got %v, want %v", test.name, test.library, got, test.want)
		}
	}
	if catalogue.Library("racket/lsit") != nil || !InRacket("net/url") || InRacket("mine/util") {
		t.Error("a library is mistaken for another kind")
	}
}
