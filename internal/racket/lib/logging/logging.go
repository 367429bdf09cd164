// Package logging is the loggers of racket/base, and racket/logging.
package logging

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names.
func Install(t *vm.Table) {
	t.Source(sources, "logging.rkt", `make-logger logger? logger-name current-logger define-logger log-message log-level?
		log-fatal log-error log-warning log-info log-debug make-log-receiver log-receiver?
		with-intercepted-logging with-logging-to-port log-max-level log-all-levels log-level-evt log-level/c`)
}
