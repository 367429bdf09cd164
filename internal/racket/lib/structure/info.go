package structure

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// Info is what the name of a structure type stands for at compile time. Its syntax fields are
// expressions, and nil where unknown.
type Info struct {
	Name                         string
	Type, Constructor, Predicate stx
	Fields                       []Field // inherited ones first
	Own                          int     // how many fields, at the end, are not inherited
	Parent                       stx     // its name, if it has one

	// Missing says that the type is one that reduct lacks. Its fields are then unknown, and the
	// other expressions fail, saying so, when they are reached.
	Missing bool

	constructs bool // the name is an expression for the constructor
	builtin    bool // the expressions are constants
}

// A Field is one field of an Info.
type Field struct {
	Name              string
	Accessor, Mutator stx
	Auto              bool
}

// Transform makes the name of a structure type its constructor.
func (info *Info) Transform(c *expand.Context, form stx) stx {
	if !info.constructs {
		panic(c.Errorf(form, "the name of this structure type cannot be used as an expression"))
	}
	return derived.Rehead(form, info.Constructor)
}

// Builtin defines the names that a struct form would for a type made in Go, and make-NAME. The
// type needs FieldNames.
func Builtin(t expand.Table, typ *vm.StructType) {
	define := func(p *vm.Primitive) stx { return syntax.Quoted(t.Primitive(p)) }
	constructor := typ.Constructor(typ.Name)
	t.Value("make-"+typ.Name, constructor)
	t.Value("struct:"+typ.Name, typ)
	info := &Info{
		Name: typ.Name, Type: syntax.Quoted(typ), Constructor: syntax.Quoted(constructor),
		Predicate: define(typ.Predicate(typ.Name + "?")), Fields: builtinFields(typ), Own: typ.Own,
		constructs: true, builtin: true,
	}
	for i, name := range typ.FieldNames {
		field := &info.Fields[typ.Offset()+i]
		t.Value(typ.Name+"-"+name, field.Accessor.Datum())
		if typ.Mutable != nil && typ.Mutable[i] {
			field.Mutator = define(typ.Mutator("set-"+typ.Name+"-"+name+"!", i))
		}
	}
	t.Syntax(typ.Name, info)
}

func builtinFields(typ *vm.StructType) []Field {
	if typ == nil {
		return nil
	}
	fields := builtinFields(typ.Parent)
	for i, name := range typ.FieldNames {
		fields = append(fields, Field{Name: name, Accessor: syntax.Quoted(typ.Accessor(typ.Name+"-"+name, i))})
	}
	return fields
}

// InfoOf returns the information that id is bound to, or nil. Besides an *Info that may be the
// list of six that Racket documents, or what make-struct-info or prop:struct-info wraps.
func InfoOf(c *expand.Context, id stx) *Info {
	if !id.IsID() {
		return nil
	}
	info := infoFrom(c.Machine, id.Name(), c.Value(id))
	if info == nil && isMissing(c, id) {
		return &Info{Name: id.Name(), Type: id, Constructor: id, Predicate: id, Missing: true}
	}
	return info
}

// isMissing reports whether id names something that Racket has and reduct does not. An unbound id is an error.
func isMissing(c *expand.Context, id stx) bool {
	return id.IsID() && !vm.Is[expand.Transformer](c.Value(id)) && vm.Is[*core.Unsupported](c.Expand(id))
}

// NeedInfo is InfoOf for a place where nothing else may stand.
func NeedInfo(c *expand.Context, id stx) *Info {
	info := InfoOf(c, id)
	if info == nil {
		panic(c.Errorf(id, "%s is not the name of a structure type", term.Write(id.Datum())))
	}
	return info
}

var (
	propStructInfo = &vm.Property{Name: "prop:struct-info"}
	propAutoInfo   = &vm.Property{Name: "prop:struct-auto-info"}
	propFieldInfo  = &vm.Property{Name: "prop:struct-field-info"}
)

// A delayedInfo is the result of make-struct-info.
type delayedInfo struct{ thunk value }

