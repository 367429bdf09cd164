package contracts

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/reduct-lang/reduct/internal/pretty"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

var exnBlame = (&vm.StructType{
	Name: "exn:fail:contract:blame", Parent: vm.ExnContract, Own: 1, FieldNames: []string{"object"}, Transparent: true,
}).Define()

// A blame says who answers for a violation: the positive party.
type blame struct {
	contract           value // the name of the whole contract
	subject            value // the name of what has the contract, or #f
	source             value // where it got it: a srcloc, or #f
	positive, negative value
	swapped, replaced  bool
	context            value // strings that say which part of the contract is in force, innermost first

	important        string    // a part, such as a method, that the message starts with in place of the subject
	importantSwapped bool      // swapped, when that part was entered
	advice           string    // further lines of the message
	importer         *importer // one of the parties, or nil
}

func (*blame) String() string { return "#<blame>" }

// An importer is the party that uses an export. An export is wrapped once for all modules, so the
// party is taken to be the last other file that called it.
type importer struct{ exporter, caller *source.File }

func (i *importer) called(at source.Span) {
	if at.Known() && (at.File != i.exporter || i.caller == nil) {
		i.caller = at.File
	}
}

func party(p value) value {
	if i, ok := p.(*importer); !ok {
		return p
	} else if i.caller != nil {
		return ports.Path(source.Absolute(i.caller.Name))
	}
	return term.NewString("the importing module")
}

// invariant is both parties of an invariant-assertion.
var invariant = term.Intern("invariant-assertion")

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

func nthLast(n int, noun string) string {
	if n == 1 {
		return "the last " + noun + " of"
	}
	return nth(n, "to the last "+noun)
}

func counted(count any, noun string) string {
	if text := fmt.Sprint(count); text != "1" {
		return text + " " + noun + "s"
	}
	return "1 " + noun
}

// The widths to which a contract's name is laid out, and from which a party's gets a line of its own.
const (
	unbroken     = math.MaxInt
	messageWidth = 44
	longParty    = 30
)

func nameText(name value, width int) string { return pretty.Format(name, term.WriteMode, width) }

func (b *blame) ownFault() bool {
	return b.swapped == b.importantSwapped && b.positive != value(invariant)
}

// wording returns the words for what was wanted and what came, which depend on who is at fault.
func (b *blame) wording() (wanted, came string) {
	if b.ownFault() {
		return "promised", "produced"
	}
	return "expected", "given"
}

func (b *blame) mismatch(m *vm.Machine, expected string, v value) *vm.Raised {
	return b.contrast(m, v, expected, m.Show(m, v))
}

func (b *blame) contrast(m *vm.Machine, v value, expected, given string) *vm.Raised {
	wanted, came := b.wording()
	return b.raise(m, v, fmt.Sprintf("%s: %s\n  %s: %s", wanted, expected, came, given))
}

// notA is mismatch in a sentence.
func (b *blame) notA(m *vm.Machine, expected string, v value) *vm.Raised {
	wanted, came := b.wording()
	return b.raise(m, v, fmt.Sprintf("%s %s\n  %s: %s", wanted, expected, came, m.Show(m, v)))
}

var blameFormat = &vm.Parameter{Name: "current-blame-format", Default: vm.Fn3("default-blame-format", formatBlame)}

func formatBlame(m *vm.Machine, b, _, detail value) value {
	c := call{Machine: m, Who: "default-blame-format"}
	return term.NewString(blameArg(c, b).message(m, c.Text(detail)))
}

func (b *blame) raise(m *vm.Machine, v value, detail string) *vm.Raised {
	return m.Raise(m.NewExn(exnBlame, term.Display(m.Call(blameFormat.Get(m), b, v, term.NewString(detail))), b))
}

