package main

import (
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/library/pictures"
	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/suite"
)

type testFlags struct {
	pages, junit   string
	json, coverage bool
	campaign       time.Duration
	seed           suite.Seed
	shard          suite.Shard
}

func testCommand(a *app) *cobra.Command {
	var f testFlags
	cmd := &cobra.Command{
		Use:   "test PATH...",
		Short: "Run the tests of files or folders, as raco test does",
		Long: "Run each file's test submodule or, if it has none, the file itself, and count the tests.\n" +
			"Files run in parallel, each with its own time limit, and their output is kept in order.",
		Example: "  reduct test model.rkt\n  reduct test --timeout 1m models/\n  reduct test --for 10m --junit report.xml model.rkt",
		Args:    expect(1, many, "at least one file or folder"),
		RunE:    func(cmd *cobra.Command, paths []string) error { return f.run(a, cmd, paths) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.pages, "pages", "", "write the pages of traces and the like to this `folder` (default: make none)")
	flags.BoolVar(&f.coverage, "coverage", false, "list the rules and clauses that no test reached")
	flags.Var((*duration)(&f.campaign), "for", "keep the random checks running on all cores for this long, such as 10m")
	flags.Var(&f.seed, "seed", "fix the random choices, as a failure prints it (default: a new one)")
	flags.Var(&f.shard, "shard", "do only part I of N: of a campaign's rounds, or else of the files")
	flags.StringVar(&f.junit, "junit", "", "write a JUnit report to this `file`")
	flags.BoolVar(&f.json, "json", false, "print a JSON report in place of the standard output")
	return cmd
}

func (f testFlags) run(a *app, cmd *cobra.Command, paths []string) error {
	if cmd.Flags().Changed("for") && f.campaign <= 0 {
		return usagef("--for must be positive")
	}
	files, err := session.Files(paths)
	if err != nil {
		return err
	}
	if f.junit != "" {
		if !hasExtension(f.junit, ".xml") {
			return usagef("--junit expects a name that ends in .xml, not %s", f.junit)
		}
		if err := output.Check(f.junit); err != nil {
			return err
		}
	}
	s := suite.Suite{Options: a.options(cmd), Timed: a.timed, Seed: f.seed, Coverage: f.coverage, Detailed: f.json || f.junit != ""}
	if !cmd.Flags().Changed("seed") {
		s.Seed = suite.NewSeed()
	}
	if f.pages != "" {
		s.Options.Pictures = &pictures.Folder{Dir: f.pages}
	}
	if f.json {
		s.Options.Stdout = io.Discard
	}
	var results suite.Results
	if f.campaign > 0 {
		s.Options.Meter = nil // a campaign shows its own progress
		results = s.Campaign(cmd.Context(), files, f.campaign, f.shard)
	} else {
		results = s.Run(cmd.Context(), f.shard.Files(files))
	}
	if err := f.report(cmd.OutOrStdout(), s, results); err != nil {
		return err
	}
	status := max(min(results.Total().Failed, statusFailed), statusOf(cmd.Context().Err()))
	for _, r := range results {
		status = max(status, statusOf(r.Err))
	}
	return exitWith(status)
}

func (f testFlags) report(w io.Writer, s suite.Suite, results suite.Results) (err error) {
	var coverage *suite.Coverage
	if f.coverage {
		coverage = results.Coverage()
	}
	if total := results.Total(); f.json {
		err = results.WriteJSON(w, coverage)
	} else {
		if f.coverage {
			coverage.Print(w)
		}
		_, err = fmt.Fprintf(w, "%d passed, %d failed\n", total.Passed, total.Failed)
	}
	if err != nil || f.junit == "" {
		return err
	}
	xml, err := s.JUnit(results)
	if err != nil {
		return err
	}
	return output.Write(f.junit, xml)
}
