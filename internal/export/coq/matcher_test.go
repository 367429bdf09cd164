package coq

import (
	"flag"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/coqtest"
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/export/coq/ir"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/model/modeltest"
	"github.com/reduct-lang/reduct/internal/term"
)

var grammars = flag.Int("grammars", 100, "how many random grammars to match against in Coq")

// comparison defines disagreements, which lists the numbers of the cases that Coq answers otherwise.
// The generator's one side condition says that its variable is not a pair.
const comparison = `
Definition atomic (_ : string) (b : bindings) :=
  match b with (_, v) :: _ => match value_term v with Cons _ _ => false | _ => true end | [] => false end.
Definition answers (G : grammar) p xs t :=
  map (fun b => of_list (map (fun x => match lookup x b with Some v => value_term v | None => Opaque "" end) xs))
    (match_all (configure G equal atomic) p t).
Definition within (l k : list term) := all (fun t => any (equal t) k) l.
Definition disagreements G p xs (cases : list (N * term * list term)) :=
  flat_map (fun '(n, t, want) =>
    let got := answers G p xs t in if within got want &&& within want got then [] else [n]) cases.
`

// abbreviator spells terms with a constant for each atom, which Coq reads much faster than a string.
type abbreviator struct {
	names       map[string]string
	definitions strings.Builder
}

func (a *abbreviator) term(v term.Value) string {
	if p, ok := v.(*term.Pair); ok {
		return "(Cons " + a.term(p.Car) + " " + a.term(p.Cdr) + ")"
	}
	text := ir.Term(v)
	if a.names[text] == "" {
		a.names[text] = fmt.Sprint("a", len(a.names))
		fmt.Fprintf(&a.definitions, "Definition %s := %s.\n", a.names[text], text)
	}
	return a.names[text]
}

// TestTheMatcherAgreesWithTheProvedOne compares all the matches of seeded random cases.
func TestTheMatcherAgreesWithTheProvedOne(t *testing.T) {
	x := newExporter(Input{Recorded: NewRecorder()})
	atoms := abbreviator{names: map[string]string{}}
	var questions strings.Builder
	var cases []string
	matching := 0
	for seed := range uint64(*grammars) {
		features := modeltest.AllFeatures
		features.LeftRecursion = seed%2 == 0
		g, e := modeltest.NewGenerator(seed, features), engine.New(nil, new(limit.Guard))
		lang := g.Language()
		var groups []string
		for range 6 {
			p := g.Pattern()
			compiled, s := e.Pattern(lang, p), x.scope(&node{}, "case", x.language(lang))
			var rows []string
			for range 5 {
				subject := g.Term(lang, p)
				want := compiled.All(subject)
				if len(want) > 0 {
					matching++
				}
				rows = append(rows, fmt.Sprintf("(%d%%N, %s, %s)", len(cases), atoms.term(subject),
					ir.List(want, func(values []term.Value) string { return atoms.term(term.List(values...)) })))
				cases = append(cases, fmt.Sprintf("%s\npattern %s\nterm %s\nmatches %v", modeltest.Describe(lang),
					term.Write(model.PatternDatum(p)), term.Write(subject), ir.List(want, modeltest.Show)))
			}
			groups = append(groups, fmt.Sprintf("disagreements %s %s %s [%s]", s.language.Constant(),
				ir.PatternText(s.pattern(p, 0)), ir.Strings(s.names(compiled.Vars())), strings.Join(rows, "; ")))
		}
		fmt.Fprintf(&questions, "Eval vm_compute in %s.\n", strings.Join(groups, " ++\n"))
	}
	x.finish()
	if matching < len(cases)/5 {
		t.Errorf("only %d of %d cases match, so the test says little", matching, len(cases))
	}
	out, err := coqtest.Run(t, "From Reduct Require Import Semantics Host Syntax.\n"+
		x.program.Text()+comparison+atoms.definitions.String()+questions.String())
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Count(out, ": list N"); got != *grammars {
		t.Fatalf("Coq answered for %d of %d grammars:\n%s", got, *grammars, out)
	}
	for _, number := range regexp.MustCompile(`\d+`).FindAllString(out, 5) {
		i, _ := strconv.Atoi(number)
		t.Errorf("Coq disagrees with the engine on\n%s", cases[i])
	}
	t.Logf("%d cases, of which %d match", len(cases), matching)
}
