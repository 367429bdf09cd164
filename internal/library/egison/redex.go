package egison

import (
	"github.com/reduct-lang/reduct/internal/egison"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A patternForm is a form of Redex pattern, wherever its name is in scope.
type patternForm struct {
	parse func(p *parse.PatternParser, form stx) model.Pattern
}

func (f *patternForm) ParsePattern(p *parse.PatternParser, form stx) model.Pattern {
	return f.parse(p, form)
}

func (*patternForm) Transform(c *expand.Context, form stx) stx {
	panic(c.Errorf(form, "allowed only in a Redex pattern"))
}

// unordered parses (unordered pattern ...).
func unordered(p *parse.PatternParser, form stx) model.Pattern {
	forms, _ := form.List()
	items := p.List(forms[1:]).Items
	at, repeats := 0, false
	for _, item := range items {
		if at++; item.Ellipsis == nil {
			continue
		}
		if at++; repeats {
			panic(p.Errorf(forms[at], "an unordered pattern can have only one ellipsis"))
		}
		repeats = true
	}
	return &model.Unordered{Items: items}
}

// matching parses (matching matcher pattern). It becomes a view of the term as one list for each
// of Egison's matches, with the values of the variables; Redex then matches those as it would any.
func matching(p *parse.PatternParser, form stx) model.Pattern {
	var matcher, inner stx
	if !p.Match(form, "(_ matcher:expr pattern)", &matcher, &inner) {
		panic(p.Errorf(form, "malformed matching pattern\n  expected: (matching matcher pattern)"))
	}
	pat := parsePattern(p.Context, inner, true)
	split := p.Split(func(subject stx) stx {
		return pat.search(egison.Query{Lenient: true}, subject, matcher, p.Quasi("#f"), rows(pat.visible))
	})
	split.At = form.At
	row := &model.List{}
	for _, v := range pat.visible {
		forms := []stx{v.id}
		if v.isTable {
			forms = append(forms, v.id.Renamed("..."))
		}
		column := p.List(forms)
		if !vm.Is[*model.Name](column.Items[0].Pattern) {
			panic(p.Errorf(v.id, "after $ must come a pattern variable of the language, such as any_1, but found %s", v.id.Name()))
		}
		if v.isTable {
			row.Items = append(row.Items, model.Item{Pattern: column})
		} else {
			row.Items = append(row.Items, column.Items[0])
		}
	}
	return &model.View{Split: split, Pattern: row}
}

// rows lists the different values that the variables take together. A table is a list.
func rows(variables []*variable) consumer {
	return func(m *vm.Machine, s *egison.Search, _ vm.Value, _ source.Span) vm.Value {
		var all []vm.Value
		site := m.Site()
		for env := s.Next(host{m}); env != nil; env = s.Next(host{m}) {
			if len(variables) == 0 {
				return term.List(term.Null)
			}
			m.SetSite(&site)
			var row term.Builder
			for _, v := range variables {
				if !v.isTable {
					row.Add(v.value(m, env))
					continue
				}
				var column term.Builder
				for _, entry := range env.Table(host{m}, v.slot) {
					column.Add(entry.Value)
				}
				row.Add(column.List())
			}
			all = append(all, row.List())
		}
		return m.Call1(m.Builtin("remove-duplicates"), term.List(all...))
	}
}
