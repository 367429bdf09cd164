#lang reader "words.rkt"
any (text at all
