# A ball that falls and bounces. Its position and velocity are points.
gravity ← 0‿¯9.8
Length ← √+´∘(×˜)
Fly ← { steps 𝕊 velocity:
  position ← 0‿1
  { 𝕊:
    velocity +↩ gravity×0.01
    position +↩ velocity×0.01
    { 0>1⊑position ? velocity ×↩ 1‿¯0.9 ; @ }
  }¨ ↕steps
  Length position
}
•Show 1000 Fly 3‿4
