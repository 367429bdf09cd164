package pictures

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/export/pict"
	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// The parameters of redex/pict that reduct obeys.
var (
	fontSize          = &vm.Parameter{Name: "default-font-size", Default: 14}
	shownNonterminals = &vm.Parameter{Name: "render-language-nts", Default: false}
	shownRules        = &vm.Parameter{Name: "render-reduction-relation-rules", Default: false}
	shownClauses      = &vm.Parameter{Name: "metafunction-cases", Default: false}
	shownInferences   = &vm.Parameter{Name: "judgment-form-cases", Default: false}
	showNames         = &vm.Parameter{Name: "judgment-form-show-rule-names", Default: true}
	showUnion         = &vm.Parameter{Name: "extend-language-show-union", Default: false}
)

func installRendering(table expand.Table) {
	t := prim.Table{Table: table.Table}
	for _, p := range []*vm.Parameter{fontSize, shownNonterminals, shownRules, shownClauses, shownInferences, showNames, showUnion} {
		t.Parameter(p)
	}
	installRuleStyle(t)
	// A render- form is its ->pict form with an optional file.
	for files, name := range []func(string) string{
		func(what string) string { return what + "->pict" },
		func(what string) string { return "render-" + what },
	} {
		t.DefKw(name("language"), 1, 1+files, "nts", func(c prim.Call, args, kw []vm.Value) vm.Value {
			at, lang := c.Site(), bridge.LanguageArg(c.Machine, c.Who, args[0])
			return deliver(c, at, figure(c, lang, kw[0], false), prim.Optional(args, 1, false))
		})
		t.DefKw(name("reduction-relation"), 1, 1+files, "style", func(c prim.Call, args, kw []vm.Value) vm.Value {
			at, r := c.Site(), bridge.RelationArg(c.Machine, c.Who, args[0])
			return deliver(c, at, relationPict(c, r.Model, prim.Optional(kw, 0, ruleStyle.Get(c.Machine))), prim.Optional(args, 1, false))
		})
		t.Def(name("lw"), 2, 3-files, func(c prim.Call, args []vm.Value) vm.Value {
			return deliver(c, c.Site(), termPict(c, languageOrNames(c, args[0]), newCodec(c).decode(args[1], false, 0)), false)
		})
		t.DefKw(name("term")+"/pretty-write", 2, 2+files, "width", func(c prim.Call, args, _ []vm.Value) vm.Value {
			at, lang := c.Site(), bridge.LanguageArg(c.Machine, c.Who, args[0])
			return deliver(c, at, termPict(c, lang, formOf(args[1])), prim.Optional(args, 2, false))
		})
		table.ExprMacro(name("term"), renderTerm)
		for _, what := range []string{"metafunction", "metafunctions", "judgment-form", "relation"} {
			table.ExprMacro(name(what), func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax { return renderNamed(c, form, what) })
		}
	}
	t.Def2("derivation->pict", func(c prim.Call, language, d vm.Value) vm.Value {
		at, lang := c.Site(), bridge.LanguageArg(c.Machine, c.Who, language)
		conclusion := func(t term.Value) *pict.Pict { return termPict(c, lang, formOf(t)) }
		return deliver(c, at, derivationPict(c, redex.DerivationArg(c.Machine, c.Who, d), conclusion), false)
	})
	t.Def1("arrow->pict", func(c prim.Call, arrow vm.Value) vm.Value {
		return deliver(c, c.Site(), pict.Line(typeset.Arrow(c.Symbol(arrow).Name(), options(c.Machine, nil)), sizeOf(c)), false)
	})
}

func sizeOf(c prim.Call) float64 { return measure(fontSize.Get(c.Machine)) }

func options(m *vm.Machine, active *rewriter) typeset.Options {
	return typeset.Options{
		Width:       typeset.DefaultWidth,
		Rewriters:   &notation{m: m, active: active},
		Source:      func(e *model.Escape) term.Value { return sourceOf(m, e) },
		Definitions: bridge.Of(m.Runtime).Definitions(),
		HideNames:   showNames.Get(m) == false,
		WholeUnion:  showUnion.Get(m) != false,
	}
}

// sourceOf reads an escape again, since the model keeps only its expansion.
func sourceOf(m *vm.Machine, e *model.Escape) term.Value {
	if !e.At.Known() {
		return nil
	}
	forms, err := read.Forms(m.Runtime, source.NewFile(e.At.File.Name, e.At.Text()))
	if err != nil || len(forms) != 1 {
		return nil
	}
	return forms[0].Datum()
}

// figure draws a definition. cases lists the names or indices of the parts to show, or is #f for
// all; if it is nil, a parameter decides.
func figure(c prim.Call, d model.Definition, cases vm.Value, contract bool) *pict.Pict {
	return pict.Figure(typeset.Of(d, selection(c, d, cases, contract)), sizeOf(c))
}

func selection(c prim.Call, d model.Definition, cases vm.Value, contract bool) typeset.Options {
	if cases == nil {
		cases = casesParameter(d).Get(c.Machine)
	}
	active := rewritersOf(c.Machine)
	Of(c.Runtime).rendered[d] = active
	o := options(c.Machine, active)
	if o.Contract = contract; cases != false {
		wanted := c.Items(cases)
		o.Keep = func(index int, name string) bool {
			return slices.ContainsFunc(wanted, func(v vm.Value) bool { return v == index || term.Display(v) == name })
		}
	}
	return o
}

func casesParameter(d model.Definition) *vm.Parameter {
	switch d.(type) {
	case *model.Language:
		return shownNonterminals
	case *model.Relation:
		return shownRules
	case *model.Judgment:
		return shownInferences
	}
	return shownClauses
}

