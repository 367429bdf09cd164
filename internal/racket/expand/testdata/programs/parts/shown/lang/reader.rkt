#lang s-exp syntax/module-reader
#:language (λ () (quote tongue))
#:wrapper2 (λ (in read-module) (read-module in))
#:module-wrapper (λ (read-module) (read-module))
#:info (λ (key default standard) (if (eq? key (quote name)) "shown" (standard key default)))
