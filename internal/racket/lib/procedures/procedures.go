// Package procedures defines multiple values, and the operations on procedures themselves:
// their names, arities and keywords.
package procedures

import (
	"cmp"
	"embed"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

//go:embed *.rkt
var sources embed.FS

// AtLeast is the type of arity-at-least.
var AtLeast = (&vm.StructType{Name: "arity-at-least", Own: 1, FieldNames: []string{"value"}, Transparent: true}).Define()

// PropObjectName is prop:object-name.
var PropObjectName = &vm.Property{Name: "prop:object-name"}

// Install defines the primitives.
func Install(t *vm.Table) {
	t.Fn("values", 0, vm.Many, func(_ *vm.Machine, args []vm.Value) vm.Value { return vm.Values(args...) })
	t.Fn2("call-with-values", func(m *vm.Machine, producer, consumer vm.Value) vm.Value {
		return m.TailCall(consumer, vm.Results(m.Call(producer))...)
	})
	t.Fn("void", 0, vm.Many, func(*vm.Machine, []vm.Value) vm.Value { return vm.Void })
	t.Fn("exit", 0, 1, func(_ *vm.Machine, args []vm.Value) vm.Value {
		exit := &vm.Exit{}
		if len(args) == 1 {
			if status, ok := args[0].(int); ok && status > 0 && status < 256 {
				exit.Status = status
			}
		}
		panic(exit)
	})

	t.Predicate("procedure?", vm.IsProcedure)
	t.Fn1("primitive?", func(m *vm.Machine, v vm.Value) vm.Value {
		p, ok := v.(*vm.Primitive)
		return ok && m.Builtins.Lookup(p.Name) != nil && m.Builtins.Lookup(p.Name).Value == v
	})
	t.Predicate("primitive-closure?", func(vm.Value) bool { return false }) // nor has Racket any
	t.Value(vm.PropArityString.Name, vm.PropArityString)
	t.Value(propChecked.Name, propChecked)
	t.Fn("checked-procedure-check-and-extract", 5, 5, checkAndExtract)
	t.Value(PropObjectName.Name, PropObjectName)
	t.Fn1("object-name", objectName)
	t.Fn("procedure-rename", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		signature := signatureArg(m, "procedure-rename", args[0])
		signature.Name = vm.Arg[*term.Symbol](m, "procedure-rename", "symbol?", args[1]).Name()
		return forward(args[0], signature)
	})
	installArity(t)
	installKeywords(t)
	t.Source(sources, "masks.rkt", `procedure-reduce-arity-mask procedure-reduce-keyword-arity-mask raise-arity-mask-error
		normalized-arity? procedure-specialize procedure->method procedure-result-arity procedure-realm
		procedure-closure-contents-eq? raise-arity-error* raise-arity-mask-error* raise-result-arity-error*
		assert-unreachable in-equal-mode`)
}

var propChecked = &vm.Property{Name: "prop:checked-procedure"}

func checkAndExtract(m *vm.Machine, args []vm.Value) vm.Value {
	const who, expected = "checked-procedure-check-and-extract", "(and/c struct-type? checked-procedure-type?)"
	t, otherwise := vm.Arg[*vm.StructType](m, who, expected, args[0]), vm.ProcedureArg(m, who, 3, args[2])
	if checked, _ := t.Property(propChecked); checked == nil {
		panic(m.ArgError(who, expected, t))
	}
	if s := t.Instance(args[1]); s != nil && len(s.Fields) >= 2 && term.IsTrue(m.Call2(s.Fields[0], args[3], args[4])) {
		return s.Fields[1]
	}
	return m.TailCall(otherwise, args[1], args[3], args[4])
}

func signatureArg(m *vm.Machine, who string, f vm.Value) vm.Signature {
	signature, ok := vm.SignatureOf(f)
	if !ok {
		panic(m.ArgError(who, "procedure?", f))
	}
	return signature
}

