// Package classes is racket/class. It is written in Racket, on structures with properties.
package classes

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names. Those that Racket does not export are how the files reach each other.
func Install(t *vm.Table) {
	t.Source(sources, "objects.rkt", `object% class? object? interface? make-object printable<%> writable<%> equal<%>
		exn:fail:object exn:fail:object? make-exn:fail:object struct:exn:fail:object
		dynamic-send dynamic-get-field dynamic-set-field! generic? make-generic
		generate-member-key member-name-key? member-name-key=? member-name-key-hash-code
		is-a? subclass? implementation? interface-extension? class->interface object-interface interface->method-names
		method-in-interface? field-names object-method-arity-includes? object=? object-or-false=? object=-hash-code
		object->vector object-info
		class-of make-interface make-class make-stand-in-class mixin-class abstract-method construct initialize-parent!
		take-arguments! take-rest! given-argument? missing-argument initialized-field own-method parent-method inner-method
		inherited-field slot-ref slot-set! public-method field-ref field-set! has-field? field-procedure generic-method-of
		member-key member-key-name with-guards as-instance-of class-has?`)
	t.Source(sources, "class-forms.rkt", `class class* class/derived mixin interface interface* this this% super inner
		super-new super-instantiate super-make-object new instantiate
		init init-field init-rest field inherit inherit-field inherit/super inherit/inner rename-super rename-inner inspect
		abstract absent private public pubment public-final override overment override-final augment augride augment-final
		private* public* pubment* public-final* override* overment* override-final* augment* augride* augment-final*
		define/private define/public define/pubment define/public-final define/override define/overment define/override-final
		define/augment define/augride define/augment-final
		send send* send+ send/apply send/keyword-apply with-method generic send-generic
		get-field set-field! field-bound? class-field-accessor class-field-mutator
		define-member-name define-local-member-name member-name-key member-key-of`)
	t.Source(sources, "class-contracts.rkt", `is-a?/c subclass?/c implementation?/c mixin-contract make-mixin-contract
		->m ->*m ->dm case->m class/c object/c object-contract instanceof/c dynamic-object/c`)
}
