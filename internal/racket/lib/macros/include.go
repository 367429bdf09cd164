package macros

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

func installInclude(t expand.Table) {
	for name, shape := range map[string]string{
		"include": "(_ path)", "include/reader": "(_ path reader)",
		"include-at/relative-to": "(_ context source path)", "include-at/relative-to/reader": "(_ context source path reader)",
	} {
		t.Macro(name, func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
			operands := make([]*syntax.Syntax, strings.Count(shape, " "))
			destinations := make([]any, len(operands))
			for i := range operands {
				destinations[i] = &operands[i]
			}
			if c.Parse(form, shape, destinations...); len(operands) < 3 {
				operands = append([]*syntax.Syntax{form, operands[0]}, operands...)
			}
			return include(c, operands[0], operands[2].WithSpan(operands[1].At), operands[3:])
		})
	}
}

// resolvePath returns the complete path that a string, a file form or a lib form names.
func resolvePath(c *expand.Context, spec *syntax.Syntax) string {
	name := spec
	var parts []*syntax.Syntax
	if syntax.FormName(spec) == "build-path" && c.Match(spec, "(_ part ...+)", &parts) {
		joined := ""
		for _, part := range parts {
			joined = filepath.Join(joined, cmp.Or(map[string]string{"up": "..", "same": "."}[part.Name()], term.Display(part.Datum())))
		}
		name = spec.Like(term.NewString(joined))
	} else if syntax.FormName(spec) == "lib" {
		path := c.Resolve(spec)
		if path == "" {
			panic(c.Errorf(spec, "cannot find the library's file; name its folder with -S"))
		}
		return path
	} else if !c.Match(spec, "path:str", &name) {
		c.Parse(spec, "(_ path:str)", &name)
	}
	path := filepath.FromSlash(term.Display(name.Datum()))
	if !filepath.IsAbs(path) && spec.At.Known() {
		path = filepath.Join(filepath.Dir(spec.At.File.Name), path)
	}
	return source.Absolute(path)
}

// include splices the forms of a file. reader has no element, or an expression for a read-syntax procedure.
func include(c *expand.Context, context, name *syntax.Syntax, reader []*syntax.Syntax) *syntax.Syntax {
	path := resolvePath(c, name)
	file, err := source.ReadFile(path)
	if err != nil {
		panic(c.Errorf(name, "cannot open %v", err))
	}
	var forms []*syntax.Syntax
	if len(reader) > 0 {
		forms = readWith(c.Machine, file, c.Eval(reader[0]))
	} else if forms, err = read.Forms(c.Machine.Runtime, file); err != nil {
		panic(err)
	}
	for i, included := range forms {
		forms[i] = syntax.ReplaceScopes(context, included).(*syntax.Syntax)
	}
	return c.Quasi("(begin $1)", forms)
}

func readWith(m *vm.Machine, file *source.File, procedure vm.Value) (forms []*syntax.Syntax) {
	twoArguments := vm.Fn2("read-syntax", func(m *vm.Machine, name, in vm.Value) vm.Value { return m.Call2(procedure, name, in) })
	for r := (&read.Reader{Runtime: m.Runtime, File: file}); ; m.Poll() {
		form := ports.ReadWith(m, r, twoArguments, false, r.Offset).(*syntax.Syntax)
		if term.IsTrue(m.Call1(m.Builtin("eof-object?"), form.E())) {
			return forms
		}
		forms = append(forms, form)
	}
}
