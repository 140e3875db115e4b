# A stack machine that dispatches on characters, with its state in a list.
Run ← {code 𝕊 start:
  Step ← {pc‿acc‿count:
    {
      '+': ⟨pc+1, acc+count, count⟩ ;
      '*': ⟨pc+1, 1000003|acc×7, count⟩ ;
      '-': ⟨pc+1, acc, count-1⟩ ;
      'j': ⟨(count≤0)×pc+1, acc, count⟩
    } pc⊑code
  }
  1⊑ Step •_while_ {(⊑𝕩)<≠code} 0‿1‿start
}
•Show "+*+*-j" Run 600000
•Show "*+-j" Run 500000
