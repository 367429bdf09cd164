package generate

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Shrink returns a term of the space that still fails, and that no single move makes simpler:
//
//   - drop elements of a list, or the elements at one index of all the lists as long;
//   - replace a subterm by one inside it, by one of the grammar's smallest terms, or by a smaller
//     subterm from elsewhere;
//   - move a number towards zero, shorten a string, or take an earlier name;
//   - make such a replacement at all the places where the subterm occurs.
//
// The moves know nothing of the grammar. The space turns most results away, at the cost of the
// few new pairs in each.
func Shrink(space Space, t term.Value, fails func(term.Value) bool) term.Value {
	p, tried := space.outline(), termSet{}
	best, start := weigh(t), 0
	// A round goes once through all the spots, and a success resumes at the spot where it was.
	for unchanged := 0; ; {
		spots := spotsOf(t)
		if unchanged >= len(spots) {
			return t
		}
		start %= len(spots)
		improved := false
		for candidate := range p.moves(spots, start) {
			p.guard.Poll("the shrinking of a counterexample", source.Span{})
			if candidate = space.admit(candidate); candidate == nil {
				continue
			}
			if w := weigh(candidate); w.less(best) && tried.add(candidate) && fails(candidate) {
				t, best, improved = candidate, w, true
				break
			}
		}
		if improved {
			unchanged = 0
		} else {
			start, unchanged = start+1, unchanged+1
		}
	}
}

type termSet map[uint32][]term.Value

// add reports whether t is new.
func (s termSet) add(t term.Value) bool {
	hash := term.Hash(t)
	if slices.ContainsFunc(s[hash], func(other term.Value) bool { return term.Equal(t, other) }) {
		return false
	}
	s[hash] = append(s[hash], t)
	return true
}

// A weight orders terms by their size, and then by how plain their atoms are.
type weight struct {
	size  int
	atoms float64
}

func (w weight) compare(other weight) int {
	return cmp.Or(cmp.Compare(w.size, other.size), cmp.Compare(w.atoms, other.atoms))
}

func (w weight) less(other weight) bool { return w.compare(other) < 0 }

func weigh(t term.Value) weight {
	w := weight{size: 1}
	switch t := t.(type) {
	case *term.Pair:
		for element := range term.Elements(t) {
			part := weigh(element)
			w.size, w.atoms = w.size+part.size, w.atoms+part.atoms
		}
	case bool:
		if t {
			w.atoms = 1
		}
	case *term.Symbol:
		w.atoms = spelling(t.Name())
	case *term.String:
		w.atoms = spelling(t.String())
	case *term.Complex:
		w.atoms = 100 + weigh(t.Real).atoms + weigh(t.Imag).atoms
	case int, *big.Int, *big.Rat, float64:
		x := term.Float(t)
		if w.atoms = math.Log1p(math.Abs(x)); math.IsNaN(x) || math.IsInf(x, 0) {
			w.atoms = 1000
		}
		if x < 0 {
			w.atoms += 0.1
		}
		if x != math.Trunc(x) {
			w.atoms += 20
		}
		if bigInteger(t) == nil {
			w.atoms += 20
		}
	}
	return w
}

func spelling(text string) (weight float64) {
	for _, r := range text {
		if weight += 2; 'a' <= r && r <= 'z' {
			weight -= float64('z'-r+1) / 32
		}
	}
	return weight
}

func (p *Pattern) moves(spots spots, i int) iter.Seq[term.Value] {
	return func(yield func(term.Value) bool) {
		whole, old := spots[0].term, spots[i].term
		// A subterm that comes several times is replaced everywhere when its first spot is reached.
		same := func(other spot) bool { return term.Equal(other.term, old) }
		everywhere := !slices.ContainsFunc(spots[:i], same) && slices.ContainsFunc(spots[i+1:], same)
		for smaller := range p.replacements(spots, i) {
			if !yield(spots.replace(i, smaller)) || everywhere && !yield(rewrite(whole, old, smaller)) {
				return
			}
		}
		if n, proper := term.Length(old); proper {
			for index := range n {
				for _, around := range []int{spots[i].parent, 0} {
					if around >= 0 && !yield(spots.replace(around, dropEverywhere(spots[around].term, n, index))) {
						return
					}
				}
			}
		}
	}
}

