package egison

import (
	"slices"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/egison"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
)

// A pattern is an Egison pattern while it is parsed, from left to right, and afterwards.
type pattern struct {
	*expand.Context
	inRedex bool // its variables are Redex's, which expressions see through term
	root    egison.Pattern
	code    []stx // a procedure for each expression

	variables []*variable // all of them, by slot
	visible   []*variable // those that the part being parsed can use
	counters  []stx       // of the loops around that part, outermost first
	tables    []string    // the names that some loop indexes
	nesting   limit.Depth
}

type variable struct {
	id      stx // without the $ and the index
	slot    egison.Slot
	isTable bool
}

func parsePattern(c *expand.Context, form stx, inRedex bool) *pattern {
	p := &pattern{Context: c, inRedex: inRedex}
	p.findTables(form, nil)
	p.root = p.parse(form)
	return p
}

// usageOf says how a built-in form of pattern is written, and gives "" for any other name.
func usageOf(name string) string {
	switch name {
	case "and", "or", "list":
		return "(" + name + " pattern ...)"
	case "not":
		return "(not pattern)"
	case "?":
		return "(? predicate)"
	case "loop":
		return "(loop $counter [start ends count-pattern] pattern exit-pattern)"
	case "quote", "quasiquote", "unquote", "unquote-splicing":
		return "'datum or ,expression"
	}
	return ""
}

func namesConstructor(id stx) bool {
	name := id.Name()
	return id.IsID() && name != "_" && name != "..." && !strings.HasPrefix(name, "$")
}

func (p *pattern) parse(form stx) egison.Pattern {
	node := egison.Node{At: form.At}
	items, tail := form.Split()
	switch {
	case form.IsID():
		return p.identifier(form)
	case tail == form:
		return &egison.Value{Node: node, Constant: form.Datum()}
	case tail != nil:
		panic(p.Errorf(form, "a pattern cannot have a dot"))
	case len(items) == 0:
		panic(p.Errorf(form, "write (nil) for the empty collection, or (list) for the empty tuple"))
	}
	if p.nesting++; p.nesting.Full() {
		panic(p.Errorf(form, "the pattern is nested too deeply"))
	}
	defer func() { p.nesting-- }()
	switch name, args := items[0].Name(), items[1:]; {
	case !namesConstructor(items[0]):
		return &egison.Tuple{Node: node, Parts: p.parseAll(items)}
	case usageOf(name) == "":
		return &egison.Constructor{Node: node, Name: items[0].Symbol(), Args: p.parseAll(args)}
	case name == "list":
		return &egison.Tuple{Node: node, Parts: p.parseAll(args)}
	case name == "and":
		return &egison.And{Node: node, Parts: p.parseAll(args)}
	case name == "or":
		return &egison.Or{Node: node, Parts: p.alternatives(args)}
	case name == "not" && len(args) == 1:
		before := p.visible
		defer func() { p.visible = before }()
		return &egison.Not{Node: node, Pattern: p.parse(args[0])}
	case name == "quote" && len(args) == 1:
		return &egison.Value{Node: node, Constant: args[0].Datum()}
	case name == "unquote" && len(args) == 1:
		return p.value(form, args[0])
	case name == "?" && len(args) == 1:
		return &egison.Predicate{Node: node, Code: p.value(form, args[0]).Code}
	case name == "loop":
		return p.loop(form)
	}
	panic(p.malformed(form))
}

func (p *pattern) malformed(form stx) *syntax.Error {
	return p.Errorf(form, "malformed pattern\n  expected: %s", usageOf(form.Head().Name()))
}

func (p *pattern) parseAll(forms []stx) []egison.Pattern {
	parts := make([]egison.Pattern, len(forms))
	for i, form := range forms {
		parts[i] = p.parse(form)
	}
	return parts
}

// alternatives parses patterns that do not see each other's variables. What follows sees them all.
func (p *pattern) alternatives(forms []stx) []egison.Pattern {
	before := slices.Clip(p.visible)
	after := before
	parts := make([]egison.Pattern, len(forms))
	for i, form := range forms {
		p.visible = before
		parts[i] = p.parse(form)
		for _, v := range p.visible {
			if !slices.Contains(after, v) {
				after = append(after, v)
			}
		}
	}
	p.visible = after
	return parts
}

func (p *pattern) value(form, e stx) *egison.Value {
	p.code = append(p.code, p.procedure(e))
	return &egison.Value{Node: egison.Node{At: form.At}, Code: egison.Code(len(p.code) - 1)}
}

