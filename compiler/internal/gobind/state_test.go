package gobind

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/bqnc/bqnc/compiler/internal/load"
)

func TestWhyCallsTakeTurns(t *testing.T) {
	const parallel, changesN = "", "it uses the variable n, which changes"
	for source, want := range map[string]string{
		`F ⇐ +´÷≠`: parallel,
		`F ⇐ {n←0 ⋄ {n+↩𝕩}¨𝕩 ⋄ n}`:                        parallel,
		`n←0 ⋄ {n+↩𝕩}¨↕9 ⋄ F ⇐ {n+𝕩}`:                     parallel,
		`F ⇐ {(𝕩 •HashMap 𝕩).Set˜ •rand.Range 9}`:         parallel,
		`h ← •HashMap˜↕9 ⋄ F ⇐ {h.Get 𝕩}`:                 parallel,
		`n←0 ⋄ G ⇐ {n+↩𝕩} ⋄ F ⇐ {𝕩+1}`:                    parallel,
		`r ← •MakeRand 1 ⋄ G ⇐ {•Show r.Range 𝕩} ⋄ F ⇐ -`: parallel,

		`n←0 ⋄ F ⇐ {n+↩𝕩}`:                                       changesN,
		`n←0 ⋄ G ⇐ {n+↩𝕩} ⋄ F ⇐ {n+𝕩}`:                           changesN,
		`f ⇐ {n←𝕩 ⋄ {n+↩𝕩}} 0`:                                   changesN,
		`_count ← {n←𝕗 ⋄ {n+↩𝕩}} ⋄ F ⇐ 0 _count`:                 changesN,
		`o ← {n←0 ⋄ Set⇐{n↩𝕩} ⋄ Get⇐{𝕊: n}} ⋄ F ⇐ o.Get`:         changesN,
		`F ⇐ (•Import "counter.bqn").Next`:                       changesN,
		`m←0 ⋄ n←@ ⋄ {n↩𝕩} ⟨{m+↩𝕩}⟩ ⋄ F ⇐ {(⊑n){𝕎𝕩}𝕩}`:           changesN,
		`h ← •HashMap˜↕9 ⋄ G ⇐ {h.Set˜𝕩} ⋄ F ⇐ {h.Get 𝕩}`:        "it uses •HashMap",
		`r ← •MakeRand 1 ⋄ F ⇐ r.Range`:                          "it uses •MakeRand",
		`F ⇐ {•Out 𝕩}`:                                           "it uses •Out",
		`F ⇐ {•BQN 𝕩}`:                                           "it uses •BQN",
		`F ⇐ (•Go "strings").ToUpper`:                            "it uses •Go",
		`•Out "starting" ⋄ F ⇐ -`:                                "when f.bqn starts it uses •Out",
		`n←0 ⋄ {•rand.Range 2 ? n↩1 ; 0} ⋄ F ⇐ {n+𝕩}`:            "when f.bqn starts it uses •rand",
		`Say ← {•Out 𝕩} ⋄ _now ← {𝔽 "a"} ⋄ X ← Say _now ⋄ F ⇐ -`: "when f.bqn starts it uses •Out",
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{"f.bqn": source, "counter.bqn": "n←0 ⋄ Next ⇐ {n+↩𝕩}"} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		script, err := load.Load(filepath.Join(dir, "f.bqn"), load.Options{})
		if err != nil {
			t.Fatal(err)
		}
		l := library{file: "f.bqn", survey: newSurvey(script.Program)}
		if got := l.turns(&signature{state: l.survey.stateOf(exportsOf(script.Program.Units[0])["f"].Var)}); got != want {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}
