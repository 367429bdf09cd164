package dk

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

func check(text string) (*Session, string, error) {
	var out strings.Builder
	s, err := Check(source.NewFile("testdata/t.dk", text), []string{"testdata/lib"}, &out, new(limit.Guard))
	return s, out.String(), err
}

func fixtures(t testing.TB) (files []*source.File) {
	paths, _ := filepath.Glob("testdata/*.dk")
	for _, path := range paths {
		file, err := source.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	if len(files) == 0 {
		t.Fatal("no fixtures")
	}
	return files
}

// A fixture gives each line of its output in a comment of the form (;> line ;).
func TestFixtures(t *testing.T) {
	for _, file := range fixtures(t) {
		var out strings.Builder
		if _, err := Check(file, []string{"testdata/lib"}, &out, new(limit.Guard)); err != nil {
			t.Error(err)
			continue
		}
		got := strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n")
		want := regexp.MustCompile(`\(;> (.*) ;\)`).FindAllStringSubmatchIndex(file.Text, -1)
		if len(got) != len(want) {
			t.Fatalf("%s printed %d lines, want %d:\n%s", file.Name, len(got), len(want), &out)
		}
		for i, at := range want {
			if line := file.Span(at[2], at[3]); got[i] != line.Text() {
				t.Errorf("%s: got %s, want %s", line, got[i], line.Text())
			}
		}
	}
}

const prelude = `N : Type. B : Type. z : N. s : N -> N. t : B. def f : N -> N. def h : (N -> N) -> N.
V : N -> Type. nil : V z. cons : n : N -> V n -> V (s n). any : n : N -> V n.
`

// Each case marks the text at fault with « », and gives the words of the message after " ! ".
func TestRejections(t *testing.T) {
	for line := range strings.Lines(`def x : N := «t». ! wrong type it has: B expected: N
def x := s (s «t»). ! it has: B expected: N
def x : V (s z) := «nil». ! it has: V z expected: V (s z)
def x : n : N -> m : N -> V n := n => m => «any m». ! it has: V m expected: V n
def x : n : N -> N -> V n := n => n => «any n». ! it has: V n expected: V n
thm x : N := «s». ! it has: N -> N expected: N
thm one : N := s z. def x : V (s z) := «any one». ! it has: V one
def x := z «z». ! not a function
def x := «y => y». ! cannot be inferred
def x : N := «y => y». ! no function is expected
def x : N -> N := y : «B» => z. ! it has: B expected: N
x : «z». ! not a type it has: N
x : «V». ! not a type
x : N -> «z». ! not a type
x : «Type» -> Type. ! it has: Kind expected: Type
x : («N -> Type») -> N. ! it has: Kind expected: Type
def x := a : «Type» => z. ! it has: Kind
def x := «Type». ! a kind cannot
def x := y : N => «Type». ! a kind cannot
def x : Type := «Type». ! it has: Kind expected: Type
def x : N := «x». ! x is not declared
def x := «conz». ! did you mean cons?
def x := s «_». ! only in the left-hand side
«z» : N. ! already declared
x : N «:=» z. ! expected "."
thm x : N«.» ! expected ":="
x : N«» ! the file ends
«(;» (; ;) ! comment is not closed
x : «{|»N. ! name is not closed
#PRINT «"»x. ! string is not closed
x : N «→» N. ! unexpected character
«#EVAL2» z. ! did you mean #EVAL?
#EVAL[«FAST»] z. ! expected SNF
#EVAL s «t». ! it has: B
#INFER s «t». ! it has: B
#CHECK z == s «t». ! it has: B
#ASSERT «z» == s z. ! assertion fails: the two sides are not convertible left: z right: s z
#ASSERT «z» : B. ! assertion fails: this term has the wrong type
«#ASSERTNOT z == z». ! assertion fails
#REQUIRE «missing». ! cannot find the module missing
def x := «nat.secret». ! private
def x := «nat.pluss». ! did you mean nat.plus?
defac p [«z»]. ! it has: N expected: Type
defacu p [N, «t»]. ! it has: B expected: N
defac p [N]. [] «p z» --> s. ! must have two arguments
[] f z --> «t». ! it has: B expected: N
[] f «t» --> z. ! it has: B expected: N
[] f z «z» --> z. ! not a function
[] f («x => x») --> z. ! no function is expected
[x] «s x» --> x. ! s is static
thm one : N := z. [] «one» --> z. ! one is static
[x] «x» --> z. ! must start with a symbol
[x, y] f x --> s «y». ! y does not occur in the left-hand side
[] f «y» --> z. ! y is not declared
[x : «B»] f x --> z. ! it has: B expected: N
[x : «z»] f x --> z. ! not a type
[y, x : «V y»] f x --> z. ! y has no type
[F] f (F «z») --> z. ! only to distinct bound variables
[F] h (x => F x «x») --> z. ! only to distinct bound variables
[F] h (x => F x) --> h «F». ! needs at least as many arguments
[F] h (x «:» N => F x) --> z. ! takes no type
def g : (N -> N) -> (N -> N) -> N. [F] g (x => F x) «F» --> z. ! with 1 and with 0 arguments
def g : N -> B -> N. [x] g x «x» --> z. ! it has: N expected: B
def g : (n : N -> V n) -> N. [v] g (n => «v») --> z. ! depends on a bound variable
def g : (n : N -> V n -> N) -> N. [F] g (n => v => «F v n») --> z. ! depends on a bound variable
def g : n : N -> m : N -> V n -> V m. [n, m, v] g n m v --> «v». ! it has: V n expected: V m
def g : n : N -> V (s n) -> N. [n] g n «nil» --> z. ! it has: V z expected: V (s n)
def g : n : N -> V (f n) -> V n. [n, m] g n (any (f m)) --> «any m». ! it has: V m expected: V n
def g : N -> N -> N. [x] g «{x}» x --> z. ! before this bracket
[] h (x => «{x}») --> z. ! a bracket cannot use
[] f «{t}» --> z. ! it has: B expected: N
def g : k : (N -> N) -> V (k z) -> N. [] g «{N -> N}» nil --> z. ! it has: Type
[] f {s «t»} --> z. ! it has: B expected: N
def g : N -> N -> N. [x] g x «{x}» --> z. #EVAL g z (s z). ! found: s z expected: z
def g : n : N -> V (f n). [] f z --> z [] g z --> «nil». ! it has: V z expected: V (f z)`) {
		text, words, _ := strings.Cut(strings.TrimSpace(line), " ! ")
		before, rest, _ := strings.Cut(text, "«")
		marked, after, _ := strings.Cut(rest, "»")
		_, _, err := check(prelude + before + marked + after)
		d, ok := errors.AsType[*source.Diagnostic](err)
		if !ok {
			t.Errorf("%s: got %v, want a diagnostic", text, err)
		} else if int(d.At.Start) != len(prelude+before) || d.At.Text() != marked ||
			!strings.Contains(strings.Join(strings.Fields(d.Message), " "), words) {
			t.Errorf("%s: want %q, got\n%s", text, words, d.Render())
		}
	}
}

func TestModulesAreCheckedAndMayNotFormACycle(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"a": "#REQUIRE b.", "b": "x : a.T.", "bad": "x : x."} {
		if err := os.WriteFile(filepath.Join(dir, name+".dk"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for text, want := range map[string]string{"#REQUIRE a.": "depend on each other", "#REQUIRE bad.": "bad.dk:1:4: x is not"} {
		_, err := Check(source.NewFile(filepath.Join(dir, "t.dk"), text), nil, nil, new(limit.Guard))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestAnArgumentIsEvaluatedOnce(t *testing.T) {
	s, out, err := check(prelude + `[x] f x --> x.
		def both : N -> N -> N. [] both z z --> z.
		def twice : N -> N. [x] twice x --> both x x.
		[F] h (x => s (F x)) --> both (F z) (F z).
		#EVAL twice (twice (twice (f z))).
		#EVAL (y : N => h (x => s (both x y))) (f z).`)
	if err != nil || out != "z\nz\n" {
		t.Fatal(out, err)
	}
	if stats := s.Stats().String(); !regexp.MustCompile(`(?m)^  f +2$`).MatchString(stats) {
		t.Errorf("want one rewrite of f for each command:\n%s", stats)
	}
}

func TestDefinitionsAreShared(t *testing.T) {
	text := prelude + "def both : N -> N -> N. [] both z z --> z. def x0 := z."
	for i := range 80 {
		text += fmt.Sprintf(" def x%d := both x%d x%[2]d.", i+1, i)
	}
	if _, out, err := check(text + " #EVAL x80."); err != nil || out != "z\n" {
		t.Errorf("got %q and %v", out, err)
	}
}

func TestLongTermsAreBrokenIntoLines(t *testing.T) {
	long := strings.Repeat("x", 60)
	_, out, err := check(prelude + fmt.Sprintf("%s : N. g : N -> N -> N. #EVAL s (g %[1]s (s %[1]s)).", long))
	if want := fmt.Sprintf("s\n  (g\n     %s\n     (s %[1]s))\n", long); err != nil || out != want {
		t.Errorf("got %v\n%s", err, out)
	}
}

func TestDeepTerms(t *testing.T) {
	const depth = 120_000
	deep := strings.Repeat("s (", depth-1) + "s z" + strings.Repeat(")", depth-1)
	_, out, err := check(prelude + "[] f z --> z [n] f (s n) --> s (f n). def big := " + deep +
		". #ASSERT f big == big. #EVAL f big.")
	if err != nil || strings.Join(strings.Fields(out), " ") != deep {
		t.Errorf("got %d bytes and %v", len(out), err)
	}
}

// within checks text, and returns what stopped it, if something did.
func within(d time.Duration, text string) (stopped *limit.Exceeded) {
	guard := new(limit.Guard)
	defer time.AfterFunc(d, func() { guard.Stop(os.ErrDeadlineExceeded) }).Stop()
	defer func() {
		if p := recover(); p != nil {
			stopped = p.(*limit.Exceeded)
		}
	}()
	Check(source.NewFile("testdata/t.dk", text), []string{"testdata/lib"}, io.Discard, guard)
	return nil
}

func TestTheGuardStopsPrinting(t *testing.T) {
	text := prelude + "g : N -> N -> N. def d : N -> N -> N. [x] d z x --> s x [n, x] d (s n) x --> d n (g x x). #EVAL[WHNF] d (" +
		strings.Repeat("s (", 60) + "z" + strings.Repeat(")", 61) + " z."
	if within(50*time.Millisecond, text) == nil {
		t.Error("a term with 2^60 leaves was printed")
	}
}

func TestTheGuardStopsALoop(t *testing.T) {
	for _, command := range []string{"#EVAL f z.", "#EVAL[CBV] f z.", "#CHECK f z == z.", "def c : N. def k := f c. [] c --> s k. #EVAL c."} {
		if stopped := within(50*time.Millisecond, prelude+"[x] f x --> f x. "+command); stopped == nil || stopped.Running != "f" {
			t.Errorf("%s: got %v", command, stopped)
		}
	}
}

// Swapping names keeps a file well formed, so it reaches deeper into the checker than random bytes.
func TestMisnamedFixturesDoNotPanic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, file := range fixtures(t) {
		text := regexp.MustCompile(`\(;.*;\)|#ASSERT.*`).ReplaceAllString(file.Text, "")
		names := regexp.MustCompile(`\b(\w|[A-Z]?[a-z]+)\b`).FindAllStringIndex(text, -1)
		for range 300 {
			i := r.IntN(len(names))
			at, other := names[i], names[max(0, i-r.IntN(30))]
			within(20*time.Millisecond, text[:at[0]]+text[other[0]:other[1]]+text[at[1]:])
		}
	}
}

func FuzzCheck(f *testing.F) {
	for _, file := range fixtures(f) {
		f.Add([]byte(file.Text))
	}
	f.Fuzz(func(_ *testing.T, data []byte) { within(100*time.Millisecond, source.Decode(data)) })
}
