package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/reduct-lang/reduct/internal/lambda/dk"
	"github.com/reduct-lang/reduct/internal/lambda/dtree"
	"github.com/reduct-lang/reduct/internal/lambda/rec"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/output"
	"github.com/reduct-lang/reduct/internal/source"
)

type rewriteFlags struct {
	include      []string
	tree, output string
	stats        bool
}

func rewriteCommand(a *app) *cobra.Command {
	var f rewriteFlags
	cmd := &cobra.Command{
		Use:     "rewrite FILE",
		Short:   "Check and evaluate a Dedukti (.dk) or REC (.rec) file",
		Example: "  reduct rewrite -I lib proof.dk\n  reduct rewrite --tree plus -o plus.svg peano.rec",
		Args:    expect(1, 1, "a .dk or .rec file"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.check(args[0]); err != nil {
				return err
			}
			file, err := source.ReadFile(args[0])
			if err != nil {
				return err
			}
			return a.guarded(cmd, func(guard *limit.Guard) error { return f.run(cmd, file, guard) })
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.include, "include", "I", nil, "look for modules and included specifications in this `folder` too; may be repeated")
	flags.StringVar(&f.tree, "tree", "", "draw the decision tree of this `symbol` in place of evaluating")
	flags.StringVarP(&f.output, "output", "o", "", "write the tree to this .dot or .svg `file` (default: DOT on standard output)")
	flags.BoolVar(&f.stats, "stats", false, "print rule statistics and rewrite counts on standard error")
	return cmd
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func (f *rewriteFlags) check(path string) error {
	switch {
	case !hasExtension(path, ".dk", ".rec"):
		return usagef("rewrite expects a file whose name ends in .dk or .rec, not %s", path)
	case f.output == "":
		return nil
	case f.tree == "":
		return usagef("-o is for the picture that --tree draws")
	case !hasExtension(f.output, ".dot", ".svg"):
		return usagef("-o expects a name that ends in .dot or .svg, not %s", f.output)
	}
	return output.Check(f.output)
}

// A ruleSet is a file that has been read and run.
type ruleSet interface {
	Names() []string
	Draw(symbol string) *dtree.Picture
	Stats() *dtree.Stats
}

// load evaluates the file's terms unless out is nil.
func (f *rewriteFlags) load(file *source.File, out io.Writer, guard *limit.Guard) (ruleSet, error) {
	if hasExtension(file.Name, ".dk") {
		return dk.Check(file, f.include, out, guard)
	}
	spec, err := rec.Read(file, f.include)
	if err != nil {
		return nil, err
	}
	machine := rec.NewMachine(spec, guard, f.stats)
	if out != nil {
		err = machine.Run(out)
	}
	return machine, err
}

func (f *rewriteFlags) run(cmd *cobra.Command, file *source.File, guard *limit.Guard) error {
	out := cmd.OutOrStdout()
	if f.tree != "" {
		out = nil
	}
	rules, err := f.load(file, out, guard)
	if err != nil {
		return err
	}
	if f.stats {
		fmt.Fprint(cmd.ErrOrStderr(), rules.Stats())
	}
	if f.tree == "" {
		return nil
	}
	switch picture := rules.Draw(f.tree); {
	case picture == nil:
		if near := source.Nearest(f.tree, slices.Values(rules.Names())); near != "" {
			return usagef("%s has no symbol %s; did you mean %s?", file.Name, f.tree, near)
		}
		return usagef("%s has no symbol %s", file.Name, f.tree)
	case f.output == "":
		_, err = cmd.OutOrStdout().Write(picture.DOT())
		return err
	case hasExtension(f.output, ".svg"):
		return output.Write(f.output, picture.SVG())
	default:
		return output.Write(f.output, picture.DOT())
	}
}
