package source

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

var encodings = map[string]string{
	"UTF-8":                 "é\nb",
	"UTF-8 with a mark":     "\xEF\xBB\xBFé\nb",
	"CRLF":                  "é\r\nb",
	"CR":                    "é\rb",
	"Latin-1":               "\xE9\nb",
	"UTF-16LE":              "\xFF\xFE\xE9\x00\r\x00\n\x00b\x00",
	"UTF-16BE":              "\xFE\xFF\x00\xE9\x00\n\x00b",
	"UTF-16 without a mark": "\xE9\x00\n\x00b\x00",
}

func TestDecode(t *testing.T) {
	for name, data := range encodings {
		if got := Decode([]byte(data)); got != "é\nb" {
			t.Errorf("%s: %q", name, got)
		}
	}
	if got := Decode([]byte("λ \xE9")); got != "λ é" {
		t.Errorf("mixed encodings: %q", got)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range encodings {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text := Decode(data); !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Errorf("%q", text)
		}
	})
}

func TestUnreadable(t *testing.T) {
	folder := t.TempDir()
	if _, err := ReadFile(filepath.Join(folder, "absent")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file: %v", err)
	}
	_, err := ReadFile(folder)
	if _, ok := errors.AsType[*UnreadableError](err); !ok {
		t.Errorf("a folder: %v", err)
	}
}

func TestRender(t *testing.T) {
	file := NewFile("m.rkt", "(a\n λ\tbc)")
	at := strings.Index(file.Text, "bc")
	got := Errorf(file.Span(at, at+2), "bad %s", "name").Notef(file.Span(0, len(file.Text)), "in here").Render()
	want := `m.rkt:2:3: bad name
    2 |  λ bc)
      |    ^^
m.rkt:1:0: note: in here
    1 | (a
      | ^^
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := Errorf(Span{}, "nowhere").Render(); got != "nowhere\n" {
		t.Errorf("without a position: %q", got)
	}
}

func TestLongLinesAreCutAroundTheSpan(t *testing.T) {
	file := NewFile("m.rkt", strings.Repeat("a", 5000)+"X"+strings.Repeat("b", 5000))
	lines := strings.Split(Errorf(file.Span(5000, 5001), "here").Render(), "\n")
	if shown := []rune(lines[1]); len(shown) > 2*excerptWidth || shown[strings.Index(lines[2], "^")] != 'X' {
		t.Errorf("%s\n%s", lines[1], lines[2])
	}
}

func TestNearest(t *testing.T) {
	names := slices.Values([]string{"length", "lambda", "list", "last", "x"})
	for typed, want := range map[string]string{"lenght": "length", "lamda": "lambda", "lst": "last", "y": "", "vector": ""} {
		if got := Nearest(typed, names); got != want {
			t.Errorf("%s: got %q, want %q", typed, got, want)
		}
	}
}

func TestCharsBefore(t *testing.T) {
	f := NewFile("f", "λx\n\né\xff b\n")
	for offset := range f.Text + " " {
		if got, want := f.Span(offset, offset).CharsBefore(), utf8.RuneCountInString(f.Text[:offset]); got != want {
			t.Errorf("at %d: got %d, want %d", offset, got, want)
		}
	}
}
