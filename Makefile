GO ?= go
export CGO_ENABLED ?= 0
export GOFLAGS += -trimpath

.PHONY: build install test test-full lint bench dist generate clean

build: ## bin/bqnc
	$(GO) build -o bin/ ./cmd/bqnc

install:
	$(GO) install ./cmd/bqnc

test: ## unit tests and the end-to-end suite, to which GOLDEN gives flags
	$(GO) test $$($(GO) list ./... | grep -v '/golden$$')
	$(GO) test -timeout 30m ./golden $(GOLDEN)

test-full: ## the end-to-end suite in every configuration, on every case
	$(GO) test -timeout 3h ./golden -full -unsampled

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change:" $$unformatted; exit 1; }
	$(GO) vet ./...

bench: build ## beside CBQN, if bqn is on PATH
	$(GO) run ./golden/compare -bqnc bin/bqnc $(or $(BENCH),$(sort $(dir $(wildcard golden/bench/*/*.out))) $(wildcard golden/bench/*.bqn))

dist: ## release archives in dist/; TARGETS="linux/amd64 ..." makes fewer
	$(GO) run ./compiler/internal/dist -o dist $(TARGETS)

generate: ## assembly kernels, tables and the examples' generated Go
	$(GO) generate ./...

clean:
	rm -rf bin dist
