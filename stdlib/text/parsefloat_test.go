package text

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

var specified = regexp.MustCompile(`^-?(\.[0-9]+|[0-9]+\.?[0-9]*)([eE][-+]?[0-9]+)?$`)

func checkDecimal(t *testing.T, text string) {
	got, ok := decimal([]byte(text))
	if ok != specified.MatchString(text) {
		t.Fatalf("%q is accepted: %v", text, ok)
	}
	if want, _ := strconv.ParseFloat(text, 64); ok && len(text) < 700 && got != want {
		t.Fatalf("%q is read as %v, want %v", text, got, want)
	}
}

func FuzzParseFloat(f *testing.F) {
	for _, text := range []string{"", "-", ".", "1.", "-.5E+3", "1e", "1e+", ".e1", "1e1e1", "1.2.3", "0x1p3", "1_0", "1E400",
		"9007199254740993", "18446744073709551617", "2.4703282292062328e-324", "1e99999999999999999999", strings.Repeat("0", 200)} {
		f.Add(text)
	}
	f.Fuzz(checkDecimal)
}

func TestRandomDecimals(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 10000 {
		x := float64(r.Int64()>>r.IntN(63)) * math.Pow10(r.IntN(80)-40)
		checkDecimal(t, strconv.FormatFloat(x, "ef"[r.IntN(2)], r.IntN(1<<r.IntN(8)), 64))
		checkDecimal(t, strconv.FormatUint(r.Uint64()>>r.IntN(12), 10)+"e-"+strconv.Itoa(r.IntN(30)))
		checkDecimal(t, strconv.FormatInt(1<<52+r.Int64N(1<<52), 10)+[]string{".5", ".501", ".499"}[r.IntN(3)])
	}
}

func TestLongDecimals(t *testing.T) {
	zeros := strings.Repeat("0", 100000)
	for text, want := range map[string]float64{
		"0." + zeros + "1234e100000":      0.1234,
		"25" + zeros + "e-100001":         2.5,
		"9007199254740993." + zeros + "1": 9007199254740994,
	} {
		if got, _ := decimal([]byte(text)); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func BenchmarkParseFloat(b *testing.B) {
	in := core.NewInstance()
	for _, text := range []string{"1234567", "1234.625", "3.1415926535897931"} {
		b.Run(text, func(b *testing.B) {
			b.ReportAllocs()
			x := in.Text(text).Hold()
			for b.Loop() {
				parseFloat(in, core.Value{}, x)
			}
		})
	}
}
