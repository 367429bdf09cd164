package reduct

import "context"

// An Export describes a Coq project.
type Export struct {
	Definitions, Tests int
	Assumptions        []*Error // Racket code that became a parameter, and why
	LeftOut            []*Error // tests that were not exported, and why
}

// ExportCoq runs the module's tests, and writes to dir a Coq project that make checks. It keeps
// the files there that reduct did not write. Tests that have run before are not exported, so call
// it before the module's other methods.
func (m *Module) ExportCoq(ctx context.Context, dir string) (Export, error) {
	project, err := m.session.Coq(ctx, m.module, m.path)
	if err == nil {
		err = project.Write(dir)
	}
	if err != nil {
		return Export{}, describe(err)
	}
	export := Export{Definitions: project.Definitions, Tests: project.Tests}
	for _, assumption := range project.Assumptions {
		export.Assumptions = append(export.Assumptions, describe(assumption))
	}
	for _, tests := range project.Omissions() {
		export.LeftOut = append(export.LeftOut, describe(tests))
	}
	return export, nil
}
