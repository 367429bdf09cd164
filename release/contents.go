package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// goTool runs the go command in the repository, and returns what it prints.
func (r release) goTool(env []string, args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env, cmd.Stderr = r.root, append(os.Environ(), env...), os.Stderr
	return cmd.Output()
}

func (r release) build(system, architecture string) (file, error) {
	scratch, err := os.MkdirTemp("", "reduct-release")
	if err != nil {
		return file{}, err
	}
	defer os.RemoveAll(scratch)
	binary := file{name: "reduct", executable: true}
	if system == "windows" {
		binary.name += ".exe"
	}
	path := filepath.Join(scratch, binary.name)
	_, err = r.goTool([]string{"GOOS=" + system, "GOARCH=" + architecture, "CGO_ENABLED=0"},
		"build", "-trimpath", "-ldflags", "-s -w -X main.release="+r.version, "-o", path, "./cmd/reduct")
	if err == nil {
		binary.data, err = os.ReadFile(path)
	}
	return binary, err
}

// documents returns what goes beside the binary: the manual, the examples and the licences.
func (r release) documents() (files []file, err error) {
	repository := os.DirFS(r.root)
	for _, top := range []string{"README.md", "LICENSE", "docs", "examples"} {
		err := fs.WalkDir(repository, top, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.Name() == "compiled":
				return fs.SkipDir
			case entry.IsDir() || strings.HasSuffix(path, ".go"):
				return nil
			}
			data, err := fs.ReadFile(repository, path)
			files = append(files, file{name: path, data: data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	notices, err := r.notices()
	return append(files, notices), err
}

// notices gathers the licences of Go and of the modules that are linked in, as they require.
func (r release) notices() (file, error) {
	notices := file{name: "THIRD-PARTY-LICENSES"}
	root, err := r.goTool(nil, "env", "GOROOT")
	if err != nil {
		return notices, err
	}
	modules := []string{"Go " + string(root)}
	for _, system := range []string{"linux", "windows"} {
		listing, err := r.goTool([]string{"GOOS=" + system}, "list", "-deps", "-f",
			"{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/reduct")
		if err != nil {
			return notices, err
		}
		modules = slices.AppendSeq(modules, strings.Lines(string(listing)))
	}
	slices.Sort(modules)
	for _, module := range slices.Compact(modules) {
		name, folder, _ := strings.Cut(strings.TrimSpace(module), " ")
		licences, _ := filepath.Glob(filepath.Join(folder, "LICENSE*"))
		copying, _ := filepath.Glob(filepath.Join(folder, "COPYING*"))
		if licences = append(licences, copying...); len(licences) == 0 {
			return notices, fmt.Errorf("%s has no licence file", name)
		}
		text, err := os.ReadFile(licences[0])
		if err != nil {
			return notices, err
		}
		notices.data = fmt.Appendf(notices.data, "==== %s\n\n%s\n", name, text)
	}
	return notices, nil
}