func infoFrom(m *vm.Machine, name string, v value) *Info {
	switch v := v.(type) {
	case *Info:
		return v
	case *delayedInfo:
		return infoFrom(m, name, m.Call(v.thunk))
	case *vm.Struct:
		if extract := vm.PropertyOf(v, propStructInfo); extract != nil {
			return infoFrom(m, name, m.Call1(extract, v))
		}
	case *term.Pair:
		if parts, _ := term.Slice(v); len(parts) == 6 {
			return infoFromList(name, parts)
		}
	}
	return nil
}

func infoFromList(name string, parts []value) *Info {
	id := func(v value) stx { s, _ := v.(stx); return s }
	info := &Info{Name: name, Type: id(parts[0]), Constructor: id(parts[1]), Predicate: id(parts[2]), Parent: id(parts[5])}
	accessors, _ := term.Slice(parts[3])
	mutators, _ := term.Slice(parts[4])
	if len(accessors) != len(mutators) || info.Predicate == nil {
		return nil
	}
	for i, accessor := range slices.Backward(accessors) {
		if id(accessor) != nil {
			info.Fields = append(info.Fields, Field{Accessor: id(accessor), Mutator: id(mutators[i])})
		}
	}
	info.Own = len(info.Fields)
	return info
}

// list is extract-struct-info.
func (info *Info) list() value {
	or := func(s stx, otherwise bool) value {
		if s == nil {
			return otherwise
		}
		return s
	}
	accessors, mutators := term.Null, term.Null
	for _, field := range info.Fields {
		accessors, mutators = term.Cons(field.Accessor, accessors), term.Cons(or(field.Mutator, false), mutators)
	}
	return term.List(or(info.Type, false), or(info.Constructor, false), info.Predicate, accessors, mutators, or(info.Parent, true))
}

// OwnFields returns the fields that are not inherited.
func (info *Info) OwnFields() []Field { return info.Fields[len(info.Fields)-info.Own:] }

// FieldIndex returns where in Fields the own field with a name is, or -1.
func (info *Info) FieldIndex(name string) int {
	for i := len(info.Fields) - info.Own; i < len(info.Fields); i++ {
		if f := info.Fields[i]; f.Name == name || f.Accessor.Name() == info.Name+"-"+name {
			return i
		}
	}
	return -1
}

// Define returns a definition of name as this information. The identifiers pass through
// quote-syntax, so that they gain the scopes of the place where the definition ends up.
func (info *Info) Define(c *expand.Context, name stx) stx {
	var ids []stx
	for _, place := range info.places() {
		ids = append(ids, *place)
	}
	return c.Quasi("(define-syntaxes ($1) (place-struct-info $2 (quote-syntax ($3))))", name, info, ids)
}

func (info *Info) places() []*stx {
	places := []*stx{&info.Type, &info.Constructor, &info.Predicate, &info.Parent}
	for i := range info.Fields {
		places = append(places, &info.Fields[i].Accessor, &info.Fields[i].Mutator)
	}
	return slices.DeleteFunc(places, func(place *stx) bool { return *place == nil })
}

func installInfo(t expand.Table) {
	t.Fn2("place-struct-info", func(_ *vm.Machine, unplaced, list value) value {
		info := *unplaced.(*Info)
		info.Fields = slices.Clone(info.Fields)
		ids, _ := list.(stx).List()
		for i, place := range info.places() {
			*place = ids[i]
		}
		return &info
	})
	need := func(m *vm.Machine, who string, v value) *Info {
		info := infoFrom(m, "", v)
		if info == nil {
			panic(m.ArgError(who, "struct-info?", v))
		}
		return info
	}
	t.Value("prop:struct-info", propStructInfo)
	t.Fn1("make-struct-info", func(_ *vm.Machine, thunk value) value { return &delayedInfo{thunk} })
	t.Fn1("struct-info?", func(m *vm.Machine, v value) value { return infoFrom(m, "", v) != nil })
	t.Fn1("extract-struct-info", func(m *vm.Machine, v value) value { return need(m, "extract-struct-info", v).list() })
	t.Predicate("checked-struct-info?", vm.Is[*Info])
	t.Value(propAutoInfo.Name, propAutoInfo)
	t.Value(propFieldInfo.Name, propFieldInfo)
	t.Predicate("struct-auto-info?", func(v value) bool { return vm.Is[*Info](v) || vm.PropertyOf(v, propAutoInfo) != nil })
	t.Fn1("struct-auto-info-lists", func(m *vm.Machine, v value) value {
		if extract := vm.PropertyOf(v, propAutoInfo); extract != nil {
			return m.TailCall(extract, v)
		}
		accessors, mutators := term.Null, term.Null
		for _, field := range need(m, "struct-auto-info-lists", v).Fields {
			if field.Auto {
				accessors = term.Cons(field.Accessor, accessors)
			}
			if field.Auto && field.Mutator != nil {
				mutators = term.Cons(field.Mutator, mutators)
			}
		}
		return term.List(accessors, mutators)
	})
	t.Predicate("struct-field-info?", func(v value) bool { return vm.Is[*Info](v) || vm.PropertyOf(v, propFieldInfo) != nil })
	t.Fn1("struct-field-info-list", func(m *vm.Machine, v value) value {
		if extract := vm.PropertyOf(v, propFieldInfo); extract != nil {
			return m.TailCall(extract, v)
		}
		names := term.Null
		for _, field := range need(m, "struct-field-info-list", v).OwnFields() {
			names = term.Cons(term.Intern(field.Name), names)
		}
		return names
	})
}

