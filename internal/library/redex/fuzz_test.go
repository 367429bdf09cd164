package redex_test

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/sessiontest"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// mutate drops, repeats, wraps or replaces one part of some list in v.
func mutate(r *rand.Rand, v term.Value, parts []term.Value) term.Value {
	items, proper := term.Slice(v)
	if !proper || len(items) == 0 {
		return parts[r.IntN(len(parts))]
	}
	switch i := r.IntN(len(items)); r.IntN(12) {
	case 0:
		items = slices.Delete(items, i, i+1)
	case 1:
		items = slices.Insert(items, i, parts[r.IntN(len(parts))])
	case 2:
		items = slices.Insert(items, i+1, term.Value(term.Intern("...")))
	case 3:
		items[i] = term.List(items[i])
	default:
		items[i] = mutate(r, items[i], parts)
	}
	return term.List(items...)
}

func collect(parts []term.Value, v term.Value) []term.Value {
	for item := range term.Elements(v) {
		parts = collect(parts, item)
	}
	return append(parts, v)
}

// FuzzModels damages one form of a working model. Whatever follows, it must not be a Go panic.
func FuzzModels(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*/*.rkt")
	for seed := range uint64(150) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 0))
		text, err := os.ReadFile(paths[r.IntN(len(paths))])
		sessiontest.Must(t, err)
		_, body, _ := strings.Cut(string(text), "\n")
		var forms, parts []term.Value
		written, err := read.Forms(&vm.Runtime{}, source.NewFile("model", body))
		sessiontest.Must(t, err)
		for _, form := range written {
			forms, parts = append(forms, form.Datum()), collect(parts, form.Datum())
		}
		i := r.IntN(len(forms))
		forms[i] = mutate(r, forms[i], parts)
		var model strings.Builder
		for _, form := range forms {
			model.WriteString(term.Write(form) + "\n")
		}
		p, err := loadText(t, model.String())
		if err == nil {
			ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
			defer cancel()
			err = p.Run(ctx, p.module)
		}
		if err != nil && strings.Contains(err.Error(), "internal error") {
			t.Errorf("after changing a form to %s\n%s", term.Write(forms[i]), session.Describe(err))
		}
	})
}
