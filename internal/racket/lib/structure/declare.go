package structure

// The forms struct and define-struct. Each becomes one define-values, whose right-hand side
// makes the type and all its procedures in a single call, and one define-syntaxes for the Info.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A declaration is a struct form taken apart.
type declaration struct {
	c            *expand.Context
	name, parent stx // parent may be nil
	fields       []declaredField
	options      map[string]stx // the operand of each keyword, or the keyword itself if it takes none
	properties   []stx          // properties and their values in turn
}

type declaredField struct {
	name          stx
	mutable, auto bool
}

func structForm(c *expand.Context, form stx) stx {
	d := declaration{c: c}
	var fields, options []stx
	if !c.Match(form, "(_ name:id parent:id (field ...) option ...)", &d.name, &d.parent, &fields, &options) {
		c.Parse(form, "(_ name:id (field ...) option ...)", &d.name, &fields, &options)
	}
	d.read(fields, options)
	return d.expand()
}

func defineStruct(c *expand.Context, form stx) stx {
	var head stx
	var fields, options []stx
	c.Parse(form, "(_ name (field ...) option ...)", &head, &fields, &options)
	d := declaration{c: c, name: head}
	if !head.IsID() {
		c.Parse(head, "(name:id parent:id)", &d.name, &d.parent)
	}
	d.read(fields, options)
	if d.options["constructor-name"] == nil && d.options["extra-constructor-name"] == nil {
		d.options["extra-constructor-name"] = d.name.Renamed("make-" + d.name.Name())
	}
	return d.expand()
}

func (d *declaration) read(fields, options []stx) {
	d.options = map[string]stx{}
	for _, field := range fields {
		d.readField(field)
	}
	for len(options) > 0 {
		options = d.readOption(options[0], options[1:])
	}
}

func (d *declaration) readField(s stx) {
	c, field := d.c, declaredField{name: s}
	var flags []stx
	if !s.IsID() && !c.Match(s, "[name:id flag:kw ...]", &field.name, &flags) {
		panic(c.Errorf(s, "bad syntax; expected a field name, or one with options in brackets"))
	}
	for _, flag := range flags {
		switch flag.Keyword().Name() {
		case "mutable":
			field.mutable = true
		case "auto":
			field.auto = true
		default:
			panic(c.Errorf(flag, "unrecognized field option"))
		}
	}
	for _, earlier := range d.fields {
		if earlier.name.Symbol() == field.name.Symbol() {
			panic(c.Errorf(field.name, "duplicate field identifier"))
		}
		if earlier.auto && !field.auto {
			panic(c.Errorf(field.name, "non-auto field after an auto field disallowed"))
		}
	}
	d.fields = append(d.fields, field)
}

// readOption returns what follows the option's operands.
func (d *declaration) readOption(keyword stx, rest []stx) []stx {
	c := d.c
	if keyword.Keyword() == nil {
		panic(c.Errorf(keyword, "expected a keyword option"))
	}
	name := keyword.Keyword().Name()
	need := func(n int) {
		if len(rest) < n {
			panic(c.Errorf(keyword, "#:%s lacks an operand", name))
		}
	}
	if d.options[name] != nil {
		panic(c.Errorf(keyword, "#:%s is given twice", name))
	}
	switch name {
	case "authentic", "sealed":
		d.options[name] = keyword
		d.properties = append(d.properties, c.ID("prop:"+name), c.Quasi("#t"))
		return rest
	case "mutable", "transparent", "prefab", "omit-define-syntaxes", "omit-define-values":
		d.options[name] = keyword
		return rest
	case "constructor-name", "extra-constructor-name", "name", "extra-name":
		if need(1); !rest[0].IsID() {
			panic(c.Errorf(rest[0], "#:%s needs an identifier", name))
		}
		fallthrough
	case "super", "inspector", "auto-value", "guard", "reflection-name":
		need(1)
		d.options[name] = rest[0]
		return rest[1:]
	case "property":
		need(2)
		d.properties = append(d.properties, rest[0], rest[1])
		return rest[2:]
	case "methods":
		need(2)
		generic := needInterface(c, rest[0])
		d.properties = append(d.properties, generic.property, generic.table(c, rest[0], c.List(rest[1])))
		return rest[2:]
	}
	panic(c.Errorf(keyword, "unrecognized option #:%s", name))
}

func (d *declaration) option(name string, otherwise stx) stx {
	if s := d.options[name]; s != nil {
		return s
	}
	return otherwise
}

// A layout is the part of a declaration that is known at compile time.
type layout struct {
	name, constructor string
	fields            []string
	mutable           []bool
	auto              int
}

