package pictures

// A model may lay out the rules of a reduction relation itself, with a procedure in rule-pict-style.

import (
	"math"

	"github.com/reduct-lang/reduct/internal/export/pict"
	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	ruleStyle = &vm.Parameter{Name: "rule-pict-style", Default: term.Intern("vertical")}
	ruleInfo  = (&vm.StructType{
		Name: "rule-pict-info", Own: 6, FieldNames: []string{"arrow", "lhs", "rhs", "label", "computed-label", "conditions"},
	}).Define()
)

func installRuleStyle(t prim.Table) {
	t.Parameter(ruleStyle)
	t.Primitive(ruleInfo.Predicate("rule-pict-info?"))
	last := ruleInfo.Own - 1
	for i, field := range ruleInfo.FieldNames[:last] {
		t.Primitive(ruleInfo.Accessor("rule-pict-info-"+field, i))
	}
	const name = "rule-pict-info->side-condition-pict"
	t.Def(name, 1, 2, func(c prim.Call, args []vm.Value) vm.Value { return c.TailCall(ruleInfo.Accessor(name, last), args[0]) })
}

// relationPict draws a relation in a style. A procedure that fails is passed over with a note.
func relationPict(c prim.Call, r *model.Relation, style vm.Value) *pict.Pict {
	if !vm.IsProcedure(style) {
		return figure(c, r, nil, false)
	}
	at, size := c.Site(), sizeOf(c)
	o := selection(c, r, nil, false)
	o.Width = math.MaxInt32 // so that each rule is one row, and one more for each condition
	var infos term.Builder
	for _, rule := range typeset.Of(r, o).Rules {
		var conditions []typeset.Formula
		for _, row := range rule.Rows[1:] {
			conditions = append(conditions, row.Right)
		}
		var label vm.Value = false
		arrow := term.Intern("-->")
		for _, written := range r.Rules {
			if origin := written.Origin(); origin.Name == rule.Name {
				label, arrow = term.Intern(rule.Name), origin.Arrow
			}
		}
		lines := func(formulas ...typeset.Formula) vm.Value {
			return deliver(c, at, pict.Lines(pict.Start, formulas, size), false)
		}
		infos.Add(ruleInfo.New(arrow, lines(rule.Rows[0].Left), lines(rule.Rows[0].Right), label, false, lines(conditions...)))
	}
	var drawn *pict.Pict
	if _, raised := c.Try(func() vm.Value { drawn = pictArg(c, c.Call1(style, infos.List())); return vm.Void }); raised != nil {
		Of(c.Runtime).noteOnce("style", at, "the procedure of rule-pict-style is passed over: %s", c.Diagnose(raised).Message)
		return figure(c, r, nil, false)
	}
	return drawn
}
