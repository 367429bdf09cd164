package reduct_test

import (
	"context"
	"fmt"
	"log"

	"github.com/reduct-lang/reduct"
)

func Example() {
	ctx := context.Background()
	model, err := reduct.Load(ctx, "examples/arithmetic.rkt", reduct.Options{})
	if err != nil {
		log.Fatal(err)
	}

	answer, err := model.Eval(ctx, "(evaluate (term (* 6 (+ 3 4))))")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer)

	steps, err := model.Step(ctx, "step", "(* 6 (+ 3 4))")
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range steps {
		fmt.Println(step.Rule, "gives", step.Term)
	}

	results, err := model.Test(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results.Failed, "tests failed")
	// Output:
	// 42
	// δ gives (* 6 7)
	// 0 tests failed
}
