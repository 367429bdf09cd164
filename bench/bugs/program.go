package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/term"
)

// hunt is the whole strategy: one redex-check with no option but the number of attempts, on the
// pattern of the benchmark's grammar generator. A term counts only if the model without the bug
// passes it, and an error in the property does not count.
const hunt = `#lang racket/base
(require redex/reduction-semantics
         (submod "planted.rkt" generators)
         (prefix-in original: (only-in (submod "original.rkt" generators) check)))
(define (passes? check t [on-error #t]) (with-handlers ([exn:fail? (λ (_) on-error)]) (check t)))
(random-seed %d)
(define found
  (redex-check subject (name whole %s)
               (or (passes? check (term whole)) (not (passes? original:check (term whole) #f)))
               #:prepare prepare #:attempts 1000000000 #:print? #f))
(writeln (counterexample-term found))
`

// writeProgram makes the files that hunt one bug, and returns the main one.
func (root installation) writeProgram(bug, dir string, seed int) (string, error) {
	var pattern, language string
	for name, planted := range map[string]bool{"planted.rkt": true, "original.rkt": false} {
		names, modules, err := root.submodules(bug, planted)
		if err != nil {
			return "", err
		}
		generators := modules["generators"]
		generators.forms, language, pattern = property(generators.forms)
		modules["generators"] = generators
		var text strings.Builder
		text.WriteString("#lang racket/base\n")
		for _, name := range names {
			fmt.Fprintf(&text, "(module %s %v\n", name, modules[name].lang)
			for _, form := range needed(modules[name].forms) {
				fmt.Fprintln(&text, term.Write(form))
			}
			text.WriteString(")\n")
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text.String()), 0o666); err != nil {
			return "", err
		}
	}
	main := filepath.Join(dir, "hunt.rkt")
	text := strings.Replace(fmt.Sprintf(hunt, seed, pattern), "subject", language, 1)
	return main, os.WriteFile(main, []byte(text), 0o666)
}

// property turns the benchmark's module of generators into one that has just the property, the
// language, and what the grammar generator does to its terms before they are checked.
func property(forms []term.Value) (kept []term.Value, language, pattern string) {
	symbol := func(name string) term.Value { return term.Intern(name) }
	for _, form := range forms {
		switch parts := items(form); {
		case head(form) == "require":
			kept = append(kept, form)
		case head(form) != "module+":
		case parts[1] == symbol("check-mod"):
			kept = append(kept, parts[2:]...)
		case parts[1] == symbol("adhoc-mod"):
			use, body := items(find(form, "generate-term")), items(parts[len(parts)-1])[2]
			language, pattern = term.Write(use[1]), term.Write(use[2])
			prepare := term.Value(false)
			if head(body) != "generate-term" {
				prepare = items(body)[0]
			}
			kept = append(kept,
				term.List(symbol("provide"), use[1], symbol("prepare")),
				term.List(symbol("define"), symbol("prepare"), prepare),
				term.List(symbol("define"), symbol("bmark-log"), symbol("void")))
		}
	}
	return kept, language, pattern
}

// unwanted lists the libraries that the properties do not need: the benchmark's own machinery and
// derivation generators, and those with which one model is compared with Racket's real compiler.
var unwanted = []string{"redex/benchmark", "compiler/zo-parse", "compiler/zo-marshal", "redex/examples/racket-machine/model-impl"}

// needed drops a module's tests, and the definitions that use an unwanted library.
func needed(forms []term.Value) (kept []term.Value) {
	dropped := []string{"zo-parse", "model->impl", "eval-impl-external"}
	for changed := true; changed; forms, kept = kept, nil {
		changed = false
		for _, form := range forms {
			switch name := head(form); {
			case name == "require":
				kept = append(kept, term.List(slices.DeleteFunc(items(form), func(spec term.Value) bool {
					return slices.Contains(unwanted, term.Write(spec)) || head(spec) == "prefix-in"
				})...))
			case name == "module+" || strings.HasPrefix(name, "test-"):
			case mentions(form, dropped):
				if changed = true; name == "define" {
					dropped = append(dropped, head(items(form)[1]))
				}
			default:
				kept = append(kept, form)
			}
		}
	}
	return forms
}

func mentions(t term.Value, names []string) bool {
	if name, ok := t.(*term.Symbol); ok {
		return slices.Contains(names, name.Name())
	}
	return slices.ContainsFunc(items(t), func(element term.Value) bool { return mentions(element, names) })
}
