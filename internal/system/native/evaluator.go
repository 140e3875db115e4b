package native

import "github.com/bqnc/bqnc/internal/value/core"

type evaluator struct {
	evaluate func(text core.Value) core.Value
}

// OfferEvaluator lets families evaluate source text without linking the evaluator themselves.
func OfferEvaluator(in *core.Instance, evaluate func(text core.Value) core.Value) {
	core.State[evaluator](in).evaluate = evaluate
}

// Evaluator returns what OfferEvaluator was given, or nil. Like any call, it consumes its argument.
func Evaluator(in *core.Instance) func(text core.Value) core.Value {
	return core.State[evaluator](in).evaluate
}
