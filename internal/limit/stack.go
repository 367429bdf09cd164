package limit

// Overflowing a Go stack is fatal, at about 1 GB. A recursion whose depth the input decides
// therefore counts its depth and moves to a new goroutine now and then:
//
//	func size(t Tree, depth limit.Depth) int {
//		if depth.Full() {
//			return limit.OnNewStack(func() int { return size(t, 0) })
//		}
//		return 1 + size(t.Left, depth+1)
//	}

// Depth counts the levels of a recursion on the current goroutine.
type Depth int32

// segment levels of a few kilobytes each stay well below Go's bound.
const segment Depth = 50_000

// Full reports whether the recursion should continue with OnNewStack.
func (d Depth) Full() bool { return d >= segment }

// OnNewStack runs f on a new goroutine and waits for it. A panic in f continues in the caller.
func OnNewStack[T any](f func() T) T {
	var result T
	panicked := make(chan any)
	go func() {
		defer func() { panicked <- recover() }()
		result = f()
	}()
	if p := <-panicked; p != nil {
		panic(p)
	}
	return result
}