func (d *declaration) expand() stx {
	c, base := d.c, d.name.Name()
	staticName := d.option("name", d.name)
	constructor := d.option("constructor-name", d.option("extra-constructor-name", d.name))
	omitStatic := d.options["omit-define-syntaxes"] != nil
	info := &Info{
		Name: base, Type: d.name.Renamed("struct:" + base), Constructor: constructor, Predicate: d.name.Renamed(base + "?"),
		Own: len(d.fields), Parent: d.parent,
		constructs: d.options["constructor-name"] == nil || constructor.Symbol() == staticName.Symbol(),
	}
	if constructor.Symbol() == staticName.Symbol() && !omitStatic {
		info.Constructor = c.Temp(constructor.Name())
	}
	no := c.Quasi("#f")
	super := d.option("super", no)
	if d.parent != nil {
		parent := NeedInfo(c, d.parent)
		if parent.Type == nil {
			panic(c.Errorf(d.parent, "the type of %s is not known", parent.Name))
		}
		super, info.Fields = parent.Type, slices.Clone(parent.Fields)
	}
	shape := &layout{name: base, constructor: d.option("constructor-name", d.name).Name()}
	variables := append([]stx{info.Type, info.Constructor, info.Predicate}, d.addFields(info, shape)...)

	inspector := d.option("inspector", c.Quasi("#t"))
	if d.options["prefab"] != nil {
		inspector = c.Quasi("'prefab")
	} else if d.options["transparent"] != nil {
		inspector = no
	}
	var forms []stx
	if d.options["omit-define-values"] == nil {
		forms = append(forms, c.Quasi("(define-values ($1) (declare-struct-type $2 $3 $4 $5 $6 $7 $8))",
			variables, shape, d.option("reflection-name", c.Quasi("'$1", d.name)), super, inspector,
			d.option("auto-value", no), d.option("guard", no), d.propertyOperands()))
	}
	if !omitStatic {
		forms = append(forms, info.Define(c, staticName))
	}
	if c.Kind == expand.TopLevel { // where a property's value sees only the macros that are defined already
		slices.Reverse(forms)
	}
	if extra := d.options["extra-name"]; extra != nil {
		forms = append(forms, info.Define(c, extra))
	}
	return c.Quasi("(begin $1)", forms)
}

// addFields enters the own fields in info and shape, and returns their procedures' names.
func (d *declaration) addFields(info *Info, shape *layout) (variables []stx) {
	for _, f := range d.fields {
		name := d.name.Name() + "-" + f.name.Name()
		field := Field{Name: f.name.Name(), Accessor: d.name.Renamed(name).WithSpan(f.name.At), Auto: f.auto}
		variables = append(variables, field.Accessor)
		if f.mutable || d.options["mutable"] != nil {
			field.Mutator = d.name.Renamed("set-" + name + "!").WithSpan(f.name.At)
			variables = append(variables, field.Mutator)
		}
		info.Fields = append(info.Fields, field)
		shape.fields, shape.mutable = append(shape.fields, field.Name), append(shape.mutable, field.Mutator != nil)
		if f.auto {
			shape.auto++
		}
	}
	return variables
}

// propertyOperands gives struct-field-index its meaning in the properties' values.
func (d *declaration) propertyOperands() []stx {
	var resolve func(s stx) stx
	resolve = func(s stx) stx {
		var name stx
		if d.c.Match(s, "('struct-field-index name:id)", &name) {
			index := slices.IndexFunc(d.fields, func(f declaredField) bool { return f.name.Symbol() == name.Symbol() })
			if index < 0 {
				panic(d.c.Errorf(name, "struct-field-index: no such field"))
			}
			return d.c.Quasi("$1", index)
		}
		parts, isList := s.List()
		if !isList {
			return s
		}
		resolved, changed := make([]value, len(parts)), false
		for i, part := range parts {
			resolved[i] = resolve(part)
			changed = changed || resolved[i] != value(part)
		}
		if changed {
			return s.Like(term.List(resolved...))
		}
		return s
	}
	for i, operand := range d.properties {
		d.properties[i] = resolve(operand)
	}
	return d.properties
}

// declareType takes a layout, the type's name, parent, inspector, automatic value and guard,
// and then properties and their values in turn. It returns the variables of a struct form.
func declareType(m *vm.Machine, args []value) value {
	shape := args[0].(*layout)
	typ := typeSpec{
		who: "struct", name: args[1], parent: args[2], inspector: args[3], guard: args[5], properties: args[6:],
		draft: &vm.StructType{
			Own: len(shape.fields), Auto: shape.auto, AutoValue: args[4], Mutable: shape.mutable, FieldNames: shape.fields,
		},
	}.define(m)
	results := []value{typ, typ.Constructor(shape.constructor), typ.Predicate(shape.name + "?")}
	for i, field := range shape.fields {
		name := typ.Name + "-" + field
		results = append(results, typ.Accessor(name, i))
		if shape.mutable[i] {
			results = append(results, typ.Mutator("set-"+name+"!", i))
		}
	}
	return vm.Values(results...)
}

var prefabInspector = term.Intern("prefab")
