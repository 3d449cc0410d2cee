# Completion for fish.  pcectl itself says what a word may become.

function __pcectl_complete
    set -l words (commandline -opc)
    set -l last (commandline -ct)
    command $words[1] --complete $words[2..] "$last" 2>/dev/null
    or __fish_complete_path "$last"
end

complete -c pcectl -f -a '(__pcectl_complete)'
