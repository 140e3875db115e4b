package term

import (
	"os"
	"os/signal"

	"golang.org/x/sys/windows"
)

func makeRaw() (restore func()) {
	var saved uint32
	if windows.GetConsoleMode(windows.Stdin, &saved) != nil ||
		windows.SetConsoleMode(windows.Stdin, saved&^(windows.ENABLE_LINE_INPUT|windows.ENABLE_ECHO_INPUT)) != nil {
		return nil
	}
	// This fails only if the console has gone.
	return func() { _ = windows.SetConsoleMode(windows.Stdin, saved) }
}

func alsoOnSignal(restore func()) func() {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	go func() {
		for range interrupts {
			restore()
			windows.ExitProcess(uint32(windows.STATUS_CONTROL_C_EXIT))
		}
	}()
	return func() {
		signal.Stop(interrupts)
		close(interrupts)
		restore()
	}
}

// inputReady asks the C runtime about a console, which alone tells keys from
// other events. Other input is read as if it were ready.
func inputReady() bool {
	var mode uint32
	if windows.GetConsoleMode(windows.Stdin, &mode) != nil {
		return true
	}
	hit, _, _ := windows.NewLazySystemDLL("msvcrt.dll").NewProc("_kbhit").Call()
	return int32(hit) != 0
}
