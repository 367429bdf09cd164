package dk

import (
	"fmt"
	"strings"

	"github.com/reduct-lang/reduct/internal/lambda"
	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
)

// A fault is a type error that has no position yet. It travels as a panic.
type fault struct {
	term    *lambda.Term
	text    string
	details []detail
}

type detail struct {
	label string
	value *rewrite.Value
}

func newFault(t *lambda.Term, format string, args ...any) *fault {
	return &fault{term: t, text: fmt.Sprintf(format, args...)}
}

func mismatch(t *lambda.Term, actual, expected *rewrite.Value) *fault {
	return newFault(t, "this term has the wrong type").with("it has", actual).with("expected", expected)
}

func (f *fault) with(label string, v *rewrite.Value) *fault {
	f.details = append(f.details, detail{label, v})
	return f
}

func (f *fault) message(show func(*rewrite.Value) string) string {
	text := f.text
	for _, d := range f.details {
		label := fmt.Sprintf("\n  %-10s", d.label+":")
		text += label + strings.ReplaceAll(show(d.value), "\n", "\n"+strings.Repeat(" ", len(label)-1))
	}
	return text
}

// maxShown nodes of a type fill a few screens.
const maxShown = 1000

// show writes a value for a message, cutting it short if it is huge.
func (p *parser) show(v *rewrite.Value) string {
	shown := 0
	return p.printer().Sprint(lambda.Replace(p.system.Quote(v), func(t *lambda.Term, _ int) *lambda.Term {
		if shown++; shown > maxShown && len(t.Args) > 0 {
			return lambda.NewAtom(lambda.Local, 0, "…")
		}
		return nil
	}))
}

// catch returns the fault that ends f, if one does.
func catch(f func()) (caught *fault) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *fault:
			caught = p
		default:
			panic(p)
		}
	}()
	f()
	return nil
}
