package bind

import (
	"math"
	"sync"
	"time"

	"github.com/bqnc/bqnc/internal/value/core"
)

// No double can hold a time to the nanosecond, so it is ⟨seconds, nanoseconds, zone⟩.
// Lists sort as the instants do, and subtracting two gives what ToDuration takes.

// zones numbers the locations that have crossed. UTC is 0, and Local is 1.
var zones = struct {
	sync.RWMutex
	all    []*time.Location
	number map[zoneKey]int
}{all: []*time.Location{time.UTC, time.Local}, number: map[zoneKey]int{}}

// A zoneKey tells locations apart by content, since parsing a time may make a new one.
type zoneKey struct {
	name   string
	fixed  bool
	offset int // if it is fixed
}

func zoneNumber(t time.Time) int {
	location := t.Location()
	switch location {
	case time.UTC:
		return 0
	case time.Local:
		return 1
	}
	key := zoneKey{name: location.String()}
	if start, end := t.ZoneBounds(); start.IsZero() && end.IsZero() {
		key.fixed = true
		_, key.offset = t.Zone()
	}
	zones.RLock()
	n := zones.number[key]
	zones.RUnlock()
	if n == 0 {
		zones.Lock()
		defer zones.Unlock()
		if n = zones.number[key]; n == 0 {
			n = len(zones.all)
			zones.all, zones.number[key] = append(zones.all, location), n
		}
	}
	return n
}

// FromTime converts a time to ⟨seconds since 1970, nanoseconds, zone⟩.
func FromTime(in *Instance, t time.Time) Value {
	return in.List(FromInteger(in, t.Unix()), core.Int(t.Nanosecond()), core.Int(zoneNumber(t)))
}

// timeParts returns the three numbers of a time, or of a difference of two. The zone may be left out.
func timeParts[T any](in *Instance, v Value) (seconds, nanoseconds int64, zone int) {
	if !isList(v) || v.Array().Count() != 2 && v.Array().Count() != 3 {
		panic(mismatch[T](v, "it is not a number, nor a list ⟨seconds, nanoseconds, zone⟩"))
	}
	a := v.Array()
	if a.Count() == 3 {
		zone = ToInteger[int](in, a.At(2))
	}
	return ToInteger[int64](in, a.At(0)), ToInteger[int64](in, a.At(1)), zone
}

// ToTime converts what FromTime gives, or seconds since 1970 as •UnixTime does.
func ToTime(in *Instance, v Value) time.Time {
	if v.IsNum() {
		seconds := math.Floor(v.Num())
		return time.Unix(ToInteger[int64](in, core.Num(seconds)), int64(math.Round((v.Num()-seconds)*1e9))).UTC()
	}
	seconds, nanoseconds, zone := timeParts[time.Time](in, v)
	zones.RLock()
	defer zones.RUnlock()
	if zone < 0 || zone >= len(zones.all) {
		panic(mismatch[time.Time](v, "its zone is not 0 for UTC, 1 for local time, or that of a time from Go"))
	}
	return time.Unix(seconds, nanoseconds).In(zones.all[zone])
}

// ToDuration converts nanoseconds, or the difference of two times.
func ToDuration(in *Instance, v Value) time.Duration {
	if !v.IsArray() {
		return ToInteger[time.Duration](in, v)
	}
	seconds, nanoseconds, _ := timeParts[time.Duration](in, v)
	epoch := time.Unix(0, 0)
	end := time.Unix(seconds, nanoseconds)
	d := end.Sub(epoch)
	if !epoch.Add(d).Equal(end) {
		panic(mismatch[time.Duration](v, "it is out of range"))
	}
	return d
}
