package binding

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
)

// A layout gives the scoping of a row. For (let ((x e) ...) e_body #:refers-to (shadow x ...))
// with two clauses the parts are x e x e e_body; parts 0 and 2 are sources, and part 4 has the
// scope {0, 2}.
type layout struct {
	lengths string // of the repetitions, as varints
	roles   []role
	exports []int // parts, strongest first
}

type role struct {
	scope    []int // the sources that are visible here, strongest first
	source   bool
	exported bool
}

// binds reports whether the part supplies binders, given whether the form's exports are taken up.
func (r role) binds(taken bool) bool { return r.source && (taken || !r.exported) }

// An occurrence is what a variable of the shape stands for: parts, or under an ellipsis one
// occurrence for each repetition.
type occurrence struct {
	parts   []int
	repeats []occurrence
}

type occurrences map[*model.Var]occurrence

// An instance is a shape with its repetitions written out.
type instance struct {
	shape *model.Shape
	part  int
	items [][]*instance // for each item, its repetitions
	vars  occurrences
	after []int // for one link of a #:...bind, what the later links export
}

type planner struct {
	layout
	unread  []byte // lengths
	sources map[*model.Var]bool
}

func newLayout(f *form, lengths []byte) *layout {
	p := &planner{layout: layout{lengths: string(lengths)}, unread: lengths, sources: map[*model.Var]bool{}}
	p.findSources(f.shape)
	p.markSources(f.exports)
	root := p.expand(f.shape)
	p.assignScopes(root, root.vars, nil)
	for _, i := range root.vars.eval(nil, f.exports) {
		if !p.roles[i].exported {
			p.roles[i].exported = true
			p.exports = append(p.exports, i)
		}
	}
	return &p.layout
}

func (p *planner) findSources(s *model.Shape) {
	p.markSources(s.RefersTo)
	if s.Chain != nil {
		p.markSources(s.Chain.Imports)
		p.markSources(s.Chain.Exports)
	}
	for _, item := range s.Items {
		p.findSources(item)
	}
}

func (p *planner) markSources(beta *model.Beta) {
	for _, v := range betaVars(nil, beta) {
		p.sources[v] = true
	}
}

func betaVars(vars []*model.Var, beta *model.Beta) []*model.Var {
	if beta == nil {
		return vars
	}
	if beta.Var != nil {
		vars = append(vars, beta.Var)
	}
	for _, part := range beta.Parts {
		vars = betaVars(vars, part)
	}
	return vars
}

// expand numbers the parts in the order in which pushParts meets them.
func (p *planner) expand(s *model.Shape) *instance {
	in := &instance{shape: s, vars: occurrences{}}
	if isPart(s) {
		in.part = len(p.roles)
		p.roles = append(p.roles, role{})
		if name, ok := s.Leaf.(*model.Name); ok {
			in.vars[name.Var] = occurrence{parts: []int{in.part}}
			p.roles[in.part].source = p.sources[name.Var]
		}
	}
	for _, item := range s.Items {
		if !item.Repeat {
			only := p.expand(item)
			in.items = append(in.items, []*instance{only})
			maps.Copy(in.vars, only.vars)
			continue
		}
		n, size := binary.Uvarint(p.unread)
		p.unread = p.unread[size:]
		repeats := make([]*instance, n)
		for _, v := range model.Vars(item.Pattern()) {
			in.vars[v] = occurrence{} // even with no repetitions it hides those of other rows
		}
		for i := range repeats {
			repeats[i] = p.expand(item)
			for v, o := range repeats[i].vars {
				in.vars[v] = occurrence{repeats: append(in.vars[v].repeats, o)}
			}
		}
		in.items = append(in.items, repeats)
		if chain := item.Chain; chain != nil {
			var exports []int
			for _, link := range slices.Backward(repeats) {
				link.after = exports
				exports = link.chainVars(nil).eval(nil, chain.Exports)
			}
			in.vars[chain.Name] = occurrence{parts: exports}
		}
	}
	return in
}

// chainVars returns outer as one link of a #:...bind sees it.
func (in *instance) chainVars(outer occurrences) occurrences {
	return outer.with(in.vars).with(occurrences{in.shape.Chain.Name: {parts: in.after}})
}

func (vars occurrences) with(inner occurrences) occurrences {
	all := make(occurrences, len(vars)+len(inner))
	maps.Copy(all, vars)
	maps.Copy(all, inner)
	return all
}

func (p *planner) assignScopes(in *instance, vars occurrences, scope []int) {
	if in.shape.RefersTo != nil {
		scope = append(vars.eval(nil, in.shape.RefersTo), scope...)
	}
	if isPart(in.shape) {
		p.roles[in.part].scope = scope
	}
	for _, repeats := range in.items {
		scope := scope
		for _, item := range repeats {
			switch s := item.shape; {
			case s.Chain != nil:
				inner := item.chainVars(vars)
				p.assignScopes(item, inner, scope)
				scope = append(inner.eval(nil, s.Chain.Imports), scope...)
			case s.Repeat:
				p.assignScopes(item, vars.repetition(item), scope)
			default:
				p.assignScopes(item, vars, scope)
			}
		}
	}
}

// repetition returns vars as one repetition sees them. Its own variables stand for its own parts,
// but the whole sequence stays in reach of a (shadow x ...) inside it.
func (vars occurrences) repetition(item *instance) occurrences {
	inner := vars.with(nil)
	for v, own := range item.vars {
		if own.parts != nil {
			own.repeats = vars[v].repeats
		}
		inner[v] = own
	}
	return inner
}

// eval appends the parts that beta names.
func (vars occurrences) eval(parts []int, beta *model.Beta) []int {
	if beta == nil {
		return parts
	}
	if beta.Var != nil {
		return vars[beta.Var].all(parts)
	}
	for _, part := range beta.Parts {
		if !part.Repeat {
			parts = vars.eval(parts, part)
			continue
		}
		drivers, n := betaVars(nil, part), 0
		for _, v := range drivers {
			n = max(n, len(vars[v].repeats))
		}
		for i := range n {
			one := occurrences{}
			for _, v := range drivers {
				if one[v] = vars[v]; i < len(vars[v].repeats) {
					one[v] = vars[v].repeats[i]
				}
			}
			parts = one.eval(parts, part)
		}
	}
	return parts
}

func (o occurrence) all(parts []int) []int {
	if o.parts != nil {
		return append(parts, o.parts...)
	}
	for _, repeat := range o.repeats {
		parts = repeat.all(parts)
	}
	return parts
}