func (p *pattern) identifier(id stx) egison.Pattern {
	node := egison.Node{At: id.At}
	name, isVariable := strings.CutPrefix(id.Name(), "$")
	switch {
	case id.Name() == "_":
		return &egison.Wildcard{Node: node}
	case id.Name() == "..." && len(p.counters) == 0:
		panic(p.Errorf(id, "... can only stand in the repeated pattern of a loop"))
	case id.Name() == "...":
		return &egison.Again{Node: node}
	case name == "":
		panic(p.Errorf(id, "$ needs a name after it"))
	case !isVariable:
		panic(p.Errorf(id, "%[1]s is not a pattern; write $%[1]s to bind it, ,%[1]s for its value, or (%[1]s) for a constructor", name))
	}
	stem, index := cutIndex(name)
	if key := p.key(index); key != nil && slices.Contains(p.tables, stem) {
		return &egison.Variable{Node: node, Slot: p.bind(id.Renamed(stem), true), Key: key}
	}
	if slices.Contains(p.tables, name) {
		panic(p.Errorf(id, "%s is indexed by a loop, so it needs an index here", name))
	}
	return &egison.Variable{Node: node, Slot: p.bind(id.Renamed(name), false)}
}

// cutIndex splits x_i at its last underscore.
func cutIndex(name string) (stem, index string) {
	if i := strings.LastIndexByte(name, '_'); i > 0 {
		return name[:i], name[i+1:]
	}
	return name, ""
}

// key returns the function for an index that is a number or a counter, and otherwise nil.
func (p *pattern) key(index string) func(*egison.Env) int {
	if n, err := strconv.Atoi(index); err == nil {
		return func(*egison.Env) int { return n }
	}
	for i, counter := range slices.Backward(p.counters) {
		if outward := len(p.counters) - 1 - i; counter.Name() == index {
			return func(e *egison.Env) int { return e.Counter(outward) }
		}
	}
	return nil
}

// findTables looks ahead for each $x_i under a loop over $i. Without one, $x_1 is a plain variable.
func (p *pattern) findTables(form stx, counters []string) {
	if name, ok := strings.CutPrefix(form.Name(), "$"); ok {
		if stem, index := cutIndex(name); slices.Contains(counters, "$"+index) {
			p.tables = append(p.tables, stem)
		}
	}
	items, _ := form.List()
	if len(items) > 1 && items[0].Name() == "loop" {
		counters = append(slices.Clip(counters), items[1].Name())
	}
	if p.nesting++; !p.nesting.Full() && (len(items) == 0 || items[0].Name() != "unquote") {
		for _, item := range items {
			p.findTables(item, counters)
		}
	}
	p.nesting--
}

func (p *pattern) bind(id stx, isTable bool) egison.Slot {
	i := slices.IndexFunc(p.variables, func(v *variable) bool { return syntax.SameBinder(v.id, id) })
	if i < 0 {
		i = len(p.variables)
		p.variables = append(p.variables, &variable{id, egison.Slot(i), isTable})
	}
	v := p.variables[i]
	switch {
	case !slices.Contains(p.visible, v):
		p.visible = append(slices.Clip(p.visible), v)
	case p.inRedex && !isTable:
		panic(p.Errorf(id, "%[1]s is bound twice; write ,(term %[1]s) to ask for an equal term", id.Name()))
	}
	return v.slot
}

func (p *pattern) loop(form stx) egison.Pattern {
	var counter, from, body, exit stx
	var limits []stx
	if !p.Match(form, "(_ counter:id [start limit ...] body exit)", &counter, &from, &limits, &body, &exit) ||
		len(limits) > 2 || len(counter.Name()) < 2 || counter.Name()[0] != '$' {
		panic(p.malformed(form))
	}
	node := egison.Node{At: form.At}
	loop := &egison.Loop{Node: node, From: p.value(from, from), Count: &egison.Wildcard{Node: node}}
	if len(limits) == 2 || len(limits) == 1 && !isCountPattern(limits[0]) {
		loop.Ends, limits = p.value(limits[0], limits[0]), limits[1:]
	}
	// A round can use the entries that earlier rounds have made.
	p.foresee(body, counter.Name()[1:])
	p.counters = append(p.counters, counter.Renamed(counter.Name()[1:]))
	loop.Body = p.parse(body)
	p.counters = p.counters[:len(p.counters)-1]
	if len(limits) == 1 {
		loop.Count = p.parse(limits[0])
	}
	loop.Exit = p.parse(exit)
	return loop
}

// isCountPattern tells the $n of the range [1 $n] from the n of [1 n].
func isCountPattern(form stx) bool {
	if head := form.Head(); head != nil {
		return head.Name() == "unquote" || head.Name() == "?" ||
			slices.Contains([]string{"and", "or", "not"}, head.Name()) && mentionsPattern(form)
	}
	return form.IsID() && !namesConstructor(form)
}

func mentionsPattern(form stx) bool {
	items, _ := form.List()
	return slices.ContainsFunc(items, isCountPattern)
}

// foresee makes visible the tables that a loop's body indexes by its counter.
func (p *pattern) foresee(body stx, counter string) {
	for _, id := range identifiers(body) {
		name, isVariable := strings.CutPrefix(id.Name(), "$")
		if stem, index := cutIndex(name); isVariable && index == counter && slices.Contains(p.tables, stem) {
			p.bind(id.Renamed(stem), true)
		}
	}
}
