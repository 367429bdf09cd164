package coq

import (
	"github.com/reduct-lang/reduct/internal/export/certify"
	"github.com/reduct-lang/reduct/internal/model"
)

// claims translates what the model has proved.
func (x *exporter) claims(proved []model.Claim) (claims []certify.Claim) {
	for _, c := range proved {
		l := x.language(c.Language)
		claim := certify.Claim{Kind: c.Kind, Language: l.Language, At: c.At}
		if c.Relation != nil {
			claim.Relation = x.definition(c.Relation).Definition
		}
		claim.Pattern = x.scope(&node{}, "claim", l).pattern(c.Pattern, 0)
		for _, other := range c.Others {
			claim.Others = append(claim.Others, x.scope(&node{}, "claim", l).pattern(other, 0))
		}
		claims = append(claims, claim)
	}
	x.finish()
	return claims
}
