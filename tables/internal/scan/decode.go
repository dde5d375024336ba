package scan

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/deeptail/deeptail/internal/pattern"
)

const workbookAdvice = "this is a workbook or an archive, not text; save the sheet as CSV"

// signatures lists how files that are not text begin.
var signatures = []struct{ start, advice string }{
	{"PK\x03\x04", workbookAdvice},
	{"\xd0\xcf\x11\xe0", workbookAdvice},
	{"\x1f\x8b", "this file is compressed; unpack it first"},
	{"%PDF-", "this is a PDF; copy its table into a text file"},
	{`{\rtf`, "this is rich text; save it as plain text"},
	{"<?xml", "this is XML; save the sheet as CSV"},
}

var tidy = strings.NewReplacer(
	"\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\f", " ",
	"\ufeff", "", "\u200b", "", "\u200e", "", "\u200f", "", "\u2060", "", "\x1a", "")

// colour matches the codes with which a program colours its output in a terminal.
var colour = pattern.New(`\x1b\[[\d;]*m`)

// Decode returns a file's text in UTF-8, with \n for every line end and no
// invisible marks.
func Decode(data []byte) (string, error) {
	for _, s := range signatures {
		if bytes.HasPrefix(data, []byte(s.start)) {
			return "", &Error{Reason: s.advice}
		}
	}
	if e := encodingOf(data); e != nil {
		var err error
		if data, err = e.NewDecoder().Bytes(data); err != nil {
			return "", &Error{Reason: "the text cannot be decoded; save it as UTF-8"}
		}
	}
	text := tidy.Replace(string(data))
	if strings.Contains(text, "\x1b[") {
		text = colour().ReplaceAllString(text, "")
	}
	if i := strings.IndexByte(text, 0); i >= 0 {
		return "", Errorf(1+strings.Count(text[:i], "\n"), "this is not text (it has a zero byte); save it as CSV in UTF-8")
	}
	return text, nil
}

// encodingOf returns nil for UTF-8.
func encodingOf(data []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	// Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character.
	wide := func(zero int) bool {
		return len(data) >= 4 && data[zero] == 0 && data[zero+2] == 0 && data[1-zero] != 0 && data[3-zero] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), wide(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case wide(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return nil
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8BOM
	}
	return charmap.Windows1252
}