func (b *blame) message(m *vm.Machine, detail string) string {
	var out strings.Builder
	if b.important != "" {
		out.WriteString(b.important + ": ")
	} else if b.subject != false {
		out.WriteString(term.Display(b.subject) + ": ")
	}
	switch {
	case b.positive == value(invariant):
		out.WriteString("assertion violation")
	case b.ownFault():
		out.WriteString("broke its own contract")
	default:
		out.WriteString("contract violation")
	}
	if first, _, _ := strings.Cut(detail, "\n"); strings.Contains(first, ":") {
		out.WriteString("\n  " + detail)
	} else {
		out.WriteString(";\n " + detail)
	}
	var place []string
	for context := range term.Elements(b.context) {
		place = append(place, term.Display(context))
	}
	place = append(place, strings.Split(nameText(b.contract, messageWidth), "\n")...)
	out.WriteString(b.advice + "\n  in: " + strings.Join(place, "\n      "))

	author := b.positive
	if b.swapped {
		author = b.negative
	}
	from := term.Display(party(author))
	if len([]rune(from)) >= longParty {
		from = "\n      " + strings.ReplaceAll(pretty.Format(party(author), term.DisplayMode, messageWidth), "\n", "\n      ")
	}
	out.WriteString("\n  contract from: " + from)
	if b.important != "" {
		out.WriteString("\n  contract on: " + term.Display(b.subject))
	}
	if b.positive != value(invariant) {
		out.WriteString("\n  blaming: " + term.Display(party(b.positive)) + "\n   (assuming the contract is correct)")
	}
	if structure.Srcloc.Instance(b.source) != nil {
		if at := m.Call1(m.Builtin("srcloc->string"), b.source); at != false {
			out.WriteString("\n  at: " + term.Display(at))
		}
	}
	return out.String()
}

// formatString spells out the list that raise-blame-error takes in place of a format string.
func (b *blame) formatString(c call, pieces value) value {
	if vm.Is[*term.String](pieces) {
		return pieces
	}
	wanted, came := b.wording()
	text := ""
	for _, piece := range c.Items(pieces) {
		var word string
		separator := " "
		if name, ok := piece.(*term.Symbol); !ok {
			word = c.Text(piece)
		} else if word = strings.NewReplacer("expected", wanted, "given", came).Replace(name.Name()); strings.HasSuffix(word, ":") {
			separator = "\n  "
		}
		if text != "" && text == strings.TrimRightFunc(text, unicode.IsSpace) {
			text += separator
		}
		text += word
	}
	return term.NewString(text)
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
	t.Parameter(blameFormat)
	part("contract", func(b *blame) value { return b.contract })
	part("value", func(b *blame) value { return b.subject })
	part("source", func(b *blame) value {
		if b.source == false {
			return structure.Srcloc.New(false, false, false, false, false)
		}
		return b.source
	})
	part("positive", func(b *blame) value { return party(b.positive) })
	part("negative", func(b *blame) value { return party(b.negative) })
	part("context", func(b *blame) value { return b.context })
	part("swapped?", func(b *blame) value { return b.swapped })
	part("original?", func(b *blame) value { return !b.swapped })
	part("replaced-negative?", func(b *blame) value { return b.replaced })
	part("swap", func(b *blame) value { return b.swap() })
	t.Def2("blame-replace-negative", func(c call, b, party value) value {
		replaced := *blameArg(c, b)
		replaced.negative, replaced.replaced = party, true
		return &replaced
	})
	t.Def3("blame-update", func(c call, b, positive, negative value) value {
		updated := *blameArg(c, b)
		updated.positive, updated.negative = term.List(positive, party(updated.positive)), term.List(negative, party(updated.negative))
		return &updated
	})
	t.DefKw("blame-add-context", 2, 2, "swap? important", func(c call, args, kw []value) value {
		b := blameArg(c, args[0]).within(contextArg(c, args[1]))
		if prim.Flag(kw, 0, false) {
			b = b.swap()
		}
		if prim.Flag(kw, 1, false) {
			b.important, b.importantSwapped = c.Text(kw[1]), b.swapped
		}
		return b
	})
	t.Def2("blame-fmt->-string", func(c call, b, pieces value) value { return blameArg(c, b).formatString(c, pieces) })
	t.DefKw("raise-blame-error", 3, vm.Many, "missing-party", func(c call, args, _ []value) value {
		b := blameArg(c, args[0])
		detail := c.Call(c.Builtin("format"), append([]value{b.formatString(c, args[2])}, args[3:]...)...)
		panic(b.raise(c.Machine, args[1], c.Text(detail)))
	})
	t.Def1("n->th", func(c call, n value) value { return term.NewString(prim.Ordinal(c.Natural(n))) })

	// The rest is private.
	t.Def3("blame-mismatch", func(c call, b, expected, v value) value {
		panic(blameArg(c, b).mismatch(c.Machine, term.Display(expected), v))
	})
	t.Def2("blame-add-advice", func(c call, b, line value) value {
		advised := *blameArg(c, b)
		advised.advice += "\n  " + c.Text(line)
		return &advised
	})
	t.Def2("nth-last-context", func(c call, n, noun value) value { return term.NewString(nthLast(c.Natural(n), c.Text(noun))) })
}
