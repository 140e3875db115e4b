# The start of the program that runs a batch of cases: a call to Gives or Fails
# follows for each. The argument is the number of the first case to run.
first ← •ParseFloat ⊑•args

Report ← {•Out "verdict "∾(•Repr 𝕨)∾" "∾𝕩 ⋄ •term.Flush @}
Describe ← {(300⌊≠)⊸↑ (≠⟜(@+10))⊸/ •Repr⎊"a value with no source form" 𝕩}
Judge ← {𝕨≡𝕩 ? "ok" ; "got "∾Describe 𝕩}

Gives ← {n 𝕊 Run‿want: n≥first ? n Report {want Judge Run 𝕩}⎊{"error "∾Describe •CurrentError 𝕩} @ ; 𝕨𝕊𝕩: @}
Fails ← {n 𝕊 ⟨Run⟩: n≥first ? n Report {"got "∾Describe Run 𝕩}⎊"ok" @ ; 𝕨𝕊𝕩: @}
