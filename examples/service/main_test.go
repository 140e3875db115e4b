package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

// ask makes a request, which is a POST if it has a body, and returns the status and the answer.
func ask(ctx context.Context, server *httptest.Server, path, body string) (string, error) {
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	request, err := http.NewRequestWithContext(ctx, method, server.URL+path, strings.NewReader(body))
	if err != nil {
		return "", err
	}
	response, err := server.Client().Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	return fmt.Sprint(response.StatusCode, " ", strings.TrimSpace(string(answer))), err
}

const endless = "/chain?limit=1000000000000"

func TestFailures(t *testing.T) {
	hasty, patient := httptest.NewServer(routes(10*time.Millisecond)), httptest.NewServer(routes(time.Hour))
	defer hasty.Close()
	defer patient.Close()
	if got, err := ask(t.Context(), hasty, endless, ""); got != "503 that takes too long" {
		t.Error(got, err)
	}
	if got, err := ask(t.Context(), patient, "/summary", "[]"); got != "400 analysis.bqn:4:27: there are no readings" {
		t.Error(got, err)
	}
}

// exchange returns request i, and its right answer.
func exchange(i int) (path, body, want string) {
	if i%2 == 0 {
		var best longest
		for start := 1; start <= i+1; start++ {
			steps := 0
			for n := start; n > 1; steps++ {
				n = []int{n / 2, 3*n + 1}[n%2]
			}
			if start == 1 || steps > best.Steps {
				best = longest{start, steps}
			}
		}
		return fmt.Sprint("/chain?limit=", i+1), "", fmt.Sprintf(`200 {"start":%d,"steps":%d}`, best.Start, best.Steps)
	}
	late := fmt.Sprintf(`"2026-01-01T01:00:00.%08d1+01:00"`, i)
	body = fmt.Sprintf(`[{"sensor":"a","at":%s,"value":%d},`, late, 2*i) +
		`{"sensor":"b","at":"2026-02-01T00:00:00Z","value":0.5},{"sensor":"a","at":"2026-01-01T00:00:00Z","value":0}]`
	return "/summary", body, fmt.Sprintf(`200 [{"sensor":"a","mean":%d,"last":%s,"span":%d,"change":%d},`, i, late, 10*i+1, 2*i) +
		`{"sensor":"b","mean":0.5,"last":"2026-02-01T00:00:00Z","span":0}]`
}

// load makes requests from several clients, which abandon one in ten while it is being served.
func load(t *testing.T, requests int) {
	const clients = 8
	handler, abandon := routes(time.Hour), sync.Map{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if cancel, ok := abandon.LoadAndDelete(r.URL.Query().Get("id")); ok {
			time.AfterFunc(time.Millisecond, cancel.(context.CancelFunc))
		}
		handler.ServeHTTP(w, r)
	}))
	defer server.Close() // which waits for every handler
	var group sync.WaitGroup
	for client := range clients {
		group.Go(func() {
			for i := client; i < requests; i += clients {
				ctx, cancel := context.WithCancel(t.Context())
				if path, body, want := exchange(i); i%10 == 9 {
					abandon.Store(fmt.Sprint(i), cancel)
					if got, err := ask(ctx, server, fmt.Sprint(endless, "&id=", i), ""); !errors.Is(err, context.Canceled) {
						t.Errorf("request %d: got %s, %v", i, got, err)
					}
				} else if got, err := ask(ctx, server, path, body); got != want {
					t.Errorf("request %d: got %s, %v; want %s", i, got, err, want)
				}
				cancel()
			}
		})
	}
	group.Wait()
}

func inUse() (goroutines int, bytes uint64) {
	for range 4 {
		runtime.GC()
		time.Sleep(5 * time.Millisecond)
	}
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return runtime.NumGoroutine(), m.HeapAlloc
}

func TestAbandonedRequests(t *testing.T) {
	load(t, 100)
	goroutines, bytes := inUse()
	load(t, 1000)
	for deadline := time.Now().Add(time.Minute); ; {
		goroutinesNow, bytesNow := inUse()
		if goroutinesNow <= goroutines && bytesNow < bytes+128<<10 {
			break
		} else if time.Now().After(deadline) {
			t.Fatalf("%d goroutines and %d bytes became %d and %d", goroutines, bytes, goroutinesNow, bytesNow)
		}
	}
}
