// Package classes is racket/class.
package classes

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names.
func Install(t expand.Table) {
	t.Source(sources, "class.rkt", `class class* mixin interface object% class? object? interface? new instantiate make-object
		this this% super super-new super-instantiate super-make-object send send* send+ send/apply dynamic-send
		get-field set-field! field-bound? is-a? is-a?/c subclass? implementation? exn:fail:object?
		init init-field init-rest field inherit inherit-field public override private abstract inspect
		define/public define/override define/private define/public-final define/override-final`)
}
