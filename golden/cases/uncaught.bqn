# As driver.bqn, but it catches nothing: a case that fails ends the program.
first ← •ParseFloat ⊑•args

Report ← {•Out "verdict "∾(•Repr 𝕨)∾" "∾𝕩 ⋄ •term.Flush @}
Describe ← {(300⌊≠)⊸↑ (≠⟜(@+10))⊸/ •Fmt 𝕩}

Gives ← {n 𝕊 Run‿want: n≥first ? n Report {want≡𝕩 ? "ok" ; "got "∾Describe 𝕩} Run @ ; 𝕨𝕊𝕩: @}
Fails ← {n 𝕊 ⟨Run⟩: n≥first ? n Report "got "∾Describe Run @ ; 𝕨𝕊𝕩: @}
