package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"
	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/session"
)

// settleTime lets an editor finish saving, which often takes several events.
const settleTime = 60 * time.Millisecond

// watchable gives a command the flag --watch.
func watchable(a *app, cmd *cobra.Command) *cobra.Command {
	watch, once := cmd.Flags().Bool("watch", false, "run again whenever a model or a file that it requires changes"), cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if !*watch {
			return once(cmd, paths)
		}
		if _, err := session.Files(paths); err != nil {
			return err
		}
		watcher, err := fsnotify.NewWatcher()
		if err != nil {
			return fmt.Errorf("cannot watch files: %w", err)
		}
		defer watcher.Close()
		// Folders are watched, since many editors save by replacing the file.
		a.reading = func(path string) { _ = watcher.Add(filepath.Dir(path)) }
		for ctx := cmd.Context(); ctx.Err() == nil; {
			if err := watchFolders(watcher, paths); err != nil {
				return fmt.Errorf("cannot watch files: %w", err)
			}
			runUntilChange(ctx, cmd, watcher, func() error { return once(cmd, paths) })
		}
		return exitWith(statusInterrupted)
	}
	return cmd
}

func watchFolders(watcher *fsnotify.Watcher, paths []string) (err error) {
	for _, root := range paths {
		err = errors.Join(err, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || !entry.IsDir():
				if path == root {
					return watcher.Add(filepath.Dir(path))
				}
				return nil
			case path != root && strings.HasPrefix(entry.Name(), "."):
				return fs.SkipDir
			}
			return watcher.Add(path)
		}))
	}
	return err
}

// runUntilChange runs one round, and returns when a model changes. That ends a round which is still
// running, since the change may be what mends an endless loop.
func runUntilChange(ctx context.Context, cmd *cobra.Command, watcher *fsnotify.Watcher, run func() error) {
	round, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		awaitChange(round, watcher)
		cancel()
	}()
	cmd.SetContext(round)
	err := run()
	if round.Err() != nil {
		return
	}
	report(cmd, err)
	fmt.Fprintf(cmd.ErrOrStderr(), "%s  watching for changes; Ctrl-C stops\n\n", time.Now().Format(time.TimeOnly))
	<-round.Done()
}

func awaitChange(ctx context.Context, watcher *fsnotify.Watcher) {
	var settled <-chan time.Time
	for {
		select {
		case event := <-watcher.Events:
			extension := filepath.Ext(event.Name)
			if event.Op != fsnotify.Chmod && (extension == ".rkt" || extension == ".ss") {
				settled = time.After(settleTime)
			}
		case <-watcher.Errors: // events were lost
			settled = time.After(settleTime)
		case <-settled:
			return
		case <-ctx.Done():
			return
		}
	}
}
