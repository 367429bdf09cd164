package generate

import (
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// Satisfying returns the terms of p that are true of a definition. For a judgment they look like
// (name position ...), and for a metafunction like ((name argument ...) = result).
func (p *Pattern) Satisfying(d model.Definition) Space {
	return Within(p, func(t term.Value) (holds bool) {
		_ = p.runner.Try(func() {
			parts, _ := term.Slice(t)
			switch d := d.(type) {
			case *model.Judgment:
				inputs, outputs := model.Separate(d.Modes, parts[1:])
				for _, answer := range p.runner.Engine.Judge(d, term.List(inputs...)) {
					holds = holds || term.Equal(answer, term.List(outputs...))
				}
			case *model.Metafunction:
				holds = term.Equal(p.runner.Engine.Call(d, parts[0].(*term.Pair).Cdr), parts[2])
			}
		})
		return holds
	})
}
