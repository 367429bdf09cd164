package main

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/session"
)

// An app holds the flags that every command has.
type app struct {
	timeout     time.Duration
	maxMemory   byteSize
	collections []string
	profile     bool

	profiles profiles
	reading  func(path string) // see session.Options
	progress *progress         // nil unless standard error is a terminal

	started bool // the command line was understood
}

func (a *app) addFlags(flags *pflag.FlagSet) {
	flags.Var((*duration)(&a.timeout), "timeout", "stop after this long, such as 30s or 5m (default: no limit)")
	flags.Var(&a.maxMemory, "max-memory", "stop at this much memory, such as 500M or 4G (default: three quarters of the machine's)")
	flags.StringArrayVarP(&a.collections, "search", "S", nil, "look for collections in this `folder` too; may be repeated")
	flags.BoolVar(&a.profile, "profile", false, "print the calls, cache hits and time of each rule and metafunction at the end")
}

func (a *app) start(args []string) error {
	if a.timeout < 0 {
		return usagef("--timeout must not be negative")
	}
	for _, folder := range a.collections {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			return usagef("-S expects a folder, and %s is not one", folder)
		}
	}
	if a.maxMemory == 0 {
		a.maxMemory = byteSize(machineMemory() / 4 * 3)
	}
	tuneCollector(uint64(a.maxMemory), args)
	a.started = true
	return nil
}

// timed returns a context that ends at the time limit.
func (a *app) timed(ctx context.Context) (context.Context, context.CancelFunc) {
	if a.timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, a.timeout, fmt.Errorf("the time limit of %v was reached", a.timeout))
}

func (a *app) options(cmd *cobra.Command) session.Options {
	options := session.Options{
		Stdin:       cmd.InOrStdin(),
		Stdout:      cmd.OutOrStdout(),
		Stderr:      cmd.ErrOrStderr(),
		Collections: a.collections,
		Reading:     a.reading,
		MaxMemory:   uint64(a.maxMemory),
	}
	if a.profile {
		options.Profile = a.profiles.start
	}
	if a.progress != nil {
		options.Meter = &a.progress.meter
	}
	return options
}

// withModule loads a file in a new session, under the time limit, and hands it to use.
func (a *app) withModule(ctx context.Context, options session.Options, path string,
	use func(ctx context.Context, s *session.Session, module *expand.Module) error) error {
	ctx, cancel := a.timed(ctx)
	defer cancel()
	s := session.New(options)
	defer s.Close()
	module, err := s.Load(ctx, path)
	if err != nil {
		return err
	}
	return use(ctx, s, module)
}

// guarded runs work that needs no host language under the limits.
func (a *app) guarded(cmd *cobra.Command, work func(guard *limit.Guard) error) (err error) {
	ctx, cancel := a.timed(cmd.Context())
	defer cancel()
	guard := new(limit.Guard)
	defer guard.Watch(ctx, uint64(a.maxMemory))()
	if stopped := session.Recovered(func() { err = work(guard) }); stopped != nil {
		return stopped
	}
	return err
}
