package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/search"
	"github.com/reduct-lang/reduct/internal/term"
)

// A satisfying is the space of the true uses of a definition. The search proposes them, and the
// engine has the last word: it works out the outputs again from the inputs.
type satisfying struct {
	*Pattern
	deriver
	definition model.Definition
	name       term.Value
}

// Satisfying returns the terms of p that are true of a definition. For a judgment p must look like
// (name position ...), and for a metafunction like ((name argument ...) = result).
func (p *Pattern) Satisfying(d model.Definition) Space {
	s, items := &satisfying{Pattern: p, definition: d}, model.Items(p.root.pattern)
	switch d := d.(type) {
	case *model.Judgment:
		s.deriver = deriver{p.grammar, p.program.Judgment(p.lang, d, &model.List{Items: items[1:]})}
	case *model.Metafunction:
		result := items[2].Pattern
		items = model.Items(items[0].Pattern)
		s.deriver = deriver{p.grammar, p.program.Call(p.lang, d, &model.List{Items: items[1:]}, result)}
	}
	s.name = items[0].Pattern.(*model.Literal).Value
	return s
}

func (s *satisfying) Random(r *rand.Rand, bounds Bounds) term.Value {
	if t := s.derive(r, bounds, nil, s.shown); t != nil {
		return t
	}
	// Rules that are mostly escapes give the search nothing to go on.
	for range bounds.Retries {
		t := s.Pattern.Random(r, bounds)
		if t == nil {
			break
		}
		if t = s.admit(t); t != nil {
			return t
		}
	}
	return nil
}

// shown returns the term of the space for an answer of the query, or nil.
func (s *satisfying) shown(answer term.Value) term.Value {
	if j, ok := s.definition.(*model.Judgment); ok {
		if t := term.Cons(s.name, answer); j.Kind != model.Modeless {
			return s.admit(t)
		}
		return s.Pattern.admit(term.Cons(s.name, answer))
	}
	parts, _ := term.Slice(answer)
	return s.admit(term.List(term.Cons(s.name, parts[0]), term.Intern("="), parts[1]))
}

func (s *satisfying) admit(t term.Value) (admitted term.Value) {
	if !s.Pattern.roughly(s.root, t) {
		return nil
	}
	parts, _ := term.Slice(t)
	e := s.Pattern.runner.Engine
	consider := func(candidate term.Value) {
		if (admitted == nil || term.Equal(candidate, t)) && s.Matches(candidate) {
			admitted = candidate
		}
	}
	err := s.Pattern.runner.Try(func() {
		switch d := s.definition.(type) {
		case *model.Metafunction:
			consider(term.List(parts[0], parts[1], e.Call(d, parts[0].(*term.Pair).Cdr)))
		case *model.Judgment:
			if d.Kind == model.Modeless {
				if s.derive(rand.New(rand.NewPCG(0, 0)), Bounds{Height: Unbounded, Retries: 3}, t.(*term.Pair).Cdr, s.shown) != nil {
					admitted = t
				}
				return
			}
			inputs, _ := model.Separate(d.Modes, parts[1:])
			for _, answer := range e.Judge(d, term.List(inputs...)) {
				outputs, _ := term.Slice(answer)
				consider(term.Cons(s.name, term.List(model.Interleave(d.Modes, inputs, outputs)...)))
			}
		}
	})
	if err != nil {
		return nil
	}
	return admitted
}

// regrow returns a term of the space that has the known parts of a sketch, or nil.
func (s *satisfying) regrow(r *rand.Rand, bounds Bounds, sketch term.Value) term.Value {
	parts, _ := term.Slice(sketch)
	if len(parts) == 0 {
		return s.derive(r, bounds, nil, s.shown)
	}
	j, isJudgment := s.definition.(*model.Judgment)
	if !isJudgment {
		return s.derive(r, bounds, term.List(parts[0].(*term.Pair).Cdr, search.Unknown{}), s.shown)
	}
	for i, mode := range j.Modes {
		if mode == model.Out && j.Kind == model.Moded {
			parts[1+i] = search.Unknown{}
		}
	}
	return s.derive(r, bounds, term.List(parts[1:]...), s.shown)
}

// A deriver draws random answers of a query.
type deriver struct {
	grammar *grammar
	query   *search.Query
}

const (
	// A search that is stuck is better begun again. Later ones may take longer, in case all must.
	firstSteps, stepsPerRestart = 400, 60
	stepsPerStart               = 20
	mostRestarts                = 50
	atomsPerLevel               = 40
	answersPerRule              = 2
	// usualHeight is that of derivations without a bound, and greatestHeight keeps any from being huge.
	usualHeight, greatestHeight = 5, 12
)

