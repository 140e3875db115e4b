//go:build amd64 || arm64

package ffi

import (
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/ebitengine/purego"

	"github.com/bqnc/bqnc/internal/value/core"
)

// The addresses of C functions in assembly.
var (
	// sigactionOnStack, signalOnStack and sysvSignalOnStack are their namesakes with SA_ONSTACK added.
	sigactionOnStack, signalOnStack, sysvSignalOnStack uintptr
	// asDouble returns its argument's bits, as a callback cannot.
	asDouble uintptr
)

// realSigaction is what the first three call.
//
//lint:ignore U1000 the assembly reads it
var realSigaction uintptr

// The flags that signal and sysv_signal give a handler: SA_RESTART, or SA_RESETHAND and SA_NODEFER.
//
//lint:ignore U1000 the assembly uses them
const bsdFlags, sysvFlags = 0x10000000, 0xc0000000

// interposeSignals has libraries that are loaded from now on set their handlers through us.
// If the system forbids that, checkHandlers still finds most of them.
func interposeSignals(sigaction uintptr) {
	libc, err := objectWith(sigaction)
	realSigaction = sigaction
	for name, address := range map[string]uintptr{
		"sigaction": sigactionOnStack, "__sigaction": sigactionOnStack,
		"signal": signalOnStack, "bsd_signal": signalOnStack, "ssignal": signalOnStack,
		"sysv_signal": sysvSignalOnStack, "__sysv_signal": sysvSignalOnStack,
	} {
		if err == nil {
			err = libc.redirect(name, address)
		}
	}
}

var exported struct {
	once sync.Once
	err  error
	done atomic.Bool

	sync.Mutex
	callers []caller // the calls of C in progress, since a service is not told whose it is
}

type caller struct {
	thread int
	*link
}

// exportServices lets libraries link to the functions of bqnffi.h.
func exportServices() error {
	exported.once.Do(func() {
		addresses := map[string]uintptr{"bqn_toF64": asDouble, "bqn_readF64": asDouble}
		for name, s := range services() {
			if addresses[name] != 0 {
				continue
			}
			addresses[name] = purego.NewCallback(func(a, b, c uint64, double float64) uint64 {
				if name == "bqn_makeF64" {
					a = math.Float64bits(double)
				}
				return s.body(request{currentLink(name), name, [...]uint64{a, b, c}})
			})
		}
		exported.err = define(addresses)
		exported.done.Store(exported.err == nil)
	})
	return exported.err
}

func isExported() bool { return exported.done.Load() }

// answering calls f, and takes the services that it asks for as l's.
func (l *link) answering(f func()) {
	runtime.LockOSThread()
	self := caller{syscall.Gettid(), l}
	exported.Lock()
	exported.callers = append(exported.callers, self)
	exported.Unlock()
	defer func() {
		exported.Lock()
		i := slices.Index(exported.callers, self)
		exported.callers = slices.Delete(exported.callers, i, i+1)
		exported.Unlock()
		runtime.UnlockOSThread()
	}()
	f()
}

// currentLink returns the link that this thread is in C for. A thread of C's own goes with the latest.
func currentLink(service string) *link {
	thread := syscall.Gettid()
	exported.Lock()
	defer exported.Unlock()
	for _, c := range slices.Backward(exported.callers) {
		if c.thread == thread {
			return c.link
		}
	}
	if len(exported.callers) == 0 {
		panic(core.Errorf("•FFI: C called %s when no BQN code was waiting for it", service))
	}
	return exported.callers[len(exported.callers)-1].link
}