// dropEverywhere drops one index from the outermost lists of a length inside t.
func dropEverywhere(t term.Value, length, index int) term.Value {
	elements, proper := term.Slice(t)
	if !proper {
		return t
	}
	for i, element := range elements {
		if n, proper := term.Length(element); proper && n == length {
			elements[i] = splice(element, index, 1)
		} else {
			elements[i] = dropEverywhere(element, length, index)
		}
	}
	return term.List(elements...)
}

func (p *Pattern) replacements(spots spots, i int) iter.Seq[term.Value] {
	return func(yield func(term.Value) bool) {
		old := spots[i].term
		limit, more := weigh(old), true
		offer := func(t term.Value) { more = more && (!weigh(t).less(limit) || yield(t)) }
		for _, t := range p.smallestTerms() {
			offer(t)
		}
		for _, inner := range spots[i+1 : spots[i].end] {
			offer(inner.term)
		}
		if n, proper := term.Length(old); proper {
			for run := n; run > 0; run /= 2 {
				for index := 0; index+run <= n; index += run {
					offer(splice(old, index, run))
				}
			}
		}
		for _, t := range plainer(old) {
			offer(t)
		}
		for j, other := range spots {
			if (j < i || j >= spots[i].end) && other.end-j <= min(limit.size, largestBorrowed) {
				offer(other.term)
			}
		}
	}
}

// largestBorrowed bounds the subterms that are tried in other places, as each is tried in all.
const largestBorrowed = 8

// plainer returns atoms to try in place of one.
func plainer(atom term.Value) (atoms []term.Value) {
	switch atom := atom.(type) {
	case bool:
		return []term.Value{false}
	case *term.Symbol:
		name := []rune(atom.Name())
		for _, letter := range letters[:6] {
			atoms = append(atoms, term.Intern(string(letter)))
			if len(name) > 1 {
				atoms = append(atoms, term.Intern(string(name[:len(name)-1])+string(letter)))
			}
		}
		if len(name) > 1 {
			atoms = append(atoms, term.Intern(string(name[:len(name)-1])))
		}
	case *term.String:
		atoms = append(atoms, term.NewString(""))
		for i := range atom.Runes {
			atoms = append(atoms, &term.String{Runes: slices.Concat(atom.Runes[:i], atom.Runes[i+1:])},
				&term.String{Runes: slices.Concat(atom.Runes[:i], []rune{'a'}, atom.Runes[i+1:])})
		}
	case *term.Complex:
		return []term.Value{0, atom.Real, term.Rectangular(0, 1), term.Rectangular(0, atom.Imag)}
	case *big.Rat, float64:
		atoms = []term.Value{0, 1, -1, big.NewRat(1, 2), 0.0, 1.0, 0.5}
		if x := math.Trunc(term.Float(atom)); math.Abs(x) < 1<<53 {
			atoms = append(atoms, int(x), int(x)+1, int(x)-1, x, math.Trunc(x/2))
		}
	case int, *big.Int:
		n := bigInteger(atom)
		atoms = []term.Value{0, 1, 2, term.Integer(minus(zero, n))}
		for step, _ := divide(n, whole(2)); step.Sign() != 0; step, _ = divide(step, whole(2)) {
			atoms = append(atoms, term.Integer(minus(n, step)))
		}
		atoms = append(atoms, term.Integer(minus(n, whole(2*n.Sign()))))
	}
	return atoms
}

// smallestTerms returns the least term of each production that p leads to, the simplest first.
func (p *Pattern) smallestTerms() []term.Value {
	if p.smallest != nil {
		return p.smallest
	}
	known := termSet{}
	d := p.newDraw(rand.New(rand.NewPCG(0, 0)), Bounds{Retries: 10, plain: true})
	for _, rule := range p.rules() {
		for range 3 {
			d.patience = d.Retries * patiencePerRetry
			if t := d.whole(rule, place{budget: -3}); t != nil && known.add(t) {
				p.smallest = append(p.smallest, t)
			}
		}
	}
	slices.SortStableFunc(p.smallest, func(a, b term.Value) int { return weigh(a).compare(weigh(b)) })
	return p.smallest
}
