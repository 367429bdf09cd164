package engine

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A wide graph of a pure relation is explored on several cores. Each worker has an engine of its
// own and walks depth-first; they share only the set of terms seen. A term is copied when it
// changes hands, so that two automata do not keep relabelling the same pairs.
//
// The result is a sorted set, so it does not depend on the schedule. That is why languages with
// binding forms are left out: which of several alpha-equivalent terms is kept would.

const (
	// wideGraph is how many terms a search must have seen before workers are worth their start-up.
	wideGraph  = 2048
	maxWorkers = 8
	shardBits  = 6
)

// helpers are the workers' engines. They serve search after search, with their code and states.
type helpers struct {
	engines []*Engine
	guard   limit.Guard // stops them
	host    sync.Mutex  // the host, and the leader's engine that it calls, run one escape at a time
	inHost  bool        // stays set after an escape that panicked, so that no other follows it
}

type crew struct {
	*helpers
	leader *explorer
	seen   [1 << shardBits]shard

	lock    sync.Mutex
	offered sync.Cond
	spare   []term.Value
	busy    int
	hungry  atomic.Int32 // workers that wait for a term

	// What ended the leader's thread during an escape. Killing a thread is said only once.
	ended atomic.Pointer[limit.Exceeded]
}

type shard struct {
	sync.Mutex
	termSet
	_ [64]byte // keeps two locks off one cache line
}

var errAbandoned = errors.New("the parallel search was abandoned")

// canShare reports whether the search may be handed to workers.
func (x *explorer) canShare() bool {
	return x.TermsOnly && x.unseen() && x.Goal == nil && x.engine.Profile == nil && runtime.GOMAXPROCS(0) > 1 &&
		x.engine.machine.Binders(x.Language).None()
}

// shared does the whole search on workers. It reports false if one of them met an error or a
// limit; the ordinary search then goes on, and meets the first such in its own order.
func (x *explorer) shared(start term.Value) bool {
	h := x.engine.takeHelpers()
	defer func() { x.engine.helpers = h }()
	workers := make([]*explorer, len(h.engines))
	c := &crew{helpers: h, leader: x, spare: []term.Value{copyTerm(start)}, busy: len(workers)}
	c.offered.L = &c.lock
	for i := range c.seen {
		c.seen[i].termSet = x.newSet()
	}
	defer x.engine.leave(&x.relation.callee, x.engine.enter(&x.relation.callee))
	var running sync.WaitGroup
	for i := range workers {
		running.Go(func() { workers[i] = c.work(h.engines[i]) })
	}
	c.await(&running)
	if ended := c.ended.Load(); ended != nil {
		panic(ended)
	} else if c.guard.Stopped() {
		return false
	}
	x.ends = x.newSet()
	for _, w := range workers {
		x.ends.addAll(&w.ends)
	}
	if x.All {
		for i := range c.seen {
			x.ends.addAll(&c.seen[i].termSet)
		}
	}
	return true
}

// await passes the leader's limits on to the workers until they are done.
func (c *crew) await(running *sync.WaitGroup) {
	done := make(chan struct{})
	go func() { running.Wait(); close(done) }()
	tick := time.NewTicker(5 * time.Millisecond)
	defer tick.Stop()
	for {
		select {
		case <-done:
			return
		case <-tick.C:
			if c.leader.engine.guard.Stopped() {
				c.abandon()
			}
		}
	}
}

func (c *crew) abandon() {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.guard.Stop(errAbandoned)
	c.offered.Broadcast()
}

// work returns nil if it met an error or a limit.
func (c *crew) work(e *Engine) *explorer {
	defer func() {
		if p := recover(); p != nil {
			if exceeded, ok := p.(*limit.Exceeded); ok && exceeded.Cause != errAbandoned {
				c.ended.Store(exceeded)
			}
			c.abandon()
		}
	}()
	w := e.newExplorer(c.leader.Search)
	for c.take(w) {
		for len(w.todo) > 0 {
			first := len(w.todo) - 1
			w.expand(w.pop())
			kept := w.todo[:first]
			for _, t := range w.todo[first:] {
				if c.firstSight(t) {
					kept = append(kept, t)
				}
			}
			if w.todo = kept; len(kept) > 1 && c.hungry.Load() > 0 {
				c.give(w)
			}
		}
	}
	return w
}

// takeHelpers leaves the engine without any, in case another thread starts a search meanwhile.
func (e *Engine) takeHelpers() *helpers {
	h := e.helpers
	if e.helpers = nil; h == nil {
		h = new(helpers)
		for range min(runtime.GOMAXPROCS(0), maxWorkers) {
			h.engines = append(h.engines, h.newEngine(e))
		}
	}
	h.guard.Reset()
	h.guard.Meter, h.inHost = e.guard.Meter, false
	for _, helper := range h.engines {
		helper.SetCaching(e.caching)
		helper.CacheSize = e.CacheSize
	}
	return h
}

func (h *helpers) newEngine(leader *Engine) *Engine {
	e := New(nil, &h.guard)
	e.worker = true
	e.machine.Gate = func(escape *model.Escape, args []term.Value) term.Value {
		h.host.Lock()
		defer h.host.Unlock()
		if h.inHost {
			panic(errAbandoned)
		}
		h.inHost, leader.DefaultLanguage = true, e.DefaultLanguage
		result := escape.Call(leader.machine.Thread, args)
		h.inHost = false
		return result
	}
	return e
}

func (c *crew) firstSight(t term.Value) bool {
	s := &c.seen[term.Hash(t)>>(31-shardBits)&(1<<shardBits-1)]
	s.Lock()
	_, added := s.add(t)
	s.Unlock()
	return added
}

// take waits for spare terms, and reports false when there will be no more.
func (c *crew) take(w *explorer) bool {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.busy--
	c.hungry.Add(1)
	for len(c.spare) == 0 && c.busy > 0 && !c.guard.Stopped() {
		c.offered.Wait()
	}
	c.hungry.Add(-1)
	if len(c.spare) == 0 || c.guard.Stopped() {
		c.offered.Broadcast()
		return false
	}
	c.busy++
	w.todo, c.spare = append(w.todo, c.spare...), nil
	return true
}

// give parts with the older half of a worker's terms, which lead to the most work.
func (c *crew) give(w *explorer) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if len(c.spare) > 0 {
		return
	}
	half := len(w.todo) / 2
	c.spare, _ = term.Slice(copyTerm(term.List(w.todo[:half]...)))
	w.todo = append(w.todo[:0], w.todo[half:]...)
	c.offered.Signal()
}

// copyTerm returns t in new pairs, which share structure as the old ones do.
func copyTerm(t term.Value) term.Value { return copier{}.copy(t, 0) }

type copier map[*term.Pair]*term.Pair

func (c copier) copy(t term.Value, depth limit.Depth) term.Value {
	p, ok := t.(*term.Pair)
	if !ok {
		return t
	}
	if depth.Full() {
		return limit.OnNewStack(func() term.Value { return c.copy(p, 0) })
	}
	if c[p] == nil {
		copied := term.Cons(c.copy(p.Car, depth+1), c.copy(p.Cdr, depth+1))
		c[p] = copied
	}
	return c[p]
}