// formOf abridges a computed term that no page could hold.
func formOf(t term.Value) *typeset.Form {
	const page = 4000 // characters; setting a term takes time quadratic in its depth
	if len([]rune(abridged(t, page))) >= page {
		return typeset.FormOf(term.Intern(term.Abridge(t, term.WriteMode, defaultWidth)))
	}
	return typeset.FormOf(t)
}

func termPict(c prim.Call, lang *model.Language, f *typeset.Form) *pict.Pict {
	o := options(c.Machine, rewritersOf(c.Machine))
	return pict.Lines(pict.Start, typeset.Term(lang, f, o).Lines(o.Width), sizeOf(c))
}

func codePict(text string) *pict.Pict {
	var lines []typeset.Formula
	for line := range strings.SplitSeq(text, "\n") {
		lines = append(lines, typeset.Words(typeset.Code, line))
	}
	return pict.Lines(pict.Start, lines, 14)
}

// languageOrNames takes a language, or a list of the names of non-terminals.
func languageOrNames(c prim.Call, v vm.Value) *model.Language {
	names, isList := term.Slice(v)
	if !isList {
		return bridge.LanguageArg(c.Machine, c.Who, v)
	}
	lang := &model.Language{}
	for _, name := range names {
		lang.Nonterminals = append(lang.Nonterminals, &model.Nonterminal{Names: []*term.Symbol{c.Symbol(name)}})
	}
	return lang
}

func derivationPict(c prim.Call, root *engine.Derivation, conclusion func(term.Value) *pict.Pict) *pict.Pict {
	size := sizeOf(c)
	var draw func(d *engine.Derivation, depth limit.Depth) *pict.Pict
	draw = func(d *engine.Derivation, depth limit.Depth) *pict.Pict {
		if depth.Full() {
			return limit.OnNewStack(func() *pict.Pict { return draw(d, 0) })
		}
		c.Poll()
		var premises []*pict.Pict
		for _, sub := range d.Subs {
			premises = append(premises, draw(sub, depth+1))
		}
		return pict.Inference(pict.Row(pict.End, size, premises...), conclusion(d.Term), pict.Line(typeset.Words(typeset.Name, d.Name), size))
	}
	return draw(root, 0)
}

// renderTerm expands (render-term language term [file]). The term is not evaluated.
func renderTerm(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var language, t *syntax.Syntax
	var file []*syntax.Syntax
	c.Parse(form, "(_ language term file ...)", &language, &t, &file)
	who := syntax.FormName(form)
	return c.Quasi("($1 $2 $3)", vm.Fn(who, 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		call := prim.Call{Machine: m, Who: who}
		return deliver(call, form.At, termPict(call, bridge.LanguageArg(m, who, args[0]), typeset.FormOf(t.Datum())), prim.Optional(args, 1, false))
	}), language, file)
}

// renderNamed expands a form that takes the names of metafunctions, or of a judgment, and then options.
func renderNamed(c *expand.Context, form *syntax.Syntax, what string) *syntax.Syntax {
	u, who := parse.NewUnit(c), syntax.FormName(form)
	var first *syntax.Syntax
	var rest []*syntax.Syntax
	c.Parse(form, "(_ name option ...)", &first, &rest)
	var functions []*model.Metafunction
	var judgment *model.Judgment
	if vm.Is[*parse.JudgmentName](c.Value(first)) || !strings.HasPrefix(what, "metafunction") {
		judgment = u.Judgment(first).Model
	} else {
		functions = append(functions, u.Metafunction(first))
	}
	no := c.Quasi("#f")
	file, contract, onlyContract := no, no, no
	for ; len(rest) > 0; rest = rest[1:] {
		switch keyword := rest[0].Keyword(); {
		case keyword == nil && what == "metafunctions":
			functions = append(functions, u.Metafunction(rest[0]))
		case keyword == nil && file == no:
			file = rest[0]
		case keyword == nil || len(rest) == 1:
			panic(c.Errorf(rest[0], "expected a keyword and its value"))
		case keyword.Name() == "file", keyword.Name() == "filename":
			file, rest = rest[1], rest[1:]
		case keyword.Name() == "contract?":
			contract, rest = rest[1], rest[1:]
		case keyword.Name() == "only-contract?":
			onlyContract, rest = rest[1], rest[1:]
		default:
			panic(c.Errorf(rest[0], "unknown keyword #:%s", keyword.Name()))
		}
	}
	return redex.Form(u, func(m *vm.Machine, l *bridge.Linker, args []vm.Value) vm.Value {
		call, file, contract := prim.Call{Machine: m, Who: who}, args[0], given(args[1]) || given(args[2])
		var cases vm.Value
		if given(args[2]) {
			cases = term.Null
		}
		var definitions []model.Definition
		if judgment != nil {
			definitions = append(definitions, defined(call, l.Judgment(judgment), l.Judgment(judgment).Language))
		}
		for _, f := range functions {
			definitions = append(definitions, defined(call, l.Metafunction(f), l.Metafunction(f).Language))
		}
		var figures []*pict.Pict
		for _, d := range definitions {
			figures = append(figures, figure(call, d, cases, contract))
		}
		return deliver(call, form.At, pict.Column(pict.Start, sizeOf(call), figures...), file)
	}, file, contract, onlyContract)
}

// defined returns d, whose language is nil until its definition has run.
func defined(c prim.Call, d model.Definition, lang *model.Language) model.Definition {
	if name, _ := d.Describe(); lang == nil {
		panic(c.FailAs(vm.ExnVariable, name+" is used before its definition"))
	}
	return d
}
