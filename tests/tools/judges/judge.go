// Answers each line of hex with that of its syntax tree, without positions.
package main

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"reflect"
)

func meaningful(name string, value reflect.Value) bool {
	return value.Type() != reflect.TypeOf(token.NoPos) && name != "Implicit"
}

func main() {
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, 1<<26)
	for lines.Scan() {
		text, _ := hex.DecodeString(lines.Text())
		if file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution); err == nil {
			digest := sha256.New()
			ast.Fprint(digest, nil, file, meaningful)
			fmt.Printf("%x", digest.Sum(nil))
		}
		fmt.Println()
	}
}
