package coq

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Test is a question that the model put to the engine, with the answer.
type Test struct {
	model.Record
	Work int // an estimate of what Coq must do to answer it
}

// A Recorder collects a model's tests while it runs. As the engine's observer it estimates their
// work: the size of each call's arguments, with a remembered call counted again in full, since
// Coq remembers nothing.
type Recorder struct {
	Tests      []Test
	Unrecorded int // how many more there were
	Claims     []model.Claim

	work    int // so far
	charged int // to the tests so far
	running []running
	costs   map[call]int
}

type call struct {
	definition model.Definition
	hash       uint32
}

type running struct {
	call
	before int
}

// maxRecords bounds the memory that a model with random tests can take.
const maxRecords = 100_000

// Record adds a test, and charges it with the work done since the last.
func (r *Recorder) Record(record model.Record) {
	if len(r.Tests) < maxRecords {
		r.Tests = append(r.Tests, Test{record, r.work - r.charged + sizeUpTo(record.Input, maxTestSize)})
	} else {
		r.Unrecorded++
	}
	r.charged = r.work
}

// Proved adds a claim.
func (r *Recorder) Proved(c model.Claim) { r.Claims = append(r.Claims, c) }

// Enter implements the engine's Observer.
func (r *Recorder) Enter(d model.Definition, args term.Value, cached bool) {
	c := call{d, term.Hash(args)}
	r.running = append(r.running, running{c, r.work})
	if r.work-r.charged > maxTestWork {
		r.work += maxTestWork // no need to be exact, which takes time
		return
	}
	if cost, known := r.costs[c]; cached && known {
		r.work += cost
		return
	}
	size := sizeUpTo(args, 10*maxTestSize)
	switch d := d.(type) {
	case *model.Relation:
		r.work += size * (1 + len(d.Rules))
	case *model.Metafunction:
		r.work += size + len(d.Clauses)
	case *model.Judgment:
		r.work += size + len(d.Rules)
	}
}

// Leave implements the engine's Observer.
func (r *Recorder) Leave(d model.Definition, _ term.Value) {
	// Calls that ended in an error were never left.
	for i, entry := range slices.Backward(r.running) {
		if entry.definition == d {
			if r.costs == nil {
				r.costs = map[call]int{}
			}
			if _, known := r.costs[entry.call]; !known && len(r.costs) < maxRecords {
				r.costs[entry.call] = min(r.work-entry.before, maxTestWork)
			}
			r.running = r.running[:i]
			return
		}
	}
}

// Fired implements the engine's Observer.
func (*Recorder) Fired(model.Definition, any) {}

func sizeUpTo(v term.Value, most int) int {
	size := 1
	for p, ok := v.(*term.Pair); ok && size < most; p, ok = p.Cdr.(*term.Pair) {
		size += sizeUpTo(p.Car, most-size)
	}
	return size
}
