// Package clock has the system values that tell, measure and limit time, in seconds.
package clock

import (
	"time"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// UnixTime makes •UnixTime.
func UnixTime(*core.Instance, *core.File) core.Value {
	return native.Monad("•UnixTime", func(*core.Instance, core.Value) core.Value {
		return core.Num(float64(time.Now().UnixMicro()) / 1e6)
	})
}

// origin is the instance's zero of •MonoTime, the same in every file.
type origin struct{ time.Time }

// MonoTime makes •MonoTime.
func MonoTime(in *core.Instance, _ *core.File) core.Value {
	zero := core.State[origin](in)
	if zero.IsZero() {
		zero.Time = time.Now()
	}
	return native.Monad("•MonoTime", func(*core.Instance, core.Value) core.Value { return since(zero.Time) })
}

func since(start time.Time) core.Value { return core.Num(time.Since(start).Seconds()) }

// duration converts seconds, rounding up. A century stands for anything longer.
func duration(what string, seconds core.Value) time.Duration {
	const century = 100 * 365 * 24 * 60 * 60
	if !seconds.IsNum() || !(seconds.Num() >= 0) {
		panic(native.Expected(what, "a number of seconds, 0 or more", seconds))
	}
	return time.Duration(min(seconds.Num(), century)*1e9) + 1
}

// Delay makes •Delay.
func Delay(*core.Instance, *core.File) core.Value {
	return native.Monad("•Delay", func(in *core.Instance, x core.Value) core.Value {
		const nap = 20 * time.Millisecond // how long an interrupt may go unnoticed
		start, wait := time.Now(), duration("•Delay: 𝕩", x)
		in.Flush()
		for left := wait; left > 0; left = wait - time.Since(start) {
			select {
			case <-time.After(min(left, nap)):
			case <-in.Done():
			}
			in.Poll()
		}
		return since(start)
	})
}

// Timed makes •_timed.
func Timed(*core.Instance, *core.File) core.Value {
	return core.NewModifier("•_timed", core.ClassModifier1, timedOnce, timed)
}

func timedOnce(in *core.Instance, self, x core.Value) core.Value {
	return timed(in, self, core.Num(1), x)
}

func timed(in *core.Instance, self, w, x core.Value) core.Value {
	count, ok := w.Int()
	if !ok || count < 1 {
		panic(native.Expected("•_timed: 𝕨", "a positive integer", w))
	}
	f := self.Compound().F
	call := f.Op().Call1
	in.Enter(core.FrameCost)
	x.Hold()
	start := time.Now()
	for range count {
		in.Poll()
		in.Drop(call(in, f, x))
	}
	total := since(start)
	in.Release(x)
	in.Leave(core.FrameCost)
	return core.Num(total.Num() / float64(count))
}
