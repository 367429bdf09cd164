package table

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// changeable reports whether v may be mutated. Other packages' values say so by a Mutable method.
func changeable(v term.Value) bool {
	switch v := v.(type) {
	case *term.String:
		return !v.Immutable
	case *term.Bytes:
		return !v.Immutable
	case *term.Vector:
		return !v.Immutable
	case *term.Box:
		return !v.Immutable
	case interface{ Mutable() bool }:
		return v.Mutable()
	}
	return false
}

// EqualAlways is equal-always?: equal?, except that a mutable part equals only itself.
func EqualAlways(a, b term.Value) bool { return equalAlways(a, b, 0) }

func equalAlways(a, b term.Value, depth limit.Depth) bool {
	if depth.Full() {
		return limit.OnNewStack(func() bool { return equalAlways(a, b, 0) })
	}
	if a, b = term.Unwrapped(a), term.Unwrapped(b); changeable(a) || changeable(b) {
		return a == b
	}
	return EqualBy(a, b, func(x, y term.Value) bool { return equalAlways(x, y, depth+1) })
}

// EqualBy is equal?/recur: it compares two values one level deep, and their parts by a function.
func EqualBy(a, b term.Value, parts func(a, b term.Value) bool) bool {
	if a == b {
		return true
	}
	a, b = term.Through(a), term.Through(b)
	switch a := a.(type) {
	case *term.Pair:
		b, ok := b.(*term.Pair)
		return ok && parts(a.Car, b.Car) && parts(a.Cdr, b.Cdr)
	case *term.Box:
		b, ok := b.(*term.Box)
		return ok && parts(a.Value, b.Value)
	case *term.Vector:
		b, ok := b.(*term.Vector)
		return ok && slices.EqualFunc(a.Items, b.Items, parts)
	case term.Structural:
		return a.EqualTo(b, parts)
	}
	return term.Equal(a, b)
}

// AlwaysCode returns a code on which equal-always? values agree, and that no mutation changes.
// It looks only at a list's own elements.
func AlwaysCode(v term.Value) (code uint32) {
	for p, ok := v.(*term.Pair); ok; p, ok = v.(*term.Pair) {
		code, v = term.Mix(code, shallowCode(p.Car)), p.Cdr
	}
	return code + shallowCode(v)
}

func shallowCode(v term.Value) uint32 {
	if v = term.Unwrapped(v); changeable(v) {
		return IdentityCode(v)
	}
	switch v.(type) {
	case *term.Pair, *term.Vector, *term.Box, term.Structural:
		return 0
	}
	return term.Hash(v)
}
