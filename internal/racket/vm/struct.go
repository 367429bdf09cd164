package vm

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// A StructType describes structures. Fill in the exported fields and call Define.
type StructType struct {
	Name        string
	Parent      *StructType
	Own         int    // fields that this type adds, automatic ones included
	Auto        int    // how many of those, at the end, the constructor does not take
	AutoValue   Value  // their initial value
	Mutable     []bool // by own field; nil if none is
	Transparent bool   // to the inspector with which programs start
	Inspector   Value  // nil if Transparent holds for every inspector or for none
	Prefab      bool
	Guard       Value               // may be nil
	Properties  map[*Property]Value // its own, with their guards already applied
	FieldNames  []string            // of the own fields, if known

	// Machine runs the procedures of PropEqualHash. Only a type with that property needs it.
	Machine *Machine

	lineage []*StructType // from the root to this type
	size    int
	inits   int
	plain   bool // no guards and no automatic fields
	visible bool // transparent all the way up
}

// A Property is a structure type property.
type Property struct {
	Name   string
	Guard  Value // may be nil
	Supers []PropertySuper
}

// A PropertySuper is a property that comes along with another, its value computed by Convert.
type PropertySuper struct {
	Property *Property
	Convert  Value
}

// Properties that the machine and the printer know.
var (
	// PropProcedure holds a procedure, which is given the structure first, or the int index of
	// the field that holds one, counted among the own fields of the type with the property.
	PropProcedure = &Property{Name: "prop:procedure"}
	// PropEqualHash holds a list of the three procedures of gen:equal+hash.
	PropEqualHash = &Property{Name: "prop:equal+hash"}
	// PropCustomWrite holds a procedure of the structure, a port and a mode.
	PropCustomWrite = &Property{Name: "prop:custom-write"}
)

// Define completes t and returns it.
func (t *StructType) Define() *StructType {
	t.size, t.inits = t.Own, t.Own-t.Auto
	t.plain, t.visible = t.Guard == nil && t.Auto == 0, t.Transparent || t.Prefab
	if p := t.Parent; p != nil {
		t.lineage = slices.Clone(p.lineage)
		t.size, t.inits = t.size+p.size, t.inits+p.inits
		t.plain, t.visible = t.plain && p.plain, t.visible && p.visible
	}
	t.lineage = append(t.lineage, t)
	return t
}

// Size returns the number of fields, inherited ones included.
func (t *StructType) Size() int { return t.size }

// Offset returns the index in Struct.Fields of the first own field.
func (t *StructType) Offset() int { return t.size - t.Own }

// IsMutable reports whether the field at an index of Struct.Fields can be set.
func (t *StructType) IsMutable(index int) bool {
	for index < t.Offset() {
		t = t.Parent
	}
	return t.Mutable != nil && t.Mutable[index-t.Offset()]
}

// Visible reports whether t and all its ancestors are transparent or prefab.
func (t *StructType) Visible() bool { return t.visible }

// Property returns the value that t has or inherits for p, and the type that gave it; or nil.
func (t *StructType) Property(p *Property) (Value, *StructType) {
	for ; t != nil; t = t.Parent {
		if v, ok := t.Properties[p]; ok {
			return v, t
		}
	}
	return nil, nil
}

// A Struct is an instance of a StructType. Inherited fields come first.
type Struct struct {
	Type   *StructType
	Fields []Value
}

// New returns an instance with a copy of the given fields, without running guards.
func (t *StructType) New(fields ...Value) *Struct {
	var s *Struct
	switch n := len(fields); { // one allocation for the common sizes
	case n <= 2:
		block := new(struct {
			Struct
			fields [2]Value
		})
		s, block.Fields = &block.Struct, block.fields[:n]
	case n <= 4:
		block := new(struct {
			Struct
			fields [4]Value
		})
		s, block.Fields = &block.Struct, block.fields[:n]
	default:
		s = &Struct{Fields: make([]Value, n)}
	}
	s.Type = t
	copy(s.Fields, fields)
	return s
}

// Instance returns v if it is an instance of t or of a subtype, and otherwise nil.
func (t *StructType) Instance(v Value) *Struct {
	s, ok := v.(*Struct)
	if !ok {
		return nil
	}
	if level := len(t.lineage) - 1; s.Type == t || level < len(s.Type.lineage) && s.Type.lineage[level] == t {
		return s
	}
	return nil
}

// Constructor returns the procedure that makes instances, running guards.
func (t *StructType) Constructor(name string) *Primitive {
	return RoleConstructor.Of(Fn(name, t.inits, t.inits, func(m *Machine, args []Value) Value {
		if t.plain {
			return t.New(args...)
		}
		return t.construct(m, slices.Clone(args))
	}))
}

func (t *StructType) construct(m *Machine, args []Value) *Struct {
	for level := t; level != nil; level = level.Parent {
		if level.Guard != nil {
			guarded := m.Call(level.Guard, append(slices.Clone(args[:level.inits]), term.Intern(t.Name))...)
			copy(args, m.Receive(guarded, level.inits))
		}
	}
	fields := make([]Value, 0, t.size)
	for _, level := range t.lineage {
		given := level.Own - level.Auto
		fields, args = append(fields, args[:given]...), args[given:]
		for range level.Auto {
			fields = append(fields, level.AutoValue)
		}
	}
	return &Struct{t, fields}
}