// forward returns a procedure with another signature that calls f.
func forward(f vm.Value, signature vm.Signature) *vm.Primitive {
	p := &vm.Primitive{Name: signature.Name, Arity: signature.Arity}
	if signature.AnyKeyword || signature.Keywords != nil {
		p.AnyKwFn = func(m *vm.Machine, args []vm.Value, kw []vm.KeywordArg) vm.Value { return m.TailCallKw(f, args, kw) }
	} else {
		p.Fn = func(m *vm.Machine, args []vm.Value) vm.Value { return m.TailCall(f, args...) }
	}
	return p
}

func objectName(m *vm.Machine, v vm.Value) vm.Value {
	signature, _ := vm.SignatureOf(v)
	name := signature.Name
	switch v := v.(type) {
	case *vm.StructType:
		name = v.Name
	case *vm.Property:
		name = v.Name
	case *vm.Struct:
		switch how, owner := v.Type.Property(PropObjectName); how := how.(type) {
		case nil:
			name = cmp.Or(name, v.Type.Name)
		case int:
			return v.Fields[owner.Offset()+how]
		default:
			return m.TailCall(how, v)
		}
	case interface{ ObjectName() vm.Value }:
		return v.ObjectName()
	}
	if name == "" {
		return false
	}
	return term.Intern(name)
}

func installArity(t *vm.Table) {
	t.Fn1("procedure-arity", func(m *vm.Machine, f vm.Value) vm.Value {
		return arityValue(signatureArg(m, "procedure-arity", f).Arity)
	})
	t.Fn1("procedure-arity-mask", func(m *vm.Machine, f vm.Value) vm.Value {
		return int(signatureArg(m, "procedure-arity-mask", f).Arity)
	})
	t.Fn("procedure-arity-includes?", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "procedure-arity-includes?"
		signature := signatureArg(m, who, args[0])
		n, ok := args[1].(int)
		if !ok || n < 0 {
			panic(m.ArgError(who, "exact-nonnegative-integer?", args[1]))
		}
		needsKeyword := slices.ContainsFunc(signature.Keywords, func(p vm.KeywordParam) bool { return p.Required })
		return signature.Arity.Accepts(n) && (!needsKeyword || len(args) == 3 && term.IsTrue(args[2]))
	})
	t.Predicate("procedure-arity?", func(v vm.Value) bool {
		_, ok := parseArity(v)
		return ok
	})
	t.Fn("procedure-reduce-arity", 2, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "procedure-reduce-arity"
		signature, arity := signatureArg(m, who, args[0]), ArityArg(m, who, args[1])
		if arity&^signature.Arity != 0 {
			panic(m.Errorf(vm.ExnContract, "%s: arity of procedure does not include requested arity", who))
		}
		if len(args) > 2 && args[2] != false {
			signature.Name = term.Display(args[2])
		}
		return forward(args[0], vm.Signature{Name: signature.Name, Arity: arity})
	})
	t.Fn1("normalize-arity", func(m *vm.Machine, v vm.Value) vm.Value { return arityValue(ArityArg(m, "normalize-arity", v)) })
	t.Fn2("arity=?", func(m *vm.Machine, a, b vm.Value) vm.Value {
		return ArityArg(m, "arity=?", a) == ArityArg(m, "arity=?", b)
	})
	t.Fn2("arity-includes?", func(m *vm.Machine, a, b vm.Value) vm.Value {
		return ArityArg(m, "arity-includes?", b)&^ArityArg(m, "arity-includes?", a) == 0
	})
}

