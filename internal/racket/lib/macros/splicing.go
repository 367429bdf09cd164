package macros

import (
	"path/filepath"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// installSplicing defines the forms whose bodies become part of the enclosing definition context.
func installSplicing(t expand.Table) {
	for name, definer := range map[string]string{
		"let": "define", "let-values": "define-values", "let-syntax": "define-syntax", "let-syntaxes": "define-syntaxes",
	} {
		t.Macro("splicing-"+name, splicingLet(name, definer, false))
		recursive := "letrec" + name[len("let"):]
		t.Macro("splicing-"+recursive, splicingLet(recursive, definer, true))
	}
	t.Macro("splicing-local", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var definitions, body []*syntax.Syntax
		c.Parse(form, "(_ (definition ...) body ...)", &definitions, &body)
		if c.Kind == expand.Expression {
			return c.Quasi("(local ($1) $2)", definitions, body)
		}
		scope := expand.Of(c.Machine).NewScope()
		return c.Quasi("(begin $1 $2)", c.Quasi("(begin $1)", definitions).Add(scope), spliced(c, body, scope))
	})
	t.Macro("include", include)
}

func splicingLet(plain, definer string, recursive bool) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var binders, values, body []*syntax.Syntax
		c.Parse(form, "(_ ([binder value] ...) body ...)", &binders, &values, &body)
		if c.Kind == expand.Expression {
			return c.Quasi("($1 $2)", c.ID(plain), c.List(form)[1:])
		}
		scope := expand.Of(c.Machine).NewScope()
		for i, value := range values {
			if recursive {
				value = value.Add(scope)
			}
			values[i] = c.Quasi("($1 $2 $3)", c.ID(definer), binders[i].Add(scope), value)
		}
		return c.Quasi("(begin $1 $2)", values, spliced(c, body, scope))
	}
}

// spliced gives forms a scope that the names they define do not keep.
func spliced(c *expand.Context, forms []*syntax.Syntax, scope *syntax.Scope) *syntax.Syntax {
	return c.Quasi("(begin $1 $2)", c.Transparent(scope), forms).Add(scope)
}

// resolvePath returns the complete path that a string, a file form or a lib form names.
func resolvePath(c *expand.Context, spec *syntax.Syntax) string {
	name := spec
	if syntax.FormName(spec) == "lib" {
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
	return completePath(path)
}

// completePath completes a source file's name, which is relative to the process's folder and not to current-directory.
func completePath(path string) string {
	if complete, err := filepath.Abs(path); err == nil {
		return complete
	}
	return path
}

func include(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var name *syntax.Syntax
	c.Parse(form, "(_ path)", &name)
	path := resolvePath(c, name)
	file, err := source.ReadFile(path)
	if err != nil {
		panic(c.Errorf(name, "cannot open %v", err))
	}
	forms, err := read.Forms(c.Machine.Runtime, file)
	if err != nil {
		panic(err)
	}
	for i, included := range forms {
		forms[i] = replaceContext(form, included)
	}
	return c.Quasi("(begin $1)", forms)
}
