Counter ← {
  total ← 𝕩
  Add ⇐ {total +↩ 𝕩}
}
c ← Counter 10
•Show c.Add¨ ↕4
