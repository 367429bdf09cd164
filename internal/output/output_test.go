package output

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func wantNames(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestReplacesOnlyUneditedOutput(t *testing.T) {
	for _, name := range strings.Fields("a.v Makefile _CoqProject a.html a.SVG a.dot a.tex a.xml a.json") {
		path := filepath.Join(t.TempDir(), "new", name)
		must(t, Write(path, []byte("1")))
		must(t, os.WriteFile(path, bytes.ReplaceAll(read(t, path), []byte("\n"), []byte("\r\n")), 0o666))
		must(t, Write(path, []byte("2")))
		written := string(read(t, path))
		if !strings.HasPrefix(written, "2\n") {
			t.Errorf("%s holds %q", name, written)
		}
		for _, users := range []string{"mine", "3" + written[1:], written + "more\n"} {
			must(t, os.WriteFile(path, []byte(users), 0o666))
			if err := Write(path, []byte("4")); !errors.Is(err, ErrUsersFile) || !errors.Is(Check(path), ErrUsersFile) {
				t.Errorf("%s over %q: %v", name, users, err)
			}
			if got := string(read(t, path)); got != users {
				t.Errorf("%s: %q became %q", name, users, got)
			}
		}
	}
}

func TestJSONKeepsItsValue(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.json")
	must(t, Write(path, []byte("[1,2]")))
	var got []int
	if must(t, json.Unmarshal(read(t, path), &got)); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("got %v", got)
	}
}

func TestFolderIsWholeOrUntouched(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "mine.v"), []byte("mine"), 0o666))
	must(t, os.Mkdir(filepath.Join(dir, "folder.v"), 0o777))
	for name, want := range map[string]error{
		"mine.v": ErrUsersFile, "folder.v": ErrNotRegular, "a.bin": ErrUnknownFormat, "../a.v": ErrOutsideFolder,
	} {
		if err := WriteDir(dir, []File{{"sub/a.v", nil}, {name, nil}}, nil); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", name, err, want)
		}
	}
	if WriteDir(dir, []File{{"sub/a.v", nil}, {"sub/" + strings.Repeat("x", 300) + "/a.v", nil}}, nil) == nil {
		t.Error("wrote into a folder with an impossible name")
	}
	wantNames(t, dir, "folder.v", "mine.v")
}

func TestStaleFilesGoAndCurrentOnesKeepTheirTime(t *testing.T) {
	dir := t.TempDir()
	isCoq := func(name string) bool { return strings.HasSuffix(name, ".v") }
	must(t, WriteDir(dir, []File{{"kept.v", nil}, {"old.v", nil}, {"page.html", nil}}, isCoq))
	must(t, os.WriteFile(filepath.Join(dir, "mine.v"), []byte("mine"), 0o666))
	kept, then := filepath.Join(dir, "kept.v"), time.Unix(1e9, 0)
	must(t, os.Chtimes(kept, then, then))
	must(t, WriteDir(dir, []File{{"kept.v", nil}}, isCoq))
	wantNames(t, dir, "kept.v", "mine.v", "page.html")
	if info, err := os.Stat(kept); err != nil || !info.ModTime().Equal(then) {
		t.Errorf("an unchanged file was rewritten (%v)", err)
	}
}

func TestWritesThroughALinkToAnEmptyFile(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target.tex"), filepath.Join(dir, "link.tex")
	must(t, os.WriteFile(target, nil, 0o666))
	must(t, os.Symlink(target, link))
	must(t, Write(link, []byte("x")))
	if got := read(t, target); !bytes.HasPrefix(got, []byte("x\n% ")) {
		t.Errorf("the target holds %q", got)
	}
}