// A Role is the Data of a procedure that a structure type or a property gave.
type Role string

// The roles, named as in struct-accessor-procedure?.
const (
	RoleConstructor       Role = "constructor"
	RolePredicate         Role = "predicate"
	RoleAccessor          Role = "accessor"
	RoleMutator           Role = "mutator"
	RolePropertyPredicate Role = "type-property-predicate"
	RolePropertyAccessor  Role = "type-property-accessor"
)

// Of marks p with the role, and returns it.
func (r Role) Of(p *Primitive) *Primitive {
	p.Data = r
	return p
}

// Predicate returns the procedure that recognises instances.
func (t *StructType) Predicate(name string) *Primitive {
	return RolePredicate.Of(predicate(name, func(v Value) bool { return t.Instance(term.Unwrapped(v)) != nil }))
}

// Accessor returns the procedure that reads an own field.
func (t *StructType) Accessor(name string, field int) (accessor *Primitive) {
	index := t.Offset() + field
	accessor = RoleAccessor.Of(Fn1(name, func(m *Machine, v Value) Value {
		if s := t.Instance(v); s != nil {
			return s.Fields[index]
		}
		return t.interpose(m, accessor, v)
	}))
	return accessor
}

// Mutator returns the procedure that sets an own field.
func (t *StructType) Mutator(name string, field int) (mutator *Primitive) {
	index := t.Offset() + field
	mutator = RoleMutator.Of(Fn2(name, func(m *Machine, v, content Value) Value {
		if s := t.Instance(v); s != nil {
			s.Fields[index] = content
			return Void
		}
		return t.interpose(m, mutator, v, content)
	}))
	return mutator
}

// interpose applies an accessor or a mutator to what is no instance, and so must be a proxy of one.
func (t *StructType) interpose(m *Machine, operation *Primitive, args ...Value) Value {
	proxy, ok := args[0].(*term.Proxy)
	if !ok || t.Instance(term.Unwrapped(proxy)) == nil {
		panic(m.ArgError(operation.Name, t.Name+"?", args[0]))
	}
	return m.Call(proxy.Handler, append([]Value{operation}, args...)...)
}

// PropertyOf returns the value of p for a structure or a structure type, and otherwise nil.
func PropertyOf(v Value, p *Property) Value {
	var value Value
	switch v := v.(type) {
	case *Struct:
		value, _ = v.Type.Property(p)
	case *StructType:
		value, _ = v.Property(p)
	}
	return value
}

// procedure returns what a call of s calls, or nil, and whether that takes s first.
func (s *Struct) procedure() (target Value, withSelf bool) {
	target, owner := s.Type.Property(PropProcedure)
	if field, ok := target.(int); ok {
		return s.Fields[owner.Offset()+field], false
	}
	return target, target != nil
}

// EqualTo implements term.Structural.
func (s *Struct) EqualTo(other Value, equal func(a, b Value) bool) bool {
	o, ok := other.(*Struct)
	if !ok {
		return false
	}
	if methods, owner := s.Type.Property(PropEqualHash); methods != nil {
		if _, otherOwner := o.Type.Property(PropEqualHash); otherOwner != owner {
			return false
		}
		recur := Fn2("equal?", func(_ *Machine, a, b Value) Value { return equal(a, b) })
		return term.IsTrue(owner.Machine.Call(methods.(*term.Pair).Car, s, o, recur))
	}
	return s == o || s.Type == o.Type && s.Type.visible && slices.EqualFunc(s.Fields, o.Fields, equal)
}

// Mutable reports whether s has a field that can be set.
func (s *Struct) Mutable() bool {
	return slices.ContainsFunc(s.Type.lineage, func(t *StructType) bool { return slices.Contains(t.Mutable, true) })
}

// identity is a structure without its methods, which term.Hash hashes by address.
type identity Struct

// HashWith implements term.Structural.
func (s *Struct) HashWith(hash func(Value) uint32) uint32 {
	if methods, owner := s.Type.Property(PropEqualHash); methods != nil {
		recur := Fn1("equal-hash-code", func(_ *Machine, v Value) Value { return int(hash(v)) })
		return hash(owner.Machine.Call(methods.(*term.Pair).Cdr.(*term.Pair).Car, s, recur))
	}
	if !s.Type.visible {
		return hash((*identity)(s))
	}
	code := uint32(len(s.Type.Name))
	for _, field := range s.Fields {
		code = term.Mix(code, hash(field))
	}
	return code
}

// MapParts implements syntax.Container: the fields of a prefab structure are syntax when it is.
func (s *Struct) MapParts(f func(Value) Value) Value {
	if !s.Type.Prefab {
		return s
	}
	mapped := s.Type.New(s.Fields...)
	for i, field := range mapped.Fields {
		mapped.Fields[i] = f(field)
	}
	return mapped
}
