package vm

// A prefab type is identified by its key: for it and then for each ancestor, the name, the number of
// fields that the constructor takes, the automatic fields with their value, and the mutable fields.
// In (house (1 no) building 2 #(1)) the first count is left to the size of the instance.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// maxPrefabFields is Racket's own bound.
const maxPrefabFields = 32768

type prefabName struct {
	name   string
	own    int
	parent *StructType
}

type prefabTypes map[prefabName][]*StructType

// Prefab returns the runtime's one prefab type with a name, a number of own fields, all
// immutable, and a parent, which may be nil.
func (rt *Runtime) Prefab(name string, own int, parent *StructType) *StructType {
	return rt.PrefabLike(&StructType{Name: name, Parent: parent, Own: own})
}

// PrefabLike returns the runtime's one prefab type with the name, parent and fields of a draft.
func (rt *Runtime) PrefabLike(draft *StructType) *StructType {
	types := *Extension(rt, func(*Runtime) *prefabTypes { return &prefabTypes{} })
	name := prefabName{draft.Name, draft.Own, draft.Parent}
	for _, t := range types[name] {
		if slices.EqualFunc(t.qualities(), draft.qualities(), term.Equal) {
			return t
		}
	}
	draft.Prefab = true
	types[name] = append(types[name], draft.Define())
	return draft
}

// qualities returns the parts of a key that describe automatic and mutable fields.
func (t *StructType) qualities() (parts []Value) {
	if t.Auto > 0 {
		parts = append(parts, term.List(t.Auto, t.AutoValue))
	}
	var mutable []Value
	for i := range t.Own - t.Auto {
		if t.Mutable != nil && t.Mutable[i] {
			mutable = append(mutable, i)
		}
	}
	if mutable != nil {
		parts = append(parts, &term.Vector{Items: mutable, Immutable: true})
	}
	return parts
}

// PrefabKey returns the shortest key of a prefab type.
func (t *StructType) PrefabKey() Value {
	key := append([]Value{term.Intern(t.Name)}, t.qualities()...)
	for p := t.Parent; p != nil; p = p.Parent {
		key = append(append(key, term.Intern(p.Name), p.Own-p.Auto), p.qualities()...)
	}
	if len(key) == 1 {
		return key[0]
	}
	return term.List(key...)
}

// PrefabType returns the type with a number of fields that a key describes, or nil.
func (rt *Runtime) PrefabType(key Value, fields int) *StructType {
	parts, isList := term.Slice(key)
	if !isList {
		parts = []Value{key}
	}
	var t *StructType
	for end := len(parts); end > 0; {
		start := end - 1
		for start > 0 && !Is[*term.Symbol](parts[start]) {
			start--
		}
		draft := prefabDraft(parts[start:end], fields, start == 0)
		if draft == nil {
			return nil
		}
		draft.Parent = t
		t, fields, end = rt.PrefabLike(draft), fields-draft.Own, start
	}
	if fields != 0 {
		return nil
	}
	return t
}

// prefabDraft reads one type's part of a key. It has at most room fields, and all of them if it is the first.
func prefabDraft(parts []Value, room int, first bool) *StructType {
	name, named := next[*term.Symbol](&parts)
	given, counted := next[int](&parts)
	automatic, hasAutomatic := next[*term.Pair](&parts)
	mutable, hasMutable := next[*term.Vector](&parts)
	if !named || !counted && !first || len(parts) > 0 {
		return nil
	}
	draft := &StructType{Name: name.Name()}
	if hasAutomatic {
		items, _ := term.Slice(automatic)
		count, ok := next[int](&items)
		if !ok || count < 0 || count > room || len(items) != 1 {
			return nil
		}
		draft.Auto, draft.AutoValue = count, items[0]
	}
	if !counted {
		given = room - draft.Auto
	}
	if given < 0 || given > min(room, maxPrefabFields)-draft.Auto {
		return nil
	}
	draft.Own = given + draft.Auto
	draft.Mutable = append(make([]bool, given), slices.Repeat([]bool{true}, draft.Auto)...)
	if !hasMutable {
		return draft
	}
	for _, index := range mutable.Items {
		i, ok := index.(int)
		if !ok || i < 0 || i >= draft.Own {
			return nil
		}
		draft.Mutable[i] = true
	}
	return draft
}

// next takes the first of the parts if it is a T.
func next[T any](parts *[]Value) (v T, ok bool) {
	if len(*parts) > 0 {
		if v, ok = (*parts)[0].(T); ok {
			*parts = (*parts)[1:]
		}
	}
	return v, ok
}
