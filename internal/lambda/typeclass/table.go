// Package typeclass finds instances of type classes, by depth-first search with higher-order
// unification.
//
// An instance is a constant with a type, which is read as a clause:
//
//	forall_dec : A : Type -> P : (A -> Prop) -> Finite A -> (x : A -> Decision (P x)) ->
//	             Decision (x : A -> P x)
//
// The variables of the products are unknowns, fresh at each use. Each whose type ends in a class
// is a premise, and stands for its proof. In a premise the roles flip: a product brings a new
// variable into scope, and a clause too if its type ends in a class. Terms are not type-checked.
package typeclass

import (
	"cmp"
	"errors"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/unify"
	"github.com/reduct-lang/reduct/internal/limit"
)

// ErrNotAClass reports an instance or a goal whose type does not end in a class.
var ErrNotAClass = errors.New("the type does not end in a declared class")

// A Table holds classes and their instances. The zero Table is empty.
type Table struct {
	classes   map[int32]bool // by the number of the constant
	index     node
	instances int
}

// A clause is an instance or a hypothesis. Its variables are the indices that its products bind.
// In a hypothesis, the indices beyond those refer to the context.
type clause struct {
	proof     *lambda.Term // a constant, or the variable of a hypothesis
	variables int
	head      *lambda.Term
	premises  []premise
	priority  int
	order     int // of declaration
	context   int // how many variables are in scope where a hypothesis is declared
}

type premise struct {
	variable int // its position among the variables; typ is under those before it
	typ      *lambda.Term
	shared   bool // the rest of the clause mentions its proof
}

// DefaultPriority stands for the number of an instance's premises.
const DefaultPriority = -1

// AddClass makes a constant a class. It must come before the instances that mention it.
func (t *Table) AddClass(constant *lambda.Term) {
	if t.classes == nil {
		t.classes = map[int32]bool{}
	}
	t.classes[constant.Index] = true
}

// AddInstance declares that a constant has a closed type without unknowns. Instances are tried
// by ascending priority, and the later first among equals.
func (t *Table) AddInstance(guard *limit.Guard, constant, typ *lambda.Term, priority int) (err error) {
	defer unify.Catch(&err)
	c := t.clause(constant, unify.NewStore(guard, unify.Delay).ReadBack(typ))
	if c == nil {
		return ErrNotAClass
	}
	if priority != DefaultPriority {
		c.priority = priority
	}
	c.order = t.instances
	t.instances++
	t.index.insert(c)
	return nil
}

// clause returns nil if a normal type does not end in a class.
func (t *Table) clause(proof, typ *lambda.Term) *clause {
	if !t.endsInClass(typ) {
		return nil
	}
	c := &clause{proof: proof}
	for ; typ.Kind == lambda.Pi; typ = typ.Body() {
		if t.endsInClass(typ.Domain()) {
			c.premises = append(c.premises, premise{c.variables, typ.Domain(), typ.Dependent()})
		}
		c.variables++
	}
	c.head, c.priority = typ, len(c.premises)
	return c
}

func (t *Table) endsInClass(typ *lambda.Term) bool {
	for typ.Kind == lambda.Pi {
		typ = typ.Body()
	}
	head, _ := typ.Spine()
	return head.Kind == lambda.Const && t.classes[head.Index]
}

func byPrecedence(a, b *clause) int {
	return cmp.Or(cmp.Compare(a.priority, b.priority), cmp.Compare(b.order, a.order))
}
