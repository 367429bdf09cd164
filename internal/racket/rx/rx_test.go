package rx

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
)

// randomPattern stays within what Go's regexp shares, and repeats nothing that may be empty.
func randomPattern(r *rand.Rand, depth int) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	if depth == 0 {
		return pick("a", "b", ".", "[^a]", `\w`)
	}
	a, b := randomPattern(r, depth-1), randomPattern(r, r.IntN(depth))
	repeat := pick("*", "+", "?", "*?", "+?", "{2}", "{1,2}", "{0,2}?")
	return pick(a+b, "("+a+"|"+b+")", "(?:"+a+")"+repeat+b, a+"("+b+")"+repeat, "^"+a, a+"$", a+`\b`)
}

func TestMatchesAgreeWithGo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		pattern := randomPattern(r, 3)
		compiled, err := Compile([]rune(pattern), true, false)
		if err != nil {
			t.Fatalf("%s: %v", pattern, err)
		}
		text := make([]rune, r.IntN(8))
		for i := range text {
			text[i] = rune("aab "[r.IntN(4)])
		}
		got, want := compiled.Find(text, 0, new(limit.Guard)), regexp.MustCompile(pattern).FindStringSubmatchIndex(string(text))
		if !slices.Equal(got, want) {
			t.Fatalf("%s on %q: got %v, want %v", pattern, string(text), got, want)
		}
	}
}

// stops reports whether the guard ended a search that was given a few milliseconds.
func stops(r *Regexp, text string) (stopped bool) {
	guard := new(limit.Guard)
	defer time.AfterFunc(20*time.Millisecond, func() { guard.Stop(errors.New("late")) }).Stop()
	defer func() {
		failure := recover()
		if _, stopped = failure.(*limit.Exceeded); failure != nil && !stopped {
			panic(failure)
		}
	}()
	r.Find([]rune(text), 0, guard)
	return false
}

func TestTheGuardStopsBacktracking(t *testing.T) {
	if r, _ := Compile([]rune("(a+)+b"), false, false); !stops(r, strings.Repeat("a", 100)) {
		t.Error("the search ended by itself")
	}
}

// FuzzCompile holds that no pattern makes compiling or matching panic.
func FuzzCompile(f *testing.F) {
	for _, pattern := range []string{`(a|b*)+\1`, `(?<=a{1,3})(?i:[^\d[:alpha:]x-z])`, `(?(1)a|(?>b))()\p{Ll}`, `((){9999}){9999}`} {
		f.Add(pattern, "aab1")
	}
	f.Fuzz(func(t *testing.T, pattern, text string) {
		for _, perl := range []bool{false, true} {
			if r, err := Compile([]rune(pattern), perl, false); err == nil {
				stops(r, text)
			}
		}
	})
}
