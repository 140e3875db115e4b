# Quicksort and binary search by elements, on a list that is passed in.
Sort ← {𝕊 a:
  Swap ← {t←𝕨⊑a ⋄ a (𝕩⊑a)⌾(𝕨⊸⊑)↩ ⋄ a t⌾(𝕩⊸⊑)↩ ⋄ @}
  Part ← {lo 𝕊 hi:
    lo<hi ?
    pivot ← hi⊑a ⋄ i ← lo
    {pivot>𝕩⊑a ? i Swap 𝕩 ⋄ i +↩ 1 ; @}¨ lo+↕hi-lo
    i Swap hi ⋄ lo Part i-1 ⋄ (i+1) Part hi
  ; @}
  0 Part ¯1+≠a ⋄ a
}
Search ← {a 𝕊 v: 0 {𝕨≥𝕩 ? 𝕨 ; m←⌊(𝕨+𝕩)÷2 ⋄ v>m⊑a ? (m+1) 𝕊 𝕩 ; 𝕨 𝕊 ⌊(𝕨+𝕩)÷2} ≠a}
data ← {2147483647|48271×𝕨}` 1+↕200000
sorted ← Sort data
•Show sorted≡∧data
•Show +´ sorted⊸Search¨ data
