package expand

import (
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

var (
	// PropRename makes a structure a compile-time value whose name stands for another identifier.
	PropRename = &vm.Property{Name: "prop:rename-transformer"}
	// PropSet makes a structure a macro that is given the set! forms that assign to its name too.
	PropSet = &vm.Property{Name: "prop:set!-transformer"}
)

// propertyOf returns the value of p for a structure, or nil. An index stands for that field.
func propertyOf(v any, p *vm.Property) (value vm.Value, isField bool) {
	s, ok := v.(*vm.Struct)
	if !ok {
		return nil, false
	}
	value, owner := s.Type.Property(p)
	if field, ok := value.(int); ok && 0 <= field && field < owner.Own {
		return s.Fields[owner.Offset()+field], true
	}
	return value, false
}

// RenameTarget returns the identifier that a rename transformer stands for, and nil for other values.
func RenameTarget(m *vm.Machine, v any) *syntax.Syntax {
	target, isField := propertyOf(v, PropRename)
	if target != nil && !isField && vm.IsProcedure(target) {
		target = m.Call1(target, v)
	}
	if id, ok := target.(*syntax.Syntax); ok && id.IsID() {
		return id
	}
	return nil
}

// SetProcedure returns the procedure of a set! transformer, and nil for other values.
func SetProcedure(v any) vm.Value {
	procedure, isField := propertyOf(v, PropSet)
	if procedure == nil || isField || vm.Accepts(procedure, 1) {
		return procedure
	}
	return vm.Fn1("set!-transformer", func(m *vm.Machine, form vm.Value) vm.Value { return m.TailCall(procedure, v, form) })
}

// A DefinitionContext is a scope in which a macro binds names for its own calls of local-expand.
type DefinitionContext struct {
	Scope *syntax.Scope
	Bound []*syntax.Syntax
}

// BindSyntaxes binds identifiers in a context to the values of an expression or, if that is nil, as variables.
func (c *Context) BindSyntaxes(in *DefinitionContext, ids []*syntax.Syntax, value *syntax.Syntax) {
	ids = mapSyntax(ids, c.AsBinder)
	in.Bound = append(in.Bound, addScope(ids, in.Scope)...)
	if value == nil {
		for i, v := range c.x.bindLocals(ids, in.Scope) {
			c.x.binders[v] = ids[i].Add(in.Scope)
		}
		return
	}
	for i, v := range c.x.compileTimeValues(value, value.Add(in.Scope), len(ids)) {
		c.x.bind(ids[i].Add(in.Scope), &static{value: v}, internal)
	}
}

// Immediate is Value without following rename transformers.
func (c *Context) Immediate(id *syntax.Syntax) any { return c.x.valueOf(c.x.loaded(c.x.lookup(id))) }

// OwnValue is Value for what the program itself has bound. It spares loading the source of a built-in.
func (c *Context) OwnValue(id *syntax.Syntax) any {
	if !id.IsID() {
		return nil
	}
	if b, _ := c.x.follow(id); vm.Is[*static](b) {
		return c.x.valueOf(b)
	}
	return nil
}
