// Package editor reads the REPL's entries from a terminal whose own editing is turned off.
//
// An entry is one buffer however many lines it has, so it is edited, pasted, stored and
// recalled as a whole. It is drawn again after each key, with a few ANSI sequences.
package editor

import (
	"io"
	"strings"
	"unicode/utf8"
)

// A Keyboard is a terminal's input. The editor takes no byte past the end of an entry.
type Keyboard interface {
	io.ByteReader
	Buffered() int
}

// An Editor needs all of its exported fields set.
type Editor struct {
	In      Keyboard
	Out     io.Writer
	Size    func() (width, height int)
	History *History
	// Unfinished reports whether Enter should start another line of text.
	Unfinished func(text string) bool
	// Complete is given the text before the cursor. It returns the word that ends it, and what that may become.
	Complete func(before string) (word string, choices []string)
	// Suspend is called for Ctrl-Z.
	Suspend func()

	buffer
	killed   string // by the latest key that removed more than a character
	recalled int    // the index in the history of what is shown; its length for a new entry
	draft    string // the new entry, while an old one is shown
	browsing bool   // the latest key recalled an entry
	drawn    bool   // the entry is on the screen
	row      int    // of the cursor, among those drawn
}

const pasteOn, pasteOff = "\x1b[?2004h", "\x1b[?2004l"

// Read returns the next entry. The error is io.EOF after Ctrl-D.
func (e *Editor) Read() (string, error) {
	e.write(pasteOn)
	defer e.write(pasteOff)
	e.reset()
	for {
		if e.In.Buffered() == 0 {
			e.draw("")
		}
		k, err := readKey(e.In)
		if k == keySearch {
			k, err = e.search()
		}
		if k == keyPaste {
			var text string
			text, err = readPaste(e.In)
			e.insert(text)
		}
		switch entry := e.String(); {
		case err != nil:
			return "", err
		case k == keyEOF && entry == "":
			return "", io.EOF
		case k == keyEnter && !e.Unfinished(entry):
			e.leave("\n")
			e.History.add(entry)
			return entry, nil
		}
		e.press(k)
	}
}

func (e *Editor) reset() { e.buffer, e.recalled, e.browsing = buffer{}, len(e.History.entries), false }

func (e *Editor) press(k key) {
	afterBackslash, browsing := e.backslash, e.browsing
	e.backslash, e.browsing = false, false
	switch k {
	case keyLeft:
		e.at = max(e.at-1, 0)
	case keyRight:
		e.at = min(e.at+1, len(e.text))
	case keyWordLeft:
		e.at = e.wordStart()
	case keyWordRight:
		e.at = e.wordEnd()
	case keyStart:
		e.at = e.lineStart()
	case keyEnd:
		e.at = e.lineEnd()
	case keyUp, keyOlder:
		if k == keyOlder || browsing || !e.up() {
			e.recall(e.recalled - 1)
		}
	case keyDown, keyNewer:
		if k == keyNewer || browsing || !e.down() {
			e.recall(e.recalled + 1)
		}
	case keyBackspace:
		e.replace(e.at-1, "")
	case keyDelete, keyEOF:
		e.replace(e.at+1, "")
	case keyKillStart:
		e.kill(e.lineStart())
	case keyKillEnd:
		e.kill(e.lineEnd())
	case keyKillToken:
		e.kill(e.tokenStart())
	case keyKillWordLeft:
		e.kill(e.wordStart())
	case keyKillWordRight:
		e.kill(e.wordEnd())
	case keyYank:
		e.insert(e.killed)
	case keyEnter, keyNewLine:
		e.insert("\n")
	case keyTab:
		e.complete()
	case keyCancel:
		e.leave("^C\n")
		e.reset()
	case keyClear:
		e.write("\x1b[H\x1b[2J")
		e.drawn = false
	case keySuspend:
		e.leave("\n" + pasteOff)
		e.Suspend()
		e.write(pasteOn)
	default:
		if k.isText() {
			e.enter(rune(k), afterBackslash)
		}
	}
}

func (e *Editor) kill(other int) {
	if other != e.at {
		e.killed = e.replace(other, "")
	}
}

// recall shows entry i of the history, or the new entry if that is its length.
func (e *Editor) recall(i int) {
	entries := e.History.entries
	if i < 0 || i > len(entries) {
		return
	}
	if e.recalled == len(entries) {
		e.draft = e.String()
	}
	if e.recalled, e.browsing = i, true; i == len(entries) {
		e.buffer = bufferOf(e.draft)
	} else {
		e.buffer = bufferOf(entries[i])
	}
}

// search recalls the latest entry that has what is typed. It returns the key that ends it, which is yet to be pressed.
func (e *Editor) search() (key, error) {
	var query buffer
	original, start, found := e.buffer, e.recalled, true
	for {
		if note := "search: " + query.String(); found {
			e.draw(note)
		} else {
			e.draw(note + " (not found)")
		}
		k, err := readKey(e.In)
		before, afterBackslash := start, query.backslash
		switch query.backslash = false; {
		case k == keySearch:
			before = e.recalled
		case k == keyBackspace:
			query.replace(query.at-1, "")
		case k.isText():
			query.enter(rune(k), afterBackslash)
		case k == keyAbort:
			e.buffer, e.recalled = original, start
			return k, nil
		default:
			return k, err
		}
		i := e.History.find(query.String(), before)
		if found = i >= 0; found {
			e.recall(i)
			entry := e.String()
			e.at = utf8.RuneCountInString(entry[:max(0, strings.Index(entry, query.String()))])
		}
	}
}

// complete extends the word before the cursor as far as its choices agree, or else lists them.
func (e *Editor) complete() {
	word, choices := e.Complete(string(e.text[:e.at]))
	if len(choices) == 0 {
		if word == "" {
			e.insert("\t")
		}
		return
	}
	common, typed := []rune(choices[0]), utf8.RuneCountInString(word)
	for _, choice := range choices {
		for !strings.HasPrefix(choice, string(common)) {
			common = common[:len(common)-1]
		}
	}
	if len(choices) == 1 || len(common) > typed {
		e.replace(e.at-typed, string(common))
		return
	}
	width, _ := e.Size()
	e.leave("\n" + inColumns(choices, width))
}

func inColumns(words []string, width int) string {
	cell := 0
	for _, word := range words {
		cell = max(cell, utf8.RuneCountInString(word)+2)
	}
	var b strings.Builder
	for i, word := range words {
		if b.WriteString(word); (i+1)%max(1, width/cell) == 0 || i == len(words)-1 {
			b.WriteString("\n")
		} else {
			b.WriteString(strings.Repeat(" ", cell-utf8.RuneCountInString(word)))
		}
	}
	return b.String()
}
