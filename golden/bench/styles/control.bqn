# Control structures written in BQN, around a sieve and a count of gaps.
If ← {𝕏⍟𝕎@}´
IfElse ← {c‿T‿F: c◶F‿T@}
While ← {c‿b: B •_while_ C @}
_for_ ← {from‿to ← 𝕘 ⋄ i ← from ⋄ f ← 𝕗 ⋄ {𝕤 ⋄ F i ⋄ i +↩ 1} •_while_ {𝕤 ⋄ i<to} @}
n ← 3000000 ⋄ prime ← 2‿2∾(n-2)⥊1 ⋄ twins ← other ← last ← 0
{𝕊 p:
  If (p⊑prime)‿{𝕤
    j ← p×p
    While {𝕤 ⋄ j<n}‿{𝕤 ⋄ prime 0⌾(j⊸⊑)↩ ⋄ j +↩ p}
    IfElse (2=p-last)‿{𝕤 ⋄ twins +↩ 1}‿{𝕤 ⋄ other +↩ 1}
    last ↩ p
  }
} _for_ 2‿n
•Show twins‿other
