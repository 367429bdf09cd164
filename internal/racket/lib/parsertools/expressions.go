package parsertools

// The syntax of a lexer's regular expressions.

import (
	"math"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/text"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// The compile-time values that may stand in an expression.
type (
	abbreviation struct{ body form }                     // of define-lex-abbrev
	transformer  struct{ procedure value }               // of define-lex-trans
	constant     struct{ build func(a *algebra) *regex } // such as any-char
	combinator   struct {
		build func(r *reader, f form) *regex
	} // such as the operators of lex-sre
)

// maxExpressionDepth ends a transformer that expands to itself.
const maxExpressionDepth = 2000

// A reader turns syntax into expressions.
type reader struct {
	*algebra
	c     *expand.Context
	named map[*abbreviation]*regex // nil while one is being read
	depth int
}

func (r *reader) read(f form) *regex {
	if r.depth++; r.depth > maxExpressionDepth {
		panic(r.c.Errorf(f, "the regular expression is nested too deeply"))
	}
	defer func() { r.depth-- }()
	r.c.Machine.Poll()
	switch literal := f.E().(type) {
	case term.Char:
		return r.char(rune(literal))
	case *term.String:
		return r.sequence(r.eachChar(literal.Runes))
	case *term.Symbol:
		return r.name(f)
	case *term.Pair:
		switch meaning := r.c.Value(f.Head()).(type) {
		case *combinator:
			return meaning.build(r, f)
		case *transformer:
			return r.read(r.c.Apply(meaning.procedure, f))
		}
		return r.core(f)
	}
	panic(r.c.Errorf(f, "not a char, string, identifier, or (op args ...)"))
}

func (r *reader) eachChar(runes []rune) (parts []*regex) {
	for _, c := range runes {
		parts = append(parts, r.char(c))
	}
	return parts
}

// operands reads the elements of a form after the first few.
func (r *reader) operands(f form, skip int) (parts []*regex) {
	items := r.c.List(f)
	if len(items) < skip {
		panic(r.c.Errorf(f, "too few arguments"))
	}
	for _, item := range items[skip:] {
		parts = append(parts, r.read(item))
	}
	return parts
}

func (r *reader) name(id form) *regex {
	switch meaning := r.c.Value(id).(type) {
	case *constant:
		return meaning.build(r.algebra)
	case *abbreviation:
		known, seen := r.named[meaning]
		if !seen {
			r.named[meaning] = nil
			known = r.read(meaning.body)
			r.named[meaning] = known
		} else if known == nil {
			panic(r.c.Errorf(id, "illegal lex-abbrev cycle detected"))
		}
		return known
	}
	panic(r.c.Errorf(id, "undefined abbreviation %s", id.Name()))
}

// core reads the operators that need no import.
func (r *reader) core(f form) *regex {
	var low, high, body form
	switch f.Head().Name() {
	case "concatenation":
		return r.sequence(r.operands(f, 1))
	case "union":
		return r.join(union, r.operands(f, 1)...)
	case "intersection":
		return r.join(intersection, r.operands(f, 1)...)
	case "complement":
		r.c.Parse(f, "(_ re)", &body)
		return r.not(r.read(body))
	case "char-complement":
		return r.otherChars(f)
	case "repetition":
		r.c.Parse(f, "(_ low high re)", &low, &high, &body)
		return r.repeated(f, 3, r.count(low), r.count(high))
	case "char-range":
		r.c.Parse(f, "(_ first last)", &low, &high)
		return r.ranges(f)
	}
	panic(r.c.Errorf(f, "undefined operator"))
}

func (r *reader) otherChars(f form) *regex {
	return r.join(intersection, anyChar(r.algebra), r.not(r.join(union, r.operands(f, 1)...)))
}

func (r *reader) count(f form) int {
	if n, ok := f.E().(int); ok && n >= 0 {
		return min(n, unbounded)
	} else if f.E() == math.Inf(1) || f.E() == false {
		return unbounded
	}
	panic(r.c.Errorf(f, "not a non-negative exact integer or +inf.0"))
}

// repeated repeats the union of the elements of a form after the first few.
func (r *reader) repeated(f form, skip, least, most int) *regex {
	if least > most {
		panic(r.c.Errorf(f, "the first argument is not less than or equal to the second argument"))
	}
	return r.repeat(least, most, r.join(union, r.operands(f, skip)...))
}

// characters returns those of the strings and characters that are a form's operands.
func (r *reader) characters(f form) (runes []rune) {
	for _, item := range r.c.List(f)[1:] {
		if !vm.Is[term.Char](item.E()) && !vm.Is[*term.String](item.E()) {
			panic(r.c.Errorf(item, "not a char or a string"))
		}
		runes = append(runes, []rune(term.Display(item.E()))...)
	}
	return runes
}

// ranges takes a form's characters two at a time.
func (r *reader) ranges(f form) *regex {
	var parts []*regex
	for bounds := range slices.Chunk(r.characters(f), 2) {
		if len(bounds) != 2 || bounds[0] > bounds[1] {
			panic(r.c.Errorf(f, "expected pairs of characters, each in ascending order"))
		}
		parts = append(parts, r.class(func(c rune) bool { return bounds[0] <= c && c <= bounds[1] }))
	}
	return r.join(union, parts...)
}

func anyChar(a *algebra) *regex { return a.class(func(rune) bool { return true }) }

func installExpressions(t expand.Table) {
	lex := t.In("parser-tools/lex")
	lex.Syntax("any-char", &constant{anyChar})
	lex.Syntax("any-string", &constant{func(a *algebra) *regex { return a.everything }})
	lex.Syntax("nothing", &constant{func(a *algebra) *regex { return a.nothing }})
	for _, class := range text.CharClasses {
		lex.Syntax(class.Name, &constant{func(a *algebra) *regex { return a.class(class.Has) }})
	}
	lex.Syntax("char-set", &combinator{func(r *reader, f form) *regex { return r.join(union, r.eachChar(r.characters(f))...) }})

	t.Macro("define-lex-abbrev", func(c *expand.Context, f form) form {
		var name, body form
		c.Parse(f, "(_ name:id re)", &name, &body)
		return c.Quasi("(define-syntax $1 ($2 (quote-syntax $3)))", name, newAbbreviation, body)
	})
	t.Macro("define-lex-abbrevs", func(c *expand.Context, f form) form {
		var names, bodies, definitions []form
		c.Parse(f, "(_ (name:id re) ...)", &names, &bodies)
		for i, name := range names {
			definitions = append(definitions, c.Quasi("(define-lex-abbrev $1 $2)", name, bodies[i]))
		}
		return c.Quasi("(begin $1)", definitions)
	})
	t.Macro("define-lex-trans", func(c *expand.Context, f form) form {
		var name, body form
		if !c.Match(f, "(_ name:id transformer)", &name, &body) {
			var parameter form
			var forms []form
			c.Parse(f, "(_ (name:id stx:id) body ...+)", &name, &parameter, &forms)
			body = c.Quasi("(lambda ($1) $2)", parameter, forms)
		}
		return c.Quasi("(define-syntax $1 ($2 $3))", name, newTransformer, body)
	})
	installSRE(t.In("parser-tools/lex-sre"))
}

var (
	newAbbreviation = vm.Fn1("define-lex-abbrev", func(_ *vm.Machine, body value) value { return &abbreviation{body.(form)} })
	newTransformer  = vm.Fn1("define-lex-trans", func(_ *vm.Machine, f value) value { return &transformer{f} })
)

func installSRE(t expand.Table) {
	define := func(name string, build func(r *reader, f form) *regex) { t.Syntax(name, &combinator{build}) }
	counted := func(name string, counts int, bounds func(n []int) (least, most int)) {
		define(name, func(r *reader, f form) *regex {
			items, n := r.c.List(f), make([]int, counts)
			for i := 0; i < counts && i+1 < len(items); i++ {
				n[i] = r.count(items[i+1])
			}
			least, most := bounds(n)
			return r.repeated(f, 1+counts, least, most)
		})
	}
	counted("*", 0, func([]int) (int, int) { return 0, unbounded })
	counted("+", 0, func([]int) (int, int) { return 1, unbounded })
	counted("?", 0, func([]int) (int, int) { return 0, 1 })
	counted("=", 1, func(n []int) (int, int) { return n[0], n[0] })
	counted(">=", 1, func(n []int) (int, int) { return n[0], unbounded })
	counted("**", 2, func(n []int) (int, int) { return n[0], n[1] })
	define("or", func(r *reader, f form) *regex { return r.join(union, r.operands(f, 1)...) })
	define("&", func(r *reader, f form) *regex { return r.join(intersection, r.operands(f, 1)...) })
	define(":", func(r *reader, f form) *regex { return r.sequence(r.operands(f, 1)) })
	define("-", func(r *reader, f form) *regex {
		removed := r.join(union, r.operands(f, 2)...)
		return r.join(intersection, r.read(r.c.List(f)[1]), r.not(removed))
	})
	define("~", (*reader).otherChars)
	define("/", (*reader).ranges)
	t.Alias("seq", ":")
	t.Alias("/-only-chars", "/")
}
