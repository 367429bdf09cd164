package engine_test

import (
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct"
)

// Each model holds a fast path to a plain version of it, written in the model.
func TestModels(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4)) // so that wide graphs get workers on any machine
	paths, _ := filepath.Glob("testdata/*.rkt")
	if len(paths) == 0 {
		t.Fatal("no models")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var failures strings.Builder
			module, err := reduct.Load(t.Context(), path, reduct.Options{Stderr: &failures})
			if err != nil {
				t.Fatal(err)
			}
			results, err := module.Test(t.Context())
			if err != nil || results.Failed > 0 || results.Passed == 0 {
				t.Errorf("%+v, %v\n%.4000s", results, err, failures.String())
			}
		})
	}
}
