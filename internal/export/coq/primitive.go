package coq

import (
	"fmt"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/term"
	"github.com/reduct-lang/reduct/theories"
)

// A primitive is a definition in Racket.v. The zero value stands for none.
type primitive struct {
	ident       string
	higherOrder bool // its first argument is a Gallina procedure
}

// findPrimitive reads Racket.v, where a comment with the Racket names precedes each definition.
func findPrimitive(name string) primitive {
	var names string
	for line := range strings.Lines(theories.Source("Racket.v")) {
		if strings.HasPrefix(names, "(* ") && strings.Contains(names, " "+name+" ") {
			if words := strings.Fields(line); len(words) > 3 && words[0] == "Definition" {
				return primitive{words[1], words[3] == "higher_order"}
			}
		}
		names = line
	}
	return primitive{}
}

func (f *function) noteTables(name string) {
	switch findPrimitive(name).ident {
	case "set", "list_to_set", "hash", "list_to_hash", "fvs":
		f.owner.makesTable = true
	case "set_to_list", "hash_keys", "hash_values", "hash_to_list", "sequence_start":
		f.owner.traverses = f.owner.traverses || !f.anyOrder && name != "in-list"
	}
}

func (f *function) primitiveValue(e core.Expr, name string) string {
	f.noteTables(name)
	switch p := findPrimitive(name); {
	case p.ident == "":
		panic(refuse(e, "it uses %s, which has no Coq form", name))
	case p.higherOrder:
		return "(first_class Racket." + p.ident + ")"
	default:
		return "Racket." + p.ident
	}
}

// primitiveCall translates the calls of primitives that need more than their Gallina name.
func (f *function) primitiveCall(e *core.App, name string, b *block) (code, bool) {
	p, args := findPrimitive(name), e.Args
	switch {
	case len(args) > 0 && slices.Contains([]string{"sort", "length", "list->set"}, name):
		defer func(before bool) { f.anyOrder = before }(f.anyOrder)
		f.anyOrder = true
		return code{text: f.primitiveValue(e, name) + " " + f.arguments(args, b)}, true
	case p.higherOrder && len(args) > 0:
		f.noteTables(name)
		return code{text: fmt.Sprintf("Racket.%s %s %s", p.ident, f.procedure(args[0], b), f.arguments(args[1:], b))}, true
	case name == "call-with-values" && len(args) == 2:
		values := f.value(&core.App{Node: e.Node, Fn: args[0]}, b)
		return code{text: fmt.Sprintf("%s (received %s)", f.procedure(args[1], b), values)}, true
	case name == "alpha-equivalent?" && len(args) == 2:
		return code{text: fmt.Sprintf("alpha_test %s %s", f.site().language.Constant(), f.arguments(args, b))}, true
	case name == "alpha-equivalent?" && len(args) == 3:
		if ref, ok := args[0].(*core.Ref); ok && ref.Var.Value != nil {
			if l, ok := f.denotes(ref.Var.Value).(*model.Language); ok {
				return code{text: fmt.Sprintf("alpha_test %s %s", f.siteIn(l).language.Constant(), f.arguments(args[1:], b))}, true
			}
		}
	case name == "format" && len(args) > 0:
		checkFormat(args[0])
	case len(args) > 2 && slices.Contains([]string{"member", "associated", "remove", "remove_all", "index_of"}, p.ident),
		len(args) > 1 && slices.Contains([]string{"remove_duplicates", "check_duplicates", "number_to_string", "string_to_number"}, p.ident):
		panic(refuse(e, "it gives %s an optional argument", name))
	}
	return code{}, false
}

func checkFormat(e core.Expr) {
	if constant, ok := e.(*core.Const); ok {
		if form, ok := constant.Value.(*term.String); ok {
			known := strings.NewReplacer("~~", "", "~a", "", "~A", "", "~s", "", "~S", "", "~n", "", "~%", "")
			if strings.Contains(known.Replace(form.String()), "~") {
				panic(refuse(e, "it has a format directive other than ~a, ~s and ~n"))
			}
		}
	}
}
