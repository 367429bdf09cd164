package coq

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Test is a question that the model put to the engine, with the answer.
type Test struct {
	model.Record
	Work int // an estimate of what Coq must do to answer it
	trace
}

// A trace is what happened in the course of a call.
type trace struct {
	ran    [8]uint64 // a bit for each escape, which others may share
	doubts doubt
	// largest is the call with the largest arguments, which shows how hard the terms are to match.
	largest sample
}

type sample struct {
	definition model.Definition
	args       term.Value
	size       int
}

func escapeBit(at source.Span) (word int, mask uint64) {
	bit := (uint(at.Start)*31 + uint(at.End)) % 509
	return int(bit / 64), 1 << (bit % 64)
}

// mayHaveRun is false only if the escape written at a place did not run.
func (t *trace) mayHaveRun(at source.Span) bool {
	word, mask := escapeBit(at)
	return t.ran[word]&mask != 0
}

func (t *trace) add(other trace) {
	for i, word := range other.ran {
		t.ran[i] |= word
	}
	t.doubts |= other.doubts
	if other.largest.size > t.largest.size {
		t.largest = other.largest
	}
}

// A Recorder collects a model's tests while it runs. As the engine's observer it estimates their
// work: the size of each call's arguments, with a remembered call counted again in full, since
// Coq remembers nothing. A remembered call also leaves its trace again.
type Recorder struct {
	Tests      []Test
	Unrecorded int // how many more there were
	Claims     []model.Claim

	work    int   // so far
	charged int   // to the tests so far
	pending trace // since the last test
	running []running
	calls   map[call]cost
	// sums has the traces of all the calls of each definition, and searches those of a relation
	// since it was last taken to its normal forms, which other tests can interrupt.
	sums, searches map[model.Definition]*trace
	lastStep       []any // the rules that fired in the step that ended last
	program        survey
}

type call struct {
	definition model.Definition
	hash       uint32
}

type cost struct {
	work int
	trace
}

type running struct {
	call
	before int
	trace
	fired []any
}

// maxRecords bounds the memory that a model with random tests can take.
const maxRecords = 100_000

// NewRecorder returns a recorder that has seen nothing.
func NewRecorder() *Recorder {
	return &Recorder{calls: map[call]cost{}, sums: map[model.Definition]*trace{}, searches: map[model.Definition]*trace{}}
}

// Record adds a test, and charges it with the work done since the last.
func (r *Recorder) Record(record model.Record) {
	if search := r.searches[record.Definition]; search != nil && record.Kind == model.Normalized {
		r.pending.add(*search)
		delete(r.searches, record.Definition)
	}
	if len(r.Tests) < maxRecords {
		r.Tests = append(r.Tests, Test{record, r.work - r.charged + sizeUpTo(record.Input, maxTestSize), r.pending})
	} else {
		r.Unrecorded++
	}
	r.charged, r.pending = r.work, trace{}
}

// Proved adds a claim.
func (r *Recorder) Proved(c model.Claim) { r.Claims = append(r.Claims, c) }

// Escaped notes that the escape written at a place is about to run.
func (r *Recorder) Escaped(at source.Span) {
	var t trace
	word, mask := escapeBit(at)
	t.ran[word] = mask
	r.note(t)
}

func (r *Recorder) note(t trace) {
	r.pending.add(t)
	if len(r.running) > 0 {
		r.running[len(r.running)-1].add(t)
	}
}

// Enter implements the engine's Observer.
func (r *Recorder) Enter(d model.Definition, args term.Value, cached bool) {
	c := call{d, term.Hash(args)}
	r.running = append(r.running, running{call: c, before: r.work})
	earlier, known := r.calls[c]
	if cached && known {
		r.note(earlier.trace)
	} else if sum := r.sums[d]; cached && sum != nil {
		r.note(*sum)
	}
	if r.work-r.charged > maxTestWork {
		r.work += maxTestWork // no need to be exact, which takes time
		return
	}
	if cached && known {
		r.work += earlier.work
		return
	}
	size := sizeUpTo(args, 10*maxTestSize)
	r.note(trace{largest: sample{d, args, size}})
	r.work += usualWork(d, size)
}

// usualWork is what one call costs, apart from those that it makes, if matching takes linear time.
func usualWork(d model.Definition, size int) int {
	switch d := d.(type) {
	case *model.Relation:
		return size * (1 + len(d.Rules))
	case *model.Metafunction:
		return size + len(d.Clauses)
	case *model.Judgment:
		return size + len(d.Rules)
	}
	return size
}

// Leave implements the engine's Observer.
func (r *Recorder) Leave(d model.Definition, _ term.Value) {
	var inner trace
	// Calls that ended in an error were never left.
	for i, entry := range slices.Backward(r.running) {
		if inner.add(entry.trace); entry.definition != d {
			continue
		}
		if _, known := r.calls[entry.call]; !known && len(r.calls) < maxRecords {
			r.calls[entry.call] = cost{min(r.work-entry.before, maxTestWork), inner}
		}
		accumulate(r.sums, d, inner)
		if _, isStep := d.(*model.Relation); isStep {
			accumulate(r.searches, d, inner)
			r.lastStep = entry.fired
		}
		if r.running = r.running[:i]; i > 0 {
			r.running[i-1].add(inner)
		}
		return
	}
}

func accumulate(traces map[model.Definition]*trace, d model.Definition, t trace) {
	if traces[d] == nil {
		traces[d] = &trace{}
	}
	traces[d].add(t)
}

// Fired implements the engine's Observer.
func (r *Recorder) Fired(d model.Definition, rule any) {
	if _, isStep := d.(*model.Relation); isStep && len(r.running) > 0 {
		top := &r.running[len(r.running)-1]
		top.fired = append(top.fired, rule)
	}
}

func sizeUpTo(v term.Value, most int) int {
	size := 1
	for p, ok := v.(*term.Pair); ok && size < most; p, ok = p.Cdr.(*term.Pair) {
		size += sizeUpTo(p.Car, most-size)
	}
	return size
}
