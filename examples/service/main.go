// Service is an HTTP server whose handlers call BQN, in parallel and with time-outs.
//
//	go run . &
//	curl 'localhost:8080/chain?limit=1000000'
//	curl localhost:8080/summary -d '[{"sensor": "a", "at": "2026-01-01T00:00:00Z", "value": 2}]'
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"log"
	"net/http"
	"strconv"
	"time"

	"github.com/bqnc/bqnc/examples/service/analysis"
	"github.com/bqnc/bqnc/rt"
)

func main() {
	address := flag.String("listen", "localhost:8080", "the address to listen on")
	timeout := flag.Duration("timeout", 2*time.Second, "how long a request may compute")
	flag.Parse()
	if err := analysis.ConfigureAnalysis(rt.Options{MemoryLimit: 256 << 20}); err != nil {
		log.Fatal(err)
	}
	server := http.Server{Addr: *address, Handler: routes(*timeout), ReadTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}

func routes(timeout time.Duration) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("POST /summary", http.MaxBytesHandler(endpoint(timeout, summary), 8<<20))
	mux.Handle("GET /chain", endpoint(timeout, chain))
	return mux
}

func summary(ctx context.Context, r *http.Request) ([]analysis.Summary, error) {
	var readings []analysis.Reading
	if err := json.NewDecoder(r.Body).Decode(&readings); err != nil {
		return nil, err
	}
	return analysis.Summarize(ctx, readings)
}

type longest struct {
	Start int `json:"start"`
	Steps int `json:"steps"`
}

func chain(ctx context.Context, r *http.Request) (found longest, err error) {
	limit, err := strconv.Atoi(r.FormValue("limit"))
	if err != nil || limit < 1 {
		return found, errors.New("limit must be a positive integer")
	}
	found.Start, found.Steps, err = analysis.LongestChain(ctx, limit)
	return found, err
}

// endpoint serves answer's result as JSON. The context ends when the time is up, or the client goes away.
func endpoint[T any](timeout time.Duration, answer func(context.Context, *http.Request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), timeout)
		defer cancel()
		switch result, err := answer(ctx, r); {
		case errors.Is(err, context.DeadlineExceeded):
			http.Error(w, "that takes too long", http.StatusServiceUnavailable)
		case err != nil:
			http.Error(w, err.Error(), http.StatusBadRequest)
		default:
			w.Header().Set("Content-Type", "application/json")
			if err := json.NewEncoder(w).Encode(result); err != nil {
				log.Print(err)
			}
		}
	}
}
