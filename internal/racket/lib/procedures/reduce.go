package procedures

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// reduceKeywordArity is procedure-reduce-keyword-arity.
func reduceKeywordArity(m *vm.Machine, args []vm.Value) vm.Value {
	const who = "procedure-reduce-keyword-arity"
	f := args[0]
	reduced, _ := vm.SignatureOf(m.Call2(m.Builtin("procedure-reduce-arity"), f, args[1]))
	p := &vm.Primitive{Name: reduced.Name, Arity: reduced.Arity}
	if args[3] == false {
		p.AnyKwFn = func(m *vm.Machine, args []vm.Value, kw []vm.KeywordArg) vm.Value { return m.TailCallKw(f, args, kw) }
		return p
	}
	required, _ := term.Slice(args[2])
	for k := range term.Elements(args[3]) {
		p.Keywords = append(p.Keywords, vm.KeywordParam{
			Keyword: vm.Arg[*term.Keyword](m, who, "keyword?", k), Required: slices.Contains(required, k),
		})
	}
	p.KwFn = func(m *vm.Machine, args, kw []vm.Value) vm.Value {
		var given []vm.KeywordArg
		for i, v := range kw {
			if v != nil {
				given = append(given, vm.KeywordArg{Keyword: p.Keywords[i].Keyword, Value: v})
			}
		}
		return m.TailCallKw(f, args, given)
	}
	return p
}
