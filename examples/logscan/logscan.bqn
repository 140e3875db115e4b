# Sums the time that each host took in a log, using three packages of Go's standard library.
#
#   bqnc run logscan.bqn

regexp ← •Go "regexp"
url    ← •Go "net/url"
time   ← •Go "time"

entry ← regexp.MustCompile "GET (\S+) took (\S+)"
Parse ← {
  ·‿address‿duration ← entry.FindStringSubmatch 𝕩
  ⟨(url.Parse address).Hostname @, (time.ParseDuration duration) ÷ time.millisecond⟩
}

[hosts, times] ← ⍉> Parse¨ entry.MatchString¨⊸/ •FLines "requests.log"
(⍷hosts) {•Out 𝕨∾": "∾(•Fmt +´𝕩)∾" ms"}¨ (⊐hosts)⊔times
