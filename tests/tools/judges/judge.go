// Answers each line of hex with that of its syntax tree, without positions; or, given any argument,
// with the same text as nobody would format it.
package main

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"os"
	"reflect"
	"strings"
)

func meaningful(name string, value reflect.Value) bool {
	return value.Type() != reflect.TypeOf(token.NoPos) && name != "Implicit"
}

// No indentation, and one space between any two tokens of a line.
func spread(text []byte) (out []byte) {
	var tokens scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(text))
	tokens.Init(file, text, nil, scanner.ScanComments)
	for line := 1; ; {
		at, kind, literal := tokens.Scan()
		if kind == token.EOF {
			return append(out, '\n')
		} else if literal == "\n" {
			continue
		} else if literal == "" {
			literal = kind.String()
		}
		if gap := file.Line(at) - line; gap > 0 {
			out = append(out, strings.Repeat("\n", gap)...)
		} else if out != nil {
			out = append(out, ' ')
		}
		out, line = append(out, literal...), file.Line(at)+strings.Count(literal, "\n")
	}
}

func main() {
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, 1<<26)
	for lines.Scan() {
		text, _ := hex.DecodeString(lines.Text())
		if len(os.Args) > 1 {
			fmt.Printf("%x", spread(text))
		} else if file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution); err == nil {
			digest := sha256.New()
			ast.Fprint(digest, nil, file, meaningful)
			fmt.Printf("%x", digest.Sum(nil))
		}
		fmt.Println()
	}
}
