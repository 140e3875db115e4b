# A ball that falls and bounces. Its position and velocity are points.
force ← 0.5‿¯9.8  # wind and gravity
Length ← √+´∘(×˜)
Fly ← { steps 𝕊 velocity:
  position ← 0‿1
  { 𝕊:
    velocity +↩ force×0.01
    position +↩ velocity×0.01
    { 0>1⊑position ? velocity ×↩ 1‿¯0.9 ; @ }
  }¨ ↕steps
  Length position
}
•Show 1000 Fly 2.5‿4
