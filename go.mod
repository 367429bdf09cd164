module github.com/reduct-lang/reduct

go 1.26
