# Names every system value, and carries a file.
all ← ⟨
  •BQN, •ReBQN, •primitives, •Import, •_while_, •CurrentError, •state, •args, •path, •name, •wdpath, •Exit
  •file, •FChars, •FLines, •FBytes, •Out, •Show, •GetLine, •term, •Repr, •Fmt, •ParseFloat, •ToUTF8, •FromUTF8
  •SH, •FFI, •platform, •listSys, •Type, •Glyph, •Source, •Decompose, •ns, •internal, •Cmp, •Hash, •HashMap
  •UnixTime, •MonoTime, •Delay, •_timed, •_maxTime_, •math, •rand, •MakeRand, •bit, •bloq
⟩

#go: func SystemTypes() []int
systemTypes ⇐ •Type¨ all

#go: func Carried() []string
Carried ⇐ {𝕊: •FLines "data.txt"}

#go: func Evaluate(code string) []string
Evaluate ⇐ {•BQN 𝕩}

#go: func Spin() string
Spin ⇐ {𝕊: ({𝕩+1}•_while_ 1)•_maxTime_ 0.01⎊"stopped" 0}
