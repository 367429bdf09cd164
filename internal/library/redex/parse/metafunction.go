package parse

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// MetafunctionID returns the name that a definition gives, from what follows its language.
func (u *Unit) MetafunctionID(body []*syntax.Syntax) *syntax.Syntax {
	if len(body) == 0 {
		panic(u.Errorf(u.Form, "expected at least one clause"))
	}
	id := body[0]
	if !id.IsID() {
		id = u.clauseHead(id).Head()
	}
	return id
}

// clauseHead returns the (name pattern ...) that a clause starts with.
func (u *Unit) clauseHead(clause *syntax.Syntax) *syntax.Syntax {
	if !u.Match(clause, "((name:id . _) _ ...)", new(*syntax.Syntax)) {
		panic(u.Errorf(clause, "expected a clause that starts with (name pattern ...), found %s", show(clause)))
	}
	return clause.Head()
}

// arguments returns what follows the name in head, which must be the name being defined.
func (u *Unit) arguments(head *syntax.Syntax, name string) []*syntax.Syntax {
	items := u.List(head)
	if len(items) == 0 || items[0].Name() != name {
		panic(u.Errorf(head, "expected %s here, as in the rest of the definition, found %s", name, syntax.FormName(head)))
	}
	return items[1:]
}

// MetafunctionBody parses what follows the language in the definition of name.
func (u *Unit) MetafunctionBody(name *MetafunctionName, lang *LanguageName, body []*syntax.Syntax) *model.Metafunction {
	u.forward, u.self, u.selfID = true, &name.Place, u.MetafunctionID(body)
	f := &model.Metafunction{Name: name.Model.Name, Language: lang.Model, At: name.Model.At}
	if body[0].IsID() {
		f.Contract, body = u.contract(lang, body)
	}
	for _, clause := range body {
		args := u.arguments(u.clauseHead(clause), f.Name)
		rest := u.List(clause)[1:]
		for at := clause.At; ; at = rest[0].At {
			if len(rest) == 0 {
				panic(u.Errorf(clause, "expected a result after the pattern"))
			}
			end := 1
			for end < len(rest) && rest[end].Name() != "or" {
				end++
			}
			parsed := u.Scope(lang).clause(args, rest[0], rest[1:end])
			parsed.At, parsed.NameAt = at, clause.Head().Head().At
			f.Clauses = append(f.Clauses, parsed)
			if rest = rest[min(end+1, len(rest)):]; len(rest) == 0 {
				break
			}
		}
	}
	return f
}

func (s *Scope) clause(args []*syntax.Syntax, result *syntax.Syntax, extras []*syntax.Syntax) *model.Clause {
	clause := &model.Clause{Args: s.Patterns(args)}
	for _, step := range s.steps(extras) {
		if premises, ok := s.premise(step, false); ok {
			clause.Premises = append(clause.Premises, premises...)
			continue
		}
		var name *syntax.Syntax
		ok := headName(step.form) == "clause-name" && clause.Name == "" && s.Match(step.form, "(_ name)", &name)
		if ok {
			clause.Name, ok = label(name)
		}
		if !ok {
			panic(s.Errorf(step.form, "expected where, side-condition, judgment-holds, or, or one clause-name, found %s",
				show(step.form)))
		}
	}
	clause.Result = s.Template(result)
	clause.Premises = s.finish(clause.Premises)
	return clause
}

// contract parses name : pattern ... -> range or range ... #:pre term #:post term, and returns
// the clauses after it.
func (u *Unit) contract(lang *LanguageName, body []*syntax.Syntax) (*model.Contract, []*syntax.Syntax) {
	if len(body) < 2 || body[1].Name() != ":" {
		panic(u.Errorf(body[min(1, len(body)-1)], "expected a colon after the metafunction's name"))
	}
	arrow := slices.IndexFunc(body, func(s *syntax.Syntax) bool { return s.Name() == "->" })
	if arrow < 2 {
		panic(u.Errorf(body[0], "expected -> in the contract"))
	}
	var ranges []*syntax.Syntax
	rest := body[arrow:]
	for len(ranges) == 0 || len(rest) > 0 && slices.Contains([]string{"or", "∨", "∪"}, rest[0].Name()) {
		if len(rest) == 1 {
			panic(u.Errorf(rest[0], "expected a pattern for the range after %s", rest[0].Name()))
		}
		ranges, rest = append(ranges, rest[1]), rest[2:]
	}
	options, clauses := u.keywordArguments(rest, "pre", "post")

	s := u.Scope(lang)
	contract := &model.Contract{Domain: s.parser(false).List(body[2:arrow]), At: body[0].At}
	contract.At.End = max(contract.At.End, ranges[len(ranges)-1].At.End)
	if body[0].At.File != ranges[len(ranges)-1].At.File {
		contract.At = body[0].At
	}
	if pre := options["pre"]; pre != nil {
		contract.Pre = s.guard(pre)
	}
	post := options["post"]
	if post == nil && slices.ContainsFunc(ranges, s.sharesAName) {
		post = syntax.New(true, body[0].At) // so that the result is checked together with the arguments
	}
	for _, form := range ranges {
		if post == nil {
			s = u.Scope(lang)
		}
		contract.Range = append(contract.Range, s.Constraint(form))
	}
	if post != nil {
		contract.Post = s.guard(post)
	}
	return contract, clauses
}

// sharesAName reports whether a pattern of a contract has a name that the scope binds already.
func (s *Scope) sharesAName(form *syntax.Syntax) bool {
	return slices.ContainsFunc(model.Vars(Skim(s.Context).Scope(s.lang).Constraint(form)), func(v *model.Var) bool {
		return slices.ContainsFunc(s.vars, func(bound *variable) bool { return bound.Name == v.Name })
	})
}
