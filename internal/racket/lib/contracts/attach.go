package contracts

// The forms that attach contracts to values and definitions.

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func installAttachment(t expand.Table) {
	t.Syntax("contract-out", new(contractOut))
	t.Macro("provide/contract", derived.Body("(_ clause ...)", "(provide (contract-out $1))"))
	t.Syntax("recontract-out", new(recontractOut))
	t.Macro("define/contract", defineContract)
	t.Macro("struct/contract", checkedStruct("struct"))
	t.Macro("define-struct/contract", checkedStruct("define-struct"))
	t.Macro("current-contract-region", func(c *expand.Context, _ stx) stx { return module(c) })
	t.ExprMacro("contract", func(c *expand.Context, form stx) stx {
		var contract, subject, positive, negative, limit stx
		var details []stx
		if !c.Match(form, "(_ contract value positive negative #:context-limit limit)", &contract, &subject, &positive, &negative, &limit) {
			c.Parse(form, "(_ contract value positive negative detail ...)", &contract, &subject, &positive, &negative, &details)
		}
		if len(details) == 0 {
			details = []stx{inferredName(c), c.Quasi("#f")}
		} else if len(details) != 2 {
			panic(c.Errorf(form, "expected both a name and a source location"))
		}
		return c.Quasi("(attach-contract $1 $2 $3 $4 $5 $6)", contract, subject, details[0], positive, negative, details[1])
	})
	t.ExprMacro("invariant-assertion", func(c *expand.Context, form stx) stx {
		var contract, subject stx
		c.Parse(form, "(_ contract value)", &contract, &subject)
		return attach(c, contract, contract, subject, inferredName(c), syntax.Quoted(invariant), syntax.Quoted(invariant))
	})
	t.Fn("attach-contract", 6, 6, func(m *vm.Machine, args []value) value {
		k := coerce(call{Machine: m, Who: "contract"}, args[0])
		b := &blame{contract: k.name, subject: args[2], positive: args[3], negative: args[4], source: srclocOf(args[5]), context: term.Null}
		if exporter, ok := b.negative.(*source.File); ok {
			b.importer = &importer{exporter: exporter}
			b.negative = b.importer
		}
		return k.checker(m, b)(m, args[1])
	})
}

// srclocOf takes the ways to give a source location, and returns a srcloc or #f.
func srclocOf(v value) value {
	parts, _ := term.Slice(v)
	switch v := v.(type) {
	case *vm.Struct:
		return v
	case *term.Vector:
		parts = v.Items
	case stx:
		if v.At.Known() {
			line, column := v.At.Position()
			return structure.Srcloc.New(ports.Path(source.Absolute(v.At.File.Name)), line, column, false, false)
		}
	}
	if len(parts) == structure.Srcloc.Own {
		return structure.Srcloc.New(parts...)
	}
	return false
}

func inferredName(c *expand.Context) stx {
	if c.Name == "" {
		return c.Quasi("#f")
	}
	return syntax.Quoted(term.Intern(c.Name))
}

// attach returns an expression for subject under a contract. The other operands are expressions too.
func attach(c *expand.Context, at, contract, subject, name, positive, negative stx) stx {
	return c.QuasiAt(at, "(attach-contract $1 $2 $3 $4 $5 $6)", contract, subject, name, positive, negative, syntax.Quoted(srclocOf(at)))
}

// module returns an expression for the name of the module that is being expanded.
func module(c *expand.Context) stx {
	switch m := c.Module(); {
	case m == nil || m.Path == "" && m.Name == "":
		return c.Quasi("'top-level")
	case m.Path == "":
		return syntax.Quoted(term.Intern(m.Name))
	case m.Name == "":
		return syntax.Quoted(ports.Path(m.Path))
	default:
		return syntax.Quoted(term.List(ports.Path(m.Path), term.Intern(m.Name)))
	}
}

func defineContract(c *expand.Context, form stx) stx {
	var header, contract stx
	var body, free []stx
	c.Parse(form, "(_ header contract:expr body ...+)", &header, &contract, &body)
	name, kind := header, "definition"
	for name.IsPair() {
		name, kind = name.Head(), "function"
	}
	region := c.Quasi("'($1 $2)", term.Intern(kind), name)
	for {
		var ids, contracts []stx
		if len(body) > 3 && isKeyword(body[0], "freevar") {
			ids, contracts, body = body[1:2], body[2:3], body[3:]
		} else if len(body) > 2 && isKeyword(body[0], "freevars") {
			c.Parse(body[1], "([id contract] ...)", &ids, &contracts)
			body = body[2:]
		} else {
			break
		}
		for i, id := range ids {
			free = append(free, c.Quasi("[$1 $2]", id, attach(c, id, contracts[i], id, c.Quasi("'$1", id), module(c), region)))
		}
	}
	if header.IsID() {
		body = []stx{c.Quasi("(let () $1)", body)}
	}
	// The inner definition keeps recursive calls from being checked.
	subject := c.Quasi("(let ($1) (define $2 $3) $4)", free, header, body, name)
	return c.Quasi("(define $1 $2)", name, attach(c, name, contract, subject, c.Quasi("'$1", name), region, module(c)))
}

// checkedStruct returns a macro that declares a structure whose guard and mutators check the contracts of its fields.
func checkedStruct(declare string) expand.MacroFunc {
	return func(c *expand.Context, form stx) stx {
		var name, parent stx
		var fields, contracts, options, parents, inherited, anything, mutators []stx
		if c.Match(form, "(_ name parent:id ([field contract] ...) option ...)", &name, &parent, &fields, &contracts, &options) {
			parents = []stx{parent}
		} else {
			c.Parse(form, "(_ name ([field contract] ...) option ...)", &name, &fields, &contracts, &options)
		}
		own := name
		if c.Match(name, "(name parent)", &own, &parent); parent != nil {
			for _, field := range structure.NeedInfo(c, parent).Fields {
				if !field.Auto {
					inherited, anything = append(inherited, c.Temp("inherited")), append(anything, c.ID("any/c"))
				}
			}
		}
		checked := func(contract, subject stx, name string) stx {
			return attach(c, own, contract, subject, syntax.Quoted(term.Intern(name)), c.Quasi("'(struct $1)", own), module(c))
		}
		var given, domain []stx
		for i, field := range fields {
			var flags []stx
			c.Match(field, "(name flag ...)", &field, &flags)
			if !hasKeyword(flags, "auto") {
				given, domain = append(given, c.Temp("field")), append(domain, contracts[i])
			}
			if mutator := own.Renamed("set-" + own.Name() + "-" + field.Name() + "!"); hasKeyword(flags, "mutable") || hasKeyword(options, "mutable") {
				contract := c.Quasi("(-> $1 $2 void?)", own.Renamed(own.Name()+"?"), contracts[i])
				mutators = append(mutators, c.Quasi("(set! $1 $2)", mutator, checked(contract, mutator, mutator.Name())))
			}
		}
		constructor := own.Name()
		if declare == "define-struct" {
			constructor = "make-" + constructor
		}
		// The contracts may mention the type, so they are evaluated when it is first used.
		guard := checked(c.Quasi("(-> $1 $2 symbol? any)", anything, domain),
			c.Quasi("(lambda ($1 $2 type) (values $1 $2))", inherited, given), constructor)
		return c.Quasi(`(begin ($1 $2 $3 ($4) $5 #:guard (let ([guard #f]) (lambda ($6 $7 type) (unless guard (set! guard $8)) (guard $6 $7 type))))
		                       (define-values () (begin $9 (values))))`,
			c.ID(declare), name, parents, fields, options, inherited, given, guard, mutators)
	}
}
