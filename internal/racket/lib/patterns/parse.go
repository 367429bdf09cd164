package patterns

import (
	"slices"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// maxExpansions bounds the nesting of match expanders, so that one that loops is an error.
const maxExpansions = 10_000

// A parser turns syntax into patterns.
type parser struct {
	*expand.Context
	expansions int
}

func parse(c *expand.Context, forms ...stx) []pattern {
	p := parser{Context: c}
	return p.patterns(forms)
}

func (p parser) patterns(forms []stx) []pattern {
	parsed := make([]pattern, len(forms))
	for i, form := range forms {
		parsed[i] = p.pattern(form)
	}
	return parsed
}

func (p parser) pattern(s stx) pattern {
	if _, ok := ellipsis(s); ok {
		panic(p.Errorf(s, "incorrect use of ... in pattern"))
	}
	if s.Name() == "_" {
		return all{}
	}
	if s.IsID() {
		return variable{s}
	}
	switch s.E().(type) {
	case *term.Pair:
		return p.compound(s)
	case *term.Vector, *term.Box, *vm.Struct:
		return p.quasi(s)
	case term.Empty:
		panic(p.Errorf(s, "syntax error in pattern; write '() or (list) for the empty list"))
	}
	return p.literal(s)
}

// ellipsis reads ..., ___, ..k or __k, and returns the least number of repetitions.
func ellipsis(s stx) (least int, ok bool) {
	name := s.Name()
	if name == "..." || name == "___" {
		return 0, true
	}
	if !strings.HasPrefix(name, "..") && !strings.HasPrefix(name, "__") {
		return 0, false
	}
	n, err := strconv.ParseUint(name[2:], 10, 31)
	return int(n), err == nil
}

func (p parser) literal(datum stx) pattern {
	if datum.IsNull() {
		return null{}
	}
	return test(func(v stx) stx { return derived.EqualTo(p.Context, v, datum) })
}

// call returns the maker of an expression from a template, in which $1 is the subject.
func (p parser) call(at stx, template string, operands ...any) func(stx) stx {
	return func(v stx) stx { return p.QuasiAt(at, template, append([]any{v}, operands...)...) }
}

// converted matches a value that passes a check, by way of a conversion.
func (p parser) converted(at stx, check, conversion string, inner pattern) pattern {
	return all{test(p.call(at, check)), view{of: p.call(at, conversion), results: []pattern{inner}}}
}

// compound recognises the built-in forms by their spelling, as Racket does.
func (p parser) compound(s stx) pattern {
	parts, proper := s.List()
	if !parts[0].IsID() {
		panic(p.Errorf(s, "syntax error in pattern"))
	}
	head, operands := parts[0], parts[1:]
	if transformer := patternTransformer(p.Context, head); transformer != nil {
		if p.expansions++; p.expansions > maxExpansions {
			panic(p.Errorf(s, "the match expander %s does not stop expanding", head.Name()))
		}
		return p.pattern(p.Apply(transformer, s))
	}
	if !proper {
		panic(p.Errorf(s, "syntax error in pattern"))
	}
	var x, y stx
	var rest []stx
	switch head.Name() {
	case "quote":
		p.Parse(s, "(_ datum)", &x)
		return p.literal(x)
	case "quasiquote":
		p.Parse(s, "(_ pattern)", &x)
		return p.quasi(x)
	case "var":
		p.Parse(s, "(_ name:id)", &x)
		return variable{x}
	case "and":
		return all(p.patterns(operands))
	case "or":
		return p.alternatives(operands)
	case "not":
		return negation{either(p.patterns(operands))}
	case "?":
		p.Parse(s, "(_ predicate pattern ...)", &x, &rest)
		return append(all{test(p.call(s, "($2 $1)", x))}, p.patterns(rest)...)
	case "app":
		p.Parse(s, "(_ procedure pattern ...)", &x, &rest)
		return view{of: p.call(s, "($2 $1)", x), results: p.patterns(rest)}
	case "cons":
		p.Parse(s, "(_ car cdr)", &x, &y)
		return pair{p.pattern(x), p.pattern(y)}
	case "list":
		return p.sequence(operands, null{}, p.pattern)
	case "list-rest", "list*":
		p.Parse(s, "(_ pattern ... rest)", &rest, &x)
		return p.sequence(rest, p.pattern(x), p.pattern)
	case "list-no-order":
		return p.unordered(operands, p.pattern)
	case "vector":
		return p.vector(s, operands, p.pattern)
	case "box":
		p.Parse(s, "(_ pattern)", &x)
		return p.converted(s, "(box? $1)", "(unbox $1)", p.pattern(x))
	case "mcons":
		p.Parse(s, "(_ car cdr)", &x, &y)
		return p.converted(s, "(mpair? $1)", "(cons (mcar $1) (mcdr $1))", pair{p.pattern(x), p.pattern(y)})
	case "hash-table":
		return p.hashTable(s, operands)
	case "regexp", "pregexp":
		return p.regexp(s, head.Name())
	case "struct":
		p.Parse(s, "(_ name:id fields)", &x, &y)
		info := structure.NeedInfo(p.Context, x)
		if y.Name() == "_" {
			return p.instance(s, info, nil)
		}
		return p.positional(s, info, p.List(y))
	}
	return p.bound(s, head, operands)
}

// bound parses the forms that are recognised by their binding.
func (p parser) bound(s, head stx, operands []stx) pattern {
	var x, y stx
	switch p.BuiltinName(head) {
	case "==":
		if p.Match(s, "(_ value same?)", &x, &y) {
			return test(p.call(s, "($3 $2 $1)", x, y))
		}
		p.Parse(s, "(_ value)", &x)
		return test(p.call(s, "(match-equal? $2 $1)", x))
	case "struct*":
		var names, forms []stx
		p.Parse(s, "(_ name:id ([field:id pattern] ...))", &x, &names, &forms)
		info := structure.NeedInfo(p.Context, x)
		if info.Missing {
			return p.positional(s, info, forms)
		}
		fields := slices.Repeat([]pattern{all{}}, len(info.Fields))
		for i, name := range names {
			at := info.FieldIndex(name.Name())
			if at < 0 {
				panic(p.Errorf(name, "%s has no field %s", info.Name, name.Name()))
			}
			fields[at] = p.pattern(forms[i])
		}
		return p.instance(s, info, fields)
	}
	if info := structure.InfoOf(p.Context, head); info != nil {
		return p.positional(s, info, operands)
	}
	panic(p.Errorf(s, "syntax error in pattern; %s is neither a structure type nor a match expander", head.Name()))
}

func (p parser) alternatives(forms []stx) pattern {
	choices := p.patterns(forms)
	names := variables(nil, choices...)
	for i, choice := range choices {
		own := variables(nil, choice)
		for _, name := range names {
			if !hasName(own, name) {
				panic(p.Errorf(forms[i], "variable %s is not bound in all or patterns", name.Name()))
			}
		}
	}
	return either(choices)
}

func (p parser) positional(s stx, info *structure.Info, operands []stx) pattern {
	if info.Missing {
		return view{of: func(stx) stx { return info.Predicate }, results: p.patterns(operands)}
	}
	if len(operands) != len(info.Fields) {
		panic(p.Errorf(s, "wrong number of fields for structure %s: expected %d but got %d",
			info.Name, len(info.Fields), len(operands)))
	}
	return p.instance(s, info, p.patterns(operands))
}

func (p parser) instance(s stx, info *structure.Info, fields []pattern) pattern {
	parts := all{test(p.call(s, "($2 $1)", info.Predicate))}
	for i, inner := range fields {
		field := info.Fields[i]
		parts = append(parts, view{p.call(s, "($2 $1)", field.Accessor), []pattern{inner}, field.Mutator == nil})
	}
	return parts
}

// sequence parses the elements of a list, with their ellipses, in front of tail.
func (p parser) sequence(forms []stx, tail pattern, element func(stx) pattern) pattern {
	for i := len(forms) - 1; i >= 0; i-- {
		if least, ok := ellipsis(forms[i]); ok && i > 0 {
			i--
			tail = repeat{element(forms[i]), tail, least}
		} else if first := element(forms[i]); vm.Is[splice](first) {
			tail = p.join(forms[i], first.(splice).list, tail)
		} else {
			tail = pair{first, tail}
		}
	}
	return tail
}

func (p parser) unordered(forms []stx, element func(stx) pattern) pattern {
	var rest pattern = null{}
	if n := len(forms) - 2; n >= 0 {
		if least, ok := ellipsis(forms[n+1]); ok {
			forms, rest = forms[:n], repeat{element(forms[n]), rest, least}
		}
	}
	for _, form := range slices.Backward(forms) {
		rest = pick{element(form), rest}
	}
	return all{test(p.call(p.Form, "(list? $1)")), rest}
}

func (p parser) vector(s stx, forms []stx, element func(stx) pattern) pattern {
	items := p.sequence(forms, null{}, element)
	n, fixed := fixedLength(items)
	if !fixed {
		return p.converted(s, "(vector? $1)", "(vector->list $1)", items)
	}
	parts := all{test(p.call(s, "(if (vector? $1) (= (vector-length $1) $2) #f)", n))}
	for i := range n {
		parts = append(parts, view{of: p.call(s, "(vector-ref $1 $2)", i), results: []pattern{items.(pair).car}})
		items = items.(pair).cdr
	}
	return parts
}

// hashTable looks keys up, and allows others, if all are literal. Otherwise the entries are an unordered list.
func (p parser) hashTable(s stx, entries []stx) pattern {
	parts := all{test(p.call(s, "(hash? $1)"))}
	var key, content stx
	for _, entry := range entries {
		if p.Match(entry, "(key value)", &key, &content) && isLiteral(key) {
			parts = append(parts, test(p.call(s, "(hash-has-key? $1 $2)", key)),
				view{of: p.call(s, "(hash-ref $1 $2)", key), results: []pattern{p.pattern(content)}})
			continue
		}
		return p.converted(s, "(hash? $1)", "(hash->list $1)", p.unordered(entries, func(entry stx) pattern {
			if entry.Name() == "_" {
				return all{}
			}
			p.Parse(entry, "(key value)", &key, &content)
			return pair{p.pattern(key), p.pattern(content)}
		}))
	}
	return parts
}

func isLiteral(s stx) bool {
	if s.IsPair() {
		return s.Head().Name() == "quote"
	}
	return !s.IsID()
}

func (p parser) regexp(s stx, kind string) pattern {
	var rx, result stx
	if !p.Match(s, "(_ regexp pattern)", &rx, &result) {
		p.Parse(s, "(_ regexp)", &rx)
	}
	if kind == "pregexp" {
		rx = p.Quasi("(let ([rx $1]) (if (string? rx) (pregexp rx) rx))", rx)
	}
	groups := all{test(func(v stx) stx { return v })}
	if result != nil {
		groups = append(groups, p.pattern(result))
	}
	return all{
		test(p.call(s, "(if (string? $1) #t (bytes? $1))")),
		view{of: p.call(s, "(regexp-match $2 $1)", rx), results: []pattern{groups}},
	}
}

// A splice is ,@pattern while it is an element of a quasi-pattern's list.
type splice struct{ list pattern }

func (p parser) quasi(s stx) pattern {
	switch datum := s.E().(type) {
	case *term.Pair:
		items, end := s.Split()
		var tail pattern = null{}
		if n := len(items) - 2; end != nil {
			tail = p.quasi(end)
		} else if n >= 0 && items[n].Name() == "unquote" {
			items, tail = items[:n], p.pattern(items[n+1])
		}
		return p.sequence(items, tail, p.quasiElement)
	case *term.Vector:
		return p.vector(s, asSyntax(datum.Items), p.quasiElement)
	case *term.Box:
		return p.converted(s, "(box? $1)", "(unbox $1)", p.quasi(datum.Value.(stx)))
	case *vm.Struct:
		return all{
			test(p.call(s, "(equal? (prefab-struct-key $1) (prefab-struct-key '$2))", s)),
			view{of: p.call(s, "(struct->list $1)"), results: []pattern{p.sequence(asSyntax(datum.Fields), null{}, p.quasiElement)}},
		}
	}
	if _, ok := ellipsis(s); ok {
		panic(p.Errorf(s, "incorrect use of ... in pattern"))
	}
	return p.literal(s)
}

func asSyntax(parts []term.Value) []stx {
	items := make([]stx, len(parts))
	for i, part := range parts {
		items[i] = part.(stx)
	}
	return items
}

func (p parser) quasiElement(s stx) pattern {
	var inner stx
	if s.IsPair() && s.Head().Name() == "unquote-splicing" && p.Match(s, "(_ pattern)", &inner) {
		return splice{p.pattern(inner)}
	}
	return p.quasi(s)
}

// join returns the pattern for the elements of a list pattern followed by tail.
func (p parser) join(at stx, list, tail pattern) pattern {
	if vm.Is[null](tail) {
		return list
	}
	switch list := list.(type) {
	case null:
		return tail
	case pair:
		return pair{list.car, p.join(at, list.cdr, tail)}
	case repeat:
		return repeat{list.element, p.join(at, list.rest, tail), list.min}
	}
	panic(p.Errorf(at, "non-list pattern inside unquote-splicing"))
}
