package bridge

import (
	"strings"
	"sync"
)

// purePrimitives are the procedures that have no effect, and whose results follow from their
// arguments. Leaving one out costs only speed.
var purePrimitives = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	for name := range strings.FieldsSeq(pureNumbers + pureLists + pureText + pureCollections + pureControl + pureRedex) {
		names[name] = true
	}
	return names
})

const pureNumbers = `
+ - * / = < > <= >= abs add1 sub1 expt sqrt sqr sgn max min modulo quotient remainder gcd lcm numerator denominator
floor ceiling round truncate exact-floor exact-ceiling exact-round exact-truncate exact->inexact inexact->exact
exp log sin cos tan asin acos atan sinh cosh tanh real->double-flonum ->fl fl+ fl- fl* fl/ fl= fl< fl> fl<= fl>=
zero? positive? negative? even? odd? number? integer? rational? real? natural? flonum? nan? infinite? exact? inexact?
exact-integer? exact-nonnegative-integer? exact-positive-integer? positive-integer?
bitwise-and bitwise-ior bitwise-xor bitwise-not bitwise-bit-set? arithmetic-shift integer-length`

const pureLists = `
pair? null? empty? cons? list? cons car cdr caar cadr cdar cddr caadr cadar caddr cdddr cadddr
first second third fourth fifth rest last list list* length append append* reverse list-ref list-tail list-set list-update
take drop take-right drop-right takef dropf split-at splitf-at range make-list build-list flatten add-between
member memq memv memf findf assoc assq assv assf index-of index-where count argmin argmax
remove remove* remq remq* remf remove-duplicates check-duplicates partition group-by cartesian-product combinations permutations
map for-each append-map filter filter-not filter-map andmap ormap foldl foldr sort`

const pureText = `
symbol? string? char? keyword? bytes? symbol->string string->symbol symbol<? symbol=? number->string string->number
string string-append string-append* string-length string-ref substring string->list list->string string-join string-split
string-replace string-contains? string-prefix? string-suffix? string-upcase string-downcase
string=? string<? string>? string<=? string>=? char=? char<? char>? char<=? char>=? char->integer integer->char
char-numeric? char-alphabetic? bytes-length string->bytes/utf-8 regexp-match? format ~a ~s`

const pureCollections = `
set set? list->set set->list set-member? set-add set-remove set-first set-rest set-union set-subtract set-intersect
subset? set=? set-empty? set-count
hash hasheq hasheqv hash? make-immutable-hash hash-ref hash-set hash-set* hash-update hash-remove hash-has-key?
hash-count hash-keys hash-values hash->list`

const pureControl = `
not eq? eqv? equal? boolean? boolean=? false? void? procedure? apply values void identity const compose curry curryr negate
error raise-user-error raise-argument-error raise-arguments-error
reverse-fresh sequence-start sequence-more? sequence-first sequence-rest check-sequence match-equal? match-error
in-list in-range in-naturals in-value in-set in-hash`

// A whole search is left out, since one inside another could not have the workers too.
const pureRedex = `
variable-not-in variables-not-in plug alpha-equivalent? subst/proc fvs match-bindings bind-name bind-exp
apply-reduction-relation apply-reduction-relation/tag-with-names`
