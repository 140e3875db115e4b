package elem

import (
	"os"
	"testing"
)

// TestMain fails if the tests passed only because an AVX-512 form was set aside.
func TestMain(m *testing.M) {
	status := m.Run()
	for number := range verdicts {
		if verdicts[number].Load() == differed {
			println("the two forms of kernel", number, "differ")
			status = 1
		}
	}
	os.Exit(status)
}
