// Package coqtest runs Coq for tests. It compiles the theory once for each version of its
// sources and keeps the result, which the tests of all packages share.
package coqtest

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// staleAfter is how long a compiled theory is kept once no test has used it.
const staleAfter = 24 * time.Hour

// Theory returns a folder that holds the compiled theory, for `-Q folder Reduct`.
// It skips the test if Coq is missing.
func Theory(t testing.TB) string {
	t.Helper()
	for _, tool := range []string{"coqc", "coq_makefile", "make"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
	dir, err := compile()
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// Run compiles a Coq file that may require the theory, and returns what Coq prints.
func Run(t testing.TB, source string) (string, error) {
	t.Helper()
	theory, dir := Theory(t), t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "Test.v"), []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	return command(dir, "coqc", "-q", "-Q", theory, "Reduct", "Test.v")
}

// Precompile copies the compiled theory into an export, so that make need not compile it again.
func Precompile(t testing.TB, export string) {
	t.Helper()
	theory := Theory(t)
	files, err := Sources()
	if err != nil {
		t.Fatal(err)
	}
	delete(files, "_CoqProject")
	now := time.Now()
	for name := range files {
		copied := filepath.Join(export, "Reduct", name+"o")
		compiled, err := os.ReadFile(filepath.Join(theory, name+"o"))
		if err == nil {
			// With one time for all, none is older than those that it depends on.
			err = errors.Join(os.WriteFile(copied, compiled, 0o666), os.Chtimes(copied, now, now))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

// Root returns the folder of the module.
func Root() (string, error) {
	dir, err := os.Getwd()
	for err == nil {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
		if dir == filepath.Dir(dir) {
			err = errors.New("no go.mod above the working directory")
		}
		dir = filepath.Dir(dir)
	}
	return "", err
}

// Sources returns _CoqProject and the files that it lists, by their paths within the theory.
func Sources() (map[string]string, error) {
	root, err := Root()
	if err != nil {
		return nil, err
	}
	project, err := os.ReadFile(filepath.Join(root, "theories", "_CoqProject"))
	if err != nil {
		return nil, err
	}
	files := map[string]string{"_CoqProject": string(project)}
	for name := range strings.FieldsSeq(string(project)) {
		if strings.HasSuffix(name, ".v") {
			text, err := os.ReadFile(filepath.Join(root, "theories", name))
			if err != nil {
				return nil, err
			}
			files[name] = string(text)
		}
	}
	return files, nil
}

func compile() (string, error) {
	files, err := Sources()
	if err != nil {
		return "", err
	}
	version, err := command(".", "coqc", "--version")
	if err != nil {
		return "", err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	cache = filepath.Join(cache, "reduct-test-theory")
	dir := filepath.Join(cache, fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, version, files)))[:16])
	if err := os.MkdirAll(cache, 0o777); err != nil {
		return "", err
	}
	unlock, err := lock(dir + ".lock")
	if err != nil {
		return "", err
	}
	defer unlock()
	if now := time.Now(); os.Chtimes(dir, now, now) == nil {
		return dir, nil
	}
	removeStale(cache)
	scratch, err := os.MkdirTemp(cache, "build")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	if err := build(scratch, files); err != nil {
		return "", err
	}
	return dir, os.Rename(scratch, dir)
}

func build(dir string, files map[string]string) error {
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			return err
		}
	}
	if _, err := command(dir, "coq_makefile", "-f", "_CoqProject", "-o", "Makefile"); err != nil {
		return err
	}
	_, err := command(dir, "make", "-s", fmt.Sprint("-j", runtime.NumCPU()))
	return err
}

func removeStale(cache string) {
	entries, _ := os.ReadDir(cache)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > staleAfter {
			os.RemoveAll(filepath.Join(cache, entry.Name()))
		}
	}
}

func command(dir, name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", name, err, out)
	}
	return string(out), err
}