// structOut is the provide form struct-out.
type structOut struct{}

func (*structOut) Provide(c *expand.Context, form stx) (spec stx, definitions []stx) {
	var name stx
	c.Parse(form, "(_ name:id)", &name)
	info := NeedInfo(c, name)
	return c.Quasi("(combine-out $1 $2)", name, info.Companions(c, name)), nil
}

// Companions returns the variables that were defined along with name, as far as its context sees them.
func (info *Info) Companions(c *expand.Context, name stx) []stx {
	var ids []stx
	add := func(s stx) {
		if s == nil {
			return
		}
		if p, ok := s.Datum().(*vm.Primitive); ok {
			s = c.ID(p.Name)
		}
		if local := name.Renamed(s.Name()); s.IsID() && s.Name() != name.Name() && c.SameBinding(local, s) {
			ids = append(ids, local)
		} else if s.IsID() && s.Name() != info.Name {
			ids = append(ids, s)
		}
	}
	if info.builtin {
		add(c.ID("struct:" + info.Name))
	}
	add(info.Type)
	add(info.Constructor)
	add(info.Predicate)
	for _, field := range info.OwnFields() {
		add(field.Accessor)
		add(field.Mutator)
	}
	return ids
}

func structCopy(c *expand.Context, form stx) stx {
	var name, original stx
	var clauses, bindings []stx
	c.Parse(form, "(_ name:id original:expr clause ...)", &name, &original, &clauses)
	info := NeedInfo(c, name)
	if info.Missing {
		return name
	}
	if info.Constructor == nil {
		panic(c.Errorf(name, "the constructor of %s is not known", info.Name))
	}
	replaced := make([]stx, len(info.Fields))
	for _, clause := range clauses {
		var field, parent, content stx
		owner := info
		if c.Match(clause, "[field:id #:parent parent:id value]", &field, &parent, &content) {
			owner = NeedInfo(c, parent)
		} else {
			c.Parse(clause, "[field:id value]", &field, &content)
		}
		i := owner.FieldIndex(field.Name())
		if i < 0 || len(owner.Fields) > len(info.Fields) {
			panic(c.Errorf(field, "%s has no field %s of its own", owner.Name, field.Name()))
		}
		if replaced[i] != nil {
			panic(c.Errorf(field, "duplicate field assignment"))
		}
		replaced[i] = c.Temp(field.Name())
		bindings = append(bindings, c.Quasi("[$1 $2]", replaced[i], content))
	}
	var arguments []stx
	for i, field := range info.Fields {
		if replaced[i] != nil {
			arguments = append(arguments, replaced[i])
		} else if !field.Auto {
			arguments = append(arguments, c.Quasi("($1 original)", field.Accessor))
		}
	}
	return c.Quasi(`(let ([original $1])
	                  (if ($2 original) (let ($3) ($4 $5)) (raise-argument-error 'struct-copy $6 original)))`,
		original, info.Predicate, bindings, info.Constructor, arguments, info.Name+"?")
}
