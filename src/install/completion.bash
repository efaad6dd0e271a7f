# Bash completion for mesh2brep. The options come from the program's own help.
_mesh2brep() {
    local current=$2 previous=$3 words
    case $previous in
    --format) words="step iges brep" ;;
    --require) words="recovered" ;;
    --section) words="middle x y z" ;;
    --units) words="mm cm m in" ;;
    --output-units) words="mm in" ;;
    *)
        [[ $current == -* ]] || return 0
        words=$(mesh2brep --help | sed -En 's/^  (-.,|   ) (--[a-z-]+).*/\2/p')
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _mesh2brep mesh2brep
