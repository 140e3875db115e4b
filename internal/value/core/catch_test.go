package core

import (
	"errors"
	"testing"
)

// descend raises err from n calls down, where the stack has had to move.
func descend(n int, err *Error) int {
	var room [64]int
	if room[n%64] = n; n == 0 {
		panic(err)
	}
	return descend(n-1, err) + room[n%7]
}

func TestErrorReachesTheInnermostTry(t *testing.T) {
	in, inner, outer := NewInstance(), Errorf("inner"), Errorf("outer")
	got := in.Try(func() {
		for _, depth := range []int{0, 1, 5000} {
			if got := in.Try(func() { in.Enter(100); descend(depth, inner) }); got != inner || in.Tries() != 1 {
				t.Errorf("at depth %d: caught %v, with %d tries", depth, got, in.Tries())
			}
		}
		descend(3, outer)
	})
	if got != outer || in.Tries() != 0 || in.stackUsed() != 0 {
		t.Errorf("caught %v, with %d tries and %d bytes of stack", got, in.Tries(), in.stackUsed())
	}
}

func TestErrorStopsAtRunAndAtInterrupts(t *testing.T) {
	in, err := NewInstance(), Errorf("x")
	caught := in.Try(func() {
		for _, f := range []func(){
			func() { descend(2, err) },
			func() { in.Try(func() { in.Interrupt(err); descend(2, err) }) },
		} {
			if failure, ok := errors.AsType[*Failure](in.Run(f)); !ok || failure.Cause.Error() != "x" {
				t.Errorf("Run gave %v", failure)
			}
			in.Interrupt(nil)
		}
	})
	if caught != nil {
		t.Errorf("%v passed through Run", caught)
	}
}

func TestMessageIsThatOfTheMoment(t *testing.T) {
	in := NewInstance()
	list, shape := in.List(Int(1), Int(2)), []int{3}
	lazy, eager := Errorf("%s %d", list, 7), Errorf("%v", shape)
	if shape[0] = 4; list.Array().Writable() {
		t.Error("the error does not hold its array")
	}
	if lazy.Error() != "⟨1,2⟩ 7" || eager.Error() != "[3]" {
		t.Errorf("got %v and %v", lazy, eager)
	}
}
