// Package output writes result files whole or not at all, and never over the user's own work.
//
// Each file ends in a comment that holds a checksum of the rest. A file is replaced or removed
// only while that checksum is right, which means that reduct wrote it and nobody has edited it.
package output

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// The reasons for which a file is refused. An *Error wraps them.
var (
	ErrUsersFile     = errors.New("reduct did not write this file, or it has been edited since; move it away or choose another name")
	ErrNotRegular    = errors.New("it exists and is not an ordinary file")
	ErrUnknownFormat = errors.New("its name does not end in the extension of a format that reduct writes")
	ErrOutsideFolder = errors.New("the name leads out of the output folder")
)

// An Error says which file could not be written, and why.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("cannot write %s: %v", e.Path, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// failure names the user's path in place of any temporary one that the system reports.
func failure(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &Error{path, err}
}

// A File is one member of an output folder.
type File struct {
	Name    string // relative to the folder, with slashes
	Content []byte
}

// Write writes one file, and any missing folders above it. Its error is an *Error.
func Write(path string, content []byte) error {
	return WriteDir(filepath.Dir(path), []File{{filepath.Base(path), content}}, nil)
}

// Check returns the refusal that Write would give, so that a command can fail before long work.
func Check(path string) error {
	_, err := plan(path, nil)
	return err
}

// WriteDir writes files into dir. It changes nothing unless every file may be replaced and has
// been written out in full. A file that already has the right content keeps its time stamp.
//
// It then removes reduct's other unedited files under dir for whose relative name stale is
// true; a nil stale removes none. Its error is an *Error.
func WriteDir(dir string, files []File, stale func(name string) bool) error {
	var changes []*change
	for _, file := range files {
		path := filepath.Join(dir, filepath.FromSlash(file.Name))
		if !filepath.IsLocal(file.Name) {
			return &Error{path, ErrOutsideFolder}
		}
		c, err := plan(path, file.Content)
		if err != nil {
			return err
		}
		if c != nil {
			changes = append(changes, c)
		}
	}
	if err := commit(changes); err != nil || stale == nil {
		return err
	}
	return sweep(dir, func(name string) bool {
		return stale(name) && !slices.ContainsFunc(files, func(f File) bool { return f.Name == name })
	})
}

// A change is a file that may be written.
type change struct {
	path    string // as the user gave it
	target  string // with symbolic links followed
	content []byte // sealed
	mode    fs.FileMode
}

// plan returns nil if the file is up to date. An empty file, such as mktemp makes, holds no work.
func plan(path string, content []byte) (*change, error) {
	mark := markerFor(path)
	if mark == nil {
		return nil, &Error{path, ErrUnknownFormat}
	}
	c := &change{path: path, target: path, content: mark.seal(content), mode: 0o666}
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return c, nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, failure(path, err)
	}
	if !info.Mode().IsRegular() {
		return nil, &Error{path, ErrNotRegular}
	}
	old, err := os.ReadFile(path)
	if err == nil {
		c.target, err = filepath.EvalSymlinks(path)
	}
	switch {
	case err != nil:
		return nil, failure(path, err)
	case bytes.Equal(old, c.content):
		return nil, nil
	case len(old) > 0 && !mark.intact(old):
		return nil, &Error{path, ErrUsersFile}
	}
	c.mode = info.Mode().Perm()
	return c, nil
}

// commit writes every file under a temporary name before it renames any.
func commit(changes []*change) (err error) {
	var created []string // folders before their files
	defer func() {
		if err != nil {
			for _, path := range slices.Backward(created) {
				os.Remove(path)
			}
		}
	}()
	temporaries := make([]string, len(changes))
	for i, c := range changes {
		folder := filepath.Dir(c.target)
		temporaries[i] = filepath.Join(folder, ".reduct-"+rand.Text())
		created = append(append(created, missingFolders(folder)...), temporaries[i])
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return failure(c.path, err)
		}
		if err := os.WriteFile(temporaries[i], c.content, c.mode); err != nil {
			return failure(c.path, err)
		}
	}
	for i, c := range changes {
		if err := os.Rename(temporaries[i], c.target); err != nil {
			return failure(c.path, err)
		}
	}
	return nil
}

// missingFolders lists what MkdirAll would create, outermost first.
func missingFolders(folder string) []string {
	if _, err := os.Lstat(folder); !errors.Is(err, fs.ErrNotExist) || folder == filepath.Dir(folder) {
		return nil
	}
	return append(missingFolders(filepath.Dir(folder)), folder)
}

// sweep leaves alone whatever it cannot read: that cannot be shown to be reduct's.
func sweep(dir string, stale func(name string) bool) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		mark := markerFor(name)
		if err != nil || mark == nil || !entry.Type().IsRegular() || !stale(name) {
			return nil
		}
		path := filepath.Join(dir, filepath.FromSlash(name))
		if data, err := os.ReadFile(path); err == nil && mark.intact(data) {
			if err := os.Remove(path); err != nil {
				return failure(path, err)
			}
		}
		return nil
	})
}
