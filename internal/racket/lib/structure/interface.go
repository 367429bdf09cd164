package structure

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An iface is what a name such as gen:stream stands for at compile time.
type iface struct {
	property stx
	accessor stx // of the property; nil for a built-in interface
	methods  []string
	generics []stx  // the procedure that dispatches each method; nil if these are built-in names
	pack     string // the procedure that makes the property's value from the methods; "" if reduct lacks the interface
}

// Interface defines a generic interface for #:methods. The property's value is a vector of the
// methods, which are separated by spaces, with #f for each one that a type leaves out.
func Interface(t expand.Table, name string, p *vm.Property, methods string) {
	PackedInterface(t, name, p, methods, "vector")
}

// PackedInterface is Interface with the name of the procedure that makes the property's value from the methods.
func PackedInterface(t expand.Table, name string, p *vm.Property, methods, pack string) {
	t.Syntax(name, &iface{property: syntax.Quoted(p), methods: strings.Fields(methods), pack: pack})
}

func needInterface(c *expand.Context, name stx) *iface {
	generic, ok := c.Value(name).(*iface)
	if !ok && isMissing(c, name) {
		return &iface{property: name}
	} else if !ok {
		panic(c.Errorf(name, "expected the name of a generic interface"))
	}
	return generic
}

// table returns an expression for the property's value. The definitions shadow methods that
// are otherwise #f, and that are visible where the interface's name was written.
func (g *iface) table(c *expand.Context, name stx, definitions []stx) stx {
	if g.pack == "" {
		return name
	}
	var methods, absent []stx
	for _, method := range g.methods {
		id := name.Renamed(method)
		methods, absent = append(methods, id), append(absent, c.Quasi("[$1 #f]", id))
	}
	var captured []stx // outside the bindings that hide the generic procedures
	for i, definition := range definitions {
		var local, method stx
		if !c.Match(definition, "('define/generic local:id method:id)", &local, &method) {
			continue
		}
		index := slices.Index(g.methods, method.Name())
		if index < 0 {
			panic(c.Errorf(method, "%s is not a method of %s", method.Name(), name.Name()))
		}
		generic, temp := c.ID(method.Name()), c.Temp(method.Name())
		if g.generics != nil {
			generic = g.generics[index]
		}
		captured = append(captured, c.Quasi("[$1 $2]", temp, generic))
		definitions[i] = c.Quasi("(define $1 $2)", local, temp)
	}
	return c.Quasi("(let ($1) (let ($2) $3 ($4 $5)))", captured, absent, definitions, c.ID(g.pack), methods)
}

func installInterfaces(t expand.Table) {
	t.Literals("define/generic")
	PackedInterface(t, "gen:custom-write", vm.PropCustomWrite, "write-proc", "values")
	PackedInterface(t, "gen:equal+hash", vm.PropEqualHash, "equal-proc hash-proc hash2-proc", "list")

	PackedInterface(t, "gen:equal-mode+hash", vm.PropEqualHash, "equal-mode-proc hash-mode-proc", "in-equal-mode")
	unsupported := (&vm.StructType{Name: "exn:fail:support", Parent: vm.ExnFail}).Define()
	Builtin(t, unsupported)
	t.Fn2("raise-support-error", func(m *vm.Machine, method, v value) value {
		panic(m.Errorf(unsupported, "%s: not implemented for %s", term.Display(method), m.Show(m, v)))
	})

	// The rest serves define-generics.
	t.Fn1("make-generic-info", func(_ *vm.Machine, list value) value {
		ids, _ := list.(stx).List()
		g := &iface{property: ids[0], accessor: ids[1], generics: ids[2:], pack: "vector"}
		for _, id := range g.generics {
			g.methods = append(g.methods, id.Name())
		}
		return g
	})
	part := func(name string, of func(c *expand.Context, g *iface, operands []stx) stx) {
		t.ExprMacro(name, func(c *expand.Context, form stx) stx {
			var id stx
			var operands []stx
			c.Parse(form, "(_ name:id operand ...)", &id, &operands)
			return of(c, needInterface(c, id), operands)
		})
	}
	part("interface-property", func(_ *expand.Context, g *iface, _ []stx) stx { return g.property })
	part("interface-accessor", func(c *expand.Context, g *iface, _ []stx) stx {
		if g.accessor == nil {
			return c.Unsupported("redirecting the methods of a built-in interface")
		}
		return g.accessor
	})
	part("method-index", func(c *expand.Context, g *iface, method []stx) stx {
		index := slices.Index(g.methods, method[0].Name())
		if index < 0 {
			panic(c.Errorf(method[0], "%s is not a method of the interface", method[0].Name()))
		}
		return c.Quasi("$1", index)
	})
	t.ExprMacro("method-table", func(c *expand.Context, form stx) stx {
		var name stx
		var definitions []stx
		c.Parse(form, "(_ name:id definition ...)", &name, &definitions)
		return needInterface(c, name).table(c, name, definitions)
	})
}
