package main

// Completion scripts for shells, made from the commands' own flags.

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/tables"
)

func shells() map[string]func(io.Writer) {
	return map[string]func(io.Writer){"bash": completeBash, "zsh": completeZsh, "fish": completeFish}
}

func shellNames() []string { return slices.Sorted(maps.Keys(shells())) }

func (call *invocation) completion(words []string) error {
	if err := call.allow("completion", nil); err != nil {
		return err
	}
	if len(words) != 1 || shells()[words[0]] == nil {
		return fmt.Errorf("completion: name one shell: %s", spelling.List(shellNames(), "or"))
	}
	w := bufio.NewWriter(call.out)
	shells()[words[0]](w)
	return w.Flush()
}

// firstWords returns all that a command line can start with.
func firstWords() []string { return append(commands(), "completion", "help") }

// secondWords returns the fixed words that can follow a command.
func secondWords(command string) (words []string) {
	switch command {
	case "help":
		return commands()
	case "completion":
		return shellNames()
	}
	for _, q := range quantity.All() {
		if kind, ok := strings.CutPrefix(q.Name, command+" "); ok {
			words = append(words, kind)
		}
	}
	return words
}

// flagsAfter returns the flags of a command. Those of check include the parameters of every quantity.
func flagsAfter(command string) []string {
	names, _ := findCommand(command)
	if names = slices.Clone(names); command == "check" {
		for _, x := range param.All() {
			names = append(names, x.Name())
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// valuesOf returns the names that a flag can take. It has none if it takes a number or a file.
func valuesOf(flag string) (names []string) {
	if x, ok := param.Named(flag); ok {
		return x.Names()
	}
	if flag == "format" {
		for _, f := range tables.Formats() {
			names = append(names, string(f))
		}
	}
	return names
}

// writeCases writes the shell code that bash and zsh have in common. It sets
// $offers from $command, $previous and $current.
func writeCases(w io.Writer) {
	fmt.Fprintf(w, "\tcase $previous in\n\tdeeptail | */deeptail) offers='%s' ;;\n", strings.Join(firstWords(), " "))
	for _, command := range firstWords() {
		if words := secondWords(command); words != nil {
			fmt.Fprintf(w, "\t%s) offers='%s' ;;\n", command, strings.Join(words, " "))
		}
	}
	for _, flag := range flagsAfter("check") {
		if names := valuesOf(flag); names != nil {
			fmt.Fprintf(w, "\t--%s) offers='%s' ;;\n", flag, strings.Join(names, " "))
		}
	}
	fmt.Fprint(w, "\tesac\n\tif [[ $current == -* ]]; then\n\t\tcase $command in\n")
	for _, command := range commands() {
		fmt.Fprintf(w, "\t\t%s) offers='--%s' ;;\n", command, strings.Join(flagsAfter(command), " --"))
	}
	fmt.Fprint(w, "\t\tesac\n\tfi\n")
}

func completeBash(w io.Writer) {
	fmt.Fprint(w, `# Load this with: source <(deeptail completion bash)
_deeptail() {
	local command=${COMP_WORDS[1]} previous=${COMP_WORDS[COMP_CWORD-1]} current=${COMP_WORDS[COMP_CWORD]} offers=
`)
	writeCases(w)
	fmt.Fprint(w, `	COMPREPLY=($(compgen -W "$offers" -- "$current"))
	if [[ ${COMPREPLY[*]} == *: ]]; then compopt -o nospace 2>/dev/null; fi
	return 0
}
complete -o default -F _deeptail deeptail
`)
}

func completeZsh(w io.Writer) {
	fmt.Fprint(w, `#compdef deeptail
# Load this, after compinit, with: source <(deeptail completion zsh)
_deeptail() {
	local command=$words[2] previous=$words[CURRENT-1] current=$words[CURRENT] offers=
`)
	writeCases(w)
	fmt.Fprint(w, `	if [[ -z $offers ]]; then _files; return; fi
	local -a all=(${=offers})
	compadd -S '' -- ${(M)all:#*:}
	compadd -- ${all:#*:}
}
if [[ $funcstack[1] == _deeptail ]]; then _deeptail "$@"; else compdef _deeptail deeptail; fi
`)
}

func completeFish(w io.Writer) {
	fmt.Fprintln(w, "# Load this with: deeptail completion fish | source")
	fmt.Fprintf(w, "complete -c deeptail -n __fish_use_subcommand -f -a '%s'\n", strings.Join(firstWords(), " "))
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`)
	for _, command := range firstWords() {
		start := fmt.Sprintf("complete -c deeptail -n '__fish_seen_subcommand_from %s'", command)
		if words := secondWords(command); words != nil {
			fmt.Fprintf(w, "%s -f -a '%s'\n", start, strings.Join(words, " "))
		}
		for _, name := range flagsAfter(command) {
			flag, _ := findFlag(name)
			value := ""
			if names := valuesOf(name); names != nil {
				value = fmt.Sprintf(" -x -a '%s'", strings.Join(names, " "))
			} else if flag.placeholder != "" {
				value = " -r"
			}
			fmt.Fprintf(w, "%s -l %s%s -d '%s'\n", start, name, value, quote.Replace(flag.usage))
		}
	}
}