// derive returns the first answer that accept makes a term of, or nil. A sketch may be given.
func (d deriver) derive(r *rand.Rand, bounds Bounds, sketch term.Value, accept func(term.Value) term.Value) (t term.Value) {
	height := min(bounds.Height, greatestHeight)
	if bounds.Height == Unbounded {
		height = usualHeight
	}
	for restart := 0; t == nil && restart < min(max(bounds.Retries, 1), mostRestarts); restart++ {
		c := &chooser{draw: d.grammar.newDraw(r, bounds), height: height, favour: map[any]float64{}}
		if c.height > 1 && (bounds.Height == Unbounded || restart > 0 || oneIn(r, 2)) {
			c.height = 1 + r.IntN(height)
		}
		options := search.Options{
			Strategy: c, Steps: (firstSteps + restart*stepsPerRestart) * (1 + c.height/2),
			Patience: answersPerRule, Ground: true, Given: sketch,
		}
		if sketch != nil {
			options.Steps /= 3
		}
		outcome := d.query.Solve(options, func(answer *search.Answer) bool {
			// Rules can double a type at each level, and a huge term tests no more than a large one.
			if found := answer.Term(); sketch != nil || restart >= 3 || size(found) <= atomsPerLevel*(c.height+1) {
				t = accept(found)
			}
			return false
		})
		if t == nil {
			d.grammar.wasted += outcome.Steps + stepsPerStart
		}
	}
	return t
}

// A chooser is the strategy of a random search.
type chooser struct {
	*draw
	height int
	favour map[any]float64 // of each rule, in this search
	keys   []float64
	spent  int // recursive choices so far
}

// A derivation may go on past its height where it must, by rules with one recursive premise for
// longer than by others.
const overrunBranching, overrunLinear = 1, 7

// mostRecursions keeps a derivation to some hundred rules, however high it may be.
const mostRecursions = 60

func (c *chooser) Order(choice search.Choice, options []search.Option) []search.Option {
	if len(options) == 1 {
		return options
	}
	room := c.height - choice.Count
	if _, isFunction := choice.Definition.(*model.Metafunction); isFunction || choice.Kind != search.Rule {
		room = max(room, 3-choice.Count)
	} else if c.spent++; c.spent > mostRecursions {
		room = min(room, 0)
	}
	options = slices.DeleteFunc(options, func(o search.Option) bool {
		return o.Subgoals > 1 && room < -overrunBranching || o.Subgoals > 0 && room < -overrunLinear
	})
	// Sorting by exponential variates divided by the weights draws without replacement.
	c.keys = c.keys[:0]
	for i, option := range options {
		key := c.r.ExpFloat64() / c.weight(choice, option, room)
		at, _ := slices.BinarySearch(c.keys, key)
		c.keys = slices.Insert(c.keys, at, key)
		copy(options[at+1:i+1], options[at:i])
		options[at] = option
	}
	if len(options) > 0 && options[0].Rule != nil && options[0].Subgoals > 0 {
		c.favour[options[0].Rule] *= 0.85 // so that the rules that fit everywhere leave room for others
	}
	return options
}

func (c *chooser) weight(choice search.Choice, option search.Option, room int) float64 {
	weight := 1.0
	if option.Rule != nil {
		if c.favour[option.Rule] == 0 {
			if c.favour[option.Rule] = 1; c.swarm != 0 {
				c.favour[option.Rule] = pick(c.r, []float64{0.05, 1, 1, 3})
			}
		}
		weight = c.favour[option.Rule]
	}
	_, isJudgment := choice.Definition.(*model.Judgment)
	switch {
	case option.Subgoals == 0:
	case room <= 0:
		weight /= float64(int(1) << min(6*option.Subgoals, 60))
	case choice.Kind == search.Length:
		weight *= 1.5
	case choice.Kind == search.Rule && isJudgment && !c.Even:
		if weight *= 2 * float64(room) / float64(c.height); choice.Count == 0 {
			weight *= 3
		}
	}
	return weight
}

func (c *chooser) Guess(v *search.Var) (term.Value, bool) {
	c.patience = c.Retries * patiencePerRetry
	at := place{height: c.height + 1, budget: float64(c.height+1)*c.r.Float64()*c.r.Float64() + c.r.Float64()}
	if c.plain {
		at.budget = -3
	}
	sorts := v.Sorts()
	if len(sorts) == 0 {
		return c.anything(at), true
	}
	sort, home := pick(c.r, sorts), c.grammar
	c.grammar = c.Generator.grammar(sort.Language)
	t := c.whole(c.sort(sort.Pattern), at)
	c.grammar = home
	return t, t != nil
}

// sort returns the node of a pattern that the search has given an unknown.
func (g *grammar) sort(p model.Pattern) *node {
	if g.sorts[p] == nil {
		g.sorts[p] = g.compile(p)
	}
	return g.sorts[p]
}
