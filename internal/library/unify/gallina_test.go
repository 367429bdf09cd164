package unify_test

// Translations between Coq's terms, as Set Printing All shows them, and the solver's notation.

import (
	"slices"
	"strings"
)

type tokens []string

func tokenize(text string) *tokens {
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ", "{", " ( ", "}", " ) ", ",", " , ", "@", "").Replace(text)
	return new(tokens(append(strings.Fields(spaced), ")")))
}

func (t *tokens) peek() string { return (*t)[0] }

func (t *tokens) next() (token string) {
	token, *t = (*t)[0], (*t)[1:]
	return token
}

// fromCoq drops casts, and the types of the variables of functions.
func (t *tokens) fromCoq() string {
	if binder := t.peek(); binder == "forall" || binder == "fun" {
		var names, typed []string
		for t.next(); t.peek() != "," && t.peek() != "=>"; {
			bracketed, first := t.peek() == "(", len(names)
			if bracketed {
				t.next()
			}
			for name := t.next(); name != ":"; name = t.next() {
				names = append(names, name)
			}
			typ := t.fromCoq()
			for _, name := range names[first:] {
				typed = append(typed, "("+name+" "+typ+")")
			}
			if bracketed {
				t.next()
			}
		}
		if t.next(); binder == "fun" {
			return "(lambda (" + strings.Join(names, " ") + ") " + t.fromCoq() + ")"
		}
		return "(forall " + strings.Join(typed, " ") + " " + t.fromCoq() + ")"
	}
	var parts []string
	for !slices.Contains([]string{")", ",", "=>", ":"}, t.peek()) {
		part := t.next()
		if part == "(" {
			if part = t.fromCoq(); t.next() == ":" {
				t.fromCoq()
				t.next()
			}
		}
		parts = append(parts, part)
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// toCoq makes every argument explicit. It has no hole for an unknown, so Coq's solver has no part.
func (t *tokens) toCoq() string {
	switch token := t.next(); {
	case token == "Prop" || token == "Set" || token == "Type":
		return token
	case token != "(":
		return "(@" + token + ")"
	}
	defer t.next()
	switch head := t.peek(); head {
	case "lambda", "forall":
		name := (*t)[2]
		if *t = (*t)[3:]; head == "lambda" {
			t.next()
			return "(fun " + name + " => " + t.toCoq() + ")"
		}
		domain := t.toCoq()
		t.next()
		return "(forall " + name + " : " + domain + ", " + t.toCoq() + ")"
	case "->":
		t.next()
		return "(" + t.toCoq() + " -> " + t.toCoq() + ")"
	}
	parts := []string{"@" + t.next()}
	for t.peek() != ")" {
		parts = append(parts, t.toCoq())
	}
	return "(" + strings.Join(parts, " ") + ")"
}
