⌽⊑•args