func arityValue(arity vm.Arity) vm.Value {
	var parts []vm.Value
	for n := 0; arity != 0; n, arity = n+1, arity>>1 {
		if arity == -1 {
			parts = append(parts, AtLeast.New(n))
			break
		} else if arity&1 != 0 {
			parts = append(parts, n)
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return term.List(parts...)
}

func parseArity(v vm.Value) (arity vm.Arity, ok bool) {
	parts, isList := term.Slice(v)
	if !isList {
		parts = []vm.Value{v}
	}
	for _, part := range parts {
		most, _ := part.(int)
		if s := AtLeast.Instance(part); s != nil {
			part, most = s.Fields[0], vm.Many
		}
		least, ok := part.(int)
		if !ok || least < 0 {
			return 0, false
		}
		arity |= vm.Between(least, most)
	}
	return arity, true
}

// ArityArg returns the arity that a count, an arity-at-least or a list of those stands for.
func ArityArg(m *vm.Machine, who string, v vm.Value) vm.Arity {
	arity, ok := parseArity(v)
	if !ok {
		panic(m.ArgError(who, "procedure-arity?", v))
	}
	return arity
}

func compareKeywords(a, b *term.Keyword) int { return cmp.Compare(a.Name(), b.Name()) }

func installKeywords(t *vm.Table) {
	t.Primitive(&vm.Primitive{Name: "keyword-apply", Arity: vm.Between(4, vm.Many), AnyKwFn: keywordApply})
	t.Fn("make-keyword-procedure", 1, 2, makeKeywordProcedure)
	t.Fn("procedure-reduce-keyword-arity", 4, 6, reduceKeywordArity)
	t.Fn1("procedure-keywords", func(m *vm.Machine, f vm.Value) vm.Value {
		signature := signatureArg(m, "procedure-keywords", f)
		var required, accepted term.Builder
		byName := func(a, b vm.KeywordParam) int { return compareKeywords(a.Keyword, b.Keyword) }
		for _, p := range slices.SortedFunc(slices.Values(signature.Keywords), byName) {
			if accepted.Add(p.Keyword); p.Required {
				required.Add(p.Keyword)
			}
		}
		if signature.AnyKeyword {
			return vm.Values(required.List(), false)
		}
		return vm.Values(required.List(), accepted.List())
	})
}

func keywordApply(m *vm.Machine, args []vm.Value, direct []vm.KeywordArg) vm.Value {
	list := func(v vm.Value) []vm.Value {
		items, ok := term.Slice(v)
		if !ok {
			panic(m.ArgError("keyword-apply", "list?", v))
		}
		return items
	}
	last := len(args) - 1
	names, values, keywords := list(args[1]), list(args[2]), slices.Clone(direct)
	if len(names) != len(values) {
		panic(m.Errorf(vm.ExnContract, "keyword-apply: keyword list length does not match value list length"))
	}
	for i, name := range names {
		keywords = append(keywords, vm.KeywordArg{Keyword: vm.Arg[*term.Keyword](m, "keyword-apply", "keyword?", name), Value: values[i]})
	}
	return m.TailCallKw(args[0], slices.Concat(args[3:last], list(args[last])), keywords)
}

func makeKeywordProcedure(m *vm.Machine, procedures []vm.Value) vm.Value {
	general, plain := procedures[0], procedures[len(procedures)-1]
	signature := signatureArg(m, "make-keyword-procedure", plain)
	if len(procedures) == 1 {
		signature.Arity, plain = signature.Arity>>2, nil
	}
	call := func(m *vm.Machine, args []vm.Value, kw []vm.KeywordArg) vm.Value {
		if len(kw) == 0 && plain != nil {
			return m.TailCall(plain, args...)
		}
		var names, values term.Builder
		byName := func(a, b vm.KeywordArg) int { return compareKeywords(a.Keyword, b.Keyword) }
		for _, arg := range slices.SortedFunc(slices.Values(kw), byName) {
			names.Add(arg.Keyword)
			values.Add(arg.Value)
		}
		return m.TailCall(general, append([]vm.Value{names.List(), values.List()}, args...)...)
	}
	return &vm.Primitive{Name: signature.Name, Arity: signature.Arity, AnyKwFn: call}
}
