# No blocks: each train becomes the calls that it stands for.
Lower ← ⊢+('a'-'A')×1="A["⊸⍋
Words ← (⊢-˜+`×¬)∘(' '⊸=)⊔⊢
Commonest ← ⊑∘⍒∘(/⁼⊐)⊑⍷
•Out Commonest Words Lower ∾•args
