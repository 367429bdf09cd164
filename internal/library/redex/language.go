package redex

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installLanguages(t expand.Table) {
	t.Macro("define-language", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		c.Parse(form, "(_ name:id _ ...)", new(*syntax.Syntax))
		return defineLanguage(c, parseGrammar)
	})
	t.Macro("define-extended-language", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		c.Parse(form, "(_ name:id base:id _ ...)", new(*syntax.Syntax), new(*syntax.Syntax))
		return defineLanguage(c, parseExtension)
	})
	t.Macro("define-union-language", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		c.Parse(form, "(_ name:id language ...+)", new(*syntax.Syntax), new([]*syntax.Syntax))
		return defineLanguage(c, parseUnion)
	})

	t.Predicate("compiled-lang?", vm.Is[*bridge.Language])
	t.Fn1("language-nts", func(m *vm.Machine, lang vm.Value) vm.Value {
		var names []*term.Symbol
		for _, nt := range bridge.LanguageArg(m, "language-nts", lang).Nonterminals {
			names = append(names, nt.Names...)
		}
		slices.SortFunc(names, term.CompareSymbols)
		return listOf(names, func(name *term.Symbol) vm.Value { return name })
	})
	t.Parameter(bridge.DefaultLanguage)
	t.Fn("alpha-equivalent?", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		lang := bridge.CurrentLanguage(m)
		if len(args) == 3 {
			lang, args = bridge.LanguageArg(m, "alpha-equivalent?", args[0]), args[1:]
		} else if lang == nil {
			panic(m.Errorf(vm.ExnFail, "alpha-equivalent?: no language was given, and default-language is not set"))
		}
		return bridge.Of(m.Runtime).Enter(m).AlphaEqual(lang, args[0], args[1])
	})
	t.Fn2("redex-alpha-hash", func(m *vm.Machine, lang, v vm.Value) vm.Value {
		return int(bridge.Of(m.Runtime).Enter(m).AlphaHash(bridge.LanguageArg(m, "make-binding-hash", lang), v))
	})
	t.Source(sources, "binding-hash.rkt", "make-binding-hash make-immutable-binding-hash")
}

// A recipe makes a language out of others. It runs twice: on drafts, to learn the names that
// patterns may use, and when the definition runs, on linked data.
type recipe struct {
	parents   []*parse.LanguageName
	extension *model.Extension // nil for a union
	prefixes  []string
}

func (r recipe) fill(lang *model.Language, parents []*model.Language, extension *model.Extension) {
	lang.Nonterminals = []*model.Nonterminal{} // only a language that is not defined yet has nil
	switch {
	case extension == nil:
		lang.Unite(parents, r.prefixes)
	case len(parents) == 0:
		extension.Apply(lang, &model.Language{})
	default:
		extension.Apply(lang, parents[0])
	}
}

func parseGrammar(u *parse.Unit, name *model.Language, body []*syntax.Syntax) recipe {
	return recipe{extension: u.Grammar(name, nil, body)}
}

func parseExtension(u *parse.Unit, name *model.Language, body []*syntax.Syntax) recipe {
	parent := u.Language(body[0])
	return recipe{parents: []*parse.LanguageName{parent}, extension: u.Grammar(name, parent, body[1:])}
}

func parseUnion(u *parse.Unit, _ *model.Language, body []*syntax.Syntax) (r recipe) {
	r.parents, r.prefixes = u.Union(body)
	return r
}

func defineLanguage(c *expand.Context, read func(*parse.Unit, *model.Language, []*syntax.Syntax) recipe) *syntax.Syntax {
	parts := c.List(c.Form)
	name := &parse.LanguageName{Model: &model.Language{Name: parts[1].Name(), At: c.Form.At}, Grammar: &model.Language{}}
	draft := read(parse.Skim(c), name.Model, parts[2:])
	var grammars, parents []*model.Language
	for _, parent := range draft.parents {
		grammars, parents = append(grammars, parent.Grammar), append(parents, parent.Model)
	}
	draft.fill(name.Grammar, grammars, draft.extension)

	return define(c, parts[1], name, &name.Place, func(u *parse.Unit, parts []*syntax.Syntax) *syntax.Syntax {
		r := read(u, name.Model, parts[2:])
		return instantiate(u, &name.Place, func(m *vm.Machine, s *bridge.Session, d bridge.Definition) vm.Value {
			return s.DefineLanguage(m, d, name.Model, parents, func(lang *model.Language, l *bridge.Linker) {
				extension := r.extension
				if extension != nil {
					extension = l.Extension(extension)
				}
				r.fill(lang, lang.Parents, extension)
			})
		})
	})
}
