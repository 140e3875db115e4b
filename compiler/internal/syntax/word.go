package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/bqnc/bqnc/internal/value/core"
)

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

// isLetter includes the Latin-1 letters that have both cases, as CBQN does.
func isLetter(c rune) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || 'à' <= c|0x20 && c|0x20 <= 'þ' && c|0x20 != '÷'
}

func isWordChar(c rune) bool {
	return isLetter(c) || isDigit(c) || c == '_' || c == '¯' || c == '∞' || c == 'π' || c == '𝕣'
}

func (s *scanner) digitFollows(at int) bool { return at < len(s.text) && isDigit(rune(s.text[at])) }

// word reads the rest of a name, system name, number or 𝕣.
func (s *scanner) word(start int) (tokenKind, Role) {
	for s.at < len(s.text) {
		c, size := decodeRune(s.text[s.at:])
		if !isWordChar(c) && (c != '.' || !s.digitFollows(s.at+1)) {
			break
		}
		s.at += size
	}
	whole := s.text[start:s.at]
	word, system := strings.CutPrefix(whole, "•")
	first, _ := decodeRune(strings.TrimLeft(word, "_"))
	var fault string
	switch {
	case whole == "𝕣" || whole == "_𝕣" || whole == "_𝕣_":
		return tokSpecial, spelledRole(word)
	case strings.Contains(word, "𝕣"):
		fault = "𝕣 can only be written 𝕣, _𝕣 or _𝕣_"
	case system && isLetter(first):
		return tokSystem, spelledRole(word)
	case system:
		fault = "• must be followed by a name"
	case isLetter(first):
		return tokName, spelledRole(word)
	case word[0] == '_':
		fault = "a word that starts with _ needs a letter next"
	default:
		if fault = numberFault(word); fault == "" {
			return tokNumber, Subject
		}
		fault = "bad number " + abbreviate(word) + ": " + fault
	}
	s.Errorf(s.from(start), "%s", fault)
	return tokBad, Subject
}

func spelledRole(word string) Role {
	first, _ := decodeRune(word)
	switch {
	case first == '_' && strings.HasSuffix(word, "_"):
		return Modifier2
	case first == '_':
		return Modifier1
	case unicode.IsUpper(first):
		return Function
	}
	return Subject
}

// Respell returns a spelling of the name word that has the given role.
func Respell(word string, role Role) string {
	word = strings.Trim(word, "_")
	first, size := decodeRune(word)
	if role == Function {
		return string(unicode.ToUpper(first)) + word[size:]
	}
	word = string(unicode.ToLower(first)) + word[size:]
	switch role {
	case Modifier1:
		return "_" + word
	case Modifier2:
		return "_" + word + "_"
	}
	return word
}

// Role returns the role that the word's spelling gives it.
func (id *Ident) Role() Role { return spelledRole(id.Text) }

// A numeral is a numeric literal cut into its parts.
type numeral struct {
	negative, scaled   bool
	mantissa, exponent string
}

func cutNumeral(word string) (n numeral) {
	word, n.negative = strings.CutPrefix(core.Normalize(word), "¯")
	n.mantissa, n.exponent, n.scaled = strings.Cut(word, "e")
	return n
}

func allDigits(s string) bool { return s != "" && strings.TrimLeft(s, "0123456789") == "" }

// smallInteger returns the value of a word that is up to 15 digits, after any ¯.
func smallInteger(word string) (float64, bool) {
	digits, negative := strings.CutPrefix(word, "¯")
	n := 0
	for i := range len(digits) {
		if i == 15 || !isDigit(rune(digits[i])) {
			return 0, false
		}
		n = 10*n + int(digits[i]-'0')
	}
	if negative {
		n = -n
	}
	return float64(n), digits != ""
}

// numberFault says what is wrong with a numeric literal, or returns "".
func numberFault(word string) string {
	if _, ok := smallInteger(word); ok {
		return ""
	}
	n := cutNumeral(word)
	whole, fraction, pointed := strings.Cut(n.mantissa, ".")
	switch {
	case n.mantissa == "∞" && !n.scaled, n.mantissa == "π":
	case strings.IndexFunc(n.mantissa+n.exponent, isLetter) >= 0:
		return "the only letter allowed is one e, and a name cannot start with a digit"
	case strings.ContainsAny(n.mantissa, "∞π"):
		return "∞ and π take no digits"
	case strings.Contains(n.mantissa, "¯"):
		return "¯ can only start a number or its exponent"
	case whole == "" && pointed:
		return "a digit must come before the point, as in 0.5"
	case !allDigits(whole) || pointed && !allDigits(fraction):
		return "expected digits, with at most one point"
	}
	if n.scaled && !allDigits(strings.TrimPrefix(n.exponent, "¯")) {
		return "the exponent must be an integer, as in 1e3 or 1e¯3"
	}
	return ""
}

// numberValue returns the value of a literal that numberFault accepts.
func numberValue(word string) float64 {
	if v, ok := smallInteger(word); ok {
		return v
	}
	n := cutNumeral(word)
	// Out of range, ParseFloat gives an error along with the infinity that BQN wants.
	parse := func(mantissa, exponent string) float64 {
		if n.scaled {
			mantissa += "e" + strings.Replace(exponent, "¯", "-", 1)
		}
		v, _ := strconv.ParseFloat(mantissa, 64)
		return v
	}
	var v float64
	switch size, small := strings.CutPrefix(n.exponent, "¯"); {
	case n.mantissa == "∞":
		v = math.Inf(1)
	case n.mantissa != "π":
		v = parse(n.mantissa, n.exponent)
	case !small:
		v = math.Pi * parse("1", size)
	case !math.IsInf(parse("1", size), 0):
		v = math.Pi / parse("1", size)
	default:
		v = parse("3.141592653589793", n.exponent)
	}
	if n.negative {
		return 0 - v // ¯0 is 0
	}
	return v
}

// abbreviate shortens source text that is too long to quote in a message.
func abbreviate(text string) string {
	count := 0
	for at, c := range text {
		if count++; count > 40 || c == '\n' || c == '\r' {
			return text[:at] + "…"
		}
	}
	return text
}
