#lang tongue
+ 1 2
string-append "a" "b"
