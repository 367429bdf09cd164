package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"time"
)

// Every member has this date, so that one commit always gives the same bytes.
var epoch = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// tarArchive lists each folder before its members, as dpkg needs.
func tarArchive(members []file) ([]byte, error) {
	var out bytes.Buffer
	compressed := gzip.NewWriter(&out)
	archive, listed := tar.NewWriter(compressed), map[string]bool{".": true}
	var listFolder func(name string) error
	listFolder = func(name string) error {
		if listed[name] {
			return nil
		}
		listed[name] = true
		return errors.Join(listFolder(path.Dir(name)),
			archive.WriteHeader(&tar.Header{Typeflag: tar.TypeDir, Name: name + "/", Mode: 0o755, ModTime: epoch, Format: tar.FormatGNU}))
	}
	for _, f := range members {
		header := &tar.Header{Name: f.name, Size: int64(len(f.data)), Mode: int64(f.mode()), ModTime: epoch, Format: tar.FormatGNU}
		if err := errors.Join(listFolder(path.Dir(f.name)), archive.WriteHeader(header)); err != nil {
			return nil, err
		}
		if _, err := archive.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressed.Close())
	return out.Bytes(), err
}

func zipArchive(members []file) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range members {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: epoch}
		header.SetMode(f.mode())
		w, err := archive.CreateHeader(header)
		if err == nil {
			_, err = w.Write(f.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

const debianControl = `Package: reduct
Version: %s
Architecture: %s
Maintainer: The reduct authors
Installed-Size: %d
Section: science
Priority: optional
Suggests: coq, make
Homepage: https://github.com/reduct-lang/reduct
Description: semantics workbench for PLT Redex models
 Runs and tests Redex models without Racket, decides their properties,
 and translates them to Coq.
`

// debianPackage writes the format directly, since it is two tar files in an ar file, and the
// libraries for it bring in some eighty modules.
func (r release) debianPackage(architecture string, binary file, documents []file) (file, error) {
	members := append(under("usr/bin", []file{binary}), under("usr/share/doc/reduct", documents)...)
	for _, shell := range [][2]string{
		{"bash", "bash-completion/completions/reduct"}, {"zsh", "zsh/vendor-completions/_reduct"},
		{"fish", "fish/vendor_completions.d/reduct.fish"},
	} {
		script, err := r.goTool(nil, "run", "./cmd/reduct", "completion", shell[0])
		if err != nil {
			return file{}, err
		}
		members = append(members, file{name: "usr/share/" + shell[1], data: script})
	}
	size := 0
	for _, f := range members {
		size += len(f.data)/1024 + 1
	}
	control, controlErr := tarArchive([]file{{name: "control", data: fmt.Appendf(nil, debianControl, r.version, architecture, size)}})
	data, dataErr := tarArchive(members)
	deb := file{name: fmt.Sprintf("reduct_%s_%s.deb", r.version, architecture), data: []byte("!<arch>\n")}
	for _, f := range []file{{name: "debian-binary", data: []byte("2.0\n")}, {name: "control.tar.gz", data: control}, {name: "data.tar.gz", data: data}} {
		deb.data = fmt.Appendf(deb.data, "%-16s%-12d%-6d%-6d%-8s%-10d`\n%s", f.name, epoch.Unix(), 0, 0, "100644", len(f.data), f.data)
		if len(f.data)%2 == 1 {
			deb.data = append(deb.data, '\n')
		}
	}
	return deb, errors.Join(controlErr, dataErr)
}
