package lambda

// An Arena allocates terms in blocks, which is faster than one by one. A block lives as long as
// any term in it, so an arena suits terms that die together. The zero Arena is ready.
type Arena struct {
	terms block[Term]
	args  block[*Term]
}

// Blocks start small, so that an arena that is little used costs little.
const maxBlock = 256

type block[T any] struct {
	free []T
	size int
}

func (b *block[T]) take(n int) []T {
	if len(b.free) < n {
		b.size = min(2*b.size+2, maxBlock)
		b.free = make([]T, max(b.size, n))
	}
	taken := b.free[:n:n]
	b.free = b.free[n:]
	return taken
}

// Args returns room for n arguments.
func (a *Arena) Args(n int) []*Term { return a.args.take(n) }

// NewAtom is the function NewAtom.
func (a *Arena) NewAtom(kind Kind, index int, name string) *Term {
	t := &a.terms.take(1)[0]
	*t = *NewAtom(kind, index, name)
	return t
}

// Apply is the function Apply.
func (a *Arena) Apply(head *Term, args ...*Term) *Term {
	if len(args) == 0 {
		return head
	}
	return a.terms.take(1)[0].setApp(head, args)
}
