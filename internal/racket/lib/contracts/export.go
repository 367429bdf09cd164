package contracts

// The forms that attach contracts to exports.

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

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
	if e.submodule != nil {
		e.definitions = append(e.definitions, c.Quasi("(module+ $1 (provide $2))", e.submodule, e.unprotected))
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
	submodule          stx // that exports the same without contracts, or nil
	unprotected        []stx
}

// export provides the value of an identifier under a contract, and returns the variable that holds that.
func (e *exporter) export(name, outside, contract stx) stx {
	guarded := e.Temp(outside.Name())
	e.definitions = append(e.definitions, e.Quasi("(define-values ($1) $2)", guarded,
		attach(e.Context, name, contract, name, e.Quasi("'$1", outside), module(e.Context), syntax.Quoted(e.Form.At.File))))
	e.unprotected = append(e.unprotected, e.Quasi("(rename-out [$1 $2])", name, outside))
	e.specs = append(e.specs, e.Quasi("(rename-out [$1 $2])", guarded, outside))
	return guarded
}

// abstract obeys a keyword, which names a submodule or the variables of #:forall or #:exists.
func (e *exporter) abstract(keyword, variables stx) {
	maker := "new-∃/c"
	switch keyword.Keyword().Name() {
	case "unprotected-submodule":
		e.submodule = variables
		return
	case "forall", "∀":
		maker = "new-∀/c"
	case "exists", "∃":
	default:
		panic(e.Errorf(keyword, "unknown keyword"))
	}
	names, _ := variables.Split()
	if variables.IsID() {
		names = []stx{variables}
	}
	for _, name := range names {
		e.definitions = append(e.definitions, e.Quasi("(define $1 ($2 '$1))", name, e.ID(maker)))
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
	known := len(e.unprotected)
	e.specs = append(e.specs, info.Companions(e.Context, name)...)
	for i, field := range info.Fields {
		if field.Mutator != nil && i >= len(info.Fields)-info.Own {
			e.export(field.Mutator, field.Mutator, e.Quasi("(-> $1 $2 void?)", info.Predicate, contracts[i]))
		}
	}
	unprotected := append(e.unprotected[:known:known], e.Quasi("(struct-out $1)", name))
	// A later export replaces an earlier one of the same name.
	info.Constructor = e.export(info.Constructor, info.Constructor, e.Quasi("(-> $1 $2)", contracts, info.Predicate))
	e.unprotected = unprotected
	static := e.Temp(name.Name())
	e.definitions = append(e.definitions, info.Define(e.Context, static))
	e.specs = append(e.specs, e.Quasi("(rename-out [$1 $2])", static, name))
}
