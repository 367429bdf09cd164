package contracts

import (
	"fmt"
	"math"
	"strings"

	"github.com/reduct-lang/reduct/internal/pretty"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var exnBlame = (&vm.StructType{
	Name: "exn:fail:contract:blame", Parent: vm.ExnContract, Own: 1, FieldNames: []string{"object"}, Transparent: true,
}).Define()

// A blame says who answers for a violation: the positive party.
type blame struct {
	contract           value // the name of the whole contract
	subject, source    value // the name of what has the contract, or #f, and where it got it
	positive, negative value
	swapped            bool
	context            value // strings that say which part of the contract is in force, innermost first
}

func (*blame) String() string { return "#<blame>" }

func (b blame) swap() *blame {
	b.positive, b.negative, b.swapped = b.negative, b.positive, !b.swapped
	return &b
}

func (b blame) within(context string) *blame {
	if context != "" {
		b.context = term.Cons(term.NewString(context), b.context)
	}
	return &b
}

func nth(n int, noun string) string { return "the " + prim.Ordinal(n) + " " + noun + " of" }

// The widths to which a contract's name is laid out.
const (
	unbroken     = math.MaxInt
	messageWidth = 50
)

func nameText(name value, width int) string { return pretty.Format(name, term.WriteMode, width) }

// wording returns the words for what was wanted and what came, which depend on who is at fault.
func (b *blame) wording() (wanted, came string) {
	if b.swapped {
		return "expected", "given"
	}
	return "promised", "produced"
}

func (b *blame) mismatch(m *vm.Machine, expected string, v value) *vm.Raised {
	return b.contrast(m, expected, m.Show(m, v))
}

func (b *blame) contrast(m *vm.Machine, expected, given string) *vm.Raised {
	wanted, came := b.wording()
	return b.raise(m, fmt.Sprintf("\n  %s: %s\n  %s: %s", wanted, expected, came, given))
}

func (b *blame) raise(m *vm.Machine, detail string) *vm.Raised {
	subject, verdict, author := b.subject, "broke its own contract", b.positive
	if subject == false {
		subject = b.source
	}
	if b.swapped {
		verdict, author = "contract violation", b.negative
	}
	if !strings.HasPrefix(detail, "\n") {
		verdict += ";\n "
	}
	var place []string
	for context := range term.Elements(b.context) {
		place = append(place, term.Display(context))
	}
	place = append(place, strings.Split(nameText(b.contract, messageWidth), "\n")...)
	message := fmt.Sprintf("%s: %s%s\n  in: %s\n  contract from: %s\n  blaming: %s\n   (assuming the contract is correct)\n  at: %s",
		term.Display(subject), verdict, detail, strings.Join(place, "\n      "),
		term.Display(author), term.Display(b.positive), term.Display(b.source))
	return m.Raise(m.NewExn(exnBlame, message, b))
}

// formatString spells out the list that raise-blame-error takes in place of a format string.
func (b *blame) formatString(c call, pieces value) value {
	if vm.Is[*term.String](pieces) {
		return pieces
	}
	wanted, came := b.wording()
	words := map[value]string{
		term.Intern("expected"): wanted, term.Intern("expected:"): "\n  " + wanted + ": ",
		term.Intern("given"): came, term.Intern("given:"): "\n  " + came + ": ",
	}
	var text strings.Builder
	for _, piece := range c.Items(pieces) {
		word, ok := words[piece]
		if !ok {
			word = c.Text(piece)
		} else if text.Len() > 0 && word[0] != '\n' && !strings.HasSuffix(text.String(), " ") {
			word = " " + word
		}
		text.WriteString(word)
	}
	return term.NewString(text.String())
}

func blameArg(c call, v value) *blame { return prim.As[*blame](c, "blame?", v) }

func contextArg(c call, v value) string {
	if v == false {
		return ""
	}
	return c.Text(v)
}

func installBlame(t prim.Table) {
	part := func(name string, of func(*blame) value) {
		t.Def1("blame-"+name, func(c call, b value) value { return of(blameArg(c, b)) })
	}
	t.Predicate("blame?", vm.Is[*blame])
	part("contract", func(b *blame) value { return b.contract })
	part("value", func(b *blame) value { return b.subject })
	part("source", func(b *blame) value { return b.source })
	part("positive", func(b *blame) value { return b.positive })
	part("negative", func(b *blame) value { return b.negative })
	part("context", func(b *blame) value { return b.context })
	part("swapped?", func(b *blame) value { return b.swapped })
	part("original?", func(b *blame) value { return !b.swapped })
	part("swap", func(b *blame) value { return b.swap() })
	t.Def2("blame-replace-negative", func(c call, b, party value) value {
		replaced := *blameArg(c, b)
		replaced.negative = party
		return &replaced
	})
	t.DefKw("blame-add-context", 2, 2, "swap? important", func(c call, args, kw []value) value {
		b := blameArg(c, args[0]).within(contextArg(c, args[1]))
		if prim.Flag(kw, 0, false) {
			return b.swap()
		}
		return b
	})
	t.DefKw("raise-blame-error", 3, vm.Many, "missing-party", func(c call, args, _ []value) value {
		b := blameArg(c, args[0])
		detail := c.Call(c.Builtin("format"), append([]value{b.formatString(c, args[2])}, args[3:]...)...)
		panic(b.raise(c.Machine, c.Text(detail)))
	})
	t.Def3("blame-mismatch", func(c call, b, expected, v value) value {
		panic(blameArg(c, b).mismatch(c.Machine, term.Display(expected), v))
	})
	t.Def2("nth-context", func(c call, n, noun value) value { return term.NewString(nth(c.Natural(n), c.Text(noun))) })
}
