# Dynamic programming one cell at a time, in a table.
weights ← 1+23|7×↕120 ⋄ worths ← 1+97|31×↕120 ⋄ room ← 12000
Best ← {w 𝕊 v:
  table ← (1+≠w)‿(1+room)⥊0
  {𝕊 i:
    {𝕊 c:
      skip ← i‿c⊑table
      best ← {c<i⊑w ? skip ; skip⌈(i⊑v)+⟨i,c-i⊑w⟩⊑table}
      table best⌾(⟨i+1,c⟩⊸⊑)↩ ⋄ @
    }¨ ↕1+room
  }¨ ↕≠w
  ¯1‿¯1⊑table
}
•Show (5×weights) Best worths
•Show (9×weights) Best ⌽worths
