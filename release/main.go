// Command release builds the archives, the Debian packages and their checksums. Run it from the
// root of the repository:
//
//	go run ./release -version 0.1.0
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64"

func main() {
	log.SetFlags(0)
	r := release{root: "."}
	flag.StringVar(&r.version, "version", "", "such as 0.1.0")
	out := flag.String("o", "dist", "the `folder` to write to")
	targets := flag.String("targets", allTargets, "the platforms to build for")
	flag.Parse()
	if err := r.write(*out, strings.Split(*targets, ",")); err != nil {
		log.Fatal(err)
	}
}

type release struct{ root, version string }

// A file is a member of an archive, or an artefact.
type file struct {
	name       string
	data       []byte
	executable bool
}

// write builds everything before it writes anything.
func (r release) write(folder string, targets []string) error {
	if !regexp.MustCompile(`^\d[0-9A-Za-z.+~-]*$`).MatchString(r.version) {
		return errors.New("give a version that starts with a digit, such as -version 0.1.0")
	}
	documents, err := r.documents()
	if err != nil {
		return err
	}
	var artefacts []file
	for _, target := range targets {
		built, err := r.artefacts(target, documents)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		artefacts = append(artefacts, built...)
	}
	sums := file{name: "SHA256SUMS"}
	for _, f := range artefacts {
		sums.data = fmt.Appendf(sums.data, "%x  %s\n", sha256.Sum256(f.data), f.name)
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for _, f := range append(artefacts, sums) {
		path := filepath.Join(folder, f.name)
		if err := os.WriteFile(path+".part", f.data, 0o644); err != nil {
			return err
		}
		if err := os.Rename(path+".part", path); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
}

func (r release) artefacts(target string, documents []file) ([]file, error) {
	system, architecture, _ := strings.Cut(target, "/")
	binary, err := r.build(system, architecture)
	if err != nil {
		return nil, err
	}
	stem := fmt.Sprintf("reduct_%s_%s_%s", r.version, system, architecture)
	members := under(stem, append([]file{binary}, documents...))
	if system == "windows" {
		data, err := zipArchive(members)
		return []file{{name: stem + ".zip", data: data}}, err
	}
	data, err := tarArchive(members)
	if err != nil || system != "linux" {
		return []file{{name: stem + ".tar.gz", data: data}}, err
	}
	deb, err := r.debianPackage(architecture, binary, documents)
	return []file{{name: stem + ".tar.gz", data: data}, deb}, err
}

func under(folder string, files []file) []file {
	moved := make([]file, len(files))
	for i, f := range files {
		f.name = folder + "/" + f.name
		moved[i] = f
	}
	return moved
}
