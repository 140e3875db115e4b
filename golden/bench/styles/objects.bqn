# Many small objects with methods, kept in lists and made on the way.
Vector ← {𝕊 x‿y: x‿y⇐ ⋄ Plus⇐{Vector ⟨x+𝕩.x, y+𝕩.y⟩} ⋄ Scale⇐{Vector ⟨x×𝕩, y×𝕩⟩} ⋄ Norm⇐{𝕤 ⋄ (|x)+|y}}
Particle ← {
  place ⇐ Vector ⟨𝕩, 7|𝕩⟩ ⋄ speed ← Vector ⟨1+3|𝕩, ¯2+5|𝕩⟩ ⋄ bounces ⇐ 0
  Move ⇐ {place ↩ place.Plus speed.Scale 𝕩 ⋄ 500<place.Norm@ ? speed ↩ speed.Scale ¯1 ⋄ bounces +↩ 1 ; 0}
}
particles ← Particle¨ ↕200
{𝕤 ⋄ {𝕩.Move 0.5}¨ particles}⍟8000 @
•Show +´ {𝕩.bounces}¨ particles
