package contracts

// The forms that attach contracts to definitions and exports.

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/term"
)

func installAttachment(t expand.Table) {
	t.Syntax("contract-out", new(contractOut))
	t.Macro("provide/contract", derived.Body("(_ clause ...)", "(provide (contract-out $1))"))
	t.Syntax("recontract-out", new(recontractOut))
	t.Macro("define/contract", defineContract)
	t.Macro("struct/contract", checkedStruct("struct"))
	t.Macro("define-struct/contract", checkedStruct("define-struct"))
	t.ExprMacro("contract", func(c *expand.Context, form stx) stx {
		var contract, subject, positive, negative stx
		var details []stx
		c.Parse(form, "(_ contract value positive negative detail ...)", &contract, &subject, &positive, &negative, &details)
		details = append(details, c.Quasi("#f"))
		return attach(c, form, contract, subject, details[0], positive, negative)
	})
	t.ExprMacro("invariant-assertion", func(c *expand.Context, form stx) stx {
		var contract, subject stx
		c.Parse(form, "(_ contract value)", &contract, &subject)
		return attach(c, form, contract, subject, c.Quasi("#f"), module(c), module(c))
	})
}

// attach returns an expression for subject under a contract. The other operands are expressions too.
func attach(c *expand.Context, at, contract, subject, name, positive, negative stx) stx {
	return c.QuasiAt(at, "(attach-contract $1 $2 $3 $4 $5 $6)", contract, subject, name, positive, negative, at.At.String())
}

// module returns an expression for the name of the file that is being expanded.
func module(c *expand.Context) stx {
	if !c.Form.At.Known() {
		return c.Quasi("'top-level")
	}
	return c.Quasi("$1", c.Form.At.File.Name)
}

func defineContract(c *expand.Context, form stx) stx {
	var header, contract stx
	var body []stx
	c.Parse(form, "(_ header contract:expr body ...+)", &header, &contract, &body)
	name, kind := header, "definition"
	for name.IsPair() {
		name, kind = name.Head(), "function"
	}
	// The inner definition keeps recursive calls from being checked.
	subject := c.Quasi("(let () (define $1 $2) $3)", header, body, name)
	return c.Quasi("(define $1 $2)", name,
		attach(c, name, contract, subject, c.Quasi("'$1", name), c.Quasi("'($1 $2)", term.Intern(kind), name), module(c)))
}

// checkedStruct returns a macro that declares a structure whose guard checks the contracts of its fields.
func checkedStruct(declare string) expand.MacroFunc {
	return func(c *expand.Context, form stx) stx {
		var name stx
		var fields, contracts, options, parents, inherited, checked []stx
		var parent stx
		if c.Match(form, "(_ name parent:id ([field contract] ...) option ...)", &name, &parent, &fields, &contracts, &options) {
			parents = []stx{parent}
		} else {
			c.Parse(form, "(_ name ([field contract] ...) option ...)", &name, &fields, &contracts, &options)
		}
		own := name
		if c.Match(name, "(name parent)", &own, &parent); parent != nil {
			inherited = derived.Temps(c, "inherited", len(structure.NeedInfo(c, parent).Fields))
		}
		given := derived.Temps(c, "field", len(fields))
		for i, field := range given {
			checked = append(checked, attach(c, fields[i], contracts[i], field, c.Quasi("'$1", own), module(c), module(c)))
		}
		return c.Quasi("($1 $2 $3 ($4) $5 #:guard (lambda ($6 $7 type) (values $6 $8)))",
			c.ID(declare), name, parents, fields, options, inherited, given, checked)
	}
}

// contractOut is the provide form contract-out.
type contractOut struct{}

func (*contractOut) Provide(c *expand.Context, form stx) (spec stx, definitions []stx) {
	e := exporter{Context: c}
	for clauses := c.List(form)[1:]; len(clauses) > 0; clauses = clauses[1:] {
		var name, outside, contract stx
		var fields, contracts []stx
		switch clause := clauses[0]; {
		case clause.Keyword() != nil && len(clauses) > 1:
			clauses = clauses[1:]
			e.abstract(clause, clauses[0])
		case c.Match(clause, "[name:id contract]", &name, &contract):
			e.export(name, name, contract)
		case c.Match(clause, "[_ name ([field contract] ...) _ ...]", &name, &fields, &contracts) && clause.Head().Name() == "struct":
			e.structure(name, contracts)
		default:
			c.Parse(clause, "[_ name:id exported:id contract]", &name, &outside, &contract)
			e.export(name, outside, contract)
		}
	}
	return c.Quasi("(combine-out $1)", e.specs), e.definitions
}

// recontractOut exports names with the contracts that they came with.
type recontractOut struct{}

func (*recontractOut) Provide(c *expand.Context, form stx) (spec stx, definitions []stx) {
	return c.Quasi("(combine-out $1)", c.List(form)[1:]), nil
}

type exporter struct {
	*expand.Context
	specs, definitions []stx
}

// export provides the value of an identifier under a contract, and returns the variable that holds that.
func (e *exporter) export(name, outside, contract stx) stx {
	guarded := e.Temp(outside.Name())
	e.definitions = append(e.definitions, e.Quasi("(define-values ($1) $2)", guarded,
		attach(e.Context, outside, contract, name, e.Quasi("'$1", outside), module(e.Context), e.Quasi(`"the importing module"`))))
	e.specs = append(e.specs, e.Quasi("(rename-out [$1 $2])", guarded, outside))
	return guarded
}

// abstract binds the variables of #:forall or #:exists. They accept any value and hide none.
func (e *exporter) abstract(keyword, variables stx) {
	if keyword.Keyword().Name() == "unprotected-submodule" {
		return // requiring it is then an error
	}
	names, _ := variables.Split()
	if variables.IsID() {
		names = []stx{variables}
	}
	for _, name := range names {
		e.definitions = append(e.definitions, e.Quasi("(define $1 any/c)", name))
	}
}

// structure provides a structure type whose constructor and mutators are checked.
func (e *exporter) structure(name stx, contracts []stx) {
	if name.IsPair() {
		name = name.Head()
	}
	info := *structure.NeedInfo(e.Context, name)
	if info.Missing {
		e.specs = append(e.specs, name)
		return
	}
	if len(contracts) != len(info.Fields) {
		panic(e.Errorf(name, "%s has %d fields, but %d contracts", info.Name, len(info.Fields), len(contracts)))
	}
	e.specs = append(e.specs, info.Companions(e.Context, name)...)
	for i, field := range info.Fields {
		if field.Mutator != nil && i >= len(info.Fields)-info.Own {
			e.export(field.Mutator, field.Mutator, e.Quasi("(-> $1 $2 any)", info.Predicate, contracts[i]))
		}
	}
	// A later export replaces an earlier one of the same name.
	info.Constructor = e.export(info.Constructor, info.Constructor, e.Quasi("(-> $1 $2)", contracts, info.Predicate))
	static := e.Temp(name.Name())
	e.definitions = append(e.definitions, info.Define(e.Context, static))
	e.specs = append(e.specs, e.Quasi("(rename-out [$1 $2])", static, name))
}
