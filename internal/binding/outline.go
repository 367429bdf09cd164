package binding

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// An Outliner recognises binding forms by their lists and literals alone. So it also serves for
// the sides of a rule, whose parts are not terms of the language. It is not safe for concurrent use.
type Outliner struct {
	rows Binders
	lang *model.Language
}

// An Outline is an instance of a binding form, with its parts taken out.
type Outline struct {
	Skeleton term.Value // the term, with a *Part in place of each part
	Binders  []*Part
}

// A Part is a binder, or a term in the scope of some binders.
type Part struct {
	Term   term.Value
	Binder int   // its index in Binders, or -1
	Scope  []int // indices into Binders, strongest first
}

// NewOutliner returns nil if a form of lang exports names, as no one form then shows their scope.
func NewOutliner(lang *model.Language) *Outliner {
	o := &Outliner{lang: lang}
	for _, written := range lang.BindingForms {
		if len(betaVars(nil, written.Exports)) > 0 {
			return nil
		}
		o.rows.forms = append(o.rows.forms, newForm(written, nil))
	}
	return o
}

// Outline returns nil unless t has the shape of a binding form, with variables for its binders.
func (o *Outliner) Outline(t *term.Pair) *Outline {
	for _, f := range o.rows.forms {
		if fits(f.shape, t) {
			if outline := o.outline(f, t); outline != nil {
				return outline
			}
		}
	}
	return nil
}

func (o *Outliner) outline(f *form, t *term.Pair) *Outline {
	r := o.rows.read(f, t)
	defer o.rows.drop(r)
	outline, parts := &Outline{}, make([]Part, len(r.roles))
	for i, role := range r.roles {
		if parts[i] = (Part{Term: o.rows.part(r, i), Binder: -1}); role.source {
			if name, ok := parts[i].Term.(*term.Symbol); !ok || o.lang.Mentions(name) {
				return nil
			}
			parts[i].Binder, outline.Binders = len(outline.Binders), append(outline.Binders, &parts[i])
		}
	}
	placeholders := make([]term.Value, len(parts))
	for i, role := range r.roles {
		for _, source := range role.scope {
			parts[i].Scope = append(parts[i].Scope, parts[source].Binder)
		}
		placeholders[i] = &parts[i]
	}
	if outline.Skeleton, _ = refill(f.shape, t, placeholders); outline.Skeleton == nil {
		outline.Skeleton = t
	}
	return outline
}

func fits(s *model.Shape, t term.Value) bool {
	if s.Leaf != nil {
		literal, ok := s.Leaf.(*model.Literal)
		return !ok || term.Equal(literal.Value, t)
	}
	for i, item := range s.Items {
		for range repetitions(s, i, t) {
			p, ok := t.(*term.Pair)
			if !ok || !fits(item, p.Car) {
				return false
			}
			t = p.Cdr
		}
	}
	return term.IsNull(t)
}
